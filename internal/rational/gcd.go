package rational

import (
	"cmp"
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
	pv, qv := p.Vars(), q.Vars()
	in := func(vars []*Var) func(*Var) bool {
		return func(v *Var) bool {
			_, found := slices.BinarySearchFunc(vars, v, (*Var).compare)
			return found
		}
	}
	inP, inQ := in(pv), in(qv)
	// A variable that only one side has cannot be in the divisor.
	if lone := func(v *Var) bool { return !inQ(v) }; p.Has(lone) {
		return gcdOfCoefs(q, p.Collect(lone))
	}
	if lone := func(v *Var) bool { return !inP(v) }; q.Has(lone) {
		return gcdOfCoefs(p, q.Collect(lone))
	}
	x := pv[0]
	a, b := p.image(x.Name), q.image(x.Name)
	if a.Degree() == p.Degree(x.Name) && b.Degree() == q.Degree(x.Name) {
		switch a.GCD(b).Degree() {
		case 0:
			return gcdOfCoefs(nil, append(p.Collect(Named(x.Name)), q.Collect(Named(x.Name))...))
		case b.Degree():
			if _, ok := p.Div(q); ok {
				return q
			}
		}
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

// image maps a whole polynomial to one in the named variable modulo the prime, with
// the other variables at fixed scattered points. While the degree is kept, a common
// divisor of two polynomials divides both images.
func (p Poly) image(name string) Dense[Residue] {
	z := make(Dense[Residue], p.Degree(name)+1)
	for _, t := range p {
		c, _ := t.Coef.Residue()
		e := 0
		for _, f := range t.Mono {
			if f.Var.Name == name {
				e = f.Exp
				continue
			}
			point := Residue(0x1234567)
			for i := range len(f.Var.Name) {
				point = point.Mul(point).Add(Residue(f.Var.Name[i]) * 0x9e3779b97f4a7)
			}
			c = c.Mul(power(point, 1, f.Exp))
		}
		z[e] = z[e].Add(c)
	}
	return z.Trim()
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
	meter := cmp.Or(x.meter.Active(), meterOf(p))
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
