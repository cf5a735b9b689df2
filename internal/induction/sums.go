package induction

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/summation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// When each bar has a length of its own, no formula of a fixed size fits the results.
// Then the terms of the Maxwell–Mohr sum are fitted bar by bar, and summed in symbols.

const (
	unitKey      = "unit"
	stiffnessKey = "stiffness"
	strainKey    = "strain"
	misfitKey    = "misfit"
)

// summandJob fits the factors of q·q̄·l³/EF over one group.
func (d *deriver) summandJob(r model.Result, group string) *job {
	j := d.groupJob(group, func(a *statics.Analysis) func(int, map[string]value) {
		terms := a.Truss.Finds[r.Find]
		var units []statics.State
		if r.Quantity == model.Flexibility {
			for term := range slices.Chunk(terms, 1) {
				units = append(units, a.Unit(term))
			}
		}
		load, unit := a.Load(r.Load), a.Unit(terms)
		strains, misfits := map[int]value{}, map[int]value{}
		for _, l := range a.Truss.Loads[r.Load].Lengthenings {
			strains[l.Bar], misfits[l.Bar] = strains[l.Bar].Add(l.Strain), misfits[l.Bar].Add(l.Misfit)
		}
		return func(bar int, values map[string]value) {
			values[strainKey], values[misfitKey] = strains[bar], misfits[bar]
			q, u := load.At(bar), unit.At(bar)
			if r.Quantity == model.Flexibility {
				u = u.One()
				for _, state := range units {
					q = q.Add(state.At(bar).Pow(2))
				}
			}
			values[densityKey], values[unitKey], values[stiffnessKey] = q, u, a.Truss.Bars[bar].Stiffness
			values[piecewise.ShapeKey] = rational.Whole(a.Redundancy())
		}
	})
	j.quantity = r.Quantity
	j.combine = func(s piecewise.Sample, length lengthOf) (map[string]value, error) {
		work, misfit := s.Values[densityKey].Mul(s.Values[unitKey]), s.Values[misfitKey].Mul(s.Values[unitKey])
		strain := s.Values[strainKey].Mul(s.Values[unitKey]).Mul(s.Values[squareKey])
		if work.IsZero() && misfit.IsZero() {
			return map[string]value{typeset.ValueKey: strain}, nil
		}
		l, err := length(s.Values[squareKey])
		if err != nil || s.Values[stiffnessKey].IsZero() {
			return nil, cmp.Or(err, rational.ErrDivisionByZero)
		}
		return map[string]value{typeset.ValueKey: work.Mul(l.Pow(3)).Div(s.Values[stiffnessKey]).Add(strain).Add(misfit.Mul(l))}, nil
	}
	return j
}

// settlementJob fits what the moves of the ground add to a displacement.
func (d *deriver) settlementJob(r model.Result) *job {
	j := &job{style: d.style.Clone(), quantity: r.Quantity}
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		var work value
		for _, s := range a.Truss.Loads[r.Load].Settlements {
			for axis, reaction := range a.Reactions(a.Unit(a.Truss.Finds[r.Find]), []int{s.Joint}) {
				work = work.Sub(reaction[0].Mul(s.Vector[axis]))
			}
		}
		return []search.Entry{entry(nil, work)}, nil
	}
	j.combine = func(s piecewise.Sample, _ lengthOf) (map[string]value, error) { return s.Values, nil }
	return j
}

func (d *deriver) sumOverBars(j *job, r model.Result) (piecewise.Form, search.Evidence, error) {
	var jobs []*job
	groups := d.family.BarGroups()
	for _, group := range groups {
		jobs = append(jobs, d.summandJob(r, group))
	}
	if slices.ContainsFunc(d.family.Loads, func(l model.LoadLine) bool { return l.Name == r.Load && l.Kind == model.Settlement }) {
		groups, jobs = append(groups, "supports"), append(jobs, d.settlementJob(r))
	}
	forms := make([]piecewise.Form, len(groups))
	evidence := make([]search.Evidence, len(groups))
	d.register(jobs...)
	err := parallel.Each(len(groups), func(g int) (err error) {
		defer jobs[g].idle.Store(true)
		forms[g], evidence[g], err = d.fit(jobs[g])
		if err == nil || reason(err) == "" || d.ctx.Err() != nil {
			return err
		}
		return fmt.Errorf("the sum has ever more unlike terms, and its terms in group %q have no formula: %w", groups[g], err)
	})
	// The first orders, which the direct fit solved, are what a failure can still show.
	known := search.Evidence{}
	for k := range 6 {
		known.Fitted = append(known.Fitted, d.shifted(k))
	}
	if err != nil {
		return nil, known, err
	}
	var fitted [][]int
	for _, e := range evidence {
		fitted = append(fitted, e.Fitted...)
	}
	form, err := d.addUp(j, jobs, forms)
	if err != nil {
		return nil, known, err
	}
	form, e, err := search.Confirm(d.ctx, d.problem(j), form, fitted)
	if err == nil {
		_, err = d.checkChambers(j, form, &e)
	}
	if err != nil {
		return nil, known, err
	}
	return form, e, nil
}

