package checker

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// Question is what a formula is for: a result, or with a Group the force in each of its bars, or the displacement
// of each of its joints along an axis. The formula of a group is in the Indices.
type Question struct {
	model.Result
	Group string
	Axis  int
}

// Confirm returns nil if a formula is proved to answer a question at every order at which the truss is
// rigid, and is undefined only at mechanisms.
func (c *Checker) Confirm(q Question, formula *expr.Node) error {
	err := c.places()
	var answers []answer
	if err == nil {
		answers, err = c.answers(q)
	}
	for k := 0; k < len(answers) && err == nil; k++ {
		a := answers[k]
		truth := func(p *cells.Path) value { return c.completed(p, q.Load, a.at(p)) }
		err = c.each(c.Orders, a.part, a.what, func(p *cells.Path) {
			c.compare(p, truth, func() value { return c.evaluate(p, formula, a.part.Label.Indices...) })
		})
	}
	return c.refusal(err)
}

// compare demands that a formula be the truth, and undefined where the truss is a mechanism.
func (c *Checker) compare(p *cells.Path, truth func(*cells.Path) value, formula func() value) {
	if c.isMechanism(p) {
		failure := p.Try(func() { formula() })
		if failure == nil {
			p.Fail(errors.New("the truss is a mechanism, but the formula has a value"))
		} else if !errors.Is(failure, expr.ErrUndefined) {
			p.Adopt(failure)
		} else if len(failure.Cell.Variables()) > len(p.Cell().Variables()) {
			p.GiveUp("a term of a sum is undefined") // perhaps at only some of these mechanisms
		}
		return
	}
	want := truth(p) // first, since it may grant a divisor that the formula has too
	both := algebra.InRotations(formula(), want)
	demandZero(p, both[0].Sub(both[1]), errFalse)
}

// covers demands that every order have a value of each position that a result does not use. The
// checker speaks only of the orders that have, and the result is claimed for all.
func (c *Checker) covers(r model.Result) error {
	used := c.Model.Only([]model.Result{r}).PositionNames()
	if len(used) == len(c.Model.Positions) {
		return nil
	}
	return cells.Split(c.ctx, c.Bare.With(c.Model.PositionNames()...), func(p *cells.Path) {
		for _, g := range c.Model.Positions {
			from, to, at := c.evaluate(p, g.From), c.evaluate(p, g.To), rational.Symbol(g.Index)
			if !slices.Contains(used, g.Index) && !p.NonNegative(to.Sub(from)) {
				p.GiveUp("the position %s has no value at some orders; ask for this result by itself", g.Index)
			}
			if !p.Assume(at.Sub(from)) || !p.Assume(to.Sub(at)) {
				return
			}
		}
	})
}
