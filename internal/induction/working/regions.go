package working

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// Splitting leaves many small cells, most of which say the same. To print few, each cell drops
// its conditions one by one for as long as it meets no cell that says something else. Then the
// cells that lie inside others go.

// region is a cell, and the number of what is true on it.
type region struct {
	cell cells.Cell
	kind int
}

// merge returns few regions that cover the given ones, and lie within a cell that has the same variables.
func (s *Sheet) merge(within cells.Cell, regions []region) (merged []region) {
	for _, r := range regions {
		if slices.ContainsFunc(merged, func(old region) bool { return s.covers(old, r) }) {
			continue
		}
		wide := region{s.widen(within, r, regions), r.kind}
		merged = append(slices.DeleteFunc(merged, func(old region) bool { return s.covers(wide, old) }), wide)
	}
	return merged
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

func (s *Sheet) covers(outer, inner region) bool {
	return outer.kind == inner.kind && s.throughout(inner.cell, func(p *cells.Path) bool { return p.Inside(outer.cell) })
}

func (s *Sheet) widen(within cells.Cell, r region, all []region) cells.Cell {
	bounds, classes := r.cell.Bounds(), slices.Clone(r.cell.Variables())
	isClear := func(bounds []value) bool {
		c := s.narrow(within, bounds, classes)
		return !slices.ContainsFunc(all, func(other region) bool {
			if other.kind == r.kind {
				return false
			}
			_, meet := c.Meet(other.cell)
			return meet
		})
	}
	for k, class := range classes {
		for period := 1; period <= class.Period; period++ {
			classes[k].Period, classes[k].Residue = period, class.Residue%period
			if class.Period%period == 0 && (period == class.Period || isClear(bounds)) {
				break
			}
		}
	}
	// Bounds on the orders go first, since a kind of joint is better told by its index.
	slices.SortStableFunc(bounds, func(a, b value) int { return lastIn(r.cell, a) - lastIn(r.cell, b) })
	for k := 0; k < len(bounds); {
		if fewer := slices.Delete(slices.Clone(bounds), k, k+1); isClear(fewer) {
			bounds = fewer
		} else {
			k++
		}
	}
	return s.narrow(within, bounds, classes)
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
	return s.isMechanism(p) || s.isUnnumbered(p)
}

func (s *Sheet) isUnnumbered(p *cells.Path) bool {
	return slices.ContainsFunc(s.numbers, func(number string) bool {
		return !p.NonNegative(p.Total(s.checker.Excess(), 1)[0].Sub(rational.Symbol(number)))
	})
}

// overOrders works some values out at all orders but the mechanisms, and gathers them into few cases.
func (s *Sheet) overOrders(of func(*cells.Path) []value) (outcomes []outcome, err error) {
	var pieces []cells.Piece
	err = cells.Split(s.ctx, s.orders, func(p *cells.Path) {
		if !s.isLeftOut(p) {
			values := of(p)
			pieces = append(pieces, p.Piece(values...))
		}
	})
	if err != nil {
		return nil, err
	}
	var regions []region
	for len(pieces) > 0 {
		values, served := s.commonest(pieces)
		for _, k := range slices.Backward(served) {
			regions = append(regions, region{pieces[k].Cell, len(outcomes)})
			pieces = slices.Delete(pieces, k, k+1)
		}
		outcomes = append(outcomes, outcome{values: values})
	}
	if len(outcomes) == 1 {
		return outcomes, s.ctx.Err()
	}
	for _, r := range s.merge(s.orders, regions) {
		err = errors.Join(err, cells.Split(s.ctx, r.cell, func(p *cells.Path) {
			_, when := s.describe(p)
			outcomes[r.kind].when = expr.Either(outcomes[r.kind].when, when)
		}))
	}
	return outcomes, err
}

// commonest returns the values of one piece that serve most pieces, and the places of those.
func (s *Sheet) commonest(pieces []cells.Piece) (values []value, served []int) {
	for k, candidate := range pieces {
		same := func(piece cells.Piece) bool { return slices.EqualFunc(piece.Values, candidate.Values, value.Equal) }
		if slices.ContainsFunc(pieces[:k], same) {
			continue
		}
		var serves []int
		for l, piece := range pieces {
			agrees := func(p *cells.Path) bool {
				return slices.EqualFunc(piece.Values, candidate.Values, func(x, y value) bool { return p.Vanishes(x.Sub(y)) })
			}
			if same(piece) || s.throughout(piece.Cell, agrees) {
				serves = append(serves, l)
			}
		}
		if len(serves) > len(served) {
			values, served = candidate.Values, serves
		}
	}
	return values, served
}

// cases is overOrders for one value, written out.
func (s *Sheet) cases(of func(*cells.Path) value) (cases []Case, err error) {
	outcomes, err := s.overOrders(func(p *cells.Path) []value { return []value{of(p)} })
	for _, o := range outcomes {
		cases = append(cases, Case{s.write(o.values[0]), o.when})
	}
	return cases, err
}
