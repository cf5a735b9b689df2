package induction

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Critical is the most stretched, or the most compressed, bars of a group. The branches
// of its formula say which bars those are, with all that tie, and give their force. It
// has no branch if no bar is stretched, or compressed.
type Critical struct {
	Outcome
	Stretched bool
	// Finds tells when a bar that the file asks for by name is among them.
	Finds []CriticalFind
}

// CriticalFind says that the bar of a find is critical when a condition holds; nil is always.
type CriticalFind struct {
	Name string
	Bar  family.Ref
	When *expr.Node
}

// CriticalBars finds the critical bars of each group under each load case. It needs
// numbers for the symbols on which the comparison depends. Errors are as for Results.
func CriticalBars(ctx context.Context, f *family.Family, loads []string, options Options) ([]Critical, error) {
	d, err := newDeriver(ctx, f, options)
	if err != nil {
		return nil, err
	}
	var jobs []*job
	var groups []string
	for _, load := range loads {
		for _, group := range f.BarGroups() {
			jobs = append(jobs, d.criticalJob(load, group, 1), d.criticalJob(load, group, -1))
			groups = append(groups, group)
		}
	}
	outcomes, err := d.runAll(jobs)
	var all []Critical
	for k, o := range outcomes {
		all = append(all, Critical{o, k%2 == 0, d.criticalFinds(o, groups[k/2])})
	}
	return all, err
}

// criticalLandmarks adds a far one. Which bar wins can change at an order that depends
// on the dimensions, and that no constant in the file foretells.
func (d *deriver) criticalLandmarks(before []int) ([]int, int) {
	marks, period := d.landmarks(before)
	if len(d.family.Orders) == 1 && len(d.family.Bars[0].Ranges) < 2 {
		marks = append(marks, 125)
	}
	return marks, period
}

// criticalJob is the job of a force that is set to zero in all but the critical bars.
func (d *deriver) criticalJob(load, group string, sense int) *job {
	j := d.groupJob(group, func(a *statics.Analysis) func(int, map[string]value) {
		state := a.Compatible(load)
		return func(bar int, values map[string]value) { values[densityKey] = state.At(bar) }
	})
	j.name, j.quantity, j.selective = load+"."+group, family.BarForce, true
	measure := j.measure
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		entries, err := measure(a)
		// Squares of forces are compared, since they need no roots.
		var greatest value
		squares := make([]value, len(entries))
		for k, e := range entries {
			q := e.Values[densityKey]
			sign, known := expr.Sign(q)
			if known && sign == sense {
				squares[k] = q.Mul(q).Mul(e.Values[squareKey])
				sign, known = expr.Sign(squares[k].Sub(greatest))
				if sign > 0 {
					greatest = squares[k]
				}
			}
			if !known {
				return nil, search.Failf("which bar it is depends on the symbols; give them numbers with --set")
			}
		}
		for k := range entries {
			if greatest.IsZero() || !squares[k].Equal(greatest) {
				entries[k].Values = nil
			} else {
				entries[k].Values[piecewise.ShapeKey] = greatest.One()
			}
		}
		return entries, err
	}
	j.combine = func(s piecewise.Sample, length lengthOf) (map[string]value, error) {
		if s.Values[densityKey].IsZero() {
			return map[string]value{typeset.ValueKey: {}}, nil
		}
		l, err := length(s.Values[squareKey])
		return map[string]value{typeset.ValueKey: s.Values[densityKey].Mul(l)}, err
	}
	return j
}

// criticalFinds reads off the formula when each bar that a find names is critical. It
// speaks only where that follows one period through all the orders that were checked.
func (d *deriver) criticalFinds(o Outcome, group string) (finds []CriticalFind) {
	const longest = 12
	if o.Formula == nil || len(d.family.Orders) != 1 || o.Mechanism != nil {
		return nil
	}
	order := d.family.Orders[0]
	for _, line := range d.family.Finds {
		if line.Quantity != family.BarForce || line.Target.Group != group || len(line.Ranges) > 0 || line.If != nil {
			continue
		}
		critical := map[int]bool{}
		for _, point := range slices.Concat(o.Fitted, o.Verified) {
			env := d.family.Env(point...)
			for k, index := range line.Target.Indices {
				env.Defs[o.Indices[k]] = index
			}
			critical[point[0]] = o.Formula.Choose(env) >= 0
		}
		for period := 1; period <= longest; period++ {
			fits, form := true, piecewise.Form{}
			for n, yes := range critical {
				fits = fits && yes == critical[order.Least+(n-order.Least)%period]
			}
			for n := order.Least; n < order.Least+period; n++ {
				if span := (piecewise.Span{Name: order.Name, From: rational.Whole(order.Least), Open: true, Period: period, Residue: rational.Mod(n, period)}); critical[n] {
					form = append(form, piecewise.Case{Spans: []piecewise.Span{span}})
				}
			}
			if fits && len(form) > 0 {
				finds = append(finds, CriticalFind{line.Name, line.Target, d.style.Clone().Formula(form, d.family.Least()).Branches[0].When})
			}
			if fits {
				break
			}
		}
	}
	return finds
}
