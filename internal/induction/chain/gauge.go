package chain

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// Gauge is the laws of some quantities that are linear in the redundants, such as the gaps at the cuts of
// those that span the others. Each quantity is a part, and has a name.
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
func (x *solution) read(p *cells.Path, own piecewise.Sample, along piecewise.Form, part string) value {
	terms := []value{own.Values[part]}
	for k, y := range x.spanning {
		terms = append(terms, rational.Symbol(y.name).Mul(own.Values[SpanningKey(part, k)]))
	}
	var products []cells.Piece
	space := p.Cell().With(Index)
	p.Adopt(cells.Split(p.Context(), space, func(q *cells.Path) {
		if factors, found := along.On(q, len(space.Variables())); found && !factors.Values[part].IsZero() {
			product := factors.Values[part].Mul(x.at(q, rational.Symbol(Index)))
			products = append(products, q.Piece(product))
		}
	}))
	sums, err := cells.Sum(p.Context(), products, Index)
	p.Adopt(err)
	return rational.Sum(terms).Add(p.Total(sums, 1)[0])
}

// apart returns the part of a value that a beam would have, and the part that dies away, with its constants put in.
func (s *Solved) apart(x *solution, v value) (steady, dying value) {
	none := map[string]value{}
	for _, c := range x.constants {
		none[c.name] = value{}
	}
	steady, _ = v.Substitute(rational.With(none)) // they stand in the numerator
	dying = v.Sub(steady)
	if x.hasRatio {
		dying = s.reduced(dying)
	}
	return steady, with(dying, x.constants)
}

// with puts in the values of some constants. It adds up over one denominator, since they share a long one.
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
	groups, degree := v.Num().Collect(rational.Named(names...)), 0
	for _, g := range groups {
		degree = max(degree, g.Mono.Degree())
	}
	var terms []value
	for _, g := range groups {
		term := below.Value().Pow(degree - g.Mono.Degree())
		for _, f := range g.Mono {
			c := constants[slices.IndexFunc(constants, func(c constant) bool { return c.name == f.Var.Name })]
			extra, _ := below.Div(c.value.Den())
			term = term.Mul(c.value.Num().Value().Mul(extra.Value()).Pow(f.Exp))
		}
		terms = append(terms, term.Mul(g.Coef.Value()))
	}
	return rational.Sum(terms).Div(below.Value().Pow(degree).Mul(v.Den().Value()))
}
