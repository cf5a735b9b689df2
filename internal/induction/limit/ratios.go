package limit

import (
	"errors"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// A ratio λ lies between −1 and 1, so its growing powers fall faster than any power of the order.
// That fails only where λ changes with the order and tends to ±1. Its powers are then expanded
// as exp(x ln |λ|).

// ratio expands a ratio that changes with the order.
func (e expander) ratio(v *rational.Var) (series, error) {
	d, above := eval.RatioParts(v)
	sides := [3]series{}
	for k, x := range []value{d, above, d.Mul(d).Sub(above.Mul(above))} {
		var err error
		sides[k], err = e.value(x)
		if err != nil {
			return series{}, err
		}
	}
	root, err := sides[2].sqrt(e.depth)
	if err != nil {
		return root, err
	}
	inverse, err := sides[0].add(root).inverse(e.depth)
	if err != nil {
		return root, err
	}
	return sides[1].mul(inverse, e.depth), nil
}

// powerOfRatio expands a power of a ratio.
func (e expander) powerOfRatio(v *rational.Var) (series, error) {
	exponent, err := eval.Own().Eval(algebra.AtomOf(v).Args[1])
	if err != nil {
		return series{}, err
	}
	x, err := e.value(exponent)
	if err != nil {
		return x, err
	}
	if sign, _ := eval.Sign(x.terms[x.top()]); x.top() <= 0 || sign <= 0 {
		return x, errNoExpansion
	}
	negligible := series{doubt: -e.depth}
	ratio := algebra.RatioOfPower(v)
	if !algebra.Uses(e.order)(ratio) {
		return negligible, nil
	}
	base, err := e.ratio(ratio)
	if err != nil {
		return base, err
	}
	lead, power, small, err := base.split(e.depth)
	if err != nil {
		return base, err
	}
	gap, err := eval.Settle(lead.One().Sub(lead.Mul(lead)))
	if sign, known := eval.Sign(gap); err != nil || power < 0 || known && sign > 0 {
		return negligible, err
	}
	if !gap.IsZero() {
		return base, eval.Undecided(gap)
	}
	return e.powerNearOne(lead, small, x, exponent)
}

// powerNearOne expands (lead·(1 + small))ˣ, where lead is ±1.
func (e expander) powerNearOne(lead value, small, x series, exponent value) (series, error) {
	log, err := small.add(monomial(lead.One(), 0)).log(e.depth)
	if err == nil {
		log, err = log.mul(x, e.depth).settle()
	}
	switch {
	case err != nil:
		return log, err
	case len(log.terms) == 0 && log.top() >= 0:
		return log, errNoLead
	case log.top() > 0: // it is negative, since |λ| < 1
		return series{doubt: -e.depth}, nil
	case log.top() == 0:
		return log, errNoExpansion
	}
	sign := lead.One()
	if !lead.Equal(sign) {
		sign, err = e.alternation(exponent)
	}
	return log.into(func(k int) value {
		c := sign
		for j := 2; j <= k; j++ {
			c = c.Scale(rational.Frac(1, int64(j)))
		}
		return c
	}, e.depth), err
}

// alternation returns (−1)ˣ, which must be the same throughout the residue class.
func (e expander) alternation(x value) (value, error) {
	line, _ := x.In(e.order)
	if len(line) == 2 && x.Den().IsConst() {
		first, isWhole := line.At(rational.Whole(e.class.Residue)).Int()
		step, stepsWhole := line[1].Scale(rational.Int(max(1, e.class.Period))).Int()
		if isWhole && stepsWhole && step%2 == 0 {
			return rational.Int(-1).Pow(first).Value(), nil
		}
	}
	return x, errors.New("the ratio tends to −1, so its powers alternate; take even and odd orders apart with --set")
}

// diesAway reports whether every term of p holds a power of a ratio that is a symbol.
func diesAway(p rational.Poly, order string) bool {
	for _, g := range p.Collect(func(v *rational.Var) bool { return isSymbolicPower(v) && algebra.Uses(order)(v) }) {
		if len(g.Mono) == 0 {
			return false
		}
	}
	return true
}

// isSymbolicPower picks the powers of a ratio that is no number, and so cannot be compared with other bases.
func isSymbolicPower(v *rational.Var) bool {
	ratio := algebra.RatioOfPower(v)
	return ratio != nil && !algebra.IsNumeric(ratio.Value())
}
