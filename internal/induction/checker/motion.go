package checker

import (
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// A certificate may give the true forces and the displacements of a load case outright, as those of
// earlier releases do where the redundants are many. Let the forces balance the load, let each bar stretch as
// Hooke's law and its free lengthening say, and let each link follow the ground.
// The difference of two such solutions does no work,
// so it has no forces, and in a rigid truss no motion either. So this one is the true one.

// solution is the true state under a load case, with the displacement of each joint.
type solution struct {
	*state
	motion field
}

// solution returns that of a load case, checked once, or nil if the certificate has none.
func (c *Checker) solution(load string) (*solution, error) {
	return once(c.states, Key{Kind: Motion, Of: load}, func() (*solution, error) {
		given, err := c.formulas(Key{Solution, load, c.Model.BarGroups()[0]})
		if given == nil || err != nil {
			return nil, err
		}
		s := &solution{motion: field{}}
		s.state, err = c.balancing(Solution, load, c.Loads)
		for k := 0; k < len(c.Joints) && err == nil; k++ {
			err = c.readMotion(s, load, c.Joints[k])
		}
		if err == nil {
			err = c.checkStretches(s)
		}
		return s, err
	})
}

func (c *Checker) readMotion(s *solution, load string, joint pattern.Part) error {
	group := joint.Label.Group
	var formulas []*expr.Node
	for _, axis := range "xyz"[:c.Model.Dim] {
		formula, err := c.formula(Key{Motion, load + "." + string(axis), group.Name})
		if err != nil {
			return err
		}
		formulas = append(formulas, formula)
	}
	err := c.eachStanding(c.Orders, joint, "joint", func(p *cells.Path) {
		var u model.Vec
		for axis, formula := range formulas {
			u[axis] = c.evaluate(p, formula, joint.Label.Indices...)
		}
		s.motion[group] = append(s.motion[group], cells.Piece{Cell: p.Cell().Pruned(), Values: u[:]})
	})
	if err != nil {
		return err
	}
	return c.checkConstants(s.motion[group])
}

func (c *Checker) checkStretches(s *solution) error {
	lengthenings, ground, err := c.gatherImposed(s.load)
	if err != nil {
		return err
	}
	for k, bar := range c.Bars {
		err := c.eachStanding(c.Orders, bar, "bar", func(p *cells.Path) {
			stretch := s.motion.at(p, bar.Joints[1]).Sub(s.motion.at(p, bar.Joints[0])).Dot(bar.Vector) // times the length
			hooke := p.Total(s.densities[k], 1)[0].Mul(c.flexibility(bar)).Add(lengthenings.at(p, bar.Label)[0])
			demandZero(p, c.resolved(p, stretch.Sub(hooke)), errors.New("it does not obey Hooke's law"))
		})
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	for _, link := range c.Links {
		link.Label = link.Joints[0]
		err := c.eachStanding(c.Orders, link, "joint", func(p *cells.Path) {
			demandZero(p, c.resolved(p, s.motion.at(p, link.Label).Sub(ground.at(p, link.Label)).Dot(link.Vector)), errors.New("it moves against its support"))
		})
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}
