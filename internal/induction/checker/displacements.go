package checker

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// virtualWork returns a displacement as the work of its unit forces.
func (c *Checker) virtualWork(r model.Result) (reader, error) {
	unit, err := c.balancing(Unit, r.Find, c.Terms)
	if err != nil {
		return nil, err
	}
	return c.underLoad(r.Load, func(s *state) ([]cells.Piece, error) { return c.shift(s, unit) })
}

// displacement returns that of the joint of a term along its direction, wherever in its part that stands.
func (c *Checker) displacement(load string, term pattern.Part) (reader, error) {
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
	return c.underLoad(load, func(s *state) ([]cells.Piece, error) {
		shift, err := c.shift(s, unit)
		if err != nil {
			return nil, err
		}
		return cells.Rename(c.ctx, shift, back)
	})
}

// squares returns the sum of the squares of the displacements that a find names.
func (c *Checker) squares(r model.Result) (reader, error) {
	total, err := c.overTerms(c.Orders, r.Find, func(term pattern.Part) (reader, error) {
		moved, err := c.displacement(r.Load, term)
		return func(p *cells.Path) value { return moved(p).Pow(2) }, err
	})
	return totalOf(total), err
}

// dunkerley returns the sum of each term's displacement under its own unit force. Its main part,
// the product of each state with itself, is summed over the terms before the bars: that sum
// closes even where each bar has a length of its own.
func (c *Checker) dunkerley(find string) (reader, error) {
	var own []cells.Piece
	corrections, err := c.overTerms(c.Orders, find, func(term pattern.Part) (reader, error) {
		unit, err := c.wandering(term)
		if err != nil {
			return nil, err
		}
		pieces, err := c.product(unit, unit, c.flexibility, term.Variables...)
		if err != nil {
			return nil, err
		}
		own = append(own, pieces...)
		correction, err := c.reading(unit, func(s *state) ([]cells.Piece, error) {
			if s == unit {
				return nil, nil
			}
			return c.shift(s, unit)
		})
		// The redundants change with the place of the force, so they are put in before the sum over that.
		return func(p *cells.Path) value { return c.withRedundants(p, unit, correction(p)) }, err
	})
	return totalOf(slices.Concat(own, corrections)), err
}
