package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// A divisor such as n(1 + λ) − λⁿ, where λ is a ratio and so |λ| < 1, is analytic in the symbols
// at each order. So it is not zero on a whole range of them if it is not zero at one trial point.
//
// There its coefficients are enclosed in intervals. It is divided by one of its products of powers,
// such that the exponents of the others are not negative on the cell. Each of those then lies between
// −b and b, where b is its size at the least exponents. Last, each variable is counted from its least
// value. If every coefficient then has one sign, so has the divisor. Where none of that shows, the
// first values of a variable are taken one by one.

// ratioBits is the precision of the intervals. Any would be sound.
const ratioBits = 128

func isRatio(x value) bool {
	return x.Size() == 1 && len(x.Vars()) == 1 && expr.IsRatio(x.Vars()[0]) && x.Equal(x.Vars()[0].Value())
}

func (c Cell) isPowerOfRatio(v *rational.Var) bool { return c.varies(v) && expr.RatioOfPower(v) != nil }

func (p *Path) nonZeroWithRatios(f rational.Poly) bool {
	for !p.Failed() {
		if simpler := p.Simplify(f.Value()); !simpler.Equal(f.Value()) {
			return p.NonZero(simpler)
		}
		if p.cell.outweighs(f) {
			return true
		}
		if !p.peel(f.Value()) {
			break
		}
	}
	p.GiveUp("whether a sum of powers of a ratio is zero cannot be decided")
	return true
}

// ratioTerm is a polynomial in the variables and symbols, times ratios to some exponents.
type ratioTerm struct {
	factor    rational.Poly
	exponents map[string]value
}

// outweighs reports whether one term of f keeps it from zero at some trial point.
func (c Cell) outweighs(f rational.Poly) bool {
	terms, ratios, ok := c.ratioTerms(f)
	if !ok {
		return false
	}
	symbols := slices.DeleteFunc(expr.Symbols(f.Value()), func(name string) bool { return c.place(name) >= 0 })
	for trial := range expr.TrialPoints {
		encloser := expr.NewEncloser(ratioBits, expr.TrialPoint(symbols, trial))
		if slices.ContainsFunc(terms, func(lead ratioTerm) bool { return c.keepsSign(encloser, terms, lead, ratios) }) {
			return true
		}
	}
	return false
}

// ratioTerms takes f apart, with its variables counted from their least values.
func (c Cell) ratioTerms(f rational.Poly) (terms []ratioTerm, ratios map[string]*rational.Var, ok bool) {
	ratios = map[string]*rational.Var{}
	for _, g := range f.Collect(c.isPowerOfRatio) {
		term := ratioTerm{exponents: map[string]value{}}
		for _, power := range g.Mono {
			ratio := expr.RatioOfPower(power.Var)
			exponent, err := expr.Own().Eval(expr.AtomOf(power.Var).Args[1])
			if sign, _ := expr.Sign(ratio.Value()); err != nil || c.hasBranches(ratio) || c.varies(ratio) || sign <= 0 && !exponent.Coef().IsInt() {
				return nil, nil, false
			}
			ratios[ratio.Name] = ratio
			term.exponents[ratio.Name] = term.exponents[ratio.Name].Add(exponent.Scale(rational.Int(power.Exp)))
		}
		ok = !g.Coef.Has(func(v *rational.Var) bool { return c.hasBranches(v) || c.varies(v) && !c.isWhole(v) })
		counted, err := g.Coef.Value().Substitute(func(v *rational.Var) (value, bool, error) {
			if !c.isWhole(v) {
				return v.Value(), true, nil
			}
			low, bounded := c.least(unit(c.place(v.Name)))
			ok = ok && bounded
			return v.Value().Add(rational.Whole(int(low))), true, nil
		})
		if !ok || err != nil {
			return nil, nil, false
		}
		term.factor = counted.Num()
		terms = append(terms, term)
	}
	return terms, ratios, true
}

