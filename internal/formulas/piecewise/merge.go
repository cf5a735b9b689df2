package piecewise

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// Exact work on cells gives a quantity in many small regions. This file merges them into few cases.
//
// Take a force that is i up to the middle of the span, and n + 1 − i after it. It may come as regions for even and
// for odd n, with more for n = 1, for i = 1 and for the middle bar. Each region is a box: a range and a residue class of
// each variable.
//
//  1. The largest box that no case covers yet becomes a case, and grows (grow.go): to shorter periods, to the ends of
//     other boxes, and step by step, for as long as its formula is right. So i reaches from 1 to (n + 1)/2 at every n.
//  2. A case that the others cover is dropped.
//  3. Cases of different residue classes with nearly the same ends get the same ends, so that they can print as one.
//  4. Where cases overlap, ends are moved in. Short cases give way first, and then the right one of two: n + 1 − i starts
//     after (n + 1)/2.
//
// Every step is decided on cells, so each case is right wherever it meets a region.

// Merger merges the regions of one quantity.
type Merger struct {
	// Space has all variables, outermost first, with the least values of the orders.
	Space cells.Cell
	// Orders is the number of first variables that are orders. A void case has only those.
	Orders int
	// Equal reports whether the formula of one sample gives another on a path. It is Agree if it is nil.
	Equal func(p *cells.Path, formula, truth Sample) bool
}

// box is a case with its cell.
type box struct {
	Case
	cell cells.Cell
	// origin is the place, among the boxes of the regions, of the one that it grew from.
	origin int
}

// merging is one run of a Merger.
type merging struct {
	Merger
	ctx   context.Context
	truth []box
	known map[string]bool // what isRight has found
}

// Merge returns few cases that give the sample of each region, and are in the order in which people read them.
func (m Merger) Merge(ctx context.Context, regions []Region) (Form, error) {
	voids, err := m.mergeVoids(ctx, regions)
	if err != nil {
		return nil, err
	}
	form, err := m.merge(ctx, regions, false)
	return append(voids, form...), err
}

// mergeVoids works in the orders alone.
func (m Merger) mergeVoids(ctx context.Context, regions []Region) (Form, error) {
	var inner []string
	for _, v := range m.Space.Variables()[m.Orders:] {
		inner = append(inner, v.Name)
	}
	var voids []cells.Cell
	for _, r := range regions {
		if r.Void {
			voids = append(voids, r.Cell.With(inner...).Shadow(inner...))
		}
	}
	if voids == nil {
		return nil, nil
	}
	m.Space, regions = m.Space.Shadow(inner...), nil
	err := cells.Split(ctx, m.Space, func(p *cells.Path) {
		isVoid := slices.ContainsFunc(voids, p.Inside)
		regions = append(regions, Region{p.Cell(), Sample{Void: isVoid}})
	})
	if err != nil {
		return nil, err
	}
	return m.merge(ctx, regions, true)
}

// merge returns the cases that are void, or those that are not.
func (m Merger) merge(ctx context.Context, regions []Region, void bool) (form Form, err error) {
	g := &merging{Merger: m, ctx: ctx, known: map[string]bool{}}
	if g.Equal == nil {
		g.Equal = Agree
	}
	if err := g.cutIntoBoxes(regions, void); err != nil {
		return nil, err
	}
	var kept []box
	for k, seed := range g.truth {
		if seed.Void == void && !g.isCovered(seed.cell, kept) {
			seed.origin = k
			kept = append(kept, g.grown(seed))
		}
	}
	for k := len(kept) - 1; k >= 0; k-- {
		if others := slices.Concat(kept[:k], kept[k+1:]); g.stayCovered(kept[k:k+1], others) {
			kept = others
		}
	}
	slices.SortStableFunc(kept, func(a, b box) int { return slices.CompareFunc(g.place(a), g.place(b), rational.Rat.Cmp) })
	for _, b := range slices.Concat(g.trimmed(g.aligned(kept))...) {
		form = append(form, b.Case)
	}
	return form, ctx.Err()
}

