package induction

import (
	"context"
	"fmt"
	"maps"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// The quantities of a bar that are fitted. Its force is density·√square, and neither has a root.
const (
	densityKey = "density"
	squareKey  = "square"
)

// Forces derives, for each load case and bar group, the force as a formula in the
// group's indices and the orders. Outcomes are named LOAD.GROUP; errors are as for Results.
func Forces(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, loads, func(loads []string) ([]Outcome, error) {
		return forcesTogether(ctx, f, loads, options)
	})
}

func forcesTogether(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	g, cuts := onlyLoads(f, loads), map[string]spans{}
	exchanged := false
	_, err := family.Within(ctx, g, func(metered *family.Family) (bool, error) {
		g, cuts = bySpans(ctx, metered)
		exchanged = ratioHoldsSecondOrder(ctx, g, cuts)
		return true, nil
	})
	if err != nil && !quota.Ended(err) {
		return nil, err
	}
	if len(cuts) > 0 {
		options.Found = nil // its indices are not yet the file's
		options.own = onlyLoads(f, loads)
	}
	if exchanged {
		g, options = exchangeOrders(g, options)
	}
	outcomes, err := withDeriver(ctx, g.Under(f.Meter), options, func(d *deriver) ([]Outcome, error) {
		var jobs []*job
		for _, load := range loads {
			for _, group := range f.BarGroups() {
				jobs = append(jobs, d.forceJob(load, group))
			}
		}
		outcomes, err := d.runAll(jobs)
		d.identify(jobs, outcomes)
		return outcomes, err
	})
	for k := range outcomes {
		if cut, ok := cuts[f.BarGroups()[k%len(f.BarGroups())]]; ok {
			cut.restore(f, &outcomes[k])
		}
		if exchanged {
			outcomes[k].exchangeBack()
		}
	}
	return outcomes, err
}

// groupJob returns a job with an entry for each bar of a group. Fill adds to the
// entries what else it needs, bar by bar.
func (d *deriver) groupJob(group string, fill func(*statics.Analysis) func(bar int, values map[string]value)) *job {
	j := &job{style: d.style.Clone(), indices: append([]string{}, checker.Indices(&d.family.Model, d.barIndices(group))...)}
	j.style.AddIndices(j.indices...)
	count := len(j.indices)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		more, squares := fill(a), map[int]value{}
		for _, bar := range barsOf(a.Truss, group) {
			at := a.Truss.Bars[bar].Index.Ints()
			if len(at) != count {
				return nil, search.Failf("the bars of this group differ in their number of indices")
			}
			class, ratio := a.Of(bar)
			if _, ok := squares[class]; !ok {
				squares[class] = a.List[class].Square()
			}
			values := map[string]value{squareKey: squares[class].Scale(ratio.Mul(ratio))}
			more(bar, values)
			entries = append(entries, search.Entry{At: at, Sample: piecewise.Sample{Values: values}})
		}
		return entries, nil
	}
	return j
}

func barsOf(t *family.Truss, group string) (bars []int) {
	for i := range t.Bars {
		if t.Bars[i].Group == group {
			bars = append(bars, i)
		}
	}
	return bars
}

// forceJob writes a force as that of the primary system plus X times that of each
// self-stress, and defines each X beside the formula.
func (d *deriver) forceJob(load, group string) *job {
	j := d.groupJob(group, func(a *statics.Analysis) func(int, map[string]value) {
		state, selfStress, shared := a.Load(load), a.SelfStresses(), compatibility(a, load)
		return func(bar int, values map[string]value) {
			values[densityKey] = state.At(bar)
			for k, other := range selfStress {
				values[fmt.Sprint("self", k)] = other.At(bar)
			}
			maps.Copy(values, shared)
		}
	})
	j.name, j.quantity = load+"."+group, model.BarForce
	j.prove = func(c *checker.Checker, formula *expr.Node) error { return c.Forces(load, group, formula) }
	redundants := redundantNames(j.style)
	j.redundants = redundants
	j.onCircle = func(c circle.Class) (piecewise.Form, error) {
		return c.Forces(load, group, j.indices, redundants, j.style)
	}
	j.onChain = func(l *laws) (piecewise.Form, error) { return l.forces(j, load, group) }
	known := &redundantCache{}
	j.combine = func(s piecewise.Sample, length lengthOf) (map[string]value, error) {
		density, out, err := known.superpose(s, densityKey, redundants, length)
		if err != nil {
			return nil, err
		}
		if density.IsZero() {
			return map[string]value{typeset.ValueKey: density}, nil
		}
		l, err := length(s.Values[squareKey])
		out[typeset.ValueKey] = density.Mul(l)
		return out, err
	}
	j.terms = func(t *family.Truss) (_ string, sums []termsAt) {
		for _, bar := range barsOf(t, group) {
			sums = append(sums, termsAt{t.Bars[bar].Index.Ints(), []family.Term{{Quantity: model.BarForce, Target: bar}}})
		}
		return load, sums
	}
	return d.over(j, model.Result{Load: load})
}
