package typeset

import (
	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// Arithmetic clears a denominator of its roots, and doubles its degree for each. A paper keeps
// (2n − 1 + √2)a³ below the line. So a root of a number may be kept: it is then an atom, of which
// arithmetic knows nothing, and which is printed as the root.

// Uncleared returns v with a divisor that has roots of numbers back below the line, if that is less to read.
func Uncleared(v, divisor value) value {
	if !divisor.Has(rational.IsNumericRoot) {
		return v
	}
	above, below := v, v.One()
	for next := v.Mul(divisor); len(next.Den()) < len(above.Den()); next = next.Mul(divisor) {
		above, below = next, below.Mul(withRootsKept(divisor))
	}
	terms := func(x value) int { return len(x.Num()) + len(x.Den()) }
	if kept := withRootsKept(above).Div(below); terms(kept) < terms(v) {
		return kept
	}
	return v
}

func withRootsKept(v value) value {
	v, _ = v.Substitute(func(x *rational.Var) (value, bool, error) {
		if !rational.IsNumericRoot(x) {
			return x.Value(), true, nil
		}
		return eval.Atom(expr.Raise(algebra.FromPoly(*x.Square), expr.Number(rational.Frac(1, 2)))), true, nil
	})
	return v
}

// radicand returns the square of a root of a number, whether that is kept or not.
func radicand(v *rational.Var) (rational.Rat, bool) {
	if rational.IsNumericRoot(v) {
		return (*v.Square)[0].Coef, true
	}
	atom := algebra.AtomOf(v)
	if atom == nil || atom.Op != expr.Pow || atom.Args[0].Op != expr.Const || notation.Plain.Print(atom.Args[1]) != "1/2" {
		return rational.Rat{}, false
	}
	return atom.Args[0].Value.Rat()
}
