package guess

import (
	"cmp"
	"slices"

	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file has the tables for a proof of rigidity: the elimination order, and the holds that all joints of a group have.

// mostHoldCases bounds the cases of the holds of one group. A law needs a few dozen. More are a list
// of single bars at single orders, which takes minutes to check and to lay out, and nobody would read.
const mostHoldCases = 200

// Plan is how the joints of all trusses of a family are eliminated, and the axes for which that needs holds.
type Plan struct {
	statics.Plan
	Axes []statics.GroupAxis
	// Serves says that it does so in a truss of many panels.
	Serves bool
}

// Plan takes the one that suits a truss of many panels. If that truss is a mechanism, or has no plan, the next may do.
func (g *Fitted) Plan() Plan {
	const many = 12 // panels; twice the holds that are allowed
	plan, _ := g.plan.Get(struct{}{}, func() (Plan, error) {
		for _, shift := range []int{many, many + 1} {
			t, err := g.Family.Unplaced().Build(g.Shifted(shift)...)
			if g.Round {
				t, err = g.InNumbers(g.Shifted(shift))
			}
			if err != nil {
				break
			}
			if plan, peeling, ok := statics.ChoosePlan(g.Context(), t); ok {
				return Plan{plan, peeling.Axes, true}, nil
			}
		}
		return Plan{Plan: statics.Plan{FromMiddle: true}}, nil
	})
	return plan
}

// NoElimination says why a truss has no elimination order.
func (g *Fitted) NoElimination() error {
	return cmp.Or(g.Context().Err(), error(search.Failf("the joints cannot be taken off one by one")))
}

func (g *Fitted) peel(a *statics.Analysis) (statics.Peeling, error) {
	peeling, ok := a.Peel(g.Context(), g.Plan().Plan)
	if !ok {
		return peeling, g.NoElimination()
	}
	return peeling, nil
}

func (g *Fitted) steps(key checker.Key) *samples.Table {
	return g.newTable(key, func(a *statics.Analysis) ([]search.Entry, error) {
		peeling, err := g.peel(a)
		return StepEntries(a.Truss, key.Group, peeling), err
	})
}

// StepEntries returns the step of each joint of a group in an elimination order.
func StepEntries(t *family.Truss, group string, peeling statics.Peeling) (list []search.Entry) {
	for k, step := range peeling.Steps {
		if joint := t.Joints[k]; joint.Group == group {
			list = append(list, samples.Entry(joint.Index.Ints(), rational.Whole(step)))
		}
	}
	return list
}

func (g *Fitted) holdsAt(key checker.Key) *samples.Table {
	place := PlaceOf(key)
	if !slices.Contains(g.Plan().Axes, place) {
		return nil
	}
	return g.newTable(key, func(a *statics.Analysis) (list []search.Entry, _ error) {
		holds, ok := a.HoldsAt(g.Context(), g.Plan().Plan, place)
		if !ok {
			return nil, g.NoElimination()
		}
		for k, joint := range a.Truss.Joints {
			if joint.Group != place.Group {
				continue
			}
			densities := map[int]value{}
			for _, q := range holds[k] {
				densities[q.Bar] = q.Value
			}
			list = append(list, entries(a.Truss, key.Group, joint.Index.Ints(), func(bar int) value { return densities[bar] })...)
		}
		return list, nil
	})
}
