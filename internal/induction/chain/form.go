package chain

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// region is some orders at which one list of cases along the indices serves.
type region struct {
	orders []piecewise.Span
	cases  piecewise.Form // with the spans of the indices alone
	*solution
}

// ownerKey is that under which a case has the number of its solution. Those of one region differ, if the load moves.
const ownerKey = "owner"

// owner returns the solution whose constants a sample of a region holds.
func (s *Solved) owner(r region, sample piecewise.Sample) *solution {
	if number, _ := sample.Values[ownerKey].Int(); number > 0 {
		return s.solutions[number-1]
	}
	return r.solution
}

// spansOf cuts a cell into boxes, in which the ends of each variable are formulas in those before it.
func (s *Solved) spansOf(c cells.Cell) (boxes [][]piecewise.Span, err error) {
	variables := c.Variables()
	if len(variables) == 0 {
		return [][]piecewise.Span{nil}, nil
	}
	last := variables[len(variables)-1]
	c = c.Pruned()
	err = cells.Split(s.ctx, c.Shadow(last.Name), func(p *cells.Path) {
		var ends [2][]value // lower bounds, and upper ones negated
		for _, bound := range c.Bounds() {
			if line, _ := bound.In(last.Name); len(line) == 2 {
				side := max(0, -line[1].Coef().Sign())
				ends[side] = append(ends[side], line[0].Scale(line[1].Coef().Abs().Inv()).Neg())
			}
		}
		if ends[0] == nil {
			p.Fail(errors.New("an index has no least value"))
			return
		}
		span := piecewise.Span{Name: last.Name, From: greatest(p, ends[0]), Open: ends[1] == nil, Period: last.Period, Residue: last.Residue}
		if !span.Open {
			span.To = greatest(p, ends[1]).Neg()
		}
		span = tightened(p, span)
		outer, err := s.spansOf(p.Cell())
		p.Adopt(err)
		for _, box := range outer {
			boxes = append(boxes, append(slices.Clip(box), span))
		}
	})
	return boxes, err
}

// tightened returns a span with its ends moved in to members of its class, where the classes of the path tell those.
func tightened(p *cells.Path, s piecewise.Span) piecewise.Span {
	move := func(end value, direction int) value {
		steps := end.Sub(rational.Whole(s.Residue)).Scale(rational.Frac(int64(direction), int64(s.Period)))
		for _, t := range steps.Num() {
			if len(t.Mono) > 0 && !t.Coef.IsInt() {
				return end
			}
		}
		return p.Floor(steps).Scale(rational.Int(direction * s.Period)).Add(rational.Whole(s.Residue))
	}
	s.From = move(s.From, -1)
	if !s.Open {
		s.To = move(s.To, 1)
	}
	if !s.Open && s.From.Equal(s.To) && isOfClass(s) {
		s.Period, s.Residue = 1, 0
	}
	return s
}

func greatest(p *cells.Path, forms []value) value {
	sortOn(p, forms)
	return forms[len(forms)-1]
}

// regions sorts readings by their orders. Those that reach furthest come first.
func (s *Solved) regions(readings []reading) (regions []region, err error) {
	count := len(s.orders.Variables())
	var cases piecewise.Form
	var owners []*solution
	for _, r := range readings {
		boxes, err := s.spansOf(r.cell)
		if err != nil {
			return nil, err
		}
		if !r.Void {
			r.Values[ownerKey] = rational.Whole(slices.Index(s.solutions, r.solution) + 1)
		}
		for _, box := range boxes {
			cases, owners = append(cases, piecewise.Case{Spans: box, Sample: r.Sample}), append(owners, r.solution)
		}
	}
	err = cells.Split(s.ctx, s.orders, func(p *cells.Path) {
		var own region
		for k, c := range cases {
			if (len(s.positions) > 0 || p.Inside(owners[k].cell)) && inSpans(p, c.Spans[:count]) {
				own.cases, own.solution = append(own.cases, piecewise.Case{Spans: c.Spans[count:], Sample: c.Sample}), owners[k]
			}
		}
		if own.cases == nil { // the group has no members
			own.cases, own.solution = piecewise.Point(piecewise.Sample{}), &solution{}
		}
		boxes, err := s.spansOf(p.Cell())
		p.Adopt(err)
		for _, own.orders = range boxes {
			regions = append(regions, own.sorted())
		}
	})
	slices.SortStableFunc(regions, func(a, b region) int { return b.reach() - a.reach() })
	return regions, err
}

