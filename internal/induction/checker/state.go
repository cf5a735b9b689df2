package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// state is a force density in every bar, at the orders that are not known to be mechanisms.
type state struct {
	name string
	// load names the load case that the state balances, if any.
	load string
	// within is the orders. It also has the place of a unit force that wanders, or the number of a self-stress in a chain.
	within cells.Cell
	// shares are the formulas that it was read from.
	shares []share
	// densities has, for each part of the bars, pieces that do not overlap. Zeros are left out.
	densities [][]cells.Piece
	// forces is the sum of those on each joint, but for its links.
	forces field
}

// share is some formulas of a state, with a factor, and with values for the indices after a bar's own.
type share struct {
	Key
	factor  value
	indices []value
}

// read returns the state that is the sum of some shares, with no loads yet.
func (c *Checker) read(within cells.Cell, shares ...share) (*state, error) {
	s := &state{name: shares[0].state(), within: within, shares: shares, densities: make([][]cells.Piece, len(c.Bars)), forces: field{}}
	for b, bar := range c.Bars {
		formulas := make([]*expr.Node, len(shares))
		for k, share := range shares {
			var err error
			formulas[k], err = c.formula(Key{share.Kind, share.Of, bar.Label.Group.Name})
			if err != nil {
				return nil, err
			}
		}
		err := c.eachStanding(within, bar, "bar", func(p *cells.Path) {
			var q value
			for k, share := range shares {
				q = q.Add(share.factor.Mul(c.evaluate(p, formulas[k], slices.Concat(bar.Label.Indices, share.indices)...)))
			}
			if names := c.constantsOf(q, p.Cell()); len(names) > 0 {
				p.Fail(fmt.Errorf("its formula holds the unknown name %s", names[0]))
			}
			if !q.IsZero() {
				s.densities[b] = append(s.densities[b], cells.Piece{Cell: p.Cell().Pruned(), Values: []value{q}})
			}
		})
		for _, piece := range s.densities[b] {
			pull := bar.Vector.Scale(piece.Values[0])
			for _, joint := range bar.Joints {
				if err == nil {
					err = c.gather(s.forces, cells.Piece{Cell: piece.Cell, Values: slices.Clone(pull[:])}, joint, bar.Variables)
				}
				pull = model.Vec{}.Sub(pull)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return s, nil
}

// readPlain returns the state that has one formula for each group.
func (c *Checker) readPlain(kind Kind, of string) (*state, error) {
	return c.read(c.Orders, share{Key: Key{Kind: kind, Of: of}, factor: value{}.One()})
}

// isGiven reports whether some group of bars has a formula for a state.
func (c *Checker) isGiven(kind Kind, of string) (bool, error) {
	for _, group := range c.Model.BarGroups() {
		if formula, err := c.formulas(Key{kind, of, group}); formula != nil || err != nil {
			return formula != nil, err
		}
	}
	return false, nil
}

// numbered returns the states 1, 2, … of a kind, for as long as some group has a formula.
func (c *Checker) numbered(kind Kind) (states []*state, err error) {
	for {
		number := fmt.Sprint(len(states) + 1)
		if found, err := c.isGiven(kind, number); !found || err != nil {
			return states, err
		}
		s, err := c.readPlain(kind, number)
		if err != nil {
			return nil, err
		}
		states = append(states, s)
	}
}

// balancing returns the state under the loads or unit forces of one name, checked once.
func (c *Checker) balancing(kind Kind, name string, forces []pattern.Part) (*state, error) {
	return once(c.states, Key{Kind: kind, Of: name}, func() (*state, error) {
		s, err := c.readPlain(kind, name)
		if err == nil && kind == Load {
			s.load = name
		}
		for _, force := range forces {
			if force.Name == name && err == nil {
				err = c.gather(s.forces, cells.Piece{Cell: force.Cell, Values: force.Vector[:]}, force.Joints[0], force.Variables)
			}
		}
		if err != nil {
			return nil, err
		}
		return s, c.checkBalance(s)
	})
}

// wandering returns the state under the unit force of a term, wherever in its part that stands.
func (c *Checker) wandering(term pattern.Part) (*state, error) {
	return once(c.states, Key{Kind: UnitAt, Of: identity(term)}, func() (*state, error) { return c.readWandering(term) })
}

// identity tells the unit forces of two terms apart.
func identity(term pattern.Part) string {
	return fmt.Sprint(term.Cell.Variables(), term.Cell.Bounds(), term.Joints[0], term.Vector)
}

func (c *Checker) readWandering(term pattern.Part) (*state, error) {
	joint := term.Joints[0]
	var shares []share
	for axis, along := range term.Vector {
		if !along.IsZero() {
			shares = append(shares, share{Key{Kind: UnitAt, Of: joint.Group.Name + "." + "xyz"[axis:axis+1]}, along, joint.Indices})
		}
	}
	s, err := c.read(term.Cell, shares...)
	if err == nil {
		err = c.gather(s.forces, cells.Piece{Cell: term.Cell, Values: term.Vector[:]}, joint, nil)
	}
	if err != nil {
		return nil, err
	}
	return s, c.checkBalance(s)
}

// unbalanced returns the force on a joint, and values that are zero if its links can take it.
func (c *Checker) unbalanced(p *cells.Path, s *state, group pattern.Group) (model.Vec, []value) {
	force := model.Vec(p.Total(s.forces[group], len(model.Vec{})))
	return force, outside(c.basis(p, c.links[group]), force)
}

func (c *Checker) checkBalance(s *state) error {
	for _, joint := range c.Joints {
		err := c.eachStanding(s.within, joint, "joint", func(p *cells.Path) {
			_, rest := c.unbalanced(p, s, joint.Label.Group)
			for _, x := range rest {
				demandZero(p, x, errors.New("it is not in equilibrium"))
			}
		})
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

// flexibility is the weight of a bar in the Maxwell–Mohr sum of two densities.
func (c *Checker) flexibility(bar pattern.Part) value {
	bar = c.spelling.Bar(bar)
	return bar.Length.Pow(3).Mul(bar.Compliance)
}

// product returns Σ q·q′·weight over the bars, and first over some more variables.
func (c *Checker) product(a, b *state, weight func(pattern.Part) value, more ...string) (total []cells.Piece, err error) {
	for k, bar := range c.Bars {
		terms, err := c.sum(times(a.densities[k], b.densities[k], weight(bar)), slices.Concat(bar.Variables, more))
		if err != nil {
			return nil, err
		}
		total = append(total, terms...)
	}
	return total, nil
}

// times returns the product of two quantities in pieces, and of a factor.
func times(a, b []cells.Piece, factor value) (product []cells.Piece) {
	for _, x := range a {
		for _, y := range b {
			if both, meet := x.Cell.Meet(y.Cell); meet {
				product = append(product, cells.Piece{Cell: both.Pruned(), Values: []value{x.Values[0].Mul(y.Values[0]).Mul(factor)}})
			}
		}
	}
	return product
}