// addUp sums the groups in each residue class of the orders. The classes are fine
// enough for each periodic piece to hold a number of bars that is linear in the orders.
func (d *deriver) addUp(j *job, jobs []*job, forms []piecewise.Form) (whole piecewise.Form, err error) {
	orders := len(d.family.Orders)
	periods := slices.Repeat([]int{1}, orders)
	for g, form := range forms {
		forms[g] = slices.DeleteFunc(form, func(c piecewise.Case) bool {
			return slices.ContainsFunc(c.Spans[:orders], func(s piecewise.Span) bool { return !s.Open })
		})
		for _, c := range forms[g] {
			if redundancy(c.Sample) > 0 {
				return nil, search.Failf("the sum has ever more unlike terms, and such a sum is not built for an indeterminate truss")
			}
			inner := 1
			for _, s := range c.Spans[orders:] {
				inner = rational.LCM(inner, s.Period)
			}
			for i := range periods {
				periods[i] = rational.LCM(periods[i], c.Spans[i].Period*inner)
			}
		}
	}
	for _, sub := range jobs {
		j.style.AddIndices(sub.indices...)
	}
	const large = 1200 // arbitrary; no truss is built there
	for k := range periods[0] * append(periods, 1)[1] {
		c, point := piecewise.Case{}, []int{k % periods[0], k / periods[0]}[:orders]
		for i, o := range d.family.Orders {
			c.Spans = append(c.Spans, piecewise.Span{Name: o.Name, From: rational.Whole(o.Least), Open: true, Period: periods[i], Residue: point[i]})
			point[i] += large * periods[i]
		}
		c.Sample, err = d.simplestSum(j, jobs, forms, point)
		if err != nil {
			return nil, fmt.Errorf("the sum over the bars could not be built: %w", err)
		}
		whole = append(whole, c)
	}
	return whole, nil
}

// simplestSum closes the sum as far as it closes, unless one Σ over the panels is less to read.
func (d *deriver) simplestSum(j *job, jobs []*job, forms []piecewise.Form, point []int) (piecewise.Sample, error) {
	const closedAllowance = 2 // times the width; a formula with no Σ left is worth that much
	closed, err := d.addClass(j, jobs, forms, point, false)
	if err != nil || closed.Void {
		return closed, err
	}
	whole, err := d.addClass(j, jobs, forms, point, true)
	if err != nil {
		return closed, nil
	}
	width := func(s piecewise.Sample) int { return j.style.Clone().Constant(s.Values[typeset.ValueKey]).Width() }
	allowed := width(whole)
	if !closed.Values[typeset.ValueKey].Has(typeset.IsOpenSum) {
		allowed *= closedAllowance
	}
	// Every term takes a character at least, and laying out very many is slow.
	if closed.Values[typeset.ValueKey].Size() <= allowed && width(closed) <= allowed {
		return closed, nil
	}
	return whole, nil
}

// addClass sums all groups for the orders in the class of a point. Whole is as in summation.Total.
func (d *deriver) addClass(j *job, jobs []*job, forms []piecewise.Form, point []int, whole bool) (piecewise.Sample, error) {
	names := d.family.OrderNames()
	env := piecewise.Where(names, point)
	var plain []value
	var total *summation.Total
	for g, form := range forms {
		indices := jobs[g].indices
		for _, c := range form {
			if !c.Applies(env, point) {
				continue
			}
			if c.Void {
				return c.Sample, nil
			}
			sign := signInside(c.Spans)
			values, err := jobs[g].assemble(c.Sample, func(square value) (value, error) {
				// A name would hide from the summation that a length depends on the index.
				root, err := square.SqrtWith(sign)
				if err == rational.ErrNestedRoot {
					root, err = square.AnyRoot()
				}
				if err != nil || slices.ContainsFunc(root.Vars(), func(v *rational.Var) bool { return rational.IsRoot(v) && algebra.Uses(indices...)(v) }) {
					return root, err
				}
				return j.style.Length(square, sign)
			})
			body := values[typeset.ValueKey]
			for depth := len(c.Spans) - 1; depth >= len(point) && err == nil; depth-- {
				var from, to value
				s := c.Spans[depth]
				body, from, to, err = unitSteps(body, s, env)
				if err != nil {
					break
				}
				if depth > len(point) {
					body, err = summation.Close(body, s.Name, from, to, append(slices.Clone(names), indices...))
					continue
				}
				if total == nil {
					total = summation.New(s.Name, names)
					total.Whole = whole
				}
				err, body = total.Add(body, from, to), value{}
			}
			if err != nil {
				return piecewise.Sample{}, err
			}
			plain = append(plain, body)
		}
	}
	if total != nil {
		plain = append(plain, total.Value())
	}
	return piecewise.Sample{Values: map[string]value{typeset.ValueKey: rational.Sum(plain)}}, nil
}

// unitSteps rewrites a sum over one residue class as a sum in steps of 1.
func unitSteps(body value, s piecewise.Span, env *eval.Env) (_, from, to value, err error) {
	if s.Period == 1 {
		return body, s.From, s.To, nil
	}
	low, high, err := s.Bounds(env)
	if err != nil {
		return body, from, to, err
	}
	period := rational.Int(s.Period)
	residue := rational.Int(s.Residue)
	one := body.One()
	first := s.From.Add(residue.Sub(low).Mod(period).Value())
	last := s.To.Sub(high.Sub(residue).Mod(period).Value())
	index := rational.Symbol(s.Name).Sub(one).Scale(period).Add(first)
	body, err = eval.Own(map[string]value{s.Name: index}).Substitute(body)
	return body, one, last.Sub(first).Scale(period.Inv()).Add(one), err
}
