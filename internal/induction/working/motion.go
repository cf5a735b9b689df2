package working

import (
	"errors"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// Condition is an equation on the displacements of some joints. When is the range of its indices, or nil.
type Condition struct{ Left, Right, When *expr.Node }

// Displacement names that of a joint along an axis.
type Displacement func(joint *expr.Node, axis int) *expr.Node

// Stretches returns Hooke's law for each kind of bar, times its length. A bar's name stands for its density.
// Free names the free lengthening of a bar, or is nil if there are none.
func (s *Sheet) Stretches(moved Displacement, free func(bar *expr.Node) *expr.Node) ([]Condition, error) {
	return s.conditions(s.checker.Bars, func(bar pattern.Part, put func(...value) []value) (left, right *expr.Node) {
		var stretch combination
		for axis, along := range put(bar.Vector[:s.family.Dim]...) {
			stretch.add(along, moved(s.label(bar.Joints[1].Group.Name, put(bar.Joints[1].Indices...)), axis))
			stretch.add(along.Neg(), moved(s.label(bar.Joints[0].Group.Name, put(bar.Joints[0].Indices...)), axis))
		}
		var hooke combination
		name := s.label(bar.Label.Group.Name, put(bar.Label.Indices...))
		hooke.add(put(bar.Length.Pow(3).Div(bar.Stiffness))[0], name)
		if free != nil {
			hooke.add(put(bar.Length)[0], free(name))
		}
		return s.writeCombination(stretch), s.writeCombination(hooke)
	})
}

// Fixings returns, for each kind of link, that its joint moves along it as the ground does. Ground is nil if that stands still.
func (s *Sheet) Fixings(moved, ground Displacement) ([]Condition, error) {
	return s.conditions(s.checker.Links, func(link pattern.Part, put func(...value) []value) (left, right *expr.Node) {
		var motion, settlement combination
		joint := s.label(link.Joints[0].Group.Name, put(link.Joints[0].Indices...))
		for axis, along := range put(link.Vector[:s.family.Dim]...) {
			motion.add(along, moved(joint, axis))
			if ground != nil {
				settlement.add(along, ground(joint, axis))
			}
		}
		return s.writeCombination(motion), s.writeCombination(settlement)
	})
}

// conditions returns an equation for each of some parts. Put writes values of the part in the sheet's letters.
func (s *Sheet) conditions(parts []pattern.Part, sides func(_ pattern.Part, put func(...value) []value) (left, right *expr.Node)) (list []Condition, _ error) {
	for _, part := range parts {
		renamed, err := cells.Rename(s.ctx, []cells.Piece{{Cell: part.Cell}}, s.lettered(map[string]string{}, part.Variables, 0))
		letters := map[string]value{}
		for k, letter := range symbols(s.letters[:len(part.Variables)]) {
			letters[part.Variables[k]] = letter
		}
		for _, piece := range renamed {
			err = errors.Join(err, cells.Split(s.ctx, piece.Cell, func(p *cells.Path) {
				fixed, when := s.describe(p)
				left, right := sides(part, func(values ...value) []value { return p.SubstituteAll(p.SubstituteAll(values, letters), fixed) })
				list = append(list, Condition{left, right, when})
			}))
		}
		if err != nil {
			return nil, err
		}
	}
	return list, nil
}
