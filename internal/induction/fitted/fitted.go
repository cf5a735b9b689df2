// Package fitted finds a formula as papers do: it solves a run of orders exactly, and fits the results themselves.
//
// This is the fallback, for a file that the checker does not take, or whose forces have no law. It fits not a quantity
// whole but its ingredients, which follow simpler laws: a force over its length and that length squared, or the
// coefficients of the force method. The formula counts only if the very expression that is printed equals the exact
// value at every order of the evidence.
package fitted

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

type value = rational.Value

// The quantities of a bar that are fitted. Its force is density·√square, and neither has a root.
const (
	densityKey = "density"
	squareKey  = "square"
)

// Answer is what a fit has found. With an error it may still have the evidence, and the known values.
type Answer struct {
	layout.Draft
	Sheet *layout.Sheet
	search.Evidence
	// Known holds the exact values at the first orders, if no formula was found.
	Known []Known
}

// Known is a result at one point. A nil formula means a mechanism.
type Known struct {
	Orders  []int
	Formula *typeset.Formula
}

// quantity is a table of ingredients, and how they make an answer with its unknowns, as for layout.Listed.
type quantity struct {
	*samples.Table
	combine func(piecewise.Sample, samples.LengthOf) (piecewise.Sample, error)
}

// Derive fits and verifies the answer to a question.
func Derive(s *samples.Sampler, q checker.Question) (Answer, error) {
	sheet := layout.NewSheet(s, q, s.Style)
	var t quantity
	switch {
	case q.Quantity == model.Squares:
		t = squares(s, q.Result)
	case q.Group == "":
		t = result(s, q.Result)
	case q.Quantity == model.BarForce:
		t = forces(s, q, sheet.Indices)
	default:
		t = displacements(s, q, sheet.Indices)
	}
	return t.derive(sheet)
}

func (t quantity) derive(sheet *layout.Sheet) (a Answer, err error) {
	var solver layout.Solver
	t.Total = func(ingredients piecewise.Sample, length samples.LengthOf) (value, error) {
		sample, err := t.combine(ingredients, length)
		if err != nil {
			return value{}, err
		}
		return solver.Total(sample)
	}
	a.Sheet = sheet
	if sheet.Question.Group != "" && sheet.Question.Quantity == model.Displacement {
		if err := cmp.Or(sheet.UnlikeTermsGrow(t.Table), sheet.PiecesGrow(t.Table)); err != nil {
			return a, err
		}
	}
	var form piecewise.Form
	form, a.Evidence, err = sheet.Fit(t.Table)
	if err == nil {
		a.Draft, err = t.layOut(sheet, form)
	}
	if err == nil {
		err = sheet.Verify(t.Table, a.Formula.Node(), slices.Concat(a.Fitted, a.Verified))
	}
	if err != nil {
		a.Formula, a.Known = nil, t.known(sheet, a.Fitted)
	}
	return a, err
}

func (t quantity) layOut(sheet *layout.Sheet, form piecewise.Form) (best layout.Draft, _ error) {
	form, err := samples.Named(form, sheet.Letters)
	for k := 0; k < len(form) && err == nil; k++ {
		if !form[k].Void {
			form[k].Sample, err = t.combine(form[k].Sample, sheet.Letters.LengthInside(form[k].Spans))
		}
	}
	if err != nil {
		return best, fmt.Errorf("the formula could not be put together: %w", err)
	}
	unknowns := &layout.Listed{Sheet: sheet}
	if form, err = sheet.Tidied(form, unknowns); err != nil {
		return best, err
	}
	drafts, err := sheet.Drafts(form, unknowns)
	if err != nil {
		return best, err
	}
	return drafts[0](), nil
}

// known returns what can be said for sure of a result that has no formula.
func (t quantity) known(sheet *layout.Sheet, points [][]int) (known []Known) {
	const most, largest = 6, 40 // values, and the size of each: by taste, what a reader will look at
	for k := 0; k < min(most, len(points)) && len(t.Indices) == 0; k++ {
		sample, err := sheet.Exact(t.Table, points[k])
		own := Known{Orders: points[k]}
		if !sample.Void {
			style := sheet.Style.Clone()
			var v value
			if sample, err = samples.WithLengths(sample, style.LengthInside(nil)); err == nil {
				v, err = t.Total(sample, style.LengthInside(nil))
			}
			if err != nil || v.Size() > largest {
				break
			}
			own.Formula = style.Constant(v)
		}
		if err != nil {
			break
		}
		known = append(known, own)
	}
	return known
}