// cutIntoBoxes sets the truth, with the largest boxes first. A region of the other kind only stands in the way, and needs no spans.
func (g *merging) cutIntoBoxes(regions []Region, void bool) error {
	var obstacles []box
	for _, r := range regions {
		cell, meet := g.Space.Meet(r.Cell)
		if !meet {
			continue
		}
		if r.Void != void {
			obstacles = append(obstacles, box{Case: Case{Sample: r.Sample}, cell: cell})
			continue
		}
		boxes, err := SpansOf(g.ctx, cell)
		if err != nil {
			return err
		}
		for _, spans := range boxes {
			if b, exists := g.withSpans(box{Case: Case{Sample: r.Sample}}, spans); exists {
				b.origin = g.size(b)
				g.truth = append(g.truth, b)
			}
		}
	}
	slices.SortStableFunc(g.truth, func(a, b box) int { return b.origin - a.origin })
	g.truth = append(g.truth, obstacles...)
	return nil
}

// withSpans returns a box with other spans, or false if that has no points.
func (g *merging) withSpans(b box, spans []Span) (_ box, exists bool) {
	b.Spans = spans
	b.cell, exists = cellOf(g.ctx, g.Space, spans)
	return b, exists
}

// deep is how far inside a box its typical point lies: further than the usual constants of a file.
const deep = 40

// inside returns a point well inside a box.
func inside(b box) *eval.Env {
	point, found := b.cell.Deeper(deep).Point()
	if !found {
		return eval.Own()
	}
	return eval.Own(b.cell.At(point))
}

// size ranks a box: first by its open spans, and then by the widths of the others.
func (g *merging) size(b box) (size int) {
	const perOpen, perLong = 1 << 24, 1 << 16
	env := inside(b)
	for _, s := range b.Spans {
		from, to, _ := s.Bounds(env)
		width, _ := to.Sub(from).Floor().Int()
		switch {
		case s.Open:
			size += perOpen
		case width >= deep:
			size += perLong
		default:
			size += width
		}
	}
	return size
}

// place says where a case is read: small orders first, and then from the first index on.
func (g *merging) place(b box) (place []rational.Rat) {
	const far = 7200 // an order with many divisors
	env := eval.Own()
	for depth, s := range b.Spans {
		from, to, _ := s.Bounds(env)
		if s.Open {
			from, to = rational.Int(far>>(2*depth)), rational.Int(far>>(2*depth))
		}
		place = append(place, from.Add(to))
		env.Set(s.Name, from.Add(to).Div(rational.Int(2)).Floor().Value())
	}
	return place
}

// isCovered reports whether each point of a cell lies in one of some boxes.
func (g *merging) isCovered(cell cells.Cell, boxes []box) bool {
	return nil == cells.Split(g.ctx, cell, func(p *cells.Path) {
		if !slices.ContainsFunc(boxes, func(b box) bool { return p.Inside(b.cell) }) {
			p.Fail(ErrNoCase)
		}
	})
}

// stayCovered reports whether all that the regions have within some old boxes lies in new ones.
func (g *merging) stayCovered(old, boxes []box) bool {
	return !slices.ContainsFunc(old, func(b box) bool {
		return nil != cells.Split(g.ctx, b.cell, func(p *cells.Path) {
			isOutside := !slices.ContainsFunc(boxes, func(other box) bool { return p.Inside(other.cell) })
			if isOutside && slices.ContainsFunc(g.truth, func(t box) bool { _, meet := p.Cell().Meet(t.cell); return meet }) {
				p.Fail(ErrNoCase)
			}
		})
	})
}

// aligned sorts cases into groups with the same ends.
func (g *merging) aligned(kept []box) (groups [][]box) {
	for k, b := range kept {
		at := slices.IndexFunc(groups, func(group []box) bool {
			return !slices.ContainsFunc(group, func(other box) bool { return !areFellows(b, other) })
		})
		if at >= 0 {
			group := append(slices.Clip(groups[at]), b)
			if common, exists := g.withCommonEnds(group); exists && g.stayCovered(group, slices.Concat(common, slices.Concat(groups[:at]...), slices.Concat(groups[at+1:]...), kept[k+1:])) {
				groups[at] = common
				continue
			}
		}
		groups = append(groups, []box{b})
	}
	return groups
}

