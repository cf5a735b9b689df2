// Package limit finds how a formula behaves as its order grows, and where it is least.
package limit

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Leading is the leading term Coefficient·Baseⁿ·n^Power·(ln n)^Logs. The zero formula has
// the coefficient 0.
type Leading struct {
	Coefficient value
	Base        value
	Power       rational.Rat
	Logs        int
}

// growth returns the sign of the term's growth: 1 to infinity, 0 to a constant, −1 to zero.
func (l Leading) growth() int {
	if l.Coefficient.IsZero() {
		return -1
	}
	base, _ := expr.Sign(l.Base.Sub(l.Base.One())) // leading has made sure that it is known
	return cmp.Or(base, l.Power.Sign(), cmp.Compare(l.Logs, 0))
}

// Rate returns the leading term without its coefficient.
func (l Leading) Rate(order string) *expr.Node {
	n := expr.Var(order)
	var sides [2][]*expr.Node
	add := func(base *expr.Node, exponent rational.Rat) {
		if side := max(0, -exponent.Sign()); !exponent.IsZero() {
			sides[side] = append(sides[side], expr.Raise(base, expr.Number(exponent.Abs())))
		}
	}
	add(n, l.Power)
	add(expr.Apply("ln", n), rational.Int(l.Logs))
	if !l.Base.IsZero() && !l.Base.Equal(l.Base.One()) {
		sides[0] = append(sides[0], expr.Raise(expr.FromValue(l.Base), n))
	}
	return expr.Over(expr.Product(sides[0]...), expr.Product(sides[1]...))
}

// sigma is the variable of an expansion. The order is σ², so that a root of it is a power of σ too.
func sigma() *rational.Var { return rational.Auxiliary.Var("σ") }

// logarithm stands for the logarithm of the order.
func logarithm() *rational.Var { return rational.Auxiliary.Var("ln") }

// inexact marks a constant that we have no exact form for, such as Euler's.
func inexact() *rational.Var { return rational.Auxiliary.Var("constant") }

// constantOf returns the inexact constant in the expansion of a harmonic number.
func constantOf(harmonic *expr.Node) value {
	return inexact().Value().Mul(rational.Auxiliary.Var("constant of " + harmonic.String()).Value())
}

var errNoExpansion = errors.New("the formula holds a sum or a recurrence whose growth has no exact form here")

// leading returns the leading term of a value in one order.
func leading(v value, order string) (Leading, error) {
	num, err := settled(v.Num(), expr.Uses(order))
	if err != nil || len(num) == 0 {
		return Leading{}, err
	}
	den, err := settled(v.Den(), expr.Uses(order))
	if err != nil {
		return Leading{}, err
	}
	above, err := leadingOfPoly(num, order)
	if err != nil {
		return above, err
	}
	below, err := leadingOfPoly(den, order)
	if err != nil {
		return below, err
	}
	base := above.Base.Div(below.Base)
	excess, err := expr.Settle(base.Sub(base.One()))
	if excess.IsZero() {
		base = base.One()
	}
	return Leading{above.Coefficient.Div(below.Coefficient), base, above.Power.Sub(below.Power), above.Logs - below.Logs}, err
}

// settled drops the terms in some variables whose coefficients are zero in disguise, since
// those would pass for the leading one.
func settled(p rational.Poly, isVariable func(*rational.Var) bool) (rational.Poly, error) {
	var kept rational.Poly
	for _, g := range p.Collect(isVariable) {
		coefficient, err := expr.Settle(g.Coef.Value())
		if err != nil {
			return nil, err
		}
		if !coefficient.IsZero() {
			kept = kept.Add(g.Coef.Mul(g.Mono.Poly()))
		}
	}
	return kept, nil
}

