package induction

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Recurrence is what can be said of a result where the equations of many redundants have no closed
// solution. With X the redundants, Rows + Gaps is zero at each Index, and the result is Own + Σ Factors·X.
type Recurrence struct {
	// Unknown names the X, and Index counts them.
	Unknown, Index string
	Rows           *typeset.Formula
	// Bars says whose force over its length each X is, if they are all bars and have a law.
	Bars []Redundant
	// The rest is nil if it has no law.
	Gaps, Own, Factors *typeset.Formula
	search.Evidence
}

func (l *laws) recurrence(j *job, r model.Result) (*Recurrence, error) {
	e, err := l.equations()
	if err != nil || slices.ContainsFunc(e.Spanning.Own, func(c piecewise.Case) bool { return redundancy(c.Sample) > 0 }) {
		return nil, err
	}
	out := &Recurrence{Unknown: j.style.Clone().Fresh("X"), Index: checker.Indices(&l.family.Model, 3)[2]}
	index := expr.Var(out.Index)
	names := map[string]*expr.Node{chain.Index: index}
	l.mu.Lock()
	style := l.style.Clone()
	l.mu.Unlock()
	style.AddIndices(chain.Index)
	write := func(form piecewise.Form, whole func(map[string]value) value) *typeset.Formula {
		// The first orders have their values instead.
		form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Spans[0].Open })
		for k, c := range form {
			form[k].Values = map[string]value{typeset.ValueKey: whole(c.Values)}
		}
		formula := style.Clone().Formula(form, l.family.Least())
		formula.Rename(names)
		return formula
	}
	var rows []*expr.Node
	stiffness, _ := l.family.Env().Eval(expr.Var(family.StiffnessSymbol)) // both sides are multiplied by it
	out.Rows = write(e.Rows, func(coefs map[string]value) value {
		var terms []*expr.Node
		var distances []int
		for key, coef := range coefs {
			if distance, err := strconv.Atoi(key); err == nil && !coef.IsZero() {
				distances = append(distances, distance)
			}
		}
		for _, distance := range slices.Sorted(slices.Values(distances)) {
			coef := style.Inline(coefs[strconv.Itoa(distance)].Mul(stiffness))
			terms = append(terms, expr.Product(coef, tree.Indexed(out.Unknown, expr.Sum(index, expr.Int(distance)))))
		}
		rows = append(rows, expr.Sum(terms...))
		name := fmt.Sprint("row ", len(rows))
		names[name] = rows[len(rows)-1]
		return typeset.Placeholder(name)
	})
	out.Rows.Lengths = style.Lengths(rows...)
	for _, bar := range l.redundantBars(style) {
		out.Bars = append(out.Bars, Redundant{Of: tree.Replace(bar.Of, names), When: tree.Replace(bar.When, names)})
	}
	gaps, errGaps := l.gaps(r.Load)
	gauge, errGauge := l.resultGauge(r)
	whole := func(values map[string]value) value { return values[chain.Whole] }
	scaled := func(values map[string]value) value { return whole(values).Mul(stiffness) }
	if errGaps == nil && errGauge == nil {
		out.Gaps, out.Own, out.Factors = write(gaps.Along, scaled), write(gauge.Own, whole), write(gauge.Along, whole)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	out.Evidence = l.evidence
	return out, nil
}

// redundantBars returns the bar of each redundant of a large truss, in its number, or nil.
func (l *laws) redundantBars(style *typeset.Style) []Redundant {
	form, err := l.form("members", model.Result{}, []string{chain.Index}, func(a *statics.Analysis) (entries []search.Entry) {
		for k, r := range a.Linked() {
			values := map[string]value{}
			var indices []value
			for _, index := range r.Index.Ints() {
				indices = append(indices, rational.Whole(index))
			}
			storeRedundant(values, 0, r.Group, direction(r.IsLink, r.Force), indices)
			values[piecewise.ShapeKey] = rational.Whole(1)
			entries = append(entries, entryOf([]int{k + 1}, values))
		}
		return entries
	})
	form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Spans[0].Open })
	named := *l.deriver
	named.style = style
	meanings := named.meanings(form, "", 0)
	if err != nil || slices.ContainsFunc(meanings, func(r Redundant) bool { return r.Along != "" }) {
		return nil
	}
	return meanings
}

// firstValues returns those of a result at the orders that have few enough redundants for symbols.
func (d *deriver) firstValues(j *job) (known []Known) {
	const most, largest = 3, 120 // values, and the terms of each: by taste
	for k := range most {
		t, err := d.family.Build(d.shifted(k)...)
		if err != nil || t.Excess() > statics.MaxRedundancy {
			break
		}
		style := d.style.Clone()
		numbers, err := lattice.Results(d.ctx, t, []model.Result{j.result}, style, statics.MaxRedundancy, 0)
		if err != nil || numbers[0].Value.Size() > largest {
			break
		}
		known = append(known, Known{t.Orders, style.Constant(numbers[0].Value)})
	}
	return known
}
