package cells

import (
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// commonPowers writes 2ⁿ as the square of 2^(n/2) where v holds both, so that they can cancel.
func commonPowers(v value) value {
	// A power is an atom base^(monomial/parts).
	type power struct {
		base, monomial *expr.Node
		parts          int
	}
	read := func(x *rational.Var) (p power, key string) {
		atom := expr.AtomOf(x)
		if atom == nil || atom.Op != expr.Pow {
			return p, ""
		}
		p = power{atom.Args[0], atom.Args[1], 1}
		if e := p.monomial; e.Op == expr.Div {
			if parts, whole := e.Args[1].Value.Int(); whole && e.Args[1].Op == expr.Const && parts > 0 && parts <= longestPeriod {
				p.monomial, p.parts = e.Args[0], parts
			}
		}
		return p, p.base.String() + " to " + p.monomial.String()
	}
	finest := map[string]int{}
	for _, x := range v.Vars() {
		if p, key := read(x); key != "" {
			finest[key] = rational.LCM(max(1, finest[key]), p.parts)
		}
	}
	common, err := v.Substitute(func(x *rational.Var) (value, bool, error) {
		if x.Square != nil { // taken anew, a root would have its variables for positive
			return x.Value(), true, nil
		}
		p, key := read(x)
		if key == "" || finest[key] <= p.parts {
			return value{}, false, nil
		}
		return expr.Atom(expr.Raise(p.base, expr.Over(p.monomial, expr.Int(finest[key])))).Pow(finest[key] / p.parts), true, nil
	})
	if err != nil {
		return v
	}
	return common
}
