package checker

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// In any state the pulls of the bars cancel in pairs, so the loads and the forces of the links
// have no resultant and no moment. Where that alone fixes a reaction, no bar force is needed.
//
// Each link gives a row: the resultant and moment of its force, and last what that force adds to
// the reaction that is sought. The true forces combine these rows into the loads' resultant and
// moment, reversed, followed by the reaction. Elimination finds one such combination, and shows
// that any other ends in the same value.

// wrenchSize counts the components of a resultant and its moment.
const wrenchSize = 6

var errNotByWhole = errors.New("the equilibrium of the whole truss does not fix the reaction")

// wrench returns the resultant and the moment of a force at a joint.
func (c *Checker) wrench(p *cells.Path, force model.Vec, joint pattern.Label) []value {
	moment := pattern.Find(p, joint, "joint", c.Joints).Vector.Cross(force)
	return slices.Concat(force[:], moment[:])
}

// ByWhole reports whether a result follows from the equilibrium of the whole truss.
func (c *Checker) ByWhole(r model.Result) bool {
	_, err := c.byWhole(r)
	return err == nil
}

// byWhole returns the value of a reaction, in pieces of the orders.
func (c *Checker) byWhole(r model.Result) (reaction []cells.Piece, err error) {
	terms := slices.DeleteFunc(slices.Clone(c.Terms), func(term pattern.Part) bool { return term.Name != r.Find })
	isOther := func(term pattern.Part) bool { return term.Quantity != model.Reaction }
	isLoop := func(part pattern.Part) bool { return len(part.Variables) > 0 }
	if r.Quantity != model.Reaction || slices.ContainsFunc(terms, isOther) || slices.ContainsFunc(slices.Concat(terms, c.Links), isLoop) {
		return nil, errNotByWhole
	}
	loads, err := c.loadWrench(r.Load)
	if err != nil {
		return nil, err
	}
	err = c.eachStanding(c.Orders, pattern.Part{Cell: c.Orders}, "", func(p *cells.Path) {
		var basis [][]value
		for _, link := range c.Links {
			if !p.Inside(link.Cell) {
				continue
			}
			var share value
			for _, term := range terms {
				if p.Inside(term.Cell) && isSame(p, term.Joints[0], link.Joints[0]) {
					share = share.Add(term.Vector.Dot(link.Vector))
				}
			}
			row := eliminate(p, basis, append(c.wrench(p, link.Vector, link.Joints[0]), share))
			if slices.ContainsFunc(row[:wrenchSize], p.NonZero) {
				basis = append(basis, row)
			} else if !p.Vanishes(row[wrenchSize]) {
				p.Fail(errNotByWhole)
			}
		}
		rest := eliminate(p, basis, append(p.Total(loads, wrenchSize), value{}))
		if slices.ContainsFunc(rest[:wrenchSize], func(x value) bool { return !p.Vanishes(x) }) {
			p.Fail(errNotByWhole)
		}
		reaction = append(reaction, p.Piece(rest[wrenchSize]))
	})
	return reaction, err
}

// loadWrench returns the resultant and the moment of a load case.
func (c *Checker) loadWrench(name string) (total []cells.Piece, _ error) {
	for _, load := range c.Loads {
		if load.Name != name {
			continue
		}
		pieces, err := c.over(c.Orders, load, "", func(p *cells.Path) []value { return c.wrench(p, load.Vector, load.Joints[0]) })
		if err != nil {
			return nil, err
		}
		total = append(total, pieces...)
	}
	return total, nil
}

// eliminate takes from a row the multiples of some others that clear their first entries that are not zero.
func eliminate(p *cells.Path, basis [][]value, row []value) []value {
	for _, other := range basis {
		pivot := max(0, slices.IndexFunc(other, p.NonZero))
		multiple := p.Divide(row[pivot], other[pivot])
		for k, x := range other {
			row[k] = row[k].Sub(x.Mul(multiple))
		}
	}
	return row
}
