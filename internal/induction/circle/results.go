package circle

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// reader works out one formula from a solved system.
type reader struct {
	*system
	*realWriter
}

// read runs some work on a path of its own, since several formulas are worked out at once.
func (c Class) read(style *typeset.Style, work func(reader)) error {
	return cells.Split(c.ctx, c.orders, func(p *cells.Path) {
		own := *c.system
		own.path = p
		work(reader{&own, newRealWriter(p, c.angle, style)})
	})
}

// lengthOf returns that of the bars of a member.
func (r reader) lengthOf(m member) value {
	square := r.closed(m.Vector.Dot(m.Vector))
	if square.Has(algebra.Uses(index)) {
		r.path.GiveUp("the joints lie on a curve, and each bar of %q has a length of its own", m.Label.Group.Name)
		return value{}
	}
	return r.length(square)
}

// product returns the Maxwell–Mohr sum of two states.
func (r reader) product(a, b state) (total value) {
	var lengths, sums []value
	for _, m := range r.bars {
		work := m.density(a).Mul(m.density(b))
		if work.IsZero() || r.path.Failed() {
			continue
		}
		pieces := []cells.Piece{{Cell: r.cell(r.path, m.strand), Values: []value{work.Div(m.Stiffness)}}}
		for _, name := range m.variables() {
			var err error
			pieces, err = cells.Sum(r.ctx, pieces, name)
			r.path.Adopt(err)
		}
		length := r.lengthOf(m)
		at := slices.IndexFunc(lengths, length.Equal)
		if at < 0 {
			at, lengths, sums = len(lengths), append(lengths, length), append(sums, value{})
		}
		sums[at] = sums[at].Add(r.closed(r.path.Total(pieces, 1)[0]))
	}
	for k, length := range lengths {
		total = total.Add(r.real(sums[k]).Mul(length.Pow(3)))
	}
	return total
}

func sameLabel(a, b pattern.Label) bool {
	return a.Group == b.Group && slices.EqualFunc(a.Indices, b.Indices, value.Equal)
}

// gauge returns what reads the forces and reactions of a find off a state.
func (r reader) gauge(find string) func(state) value {
	return func(x state) (sum value) {
		for _, term := range r.terms {
			if term.Name != find {
				continue
			}
			if !term.isSingle() {
				r.path.GiveUp("the joints lie on a curve, and a sum of forces along it is not sought")
			}
			for _, m := range r.bars {
				if term.Quantity == model.BarForce && sameLabel(m.Label, term.Label) {
					sum = sum.Add(r.real(m.density(x)).Mul(r.lengthOf(m)))
				}
			}
			for _, m := range r.links {
				if term.Quantity == model.Reaction && sameLabel(m.Joints[0], term.Joints[0]) {
					sum = sum.Add(r.real(r.closed(m.Vector.Dot(r.direction(term)).Mul(m.density(x)))))
				}
			}
		}
		return sum
	}
}

// state returns that of a cause. One that has no forces at large orders has none.
func (r reader) state(cause string) state {
	if x, ok := r.states[cause]; ok {
		return x
	}
	return make(state, r.unknowns)
}

// compatible returns what a gauge reads in the true state under a load.
func (r reader) compatible(load string, gauge func(state) value) value {
	in := statics.Ingredients{Primary: r.under(load, gauge)}
	var gaps []value
	for _, own := range r.selfStress {
		gap := r.under(load, func(x state) value { return r.product(x, own) })
		gaps = append(gaps, gap.Add(r.imposed(load, own)))
	}
	for _, own := range r.selfStress {
		var delta, coupling []value
		reading := gauge(own)
		for l, other := range r.selfStress {
			delta, coupling = append(delta, r.product(own, other)), append(coupling, reading.Mul(gaps[l]))
		}
		in.Delta, in.Coupling = append(in.Delta, delta), append(in.Coupling, coupling)
	}
	total, ok := in.Total()
	if !ok {
		r.path.GiveUp("the equations of the redundants are singular")
	}
	return total
}

// span returns the orders of the class, from the least.
func (c Class) span(order model.Order) piecewise.Span {
	return piecewise.Span{Name: order.Name, From: rational.Whole(order.Least), Open: true, Period: c.Period, Residue: c.Residue}
}

// Void returns the form of a class that is a mechanism.
func (c Class) Void(order model.Order) piecewise.Form {
	return piecewise.Point(piecewise.Sample{Void: true}).Within(c.span(order))
}

// multiples returns the factor of each self-stress in the true state under a load, as a multiple
// of a placeholder. That is the force in its bar or link, and is defined under its name.
func (r reader) multiples(load string, names []string) (factors []value, defined map[string]value) {
	if len(r.redundants) > 1 {
		names = names[1:]
	}
	defined = map[string]value{}
	for k, m := range r.redundants {
		length := r.lengthOf(m)
		x := r.compatible(load, func(x state) value { return r.real(m.density(x)).Mul(length) })
		if !x.IsZero() {
			defined[names[k]] = r.trigonometric(x)
			x = typeset.Placeholder(names[k]).Div(length)
		}
		factors = append(factors, x)
	}
	return factors, defined
}

// Redundant is the bar or link whose force has a name in the formulas of a class.
type Redundant struct {
	// Label is that of the bar, or of the link's joint.
	pattern.Label
	IsLink bool
	// Along is the direction of a link. It is zero where that changes with the order.
	Along model.Vec
}

// Redundants returns those of the class, in the order of their names, and the orders for which that holds.
func (c Class) Redundants() (list []Redundant, _ piecewise.Span) {
	for _, m := range c.redundants {
		r := Redundant{Label: m.Label}
		if slices.ContainsFunc(c.links, func(link member) bool { return link.column == m.column && link.isSingle() }) {
			r = Redundant{Label: m.Joints[0], IsLink: true}
		}
		if !slices.ContainsFunc(m.Vector[:], func(x value) bool { return x.Has(algebra.Uses(ratioName, imaginaryName)) }) {
			r.Along = m.Vector
		}
		list = append(list, r)
	}
	return list, c.span(c.order)
}

