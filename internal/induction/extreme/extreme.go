// Package extreme finds the bars of a group with the greatest force, at all orders at once,
// from the formula of that force.
//
// The bars fall into cells, on each of which the force is one plain formula. Each cell is cut
// further by the sign of the step from one bar to the next, so that the force rises, falls
// or stays level along the last index. Its greatest value is then at an end, or everywhere.
// Those candidates are compared, as functions of the other variables, and the index is gone.
// When no index is left, the cells are ranges and residue classes of the orders.
package extreme

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/inequality"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// mostPieces bounds the cells at each stage. Beyond it nobody would read the answer.
const mostPieces = 600

var errTooManyCases = errors.New("there are too many cases")

// box is some bars: a span for each index, outermost first.
type box []piecewise.Span

// peak is the greatest force among some bars, and those that have it. It may have no bars.
type peak struct {
	force value
	bars  []box
	void  bool // the truss is a mechanism
}

// piece is a peak at each point of a cell. Its boxes span the indices that the cell lacks.
type piece struct {
	cell cells.Cell
	peak
	slope int // the sign of the step along the last variable, once that is known
}

// Group is the force in a group of bars.
type Group struct {
	Orders  []model.Order
	Indices []string
	Force   *typeset.Formula
}

func (g Group) space() (c cells.Cell) {
	for _, o := range g.Orders {
		c = c.From(o.Name, o.Least)
	}
	return c
}

// Greatest returns the most stretched bars, if sense is 1, or the most compressed, if it is −1,
// with their force under typeset.ValueKey. The form has no case where no bar is so strained.
// The error says why the question could not be decided.
func (g Group) Greatest(ctx context.Context, sense int) (piecewise.Form, error) {
	pieces, err := g.pieces(ctx, sense)
	for k := len(g.Indices) - 1; k >= 0 && err == nil; k-- {
		pieces, err = monotonic(ctx, pieces, g.Indices[k])
		if err == nil {
			pieces, err = peaks(ctx, pieces, g.space().With(g.Indices[:k]...), g.Indices[k])
		}
	}
	if err != nil {
		return nil, err
	}
	pieces, err = g.strained(ctx, pieces, sense)
	if err != nil {
		return nil, err
	}
	return g.form(ctx, pieces)
}

// branch returns the branch of the formula that applies, or nil.
func (g Group) branch(s cells.Scope, voidOnly bool) *typeset.Branch {
	for k, b := range g.Force.Branches {
		if (b.Void || !voidOnly) && (b.When == nil || s.Holds(g.Force.WriteOut(b.When))) {
			return &g.Force.Branches[k]
		}
	}
	return nil
}

// pieces returns the force of each bar, times the sense.
func (g Group) pieces(ctx context.Context, sense int) (pieces []piece, err error) {
	err = cells.Split(ctx, g.space().With(g.Indices...), func(p *cells.Path) {
		s := p.Scope(nil)
		if b := g.branch(s, false); b != nil && !b.Void {
			force := s.Eval(g.Force.WriteOut(b.Flat())).Scale(rational.Int(sense))
			pieces = keep(p, pieces, piece{peak: peak{force: force, bars: []box{nil}}})
		}
	})
	return pieces, err
}

// keep adds a piece on the cell that a path has come to.
func keep(p *cells.Path, pieces []piece, found piece) []piece {
	if len(pieces) == mostPieces {
		p.Adopt(errTooManyCases)
	}
	found.cell = p.Cell()
	return append(pieces, found)
}

// compare returns the sign of x − y. Forces whose lengths vary are compared by their squares,
// which have no roots.
func compare(p *cells.Path, x, y value) int {
	varyingRoot := func(v *rational.Var) bool { return rational.IsRoot(v) && !algebra.IsNumeric(v.Value()) }
	if x.Equal(y) || !x.Has(varyingRoot) && !y.Has(varyingRoot) {
		return inequality.Compare(p, x, y)
	}
	first, second := inequality.Compare(p, x, value{}), inequality.Compare(p, y, value{})
	if first != second {
		return cmp.Compare(first, second)
	}
	return first * inequality.Compare(p, x.Mul(x), y.Mul(y))
}

