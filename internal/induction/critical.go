package induction

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/extreme"
	"github.com/trussform/trussform/internal/induction/fitted"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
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
	return withSampler(ctx, onlyLoads(f, loads), options, func(s *samples.Sampler) ([]Critical, error) {
		options.Found = nil
		return (&derivation{Sampler: s, options: options}).criticalBars(loads, f.Finds, forces)
	})
}

func (d *derivation) criticalBars(loads []string, finds []model.FindLine, forces []Outcome) ([]Critical, error) {
	if len(d.Family.Positions) > 0 {
		return nil, nil // the greatest is not sought over positions
	}
	var all []Critical
	var questions []checker.Question
	for _, load := range loads {
		for _, group := range d.Family.BarGroups() {
			all = append(all, Critical{Stretched: true}, Critical{})
			questions = append(questions, forceQuestion(load, group), forceQuestion(load, group))
		}
	}
	outcomes, err := d.each(questions, func(k int, _ func(Outcome)) (o Outcome, err error) {
		q, force, sense := questions[k], forces[k/2], 1-2*(k%2)
		if hasLongValues := d.Sweep != nil || d.Pattern.Round || hasSums(force.Formula); hasLongValues {
			o, err = d.searchCritical(q, force, sense)
		} else if o, all[k].Decided = d.decideCritical(q, force, sense); !all[k].Decided {
			o, err = d.fitCritical(q, sense)
		}
		return d.concluded(q, o, err)
	})
	for k, o := range outcomes {
		all[k].Outcome, all[k].Finds = o, d.criticalFinds(o, questions[k].Group, finds)
	}
	return all, err
}

func hasSums(formula *typeset.Formula) (found bool) {
	if formula != nil {
		tree.Walk(formula.Node(), func(n *expr.Node) { found = found || n.IsCall("sum") })
	}
	return found
}

// fitCritical seeks a law of the critical bars and their force in solved trusses.
func (d *derivation) fitCritical(q checker.Question, sense int) (Outcome, error) {
	o := blank(d.Family, q)
	answer, err := fitted.Critical(d.Sampler, q, sense)
	if o.Evidence = answer.Evidence; err == nil {
		o.Formula = answer.Formula
		o.Mechanism, err = (&method{Sampler: d.Sampler}).firstMechanism(answer.Form)
	}
	return o, err
}

// searchCritical seeks only a law of which bars they are, where exact values are long. Their force is that of the formula.
func (d *derivation) searchCritical(q checker.Question, force Outcome, sense int) (Outcome, error) {
	const highest = 32 // above the least order; the digits that are needed grow with it
	o := blank(d.Family, q)
	if force.Formula == nil {
		return o, errors.New("the force has no formula")
	}
	var tables parallel.Memo[string, []search.Entry]
	entries := func(point []int) ([]search.Entry, error) {
		return tables.Get(fmt.Sprint(point), func() ([]search.Entry, error) {
			list, isSure, err := d.Greatest(q.Load, q.Group, sense, point)
			if !isSure && err == nil {
				err = fitted.ErrDependsOnSymbols
			}
			return list, err
		})
	}
	isVoid := func(point []int) bool { return force.draft.Form.IsVoidAt(d.Family.OrderNames(), point) }
	p := d.Problem()
	p.Indexed, p.TooCostly = len(o.Indices) > 0, func(point []int) bool { return slices.Max(point) > slices.Max(d.Shifted(highest)) }
	p.Sample = func(point []int) (piecewise.Form, error) {
		if isVoid(point) {
			return piecewise.Point(piecewise.Sample{Void: true}), nil
		}
		list, err := entries(point)
		return search.Table(d.Context(), o.Indices, list, false), err
	}
	p.Agrees = func(point []int, form piecewise.Form) (bool, error) {
		if isVoid(point) || form.IsVoid() {
			return isVoid(point) && form.IsVoid(), nil
		}
		list, err := entries(point)
		compiled := form.Compile(o.Indices)
		return !slices.ContainsFunc(list, func(e search.Entry) bool { return !compiled.Gives(e.At, e.Sample) }), err
	}
	which, evidence, err := search.Solve(d.Context(), p)
	if o.Evidence = evidence; err != nil {
		return o, err
	}
	form, err := d.withForces(q, which, force.draft.Form)
	if err == nil {
		o.Formula, o.Redundants, o.Mechanism = fitted.WithoutZeros(force.draft.Style, form, d.Family.Least()), force.Redundants, force.Mechanism
	}
	return o, err
}

