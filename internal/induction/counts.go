package induction

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Counts are the numbers of joints, bars and support links of a family.
type Counts struct{ Joints, Bars, Links *typeset.Formula }

// Count fits them as formulas in the orders, and verifies those. It solves no truss.
func Count(ctx context.Context, f *family.Family) (Counts, error) {
	return withDeriver(ctx, f.Only(nil).AtMiddle(), Options{}, func(d *deriver) (counts Counts, _ error) {
		keys, formulas := []string{"joints", "bars", "links"}, []**typeset.Formula{&counts.Joints, &counts.Bars, &counts.Links}
		p := d.problem(&job{})
		if d.changes == nil {
			p.Landmarks = func([]int) ([]int, int) { return nil, 1 }
		}
		p.Sample = func(point []int) (piecewise.Form, error) {
			t, err := d.family.Build(point...)
			if err != nil {
				return nil, err
			}
			values := map[string]value{}
			for k, count := range []int{len(t.Joints), len(t.Bars), len(t.Links)} {
				values[keys[k]] = rational.Whole(count)
			}
			return piecewise.Point(piecewise.Sample{Values: values}), d.ctx.Err()
		}
		p.Agrees = func(point []int, guess piecewise.Form) (bool, error) {
			truth, err := p.Sample(point)
			return err == nil && len(guess) == 1 && guess[0].Equal(truth[0].Sample), err
		}
		form, _, err := search.Solve(d.ctx, p)
		for k := 0; k < len(keys) && err == nil; k++ {
			own := slices.Clone(form)
			for at, c := range own {
				own[at].Values = map[string]value{typeset.ValueKey: c.Values[keys[k]]}
			}
			*formulas[k] = d.style.Clone().Formula(own, d.family.Least())
		}
		return counts, err
	})
}
