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
//     A case that runs past the ends of the other classes is cut there (ends.go).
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
	// limits are the ranges that the space gives the orders and positions.
	limits []Span
	known  map[string]bool // what isRight has found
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
	g.findLimits()
	if err := g.cutIntoBoxes(regions, void); err != nil {
		return nil, err
	}
	var kept []box
	for k, seed := range g.truth {
		if seed.Void == void && !g.isCovered(seed, kept) {
			seed.origin = k
			kept = append(kept, g.grown(seed))
		}
	}
	for k := len(kept) - 1; k >= 0; k-- {
		if others := slices.Concat(kept[:k], kept[k+1:]); g.stayCovered(kept[k:k+1], others) {
			kept = others
		}
	}
	slices.SortStableFunc(kept, comparePlaces)
	groups := g.dissolved(g.aligned(kept))
	for _, b := range slices.Concat(g.sorted(g.trimmed(groups))...) {
		form = append(form, Case{withNumbersInEnds(b.Spans), b.Sample})
	}
	return form, ctx.Err()
}

// findLimits sets the limits, as far as each variable has one range.
func (g *merging) findLimits() {
	var names []string
	for _, v := range g.Space.Variables() {
		names = append(names, v.Name)
	}
	for depth, name := range names {
		if depth < g.Orders {
			least, _, _, _ := Range(g.Space, name)
			g.limits = append(g.limits, Span{Name: name, From: rational.Whole(least), Open: true})
			continue
		}
		boxes, err := SpansOf(g.ctx, g.Space.Shadow(names[depth+1:]...))
		if err != nil || len(boxes) != 1 { // an index has no range in the space
			return
		}
		g.limits = append(g.limits, boxes[0][depth])
	}
}

// isAtLimit reports whether one end of a span is that of the space.
func (g *merging) isAtLimit(s Span, depth int, at side) bool {
	return depth < len(g.limits) && (at == lowerEnd || !g.limits[depth].Open) && at.of(&s).Equal(*at.of(&g.limits[depth]))
}

// withinLimits returns spans whose ends do not plainly pass those of the space.
func (g *merging) withinLimits(spans []Span) []Span {
	spans = slices.Clone(spans)
	for depth, limit := range g.limits {
		s := &spans[depth]
		if gap, plain := s.From.Sub(limit.From).Rat(); plain && gap.Sign() < 0 {
			s.From = limit.From
		}
		if gap, plain := s.To.Sub(limit.To).Rat(); plain && gap.Sign() > 0 && !limit.Open {
			s.To = limit.To
		}
	}
	return spans
}

// oneByOne cuts a box at each value of its last variable, if that has a residue class in a short span.
// Such values read better as a list.
func oneByOne(spans []Span) (boxes [][]Span) {
	last := len(spans) - 1
	if last < 0 || spans[last].Period == 1 || !spans[last].isShort() || !spans[last].From.Coef().IsInt() || !spans[last].To.Coef().IsInt() {
		return [][]Span{spans}
	}
	width, _ := spans[last].To.Sub(spans[last].From).Int()
	for k := 0; k <= width; k++ {
		lone := slices.Clone(spans)
		lone[last].From = spans[last].From.Add(rational.Whole(k))
		lone[last].To = lone[last].From
		boxes = append(boxes, lone)
	}
	return boxes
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
		for _, whole := range boxes {
			for _, spans := range oneByOne(g.withinLimits(whole)) {
				if b, exists := g.withSpans(box{Case: Case{Sample: r.Sample}}, spans); exists {
					b.origin = g.size(b)
					g.truth = append(g.truth, b)
				}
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

// near returns those of some boxes that are not of another residue class than b. Only they can meet it.
func near(b box, boxes []box) (near []box) {
	for _, other := range boxes {
		if other.Spans == nil || !areApart(b.Spans, other.Spans) {
			near = append(near, other)
		}
	}
	return near
}

// isCovered reports whether each point of a box lies in one of some others.
func (g *merging) isCovered(b box, boxes []box) bool {
	boxes = near(b, boxes)
	return nil == cells.Split(g.ctx, b.cell, func(p *cells.Path) {
		if !slices.ContainsFunc(boxes, func(other box) bool { return p.Inside(other.cell) }) {
			p.Fail(ErrNoCase)
		}
	})
}

// stayCovered reports whether all that the regions have within some old boxes lies in new ones.
func (g *merging) stayCovered(old, boxes []box) bool {
	return !slices.ContainsFunc(old, func(b box) bool {
		boxes, truth := near(b, boxes), near(b, g.truth)
		return nil != cells.Split(g.ctx, b.cell, func(p *cells.Path) {
			isOutside := !slices.ContainsFunc(boxes, func(other box) bool { return p.Inside(other.cell) })
			if isOutside && slices.ContainsFunc(truth, func(t box) bool { _, meet := p.Cell().Meet(t.cell); return meet }) {
				p.Fail(ErrNoCase)
			}
		})
	})
}
