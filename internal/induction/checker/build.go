package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// whole returns a *Refusal unless every line of a file was read for all orders, with no error.
func whole(p *pattern.Pattern) error {
	mostVariables := (cells.MaxVariables - len(p.Orders.Variables())) / 3 // a term, a bar and a joint may share a cell
	for _, part := range p.Parts() {
		if len(part.Variables) > mostVariables {
			return &Refusal{Reason: fmt.Sprintf("line %d has more than %d indices", part.Line.Line, mostVariables)}
		}
	}
	if len(p.Gaps) == 0 {
		return nil
	}
	gap := p.Gaps[max(0, slices.IndexFunc(p.Gaps, func(g pattern.Gap) bool { return !g.Undecided }))]
	failure := *gap.Failure
	failure.Err = errors.New(gap.Describe())
	return refuse(p, &failure)
}

// checkJoints finds the links of each joint, and counts unknowns and equations. No joint may be
// loose, and none have a reaction or a settlement without a support.
func (c *Checker) checkJoints() error {
	one, ends := rational.Whole(1), field{}
	var errs []error
	count := func(piece cells.Piece, variables []string) {
		pieces, err := c.sum([]cells.Piece{piece}, variables)
		c.excess, errs = append(c.excess, pieces...), append(errs, err)
	}
	for _, link := range c.Links {
		errs = append(errs, c.direct(c.links, link.Cell, link.Vector, link.Joints[0], link.Variables))
	}
	for _, bar := range c.Bars {
		each := cells.Piece{Cell: bar.Cell, Values: []value{one}}
		count(each, bar.Variables)
		errs = append(errs, c.gather(ends, each, bar.Joints[0], bar.Variables), c.gather(ends, each, bar.Joints[1], bar.Variables))
	}
	for _, joint := range c.Joints {
		group := joint.Label.Group
		errs = append(errs, c.each(c.Orders, joint, "joint", func(p *cells.Path) {
			free := c.Model.Dim - len(c.basis(p, c.links[group]))
			count(p.Piece(rational.Whole(-free)), joint.Variables)
		}), c.each(c.Orders, joint, "joint", func(p *cells.Path) {
			reached := slices.ContainsFunc(ends[group], func(end cells.Piece) bool { return p.Inside(end.Cell) })
			if !reached && len(c.basis(p, c.links[group])) < c.Model.Dim {
				p.Fail(errors.New("it has no bar"))
			}
		}))
	}
	for _, term := range slices.Concat(c.Settlements, c.Terms) {
		if term.Quantity != model.Reaction && term.Quantity != "" {
			continue
		}
		joint := term.Joints[0]
		term.Label = joint
		errs = append(errs, c.each(c.Orders, term, "joint", func(p *cells.Path) {
			where := joint.Binding(joint.Group.JointVariables())
			if !slices.ContainsFunc(c.links[joint.Group], func(link cells.Piece) bool { return p.Reaches(link.Cell, where) }) {
				p.Fail(errors.New("it has no support, and so no reaction or settlement"))
			}
		}))
	}
	return cmp.Or(errs...)
}

// checkPlaces demands that no two joints lie in one place.
func (c *Checker) checkPlaces() error {
	for k, joint := range c.Joints {
		for _, other := range c.Joints[:k+1] {
			// The other joint needs variables of its own.
			names, label := map[string]string{}, pattern.Label{Group: other.Label.Group}
			for _, name := range other.Variables {
				names[name] = name + "'"
				label.Indices = append(label.Indices, rational.Symbol(name+"'"))
			}
			pieces, err := cells.Rename(c.ctx, []cells.Piece{{Cell: other.Cell, Values: other.Vector[:]}}, names)
			for i := 0; i < len(pieces) && err == nil; i++ {
				offset := joint.Vector.Sub(model.Vec(pieces[i].Values))
				err = c.each(pieces[i].Cell, joint, "joint", func(p *cells.Path) {
					if !isSame(p, joint.Label, label) && p.IsZeroVector([]value{p.Simplify(offset[0]), p.Simplify(offset[1]), p.Simplify(offset[2])}) {
						p.Fail(fmt.Errorf("it is in one place with %s", label.At(p.Cell())))
					}
				})
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func isSame(p *cells.Path, a, b pattern.Label) bool {
	return a.Group == b.Group && slices.EqualFunc(a.Indices, b.Indices, func(x, y value) bool { return p.Sign(x.Sub(y)) == 0 })
}
