package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/rational"
)

// This file gives letters back to ratios that were written out.

// letterOf returns a ratio of package expr as a letter or its negative.
func (s *Style) letterOf(ratio *rational.Var) value {
	find := func() (value, bool) {
		for _, r := range s.ratios {
			own, err := eval.Own().Eval(s.Unname(expr.Var(r.letter)))
			if err == nil && own.SameShape(ratio.Value()) {
				return rational.Symbol(r.letter).Div(own.Div(ratio.Value())), true
			}
		}
		return ratio.Value(), false
	}
	letter, found := find()
	if !found {
		d, e := eval.RatioParts(ratio)
		s.AddRatio(Ratio{D: s.Cubes(d), E: s.Cubes(e).Scale(rational.Frac(1, 2)), Symbol: s.Fresh("ν"), Parts: 1})
		letter, _ = find()
	}
	return letter
}

// NameRatios returns v with a letter for each ratio that does not stand under a root.
func (s *Style) NameRatios(v value) value {
	if !v.Has(func(x *rational.Var) bool { return algebra.IsRatio(x) || baseWithRatio(x).Has(algebra.IsRatio) }) {
		return v
	}
	v, _ = v.Substitute(func(x *rational.Var) (value, bool, error) {
		if algebra.IsRatio(x) {
			return s.letterOf(x), true, nil
		}
		if base := baseWithRatio(x); !base.IsZero() {
			return eval.Atom(expr.Raise(algebra.FromValue(s.NameRatios(base)), algebra.AtomOf(x).Args[1])), true, nil
		}
		return x.Value(), true, nil
	})
	return v
}

// baseWithRatio returns the base of a power such as (−λ)ⁿ, and zero for any other variable.
func baseWithRatio(v *rational.Var) value {
	atom := algebra.AtomOf(v)
	if atom == nil || atom.Op != expr.Pow || atom.Args[0].Op == expr.Const && atom.Args[0].Value.Size() == 0 {
		return value{}
	}
	base, err := eval.Own().Eval(atom.Args[0])
	if err != nil || !base.Has(algebra.IsRatio) {
		return value{}
	}
	return base
}

// Name undoes Unname for an expression that holds a ratio: it puts letters for the ratios and the
// known lengths, and changes nothing else. Any other expression stays as it is.
func (s *Style) Name(n *expr.Node) *expr.Node {
	n = tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.Op != expr.Div || part.Args[1].Op != expr.Add {
			return nil
		}
		v, err := eval.Own().Eval(part)
		if err != nil || v.Size() != 1 || !slices.ContainsFunc(v.Vars(), algebra.IsRatio) {
			return nil
		}
		return s.Inline(s.NameRatios(v))
	})
	if len(s.ratios) == 0 {
		return n
	}
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		isRoot := part.IsCall("sqrt") || part.Op == expr.Pow && part.Args[0].Op == expr.Add
		if !isRoot {
			return nil
		}
		v, err := eval.Own().Eval(part)
		if err != nil || !v.Has(isSymbolicRoot) || v.Has(func(x *rational.Var) bool { return isSymbolicRoot(x) && !s.hasRoot(x) }) {
			return nil
		}
		return s.Inline(s.Cubes(v))
	})
}
