package induction

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// The fit finds the pieces of a bar group in each residue class of the orders by itself.
// They print as one list only if their ends are the same in every class. This file makes
// them so where it can. It changes how a formula reads, never what it says of a bar.
//
// Take a force that is i up to the middle of the span, and n + 1 − i after it. At even n the
// left piece ends at n/2. At odd n both formulas hold on the middle bar, the left one takes
// it, and ends at (n + 1)/2. That makes four cases. But i ≤ (n + 1)/2 picks the same bars as
// i ≤ n/2 when n is even, so two will do.
//
// Only the cases that hold up to any order take part. They are sorted by class, and one set
// of ends, the model, is imposed on all classes. The ways to do that are tried in this order:
//
//  1. If all classes have equally many pieces, each piece keeps its formula and takes the ends
//     of its fellow in the model. The model is each of the first classes in turn, and then
//     one whose every piece reaches as far as that of any class.
//  2. Each class is cut afresh into the pieces of one of the first classes. A new piece takes
//     the formulas that hold in its middle at a large order. This serves where a bar stands
//     out in some classes only.
//
// No way is known to be right beforehand. Each is checked on every bar, at every order that
// the search fitted or verified, and the first to pass is kept. If none does, the form stays
// as it was, and prints class by class.

const (
	// mostModels is how many classes are tried as the model. It was chosen by trial: each
	// costs a check of all bars, and a period of up to 4 has all its classes tried.
	mostModels = 4
	// manyPeriods gives an order at which pieces that grow with it dwarf those that do not.
	// Any large number would do; no truss is built there.
	manyPeriods = 1200
)

// straighten returns the form with the same pieces in all classes, or else as it is.
func (d *deriver) straighten(j *job, form piecewise.Form, e search.Evidence) piecewise.Form {
	p := pieces{d.family.OrderNames()}
	rest, classes := p.byClass(form)
	if !slices.ContainsFunc(classes, func(class piecewise.Form) bool { return !slices.EqualFunc(class, classes[0], p.sameEnds) }) {
		return form
	}
	var ways []func(class piecewise.Form) piecewise.Form
	models := classes[:min(len(classes), mostModels)]
	if !slices.ContainsFunc(classes, func(class piecewise.Form) bool { return len(class) != len(classes[0]) }) {
		// Two formulas that meet often share a bar at some orders and not at others.
		alike := slices.Clone(models)
		if widest := p.widest(classes); widest != nil {
			alike = append(alike, widest)
		}
		for _, model := range alike {
			ways = append(ways, func(class piecewise.Form) piecewise.Form { return p.withEnds(class, model) })
		}
	}
	for _, model := range models {
		ways = append(ways, func(class piecewise.Form) piecewise.Form { return p.cutLike(class, model) })
	}
	for _, way := range ways {
		trial := slices.Clone(rest)
		for _, class := range classes {
			trial = append(trial, way(class)...)
		}
		wrong := func(point []int) bool {
			ok, err := d.agrees(j, point, trial.Restrict(p.orders, point))
			return !ok || err != nil
		}
		if !slices.ContainsFunc(slices.Concat(e.Fitted, e.Verified), wrong) {
			return trial
		}
	}
	return form
}

// pieces works on the spans of the indices, which follow those of the orders.
type pieces struct{ orders []string }

// byClass sorts the cases that hold up to any order by their class. The rest are
// mechanisms, exceptions at small orders, and classes in which the group has no bars.
func (p pieces) byClass(form piecewise.Form) (rest piecewise.Form, classes []piecewise.Form) {
	var keys []string
	for _, c := range form {
		key, lasting := "", !c.Void && len(c.Spans) > len(p.orders)
		for _, s := range c.Spans[:min(len(p.orders), len(c.Spans))] {
			key = key + fmt.Sprint(s.Residue, s.From, ";")
			lasting = lasting && s.Open
		}
		if !lasting {
			rest = append(rest, c)
		} else if at := slices.Index(keys, key); at >= 0 {
			classes[at] = append(classes[at], c)
		} else {
			keys = append(keys, key)
			classes = append(classes, piecewise.Form{c})
		}
	}
	return rest, classes
}

func (p pieces) sameEnds(a, b piecewise.Case) bool {
	return slices.EqualFunc(a.Spans[len(p.orders):], b.Spans[len(p.orders):], sameSpan)
}

func sameSpan(s, t piecewise.Span) bool { return s.From.Equal(t.From) && s.To.Equal(t.To) }

func (p pieces) moved(c, model piecewise.Case) piecewise.Case {
	c.Spans = slices.Clone(c.Spans)
	for depth := len(p.orders); depth < len(c.Spans); depth++ {
		c.Spans[depth].From, c.Spans[depth].To = model.Spans[depth].From, model.Spans[depth].To
	}
	return c
}

// withEnds gives each piece of a class the ends of its fellow in the model.
func (p pieces) withEnds(class, model piecewise.Form) (out piecewise.Form) {
	for k, c := range model {
		out = append(out, p.moved(class[k], c))
	}
	return out
}

// widest returns a model whose pieces reach as far as those of any class. A bound need
// not be whole: i ≤ (n + 1)/2 says i ≤ n/2 where n is even. A lone bar that moves reads
// better class by class, and then there is no model.
func (p pieces) widest(classes []piecewise.Form) (model piecewise.Form) {
	for k, c := range classes[0] {
		c.Spans = slices.Clone(c.Spans)
		for _, class := range classes {
			for depth := len(p.orders); depth < len(c.Spans); depth++ {
				s, other := &c.Spans[depth], class[k].Spans[depth]
				if other.From.Equal(other.To) && !sameSpan(*s, other) {
					return nil
				}
				if gap, plain := other.From.Sub(s.From).Rat(); plain && gap.Sign() < 0 {
					s.From = other.From
				}
				if gap, plain := other.To.Sub(s.To).Rat(); plain && gap.Sign() > 0 {
					s.To = other.To
				}
			}
		}
		model = append(model, c)
	}
	return model
}

// cutLike cuts a class into the pieces of a model, as when a bar stands out at even orders
// only. Each takes the formulas that hold in its middle.
func (p pieces) cutLike(class, model piecewise.Form) (out piecewise.Form) {
	var point []int
	for _, s := range class[0].Spans[:len(p.orders)] {
		point = append(point, manyPeriods*s.Period+s.Residue)
	}
	for k, piece := range model {
		if slices.ContainsFunc(model[:k], func(c piecewise.Case) bool { return p.sameEnds(c, piece) }) {
			continue
		}
		env := piecewise.Where(p.orders, point)
		lone := piecewise.Where(nil, nil)
		inside := slices.Clone(class)
		for depth := len(p.orders); depth < len(piece.Spans); depth++ {
			s := piece.Spans[depth]
			from, to, _ := s.Bounds(env)
			middle := from.Add(to).Div(rational.Int(2)).Floor()
			inside = slices.DeleteFunc(inside, func(c piecewise.Case) bool {
				from, to, err := c.Spans[depth].Bounds(env)
				return err != nil || middle.Cmp(from) < 0 || middle.Cmp(to) > 0
			})
			env.Push(s.Name, middle.Value())
			if s.From.Equal(s.To) {
				lone.Push(s.Name, s.From)
			}
		}
		for _, c := range inside {
			if sample, err := c.Substitute(lone); err == nil {
				c.Sample = sample
				out = append(out, p.moved(c, piece))
			}
		}
	}
	return out
}
