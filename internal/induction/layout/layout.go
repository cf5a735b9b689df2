// Package layout turns what the checker has worked out into formulas for people.
//
// The checker's worksheet gives a result in many small regions, with a symbol for each redundant. A [Sheet] merges
// those into few cases, puts the redundants in or names them, tidies the open sums, and has package typeset set it
// all. It offers a few drafts, the best first. None is trusted: the checker confirms the one that is printed.
package layout

import (
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Unknowns deals with the symbols that stand for the redundants in an answer.
type Unknowns interface {
	// Sample returns an answer, under typeset.ValueKey, with all else that it needs.
	Sample(p *cells.Path, answer rational.Value) piecewise.Sample
	// Equal compares two such samples, as for a piecewise.Merger.
	Equal(p *cells.Path, formula, truth piecewise.Sample) bool
	// Present returns the sample of a case with the unknowns put in, or named and defined.
	Present(piecewise.Case) (piecewise.Sample, error)
}

// Sheet lays out the answer to one question. It serves one goroutine.
type Sheet struct {
	*samples.Sampler
	Question checker.Question
	// Positions are those that the answer depends on, and Indices those of a group's members.
	Positions, Indices []string
	Letters            *typeset.Style
	// Names are that of a lone redundant, and then one for each of several.
	Names []string
}

// NewSheet returns one that takes further letters from a copy of a style.
func NewSheet(s *samples.Sampler, q checker.Question, style *typeset.Style) *Sheet {
	sheet := &Sheet{Sampler: s, Question: q, Positions: s.Family.Only([]model.Result{q.Result}).PositionNames(), Letters: style.Clone()}
	switch {
	case q.Group == "":
	case q.Quantity == model.BarForce:
		sheet.Indices = append([]string{}, checker.Indices(&s.Family.Model, samples.BarIndices(s.Family, q.Group))...)
	default:
		sheet.Indices = append([]string{}, checker.Indices(&s.Family.Model, samples.JointIndices(s.Family, q.Group))...)
	}
	sheet.Letters.AddIndices(sheet.Indices...)
	for range 1 + statics.MaxRedundancy {
		sheet.Names = append(sheet.Names, sheet.Letters.Fresh("X"))
	}
	return sheet
}

// Name returns that of a redundant, counted from 0, among so many.
func (s *Sheet) Name(k, count int) string { return s.Names[min(count-1, 1)+k] }

// Merger returns that of the answer.
func (s *Sheet) Merger(u Unknowns) piecewise.Merger {
	space, _, _ := guess.Space(s.Sampler, s.Question.Result, s.Indices...)
	return piecewise.Merger{Space: space, Orders: len(s.Family.Orders), Equal: u.Equal}
}

// Read returns the answer of a worksheet in few cases. It is void at some mechanisms.
func (s *Sheet) Read(w checker.Worksheet, mechanisms []cells.Cell, u Unknowns) (piecewise.Form, error) {
	_, _, unused := guess.Space(s.Sampler, s.Question.Result)
	var regions []piecewise.Region
	for _, cell := range mechanisms {
		regions = append(regions, piecewise.Region{Cell: cell.Shadow(unused...), Sample: piecewise.Sample{Void: true}})
	}
	err := w.Each(s.Question, func(p *cells.Path, part pattern.Part, answer value) {
		if len(part.Variables) != len(s.Indices) {
			p.GiveUp("the members of this group differ in their number of indices")
		}
		// A sum over the even bars leaves powers such as (2^(n/2))².
		sample := u.Sample(p, rational.Quo(algebra.JoinPowers(answer.Num()), algebra.JoinPowers(answer.Den())))
		if p.Failed() {
			return
		}
		renamed, err := cells.Rename(s.Context(), []cells.Piece{p.Piece(sample.Values[typeset.ValueKey])}, guess.Renaming(part.Variables, s.Indices))
		p.Adopt(err)
		for _, piece := range renamed {
			own := piecewise.Sample{Values: maps.Clone(sample.Values)}
			own.Values[typeset.ValueKey] = piece.Values[0]
			regions = append(regions, piecewise.Region{Cell: piece.Cell.Shadow(unused...), Sample: own})
		}
	})
	if err != nil {
		return nil, err
	}
	return s.Merger(u).Merge(s.Context(), regions)
}

// Tidied returns a fitted form in fewer cases, if its ends are affine and its cases are not too many to compare.
func (s *Sheet) Tidied(form piecewise.Form, u Unknowns) (piecewise.Form, error) {
	const mostCases = 100 // more come of long periods, which the fit has made as short as they can be
	m := s.Merger(u)
	var regions []piecewise.Region
	if len(form) <= mostCases {
		regions, _ = form.Regions(s.Context(), m.Space) // there are none if an end is not affine
	}
	if len(regions) == 0 {
		// Where a position has no value, there is nothing to say.
		return slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Void && len(c.Spans) < len(s.Family.Orders)+len(s.Positions) }), nil
	}
	return m.Merge(s.Context(), regions)
}

// Draft is one way to print an answer.
type Draft struct {
	Formula *typeset.Formula
	// Form has the values that were set, in the letters of Style.
	Form  piecewise.Form
	Style *typeset.Style
}

