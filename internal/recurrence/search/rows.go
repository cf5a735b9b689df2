package search

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// sparsest bounds the stretch that is searched for a period of gaps, in values a row. It
// only keeps a few far-flung indices from taking much memory.
const sparsest = 64

// row is what is known at one value of the variable being fitted: a form in the
// variables inside it, or nil if none was found.
type row struct {
	at   int
	form piecewise.Form
}

// fitRows guesses one piece through the last rows. Its ends are left for the caller,
// who checks it against the data.
func fitRows(name string, rows []row) piecewise.Form {
	shapes := make([]string, len(rows))
	for i, r := range rows {
		shapes[i] = shapeOf(r.form)
	}
	period, first := shapePeriod(rows, shapes)
	if period == 0 {
		return nil
	}
	rows, shapes = rows[first:], shapes[first:]
	// Each shape is fitted on its own rows, with the others as gaps.
	type fitted struct {
		model piecewise.Form
		cells []cell
	}
	byShape := map[string]fitted{}
	classShape := map[int]string{}
	total := rational.LCM(period, gapPeriod(rows))
	for i, shape := range shapes {
		if _, done := byShape[shape]; !done {
			var own []row
			for j, r := range rows {
				if shapes[j] == shape {
					own = append(own, r)
				}
			}
			cells, ok := fitCells(name, own)
			if !ok {
				return nil
			}
			byShape[shape] = fitted{rows[i].form, cells}
			for _, c := range cells {
				total = rational.LCM(total, len(c.classes))
			}
		}
		classShape[rational.Mod(rows[i].at, period)] = shape
	}
	var form piecewise.Form
	for r := range total {
		shape, known := classShape[r%period]
		if !known || !slices.ContainsFunc(rows, func(x row) bool { return rational.Mod(x.at, total) == r }) && rows[len(rows)-1].at-rows[0].at >= len(rows) {
			continue
		}
		inner := blank(byShape[shape].model)
		for _, c := range byShape[shape].cells {
			c.set(inner, c.classes[r%len(c.classes)])
		}
		form = append(form, inner.Within(piecewise.Span{Name: name, Period: total, Residue: r})...)
	}
	return form
}

// gapPeriod returns the period with which values are missing from the rows, as in a
// range with a step; or 1 if there is none.
func gapPeriod(rows []row) int {
	present := make([]bool, min(rows[len(rows)-1].at-rows[0].at+1, sparsest*len(rows)))
	for _, r := range rows {
		if k := r.at - rows[0].at; k < len(present) {
			present[k] = true
		}
	}
	for p := 1; p <= len(present)/2; p++ {
		if slices.Equal(present[p:], present[:len(present)-p]) {
			return p
		}
	}
	return 1
}

// shapePeriod finds the period with which the shapes repeat for the longest run at the
// end, and where that run starts. It returns 0 if there is too little repetition.
func shapePeriod(rows []row, shapes []string) (period, first int) {
	first = len(rows)
	for p := 1; p <= len(rows)/2 && first > 0; p++ {
		seen, start := map[int]string{}, len(rows)
		for ; start > 0 && rows[start-1].form != nil; start-- {
			class := rational.Mod(rows[start-1].at, p)
			if shape, ok := seen[class]; ok && shape != shapes[start-1] {
				break
			}
			seen[class] = shapes[start-1]
		}
		// A longer period always explains more; it must earn that by repeating.
		if len(rows)-start >= max(3, 2*p) && start+(p-period) < first+1 && start < first {
			period, first = p, start
		}
	}
	return period, first
}

// blank copies the structure of a form.
func blank(model piecewise.Form) piecewise.Form {
	f := slices.Clone(model)
	for i := range f {
		f[i].Spans = slices.Clone(f[i].Spans)
		f[i].Values = map[string]rational.Value{}
	}
	return f
}

// cell is one value in a form, a quantity or the end of a span, and its fitted formulas.
type cell struct {
	inCase  int
	key     string
	span    int // when key is empty
	isEnd   bool
	classes []rational.Value
}

func (c cell) get(f piecewise.Form) rational.Value {
	switch {
	case c.key != "":
		return f[c.inCase].Values[c.key]
	case c.isEnd:
		return f[c.inCase].Spans[c.span].To
	}
	return f[c.inCase].Spans[c.span].From
}

func (c cell) set(f piecewise.Form, v rational.Value) {
	switch {
	case c.key != "":
		f[c.inCase].Values[c.key] = v
	case c.isEnd:
		f[c.inCase].Spans[c.span].To = v
	default:
		f[c.inCase].Spans[c.span].From = v
	}
}

func fitCells(name string, rows []row) ([]cell, bool) {
	var cells []cell
	for i, c := range rows[0].form {
		for j := range c.Spans {
			cells = append(cells, cell{inCase: i, span: j}, cell{inCase: i, span: j, isEnd: true})
		}
	}
	for i := range rows[0].form {
		keys := map[string]bool{}
		for _, r := range rows {
			for key := range r.form[i].Values {
				keys[key] = true
			}
		}
		for _, key := range slices.Sorted(maps.Keys(keys)) {
			cells = append(cells, cell{inCase: i, key: key})
		}
	}
	terms := make([]term, len(rows))
	for i, c := range cells {
		for j, r := range rows {
			terms[j] = term{At: r.at, Value: c.get(r.form)}
		}
		cells[i].classes = fitValues(name, terms)
		if cells[i].classes == nil {
			return nil, false
		}
		cells[i].classes = shortestPeriod(cells[i].classes)
	}
	return cells, true
}

// shortestPeriod drops classes that only repeat. A fit can have them when it passes over an
// odd first value, and they would give rows that are alike different shapes.
func shortestPeriod(classes []rational.Value) []rational.Value {
	for p := 1; p <= len(classes)/2; p++ {
		if len(classes)%p == 0 && slices.EqualFunc(classes[p:], classes[:len(classes)-p], rational.Value.Equal) {
			return classes[:p]
		}
	}
	return classes
}

// shapeOf returns all of a form that is not a value. Forms of one shape can be fitted together.
func shapeOf(f piecewise.Form) string {
	var b strings.Builder
	for _, c := range f {
		fmt.Fprint(&b, ";", c.Void, c.Values[piecewise.ShapeKey].Coef())
		for _, s := range c.Spans {
			fmt.Fprint(&b, ",", s.Open, s.Period, s.Residue)
		}
	}
	return b.String()
}