// withForces returns the form of some forces, with zero for the bars that another form does not pick.
func (d *derivation) withForces(q checker.Question, which, forces piecewise.Form) (form piecewise.Form, _ error) {
	space, _, _ := guess.Space(d.Sampler, q.Result, blank(d.Family, q).Indices...)
	picked, isAffine := which.Regions(d.Context(), space)
	if !isAffine {
		return nil, search.Failf("the values along the group follow no formula with few pieces")
	}
	var regions []piecewise.Region
	for _, r := range picked {
		if r.Void || r.Shape() == 0 {
			regions = append(regions, r)
			continue
		}
		err := cells.Split(d.Context(), r.Cell, func(p *cells.Path) {
			if sample, found := forces.On(p, len(space.Variables())); found {
				regions = append(regions, piecewise.Region{Cell: p.Cell(), Sample: sample})
			}
		})
		if err != nil {
			return nil, err
		}
	}
	isSame := func(_ *cells.Path, a, b piecewise.Sample) bool { return a.Equal(b) }
	form, err := piecewise.Merger{Space: space, Orders: len(d.Family.Orders), Equal: isSame}.Merge(d.Context(), regions)
	for k, c := range form {
		form[k].Sample = c.WithLoneValues()
	}
	return form, err
}

// decideCritical reads the critical bars off the formula of the force. What will be printed
// is then checked on the first trusses, like any other formula.
func (d *derivation) decideCritical(q checker.Question, force Outcome, sense int) (o Outcome, decided bool) {
	const highestChecked = 16 // above the least order; it covers the usual periods twice, and two orders share it
	if force.Formula == nil {
		return o, false
	}
	form, err := extreme.Group{Orders: d.Family.Orders, Indices: force.Indices, Force: force.Formula}.Greatest(d.Context(), sense)
	if err != nil {
		return o, false
	}
	restoreDivisors(form, force.Formula)
	o = force
	o.Formula = layout.NewSheet(d.Sampler, q, d.Style).Letters.Formula(form, d.Family.Least())
	o.Formula.Otherwise = expr.Int(0)
	checked := slices.DeleteFunc(slices.Concat(force.Fitted, force.Verified), func(point []int) bool {
		return len(point) > 0 && slices.Max(point) > slices.Max(d.Shifted(highestChecked/len(point)))
	})
	return o, fitted.VerifyCritical(d.Sampler, q, sense, o.Formula, checked) == nil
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

// criticalFinds reads off the formula when each bar that a find names is critical.
func (d *derivation) criticalFinds(o Outcome, group string, lines []model.FindLine) (finds []CriticalFind) {
	if o.Formula == nil || len(d.Family.Orders) != 1 || o.Mechanism != nil {
		return nil
	}
	critical := extreme.Group{Orders: d.Family.Orders, Indices: o.Indices, Force: o.Formula}
	for _, line := range lines {
		if line.Quantity != model.BarForce || line.Target.Group != group || len(line.Ranges) > 0 || line.If != nil {
			continue
		}
		form, err := critical.Applies(d.Context(), line.Target.Indices, d.Family.Env().Defs)
		if err != nil || len(form) == 0 {
			continue
		}
		var conditions []*expr.Node
		for _, b := range d.Style.Clone().Formula(form, d.Family.Least()).Branches {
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
