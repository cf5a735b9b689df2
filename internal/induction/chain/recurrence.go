package chain

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Recurrence is what can be said of a result where the equations of many redundants have no closed
// solution. With X the redundants, Rows + Gaps is zero at each Index, and the result is Own + Σ Factors·X.
type Recurrence struct {
	// Unknown names the X, and Index counts them.
	Unknown, Index string
	Rows           *typeset.Formula
	// Bars says whose force over its length each X is, if they are all bars and have a law.
	Bars []layout.Redundant
	// The rest is nil if it has no law.
	Gaps, Own, Factors *typeset.Formula
	search.Evidence
}

// Recurrence returns that of a result, or nil if some redundants span the others.
func (g *Guesser) Recurrence(r model.Result) (*Recurrence, error) {
	e, err := g.equations()
	if err != nil || slices.ContainsFunc(e.Spanning.Own, func(c piecewise.Case) bool { return c.Shape() > 0 }) {
		return nil, err
	}
	out := &Recurrence{Unknown: g.Style.Clone().Fresh("X"), Index: checker.Indices(&g.Family.Model, 3)[2]}
	index := expr.Var(out.Index)
	names := map[string]*expr.Node{Index: index}
	g.mu.Lock()
	style := g.style.Clone()
	g.mu.Unlock()
	style.AddIndices(Index)
	write := func(form piecewise.Form, whole func(map[string]value) value) *typeset.Formula {
		// The first orders have their values instead.
		form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Spans[0].Open })
		for k, c := range form {
			form[k].Values = map[string]value{typeset.ValueKey: whole(c.Values)}
		}
		formula := style.Clone().Formula(form, g.Family.Least())
		formula.Rename(names)
		return formula
	}
	var rows []*expr.Node
	stiffness, _ := g.Family.Env().Eval(expr.Var(family.StiffnessSymbol)) // both sides are multiplied by it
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
	for _, bar := range g.redundantBars(style) {
		out.Bars = append(out.Bars, layout.Redundant{Of: tree.Replace(bar.Of, names), When: tree.Replace(bar.When, names)})
	}
	gaps, errGaps := g.gaps(checker.Key{Kind: checker.Redundant, Of: r.Load})
	gauge, errGauge := g.result(r)
	whole := func(values map[string]value) value { return values[Whole] }
	scaled := func(values map[string]value) value { return whole(values).Mul(stiffness) }
	if errGaps == nil && errGauge == nil {
		out.Gaps, out.Own, out.Factors = write(gaps.Along, scaled), write(gauge.Own, whole), write(gauge.Along, whole)
	}
	out.Evidence = g.Evidence()
	return out, nil
}

// redundantBars returns the bar of each redundant of a large truss, in its number, or nil.
func (g *Guesser) redundantBars(style *typeset.Style) []layout.Redundant {
	form, err := g.form("members", model.Result{}, []string{Index}, func(a *statics.Analysis) (entries []search.Entry) {
		for k, r := range a.Linked() {
			entries = append(entries, guess.MembersEntry([]int{k + 1}, []statics.Redundant{r}))
		}
		return entries
	})
	form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Spans[0].Open })
	meanings := layout.Meanings(guess.MembersOf(form), style, g.Family.Least(), "", 0)
	if err != nil || slices.ContainsFunc(meanings, func(r layout.Redundant) bool { return r.Along != "" }) {
		return nil
	}
	return meanings
}
