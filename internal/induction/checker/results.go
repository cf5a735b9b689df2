package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// gauge reads a quantity off a state, and is linear in it.
type gauge func(*state) ([]cells.Piece, error)

// barForces returns the gauge of the force in each bar of a part.
func (c *Checker) barForces(part int) gauge {
	return func(s *state) (forces []cells.Piece, _ error) {
		for _, q := range s.densities[part] {
			forces = append(forces, cells.Piece{Cell: q.Cell, Values: []value{q.Values[0].Mul(c.spelling.Bar(c.Bars[part]).Length)}})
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
			force = force.Add(p.TotalAt(forces, term.Label.Binding(bar.Variables), 1)[0])
		}
	}
	return force
}

// reader gives a quantity on a path.
type reader func(*cells.Path) value

func totalOf(pieces []cells.Piece) reader {
	return func(p *cells.Path) value { return p.Total(pieces, 1)[0] }
}

// overTerms adds up a value over the terms of a find.
func (c *Checker) overTerms(within cells.Cell, find string, of func(pattern.Part) (reader, error)) (total []cells.Piece, err error) {
	for _, term := range c.Terms {
		if term.Name != find {
			continue
		}
		valueAt, err := of(term)
		if err != nil {
			return nil, err
		}
		var pieces []cells.Piece
		err = c.eachStanding(within, term, "", func(p *cells.Path) {
			v := valueAt(p)
			// Each power of an unknown has a sum of its own, which it then stands before.
			for _, g := range v.Num().Collect(rational.Named(c.unknowns()...)) {
				pieces = append(pieces, p.Piece(v.Part(g.Coef.Mul(g.Mono.Poly()))))
			}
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

// findForces returns the gauge of a find of forces or reactions.
func (c *Checker) findForces(find string) gauge {
	return func(s *state) ([]cells.Piece, error) {
		return c.overTerms(s.within, find, func(term pattern.Part) (reader, error) {
			return func(p *cells.Path) value { return c.termForce(p, s, term) }, nil
		})
	}
}

// underLoad returns what a gauge of forces shows in the true state under a load case.
func (c *Checker) underLoad(load string, read gauge) (reader, error) {
	s, err := c.balancing(Load, load, c.Loads)
	if err != nil {
		return nil, err
	}
	return c.reading(s, read)
}

// answer is a quantity at each member of a part. It may hold constants, and the Unknown of each listed self-stress.
type answer struct {
	part pattern.Part
	what string // the part's members are, in a refusal
	at   reader
}

// answers returns those of all parts that a question is about. A result has one part, with no members.
func (c *Checker) answers(q Question) ([]answer, error) {
	return once(c.sums, Key{Kind: "answer", Of: fmt.Sprint(q)}, func() (answers []answer, _ error) {
		isOfGroup := q.Group != "" && q.Find == "" && slices.Contains(c.Model.LoadCases(), q.Load)
		errs := []error{c.covers(q.Result)}
		add := func(part pattern.Part, what string, at reader, err error) {
			answers, errs = append(answers, answer{part, what, at}), append(errs, err)
		}
		switch {
		case q.Group == "" && slices.Contains(c.Model.Results(), q.Result):
			at, err := c.result(q.Result)
			add(pattern.Part{Cell: c.Orders}, "", at, err)
		case isOfGroup && q.Quantity == model.BarForce && slices.Contains(c.Model.BarGroups(), q.Group):
			for k, bar := range c.Bars {
				if bar.Label.Group.Name == q.Group {
					at, err := c.underLoad(q.Load, c.barForces(k))
					add(bar, "bar", at, err)
				}
			}
		case isOfGroup && q.Quantity == model.Displacement && slices.Contains(c.Model.JointGroups(), q.Group) && q.Axis >= 0 && q.Axis < c.Model.Dim:
			for _, joint := range slices.Concat(c.Joints, c.Aliases) {
				if joint.Label.Group.Name == q.Group {
					joint.Vector = model.UnitVec(q.Axis)
					at, err := c.displacement(q.Load, joint)
					add(joint, "joint", at, err)
				}
			}
		default:
			return nil, fmt.Errorf("the family has no result %s", q.Name()+q.Group)
		}
		return answers, cmp.Or(errs...)
	})
}

// result returns the value of one.
func (c *Checker) result(r model.Result) (reader, error) {
	switch r.Quantity {
	case model.Flexibility:
		return c.dunkerley(r.Find)
	case model.Squares:
		return c.squares(r)
	case model.Displacement:
		return c.virtualWork(r)
	}
	if reaction, err := c.byWhole(r); err == nil {
		return totalOf(reaction), nil
	}
	return c.underLoad(r.Load, c.findForces(r.Find))
}