func (c Cell) keepsSign(encloser *expr.Encloser, terms []ratioTerm, lead ratioTerm, ratios map[string]*rational.Var) bool {
	coefs := map[string]interval.Interval{}
	for _, term := range terms {
		size := interval.Of(rational.Int(1), ratioBits)
		for name, ratio := range ratios {
			exponent := term.exponents[name].Sub(lead.exponents[name])
			if exponent.IsZero() {
				continue
			}
			low, ok := c.leastWhole(exponent)
			if !ok || low < 0 {
				return false
			}
			bound := encloser.Enclose(ratio.Value()).Pow(low)
			size = size.Mul(bound.Hull(bound.Neg()))
		}
		for _, g := range term.factor.Collect(c.isWhole) {
			key := g.Mono.String()
			coefs[key] = coefs[key].Add(encloser.Enclose(g.Coef.Value()).Mul(size))
		}
	}
	sign := coefs[rational.Monomial(nil).String()].Sign()
	for _, coef := range coefs {
		if coef.Sign() != sign {
			return false
		}
	}
	return sign != 0
}

// leastWhole returns a whole number that an affine x is never below.
func (c Cell) leastWhole(x value) (int, bool) {
	r, affine := c.rowOf(x)
	if !affine {
		return 0, false
	}
	low, bounded := c.least(r)
	least, small := x.Coef().Abs().Mul(rational.Int(int(low))).Floor().Int()
	return least, bounded && small
}

// inLowestTerms returns a value that is zero just where v is, with its powers written so that they can cancel.
func inLowestTerms(v value) value {
	if !v.Has(func(x *rational.Var) bool { return x.Atom != nil || x.Square != nil && x.Square.Has(expr.IsRatio) }) {
		return v
	}
	return expr.WithoutSquaredRatios(withFractionsJoined(commonPowers(v.Num().Value()).Num())).Value()
}

// Cancels reports whether v is zero by algebra alone. It is quicker than Vanishes, and sees less.
func Cancels(v value) bool { return inLowestTerms(v).IsZero() }

// fractionOf returns the ratio of which a variable is a fixed root or fractional power, and that exponent.
func fractionOf(v *rational.Var) (*rational.Var, rational.Rat) {
	if v.Square != nil && isRatio(v.Square.Value()) {
		return v.Square.Vars()[0], rational.Frac(1, 2)
	}
	if v.Tied && expr.RatioOfPower(v) != nil {
		exponent, _ := expr.Own().Eval(expr.AtomOf(v).Args[1]) // it is a number, since the atom is tied
		return expr.RatioOfPower(v), exponent.Coef()
	}
	return nil, rational.Rat{}
}

// withFractionsJoined multiplies out the fractional powers of each ratio: λ^(1/4)·λ^(3/4) is λ.
func withFractionsJoined(f rational.Poly) rational.Poly {
	ratios, exponents := map[string]*rational.Var{}, map[string]rational.Rat{}
	for _, v := range f.Vars() {
		if ratio, exponent := fractionOf(v); ratio != nil {
			ratios[v.Name], exponents[v.Name] = ratio, exponent
		}
	}
	if len(ratios) == 0 {
		return f
	}
	var terms []value
	for _, g := range f.Collect(func(v *rational.Var) bool { return ratios[v.Name] != nil }) {
		totals, bases := map[string]rational.Rat{}, map[string]*rational.Var{}
		for _, power := range g.Mono {
			ratio := ratios[power.Var.Name]
			totals[ratio.Name], bases[ratio.Name] = totals[ratio.Name].Add(exponents[power.Var.Name].Mul(rational.Int(power.Exp))), ratio
		}
		term := g.Coef.Value()
		for name, total := range totals {
			whole, _ := total.Floor().Int()
			term = term.Mul(bases[name].Value().Pow(whole))
			if !total.IsInt() {
				term = term.Mul(expr.Atom(expr.Raise(expr.AtomOf(bases[name]), expr.Number(total.Sub(total.Floor())))))
			}
		}
		terms = append(terms, term)
	}
	return rational.Sum(terms).Num()
}