// sorted returns the region with its cases in the order of their indices.
func (r region) sorted() region {
	inside := eval.Own(typeset.Inside(r.orders))
	first := func(c piecewise.Case) (x rational.Rat) {
		if len(c.Spans) > 0 {
			x, _, _ = c.Spans[0].Bounds(inside)
		}
		return x
	}
	r.cases = slices.Clone(r.cases)
	slices.SortStableFunc(r.cases, func(a, b piecewise.Case) int { return first(a).Cmp(first(b)) })
	return r
}

// reach ranks a region by how many of its orders are open, or else have more than one value.
func (r region) reach() (rank int) {
	for _, span := range r.orders {
		if span.Open {
			rank += 3
		} else if !span.From.Equal(span.To) {
			rank++
		}
	}
	return rank
}

// eachIn runs visit on the orders in some spans, with more variables that are free.
func (s *Solved) eachIn(spans []piecewise.Span, more []string, visit func(*cells.Path)) error {
	return cells.Split(s.ctx, s.orders.With(more...), func(p *cells.Path) {
		if inSpans(p, spans) {
			visit(p)
		}
	})
}

// mostSteps bounds how far a formula is tried beyond its own range. One that holds further has been cut for no reason.
const mostSteps = 8

// truth is the regions as they were solved, against which wider ones are checked.
type truth struct {
	*Solved
	regions []region
	indices []string
}

// widened lets each formula take over the neighbouring members and the lower orders at which it is right
// too, and drops those that are then needless.
func (s *Solved) widened(regions []region, indices []string) (kept []region) {
	t := truth{s, regions, indices}
	for _, r := range regions {
		isNeeded := nil != s.eachIn(r.orders, nil, func(p *cells.Path) {
			if !slices.ContainsFunc(kept, func(k region) bool { return inSpans(p, k.orders) }) {
				p.Fail(errDiffers)
			}
		})
		if isNeeded && !r.void && r.reach() > 0 {
			r = t.lowered(t.stretched(r))
		}
		if isNeeded {
			kept = append(kept, r)
		}
	}
	return kept
}

var errDiffers = errors.New("they differ")

// lowered returns a region that starts at the lowest orders that it can.
func (t truth) lowered(r region) region {
	r.orders = slices.Clone(r.orders)
	for axis := range r.orders {
		if slices.Contains(t.positions, r.orders[axis].Name) {
			continue
		}
		least, _, _, _ := t.orders.Range(r.orders[axis].Name)
		for range mostSteps {
			strip := slices.Clone(r.orders)
			edge := strip[axis].From.Sub(rational.Whole(1))
			strip[axis].From, strip[axis].To, strip[axis].Open = edge, edge, false
			if n, plain := edge.Int(); plain && n < least || !t.isGiven(strip, r, r.cases) {
				break
			}
			r.orders[axis].From = edge
		}
	}
	return r
}

// stretched lets the long pieces of a group with one index take over the short ones beside them.
func (t truth) stretched(r region) region {
	if len(t.indices) != 1 || len(r.cases[0].Spans) == 0 {
		return r
	}
	r.cases = t.aligned(r)
	for k := 0; k < len(r.cases); k++ {
		for _, step := range []int{-1, 1} {
			for range mostSteps {
				wider, next, ok := t.oneFurther(r, k, step)
				if !ok {
					wider, next, ok = t.oneFurtherInClass(r, k, step)
				}
				if !ok {
					break
				}
				r.cases, k = wider, next
			}
		}
	}
	r.cases = slices.DeleteFunc(r.cases, func(c piecewise.Case) bool { return t.isEmpty(slices.Concat(r.orders, c.Spans)) })
	return r
}

func (t truth) isEmpty(spans []piecewise.Span) bool {
	return nil == t.eachIn(spans, t.indices, func(p *cells.Path) { p.Fail(errDiffers) })
}

