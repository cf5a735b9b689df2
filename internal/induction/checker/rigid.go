package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// A truss is rigid if no motion of its joints but zero keeps all bars and links at their lengths.
// Take such a motion, and go through the joints in turn. A joint cannot move
//
//   - along one of its links;
//   - along a bar to a joint of an earlier turn, which stands still;
//   - along a force that some state, a hold, leaves on it and on no other joint. For the work of
//     that force on the motion equals that of the bars, which is none.
//
// If these directions span the space at every joint, all stand still.

// Rigid returns nil if the truss is proved rigid at every order at which Result asks for a value.
func (c *Checker) Rigid() error {
	held := field{}
	for group, links := range c.links {
		held[group] = slices.Clone(links)
	}
	holds, err := c.numbered(Hold)
	for k := 0; k < len(holds) && err == nil; k++ {
		err = c.addHold(held, holds[k])
	}
	for k := 0; k < len(c.Bars) && err == nil; k++ {
		err = c.addBars(held, c.Bars[k])
	}
	for k := 0; k < len(c.Joints) && err == nil; k++ {
		err = c.eachStanding(c.Orders, c.Joints[k], "joint", func(p *cells.Path) {
			if len(basis(p, held[c.Joints[k].Label.Group])) < c.Model.Dim {
				p.Fail(errors.New("it is not held by the joints before it"))
			}
		})
	}
	return c.refusal(err)
}

// addHold adds the direction of the one force that a state leaves unbalanced.
func (c *Checker) addHold(held field, hold *state) error {
	var loaded []cells.Piece
	for _, joint := range c.Joints {
		group := joint.Label.Group
		var ones []cells.Piece
		err := c.eachStanding(c.Orders, joint, "joint", func(p *cells.Path) {
			force, rest := c.unbalanced(p, hold, group)
			if slices.ContainsFunc(rest, func(x value) bool { return !p.Vanishes(x) }) {
				force = model.Vec{p.Simplify(force[0]), p.Simplify(force[1]), p.Simplify(force[2])}
				held[group] = append(held[group], p.Piece(gram(force)...))
				ones = append(ones, p.Piece(rational.Whole(1)))
			}
		})
		if err == nil {
			ones, err = c.sum(ones, joint.Variables)
		}
		if err != nil {
			return err
		}
		loaded = append(loaded, ones...)
	}
	return cells.Split(c.ctx, c.Orders, func(p *cells.Path) {
		if !p.NonNegative(rational.Whole(1).Sub(p.Total(loaded, 1)[0])) {
			p.Fail(fmt.Errorf("%s leaves more than one joint out of equilibrium", hold.name))
		}
	})
}

// addBars adds the direction of each bar of a part to its end with the later turn.
func (c *Checker) addBars(held field, bar pattern.Part) error {
	from, to := bar.Joints[0], bar.Joints[1]
	fromTurn, err := c.formula(Key{Kind: Turn, Group: from.Group.Name})
	if err != nil {
		return err
	}
	toTurn, err := c.formula(Key{Kind: Turn, Group: to.Group.Name})
	if err != nil {
		return err
	}
	return c.eachStanding(c.Orders, bar, "bar", func(p *cells.Path) {
		sign := p.Sign(c.evaluate(p, toTurn, to.Indices...).Sub(c.evaluate(p, fromTurn, from.Indices...)))
		if sign != 0 && !p.Failed() {
			p.Adopt(c.gather(held, p.Piece(gram(bar.Vector)...), bar.Joints[(sign+1)/2], bar.Variables))
		}
	})
}
