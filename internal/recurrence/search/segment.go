package search

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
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
	for width := 4; len(rows) < end-start && end-start >= 3; width += 1 + width/3 {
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
		if !best.single && (3*(best.last-best.first) >= end-start || best.last == end-1) {
			break
		}
	}
	return best
}

func (p piece) length() int { return p.last - p.first + 1 }

// isBetter reports whether p is to replace the best piece so far. Being longer is not enough:
// a wide window offers a fit many ways to memorise its values, and such a piece would
// differ in shape from order to order.
func (v *finite) isBetter(p, best piece) bool {
	const repeats, shared = 3, 2 // a piece may share a value with each neighbour
	switch {
	case p.length() <= max(2, best.length()):
		return false
	case best.length() < LongCycle:
		return true
	case p.first > best.last-shared:
		return false // it is the next piece, and is better fitted from its own start
	case 2*coefficients(p.form, v.name) > p.length():
		return false // in a symmetric truss even plain interpolation has values to spare
	}
	// The three spans of a girder pass for a period, or a recurrence, that grows with the order.
	cycle := max(p.form.Period(0), longestRecurrence(p.form))
	return cycle+shared < best.length() || !v.stretches && repeats*cycle <= p.length()
}
