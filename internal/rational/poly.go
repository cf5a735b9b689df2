package rational

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/parallel/budget"
)

// Term is a monomial with its coefficient.
type Term struct {
	Coef Rat
	Mono Monomial
}

// Poly is a polynomial: terms with nonzero coefficients, in falling lexicographic
// order. It treats every variable, square roots too, as independent.
type Poly []Term

// one is the polynomial 1. Like every Poly it is never changed, so all can share it.
var one = Poly{{Coef: Rat{num: 1}}}

// Const returns c as a polynomial.
func Const(c Rat) Poly {
	if c.IsZero() {
		return nil
	}
	return Poly{{Coef: c}}
}

// Poly returns v as a polynomial.
func (v *Var) Poly() Poly { return Monomial{{v, 1}}.Poly() }

// NewPoly returns the sum of terms given in any order. It takes the slice over.
func NewPoly(terms []Term) Poly {
	slices.SortFunc(terms, func(a, b Term) int { return b.Mono.compare(a.Mono) })
	z := terms[:0]
	for _, t := range terms {
		if k := len(z) - 1; k >= 0 && z[k].Mono.compare(t.Mono) == 0 {
			z[k].Coef = z[k].Coef.Add(t.Coef)
		} else {
			z = append(z, t)
		}
	}
	return slices.DeleteFunc(z, func(t Term) bool { return t.Coef.IsZero() })
}

// IsConst reports whether p has no variable.
func (p Poly) IsConst() bool { return len(p) == 0 || len(p[0].Mono) == 0 }

// Equal reports whether p = q.
func (p Poly) Equal(q Poly) bool {
	return slices.EqualFunc(p, q, func(a, b Term) bool { return a.Coef.Equal(b.Coef) && a.Mono.compare(b.Mono) == 0 })
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	z := make(Poly, 0, len(p)+len(q))
	for len(p) > 0 && len(q) > 0 {
		switch c := p[0].Mono.compare(q[0].Mono); {
		case c > 0:
			z, p = append(z, p[0]), p[1:]
		case c < 0:
			z, q = append(z, q[0]), q[1:]
		default:
			if s := p[0].Coef.Add(q[0].Coef); !s.IsZero() {
				z = append(z, Term{s, p[0].Mono})
			}
			p, q = p[1:], q[1:]
		}
	}
	return append(append(z, p...), q...)
}

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Scale(Int(-1))) }

// Scale returns c·p.
func (p Poly) Scale(c Rat) Poly { return p.mulTerm(Term{Coef: c}) }

func (p Poly) mulTerm(t Term) Poly {
	if t.Coef.IsZero() {
		return nil
	}
	if t.Coef.IsOne() && len(t.Mono) == 0 {
		return p
	}
	z := make(Poly, len(p))
	for i, s := range p {
		z[i] = Term{s.Coef.Mul(t.Coef), s.Mono.mul(t.Mono)}
	}
	return z
}

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	if len(p) == 1 || len(q) == 1 {
		return p.mul(q, nil)
	}
	return p.mul(q, meterOf(p, q))
}

func (p Poly) mul(q Poly, meter *budget.Meter) Poly {
	meter.Check()
	if len(p) < len(q) || len(p) == 1 && p.IsConst() && len(q) == 1 {
		p, q = q, p
	}
	switch len(q) {
	case 0:
		return nil
	case 1:
		return p.mulTerm(q[0])
	}
	half := len(q) / 2
	upper := p.mul(q[:half], meter)
	lower := p.mul(q[half:], meter)
	meter.Check()
	return upper.Add(lower)
}

// Pow returns p to the power e ≥ 0.
func (p Poly) Pow(e int) Poly { return power(p, one, e) }

// Div returns p/q if q divides p.
func (p Poly) Div(q Poly) (Poly, bool) {
	inv := q[0].Coef.Inv()
	if q.IsConst() {
		return p.Scale(inv), true
	}
	if len(p) > 0 {
		// The last terms must divide too, which rejects most non-divisors at once.
		if _, ok := p[len(p)-1].Mono.div(q[len(q)-1].Mono); !ok {
			return nil, false
		}
	}
	var z Poly
	meter := meterOf(q, p)
	for len(p) > 0 {
		meter.Check()
		m, ok := p[0].Mono.div(q[0].Mono)
		if !ok {
			return nil, false
		}
		t := Term{p[0].Coef.Mul(inv), m}
		z, p = append(z, t), p[1:]
		if len(q) > 1 {
			p = p.Add(q[1:].mulTerm(Term{t.Coef.Neg(), m}))
		}
	}
	return z, true
}

// quo divides by a known divisor.
func (p Poly) quo(q Poly) Poly {
	z, ok := p.Div(q)
	if !ok {
		panic("rational: inexact division")
	}
	return z
}

