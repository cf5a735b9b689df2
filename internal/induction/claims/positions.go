package claims

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
)

// A position is one more coordinate of a point, after the orders, and a claim is judged over its whole
// range. The cells take that as it is. What looks at large orders does not, since a position may
// grow with them, so it gives way to values at every place.

// about returns the family as far as a claim concerns it. Its positions are those of the result,
// or all if the claim brings in another.
func about(f *family.Family, claim Claim) *family.Family {
	if len(f.Positions) == 0 {
		return f
	}
	g := f.Only(Claimed(f.Results(), []Claim{claim}))
	for _, name := range f.PositionNames() {
		if !slices.Contains(g.PositionNames(), name) && (f.Uses(claim.Formula, name) || f.Uses(claim.Link.When, name)) {
			g.Positions = f.Positions
		}
	}
	return g
}

// coordinates names those of a point.
func coordinates(f *family.Family) []string { return slices.Concat(f.OrderNames(), f.PositionNames()) }

func (j *judge) hasPositions() bool { return len(j.family.Positions) > 0 }

// split visits the cells of all orders and places.
func (j *judge) split(visit func(*cells.Path)) error {
	var space cells.Cell
	for _, o := range j.family.Orders {
		space = space.From(o.Name, o.Least)
	}
	var ranges []*expr.Node
	for _, g := range j.family.Positions {
		ranges = append(ranges, expr.Relation(g.From, "<=", expr.Var(g.Index)), expr.Relation(expr.Var(g.Index), "<=", g.To))
	}
	inRange, defs := expr.All(ranges...), j.family.Env().Defs
	return cells.Split(j.ctx, space.With(j.family.PositionNames()...), func(p *cells.Path) {
		if p.Scope(defs).Holds(inRange) {
			visit(p)
		}
	})
}

// pointsAt returns all points that have some orders.
func (j *judge) pointsAt(orders []int) (points [][]int, _ error) {
	if !j.hasPositions() {
		return [][]int{orders}, nil
	}
	places, err := j.family.Places(orders...)
	for _, place := range places {
		points = append(points, slices.Concat(orders, place))
	}
	return points, err
}

// placed returns a family with its positions as at a point, and the orders of that point.
func placed(f *family.Family, point []int) (_ *family.Family, orders []int) {
	count := len(f.Orders)
	return f.At(point[count:]), point[:count:count]
}

// firstOrders returns those at which a claim in a position is compared place by place.
func (j *judge) firstOrders() [][]int {
	const most = 12 // a round number; with two positions the points grow as its cube
	all := j.run()
	return all[:min(most, len(all))]
}

// weighOverPlaces is weigh for a claim in a position, given what the cells say of it.
func (j *judge) weighOverPlaces(claim *expr.Node, d decision) (c comparison) {
	if d.witness != nil {
		return j.failingAt(claim, d.witness, d.complete)
	}
	c.unsure = true
	for _, orders := range j.firstOrders() {
		points, err := j.pointsAt(orders)
		for _, point := range points {
			if j.ctx.Err() == nil && j.compareAt(claim, j.fix(point)).failure != nil {
				return j.failingAt(claim, point, false)
			}
		}
		if err == nil {
			c.compared = append(c.compared, orders)
		}
	}
	return c
}

// failingAt returns a failure. Its tail has the two values there, from which a wrong factor can be guessed.
func (j *judge) failingAt(claim *expr.Node, point []int, earliest bool) comparison {
	c := comparison{failure: j.fix(point), earliest: earliest}
	right, errRight := j.env(c.failure).Eval(j.right)
	claimed, errClaimed := j.env(c.failure).Eval(claim)
	if errRight == nil && errClaimed == nil {
		c.tail.Classes = []eventual.Class{{Values: []value{right, claimed}}}
	}
	return c
}
