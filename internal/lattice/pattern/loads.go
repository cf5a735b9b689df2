package pattern

import (
	"fmt"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// readPositions adds the positions to the orders, and demands that those with values lie in their ranges.
func (r *reader) readPositions() {
	for _, g := range r.Model.Positions {
		var ranges []cells.Cell
		err := cells.Split(r.ctx, r.Orders.With(g.Index), func(p *cells.Path) {
			s, at := &round{Scope: p.Scope(r.Definitions), reader: r}, rational.Symbol(g.Index)
			if s.Assume(at.Sub(s.whole(g.From))) && s.Assume(s.whole(g.To).Sub(at)) {
				ranges = append(ranges, p.Cell())
			}
		})
		r.Orders = r.Orders.With(g.Index)
		if err == nil && len(ranges) == 1 {
			r.Orders = ranges[0]
			continue
		}
		why := fmt.Errorf("the range of %s is not one affine run", g.Index)
		r.Gaps = append(r.Gaps, Gap{Line: g.Pos, Failure: &cells.Failure{Cell: r.Orders, Err: why, Undecided: true}})
	}
	for _, g := range r.Model.Placed() {
		r.read(model.Line{Pos: g.Pos}, func(s *round) {
			at := s.whole(expr.Var(g.Index))
			if !s.NonNegative(at.Sub(s.whole(g.From))) || !s.NonNegative(s.whole(g.To).Sub(at)) {
				s.Fail(fmt.Errorf("the position %s is outside its range", g.Index))
			}
		})
	}
}

func (r *reader) readLoad(line model.LoadLine) {
	parts := r.read(line.Line, func(s *round) { s.load(line) })
	switch line.Kind {
	case model.Strain, model.Misfit:
		r.Lengthenings = append(r.Lengthenings, parts...)
	case model.Settlement:
		r.Settlements = append(r.Settlements, parts...)
	default: // a weight acts at both ends of its bar
		for _, part := range parts {
			for _, joint := range part.Joints {
				part.Joints = []Label{joint}
				r.Loads = append(r.Loads, part)
			}
		}
	}
}

func (s *round) load(line model.LoadLine) {
	s.Name, s.Kind = line.Name, line.Kind
	if !line.Kind.OnBars() {
		s.touch(line.Target)
		s.Vector = s.vector(line.Amount)
		return
	}
	s.Label = s.label(line.Target)
	bar := Find(s.Path, s.Label, "bar", s.Bars)
	factor := map[model.LoadKind]value{
		model.Weight: bar.Length.Scale(rational.Frac(1, 2)), model.Strain: bar.Vector.Dot(bar.Vector), model.Misfit: bar.Length,
	}[line.Kind]
	s.Part.Joints, s.Vector = bar.Joints, s.vector(line.Amount).Scale(factor)
}
