package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// Arithmetic keeps (−b/a)ⁿ as three atoms, (−1)ⁿ, bⁿ and aⁿ, and a factor such as bⁿ could be drawn
// out of a sum. A paper keeps the ratio whole, and writes its square as (−b/a)²ⁿ.

// hasSymbolicBase picks the powers such as aⁿ and (2m − 1)ⁿ.
func (t setter) hasSymbolicBase(x *rational.Var) bool {
	atom := algebra.AtomOf(x)
	return t.kind(x) == ofOrders && atom.Op == expr.Pow && len(atom.Args[0].FreeNames()) > 0 && !t.holdsRatio(x)
}

// joinPowers writes v in one atom, if its powers share their exponent and their bases are powers of one ratio.
func (t setter) joinPowers(v value) value {
	const highest = 4 // power of the ratio; the work of a load on a lever has only the square
	at := slices.IndexFunc(v.Vars(), t.hasSymbolicBase)
	if at < 0 {
		return v
	}
	exponent := algebra.AtomOf(v.Vars()[at]).Args[1]
	isPower := func(x *rational.Var) bool { return t.kind(x) == ofOrders && algebra.AtomOf(x).Op == expr.Pow }
	isOther := func(x *rational.Var) bool {
		return isPower(x) && notation.Plain.Print(algebra.AtomOf(x).Args[1]) != notation.Plain.Print(exponent)
	}
	if v.Has(isOther) || v.Has(t.holdsRatio) || v.Den().Has(isPower) {
		return v
	}
	groups := v.Num().Collect(isPower)
	bases := make([]value, len(groups))
	for k, g := range groups {
		bases[k] = rational.Whole(1)
		for _, f := range g.Mono {
			base, _ := eval.Own().Eval(algebra.AtomOf(f.Var).Args[0])
			bases[k] = bases[k].Mul(base.Pow(f.Exp))
		}
	}
	for _, ratio := range bases {
		atom := eval.Atom(expr.Raise(algebra.FromValue(ratio), exponent))
		var terms []value
		for k, g := range groups {
			for e := 0; e <= highest && ratio.Size() > 0; e++ {
				if ratio.Pow(e).Equal(bases[k]) {
					terms = append(terms, g.Coef.Value().Mul(atom.Pow(e)))
				}
			}
		}
		if len(terms) == len(groups) {
			return rational.Sum(terms).Div(v.Den().Value())
		}
	}
	return v
}
