package checker

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// A certificate may give the true forces and the displacements of a load case outright, as it must
// where the redundants are too many to list. Let the forces balance the load, let each bar stretch as
// Hooke's law and its free lengthening say, and let each link follow the ground.
// The difference of two such solutions does no work,
// so it has no forces, and in a rigid truss no motion either. So this one is the true one.
//
// Such formulas may hold constants: names for expressions in the orders, which would swell every step.
// All steps are linear in the forces and displacements, so a constant that stands only in numerators
// can be carried through them as a symbol. Its value is put in where an identity does not hold without it.

// solution is the true state under a load case, with the displacement of each joint.
type solution struct {
	*state
	motion field
}

// solution returns that of a load case, checked once, or nil if the certificate has none.
func (c *Checker) solution(load string) (*solution, error) {
	once, _ := c.states.LoadOrStore(Key{Kind: Motion, Of: load}, sync.OnceValues(func() (*solution, error) {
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
	}))
	return once.(func() (*solution, error))()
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
			hooke := p.Total(s.densities[k], 1)[0].Mul(flexibility(bar)).Add(lengthenings.at(p, bar.Label)[0])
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

// readSolution returns the value of a find, unless the solution came with an error.
func (c *Checker) readSolution(s *solution, find string, err error) (func(*cells.Path) value, error) {
	if err != nil {
		return nil, err
	}
	total, err := c.overTerms(find, func(term pattern.Part) (func(*cells.Path) value, error) {
		return func(p *cells.Path) value {
			if term.Quantity == model.Displacement {
				return s.motion.at(p, term.Joints[0]).Dot(term.Vector)
			}
			return c.termForce(p, s.state, term)
		}, nil
	})
	return func(p *cells.Path) value { return c.resolved(p, p.Total(total, 1)[0]) }, err
}

// constantsOf returns the names in x that are neither the family's nor variables of a cell.
func (c *Checker) constantsOf(x value, cell cells.Cell) []string {
	return slices.DeleteFunc(algebra.Symbols(x), func(name string) bool {
		isVariable := slices.ContainsFunc(cell.Variables(), func(v cells.Variable) bool { return v.Name == name })
		return isVariable || slices.Contains(c.Model.Symbols, name) || slices.Contains(c.Model.Names(), name)
	})
}

// checkConstants demands that constants stand in the numerator, and in no root or function.
func (c *Checker) checkConstants(pieces []cells.Piece) error {
	for _, piece := range pieces {
		for _, x := range piece.Values {
			names := c.constantsOf(x, piece.Cell)
			isHidden := func(v *rational.Var) bool { return !rational.Named(names...)(v) && algebra.Uses(names...)(v) }
			if x.Den().Has(algebra.Uses(names...)) || x.Has(isHidden) {
				return fmt.Errorf("one of the constants %v stands in a denominator, or in a root or function", names)
			}
		}
	}
	return nil
}

// resolved returns x with the values of its constants put in, unless it is zero whatever they are.
// A constant may be defined by others.
func (c *Checker) resolved(p *cells.Path, x value) value {
	const deepest = 4
	for range deepest {
		x = p.Simplify(x)
		names := c.constantsOf(x, p.Cell())
		if len(names) == 0 {
			return x
		}
		if len(algebra.Reduce(x.Num())) == 0 {
			return value{}
		}
		with := map[string]value{}
		for _, name := range names {
			formula, err := c.formula(Key{Kind: Constant, Of: name})
			if err != nil {
				p.Fail(err)
				return value{}
			}
			with[name] = c.constant(p, formula)
		}
		x = p.Substitute(x, with)
	}
	p.Fail(errors.New("the constants are defined by each other"))
	return value{}
}

// constant returns the value of a constant's formula, which must not depend on a joint or a bar.
func (c *Checker) constant(p *cells.Path, formula *expr.Node) value {
	x := c.evaluate(p, formula)
	p.Adopt(c.checkConstants([]cells.Piece{{Cell: c.Orders, Values: []value{x}}}))
	return x
}
