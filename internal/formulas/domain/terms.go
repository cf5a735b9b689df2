package domain

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// Term is one term of a formula: Coefficient times Of.
type Term struct{ Coefficient, Of *Formula }

// Collect writes f as a sum of terms whose coefficients are free of some names, and of the
// lengths that hold them. With none given, those are all the names but the variables.
// Each coefficient has the cases and the domain of f.
func (f *Formula) Collect(by []string) (terms []Term, err error) {
	style := f.style()
	if len(by) == 0 {
		by = style.Symbols
	}
	by = slices.Clone(by)
	for _, l := range f.Lengths {
		if l.Value.Mentions(by...) {
			by = append(by, l.Name)
		}
	}
	picked := algebra.Uses(by...)
	var seen []rational.Value
	for k, b := range f.Branches {
		if b.Void {
			continue
		}
		v, err := f.inSymbols(f.WithSequences(b.Flat()))
		if err != nil {
			return nil, err
		}
		below := pickedFactors(v.Den(), picked)
		rest := v.Den().Value().Div(below)
		for _, g := range v.Num().Collect(picked) {
			of := g.Mono.Poly().Value().Div(below)
			at := slices.IndexFunc(seen, of.Equal)
			if at < 0 {
				at = len(seen)
				seen = append(seen, of)
				whole := &typeset.Formula{Branches: []typeset.Branch{{Body: style.Inline(of)}}}
				terms = append(terms, Term{f.zero(), &Formula{Formula: whole}})
			}
			terms[at].Coefficient.Branches[k].Body = style.Inline(g.Coef.Value().Div(rest))
		}
	}
	for _, t := range terms {
		t.Coefficient.adoptLengths(f.Lengths)
		t.Of.adoptLengths(f.Lengths)
	}
	return terms, nil
}

// style returns a style in which the named lengths of f are plain symbols.
func (f *Formula) style() *typeset.Style {
	style := &typeset.Style{Variables: names(f.Free()), Lead: "P", Trail: "EF"}
	for _, use := range slices.Concat(f.Node().FreeNames(), f.Named().FreeNames()) {
		if use.Name != expr.Pi && style.IsFree(use.Name) {
			style.Symbols = append(style.Symbols, use.Name)
		}
	}
	slices.Sort(style.Symbols)
	return style
}

// inSymbols multiplies an expression out. What has no value in symbols, such as (−1)ⁿ or
// a sum up to n, stays as it is written.
func (f *Formula) inSymbols(n *expr.Node) (rational.Value, error) {
	env := &eval.Env{Own: !f.Foreign, Roomy: true}
	return env.Eval(tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		isVaryingPower := part.Op == expr.Pow && len(part.Args[1].FreeNames()) > 0
		if !isVaryingPower && part.Op != expr.Call && part.Op != expr.Cases {
			return nil
		}
		v, err := env.Eval(part)
		if err != nil && len(part.FreeNames()) == 0 {
			return part
		}
		if err != nil {
			v = eval.Atom(part)
		}
		return &expr.Node{Value: v}
	}))
}

// pickedFactors returns the product of the factors of p that hold a picked variable.
func pickedFactors(p rational.Poly, picked func(*rational.Var) bool) rational.Value {
	product := rational.Whole(1)
	_, factors := factoring.Factor(p)
	for _, factor := range factors {
		if factor.Poly.Has(picked) {
			product = product.Mul(factor.Poly.Value().Pow(factor.Exp))
		}
	}
	return product
}

// zero returns the formula that is 0 in each case of f.
func (f *Formula) zero() *Formula {
	zero := &typeset.Formula{Foreign: f.Foreign}
	for _, b := range f.Branches {
		zero.Branches = append(zero.Branches, typeset.Branch{When: b.When, Void: b.Void, Body: expr.Int(0)})
	}
	return &Formula{zero, f.Domain}
}

// adoptLengths defines those of the lengths that f mentions.
func (f *Formula) adoptLengths(lengths []typeset.Definition) {
	for _, l := range slices.Backward(lengths) { // each may use those before it
		uses := func(later typeset.Definition) bool { return later.Value.Mentions(l.Name) }
		if f.Named().Mentions(l.Name) || slices.ContainsFunc(f.Lengths, uses) {
			f.Lengths = slices.Insert(f.Lengths, 0, l)
		}
	}
}
