package rational

import (
	"cmp"
	"hash/crc32"
	"slices"
)

// GCD returns the greatest common divisor of p and q, primitive.
//
// Most pairs met in statics are coprime or one divides the other, and cheap tests
// settle those. The rest go to the heuristic GCD of Char, Geddes and Gonnet (1989).
func GCD(p, q Poly) Poly {
	switch {
	case len(p) == 0:
		return q.primitive()
	case len(q) == 0:
		return p.primitive()
	case p.IsConst() || q.IsConst():
		return one
	}
	meterOf(p, q).Check()
	mp := p.CommonMonomial()
	mq := q.CommonMonomial()
	common := mp.gcd(mq).Poly()
	if len(p) == 1 || len(q) == 1 {
		return common
	}
	p = p.quo(mp.Poly()).primitive()
	q = q.quo(mq.Poly()).primitive()
	if len(p) < len(q) {
		p, q = q, p
	}
	return gcdPrimitive(p, q).Mul(common)
}

func gcdPrimitive(p, q Poly) Poly {
	if p.Equal(q) {
		return p
	}
	// A variable that only one side has cannot be in the divisor.
	vars := p.Vars()
	if lone := outside(q.Vars()); p.Has(lone) {
		return gcdOfCoefs(q, p.Collect(lone))
	}
	if lone := outside(vars); q.Has(lone) {
		return gcdOfCoefs(p, q.Collect(lone))
	}
	x := vars[0]
	if areCoprimeIn(x, p, q) {
		return gcdOfCoefs(nil, append(p.Collect(Named(x.Name)), q.Collect(Named(x.Name))...))
	}
	if _, ok := p.Div(q); ok {
		return q
	}
	return gcdHeuristic(p, q, x)
}

func gcdOfCoefs(g Poly, groups []Group) Poly {
	slices.SortStableFunc(groups, func(a, b Group) int { return len(a.Coef) - len(b.Coef) })
	for _, group := range groups {
		g = GCD(g, group.Coef)
		if g.IsConst() {
			break
		}
	}
	return g
}

// outside picks the variables that are not in a sorted list.
func outside(vars []*Var) func(*Var) bool {
	return func(v *Var) bool {
		_, found := slices.BinarySearchFunc(vars, v, (*Var).compare)
		return !found
	}
}

// areCoprimeIn is true only if p and q have no common factor that holds x. While their images keep the degree,
// such a factor divides both of them. Its zeros are theirs, and so less than their height plus 1 in size.
// At a base far beyond that, its value is more than half the base.
func areCoprimeIn(x *Var, p, q Poly) bool {
	const margin = 1 << 12 // a round number: values seldom share so large a factor by chance
	a, b := p.image(x), q.image(x)
	if a.Degree(x.Name) < p.Degree(x.Name) || b.Degree(x.Name) < q.Degree(x.Name) {
		return false
	}
	base := a.Height().Add(b.Height()).Mul(Int(2)).Add(Int(margin))
	common := a.Dense().At(base).GCD(b.Dense().At(base))
	return common.Add(common).Cmp(base) < 0
}

// image returns a whole polynomial in x alone, made primitive, with small scattered integers for the other variables.
func (p Poly) image(x *Var) Poly {
	z := make(Dense[Rat], p.Degree(x.Name)+1)
	for _, t := range p {
		c, e := t.Coef, t.Mono.Exp(x.Name)
		for _, f := range t.Mono {
			if f.Var.Name != x.Name {
				c = c.Mul(Int(3 + int(crc32.ChecksumIEEE([]byte(f.Var.Name))%251)).Pow(f.Exp))
			}
		}
		z[e] = z[e].Add(c)
	}
	return FromDense(z, x).primitive()
}

// gcdHeuristic puts a large integer for x, takes the GCD in one variable fewer, and
// reads its coefficients as digits. A candidate that divides both is the answer, and
// some large enough integer always gives one.
func gcdHeuristic(p, q Poly, x *Var) Poly {
	base := p.Height().Add(q.Height()).Mul(Int(2)).Add(Int(29))
	for ; ; base = base.Mul(base).Add(Int(3)) {
		cp, a := p.at(x.Name, base).Primitive()
		cq, b := q.at(x.Name, base).Primitive()
		g := GCD(a, b).Scale(cp.GCD(cq)).digits(x, base).primitive()
		if _, ok := q.Div(g); ok {
			if _, ok := p.Div(g); ok {
				return g
			}
		}
	}
}

// Height returns the largest size of a coefficient.
func (p Poly) Height() (h Rat) {
	for _, t := range p {
		if c := t.Coef.Abs(); c.Cmp(h) > 0 {
			h = c
		}
	}
	return h
}

// digits undoes putting base for x, taking digits between −base/2 and base/2.
func (p Poly) digits(x *Var, base Rat) Poly {
	var terms []Term
	meter := cmp.Or(x.Meter.Active(), meterOf(p))
	half := base.Div(Int(2)).Floor()
	for _, t := range p {
		for e, c := 0, t.Coef; !c.IsZero(); e++ {
			meter.Check()
			digit := c.Add(half).Mod(base).Sub(half)
			terms = append(terms, Term{digit, t.Mono.mul(x.power(e))})
			c = c.Sub(digit).Div(base)
		}
	}
	return NewPoly(terms)
}