func lastVariable(c cells.Cell) cells.Variable { return c.Variables()[len(c.Variables())-1] }

// monotonic cuts the pieces until each has one slope along an index.
func monotonic(ctx context.Context, pieces []piece, index string) (parts []piece, err error) {
	for _, whole := range pieces {
		err := cells.Split(ctx, whole.cell, func(p *cells.Path) {
			// A part is compared in steps of its own period, which the comparison may lengthen.
			for period := 0; period != lastVariable(p.Cell()).Period && !p.Failed(); {
				period = lastVariable(p.Cell()).Period
				next := p.Substitute(whole.force, map[string]value{index: rational.Symbol(index).Add(rational.Whole(period))})
				whole.slope = compare(p, next, whole.force)
			}
			parts = keep(p, parts, whole)
		})
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// peaks takes an index out of monotonic pieces. Space has the other variables.
func peaks(ctx context.Context, pieces []piece, space cells.Cell, index string) (out []piece, err error) {
	err = cells.Split(ctx, space, func(p *cells.Path) {
		var best peak
		for _, part := range pieces {
			from, to, open, ok := inequality.Extent(p, part.cell)
			if open {
				p.GiveUp("the bars have no last %s", index)
			}
			if !ok {
				continue
			}
			own := part.peakBetween(p, index, from, to)
			sign := 1
			if best.bars != nil {
				sign = compare(p, own.force, best.force)
			}
			if sign > 0 {
				best = own
			} else if sign == 0 {
				best.bars = slices.Concat(best.bars, own.bars)
			}
		}
		if best.bars != nil {
			out = keep(p, out, piece{peak: best})
		}
	})
	return out, err
}

// peakBetween returns the peak of a monotonic piece whose index runs between two ends.
func (part piece) peakBetween(p *cells.Path, index string, from, to value) peak {
	class := lastVariable(part.cell)
	span := piecewise.Span{Name: index, From: from, To: to, Period: class.Period, Residue: class.Residue}
	if part.slope > 0 {
		span.From = to
	} else if part.slope < 0 {
		span.To = from
	}
	at := map[string]value{index: span.From}
	found := peak{force: p.Substitute(part.force, at)}
	for _, inner := range part.bars {
		inner = slices.Clone(inner)
		if span.From.Equal(span.To) {
			span.Period, span.Residue = 1, 0
			for k, s := range inner {
				inner[k].From, inner[k].To = p.Substitute(s.From, at), p.Substitute(s.To, at)
			}
		}
		found.bars = append(found.bars, append(box{span}, inner...))
	}
	return found
}

// strained returns a piece for all values of the orders. It keeps the peaks that are
// positive, and gives their forces their own sign again.
func (g Group) strained(ctx context.Context, pieces []piece, sense int) (out []piece, err error) {
	err = cells.Split(ctx, g.space(), func(p *cells.Path) {
		found := peak{void: g.branch(p.Scope(nil), true) != nil}
		at := slices.IndexFunc(pieces, func(part piece) bool { return p.Inside(part.cell) })
		if !found.void && at >= 0 && inequality.Compare(p, pieces[at].force, value{}) > 0 {
			found = pieces[at].peak
			found.force = found.force.Scale(rational.Int(sense))
		}
		out = keep(p, out, piece{peak: found})
	})
	return out, err
}

// Applies returns the orders at which some branch of the formula applies to the bar with the
// given indices, as a form with no quantities. Defs defines the names in those indices.
func (g Group) Applies(ctx context.Context, indices []*expr.Node, defs map[string]*expr.Node) (piecewise.Form, error) {
	var pieces []piece
	err := cells.Split(ctx, g.space(), func(p *cells.Path) {
		s := p.Scope(nil)
		for k, index := range p.Scope(defs).EvalAll(indices) {
			s = s.Bind(g.Indices[k], index)
		}
		var found peak
		if b := g.branch(s, false); b != nil && !b.Void {
			found.bars = []box{nil}
		}
		pieces = keep(p, pieces, piece{peak: found})
	})
	if err != nil {
		return nil, err
	}
	return g.form(ctx, pieces)
}
