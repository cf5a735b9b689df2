package fitted

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// ErrDependsOnSymbols says that the critical bars cannot be told.
var ErrDependsOnSymbols = search.Failf("which bar it is depends on the symbols; give them numbers with --set")

// FarLandmark is an order at which critical bars are also checked. Which bar wins can change at an order that depends
// on the dimensions, and that no constant in the file foretells.
func FarLandmark(f *family.Family) int {
	const far = 125
	if len(f.Orders) == 1 && len(f.Bars[0].Ranges) < 2 {
		return far
	}
	return 0
}

// criticalTable has the force in the bars of a group that are the most stretched, or with a sense of −1 the most compressed, and zero in all others.
func criticalTable(s *samples.Sampler, q checker.Question, indices []string, sense int) quantity {
	measure := func(a *statics.Analysis) ([]search.Entry, error) {
		state := a.Compatible(q.Load)
		entries := barEntries(a, q.Group, func(bar int, values map[string]value) { values[densityKey] = state.At(bar) })
		// Squares of forces are compared, since they need no roots.
		var greatest value
		squares := make([]value, len(entries))
		for k, e := range entries {
			density := e.Values[densityKey]
			sign, known := eval.Sign(density)
			if known && sign == sense {
				squares[k] = density.Mul(density).Mul(e.Values[squareKey])
				if sign, known = eval.Sign(squares[k].Sub(greatest)); sign > 0 {
					greatest = squares[k]
				}
			}
			if !known {
				return nil, ErrDependsOnSymbols
			}
		}
		for k := range entries {
			if greatest.IsZero() || !squares[k].Equal(greatest) {
				entries[k].Values = nil
			} else {
				entries[k].Values[piecewise.ShapeKey] = greatest.One()
			}
		}
		return entries, nil
	}
	t := quantity{s.NewTable(q.Result, indices, measure), forceOf}
	t.FarLandmark = FarLandmark(s.Family)
	t.Total = func(s piecewise.Sample, length samples.LengthOf) (value, error) {
		sample, err := forceOf(s, length)
		return sample.Values[typeset.ValueKey], err
	}
	return t
}

// Critical fits the critical bars of a group, with their force. Its formula is zero for all others.
func Critical(s *samples.Sampler, q checker.Question, sense int) (a Answer, err error) {
	a.Sheet = layout.NewSheet(s, q, s.Style)
	t := criticalTable(s, q, a.Sheet.Indices, sense)
	var form piecewise.Form
	if form, a.Evidence, err = s.Fit(t.Table); err != nil {
		return a, err
	}
	if a.Draft, err = t.layOut(a.Sheet, form); err != nil {
		return a, err
	}
	a.Formula = WithoutZeros(a.Style, a.Form, s.Family.Least())
	return a, s.Verify(t.Table, a.Formula.Node(), slices.Concat(a.Fitted, a.Verified))
}

// WithoutZeros sets a form that speaks only of the members whose value is not zero.
func WithoutZeros(style *typeset.Style, form piecewise.Form, least []int) *typeset.Formula {
	form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Void && c.Values[typeset.ValueKey].IsZero() })
	formula := style.Clone().Formula(form, least)
	formula.Otherwise = expr.Int(0)
	return formula
}

// VerifyCritical compares a formula of the critical bars with the trusses of some orders.
func VerifyCritical(s *samples.Sampler, q checker.Question, sense int, formula *typeset.Formula, points [][]int) error {
	return s.Verify(criticalTable(s, q, layout.NewSheet(s, q, s.Style).Indices, sense).Table, formula.Node(), points)
}
