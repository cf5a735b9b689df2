package eval

import (
	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// SpelledRatio returns the d and the e of an expression that RatioNode made.
func SpelledRatio(n *expr.Node) (d, e *expr.Node, ok bool) {
	if n.Op != expr.Div || n.Args[1].Op != expr.Add {
		return nil, nil, false
	}
	terms := n.Args[1].Args
	d, _, sign := algebra.SpelledRoot(terms[len(terms)-1])
	return d, n.Args[0], sign > 0
}

// isSeldomZero reports whether x is zero on no whole range of the symbols, as |a − h| − (a − h) is.
// A test for zero multiplies by the e of a ratio, so that must be such.
func isSeldomZero(x rational.Value) bool {
	hasBranches := func(v *rational.Var) bool {
		if v.Square == nil {
			return !isPositive(v) && !algebra.IsNumeric(v.Value())
		}
		sign, known := Sign(v.Square.Value())
		return !known || sign <= 0 || !isSeldomZero(v.Square.Value())
	}
	if x.Has(hasBranches) {
		return false
	}
	zero, decided := IsZero(x)
	return decided && !zero
}

// withRootsForRatios returns a polynomial that is zero where f is, with each ratio written out.
func withRootsForRatios(f rational.Poly) rational.Poly {
	x, err := algebra.WithoutSquaredRatios(f).Value().Substitute(func(v *rational.Var) (rational.Value, bool, error) {
		if !algebra.IsRatio(v) {
			return v.Value(), true, nil
		}
		d, e := RatioParts(v)
		root, err := d.Mul(d).Sub(e.Mul(e)).AnyRoot()
		return d.Sub(root).Div(e), true, err
	})
	if err != nil {
		return f
	}
	return x.Num()
}

// RatioParts returns the d and e of a ratio.
func RatioParts(v *rational.Var) (d, e rational.Value) { return algebra.Args(v)[0], algebra.Args(v)[1] }
