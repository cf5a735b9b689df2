package working

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// A load case may lengthen bars freely and move the ground. This file lists those, and sums the work of a state on them.

// Condition is what is imposed on some bars or joints. When is the range of their indices, or nil.
type Condition struct{ Left, Right, When *expr.Node }

func partsOf(name string, parts []pattern.Part) []pattern.Part {
	return slices.DeleteFunc(slices.Clone(parts), func(part pattern.Part) bool { return part.Name != name })
}

// Imposes reports whether a load case has free lengthenings, and whether it has settlements.
func (s *Sheet) Imposes(load string) (lengthenings, settlements bool) {
	return len(partsOf(load, s.checker.Lengthenings)) > 0, len(partsOf(load, s.checker.Settlements)) > 0
}

// Lengthenings returns bars on the left, and what a load case adds to their free lengthening on the right.
func (s *Sheet) Lengthenings(load string) ([]Condition, error) {
	var parts []pattern.Part
	for _, part := range partsOf(load, s.checker.Lengthenings) {
		err := cells.Split(s.ctx, part.Cell, func(p *cells.Path) {
			own := part
			own.Vector[0] = p.Divide(part.Vector[0], pattern.Find(p, part.Label, "bar", s.checker.Bars).Length)
			own.Cell = p.Cell()
			parts = append(parts, own)
		})
		if err != nil {
			return nil, err
		}
	}
	return s.conditions(parts, func(part pattern.Part, put func(...value) []value) (left, right *expr.Node) {
		return s.label(part.Label.Group.Name, put(part.Label.Indices...)), s.write(put(part.Vector[0])[0])
	})
}

// Settlements returns joints on the left, and what a load case adds to the move of their ground along an axis on the right.
func (s *Sheet) Settlements(load string, axis int) ([]Condition, error) {
	return s.conditions(partsOf(load, s.checker.Settlements), func(part pattern.Part, put func(...value) []value) (left, right *expr.Node) {
		return s.label(part.Joints[0].Group.Name, put(part.Joints[0].Indices...)), s.write(put(part.Vector[axis])[0])
	})
}

// over adds up a value over some parts.
func (s *Sheet) over(parts []pattern.Part, of func(*cells.Path, pattern.Part) value) (total []cells.Piece, _ error) {
	for _, part := range parts {
		var terms []cells.Piece
		err := cells.Split(s.ctx, s.within(part.Cell), func(p *cells.Path) {
			if !s.isLeftOut(p) {
				term := of(p, part)
				terms = append(terms, p.Piece(term))
			}
		})
		if err == nil {
			terms, err = cells.Rename(s.ctx, terms, s.lettered(map[string]string{}, part.Variables, 0))
		}
		if err == nil {
			terms, err = s.sum(terms, s.letters[:len(part.Variables)])
		}
		if err != nil {
			return nil, err
		}
		total = append(total, terms...)
	}
	return total, nil
}

func (s *Sheet) onLengthenings(load string, state State) ([]cells.Piece, error) {
	return s.over(partsOf(load, s.checker.Lengthenings), func(p *cells.Path, part pattern.Part) value {
		return s.density(p, state, part).Mul(part.Vector[0])
	})
}

func (s *Sheet) onSettlements(load string, state State) ([]cells.Piece, error) {
	pulls, err := s.checker.Unbalanced(state.Kind, state.Of)
	if err != nil {
		return nil, err
	}
	return s.over(partsOf(load, s.checker.Settlements), func(p *cells.Path, part pattern.Part) value {
		joint := part.Joints[0]
		at := joint.Binding(joint.Group.JointVariables())
		if state.Kind == checker.Chain {
			at[checker.Number] = state.number()[0]
		}
		pull := model.Vec(p.TotalAt(pulls[joint.Group], at, len(model.Vec{})))
		return pull.Dot(part.Vector).Neg()
	})
}

// OnLengthenings returns the work of the bars of a state on the free lengthenings of a load case.
func (s *Sheet) OnLengthenings(load string, state State) ([]Case, error) {
	s = s.numbered(state)
	return s.totalCases(s.onLengthenings(load, state))
}

// OnSettlements returns the work of the reactions of a state on the settlements of a load case.
func (s *Sheet) OnSettlements(load string, state State) ([]Case, error) {
	s = s.numbered(state)
	return s.totalCases(s.onSettlements(load, state))
}

func (s *Sheet) totalCases(pieces []cells.Piece, err error) ([]Case, error) {
	if err != nil {
		return nil, err
	}
	return s.cases(func(p *cells.Path) value { return p.Total(pieces, 1)[0] })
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