// Drafts returns what makes each way to print a form, the best first. There are several only if it has open sums.
func (s *Sheet) Drafts(form piecewise.Form, u Unknowns) ([]func() Draft, error) {
	form = slices.Clone(form)
	hasSums := false
	for k, c := range form {
		if c.Void {
			continue
		}
		var err error
		if form[k].Sample, err = u.Present(c); err != nil {
			return nil, fmt.Errorf("the formula could not be put together: %w", err)
		}
		hasSums = hasSums || form[k].Values[typeset.ValueKey].Has(typeset.IsRawSum)
	}
	if len(form) == 0 { // the group has no members
		form = piecewise.Point(piecewise.Sample{})
	}
	plain := func() Draft { return s.draft(form, s.Letters.Clone()) }
	tidy := func() Draft {
		style, tidied := s.Letters.Clone(), slices.Clone(form)
		for k, c := range tidied {
			if !c.Void {
				tidied[k].Sample = s.withSumsTidied(style, c)
			}
		}
		// With its end terms back in the sums, a formula may serve at smaller orders too.
		if merged, err := s.Tidied(tidied, &Listed{Sheet: s}); err == nil && len(merged) < len(tidied) {
			tidied = merged
		}
		return s.draft(tidied, style)
	}
	if hasSums {
		return []func() Draft{tidy, plain}, nil
	}
	return []func() Draft{plain}, nil
}

func (s *Sheet) draft(form piecewise.Form, style *typeset.Style) Draft {
	form = slices.Clone(form)
	for k, c := range form {
		if !c.Void {
			form[k].Sample = Readable(style, c)
		}
	}
	return Draft{s.WithinRanges(style.Formula(form, s.Family.Least())), form, style}
}

// Readable returns the sample of a case in the terms that people read.
func Readable(style *typeset.Style, c piecewise.Case) piecewise.Sample {
	values := map[string]value{}
	for _, key := range slices.Sorted(maps.Keys(c.Values)) {
		values[key] = style.Readable(c.Values[key])
	}
	c.Values = values
	sample := c.WithLoneValues() // before the roots are named, which would hide an index
	for _, key := range slices.Sorted(maps.Keys(sample.Values)) {
		sample.Values[key] = style.WithLengthPowers(sample.Values[key])
	}
	return sample
}

// WithinRanges drops the conditions that only repeat the range of a position.
func (s *Sheet) WithinRanges(formula *typeset.Formula) *typeset.Formula {
	for _, g := range s.Family.Positions {
		from, errFrom := s.Family.Env().Eval(g.From)
		to, errTo := s.Family.Env().Eval(g.To)
		if errFrom == nil && errTo == nil {
			formula.Within(g.Index, from, to)
		}
	}
	return formula
}

// Lengths names the length of each part of the bars that has just one, and returns the bars in those letters.
func Lengths(p *pattern.Pattern, style *typeset.Style) func(pattern.Part) pattern.Part {
	key := func(bar pattern.Part) string {
		return bar.Label.Group.Name + ";" + bar.Length.String() + ";" + bar.Compliance.String()
	}
	lettered := map[string]pattern.Part{}
	changing := map[pattern.Group]bool{} // where an end bar has a part of its own, its root must still match those of the rest
	for _, bar := range p.Bars {
		varies := algebra.Uses(bar.Variables...)
		changing[bar.Label.Group] = changing[bar.Label.Group] || bar.Length.Has(func(v *rational.Var) bool { return rational.IsRoot(v) && varies(v) })
	}
	for _, bar := range p.Bars {
		varies := algebra.Uses(bar.Variables...)
		if _, isKnown := lettered[key(bar)]; isKnown || changing[bar.Label.Group] {
			continue
		}
		own := bar
		switch {
		case slices.ContainsFunc(bar.Length.Vars(), algebra.IsRound): // a chord
		case bar.Length.Has(algebra.IsRound):
			own.Length = style.Readable(bar.Length)
		case bar.Length.Has(varies):
			own.Length = style.Lettered(bar.Length)
		case bar.Length.Size() > 1 || bar.Length.Has(rational.IsRoot):
			own.Length = named(style, bar, p.Model.Dim)
		}
		if bar.Stiffness.Has(rational.IsRoot) && !bar.Stiffness.Has(varies) {
			own.Compliance = style.Lettered(bar.Stiffness).Inv()
		}
		lettered[key(bar)] = own
	}
	return func(bar pattern.Part) pattern.Part {
		if own, isKnown := lettered[key(bar)]; isKnown {
			bar.Length, bar.Compliance = own.Length, own.Compliance
		}
		return bar
	}
}

// named returns the length of a bar by a name, if it is worth one.
func named(style *typeset.Style, bar pattern.Part, axes int) value {
	point, _ := bar.Cell.Deeper(60).Point()
	inside := rational.With(bar.Cell.At(point))
	sign := func(f rational.Poly) int {
		x, _ := f.Value().Substitute(inside)
		return x.Num().Sign()
	}
	components := bar.Vector[:axes]
	if slices.ContainsFunc(components, func(x value) bool { return x.Has(algebra.Uses(bar.Variables...)) }) {
		components = nil
	}
	length, err := style.Length(bar.Length.Pow(2), sign, components...)
	if err != nil {
		return bar.Length
	}
	return length
}
