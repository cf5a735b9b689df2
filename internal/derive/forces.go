package derive

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/closed"
	"github.com/trussform/trussform/internal/family"
	"github.com/trussform/trussform/internal/statics"
	"github.com/trussform/trussform/internal/typeset"
)

// The quantities of a bar that are fitted. Its force is density·√square, and neither has a root.
const (
	densityKey = "density"
	squareKey  = "square"
)

// Forces derives, for each load case and bar group, the force as a formula in the
// group's indices and the orders. Outcomes are named LOAD.GROUP; errors are as for Results.
func Forces(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	d, err := newDeriver(ctx, f, options)
	if err != nil {
		return nil, err
	}
	var jobs []*job
	for _, load := range loads {
		for _, group := range f.BarGroups() {
			jobs = append(jobs, d.forceJob(load, group))
		}
	}
	return d.runAll(jobs)
}

// groupJob returns a job with an entry for each bar of a group. Fill adds to the
// entries what else it needs, bar by bar.
func (d *deriver) groupJob(group string, fill func(*statics.Analysis) func(bar int, values map[string]value)) *job {
	j := &job{style: d.style.Clone(), indices: []string{}}
	line := d.family.Bars[slices.IndexFunc(d.family.Bars, func(b family.BarLine) bool { return b.Ref.Group == group })]
	for range line.Ref.Indices {
		j.indices = append(j.indices, j.style.Fresh("i", "j", "k", "r", "t"))
	}
	j.style.AddIndices(j.indices...)
	j.measure = func(a *statics.Analysis) (entries []closed.Entry, err error) {
		more, squares := fill(a), map[int]value{}
		for _, bar := range barsOf(a.Truss, group) {
			at := a.Truss.Bars[bar].Index.Ints()
			if len(at) != len(j.indices) {
				return nil, closed.Failf("the bars of this group differ in their number of indices")
			}
			class, ratio := a.Of(bar)
			if _, ok := squares[class]; !ok {
				squares[class] = a.List[class].Square()
			}
			values := map[string]value{squareKey: squares[class].Scale(ratio.Mul(ratio))}
			more(bar, values)
			entries = append(entries, closed.Entry{At: at, Sample: closed.Sample{Values: values}})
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
		return func(bar int, values map[string]value) {
			values[densityKey] = state.At(bar)
			for k, in := range multiples {
				values[fmt.Sprint("self", k)], values[fmt.Sprint("gap", k)] = selfStress[k].At(bar), in.Coupling[k][k]
				storeMatrix(values, "delta", in.Delta)
			}
		}
	})
	j.name, j.quantity = load+"."+group, family.BarForce
	redundants := []string{j.style.Fresh("X")}
	for k := 1; k <= statics.MaxRedundancy; k++ {
		redundants = append(redundants, j.style.Fresh("X"))
	}
	j.combine = func(s closed.Sample, length lengthOf) (map[string]value, error) {
		density, r, out := s.Values[densityKey], redundancy(s), map[string]value{}
		for k := range r {
			in := statics.Ingredients{Delta: loadMatrix(s, "delta"), Coupling: loadMatrix(s, "none")}
			for l := range r {
				in.Coupling[k][l] = s.Values[fmt.Sprint("gap", l)]
			}
			name, ok := redundants[min(r-1, 1)+k], false
			if out[name], ok = in.Total(); !ok {
				return nil, errSingular
			}
			density = density.Add(typeset.Placeholder(name).Mul(s.Values[fmt.Sprint("self", k)]))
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