// aligned returns the cases of a region with the same ends in all residue classes, where the ends differ
// only by members of other classes.
func (t truth) aligned(r region) piecewise.Form {
	cases := slices.Clone(r.cases)
	for k, c := range cases {
		own := c.Spans[0]
		for _, other := range r.cases {
			s := other.Spans[0]
			before, nearFrom := own.From.Sub(s.From).Int()
			after, nearTo := s.To.Sub(own.To).Int()
			if !nearFrom || !nearTo || isShort(s.From, s.To) || max(before, -before, after, -after) >= own.Period {
				continue
			}
			left, right := own, own
			left.From, left.To, right.From, right.To = s.From, own.From.Sub(s.From.One()), own.To.Add(s.To.One()), s.To
			if before > 0 && t.isEmpty(append(slices.Clip(r.orders), left)) {
				own.From = s.From
			}
			if after > 0 && t.isEmpty(append(slices.Clip(r.orders), right)) {
				own.To = s.To
			}
		}
		cases[k].Spans = []piecewise.Span{own}
	}
	return cases
}

// oneFurther returns the cases with one of them, and its fellows in the other residue classes, a member
// longer. That member must have had a case of its own. It also returns the new place of the one.
func (t truth) oneFurther(r region, k, step int) (wider piecewise.Form, place int, ok bool) {
	own := r.cases[k].Spans[0]
	edge := []value{own.From, {}, own.To}[step+1].Add(rational.Whole(step))
	isEdge := func(c piecewise.Case) bool {
		s := c.Spans[0]
		return isShort(s.From, s.To) && []value{s.To, {}, s.From}[step+1].Equal(edge)
	}
	if isShort(own.From, own.To) || !slices.ContainsFunc(r.cases, isEdge) {
		return nil, 0, false
	}
	for j, c := range r.cases {
		s := c.Spans[0]
		ends := []*value{&s.From, nil, &s.To}
		switch {
		case s.From.Equal(own.From) && s.To.Equal(own.To):
			*ends[step+1] = edge
		case isEdge(c) && s.From.Equal(s.To):
			continue
		case isEdge(c):
			*ends[1-step] = edge.Add(rational.Whole(step))
		}
		if j == k {
			place = len(wider)
		}
		wider = append(wider, piecewise.Case{Spans: []piecewise.Span{s}, Sample: c.Sample})
	}
	member := piecewise.Span{Name: own.Name, From: edge, To: edge, Period: 1}
	return wider, place, t.isGiven(append(slices.Clip(r.orders), member), r, wider)
}

// oneFurtherInClass is oneFurther for a case that goes on alone, to the next member of its residue class.
func (t truth) oneFurtherInClass(r region, k, step int) (wider piecewise.Form, place int, ok bool) {
	own := r.cases[k].Spans[0]
	if own.Period == 1 || isShort(own.From, own.To) {
		return nil, 0, false
	}
	end := []*value{&own.From, nil, &own.To}[step+1]
	*end = end.Add(rational.Whole(step * own.Period))
	taken := slices.IndexFunc(r.cases, func(c piecewise.Case) bool { return c.Spans[0].From.Equal(*end) && c.Spans[0].To.Equal(*end) })
	if taken < 0 {
		return nil, 0, false
	}
	wider = slices.Clone(r.cases)
	wider[k].Spans = []piecewise.Span{own}
	wider = slices.Delete(wider, taken, taken+1)
	if taken < k {
		k--
	}
	return wider, k, t.isGiven(append(slices.Clip(r.orders), r.cases[taken].Spans[0]), r, wider)
}

