package chain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Index is the variable that counts the redundants. No file can have that name.
const Index = "k'"

const (
	// shortRun is the most rows that are taken one by one, though they are alike.
	shortRun = 4
	// mostSingles bounds the rows that are taken one by one for want of a stretch.
	mostSingles = 24
)

// Errors for equations that have no solution of this kind.
var (
	ErrNoRatio = samples.ErrNoRatio
	ErrWide    = errors.New("each redundant acts on more than its two neighbours, so the ratios are roots of a higher degree")
)

// run is a case of a form, along the Index, with whole ends.
type run struct {
	from, to        value
	period, residue int
	values          map[string]value
}

func remainder(p *cells.Path, x value, period int) int {
	if period == 1 {
		return 0
	}
	r, _ := p.Remainder(x, period).Int()
	return r
}

// runsOf returns the cases of a form that apply on a path, which has all its variables but the Index.
func runsOf(p *cells.Path, form piecewise.Form) (runs []run) {
	for _, c := range form {
		last := len(c.Spans) - 1
		if last >= 0 && c.Spans[last].Name == Index && piecewise.Holds(p, c.Spans[:last]...) {
			s := c.Spans[last]
			runs = append(runs, run{p.Floor(s.From.Neg()).Neg(), p.Floor(s.To), s.Period, s.Residue, c.Values})
		}
	}
	return runs
}

// segment is the rows between two neighbouring ends of runs. It may be empty.
type segment struct {
	from, to value
	// tables has, for each form, its runs that cover the segment.
	tables [][]run
}

func (s segment) period() int {
	period := 1
	for _, r := range slices.Concat(s.tables...) {
		period = rational.LCM(period, r.period)
	}
	return period
}

// values returns what one of the forms has in a residue class.
func (s segment) values(table, residue int) map[string]value {
	for _, r := range s.tables[table] {
		if rational.Mod(residue, r.period) == r.residue {
			return r.values
		}
	}
	return nil
}

// cut returns the segments into which the runs of some forms part the rows of the first.
func cut(p *cells.Path, tables ...[]run) (segments []segment) {
	var ends []value // each is the first row of a segment
	for _, r := range slices.Concat(tables...) {
		for _, end := range []value{r.from, r.to.Add(r.to.One())} {
			if !slices.ContainsFunc(ends, end.Equal) {
				ends = append(ends, end)
			}
		}
	}
	sortOn(p, ends)
	for k := 0; k+1 < len(ends); k++ {
		s := segment{from: ends[k], to: ends[k+1].Sub(rational.Whole(1))}
		for _, runs := range tables {
			s.tables = append(s.tables, slices.DeleteFunc(slices.Clone(runs), func(r run) bool {
				return slices.IndexFunc(ends, r.from.Equal) > k || slices.IndexFunc(ends, r.to.Add(r.to.One()).Equal) <= k
			}))
		}
		if len(s.tables[0]) > 0 {
			segments = append(segments, s)
		}
	}
	return segments
}

// sortOn sorts affine forms. It starts from their order well inside the cell, and keeps that where
// they tie, so that one path takes as many of the small orders as it can.
func sortOn(p *cells.Path, forms []value) {
	const deep = 50 // more than the usual constants
	inside, cell := eval.Own(), p.Cell().Deeper(deep)
	point, _ := cell.Point()
	for k, x := range point {
		inside.Set(cell.Variables()[k].Name, rational.Whole(x))
	}
	slices.SortStableFunc(forms, func(a, b value) int {
		gap, _ := inside.Substitute(a.Sub(b)) // an affine form has no divisor
		return gap.Coef().Sign()
	})
	for k := 1; k < len(forms); k++ {
		for j := k; j > 0 && !p.NonNegative(forms[j].Sub(forms[j-1])); j-- {
			forms[j], forms[j-1] = forms[j-1], forms[j]
		}
	}
}

// isShort reports whether a range has a few members, whatever the orders.
func isShort(from, to value) bool {
	last, constant := to.Sub(from).Int()
	return constant && last < shortRun
}

// members returns those of a range that is bounded on the path.
func members(p *cells.Path, from, to value) (list []value) {
	for k := from; p.NonNegative(to.Sub(k)) && !p.Failed(); k = k.Add(k.One()) {
		list = append(list, k)
		if len(list) > mostSingles {
			p.Fail(fmt.Errorf("more than %d redundants in a row follow no law", mostSingles))
		}
	}
	return list
}

// at puts a row for the Index.
func at(p *cells.Path, v, row value) value { return p.Substitute(v, map[string]value{Index: row}) }
