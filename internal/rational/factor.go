package rational

import (
	"cmp"
	"slices"
)

// Factor is a primitive polynomial to a power.
type Factor struct {
	Poly Poly
	Exp  int
}

// Factor writes a nonzero p as a number times coprime square-free factors, shortest
// first. The product is checked by multiplying, so no proof rests on the search for them.
// Two factors may stay together if both have a degree above 2 in every variable; package
// factoring parts those too.
func (p Poly) Factor() (Rat, []Factor) { return p.FactorWith(splitLowDegrees) }

// Splitter returns factors of a primitive square-free p in x alone, which x does not divide.
type Splitter func(p Poly, x *Var) []Poly

// FactorWith is Factor with another search in one variable.
func (p Poly) FactorWith(s Splitter) (Rat, []Factor) {
	c, p := p.Primitive()
	factors := make([]Factor, 0, len(p[0].Mono))
	mono := p.CommonMonomial()
	for _, f := range mono {
		factors = append(factors, Factor{f.Var.Poly(), f.Exp})
	}
	if len(p) == 1 {
		return c, factors
	}
	for _, f := range s.checkedSplit(p.quo(mono.Poly())) {
		if i := slices.IndexFunc(factors, func(g Factor) bool { return g.Poly.Equal(f) }); i >= 0 {
			factors[i].Exp++
		} else {
			factors = append(factors, Factor{f, 1})
		}
	}
	slices.SortStableFunc(factors, func(a, b Factor) int { return compareFactors(a.Poly, b.Poly) })
	return c, factors
}

// compareFactors gives the order of print: n(n − 1)(n + 1)(2n + 1)(n² + 1).
func compareFactors(a, b Poly) int {
	byTerm := func(s, t Term) int { return cmp.Or(t.Mono.compare(s.Mono), s.Coef.Cmp(t.Coef)) }
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a[0].Mono.Degree(), b[0].Mono.Degree()), slices.CompareFunc(a, b, byTerm))
}

// checkedSplit is split, but leaves p whole unless the factors multiply back to it.
func (s Splitter) checkedSplit(p Poly) []Poly {
	factors, product := s.split(p), one
	for _, f := range factors {
		product = product.Mul(f)
	}
	if !product.Equal(p) {
		return []Poly{p}
	}
	return factors
}

// split returns the factors, with repeats, of a primitive p that no variable divides.
func (s Splitter) split(p Poly) []Poly {
	if p.IsConst() {
		return nil
	}
	vars := p.Vars()
	if p.isSumOfSquares() {
		return []Poly{p}
	}
	for _, v := range vars {
		if g := gcdOfCoefs(nil, p.Collect(Named(v.Name))); !g.IsConst() {
			return append(s.split(g), s.split(p.quo(g))...)
		}
	}
	x := slices.MinFunc(vars, func(a, b *Var) int { return p.Degree(a.Name) - p.Degree(b.Name) })
	if p.Degree(x.Name) == 1 {
		return []Poly{p}
	}
	if g := GCD(p, p.derivative(x)); !g.IsConst() {
		return append(s.split(g), s.split(p.quo(g))...)
	}
	if len(vars) == 1 {
		return s(p, x)
	}
	return s.splitMultivariate(p, x, vars)
}

// isSumOfSquares recognises the usual squared length, such as a² + 4h².
func (p Poly) isSumOfSquares() bool {
	return !slices.ContainsFunc(p, func(t Term) bool {
		return t.Coef.Sign() < 0 || len(t.Mono) > 1 || len(t.Mono) == 1 && t.Mono[0].Exp != 2
	})
}

// splitMultivariate works like the heuristic GCD: it factors p with a large integer
// put for one variable, and reads each factor back from its digits.
func (s Splitter) splitMultivariate(p Poly, x *Var, vars []*Var) []Poly {
	const maxBits = 1 << 14 // of the image; a round number that gives up factors to bound the time
	// One irreducible image at small points shows that p is irreducible, as most are.
	image, bits := p, p.Height().BitLen()+8
	var y *Var
	for i, v := range vars {
		if v != x {
			y = v
			image = image.at(v.Name, Int(7+i*(i+3)*2))
			bits *= p.Degree(v.Name) + 1
		}
	}
	if bits > maxBits || image.Degree(x.Name) == p.Degree(x.Name) && len(image.CommonMonomial()) == 0 && len(s.split(image.primitive())) == 1 {
		return []Poly{p}
	}
	coefs := p.Coefs(x.Name)
	lead := coefs[len(coefs)-1]
	base := p.Height().Mul(lead.Height()).Mul(Int(64 * len(p))).Add(Int(37))
	_, factors := p.at(y.Name, base).FactorWith(s)
	for _, f := range factors {
		own := f.Poly.Coefs(x.Name)
		// Giving the factor the whole leading coefficient fixes its unknown scale.
		scale, ok := lead.at(y.Name, base).Div(own[len(own)-1])
		if !ok || len(own) == 1 || len(own) == len(coefs) {
			continue
		}
		g := f.Poly.Mul(scale).digits(y, base)
		g = g.quo(gcdOfCoefs(nil, g.Collect(Named(x.Name)))).primitive()
		if rest, ok := p.Div(g); ok {
			return append(s.split(g), s.split(rest)...)
		}
	}
	return []Poly{p}
}
