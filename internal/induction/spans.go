package induction

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// A group of n·2m bars may repeat its forces every 2m, and no form has a period that is an order.
// So such a group is numbered anew, by its span and its place there, and is fitted in those two
// indices. The formula then defines both by the file's own index. The same serves a chain of levers,
// whose forces change by a ratio from span to span.

// manyPieces is the count of pieces of a group that has no formula.
const manyPieces = 1 << 20

// spans cuts an index that starts at first into runs of one length.
type spans struct{ first, length *expr.Node }

// indices returns the number of the span, from 1, and the place, which is the index itself in the first span.
func (s spans) indices(index *expr.Node) []*expr.Node {
	offset := expr.Sum(index, expr.Negate(s.first))
	if s.first.IsInt(0) {
		offset = index
	}
	return []*expr.Node{
		expr.Sum(expr.Apply("floor", expr.Over(offset, s.length)), expr.Int(1)),
		expr.Sum(expr.Apply("mod", offset, s.length), s.first),
	}
}

// apply returns the family with a group numbered by spans.
func (s spans) apply(f *family.Family, group string) *family.Family {
	g := *f
	g.Bars = slices.Clone(f.Bars)
	for k, line := range g.Bars {
		if line.Ref.Group == group {
			g.Bars[k].Ref.Indices = s.indices(line.Ref.Indices[0])
		}
	}
	g.Loads = slices.Clone(f.Loads)
	for k, line := range g.Loads {
		if line.Kind.OnBars() && line.Target.Group == group && len(line.Target.Indices) == 1 {
			g.Loads[k].Target.Indices = s.indices(line.Target.Indices[0])
		}
	}
	return &g
}

// answerBySpans is answerAll for the forces of all groups, each numbered in the way that suits it.
func answerBySpans(ctx context.Context, f *family.Family, questions []checker.Question, options Options) ([]Outcome, error) {
	g, cuts := f, map[string]spans{}
	exchanged := false
	_, err := family.Within(ctx, f, func(metered *family.Family) (bool, error) {
		g, cuts = bySpans(ctx, metered)
		exchanged = ratioHoldsSecondOrder(ctx, g, cuts)
		return true, nil
	})
	if err != nil && !quota.Ended(err) {
		return nil, err
	}
	if len(cuts) > 0 {
		options.Found, options.own = nil, f // its indices are not yet the file's
	}
	if exchanged {
		g, options = exchangeOrders(g, options)
	}
	outcomes, err := answerAll(ctx, g.Under(f.Meter), questions, options)
	for k := range outcomes {
		if cut, isCut := cuts[questions[k].Group]; isCut {
			cut.restore(f, &outcomes[k])
		}
		if exchanged {
			outcomes[k].exchangeBack()
		}
	}
	return outcomes, err
}

// possibleSpans returns the ways to cut a group whose count of bars is a multiple of an order.
func possibleSpans(f *family.Family, group string) (ways []spans) {
	lines := slices.DeleteFunc(slices.Clone(f.Bars), func(l model.BarLine) bool { return l.Ref.Group != group })
	if slices.ContainsFunc(lines, func(l model.BarLine) bool { return len(l.Ref.Indices) != 1 }) {
		return nil
	}
	for _, line := range lines {
		if len(line.Ranges) != 1 {
			continue
		}
		from, errFrom := f.Env().Int(line.Ranges[0].From)
		to, errTo := f.Env().Eval(line.Ranges[0].To)
		for _, order := range f.OrderNames() {
			if errFrom != nil || errTo != nil || !to.Den().IsConst() {
				break
			}
			for _, length := range spanLengths(to, order) {
				ways = append(ways, spans{expr.Int(min(from, 1)), algebra.FromValue(length)})
			}
		}
	}
	return ways
}

// spanLengths returns what an order is multiplied by in a count.
func spanLengths(count value, order string) (lengths []value) {
	const mostPerOrder = 8 // panels of a span for each unit of the order
	const shortest = 3     // panels of a fixed span; a ratio over two is fitted bar by bar
	switch terms, _ := count.In(order); {
	case len(terms) == 2 && (terms[1].Size() > 0 || terms[1].Coef().IsInt() && terms[1].Coef().Cmp(rational.Int(shortest)) >= 0):
		return terms[1:]
	case len(terms) == 3:
		for k := 1; k <= mostPerOrder; k++ {
			if terms[2].Coef().Div(rational.Int(k)).IsInt() {
				lengths = append(lengths, rational.Symbol(order).Scale(rational.Int(k)))
			}
		}
	}
	return lengths
}

// bySpans returns the family with each group numbered in the way that needs the fewest pieces in one truss.
func bySpans(ctx context.Context, f *family.Family) (*family.Family, map[string]spans) {
	chosen := map[string]spans{}
	for _, group := range f.BarGroups() {
		ways := possibleSpans(f, group)
		if len(ways) == 0 {
			continue
		}
		fewest := countPieces(ctx, f, group)
		for _, way := range ways {
			// A fixed length is a period like any other, unless each span has a ratio to the last.
			isFixed := way.length.Op == expr.Const
			if isFixed && !isLevered(ctx, way.apply(f, group), group) {
				continue
			}
			if count := countPieces(ctx, way.apply(f, group), group); count < fewest {
				chosen[group], fewest = way, count
			}
		}
	}
	for group, way := range chosen {
		f = way.apply(f, group)
	}
	return f, chosen
}