// isGiven reports whether some cases of a region give the truth throughout some spans: at least one
// applies to each member, and all that do are right.
func (t truth) isGiven(spans []piecewise.Span, r region, cases piecewise.Form) bool {
	return nil == t.eachIn(spans, t.indices, func(p *cells.Path) {
		solved := t.regions[max(0, slices.IndexFunc(t.regions, func(o region) bool { return inSpans(p, o.orders) }))]
		want, exists := sampleAt(p, solved.cases, len(t.indices))
		if exists && len(t.positions) > 0 {
			pin(p, t.positions[len(t.positions)-1])
		}
		served := !exists
		for _, c := range cases {
			if !exists || len(c.Spans) < len(t.indices) || !inSpans(p, c.Spans) {
				continue
			}
			served = !want.Void && p.Vanishes(c.Values[SquareKey].Sub(want.Values[SquareKey]))
			own, other := t.owner(r, c.Sample), t.owner(solved, want)
			if served && own == other {
				served = t.vanishes(own.explicit(p, c.Values[Whole].Sub(want.Values[Whole])).Num())
			} else if served {
				served = t.areEqual(own.explicit(p, c.Values[Whole]), other.explicit(p, want.Values[Whole]))
			}
			if !served {
				break
			}
		}
		if !served {
			p.Fail(errDiffers)
		}
	})
}

// pin gives a variable one value on each path, if it has only a few. Two formulas may agree at those alone.
func pin(p *cells.Path, name string) {
	from, to, open, ok := p.Cell().Range(name)
	for ok && !open && to-from <= mostSingles && from < to && p.NonNegative(rational.Symbol(name).Sub(rational.Whole(from+1))) {
		from++
	}
}

func (s *Solved) areEqual(x, y value) bool {
	cross := x.Num().Value().Mul(y.Den().Value()).Sub(y.Num().Value().Mul(x.Den().Value()))
	return s.vanishes(cross.Num()) && !s.vanishes(x.Den())
}

// explicit returns a value on a path, with all constants put in.
func (x *solution) explicit(p *cells.Path, v value) value {
	v = settled(p, v)
	for _, list := range [][]constant{x.constants, x.spanning} {
		list = slices.Clone(list)
		for k, c := range list {
			if v.Has(rational.Named(c.name)) {
				list[k].value = settled(p, c.value)
			}
		}
		if p.Failed() {
			return value{}
		}
		v = with(v, list)
	}
	return v
}

// settled returns a value on a path, with the numbers put in if that is one point.
func settled(p *cells.Path, v value) value {
	cell := p.Cell()
	if !isPoint(cell) {
		return p.Simplify(v)
	}
	point, _ := cell.Point()
	numbers := map[string]value{}
	for k, x := range point {
		numbers[cell.Variables()[k].Name] = rational.Whole(x)
	}
	return p.Simplify(p.Substitute(v, numbers))
}

// isOfClass reports whether the first value of a span is surely in its residue class.
func isOfClass(s piecewise.Span) bool {
	steps := s.From.Sub(rational.Whole(s.Residue)).Scale(rational.Frac(1, int64(s.Period)))
	return s.Period == 1 || !slices.ContainsFunc(steps.Num(), func(t rational.Term) bool { return !t.Coef.IsInt() })
}

// withLone returns a copy of a case's sample, with each variable put in that has just one value.
func withLone(c piecewise.Case) piecewise.Sample {
	sample := piecewise.Sample{Values: maps.Clone(c.Values)}
	for _, s := range slices.Backward(c.Spans) {
		if !s.Open && s.From.Equal(s.To) && isOfClass(s) {
			if put, err := sample.Substitute(eval.Own(map[string]value{s.Name: s.From})); err == nil {
				sample = put
			}
		}
	}
	return sample
}

// form returns the cases of some regions, with their samples changed. The lowest orders come first.
func (s *Solved) form(regions []region, change func(*solution, piecewise.Case) piecewise.Sample) (whole piecewise.Form) {
	slices.SortStableFunc(regions, func(a, b region) int {
		return cmp.Or(a.reach()-b.reach(), a.orders[0].From.Coef().Cmp(b.orders[0].From.Coef()))
	})
	for _, r := range regions {
		for _, c := range r.cases {
			c.Spans = slices.Concat(r.orders, c.Spans)
			if !c.Void && c.Values != nil {
				x := s.owner(r, c.Sample)
				c.Sample = withLone(c)
				delete(c.Values, ownerKey)
				c.Sample = change(x, c)
				if len(s.positions) > 0 {
					c.Sample = withLone(c) // the constants hold them too
				}
			}
			whole = append(whole, c)
		}
	}
	return whole
}