func leadingOfPoly(p rational.Poly, order string) (Leading, error) {
	isPower := func(v *rational.Var) bool {
		return v.Atom != nil && expr.AtomOf(v).Op == expr.Pow && expr.Uses(order)(v)
	}
	// Powers such as 4ⁿ outgrow all else, so only the greatest base counts.
	var best Leading
	var top rational.Poly
	for _, g := range p.Collect(isPower) {
		at := func(n int) (value, error) {
			return expr.Own(map[string]value{order: rational.Whole(n)}).Substitute(g.Mono.Poly().Value())
		}
		base, err := at(1)
		if square, errSquare := at(2); err != nil || errSquare != nil || !expr.IsNumeric(base) || !square.Equal(base.Mul(base)) {
			return best, errNoExpansion
		}
		sign, known := expr.Sign(base.Sub(best.Base))
		switch {
		case !known:
			return best, expr.Undecided(base.Sub(best.Base))
		case sign > 0:
			best.Base, top = base, g.Coef
		case sign == 0:
			top = top.Add(g.Coef)
		}
	}
	// Roots are replaced by ever longer series, until a term survives that the cut cannot reach.
	const longestSeries = 16 // arbitrary: it ends the work where all terms cancel
	for terms := 1; terms <= longestSeries; terms *= 2 {
		series, doubt, err := expand(top, order, terms)
		if err != nil {
			return best, err
		}
		kept, err := settled(series.Num(), rational.Named(sigma().Name, logarithm().Name))
		if err != nil {
			return best, err
		}
		num, den := rational.Quo(kept, series.Den()).In(sigma().Name)
		if degree := num.Degree() - den.Degree(); len(num) > 0 && degree > doubt {
			logs, below := num[num.Degree()].Div(den[den.Degree()]).In(logarithm().Name)
			best.Coefficient = logs[logs.Degree()].Div(below[0])
			best.Power = rational.Frac(int64(degree), 2)
			best.Logs = logs.Degree()
			if best.Coefficient.Has(rational.Named(inexact().Name)) {
				break
			}
			return best, nil
		}
	}
	return best, errNoExpansion
}

// expand returns p in powers of σ, and the highest power that may be wrong.
func expand(p rational.Poly, order string, terms int) (series value, doubt int, err error) {
	inSigma := rational.With(map[string]value{order: sigma().Value().Pow(2)})
	special := func(v *rational.Var) bool { return v.Name != order && expr.Uses(order)(v) }
	doubt = math.MinInt
	for _, g := range p.Collect(special) {
		term, _ := g.Coef.Value().Substitute(inSigma)
		exactTo := math.MaxInt32
		for _, f := range g.Mono {
			var factor value
			switch atom := expr.AtomOf(f.Var); {
			case f.Var.Square != nil && !f.Var.Square.Has(special):
				square, _ := f.Var.Square.Value().Substitute(inSigma)
				factor, err = rootSeries(square, terms)
				exactTo = min(exactTo, 2*terms)
			case atom != nil && atom.IsCall("harmonic"):
				factor = harmonicSeries(atom)
				exactTo = min(exactTo, 2)
			default:
				err = errNoExpansion
			}
			if err != nil {
				return series, doubt, err
			}
			term = term.Mul(factor.Pow(f.Exp))
		}
		if num, den := term.In(sigma().Name); len(g.Mono) > 0 {
			doubt = max(doubt, num.Degree()-den.Degree()-exactTo)
		}
		series = series.Add(term)
	}
	return series, doubt, nil
}

// rootSeries returns √square as its leading root times the binomial series.
func rootSeries(square value, terms int) (value, error) {
	coefs, _ := square.In(sigma().Name)
	lead := coefs[coefs.Degree()]
	degree := coefs.Degree()
	root, err := lead.Sqrt()
	if err != nil {
		return root, err
	}
	small := square.Div(lead.Mul(sigma().Value().Pow(degree))).Sub(lead.One())
	binomials := rational.Dense[value]{lead.One()}
	for k := 1; k < terms; k++ {
		binomials = append(binomials, binomials[k-1].Scale(rational.Frac(int64(3-2*k), int64(2*k))))
	}
	return root.Mul(sigma().Value().Pow(degree / 2)).Mul(binomials.At(small)), nil
}

func harmonicSeries(atom *expr.Node) value {
	switch {
	case len(atom.Args) == 1:
		// Different arguments have different constants, which must not cancel.
		return logarithm().Value().Add(constantOf(atom))
	case slices.ContainsFunc(atom.Args[1:], func(n *expr.Node) bool { return n.IsInt(2) }):
		return expr.Atom(expr.Var(expr.Pi)).Pow(2).Scale(rational.Frac(1, 6))
	}
	return constantOf(atom)
}
