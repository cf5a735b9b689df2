package layout

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/summation"
	"github.com/trussform/trussform/internal/formulas/typeset"
)

// withSumsTidied returns the sample of a case with the open sums of its value merged: as far as they close, or as one Σ
// over the panels if that is less to read. Sums beside named redundants stay as the checker has them.
func (s *Sheet) withSumsTidied(style *typeset.Style, c piecewise.Case) piecewise.Sample {
	const closedAllowance = 2 // times the width; a formula with no Σ left is worth that much
	v := c.Values[typeset.ValueKey]
	if len(c.Values) > 1 || v.Den().Has(typeset.IsOpenSum) || v.Has(algebra.IsRound) {
		return c.Sample
	}
	v = style.Readable(v)
	closed, err := s.tidied(style, v, false)
	if err != nil {
		return c.Sample
	}
	best := closed
	if whole, err := s.tidied(style, v, true); err == nil {
		width := func(x value) int { return style.Clone().Constant(x).Width() }
		allowed := width(whole)
		if !closed.Has(typeset.IsOpenSum) {
			allowed *= closedAllowance
		}
		// Every term takes a character at least, and laying out very many is slow.
		if closed.Size() > allowed || width(closed) > allowed {
			best = whole
		}
	}
	return piecewise.Sample{Values: map[string]value{typeset.ValueKey: best}}
}

// tidied hands the sums of a value to package summation, from the innermost out. Whole is as for summation.Total.
func (s *Sheet) tidied(style *typeset.Style, v value, whole bool, outer ...string) (value, error) {
	index := style.SumIndex(len(outer))
	total := summation.New(index, slices.Concat(s.Family.OrderNames(), s.Positions, s.Indices, outer))
	total.Whole = whole
	for _, g := range v.Num().Collect(typeset.IsOpenSum) {
		weight := v.Part(g.Coef)
		if g.Mono.Degree() != 1 {
			total.AddClosed(weight.Mul(g.Mono.Poly().Value()))
			continue
		}
		args := algebra.Args(g.Mono[0].Var)
		body, err := args[0], error(nil)
		if body.Has(typeset.IsOpenSum) {
			body, err = s.tidied(style, body, false, append(slices.Clip(outer), index)...)
		}
		if err == nil {
			err = total.Add(body.Mul(weight), args[2], args[3])
		}
		if err != nil {
			return v, err
		}
	}
	return total.Value(), nil
}
