package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// quotientOfPowers returns each base in a quotient of two products of powers, and its exponent, by the text of the base.
func quotientOfPowers(above, below rational.Monomial) (bases, exponents map[string]value) {
	bases, exponents = map[string]value{}, map[string]value{}
	for k, factor := range slices.Concat(above, below) {
		base, exponent := algebra.Args(factor.Var)[0], algebra.Args(factor.Var)[1].Scale(rational.Int(factor.Exp))
		if k >= len(above) {
			exponent = exponent.Neg()
		}
		bases[base.String()], exponents[base.String()] = base, exponents[base.String()].Add(exponent)
	}
	return bases, exponents
}

// signOfPowers returns the sign of a difference of two products of powers, such as 4ⁱ·5ʲ − 5ⁱ·4ʲ. It fails unless their quotient
// is c·bˢ for positive rational c and b and one affine form s, here (4/5)ⁱ⁻ʲ. That is monotonic in s, so the cell splits where it passes 1.
func (p *Path) signOfPowers(f rational.Poly) (sign int, ok bool) {
	isOther := func(v *rational.Var) bool { return algebra.KindOf(v) != algebra.Power }
	if len(f) != 2 || f[0].Coef.Sign() == f[1].Coef.Sign() || f.Has(isOther) {
		return 0, false
	}
	bases, exponents := quotientOfPowers(f[0].Mono, f[1].Mono)
	var s value
	b, one := rational.Int(1), rational.Int(1)
	for name, exponent := range exponents {
		base, plain := bases[name].Rat()
		times, whole := exponent.Coef().Int()
		if !plain || base.Sign() <= 0 || !whole || max(times, -times) > mostDegree || !p.cell.IsAffine(exponent) || !s.IsZero() && !exponent.SameShape(s) {
			return 0, false
		}
		s, b = exponent.Shape(), b.Mul(base.Pow(times))
	}
	if b.Cmp(one) < 0 {
		s, b = s.Neg(), b.Inv()
	}
	// The least t at which c·bᵗ reaches 1.
	c := f[0].Coef.Div(f[1].Coef).Abs()
	for t := -mostSteps; t <= mostSteps && c.Mul(b.Pow(-mostSteps)).Cmp(one) < 0; t++ {
		if excess := c.Mul(b.Pow(t)).Cmp(one); excess >= 0 {
			side := p.Sign(s.Sub(rational.Whole(t)))
			if side == 0 {
				side = excess
			}
			return side * f[0].Coef.Sign(), true
		}
	}
	return 0, false
}

// nonZeroForSomeBases reports whether f, with powers such as qⁱ, is analytic in its symbols and not zero at a trial point of those.
func (p *Path) nonZeroForSomeBases(f rational.Poly) bool {
	hasBase := func(v *rational.Var) bool { return algebra.KindOf(v) == algebra.Power && p.cell.hidesSymbol(v) }
	if !f.Has(hasBase) || f.Has(p.cell.isPowerOfRatio) || f.Has(func(v *rational.Var) bool { return !p.cell.isAnalytic(v) }) {
		return false
	}
	symbols := slices.DeleteFunc(algebra.Symbols(f.Value()), func(name string) bool { return p.cell.place(name) >= 0 })
	return p.shows(func() bool { return p.NonZero(p.Substitute(f.Value(), algebra.TrialPoint(symbols, 0))) })
}