// Primitive writes p as c·q, where q has coprime whole coefficients, the first positive.
func (p Poly) Primitive() (c Rat, q Poly) {
	if len(p) == 0 {
		return c, nil
	}
	meter := meterOf(p[:1])
	for _, t := range p {
		meter.Check()
		if !c.IsOne() || !t.Coef.IsInt() {
			c = c.GCD(t.Coef)
		}
	}
	if p[0].Coef.Sign() < 0 {
		c = c.Neg()
	}
	return c, p.Scale(c.Inv())
}

func (p Poly) primitive() Poly {
	_, q := p.Primitive()
	return q
}

// CommonMonomial returns the greatest monomial that divides p.
func (p Poly) CommonMonomial() Monomial {
	m := p[len(p)-1].Mono
	for i := 0; i < len(p)-1 && len(m) > 0; i++ {
		m = m.gcd(p[i].Mono)
	}
	return m
}

// Vars returns the variables of p, sorted by name.
func (p Poly) Vars() []*Var { return p.addVars(nil) }

func (p Poly) addVars(vars []*Var) []*Var {
	if vars == nil && !p.IsConst() {
		vars = make([]*Var, 0, 4)
	}
	for _, t := range p {
		for _, f := range t.Mono {
			if i, found := slices.BinarySearchFunc(vars, f.Var, (*Var).compare); !found {
				vars = slices.Insert(vars, i, f.Var)
			}
		}
	}
	return vars
}

// Has reports whether some variable of p is picked.
func (p Poly) Has(pick func(*Var) bool) bool {
	for _, t := range p {
		for _, f := range t.Mono {
			if pick(f.Var) {
				return true
			}
		}
	}
	return false
}

// Degree returns the degree of p in the named variable.
func (p Poly) Degree(name string) (d int) {
	for _, t := range p {
		d = max(d, t.Mono.Exp(name))
	}
	return d
}

// Group is the part of a polynomial that goes with one monomial.
type Group struct {
	Mono Monomial
	Coef Poly
}

// Collect groups p by its monomials in the picked variables, in falling order.
func (p Poly) Collect(pick func(*Var) bool) []Group {
	var groups []Group
	for _, t := range p {
		picked, rest := t.Mono.Split(pick)
		i, found := slices.BinarySearchFunc(groups, picked, func(g Group, m Monomial) int { return m.compare(g.Mono) })
		if !found {
			groups = slices.Insert(groups, i, Group{Mono: picked})
		}
		groups[i].Coef = append(groups[i].Coef, Term{t.Coef, rest})
	}
	return groups
}

// Named returns a test for the variables with the given names.
func Named(names ...string) func(*Var) bool {
	return func(v *Var) bool { return slices.Contains(names, v.Name) }
}

// Coefs returns the coefficients of p in the named variable, from the constant up.
func (p Poly) Coefs(name string) []Poly {
	coefs := make([]Poly, p.Degree(name)+1)
	for _, g := range p.Collect(Named(name)) {
		coefs[g.Mono.Degree()] = g.Coef
	}
	return coefs
}

// at puts the number x for the named variable.
func (p Poly) at(name string, x Rat) Poly {
	var z Poly
	meter := meterOf(p)
	for _, c := range slices.Backward(p.Coefs(name)) {
		meter.Check()
		z = z.Scale(x).Add(c)
	}
	return z
}

func (p Poly) derivative(v *Var) Poly {
	var z Poly
	for _, t := range p {
		if m, ok := t.Mono.div(Monomial{{v, 1}}); ok {
			z = append(z, Term{t.Coef.Mul(Int(t.Mono.Exp(v.Name))), m})
		}
	}
	return z
}

// FromDense returns the polynomial in v with the coefficients of p.
func FromDense(p Dense[Rat], v *Var) Poly {
	var z Poly
	for e, c := range slices.Backward(p) {
		if !c.IsZero() {
			z = append(z, Term{c, v.power(e)})
		}
	}
	return z
}

func (v *Var) power(e int) Monomial {
	if e == 0 {
		return nil
	}
	return Monomial{{v, e}}
}

// Dense returns the coefficients of a polynomial in at most one variable.
func (p Poly) Dense() Dense[Rat] {
	if len(p) == 0 {
		return nil
	}
	z := make(Dense[Rat], p[0].Mono.Degree()+1)
	for _, t := range p {
		z[t.Mono.Degree()] = t.Coef
	}
	return z
}

// String returns p term by term, as "3*a^2 - 1/2*h + 1". Different polynomials have different texts.
func (p Poly) String() string {
	if len(p) == 0 {
		return "0"
	}
	var b strings.Builder
	for i, t := range p {
		switch negative := t.Coef.Sign() < 0; {
		case i > 0 && negative:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		case negative:
			b.WriteString("-")
		}
		switch size := t.Coef.Abs(); {
		case len(t.Mono) == 0:
			b.WriteString(size.String())
		case size.IsOne():
			b.WriteString(t.Mono.String())
		default:
			b.WriteString(size.String() + "*" + t.Mono.String())
		}
	}
	return b.String()
}