// Result returns the form of a result in a class that is no mechanism. Lengths get names from the
// style. The redundants have a name for a lone one, and then one for each of several.
func (c Class) Result(result model.Result, redundants []string, style *typeset.Style) (form piecewise.Form, _ error) {
	if result.Quantity == model.Flexibility {
		return nil, errors.New("the joints lie on a curve, and Dunkerley's sum is not sought for those; a displacement under one force is")
	}
	const longest = 60 // terms; a longer quotient is shorter with its redundants named
	err := c.read(style, func(r reader) {
		gauge, load := r.gauge(result.Find), result.Load
		var imposed value
		if result.Quantity == model.Displacement {
			gauge = func(x state) value { return r.product(x, r.state(unitCause(result.Find))) }
			imposed = r.imposed(load, r.state(unitCause(result.Find)))
		}
		total, values := r.compatible(load, gauge).Add(imposed), map[string]value{}
		if total.Size() > longest && r.redundants != nil {
			parted := r.under(load, gauge).Add(imposed)
			factors, defined := r.multiples(load, redundants)
			for k, factor := range factors {
				parted = parted.Add(factor.Mul(gauge(r.selfStress[k])))
			}
			if parted.Size() > 1 {
				total, values = parted, defined
			}
		}
		values[typeset.ValueKey] = r.trigonometric(total)
		form = piecewise.Point(piecewise.Sample{Values: values}).Within(c.span(c.order))
	})
	return form, err
}

// Forces is Result for the bars of a group, in the named indices.
func (c Class) Forces(load, group string, indices, redundants []string, style *typeset.Style) (form piecewise.Form, _ error) {
	err := c.read(style, func(r reader) {
		states, factors := r.primary(load)
		multiples, defined := r.multiples(load, redundants)
		states, factors = append(states, r.selfStress...), append(factors, multiples...)
		for _, run := range r.runs(group, states) {
			values := maps.Clone(defined)
			for k, density := range run.densities {
				if !density.IsZero() && !factors[k].IsZero() {
					force := r.along(density, r.lengthOf(run.member).Mul(factors[k]), indices[max(run.along, 0):])
					values[typeset.ValueKey] = values[typeset.ValueKey].Add(force)
				}
			}
			form = append(form, piecewise.Case{Spans: run.spans(c.span(c.order), indices), Sample: piecewise.Sample{Values: values}})
		}
	})
	if form == nil && err == nil {
		form = piecewise.Point(piecewise.Sample{}).Within(c.span(c.order))
	}
	return form, err
}

// run is the bars of a group that have one formula in each of some states.
type run struct {
	member
	densities []value
}

func (run run) spans(order piecewise.Span, names []string) []piecewise.Span {
	spans := []piecewise.Span{order}
	for k, at := range run.Label.Indices {
		span := piecewise.Span{Name: names[k], From: at, To: at, Period: 1}
		if k == run.along && !run.isSingle() {
			span.From, span.To, span.Period, span.Residue = run.from, run.to, run.class.Period, run.class.Residue
		}
		spans = append(spans, span)
	}
	return spans
}

// runs joins the members of a group wherever the formula of a stretch goes on to its neighbours.
func (r reader) runs(group string, states []state) (list []run) {
	for _, m := range r.bars {
		if m.Label.Group.Name != group {
			continue
		}
		own := run{member: m}
		for _, x := range states {
			own.densities = append(own.densities, m.density(x))
		}
		list = append(list, own)
	}
	for i := 0; i < len(list); i++ {
		for j := 0; j < len(list); j++ {
			if i != j && !list[i].isSingle() && r.absorb(&list[i], list[j]) {
				list = slices.Delete(list, j, j+1)
				i, j = 0, -1
			}
		}
	}
	// The order is that of the labels, at some large order.
	place := func(own run) (at []int) {
		for _, x := range r.path.SubstituteAll(r.path.SubstituteAll(own.Label.Indices, map[string]value{index: own.from}), map[string]value{r.order.Name: rational.Whole(large)}) {
			k, _ := x.Coef().Floor().Int()
			at = append(at, k)
		}
		return at
	}
	slices.SortStableFunc(list, func(a, b run) int {
		return cmp.Or(slices.Compare(place(a), place(b)), cmp.Compare(fmt.Sprint(a.class), fmt.Sprint(b.class)))
	})
	return list
}

// absorb extends a stretch over a neighbour that has the same forces.
func (r reader) absorb(a *run, b run) bool {
	step := rational.Whole(a.class.Period)
	from, to := b.Label.Indices[a.along], b.Label.Indices[a.along]
	there := map[string]value{index: from}
	if !b.isSingle() {
		from, to = b.from, b.to
	}
	same := func(x, y value) bool { return r.closed(r.path.Substitute(x, there)).Equal(r.closed(y)) }
	if !a.to.Add(step).Equal(from) && !to.Add(step).Equal(a.from) || !b.isSingle() && a.class != b.class {
		return false
	}
	if !slices.EqualFunc(a.Label.Indices, b.Label.Indices, same) || !slices.EqualFunc(a.densities, b.densities, same) {
		return false
	}
	if slices.ContainsFunc(b.densities, func(q value) bool { return !q.IsZero() }) && !same(a.Vector.Dot(a.Vector), b.Vector.Dot(b.Vector)) {
		return false
	}
	if a.to.Add(step).Equal(from) {
		a.to = to
	} else {
		a.from = from
	}
	return true
}
