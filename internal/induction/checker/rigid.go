package checker

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// A truss is rigid if no motion of its joints but zero keeps all bars and links at their lengths.
// The forces that any state leaves on the joints do no work on such a motion, since their work
// equals that of the bars. The elimination order gives each joint a step. Suppose that the joints
// of all earlier steps stand still. Then a joint cannot move
//
//  1. along one of its links;
//  2. along a force that some state, a hold, leaves on it and on no other joint;
//  3. along a bar to a joint of an earlier step;
//  4. along an axis, if every joint of its group has a hold for that axis. That is a state which,
//     with a unit force along the axis on the joint, leaves only forces that do no work by 1 or 2,
//     forces on earlier joints, and forces along the axis on joints of the same group and step
//     whose magnitudes add up to less than 1. For take the joint of that group and step that moves
//     farthest along the axis, by d. The work of its unit force equals that of the forces left,
//     which is less than d in magnitude, unless d is zero.
//
// If these directions span the space at every joint, all stand still.

// Rigid returns nil if the truss is proved rigid at every order at which Confirm asks for a value.
func (c *Checker) Rigid() error {
	held := field{}
	for group, links := range c.links {
		held[group] = slices.Clone(links)
	}
	holds, err := c.numbered(Hold)
	for k := 0; k < len(holds) && err == nil; k++ {
		err = c.addHold(held, holds[k])
	}
	idle := maps.Clone(held) // by 1 and 2, which ask nothing of other joints
	for _, joint := range c.Joints {
		for axis := 0; axis < c.Model.Dim && err == nil; axis++ {
			err = c.addAxis(held, idle, joint, axis)
		}
	}
	for k := 0; k < len(c.Bars) && err == nil; k++ {
		err = c.addBars(held, c.Bars[k])
	}
	for k := 0; k < len(c.Joints) && err == nil; k++ {
		err = c.eachStanding(c.Orders, c.Joints[k], "joint", func(p *cells.Path) {
			if len(c.basis(p, held[c.Joints[k].Label.Group])) < c.Model.Dim {
				p.Fail(errors.New("it is not held by the joints before it"))
			}
		})
	}
	return c.refusal(err)
}

// addHold adds the direction of the one force that a state leaves unbalanced.
func (c *Checker) addHold(held field, hold *state) error {
	loaded, err := c.overJoints(c.Orders, func(p *cells.Path, joint pattern.Label) value {
		force, rest := c.unbalanced(p, hold, joint.Group)
		if allVanish(p, rest) {
			return value{}
		}
		force = model.Vec{p.Simplify(force[0]), p.Simplify(force[1]), p.Simplify(force[2])}
		held[joint.Group] = append(held[joint.Group], p.Piece(force[:]...))
		return rational.Whole(1)
	})
	if err != nil {
		return err
	}
	return cells.Split(c.ctx, c.Orders, func(p *cells.Path) {
		if !p.NonNegative(rational.Whole(1).Sub(p.Total(loaded, 1)[0])) {
			p.Fail(fmt.Errorf("%s leaves more than one joint out of equilibrium", hold.name))
		}
	})
}

// addAxis adds an axis to the joints of a part, if their group has holds for it. Rule 4 needs
// those of the whole group, and Rigid fails unless every part passes.
func (c *Checker) addAxis(held, idle field, joints pattern.Part, axis int) error {
	group, along := joints.Label.Group, model.UnitVec(axis)
	key := Key{Kind: HoldAt, Of: group.Name + "." + "xyz"[axis:axis+1]}
	if found, err := c.isGiven(key.Kind, key.Of); !found || err != nil {
		return err
	}
	held[group] = append(held[group], cells.Piece{Cell: joints.Cell, Values: along[:]})
	place, err := joints.Apart(c.ctx)
	if err != nil {
		return err
	}
	hold, err := c.read(place.Cell, share{key, rational.Whole(1), place.Label.Indices})
	if err == nil {
		err = c.gather(hold.forces, cells.Piece{Cell: place.Cell, Values: along[:]}, place.Label, nil)
	}
	if err != nil {
		return err
	}
	left, err := c.overJoints(place.Cell, func(p *cells.Path, joint pattern.Label) value {
		force, directions := model.Vec(p.Total(hold.forces[joint.Group], len(along))), c.basis(p, idle[joint.Group])
		if allVanish(p, outside(directions, force)) || c.compareSteps(p, joint, place.Label) < 0 {
			return value{}
		}
		across := force.Sub(along.Scale(force[axis]))
		if joint.Group != group || c.compareSteps(p, joint, place.Label) > 0 || !allVanish(p, outside(directions, across)) {
			p.Fail(errors.New("it is not in equilibrium"))
		}
		component := p.Simplify(force[axis])
		return component.Mul(rational.Whole(p.Sign(component)))
	})
	if err != nil {
		return fmt.Errorf("%s: %w", hold.name, err)
	}
	return c.eachStanding(c.Orders, place, "joint", func(p *cells.Path) {
		if p.Sign(rational.Whole(1).Sub(p.Total(left, 1)[0])) <= 0 {
			p.Fail(fmt.Errorf("%s leaves forces that are not less than the unit force", hold.name))
		}
	})
}

// addBars adds the direction of each bar of a part to its end with the later step.
func (c *Checker) addBars(held field, bar pattern.Part) error {
	return c.eachStanding(c.Orders, bar, "bar", func(p *cells.Path) {
		sign := c.compareSteps(p, bar.Joints[1], bar.Joints[0])
		if sign != 0 && !p.Failed() {
			p.Adopt(c.direct(held, p.Cell(), bar.Vector, bar.Joints[(sign+1)/2], bar.Variables))
		}
	})
}

// compareSteps returns −1, 0 or 1 as a comes before, with or after b in the elimination order.
func (c *Checker) compareSteps(p *cells.Path, a, b pattern.Label) int {
	stepA := c.lemma(p, Key{Kind: Turn, Group: a.Group.Name}, a.Indices...)
	stepB := c.lemma(p, Key{Kind: Turn, Group: b.Group.Name}, b.Indices...)
	return p.Sign(stepA.Sub(stepB))
}

// overJoints adds a quantity up over all joints.
func (c *Checker) overJoints(within cells.Cell, quantity func(*cells.Path, pattern.Label) value) (total []cells.Piece, _ error) {
	for _, joint := range c.Joints {
		terms, err := c.over(within, joint, "joint", func(p *cells.Path) []value { return []value{quantity(p, joint.Label)} })
		if err != nil {
			return nil, err
		}
		total = append(total, terms...)
	}
	return total, nil
}

func allVanish(p *cells.Path, values []value) bool {
	return !slices.ContainsFunc(values, func(x value) bool { return !p.Vanishes(x) })
}