// countPieces returns how many cases the densities of a group need, in a truss of middling orders.
// A recurrence that did not come to powers is as bad as no formula.
func countPieces(ctx context.Context, f *family.Family, group string) int {
	cases := middlingDensities(ctx, f, group)
	if cases == nil || hasAtom(cases, func(atom *expr.Node) bool { return atom.IsCall(expr.Recurrent) }) {
		return manyPieces
	}
	return len(cases)
}

// middlingDensities returns the cases of a group's densities under all loads, or nil if some have no formula.
func middlingDensities(ctx context.Context, f *family.Family, group string) (cases piecewise.Form) {
	point := f.Least()
	for k := range point {
		point[k] += 10 - 2*k // unlike, and long enough for a law to show within a span and across them
	}
	t, err := f.Build(point...)
	if err != nil {
		return nil
	}
	s, err := statics.Factor(ctx, t)
	if err != nil || s.Freedoms() > 0 || s.Redundancy() > statics.MaxRedundancy { // a chain has a method of its own
		return nil
	}
	lengthClass := func(bar int) value { // a letter serves as well as a root
		class, ratio := s.Of(bar)
		return rational.Symbol(fmt.Sprint("l'", class)).Scale(ratio)
	}
	for _, load := range f.LoadCases() {
		state := s.Balance(t.JointForces(load, lengthClass))
		var entries []search.Entry
		for _, bar := range samples.BarsOf(t, group) {
			entries = append(entries, samples.Entry(t.Bars[bar].Index.Ints(), state.At(bar)))
		}
		if len(entries) == 0 {
			return nil
		}
		form := search.Table(ctx, []string{"q", "r"}[:len(entries[0].At)], entries, false)
		if form == nil {
			return nil
		}
		cases = append(cases, form...)
	}
	return cases
}

func hasAtom(form piecewise.Form, pick func(*expr.Node) bool) bool {
	return slices.ContainsFunc(form, func(c piecewise.Case) bool {
		return c.Values[typeset.ValueKey].Has(func(x *rational.Var) bool { return x.Atom != nil && pick(algebra.AtomOf(x)) })
	})
}

// isLevered reports whether the forces of a group that is numbered by spans change by a ratio from span to span.
func isLevered(ctx context.Context, f *family.Family, group string) bool {
	return hasAtom(middlingDensities(ctx, f, group), func(atom *expr.Node) bool { return atom.Op == expr.Pow })
}

// ratioHoldsSecondOrder reports whether some group is levered in spans whose length holds the second order.
// That order is then better fitted last: at n = 12, (2m − 1)ⁿ takes dozens of large trusses to fit along m.
func ratioHoldsSecondOrder(ctx context.Context, f *family.Family, cuts map[string]spans) bool {
	for group, cut := range cuts {
		if len(f.Orders) == 2 && cut.length.Mentions(f.Orders[1].Name) && isLevered(ctx, f, group) {
			return true
		}
	}
	return false
}

// exchangeOrders returns the family with its two orders the other way round, and options that hide this.
func exchangeOrders(f *family.Family, options Options) (*family.Family, Options) {
	g := *f
	g.Orders = []model.Order{f.Orders[1], f.Orders[0]}
	if progress := options.Progress; progress != nil {
		options.Progress = func(point []int) { progress([]int{point[1], point[0]}) }
	}
	return &g, options
}

// exchangeBack gives the points of an outcome in the orders of the file.
func (o *Outcome) exchangeBack() {
	for _, points := range []*[][]int{&o.Fitted, &o.Verified, &o.CrossChecked} {
		var back [][]int
		for _, point := range *points {
			back = append(back, []int{point[1], point[0]})
		}
		slices.SortFunc(back, slices.Compare)
		*points = back
	}
}

// restore gives the formula of a group that was numbered by spans its own index back.
func (s spans) restore(f *family.Family, o *Outcome) {
	own := o.Indices[:1]
	if o.Formula != nil {
		style := lattice.NewStyle(f)
		style.AddIndices(o.Indices...)
		names := []string{style.Fresh("q", "p"), style.Fresh("r", "t")}
		o.Formula.Rename(map[string]*expr.Node{o.Indices[0]: expr.Var(names[0]), o.Indices[1]: expr.Var(names[1])})
		if allShare(o.draft.Form, len(f.Orders)) {
			o.Formula.DropConditionsOn(names[0])
		}
		used := o.Formula.Named()
		for k, meaning := range s.indices(expr.Var(own[0])) {
			if used.Mentions(names[k]) || slices.ContainsFunc(o.Formula.Branches, func(b typeset.Branch) bool { return b.When.Mentions(names[k]) }) {
				o.Formula.Sequences = append(o.Formula.Sequences, typeset.Definition{Name: names[k], Value: meaning})
			}
		}
	}
	o.Indices = own
}

// allShare reports whether all cases have one span at a depth, which then tells none from another.
func allShare(form piecewise.Form, depth int) bool {
	return !slices.ContainsFunc(form, func(c piecewise.Case) bool {
		return len(c.Spans) <= depth || len(form[0].Spans) <= depth || c.Spans[depth].Period > 1 || !c.Spans[depth].From.Equal(form[0].Spans[depth].From) || !c.Spans[depth].To.Equal(form[0].Spans[depth].To)
	})
}
