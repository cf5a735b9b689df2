package algebra

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Reduce applies the relations of the generators to a polynomial. The result is f times a value that
// is not zero, so f is zero if the result is empty. (Package rational has applied y² = s already.)
func Reduce(f rational.Poly) rational.Poly {
	if !f.Has(func(v *rational.Var) bool { return v.Atom != nil }) {
		return f
	}
	if f.Has(IsRound) {
		f = InRotations(f.Value())[0].Num()
	}
	return ReduceCosines(WithoutSquaredRatios(JoinPowers(f)))
}

// JoinPowers adds up the exponents of each base within each term, so that (2^(n/2))² is 2ⁿ and
// 2^(1/6)·2^(1/3) is √2. It touches only the bases that have an exponent with a fraction in it.
func JoinPowers(f rational.Poly) rational.Poly {
	bases := map[string]value{}
	for _, v := range f.Vars() {
		if KindOf(v) == Power && Args(v)[1].Den().IsConst() && !Args(v)[1].Coef().IsInt() {
			bases[Args(v)[0].String()] = Args(v)[0]
		}
	}
	if len(bases) == 0 {
		return f
	}
	isJoined := func(v *rational.Var) bool {
		base, exponent, isPower := asPower(v)
		_, known := bases[base.String()]
		return isPower && known && exponent.Coef().Sign() > 0 && exponent.Size() <= 1 && exponent.Den().IsConst()
	}
	var terms []value
	for _, g := range f.Collect(isJoined) {
		exponents := map[string]value{}
		for _, factor := range g.Mono {
			base, exponent, _ := asPower(factor.Var)
			exponents[base.String()] = exponents[base.String()].Add(exponent.Scale(rational.Int(factor.Exp)))
		}
		term := g.Coef.Value()
		for name, exponent := range exponents {
			for _, t := range exponent.Num() {
				term = term.Mul(joinedPower(bases[name], t))
			}
		}
		terms = append(terms, term)
	}
	return rational.Sum(terms).Num()
}

// asPower returns the base and the exponent of a power or a root.
func asPower(v *rational.Var) (base, exponent value, ok bool) {
	switch KindOf(v) {
	case Power:
		return Args(v)[0], Args(v)[1], true
	case Root:
		return Args(v)[0], rational.Frac(1, 2).Value(), true
	}
	return base, exponent, false
}

// joinedPower returns a base to one positive term, in its one form.
func joinedPower(base value, exponent rational.Term) value {
	if len(exponent.Mono) > 0 {
		times, _ := exponent.Coef.Num().Int()
		return powerAtom(base, exponent.Mono.Poly().Value().Scale(exponent.Coef.Den().Inv())).Pow(times)
	}
	times, _ := exponent.Coef.Floor().Int()
	switch fraction := exponent.Coef.Sub(exponent.Coef.Floor()); {
	case fraction.IsZero():
		return base.Pow(times)
	case fraction.Equal(rational.Frac(1, 2)) && base.Den().IsConst():
		return base.Pow(times).Mul(rational.Root(base.Num()).Value())
	default:
		return base.Pow(times).Mul(powerAtom(base, fraction.Value()))
	}
}

// Quadratic is the relation a·y² + b·y + c = 0 of a root or a ratio y. Its a is not zero.
type Quadratic struct {
	y       *rational.Var
	a, b, c value
}

// QuadraticOf returns the relation of a root or a ratio, or false for any other variable.
func QuadraticOf(y *rational.Var) (Quadratic, bool) {
	switch KindOf(y) {
	case Root:
		return Quadratic{y, rational.Whole(1), value{}, Args(y)[0].Neg()}, true
	case Ratio:
		d, e := Args(y)[0], Args(y)[1]
		return Quadratic{y, e, d.Scale(rational.Int(-2)), e}, true
	}
	return Quadratic{}, false
}

// linear returns the A and B for which A + B·y is f times a power of a.
func (q Quadratic) linear(f rational.Poly) (constant, slope value) {
	rest := PseudoRemainder(f, q.y, []value{q.c, q.b, q.a})
	coefs := append(rest.Coefs(q.y.Name), nil, nil)
	return coefs[0].Value(), coefs[1].Value()
}

// Norm returns the product of f and its Conjugate, up to a power of a. It is free of y.
// For y = √s and f = A + B·y it is A² − B²s.
func (q Quadratic) Norm(f rational.Poly) rational.Poly {
	constant, slope := q.linear(f)
	return q.a.Mul(constant.Pow(2)).Sub(q.b.Mul(constant).Mul(slope)).Add(q.c.Mul(slope.Pow(2))).Num()
}

// Conjugate returns f with the other solution of the relation put for y, up to a power of a.
func (q Quadratic) Conjugate(f rational.Poly) rational.Poly {
	constant, slope := q.linear(f)
	other := q.a.Mul(q.y.Value()).Add(q.b).Neg() // times a
	return q.a.Mul(constant).Add(slope.Mul(other)).Num()
}

// WithoutSquaredRatios returns a polynomial that is zero just where f is, and linear in each ratio.
func WithoutSquaredRatios(f rational.Poly) rational.Poly {
	for _, v := range f.Vars() {
		if IsRatio(v) && f.Degree(v.Name) > 1 {
			q, _ := QuadraticOf(v)
			f = PseudoRemainder(f, v, []value{q.c, q.b, q.a})
		}
	}
	return f
}

// PseudoRemainder reduces a multiple of f by a polynomial in one variable, given by its coefficients
// from the constant up. None of them may have a denominator.
func PseudoRemainder(f rational.Poly, v *rational.Var, by []rational.Value) rational.Poly {
	rest, _ := f.Value().In(v.Name)
	top := len(by) - 1
	for len(rest) > top {
		lead, low := rest[len(rest)-1], len(rest)-1-top
		rest = rest[:len(rest)-1]
		for k := range rest {
			rest[k] = rest[k].Mul(by[top])
			if k >= low {
				rest[k] = rest[k].Sub(lead.Mul(by[k-low]))
			}
		}
		rest = rest.Trim()
	}
	return rest.At(v.Value()).Num()
}

// Outermost returns, of the picked roots and ratios of f, one that stands inside no other of them.
func Outermost(f rational.Poly, pick func(*rational.Var) bool) (Quadratic, bool) {
	vars := slices.DeleteFunc(f.Vars(), func(v *rational.Var) bool { return KindOf(v) != Root && !IsRatio(v) || !pick(v) })
	if len(vars) == 0 {
		return Quadratic{}, false
	}
	// A generator's name holds the names of those inside it.
	return QuadraticOf(slices.MaxFunc(vars, func(v, w *rational.Var) int { return len(v.Name) - len(w.Name) }))
}
