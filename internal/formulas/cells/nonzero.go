package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// A value is "not zero" if, at each point of the cell, it is zero on no whole range of the symbols.
// So a − h is not zero, but |a − h| + a − h is neither zero nor not zero. There are two grounds.
//
//   - A strict sign: for all symbols (sign.go), or at one trial point if the value is analytic in
//     the symbols (trial.go).
//   - A norm. The product of A + B·√s with A − B·√s is A² − B²s, and a factor of what is not zero is
//     not zero. Norms remove the roots one by one. What is left is a polynomial in the symbols, which
//     is not zero where one of its coefficients has a strict sign.
//
// Rotations have grounds of their own (rotation.go), and a caller may grant what it has shown by another argument.
//
// That generators look different is no ground. With c = √(a² + h²), the value √(c² − a²) − h has the
// norm 0, and is refused. The norm of n·√(c² − a²) − 500h is (n² − 500²)h², so the cell is split at n = 500.

// mostNormTerms bounds the polynomials that are squared. It is a round number that bounds the time.
const mostNormTerms = 600

// Divide returns x/y, and fails unless y is shown not to be zero. Every quotient in a proof is made
// here. Sums and products then keep their denominators from zero, and so does cancelling a factor of one.
func (p *Path) Divide(x, y value) value {
	if !p.NonZero(y) {
		p.Fail(rational.ErrDivisionByZero)
	}
	if p.Failed() {
		return value{}
	}
	return x.Div(y)
}

// NonZero reports whether x is not zero. False means that it is zero throughout the cell. If
// neither can be shown, the run gives up.
func (p *Path) NonZero(x value) bool {
	f := x.Num()
	if f.IsConst() || p.Failed() {
		return !x.IsZero()
	}
	if f.Has(algebra.IsRound) {
		f = algebra.InRotations(f.Value())[0].Num()
	}
	if f = p.withoutGranted(f); f.IsConst() {
		return len(f) > 0
	}
	if p.cell.isPolynomialInSymbols(f) {
		return p.someCoefficientNonZero(f)
	}
	if p.cell.keepsFromZero(f) {
		return true
	}
	// A determinant with powers of a ratio is large, and has no factors that help.
	if f.Has(p.cell.isPowerOfRatio) && len(f) > 1 {
		return p.factorNonZero(f)
	}
	_, factors := f.Factor()
	return !slices.ContainsFunc(factors, func(factor rational.Factor) bool { return !p.factorNonZero(factor.Poly) })
}

// IsZeroVector reports whether all components are zero. False means that one of them is not zero.
func (p *Path) IsZeroVector(v []value) bool {
	tests := slices.DeleteFunc(slices.Clone(v), value.IsZero)
	if len(tests) > 1 && slices.ContainsFunc(tests, func(x value) bool { return x.Has(algebra.IsRound) }) {
		var square value // each component may pass through zero round the circle
		for _, x := range tests {
			square = square.Add(x.Mul(x))
		}
		tests = append([]value{square}, tests...)
	}
	return !p.some(tests, p.NonZero)
}

// Grant takes x as not zero for the rest of the run. The caller answers for that.
func (p *Path) Grant(x value) { p.nonZero = append(p.nonZero, x.Num().Value()) }

// withoutGranted returns f less its factors that divide a granted value.
func (p *Path) withoutGranted(f rational.Poly) rational.Poly {
	for k := 0; k < len(p.nonZero) && len(f) > 2; k++ {
		both := algebra.InRotations(f.Value(), p.nonZero[k])
		f = both[0].Num()
		for common := rational.GCD(f, both[1].Num()); !common.IsConst() && len(f) > 0; common = rational.GCD(f, common) {
			f, _ = f.Div(common)
		}
	}
	return f
}

// isSymbol picks the plain names that are no variables of c.
func (c Cell) isSymbol(v *rational.Var) bool {
	return algebra.KindOf(v) == algebra.Plain && !c.IsVariable(v)
}

// hidesSymbol picks the generators that hold a symbol, or are not real.
func (c Cell) hidesSymbol(v *rational.Var) bool {
	isSymbol := func(name string) bool { return c.place(name) < 0 }
	return algebra.KindOf(v) != algebra.Plain && algebra.Holds(v, isSymbol) || rational.IsImaginary(v) || algebra.IsRound(v)
}

// isPolynomialInSymbols reports whether no symbol of f stands in a generator. Powers of a ratio are left to a trial point.
func (c Cell) isPolynomialInSymbols(f rational.Poly) bool {
	return !f.Has(c.hidesSymbol) && !f.Has(c.isPowerOfRatio)
}

// someCoefficientNonZero takes f as a polynomial in the symbols.
func (p *Path) someCoefficientNonZero(f rational.Poly) bool {
	groups := f.Collect(p.cell.isSymbol)
	slices.SortStableFunc(groups, func(a, b rational.Group) int { return len(a.Coef) - len(b.Coef) })
	var coefs []value
	for _, g := range groups {
		coefs = append(coefs, g.Coef.Value())
	}
	return p.some(coefs, func(x value) bool { return p.Sign(x) != 0 }) || p.Failed()
}

// factorNonZero is NonZero for a polynomial that is not split further.
func (p *Path) factorNonZero(f rational.Poly) bool {
	if p.cell.isPolynomialInSymbols(f) {
		return p.someCoefficientNonZero(f)
	}
	if v := f[0].Mono; len(f) == 1 && len(v) == 1 && algebra.KindOf(v[0].Var) == algebra.Power {
		return p.NonZero(algebra.Args(v[0].Var)[0])
	}
	if p.nonZeroForSomeBases(f) || f.Has(algebra.IsRound) && p.rotationsNonZero(f) {
		return true
	}
	x, triedNorm := f.Value(), false
	for !p.Failed() {
		if simpler := p.withShortSumsAdded(p.Simplify(x)); !simpler.Equal(x) {
			return p.NonZero(simpler)
		}
		switch {
		case p.cell.keepsFromZero(f):
			return true
		case p.cell.cancels(f):
			return false
		case !triedNorm:
			// Where the norm fails, it has narrowed the cell to where it may be zero.
			triedNorm = true
			if p.hasNonZeroNorm(f) {
				return true
			}
		case !p.peel(x):
			p.GiveUp("whether %s is zero cannot be decided", Show(x))
		}
	}
	return true
}

// hasNonZeroNorm removes one root or ratio from f: first those that stand in the way of a trial point.
func (p *Path) hasNonZeroNorm(f rational.Poly) bool {
	relation, found := algebra.Outermost(f, func(v *rational.Var) bool { return !p.cell.isAnalytic(v) })
	if !found && !f.Has(p.cell.isPowerOfRatio) {
		relation, found = algebra.Outermost(f, p.cell.hidesSymbol)
	}
	return found && len(f) <= mostNormTerms && p.shows(func() bool { return p.NonZero(relation.Norm(f).Value()) })
}

// keepsFromZero reports whether f has a strict sign on the whole cell, for all symbols or at a trial point.
func (c Cell) keepsFromZero(f rational.Poly) bool {
	if !f.Has(c.Varies) && algebra.SignsOfPoly(f).IsStrict() {
		return true
	}
	if f.Has(func(v *rational.Var) bool { return !c.isAnalytic(v) }) {
		return c.Signs(f).IsStrict()
	}
	trials := c.newTrials(f)
	return c.searchSigns(f, func(shifted rational.Poly) algebra.Signs {
		if signs := c.signsOfTerms(shifted); signs.IsStrict() {
			return signs
		}
		return trials.signs(shifted)
	}).IsStrict()
}
