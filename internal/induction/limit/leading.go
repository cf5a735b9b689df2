// Package limit finds how a formula behaves as its order grows, and where it is least.
package limit

import (
	"cmp"
	"errors"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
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
	base, _ := eval.Sign(l.Base.Sub(l.Base.One())) // leading has made sure that it is known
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
		sides[0] = append(sides[0], expr.Raise(algebra.FromValue(l.Base), n))
	}
	return expr.Over(expr.Product(sides[0]...), expr.Product(sides[1]...))
}

// leading returns the leading term of a value in one order.
func (e expander) leading(v value) (Leading, error) {
	order := e.order
	num, err := settled(v.Num(), algebra.Uses(order))
	if err != nil || len(num) == 0 {
		return Leading{}, err
	}
	den, err := settled(v.Den(), algebra.Uses(order))
	if err != nil {
		return Leading{}, err
	}
	above, err := e.leadingOfPoly(num)
	if err != nil {
		return above, err
	}
	below, err := e.leadingOfPoly(den)
	if err != nil {
		return below, err
	}
	base := above.Base.Div(below.Base)
	excess, err := eval.Settle(base.Sub(base.One()))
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
		coefficient, err := eval.Settle(g.Coef.Value())
		if err != nil {
			return nil, err
		}
		if !coefficient.IsZero() {
			kept = kept.Add(g.Coef.Mul(g.Mono.Poly()))
		}
	}
	return kept, nil
}

// dominant writes p as baseⁿ·top, but for what is exponentially smaller. Powers such as 4ⁿ outgrow
// all else, so only the greatest base counts, under a root as well. Top is zero if those terms cancel.
func dominant(p rational.Poly, order string) (base, top value, _ error) {
	var grows func(*rational.Var) bool
	grows = func(v *rational.Var) bool {
		return v.Atom != nil && algebra.AtomOf(v).Op == expr.Pow && algebra.Uses(order)(v) && !isSymbolicPower(v) || v.Square != nil && v.Square.Has(grows)
	}
	for _, g := range p.Collect(grows) {
		own, term := rational.Whole(1), g.Coef.Value()
		for _, f := range g.Mono {
			ratio, rest, err := exponential(f.Var, order)
			if err != nil {
				return base, top, err
			}
			own, term = own.Mul(ratio.Pow(f.Exp)), term.Mul(rest.Pow(f.Exp))
		}
		sign, known := eval.Sign(own.Sub(base))
		switch {
		case !known:
			return base, top, eval.Undecided(own.Sub(base))
		case sign > 0:
			base, top = own, term
		case sign == 0:
			top = top.Add(term)
		}
	}
	return base, top, nil
}

// exponential is dominant for a power, or for a root that holds one.
func exponential(v *rational.Var, order string) (base, top value, err error) {
	if v.Square != nil {
		base, top, err = dominant(*v.Square, order)
		if err == nil {
			base, err = apply("sqrt", base)
		}
		if err == nil {
			top, err = apply("sqrt", top)
		}
		return base, top, err
	}
	at := func(n int) (value, error) {
		return eval.Own(map[string]value{order: rational.Whole(n)}).Substitute(v.Value())
	}
	base, err = at(1)
	square, errSquare := at(2)
	switch {
	case err == nil && !algebra.IsNumeric(base):
		return base, top, errors.New("the formula holds a power whose base is a symbol, and its growth depends on that; give it a value with --set")
	case err != nil || errSquare != nil || !square.Equal(base.Mul(base)):
		return base, top, errNoExpansion
	}
	return base, base.One(), nil
}

func (e expander) leadingOfPoly(p rational.Poly) (Leading, error) {
	base, top, err := dominant(p, e.order)
	if err != nil {
		return Leading{}, err
	}
	best := Leading{Base: base}
	// The series grow ever longer, until a term survives that the cut cannot reach.
	const longestSeries = 32 // arbitrary: it ends the work where all terms cancel
	for depth := 1; depth <= longestSeries; depth *= 2 {
		e.depth, e.known = depth, map[string]series{}
		s, err := e.value(top)
		if err == nil {
			s, err = s.settle()
		}
		if err != nil && !errors.Is(err, errNoLead) {
			return best, err
		}
		if err == nil && len(s.terms) > 0 {
			logs, below := s.terms[s.top()].In(logarithm().Name)
			best.Coefficient = logs[logs.Degree()].Div(below[0])
			best.Power = rational.Frac(int64(s.top()), 2)
			best.Logs = logs.Degree()
			return best, nil
		}
	}
	if top.Has(func(v *rational.Var) bool { return v.Atom != nil && algebra.AtomOf(v).IsCall("sum") }) {
		return best, errors.New("the leading term lies in a sum that does not tend to an integral, or cancels against one")
	}
	if diesAway(p, e.order) {
		return best, errors.New("it dies away as a power of a ratio; for its rate give the symbols values with --set")
	}
	return best, errNoLead
}
