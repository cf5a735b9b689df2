package checker

import (
	"cmp"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// A load case may lengthen bars freely, and move the ground. Equilibrium knows of neither. But
// virtual work then says that the forces which a state balances do the work ⟨q, q′⟩ + I(q′) on the true
// displacements, where I is the work of its bars on the lengthenings less that of its reactions on the
// settlements. So I is added to every product with the state of the load, and nothing else changes.

// imposed returns I of a state, for a load case.
func (c *Checker) imposed(load string, s *state) (total []cells.Piece, _ error) {
	var errs []error
	add := func(part pattern.Part, work reader) {
		pieces, err := c.over(s.within, part, "", func(p *cells.Path) []value { return []value{work(p)} })
		total, errs = append(total, pieces...), append(errs, err)
	}
	for _, part := range c.Lengthenings {
		if part.Name == load {
			add(part, func(p *cells.Path) value { return c.density(p, s, part.Label).Mul(part.Vector[0]) })
		}
	}
	for _, part := range c.Settlements {
		if part.Name == load {
			add(part, func(p *cells.Path) value { return s.forces.at(p, part.Joints[0]).Dot(part.Vector) })
		}
	}
	return total, cmp.Or(errs...)
}

// shift returns the work of the forces that a state balances, on the strains of another and of its load case.
func (c *Checker) shift(s, other *state) ([]cells.Piece, error) {
	product, err := c.product(s, other, c.flexibility)
	if err != nil {
		return nil, err
	}
	imposed, err := c.imposed(s.load, other)
	return append(product, imposed...), err
}

// density returns that of one bar.
func (c *Checker) density(p *cells.Path, s *state, label pattern.Label) (q value) {
	for k, bar := range c.Bars {
		if bar.Label.Group == label.Group {
			q = q.Add(p.TotalAt(s.densities[k], label.Binding(bar.Variables), 1)[0])
		}
	}
	return q
}

// at returns the vector of a field at one joint.
func (f field) at(p *cells.Path, joint pattern.Label) model.Vec {
	return model.Vec(p.TotalAt(f[joint.Group], joint.Binding(joint.Group.JointVariables()), len(model.Vec{})))
}
