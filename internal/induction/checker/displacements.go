package checker

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// displacement returns that of the joint of a term along its direction, wherever in its part that stands.
func (c *Checker) displacement(load string, term pattern.Part) (func(*cells.Path) value, error) {
	solved, err := c.solution(load)
	if solved != nil || err != nil {
		return func(p *cells.Path) value { return c.resolved(p, solved.motion.at(p, term.Joints[0]).Dot(term.Vector)) }, err
	}
	loaded, err := c.balancing(Load, load, c.Loads)
	if err != nil {
		return nil, err
	}
	// The indices of a load's line may be spelt like those of the term.
	own, err := term.Apart(c.ctx)
	if err != nil {
		return nil, err
	}
	back := map[string]string{}
	for k, name := range own.Variables {
		back[name] = term.Variables[k]
	}
	unit, err := c.wandering(own)
	if err != nil {
		return nil, err
	}
	return c.reading(loaded, func(s *state) ([]cells.Piece, error) {
		shift, err := c.shift(s, unit)
		if err != nil {
			return nil, err
		}
		return cells.Rename(c.ctx, shift, back)
	})
}

// squares returns the sum of the squares of the displacements that a find names.
func (c *Checker) squares(r model.Result) (func(*cells.Path) value, error) {
	total, err := c.overTerms(r.Find, func(term pattern.Part) (func(*cells.Path) value, error) {
		moved, err := c.displacement(r.Load, term)
		return func(p *cells.Path) value { return moved(p).Pow(2) }, err
	})
	return func(p *cells.Path) value { return p.Total(total, 1)[0] }, err
}

// Displacements is Result for the displacement of every joint of a group along an axis, as a formula in the Indices.
func (c *Checker) Displacements(load, group string, axis int, formula *expr.Node) error {
	if !slices.Contains(c.Model.LoadCases(), load) || !slices.Contains(c.Model.JointGroups(), group) || axis < 0 || axis >= c.Model.Dim {
		return c.refusal(fmt.Errorf("the family has no displacements %s.%s", load, group))
	}
	err := c.covers(model.Result{Load: load})
	for _, joint := range slices.Concat(c.Joints, c.Aliases) {
		if err != nil || joint.Label.Group.Name != group {
			continue
		}
		joint.Vector = model.UnitVec(axis)
		var truth func(*cells.Path) value
		truth, err = c.displacement(load, joint)
		if err == nil {
			err = c.each(c.Orders, joint, "joint", func(p *cells.Path) {
				c.compare(p, truth, func() value { return c.evaluate(p, formula, joint.Label.Indices...) })
			})
		}
	}
	return c.refusal(err)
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
