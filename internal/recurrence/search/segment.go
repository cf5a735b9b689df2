package search

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// This file cuts a finite run of values into pieces, each with one formula.
//
// Any cut is right, since a piece is checked at every value that it covers. The hard part
// is to cut alike at every order. The ends and formulas of the pieces are next fitted along
// the order, and a cut that is shortest at n = 12 by an accident of that number would break
// their pattern. So the rules prefer plain pieces to few, and break ties always the same way.
//
// To cut a stretch, fit windows of growing width from its start. A fit describes the last
// rows of its window, so extend each guess from there to the left and to the right, as far
// as it holds. Keep the best, and stop once that covers a good share of the stretch or
// reaches its end. Then cut what lies before the piece in the same way, and go on after
// it. If nothing fits, the first value stands alone; too many of those, and there is no
// formula. Last, going from left to right, each piece takes what it can of its neighbour.
//
// In 7, 2, 3, 4, 5, 6, 6, 6, 6, 6 the piece i covers 2..6, the 7 before it stands alone, and
// the piece 6 covers 7..10, though it holds at 6 as well.
//
// The best piece is the longest, unless a piece of LongCycle values or more is already
// in hand. Then a longer one must overlap it by more than an end value, take at most one
// coefficient from every two values, and have a cycle that is clearly shorter than the piece
// in hand or else repeats several times. Without that, a wide window would pass three plain
// spans off as one formula whose period is a span.

// These numbers were chosen by trial. Lower ones accept a piece sooner, and more often one
// that is an accident of its order; higher ones need larger trusses before any piece shows.
const (
	shortestPiece = 3 // a line passes through any two values
	firstWidth    = 4 // of a window; each next is a third wider
	goodShare     = 3 // a piece that covers one part in so many ends the widening
	fairShare     = 5 // the same, for a piece that has ampleSpare values beyond its coefficients
	ampleSpare    = 5
	leastRepeats  = 3 // of a long cycle, before it is believed
	sharedValues  = 2 // a piece may share a value with each neighbour
)

// finite is a variable whose values are all at hand, so that a piece found along it
// is checked at every one of them.
type finite struct {
	name  string
	at    []int                              // rising
	form  func(k int) piecewise.Form         // in the inner variables, at at[k]
	holds func(f piecewise.Form, k int) bool // whether a form in this variable is right at at[k]
	// mostSingles is how many values may be listed one by one before it is no formula.
	mostSingles int
	// stretches prefers plain pieces to a long cycle, however often that repeats.
	stretches bool

	rows    map[int]piecewise.Form
	singles int
}

// piece is a form that holds from at[first] to at[last].
type piece struct {
	form        piecewise.Form
	first, last int
	single      bool
}

// fit returns few pieces that cover all the values, or nil.
func (v *finite) fit(ctx context.Context) piecewise.Form {
	v.rows = map[int]piecewise.Form{}
	pieces, ok := v.segment(ctx, 0, len(v.at))
	if !ok {
		return nil
	}
	// Where two formulas overlap the left one takes the values. Any rule would do, but
	// it must be the same at every order, or the ends would follow no pattern.
	var form piecewise.Form
	next := 0
	for _, p := range pieces {
		if p.last < next {
			continue
		}
		for !p.single && p.last+1 < len(v.at) && v.reaches(p.form, p.last, p.last+1) {
			p.last++
		}
		form = append(form, p.form.Between(v.at[next], v.at[p.last], false)...)
		next = p.last + 1
	}
	return form
}

// reaches reports whether a form can go on from one value to its neighbour. It may not
// pass over a missing value that it would claim, or a sum would count a bar that is not there.
func (v *finite) reaches(f piecewise.Form, from, to int) bool {
	low := v.at[min(from, to)]
	high := v.at[max(from, to)]
	for n := low + 1; n < high && n <= low+f.Period(0); n++ {
		if slices.ContainsFunc(f, func(c piecewise.Case) bool { return rational.Mod(n, c.Spans[0].Period) == c.Spans[0].Residue }) {
			return false
		}
	}
	return v.holds(f, to)
}

func (v *finite) row(k int) row {
	if _, ok := v.rows[k]; !ok {
		v.rows[k] = v.form(k)
	}
	return row{v.at[k], v.rows[k]}
}

func (v *finite) segment(ctx context.Context, start, end int) (pieces []piece, ok bool) {
	for start < end {
		p := v.longest(start, end)
		if p.single {
			v.singles++
		}
		if p.form == nil || v.singles > v.mostSingles || ctx.Err() != nil {
			return nil, false
		}
		before, ok := v.segment(ctx, start, p.first)
		if !ok {
			return nil, false
		}
		pieces = append(append(pieces, before...), p)
		start = p.last + 1
	}
	return pieces, true
}

// longest fits ever wider windows from start, until a piece covers a good share of what
// is left. If there is none it returns the first value by itself.
func (v *finite) longest(start, end int) piece {
	best := piece{v.row(start).form.Within(piecewise.Span{Name: v.name, Period: 1}), start, start, true}
	var rows []row
	for width := firstWidth; len(rows) < end-start && end-start >= shortestPiece; width += 1 + width/3 {
		for len(rows) < min(width, end-start) {
			rows = append(rows, v.row(start+len(rows)))
		}
		form := fitRows(v.name, rows)
		if form == nil {
			continue
		}
		p := piece{form: form.Between(v.at[0], 0, true), first: start + len(rows), last: start + len(rows) - 1}
		for p.first > start && v.reaches(p.form, min(p.first, p.last), p.first-1) {
			p.first--
		}
		for p.first < p.last && p.last+1 < end && v.reaches(p.form, p.last, p.last+1) {
			p.last++
		}
		if v.isBetter(p, best) {
			best = p
		}
		if v.isGood(best, start, end) {
			break
		}
	}
	return best
}

// isGood reports whether a piece ends the widening.
func (v *finite) isGood(p piece, start, end int) bool {
	share := goodShare
	if !p.single && p.length() >= coefficients(p.form, v.name)+ampleSpare {
		share = fairShare
	}
	return !p.single && (share*(p.length()+1) > end-start || p.last == end-1)
}

func (p piece) length() int { return p.last - p.first + 1 }

// isBetter reports whether p is to replace the best piece so far. Being longer is not enough:
// a wide window offers a fit many ways to memorise its values, and such a piece would
// differ in shape from order to order.
func (v *finite) isBetter(p, best piece) bool {
	switch {
	case p.length() <= max(shortestPiece-1, best.length()):
		return false
	case best.length() < LongCycle:
		return true
	case p.first > best.last-sharedValues:
		return false // it is the next piece, and is better fitted from its own start
	case 2*coefficients(p.form, v.name) > p.length():
		return false // in a symmetric truss even plain interpolation has values to spare
	}
	// The three spans of a girder pass for a period, or a recurrence, that grows with the order.
	cycle := max(p.form.Period(0), longestRecurrence(p.form))
	return cycle+sharedValues < best.length() || !v.stretches && leastRepeats*cycle <= p.length()
}
