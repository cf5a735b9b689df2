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
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel/budget"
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
	var cases []family.Result
	for _, load := range loads {
		cases = append(cases, family.Result{Load: load})
	}
	g, cuts := f.Only(cases), map[string]spans{}
	exchanged := false
	_, err := family.Within(ctx, g, func(metered *family.Family) (bool, error) {
		g, cuts = bySpans(ctx, metered)
		exchanged = ratioHoldsSecondOrder(ctx, g, cuts)
		return true, nil
	})
	if err != nil && !budget.Ended(err) {
		return nil, err
	}
	if len(cuts) > 0 {
		options.ownBars = f.Bars
	}
	if exchanged {
		g, options = exchangeOrders(g, options)
	}
	outcomes, err := withDeriver(ctx, g.Under(f.Meter()), options, func(d *deriver) ([]Outcome, error) {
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
	j := &job{style: d.style.Clone(), indices: append([]string{}, checker.Indices(d.family, d.barIndices(group))...)}
	j.style.AddIndices(j.indices...)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		more, squares := fill(a), map[int]value{}
		for _, bar := range barsOf(a.Truss, group) {
			at := a.Truss.Bars[bar].Index.Ints()
			if len(at) != len(j.indices) {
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
		state := a.Load(load)
		selfStress, multiples := a.Redundants(load)
		shared := map[string]value{}
		for k, in := range multiples {
			force := a.Named()[k].Force
			shared[fmt.Sprint("gap", k)], shared[fmt.Sprint("size", k)] = in.Coupling[k][k], force.Dot(force)
			storeMatrix(shared, "delta", in.Delta)
		}
		return func(bar int, values map[string]value) {
			values[densityKey] = state.At(bar)
			for k := range multiples {
				values[fmt.Sprint("self", k)] = selfStress[k].At(bar)
			}
			maps.Copy(values, shared)
		}
	})
	j.name, j.quantity = load+"."+group, family.BarForce
	j.prove = func(c *checker.Checker, formula *expr.Node) error { return c.Forces(load, group, formula) }
	redundants := redundantNames(j.style)
	j.redundants = redundants
	j.onCircle = func(c circle.Class) (piecewise.Form, error) {
		return c.Forces(load, group, j.indices, redundants, j.style)
	}
	j.onChain = func(l *laws) (piecewise.Form, error) { return l.forces(j, load, group) }
	known := &redundantCache{}
	j.combine = func(s piecewise.Sample, length lengthOf) (map[string]value, error) {
		density, out := s.Values[densityKey], map[string]value{}
		multiples, err := known.solve(s)
		if err != nil {
			return nil, err
		}
		for k, x := range multiples {
			self := s.Values[fmt.Sprint("self", k)]
			if self.IsZero() || isSimple(x) {
				density = density.Add(x.Mul(self))
				continue
			}
			// The unknown of the statics is a force over a length, and X is that force.
			per, err := length(s.Values[fmt.Sprint("size", k)])
			if err != nil {
				return nil, err
			}
			name := redundants[min(len(multiples)-1, 1)+k]
			out[name] = x.Mul(per)
			density = density.Add(typeset.Placeholder(name).Mul(self.Div(per)))
		}
		if density.IsZero() {
			return map[string]value{typeset.ValueKey: density}, nil
		}
		l, err := length(s.Values[squareKey])
		out[typeset.ValueKey] = density.Mul(l)
		return out, err
	}
	j.terms = func(t *family.Truss) (_ string, sums [][]family.Term) {
		for _, bar := range barsOf(t, group) {
			sums = append(sums, []family.Term{{Quantity: family.BarForce, Target: bar}})
		}
		return load, sums
	}
	return j
}

// isSimple reports whether a redundant is better put in than named: it does not depend on how stiff the bars are.
func isSimple(x value) bool { return len(x.Den()) == 1 && len(x.Num()) <= 3 }

// redundantCache keeps the last few solutions for the X, which all bars of a truss share.
type redundantCache struct {
	mu     sync.Mutex
	recent []redundantSolution
}

type redundantSolution struct{ given, multiples []value }

func (c *redundantCache) solve(s piecewise.Sample) ([]value, error) {
	const kept = 16 // one for each truss that is being checked at the time
	delta := loadMatrix(s, "delta")
	if len(delta) == 0 {
		return nil, nil
	}
	var gaps []value
	for k := range delta {
		gaps = append(gaps, s.Values[fmt.Sprint("gap", k)])
	}
	solution := redundantSolution{given: append(slices.Concat(delta...), gaps...)}
	c.mu.Lock()
	recent := c.recent
	c.mu.Unlock()
	for _, old := range recent {
		if slices.EqualFunc(old.given, solution.given, value.Equal) {
			return old.multiples, nil
		}
	}
	for k := range delta {
		in := statics.Ingredients{Delta: delta, Coupling: loadMatrix(s, "none")}
		in.Coupling[k] = gaps
		x, ok := in.Total()
		if !ok {
			return nil, errSingular
		}
		solution.multiples = append(solution.multiples, x)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = append([]redundantSolution{solution}, c.recent[:min(len(c.recent), kept)]...)
	return solution.multiples, nil
}
