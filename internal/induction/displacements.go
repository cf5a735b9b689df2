package induction

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Displacements derives, for each load case, joint group and axis, the displacement as a formula in
// the group's indices and the orders. Outcomes are named LOAD.GROUP.AXIS; errors are as for Results.
func Displacements(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, loads, func(loads []string) ([]Outcome, error) {
		return displacementsTogether(ctx, f, loads, options)
	})
}

func displacementsTogether(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	return withDeriver(ctx, onlyLoads(f, loads), options, func(d *deriver) ([]Outcome, error) {
		var jobs []*job
		byAxis := map[string][]*job{}
		for _, load := range loads {
			for _, group := range f.JointGroups() {
				for axis := range f.Dim {
					j, key := d.displacementJob(load, group, axis), group+"."+"xyz"[axis:axis+1]
					jobs, byAxis[key] = append(jobs, j), append(byAxis[key], j)
				}
			}
		}
		d.everyJoint = func(key string) bool {
			return slices.ContainsFunc(byAxis[key], func(j *job) bool { return j.lawless() == nil })
		}
		outcomes, err := d.runAll(jobs)
		d.identify(jobs, outcomes)
		return outcomes, err
	})
}

func onlyLoads(f *family.Family, loads []string) *family.Family {
	var cases []model.Result
	for _, load := range loads {
		cases = append(cases, model.Result{Load: load})
	}
	return f.Only(cases)
}

// jointsOf returns the joints that have a name in a group, be it a second one.
func jointsOf(t *family.Truss, group string) (joints []family.Alias) {
	for k, joint := range t.Joints {
		joints = append(joints, family.Alias{Label: joint.Label, Joint: k})
	}
	return slices.DeleteFunc(append(joints, t.Aliases...), func(j family.Alias) bool { return j.Group != group })
}

func (d *deriver) displacementJob(load, group string, axis int) *job {
	indices := append([]string{}, checker.Indices(&d.family.Model, d.jointIndices(group))...)
	j := &job{name: load + "." + group + "." + "xyz"[axis:axis+1], quantity: model.Displacement, style: d.style.Clone(), indices: indices}
	j.style.AddIndices(indices...)
	j.redundants = redundantNames(j.style)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		motions, shared := a.Motions(load), compatibility(a, load)
		for _, joint := range jointsOf(a.Truss, group) {
			e := entry(joint.Index.Ints(), motions[0][axis].At(joint.Joint))
			for k, motion := range motions[1:] {
				e.Values[fmt.Sprint("self", k)] = motion[axis].At(joint.Joint)
			}
			maps.Copy(e.Values, shared)
			entries = append(entries, e)
		}
		return entries, checkIndices(entries, len(indices), nil)
	}
	j.precheck = sync.OnceValue(func() error {
		if d.sweep != nil {
			return nil
		}
		if err := d.unlikeTermsGrow(j); err != nil {
			return err
		}
		return d.piecesGrow(j)
	})
	known := &redundantCache{}
	j.combine = func(s piecewise.Sample, length lengthOf) (map[string]value, error) {
		total, out, err := known.superpose(s, typeset.ValueKey, j.redundants, length)
		if err == nil {
			out[typeset.ValueKey] = total
		}
		return out, err
	}
	j.terms = func(t *family.Truss) (_ string, sums []termsAt) {
		for _, joint := range jointsOf(t, group) {
			sums = append(sums, termsAt{joint.Index.Ints(), []family.Term{{Quantity: model.Displacement, Target: joint.Joint, Along: model.UnitVec(axis)}}})
		}
		return load, sums
	}
	j.prove = func(c *checker.Checker, formula *expr.Node) error { return c.Displacements(load, group, axis, formula) }
	j.unsought = "the displacement of every joint is then not sought; a `find` gives that of one, and `trussform solve` all at any one order"
	j.onChain = func(l *laws) (piecewise.Form, error) {
		return l.formula(j, load, func() (chain.Gauge, error) { return l.jointGauge(load, group, map[string]int{chain.Whole: axis}) })
	}
	return d.over(j, model.Result{Load: load})
}

// piecesGrow returns an error if a group takes more pieces at each of three orders. Forces seldom do
// that, but displacements often, and a whole search among such tables takes minutes.
func (d *deriver) piecesGrow(j *job) error {
	// The gap is a multiple of the usual periods; the rest was chosen by trial.
	const first, gap, few = 10, 12, 6
	if len(d.family.Orders) == 0 || gap%d.changes.Period != 0 {
		return nil
	}
	marks, _ := d.landmarks(nil)
	last, step := few, first+slices.Max(append(marks, 0))
	for k := range 3 {
		point := d.shifted(step + k*gap)
		if d.tooCostly(j)(point) || step > first+gap+d.family.Orders[0].Least {
			return nil
		}
		form, err := d.table(j, point, false)
		if err != nil || form != nil && len(form) <= last {
			return nil // an error comes up again in the search
		}
		if form == nil && k > 0 {
			break
		}
		last = max(last, len(form))
	}
	return search.Failf("the displacements follow no law from joint to joint: the larger the truss, the more pieces they need")
}
