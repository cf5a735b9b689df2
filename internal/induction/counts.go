package induction

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Counts are the numbers of joints, bars and support links of a family.
type Counts struct{ Joints, Bars, Links *typeset.Formula }

// Count fits them as formulas in the orders, and verifies those. It solves no truss.
func Count(ctx context.Context, f *family.Family) (Counts, error) {
	return withSampler(ctx, f.Only(nil).AtMiddle(), Options{}, func(s *samples.Sampler) (counts Counts, _ error) {
		p := s.Problem()
		p.Sample = func(point []int) (piecewise.Form, error) {
			t, err := s.Family.Build(point...)
			if err != nil {
				return nil, err
			}
			values := map[string]value{"joints": rational.Whole(len(t.Joints)), "bars": rational.Whole(len(t.Bars)), "links": rational.Whole(len(t.Links))}
			return piecewise.Point(piecewise.Sample{Values: values}), ctx.Err()
		}
		p.Agrees = func(point []int, guess piecewise.Form) (bool, error) {
			truth, err := p.Sample(point)
			return err == nil && len(guess) == 1 && guess[0].Equal(truth[0].Sample), err
		}
		form, _, err := search.Solve(ctx, p)
		if err != nil {
			return counts, err
		}
		formula := func(key string) *typeset.Formula {
			own := slices.Clone(form)
			for k, c := range own {
				own[k].Values = map[string]value{typeset.ValueKey: c.Values[key]}
			}
			sheet := layout.NewSheet(s, checker.Question{}, s.Style)
			if merged, err := sheet.Tidied(own, &layout.Listed{Sheet: sheet}); err == nil {
				own = merged
			}
			return s.Style.Clone().Formula(own, s.Family.Least())
		}
		return Counts{formula("joints"), formula("bars"), formula("links")}, nil
	})
}
