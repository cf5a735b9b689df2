package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// A function that is analytic for all positive symbols, and zero on a whole range of them, is zero
// everywhere. So it is enough to show that it is not zero at one trial point of the symbols. There
// its coefficients are enclosed in intervals, and the terms are compared as in sign.go.
//
// A divisor such as n(1 + λ) − λⁿ also holds powers of a ratio, and |λ| < 1. It is divided by one of
// its products of such powers, so chosen that the exponents of the others are not negative on the
// cell. Each of those then lies between −b and b, where b is its size at the least exponents. For
// n ≥ 1 and λ = 1/4 at the trial point, the example is 5n/4 less something within ±1/4.

// trialBits is the precision of the intervals. Any would be sound.
const trialBits = 128

// isAnalytic picks the variables that are, at each point of c, real analytic functions of all positive symbols.
func (c Cell) isAnalytic(v *rational.Var) bool {
	if !c.hidesSymbol(v) {
		return true
	}
	args := algebra.Args(v)
	for _, x := range args {
		if slices.ContainsFunc(x.Vars(), func(inner *rational.Var) bool { return !c.isAnalytic(inner) }) || !c.Signs(x.Den()).IsStrict() {
			return false
		}
	}
	switch algebra.KindOf(v) {
	case algebra.Root:
		return c.Signs(*v.Square) == algebra.Positive
	case algebra.Ratio:
		return true // d exceeds |e|
	case algebra.Logarithm:
		return algebra.SignsOf(args[0]) == algebra.Positive
	case algebra.Power:
		return algebra.SignsOf(args[0]) == algebra.Positive || c.isPowerOfRatio(v) && args[1].Coef().IsInt()
	}
	return false
}

func (c Cell) isPowerOfRatio(v *rational.Var) bool {
	return algebra.RatioOfPower(v) != nil && c.Varies(v) && c.isPolynomial(algebra.Args(v)[1])
}

// trials is the trial points for the symbols of one polynomial.
type trials struct {
	cell      Cell
	enclosers []*algebra.Encloser
}

func (c Cell) newTrials(f rational.Poly) trials {
	symbols := slices.DeleteFunc(algebra.Symbols(f.Value()), func(name string) bool { return c.place(name) >= 0 })
	t := trials{cell: c}
	for trial := range algebra.TrialPoints {
		t.enclosers = append(t.enclosers, algebra.NewEncloser(trialBits, algebra.TrialPoint(symbols, trial)))
	}
	return t
}

// signs returns a strict sign that f, over some product of powers of ratios, has at a trial point, or else AnySign.
func (t trials) signs(f rational.Poly) algebra.Signs {
	terms := f.Collect(t.cell.isPowerOfRatio)
	for _, lead := range terms {
		least, isLead := t.cell.leastExponents(terms, lead.Mono)
		for k := 0; isLead && k < len(t.enclosers); k++ {
			if signs := t.signsAt(t.enclosers[k], terms, least); signs.IsStrict() {
				return signs
			}
		}
	}
	return algebra.AnySign
}

// ratioBound says that a term, divided by the leading one, has a ratio to an exponent that is at least
// the given one. Constant says that it has just that exponent, which is then 0.
type ratioBound struct {
	ratio    value
	least    int
	constant bool
}

// leastExponents returns the bounds of each term, or false if an exponent may be negative.
func (c Cell) leastExponents(terms []rational.Group, lead rational.Monomial) (bounds [][]ratioBound, ok bool) {
	for _, term := range terms {
		ratios, exponents := quotientOfPowers(term.Mono, lead)
		var own []ratioBound
		for name, exponent := range exponents {
			least, bounded := c.Least(exponent)
			if !bounded || least < 0 {
				return nil, false
			}
			own = append(own, ratioBound{ratios[name], least, exponent.IsZero()})
		}
		bounds = append(bounds, own)
	}
	return bounds, true
}

// signsAt is signsOfTerms with the coefficients enclosed at one trial point.
func (t trials) signsAt(e *algebra.Encloser, terms []rational.Group, bounds [][]ratioBound) algebra.Signs {
	coefs, monomials := map[string]interval.Interval{}, map[string]rational.Monomial{}
	for k, term := range terms {
		size := interval.Of(rational.Int(1), trialBits)
		for _, b := range bounds[k] {
			ratio := e.Enclose(b.ratio)
			if ratio.Sign() == 0 { // the leading term may be zero here
				return algebra.AnySign
			}
			if power := ratio.Pow(b.least); !b.constant {
				size = size.Mul(power.Hull(power.Neg()))
			}
		}
		for _, g := range term.Coef.Collect(t.cell.isMoving) {
			key := g.Mono.String()
			coefs[key], monomials[key] = coefs[key].Add(e.Poly(g.Coef).Mul(size)), g.Mono
		}
	}
	total := algebra.Zero
	for key, coef := range coefs {
		if coef.Sign() == 0 {
			return algebra.AnySign
		}
		total = total.Plus(algebra.SignsOfInt(coef.Sign()).Times(t.cell.signsOfMonomial(monomials[key])))
	}
	return total
}

// DiffersFromZeroAt reports whether x is shown not to be zero at a point of the cell, for some values of the symbols.
func (p *Path) DiffersFromZeroAt(x value, point []int) bool {
	const mostBits = 1 << 11 // a round number; a small slip in a long formula shows only after much has cancelled
	if p.Try(func() { x = p.withShortSumsAdded(p.Substitute(x, p.cell.At(point))) }) != nil {
		return false
	}
	if x.Has(algebra.IsRound) || x.Has(rational.IsImaginary) {
		return p.shows(func() bool { return p.NonZero(x) })
	}
	for bits := uint(trialBits); bits <= mostBits && !x.IsZero(); bits *= 4 {
		for trial := range algebra.TrialPoints {
			if algebra.NewEncloser(bits, algebra.TrialPoint(algebra.Symbols(x), trial)).Poly(x.Num()).Sign() != 0 {
				return true
			}
		}
	}
	return false
}
