package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
)

// Forget drops the lengths that hold a name. A limit must not bring its order back in one.
func (s *Style) Forget(name string) {
	s.lengths = slices.DeleteFunc(slices.Clone(s.lengths), func(l length) bool { return l.root.Has(algebra.Uses(name)) })
}

// within lays out the first argument of an integral or a logarithm, with its roots written out.
func (t setter) within(call *expr.Node) *expr.Node {
	x, err := eval.Own().Eval(call.Args[0])
	if err != nil {
		return call
	}
	bare := &Style{Variables: t.Variables, Symbols: slices.Concat(t.Symbols, algebra.Symbols(x))}
	return expr.Apply(call.Name, append([]*expr.Node{bare.Unname(bare.Inline(x))}, call.Args[1:]...)...)
}
