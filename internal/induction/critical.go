package induction

import (
	"context"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/extreme"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Critical is the most stretched, or the most compressed, bars of a group. The branches
// of its formula say which bars those are, with all that tie, and give their force. It
// has no branch if no bar is stretched, or compressed.
type Critical struct {
	Outcome
	Stretched bool
	// Decided says that the bars were found for all orders, from the formula of their force.
	// Otherwise they are known only at the orders of the evidence.
	Decided bool
	// Finds tells when a bar that the file asks for by name is among them.
	Finds []CriticalFind
}

// CriticalFind says that the bar of a find is critical when a condition holds; nil is always.
type CriticalFind struct {
	Name string
	Bar  model.Ref
	When *expr.Node
}

// CriticalBars finds the critical bars of each group under each load case, given the outcomes
// of Forces for those loads. Where these do not decide it, a pattern is sought in solved trusses.
// It needs numbers for the symbols on which the comparison depends. Errors are as for Results.
func CriticalBars(ctx context.Context, f *family.Family, loads []string, forces []Outcome, options Options) ([]Critical, error) {
	return withDeriver(ctx, f, options, func(d *deriver) ([]Critical, error) { return d.criticalBars(loads, forces) })
}

func (d *deriver) criticalBars(loads []string, forces []Outcome) (all []Critical, err error) {
	if d.sweep != nil || len(onlyLoads(d.family, loads).Positions) > 0 {
		return nil, nil // the greatest is not sought among ratios, nor over positions
	}
	var groups []string
	var undecided []*job
	for _, load := range loads {
		for _, group := range d.family.BarGroups() {
			force := forces[len(all)/2]
			for _, sense := range []int{1, -1} {
				j := d.criticalJob(load, group, sense)
				o, decided := d.decideCritical(j, force, sense)
				if !decided {
					undecided = append(undecided, j)
				}
				all = append(all, Critical{Outcome: o, Stretched: sense > 0, Decided: decided})
				groups = append(groups, group)
			}
		}
	}
	var searched []Outcome
	if len(undecided) > 0 {
		searched, err = d.runAll(undecided)
	}
	if err != nil {
		return nil, err
	}
	for k := range all {
		if !all[k].Decided {
			all[k].Outcome, searched = searched[0], searched[1:]
		}
		all[k].Finds = d.criticalFinds(all[k].Outcome, groups[k])
	}
	return all, nil
}

// decideCritical reads the critical bars off the formula of the force. What will be printed
// is then checked on the first trusses, like any other formula.
func (d *deriver) decideCritical(j *job, force Outcome, sense int) (o Outcome, decided bool) {
	const highestChecked = 16 // above the least order; it covers the usual periods twice, and two orders share it
	if force.Formula == nil {
		return o, false
	}
	form, err := extreme.Group{Orders: d.family.Orders, Indices: force.Indices, Force: force.Formula}.Greatest(d.ctx, sense)
	if err != nil {
		return o, false
	}
	restoreDivisors(form, force.Formula)
	o = force
	o.Formula = j.style.Formula(form, d.family.Least())
	o.Formula.Otherwise = expr.Int(0)
	checked := slices.DeleteFunc(slices.Concat(force.Fitted, force.Verified), func(point []int) bool {
		return len(point) > 0 && slices.Max(point) > slices.Max(d.shifted(highestChecked/len(point)))
	})
	d.register(j)
	defer j.idle.Store(true)
	return o, d.verify(j, o.Formula, search.Evidence{Verified: checked}) == nil
}

// restoreDivisors gives the greatest forces the divisors that the redundants have in the formula of the force.
func restoreDivisors(form piecewise.Form, force *typeset.Formula) {
	divisors := map[string]value{}
	tree.Walk(force.Node(), func(n *expr.Node) {
		if n.Op != expr.Div {
			return
		}
		if v, err := eval.Own().Eval(n.Args[1]); err == nil && v.Size() > 1 {
			divisors[v.Shape().String()] = v
		}
	})
	names := slices.Sorted(maps.Keys(divisors))
	for k, c := range form {
		v, ok := c.Values[typeset.ValueKey]
		if !ok {
			continue
		}
		for _, name := range names {
			v = typeset.Uncleared(v, divisors[name])
		}
		form[k].Values = map[string]value{typeset.ValueKey: v}
	}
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
	j.name, j.quantity, j.selective = load+"."+group, model.BarForce, true
	measure := j.measure
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		entries, err := measure(a)
		// Squares of forces are compared, since they need no roots.
		var greatest value
		squares := make([]value, len(entries))
		for k, e := range entries {
			q := e.Values[densityKey]
			sign, known := eval.Sign(q)
			if known && sign == sense {
				squares[k] = q.Mul(q).Mul(e.Values[squareKey])
				sign, known = eval.Sign(squares[k].Sub(greatest))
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

// criticalFinds reads off the formula when each bar that a find names is critical.
func (d *deriver) criticalFinds(o Outcome, group string) (finds []CriticalFind) {
	if o.Formula == nil || len(d.family.Orders) != 1 || o.Mechanism != nil {
		return nil
	}
	critical := extreme.Group{Orders: d.family.Orders, Indices: o.Indices, Force: o.Formula}
	for _, line := range d.family.Finds {
		if line.Quantity != model.BarForce || line.Target.Group != group || len(line.Ranges) > 0 || line.If != nil {
			continue
		}
		form, err := critical.Applies(d.ctx, line.Target.Indices, d.family.Env().Defs)
		if err != nil || len(form) == 0 {
			continue
		}
		var conditions []*expr.Node
		for _, b := range d.style.Clone().Formula(form, d.family.Least()).Branches {
			conditions = append(conditions, b.When)
		}
		find := CriticalFind{Name: line.Name, Bar: line.Target}
		if !slices.Contains(conditions, nil) {
			find.When = expr.Either(conditions...)
		}
		finds = append(finds, find)
	}
	return finds
}
