package extreme

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/inequality"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// The cells that a decision ends with are cut wherever any comparison changed on the way, and
// most of those cuts mean nothing to the answer. So neighbours in each residue class are
// joined, where the cases of one are shown to be right in the other: first along the second
// order, if there is one, and then along the first.

// region is some cases on a cell. They span the variables that the cell lacks.
type region struct {
	cell  cells.Cell
	cases piecewise.Form
}

// stretch is some cases on a span of one order.
type stretch struct {
	piecewise.Span
	cases piecewise.Form
}

func (s stretch) isSingle() bool { return !s.Open && s.From.Equal(s.To) }

// form writes pieces that cover the orders as few cases.
func (g Group) form(ctx context.Context, pieces []piece) (form piecewise.Form, err error) {
	var regions []region
	for _, part := range pieces {
		regions = append(regions, region{part.cell, part.cases()})
	}
	for k := len(g.Orders) - 1; k >= 0 && err == nil; k-- {
		regions, err = g.gather(ctx, regions, k)
	}
	if err != nil {
		return nil, err
	}
	return regions[0].cases, nil
}

// gather takes the order at a depth out of the cells, and into the cases.
func (g Group) gather(ctx context.Context, regions []region, depth int) (out []region, err error) {
	order, period := g.Orders[depth], 1
	for _, r := range regions {
		period = rational.LCM(period, lastVariable(r.cell).Period)
	}
	if period > mostPieces {
		return nil, errTooManyCases
	}
	outer := Group{Orders: g.Orders[:depth]}.space()
	err = cells.Split(ctx, outer, func(p *cells.Path) {
		classes := make([][]stretch, period)
		for residue := range classes {
			classes[residue] = stretches(p, regions, period, residue)
		}
		if len(out) == mostPieces {
			p.Adopt(errTooManyCases)
		}
		if p.Failed() {
			return
		}
		j := joiner{ctx, p.Cell()}
		var all []stretch
		for _, class := range classes {
			all = append(all, j.join(class)...)
		}
		j.share(all)
		var form piecewise.Form
		for _, s := range all {
			form = append(form, s.written(all, order.Least)...)
		}
		point, _ := p.Cell().Point()
		form = sorted(form, piecewise.Where(g.names(), point))
		out = append(out, region{p.Cell(), form})
	})
	return out, err
}

func (g Group) names() (names []string) {
	for _, o := range g.Orders {
		names = append(names, o.Name)
	}
	return names
}

// stretches returns the parts of the regions in one residue class of their last variable,
// above the point of a path, in rising order.
func stretches(p *cells.Path, regions []region, period, residue int) (class []stretch) {
	for _, r := range regions {
		name := lastVariable(r.cell).Name
		part, meets := r.cell.InClass(name, period, residue)
		if !meets {
			continue
		}
		if from, to, open, ok := inequality.Extent(p, part); ok {
			class = append(class, stretch{piecewise.Span{Name: name, From: from, To: to, Open: open, Period: period, Residue: residue}, r.cases})
		}
	}
	slices.SortFunc(class, func(a, b stretch) int { return p.Sign(a.From.Sub(b.From)) })
	return class
}

// joiner joins stretches above a cell.
type joiner struct {
	ctx  context.Context
	cell cells.Cell
}

// join merges the stretches of one class. A later one, being the more general, is tried first.
func (j joiner) join(class []stretch) []stretch {
	for k := len(class) - 1; k > 0; k-- {
		if j.serves(class[k].cases, class[k-1]) {
			class[k].From = class[k-1].From
			class = slices.Delete(class, k-1, k)
		}
	}
	for k := 0; k+1 < len(class); {
		if j.serves(class[k].cases, class[k+1]) {
			class[k].To, class[k].Open = class[k+1].To, class[k+1].Open
			class = slices.Delete(class, k+1, k+2)
		} else {
			k++
		}
	}
	return class
}

// share gives a lone order the cases of a longer stretch in another class, if they serve.
func (j joiner) share(all []stretch) {
	for k, s := range all {
		serves := func(o stretch) bool { return !o.isSingle() && o.Residue != s.Residue && j.serves(o.cases, s) }
		if !s.isSingle() {
			continue
		}
		if at := slices.IndexFunc(all, serves); at >= 0 {
			all[k].cases = all[at].cases
		}
	}
}

var errDiffer = errors.New("the cases differ")

