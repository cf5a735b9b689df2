package chain

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/summation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// Gauge is the laws of some quantities that are linear in the forces, such as the two displacements of
// each joint of a group. Each quantity is a part, and has a name.
type Gauge struct {
	// Positions are those that the load or the quantities use, and Places is the cell of the orders and those.
	Positions []string
	Places    cells.Cell
	Indices   []string
	// Own is a form in the orders, positions and indices. It has each part's value in the primary system under its
	// name, and in each spanning self-stress under a SpanningKey.
	Own piecewise.Form
	// Along has the Index as one more variable, and each part's value in that self-stress.
	Along piecewise.Form
}

// Whole names the part of a gauge that has just one.
const Whole = typeset.ValueKey

// SpanningKey is that of a part's value in a spanning self-stress.
func SpanningKey(part string, k int) string { return fmt.Sprint(part, "#", k) }

// SizeKey is that under which the gauge of the spanning redundants has the square of the force that a unit of one stands for.
func SizeKey(k int) string { return fmt.Sprint("size ", k) }

// read returns a part of a gauge, with the constants as symbols.
func (x *solution) read(p *cells.Path, own piecewise.Sample, along []run, part string) value {
	terms := []value{own.Values[part]}
	for k, y := range x.spanning {
		terms = append(terms, rational.Symbol(y.name).Mul(own.Values[SpanningKey(part, k)]))
	}
	for _, segment := range cutApart(p, along) {
		for residue := range segment.period() {
			if factor := segment.values(0, residue)[part]; !factor.IsZero() {
				terms = append(terms, x.sum(p, run{segment.from, segment.to, segment.period(), residue, nil}, factor))
			}
		}
	}
	return rational.Sum(terms)
}

// cutApart returns runs as segments that do not overlap, as the runs themselves may at small orders.
func cutApart(p *cells.Path, runs []run) []segment {
	isIdle := func(r run) bool {
		for _, v := range r.values {
			if !v.IsZero() {
				return false
			}
		}
		return true
	}
	return cut(p, slices.DeleteFunc(slices.Clone(runs), isIdle))
}

// sum adds up a factor times X over a run.
func (x *solution) sum(p *cells.Path, r run, factor value) value {
	var terms []value
	if isShort(r.from, r.to) {
		for _, row := range members(p, r.from, r.to) {
			if remainder(p, row, r.period) == r.residue {
				terms = append(terms, at(p, factor, row).Mul(x.at(p, row)))
			}
		}
		return rational.Sum(terms)
	}
	for _, l := range x.laws {
		from, to := l.from, l.to
		if !p.NonNegative(from.Sub(r.from)) {
			from = r.from
		}
		if !p.NonNegative(r.to.Sub(to)) {
			to = r.to
		}
		if !p.NonNegative(to.Sub(from).Add(to.One())) {
			continue
		}
		period := rational.LCM(r.period, len(l.x))
		for residue := r.residue; residue < period; residue += r.period {
			terms = append(terms, sumInClass(p, factor.Mul(l.x[residue%len(l.x)]), run{from, to, period, residue, nil}))
		}
	}
	return rational.Sum(terms)
}

// sumInClass adds up polynomials times powers. The run may be empty, but may not go backwards.
func sumInClass(p *cells.Path, body value, r run) value {
	const step = "t'"
	first := r.from.Add(rational.Whole(rational.Mod(r.residue-remainder(p, r.from, r.period), r.period)))
	last := r.to.Sub(rational.Whole(rational.Mod(remainder(p, r.to, r.period)-r.residue, r.period)))
	from, to := first, last
	if r.period > 1 {
		row := rational.Symbol(step).Scale(rational.Int(r.period)).Add(first)
		body, _ = eval.Own(map[string]value{Index: row}).Substitute(body) // the Index is only above the line, or in powers
		from, to = value{}, last.Sub(first).Scale(rational.Frac(1, int64(r.period)))
	}
	sum, err := summation.Close(body, []string{Index, step}[min(r.period-1, 1)], from, to, nil)
	p.Adopt(err)
	return sum
}

// apart returns the part of a value that a beam would have, and the part that dies away, with its constants put in.
func (s *Solved) apart(x *solution, v value) (steady, dying value) {
	none := map[string]value{}
	for _, c := range x.constants {
		none[c.name] = value{}
	}
	steady, _ = v.Substitute(rational.With(none)) // v is linear in them
	dying = v.Sub(steady)
	if x.hasRatio {
		dying = s.reduced(dying)
	}
	return steady, with(dying, x.constants)
}

// with puts in the values of some constants, in which v is linear. It adds up above one line, since
// they share a long denominator.
func with(v value, constants []constant) value {
	var names []string
	below := rational.Const(rational.Int(1))
	for _, c := range constants {
		if v.Has(rational.Named(c.name)) {
			extra, _ := c.value.Den().Div(rational.GCD(below, c.value.Den()))
			names, below = append(names, c.name), below.Mul(extra)
		}
	}
	if names == nil {
		return v
	}
	var terms []value
	for _, g := range v.Num().Collect(rational.Named(names...)) {
		term := below.Value()
		if len(g.Mono) > 0 {
			c := constants[slices.IndexFunc(constants, func(c constant) bool { return c.name == g.Mono[0].Var.Name })]
			extra, _ := below.Div(c.value.Den())
			term = c.value.Num().Value().Mul(extra.Value())
		}
		terms = append(terms, term.Mul(g.Coef.Value()))
	}
	return rational.Sum(terms).Div(below.Value().Mul(v.Den().Value()))
}

// over returns the solution with the positions of a gauge among its orders, but for some that are to be indices.
func (s *Solved) over(g Gauge, indices ...string) *Solved {
	if len(g.Positions) == 0 {
		return s
	}
	wider := *s
	wider.orders, wider.positions = g.Places.Shadow(indices...), g.Positions
	wider.variables = slices.Concat(s.variables, g.Positions)
	return &wider
}

// reading is the parts of a gauge on one cell, with the constants as symbols. It keeps the gauge's other values.
type reading struct {
	cell cells.Cell
	piecewise.Sample
	*solution
}

func (s *Solved) read(g Gauge, parts ...string) (readings []reading, err error) {
	for _, x := range s.solutions {
		cell, meet := x.cell, true
		if len(g.Positions) > 0 {
			cell, meet = g.Places.Meet(x.cell)
		}
		if !meet {
			continue
		}
		if x.void {
			readings = append(readings, reading{cell, piecewise.Sample{Void: true}, x})
			continue
		}
		cell = cell.With(g.Indices...)
		err = cells.Split(s.ctx, cell, func(p *cells.Path) {
			own, found := sampleAt(p, g.Own, len(cell.Variables()))
			if !found || own.Void {
				return
			}
			values, along := map[string]value{}, runsOf(p, g.Along)
			values[SquareKey] = own.Values[SquareKey]
			for _, part := range parts {
				values[part] = x.read(p, own, along, part)
			}
			readings = append(readings, reading{p.Cell(), piecewise.Sample{Values: values}, x})
		})
		if err != nil {
			return nil, err
		}
	}
	return readings, nil
}

// SquareKey names a value of a gauge that is no part, and is handed on as it is: the square of a bar's length.
const SquareKey = "square"
