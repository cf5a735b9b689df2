package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// gauge reads a quantity off a state, and is linear in it.
type gauge func(*state) ([]cells.Piece, error)

// reading returns what a gauge shows in the true state under the forces that a state balances.
func (c *Checker) reading(s *state, read gauge) (func(*cells.Path) value, error) {
	primary, err := read(s)
	readings, gaps := make([][]cells.Piece, len(c.selfStress)), make([][]cells.Piece, len(c.selfStress))
	for k := 0; k < len(c.selfStress) && err == nil; k++ {
		readings[k], err = read(c.selfStress[k])
		if err == nil {
			gaps[k], err = c.shift(s, c.selfStress[k])
		}
	}
	// By Cramer's rule that is the determinant of δ with a border, over that of δ.
	return func(p *cells.Path) value {
		r := max(0, c.redundancy(p))
		if r > len(c.selfStress) {
			p.Fail(fmt.Errorf("the truss has more redundants than the %d for which there are self-stresses", len(c.selfStress)))
			return value{}
		}
		delta := corner(p, c.delta, r)
		det := rational.Determinant(delta)
		if !p.NonZero(det) {
			p.Fail(errors.New("the self-stresses are not independent"))
			return value{}
		}
		var last []value
		for k := range r {
			delta[k] = append(delta[k], p.Total(gaps[k], 1)[0])
			last = append(last, p.Total(readings[k], 1)[0])
		}
		bordered := append(delta, append(last, p.Total(primary, 1)[0]))
		return p.Divide(rational.Determinant(bordered), det)
	}, err
}

// work returns the gauge of the displacement along the unit forces that a state balances.
func (c *Checker) work(unit *state) gauge {
	return func(s *state) ([]cells.Piece, error) { return c.shift(s, unit) }
}

// barForces returns the gauge of the force in each bar of a part.
func (c *Checker) barForces(part int) gauge {
	return func(s *state) (forces []cells.Piece, _ error) {
		for _, q := range s.densities[part] {
			forces = append(forces, cells.Piece{Cell: q.Cell, Values: []value{q.Values[0].Mul(c.Bars[part].Length)}})
		}
		return forces, nil
	}
}

// termForce returns the force in a bar, or the reaction, that a term asks for.
func (c *Checker) termForce(p *cells.Path, s *state, term pattern.Part) (force value) {
	if joint := term.Joints[0]; term.Quantity == model.Reaction {
		return s.forces.at(p, joint).Dot(term.Vector).Neg()
	}
	for k, bar := range c.Bars {
		if bar.Label.Group == term.Label.Group {
			forces, _ := c.barForces(k)(s) // it has no error
			force = force.Add(at(p, forces, term.Label.Binding(bar.Variables), 1)[0])
		}
	}
	return force
}

// overTerms adds up a value over the terms of a find.
func (c *Checker) overTerms(find string, of func(pattern.Part) (func(*cells.Path) value, error)) (total []cells.Piece, err error) {
	for _, term := range c.Terms {
		if term.Name != find {
			continue
		}
		valueAt, err := of(term)
		if err != nil {
			return nil, err
		}
		var pieces []cells.Piece
		err = c.eachStanding(c.Orders, term, "", func(p *cells.Path) {
			v := valueAt(p)
			pieces = append(pieces, p.Piece(v))
		})
		if err == nil {
			pieces, err = c.sum(pieces, term.Variables)
		}
		if err != nil {
			return nil, err
		}
		total = append(total, pieces...)
	}
	return total, nil
}

// dunkerley returns the sum of each term's displacement under its own unit force. Its main part,
// the product of each state with itself, is summed over the terms before the bars: that sum
// closes even where each bar has a length of its own.
func (c *Checker) dunkerley(find string) (func(*cells.Path) value, error) {
	var own []cells.Piece
	corrections, err := c.overTerms(find, func(term pattern.Part) (func(*cells.Path) value, error) {
		unit, err := c.wandering(term)
		if err != nil {
			return nil, err
		}
		pieces, err := c.product(unit, unit, flexibility, term.Variables...)
		if err != nil {
			return nil, err
		}
		own = append(own, pieces...)
		return c.reading(unit, func(s *state) ([]cells.Piece, error) {
			if s == unit {
				return nil, nil
			}
			return c.work(unit)(s)
		})
	})
	total := slices.Concat(own, corrections)
	return func(p *cells.Path) value { return p.Total(total, 1)[0] }, err
}

// truth returns the value of a result.
func (c *Checker) truth(r model.Result) (func(*cells.Path) value, error) {
	if !slices.Contains(c.Model.Results(), r) {
		return nil, fmt.Errorf("the family has no result %s", r.Name())
	}
	if err := c.covers(r); err != nil {
		return nil, err
	}
	if r.Quantity == model.Flexibility {
		return c.dunkerley(r.Find)
	}
	if r.Quantity == model.Squares {
		return c.squares(r)
	}
	if reaction, err := c.byWhole(r); err == nil {
		return func(p *cells.Path) value { return p.Total(reaction, 1)[0] }, nil
	}
	solved, err := c.solution(r.Load)
	if solved != nil || err != nil {
		return c.readSolution(solved, r.Find, err)
	}
	load, err := c.balancing(Load, r.Load, c.Loads)
	if err != nil {
		return nil, err
	}
	if r.Quantity != model.Displacement {
		return c.reading(load, func(s *state) ([]cells.Piece, error) {
			return c.overTerms(r.Find, func(term pattern.Part) (func(*cells.Path) value, error) {
				return func(p *cells.Path) value { return c.termForce(p, s, term) }, nil
			})
		})
	}
	unit, err := c.balancing(Unit, r.Find, c.Terms)
	if err != nil {
		return nil, err
	}
	return c.reading(load, c.work(unit))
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
	printed := formula()
	demandZero(p, printed.Sub(truth(p)), errFalse)
}

// Result returns nil if a formula is proved to be a result at every order at which the truss is
// rigid, and is undefined only at mechanisms.
func (c *Checker) Result(r model.Result, formula *expr.Node) error {
	truth, err := c.truth(r)
	if err != nil {
		return c.refusal(err)
	}
	return c.refusal(cells.Split(c.ctx, c.Orders, func(p *cells.Path) {
		c.compare(p, truth, func() value { return c.evaluate(p, formula) })
	}))
}

// Forces is Result for the force in every bar of a group, as a formula in the Indices.
func (c *Checker) Forces(loadCase, group string, formula *expr.Node) error {
	if !slices.Contains(c.Model.LoadCases(), loadCase) || !slices.Contains(c.Model.BarGroups(), group) {
		return c.refusal(fmt.Errorf("the family has no forces %s.%s", loadCase, group))
	}
	solved, err := c.solution(loadCase)
	err = cmp.Or(err, c.covers(model.Result{Load: loadCase}))
	var load *state
	if solved == nil && err == nil {
		load, err = c.balancing(Load, loadCase, c.Loads)
	}
	for k, bar := range c.Bars {
		if err != nil || bar.Label.Group.Name != group {
			continue
		}
		var truth func(*cells.Path) value
		if solved == nil {
			truth, err = c.reading(load, c.barForces(k))
		} else {
			truth = func(p *cells.Path) value { return c.resolved(p, p.Total(solved.densities[k], 1)[0]).Mul(bar.Length) }
		}
		if err == nil {
			err = c.each(c.Orders, bar, "bar", func(p *cells.Path) {
				c.compare(p, truth, func() value { return c.evaluate(p, formula, bar.Label.Indices...) })
			})
		}
	}
	return c.refusal(err)
}
