package induction

import (
	"cmp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file measures the lemmas of a proof of rigidity: the elimination order, and the holds that
// all joints of a group have.

// mostHoldCases bounds the cases of the holds of one group. A law needs a few dozen. More are a list
// of single bars at single orders, which takes minutes to check and to lay out, and nobody would read.
const mostHoldCases = 200

// peelPlan is how all trusses of the family are peeled, and the axes for which that needs holds.
type peelPlan struct {
	statics.Plan
	axes []statics.GroupAxis
}

// choosePlan takes the plan that suits a truss of many panels. If that one is a mechanism, or
// has no plan, the next may do.
func (d *deriver) choosePlan() peelPlan {
	const many = 12 // panels; twice the holds that are allowed
	for _, shift := range []int{many, many + 1} {
		t, err := d.family.Unplaced().Build(d.shifted(shift)...)
		if err != nil {
			break
		}
		if plan, peeling, ok := statics.ChoosePlan(d.ctx, t); ok {
			return peelPlan{plan, peeling.Axes}
		}
	}
	return peelPlan{Plan: statics.Plan{FromMiddle: true}}
}

// notPeeled says why a truss has no peeling.
func (d *deriver) notPeeled() error {
	return cmp.Or(d.ctx.Err(), error(search.Failf("the joints cannot be taken off one by one")))
}

func (d *deriver) peel(a *statics.Analysis) (statics.Peeling, error) {
	peeling, ok := a.Peel(d.ctx, d.plan().Plan)
	if !ok {
		return peeling, d.notPeeled()
	}
	return peeling, nil
}

func (d *deriver) stepJob(key checker.Key) *job {
	names := checker.Indices(&d.family.Model, d.jointIndices(key.Group))
	j := d.newLemma(key, names)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		peeling, err := d.peel(a)
		for k, step := range peeling.Steps {
			if joint := a.Truss.Joints[k]; joint.Group == key.Group {
				entries = append(entries, entry(joint.Index.Ints(), rational.Whole(step)))
			}
		}
		return entries, checkIndices(entries, len(names), err)
	}
	return j
}

func groupAxis(key checker.Key) statics.GroupAxis {
	group, axis, _ := strings.Cut(key.Of, ".")
	return statics.GroupAxis{Group: group, Axis: strings.Index("xyz", axis)}
}

func (d *deriver) holdsAtJob(key checker.Key) *job {
	names, of := d.stateIndices(key), groupAxis(key)
	j := d.newLemma(key, names)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, _ error) {
		holds, ok := a.HoldsAt(d.ctx, d.plan().Plan, of)
		if !ok {
			return nil, d.notPeeled()
		}
		bars := barsOf(a.Truss, key.Group)
		for k, joint := range a.Truss.Joints {
			if joint.Group != of.Group {
				continue
			}
			densities := map[int]value{}
			for _, q := range holds[k] {
				densities[q.Bar] = q.Value
			}
			for _, bar := range bars {
				e := search.Entry{At: slices.Concat(joint.Index.Ints(), a.Truss.Bars[bar].Index.Ints())}
				if density, loaded := densities[bar]; loaded { // most are not, and need no map
					e = entry(e.At, density)
				}
				entries = append(entries, e)
			}
		}
		return entries, checkIndices(entries, len(names), nil)
	}
	return j
}