// serves reports whether some cases say just what those of a stretch do, throughout it.
func (j joiner) serves(cases piecewise.Form, s stretch) bool {
	if fmt.Sprint(cases) == fmt.Sprint(s.cases) {
		return true
	}
	space := j.cell.With(s.Name)
	for _, c := range slices.Concat(cases, s.cases) {
		for _, span := range c.Spans {
			space = space.With(span.Name)
		}
	}
	space, _ = space.InClass(s.Name, s.Period, s.Residue)
	return nil == cells.Split(j.ctx, space, func(p *cells.Path) {
		if !isWithin(p, s.Span) {
			return
		}
		mine, theirs := caseAt(p, cases), caseAt(p, s.cases)
		if mine == nil && theirs == nil {
			return
		}
		force := func(c *piecewise.Case) value { return p.Scope(nil).Eval(algebra.FromValue(c.Values[typeset.ValueKey])) }
		if mine == nil || theirs == nil || mine.Void != theirs.Void || !p.Vanishes(force(mine).Sub(force(theirs))) {
			p.Fail(errDiffer)
		}
	})
}

func isWithin(p *cells.Path, s piecewise.Span) bool {
	x := rational.Symbol(s.Name)
	return p.NonNegative(x.Sub(s.From)) && (s.Open || p.NonNegative(s.To.Sub(x))) && p.Remainder(x, s.Period).Equal(rational.Int(s.Residue))
}

// caseAt returns the case that applies at the point of a path, or nil.
func caseAt(p *cells.Path, cases piecewise.Form) *piecewise.Case {
	for k, c := range cases {
		if !slices.ContainsFunc(c.Spans, func(s piecewise.Span) bool { return !isWithin(p, s) }) {
			return &cases[k]
		}
	}
	return nil
}

// written returns the cases of a stretch, within its span. Ends that are numbers move outwards,
// past orders of other classes, to suit the stretches with the same bars: then one condition
// serves them all.
func (s stretch) written(all []stretch, least int) piecewise.Form {
	fellows := slices.DeleteFunc(slices.Clone(all), func(o stretch) bool {
		sameBars := func(a, b piecewise.Case) bool { return a.Void == b.Void && fmt.Sprint(a.Spans) == fmt.Sprint(b.Spans) }
		return !slices.EqualFunc(o.cases, s.cases, sameBars)
	})
	first, fixed := s.From.Int()
	if fixed && s.isSingle() && !slices.ContainsFunc(fellows, func(o stretch) bool { return !o.isSingle() }) {
		alone := piecewise.Span{Name: s.Name, From: s.From, To: s.To, Period: 1}
		return s.cases.Within(alone).Restrict([]string{s.Name}, []int{first}).Within(alone)
	}
	var starts, ends []int
	for _, o := range fellows {
		if n, ok := o.From.Int(); ok {
			starts = append(starts, n)
		}
		if n, ok := o.To.Int(); ok && !o.Open {
			ends = append(ends, -n)
		}
	}
	if fixed {
		low, high := commonStart(first, starts, s.Period)
		s.From = rational.Whole(high)
		if low <= least {
			s.From = rational.Whole(least)
		}
	}
	if last, ok := s.To.Int(); ok && !s.Open {
		_, high := commonStart(-last, ends, s.Period)
		s.To = rational.Whole(-high)
	}
	return s.cases.Within(s.Span)
}

// commonStart returns the bounds that a class with the given first member can start from, and
// as many as may be of the classes with the other first members.
func commonStart(first int, others []int, period int) (low, high int) {
	low, high = first-period+1, first
	for _, n := range others {
		if n >= low && n-period < high {
			low, high = max(low, n-period+1), min(high, n)
		}
	}
	return low, high
}

// sorted orders cases by where their first span starts.
func sorted(form piecewise.Form, env *eval.Env) piecewise.Form {
	start := func(c piecewise.Case) float64 {
		if len(c.Spans) == 0 {
			return 0
		}
		from, _, _ := c.Spans[0].Bounds(env) // an affine end cannot fail
		return from.Float64()
	}
	slices.SortStableFunc(form, func(a, b piecewise.Case) int { return cmp.Compare(start(a), start(b)) })
	return form
}

// cases returns a case for each box, with no spans for the orders.
func (part piece) cases() (form piecewise.Form) {
	if part.void {
		return piecewise.Point(piecewise.Sample{Void: true})
	}
	for _, b := range part.bars {
		form = append(form, piecewise.Case{Spans: b, Sample: piecewise.Sample{Values: map[string]value{typeset.ValueKey: part.force}}})
	}
	var names []string
	for _, v := range part.cell.Variables() {
		names = append(names, v.Name)
	}
	point, _ := part.cell.Point()
	return sorted(form, piecewise.Where(names, point))
}