// areFellows reports whether two cases are in different residue classes, and their ends are a few periods apart at most.
func areFellows(a, b box) bool {
	const few = 2
	apart, period := false, 1
	for depth, s := range a.Spans {
		t := b.Spans[depth]
		apart, period = apart || s.isOfOtherClass(t), max(period, s.Period, t.Period)
	}
	isNear := func(x, y value) bool {
		gap, plain := x.Sub(y).Rat()
		return plain && gap.Abs().Cmp(rational.Int(few*period)) <= 0
	}
	return apart && slices.EqualFunc(a.Spans, b.Spans, func(s, t Span) bool {
		return s.Open == t.Open && s.IsLone() == t.IsLone() && isNear(s.From, t.From) && isNear(s.To, t.To)
	})
}

// withCommonEnds gives fellows the innermost of their ends.
func (g *merging) withCommonEnds(group []box) ([]box, bool) {
	ends := slices.Clone(group[0].Spans)
	for _, b := range group {
		for depth, s := range b.Spans {
			if s.From.Sub(ends[depth].From).Coef().Sign() > 0 {
				ends[depth].From = s.From
			}
			if s.To.Sub(ends[depth].To).Coef().Sign() < 0 {
				ends[depth].To = s.To
			}
		}
	}
	return g.withEnds(group, ends)
}

// withEnds gives some boxes the ends of some spans. It fails if that leaves one of them empty.
func (g *merging) withEnds(group []box, ends []Span) (moved []box, _ bool) {
	for _, b := range group {
		spans := slices.Clone(b.Spans)
		for depth := range spans {
			spans[depth].From, spans[depth].To = ends[depth].From, ends[depth].To
		}
		b, exists := g.withSpans(b, spans)
		if !exists {
			return nil, false
		}
		moved = append(moved, b)
	}
	return moved, true
}

// trimmed moves in the ends of each group for as long as the others cover what it gives up.
func (g *merging) trimmed(groups [][]box) [][]box {
	const longestShort = 3
	isShort := func(s Span) bool {
		width, plain := s.To.Sub(s.From).Rat()
		return !s.Open && plain && width.Cmp(rational.Int(longestShort)) < 0
	}
	passes := []struct {
		short bool
		side  side
	}{{true, upperEnd}, {true, lowerEnd}, {false, lowerEnd}, {false, upperEnd}}
	for _, pass := range passes {
		for k := range groups {
			for depth, s := range slices.Backward(groups[k][0].Spans) {
				if isShort(s) == pass.short {
					groups[k] = g.trimmedAt(groups[k], depth, pass.side, slices.Concat(slices.Concat(groups[:k]...), slices.Concat(groups[k+1:]...)))
				}
			}
		}
	}
	return groups
}

func (g *merging) trimmedAt(group []box, depth int, at side, others []box) []box {
	s := group[0].Spans[depth]
	least, isOrder := g.least(depth)
	if at == upperEnd && s.Open || at == lowerEnd && isOrder && s.From.Equal(least) && !s.To.Equal(least) && (s.Open || len(group[0].Spans) == g.Orders) {
		return group // the least order goes without saying
	}
	for range mostSteps(group[0]) {
		ends := slices.Clone(group[0].Spans)
		end := at.of(&ends[depth])
		*end = end.Sub(at.step(*end))
		shorter, exists := g.withEnds(group, ends)
		if !exists || ends[depth].To.Sub(ends[depth].From).Size() == 0 && !s.Open && ends[depth].To.Sub(ends[depth].From).Coef().Sign() < 0 || !g.stayCovered(group, slices.Concat(shorter, others)) {
			break
		}
		group = shorter
	}
	return group
}

// least returns the least value of the variable at a depth, if that is an order.
func (g *merging) least(depth int) (value, bool) {
	if depth >= g.Orders {
		return value{}, false
	}
	from, _, _, ok := g.Space.Range(g.Space.Variables()[depth].Name)
	return rational.Whole(from), ok
}
