package working

import (
	"errors"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// Splitting leaves many small cells, most of which say the same. This file has them merged, and words their conditions.

// merge returns few pieces of a space that give the values of many. A point that none of the many has may get any value.
func (s *Sheet) merge(space cells.Cell, pieces []cells.Piece) (merged []cells.Piece, _ error) {
	var regions []piecewise.Region
	for _, piece := range pieces {
		values := map[string]value{}
		for k, x := range piece.Values {
			values[strconv.Itoa(k)] = x
		}
		regions = append(regions, piecewise.Region{Cell: piece.Cell, Sample: piecewise.Sample{Values: values}})
	}
	form, err := piecewise.Merger{Space: space, Orders: len(s.family.Orders)}.Merge(s.ctx, regions)
	for _, c := range form {
		values := make([]value, len(c.Values))
		for k := range values {
			values[k] = c.Values[strconv.Itoa(k)]
		}
		err = errors.Join(err, cells.Split(s.ctx, space, func(p *cells.Path) {
			if piecewise.Holds(p, c.Spans...) {
				merged = append(merged, p.Piece(values...))
			}
		}))
	}
	return merged, err
}

var errNo = errors.New("not throughout the cell")

// throughout reports whether something is true of all points of a cell.
func (s *Sheet) throughout(c cells.Cell, holds func(*cells.Path) bool) bool {
	return nil == cells.Split(s.ctx, c, func(p *cells.Path) {
		if !holds(p) {
			p.Fail(errNo)
		}
	})
}

// narrow returns the part of a cell that is in some classes, and where some forms are not negative.
func (s *Sheet) narrow(c cells.Cell, bounds []value, classes []cells.Variable) cells.Cell {
	for _, v := range classes {
		c, _ = c.InClass(v.Name, v.Period, v.Residue)
	}
	_ = cells.Split(s.ctx, c, func(p *cells.Path) { // assuming an affine form cannot fail
		for _, bound := range bounds {
			p.Assume(bound)
		}
		c = p.Cell()
	})
	return c
}

// lastIn returns the place of the last variable of a cell that a form holds, or −1.
func lastIn(c cells.Cell, form value) int {
	for k, v := range slices.Backward(c.Variables()) {
		if form.Has(algebra.Uses(v.Name)) {
			return k
		}
	}
	return -1
}

// describe returns the indices that a cell fixes, and the rest of it as a condition. That is nil
// if it says no more than the ranges of the orders do.
func (s *Sheet) describe(p *cells.Path) (indices map[string]value, when *expr.Node) {
	orders := s.orders
	indices = map[string]value{}
	var parts, classes []*expr.Node
	for k, v := range p.Cell().Variables() {
		x := p.Simplify(rational.Symbol(v.Name))
		switch {
		case x.Equal(rational.Symbol(v.Name)):
		case k < s.parameters():
			parts = append(parts, expr.Relation(expr.Var(v.Name), "==", s.Style.Bound(x)))
		default:
			indices[v.Name] = x
		}
		if steps := x.Sub(rational.Whole(v.Residue)).Div(rational.Whole(v.Period)); !steps.Coef().IsInt() {
			classes = append(classes, expr.Relation(expr.Apply("mod", s.Style.Bound(x), expr.Int(v.Period)), "==", expr.Int(v.Residue)))
		}
		orders = orders.With(v.Name)
	}
	var bounds []value
	for _, bound := range p.Cell().Bounds() {
		bounds = append(bounds, p.Simplify(s.tighten(p.Cell(), bound)))
	}
	bounds = slices.DeleteFunc(s.narrow(orders, bounds, nil).Pruned().Bounds(), func(bound value) bool {
		return slices.ContainsFunc(orders.Bounds(), bound.Equal)
	})
	var ranges []*expr.Node
	for k, v := range slices.Backward(orders.Variables()) {
		own := slices.DeleteFunc(slices.Clone(bounds), func(bound value) bool { return lastIn(orders, bound) != k })
		ranges = append(ranges, s.limits(v.Name, own)...)
	}
	return indices, expr.All(slices.Concat(parts, ranges, classes)...)
}

// tighten moves a bound on an index in to where its class has a member: an odd i ≥ 0 is i ≥ 1.
func (s *Sheet) tighten(c cells.Cell, bound value) value {
	last := lastIn(c, bound)
	if last < s.parameters() {
		return bound
	}
	for range c.Variables()[last].Period - 1 {
		closer := bound.Sub(bound.One())
		if s.throughout(c, func(p *cells.Path) bool { return p.NonNegative(closer) }) {
			bound = closer
		}
	}
	return bound
}

// limits solves some inequalities for a variable.
func (s *Sheet) limits(name string, bounds []value) []*expr.Node {
	var lower, upper []*expr.Node
	x := expr.Var(name)
	for _, bound := range bounds {
		line, den := bound.In(name)
		limit := s.Style.Bound(line[0].Div(line[1]).Neg())
		if line[1].Div(den[0]).Coef().Sign() > 0 {
			lower = append(lower, expr.Relation(x, ">=", limit))
		} else {
			upper = append(upper, expr.Relation(x, "<=", limit))
		}
	}
	if last := len(lower) - 1; last >= 0 && upper != nil {
		lower[last] = expr.Relation(lower[last].Args[1], "<=", x)
	}
	return append(lower, upper...)
}

// Case is the value of a quantity at some orders. When is nil for all.
type Case struct{ Value, When *expr.Node }

// outcome is some values that hold at some orders.
type outcome struct {
	values []value
	when   *expr.Node
}

func (s *Sheet) isMechanism(p *cells.Path) bool {
	return slices.ContainsFunc(s.checker.Mechanisms(), p.Inside)
}

// isLeftOut is true at a mechanism, and at a number that no self-stress has.
func (s *Sheet) isLeftOut(p *cells.Path) bool {
	return s.isMechanism(p) || slices.ContainsFunc(s.numbers, func(number string) bool {
		return !p.NonNegative(p.Total(s.checker.Excess(), 1)[0].Sub(rational.Symbol(number)))
	})
}

// overOrders works some values out at all orders but the mechanisms, and gathers them into few cases.
func (s *Sheet) overOrders(of func(*cells.Path) []value) (outcomes []outcome, err error) {
	var pieces []cells.Piece
	err = cells.Split(s.ctx, s.orders, func(p *cells.Path) {
		if !s.isLeftOut(p) {
			values := of(p)
			if s.numbers != nil { // one formula for two diagonals of a matrix would be an accident
				values = simplified(p, values)
			}
			pieces = append(pieces, p.Piece(values...))
		}
	})
	if err != nil {
		return nil, err
	}
	if values := s.common(pieces); values != nil {
		return []outcome{{values: values}}, s.ctx.Err()
	}
	pieces, err = s.merge(s.orders, pieces)
	for _, piece := range pieces {
		err = errors.Join(err, cells.Split(s.ctx, piece.Cell, func(p *cells.Path) {
			_, when := s.describe(p)
			values := simplified(p, piece.Values)
			at := slices.IndexFunc(outcomes, func(o outcome) bool { return slices.EqualFunc(o.values, values, value.Equal) })
			if at < 0 {
				at, outcomes = len(outcomes), append(outcomes, outcome{values: values})
			}
			outcomes[at].when = expr.Either(outcomes[at].when, when)
		}))
	}
	return outcomes, err
}

func simplified(p *cells.Path, values []value) (simple []value) {
	for _, x := range values {
		simple = append(simple, p.Simplify(x))
	}
	return simple
}

// common returns the values of a piece that serve all pieces, or nil.
func (s *Sheet) common(pieces []cells.Piece) []value {
	for _, candidate := range pieces {
		differs := func(piece cells.Piece) bool {
			return !s.throughout(piece.Cell, func(p *cells.Path) bool {
				return slices.EqualFunc(candidate.Values, piece.Values, func(x, y value) bool { return piecewise.Gives(p, x, y) })
			})
		}
		if !slices.ContainsFunc(pieces, differs) {
			return candidate.Values
		}
	}
	return nil
}

// cases is overOrders for one value, written out.
func (s *Sheet) cases(of func(*cells.Path) value) (cases []Case, err error) {
	outcomes, err := s.overOrders(func(p *cells.Path) []value { return []value{of(p)} })
	for _, o := range outcomes {
		cases = append(cases, Case{s.write(o.values[0]), o.when})
	}
	return cases, err
}
