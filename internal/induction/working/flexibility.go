package working

import (
	"errors"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// In an indeterminate truss each unit force of a flexibility has equations of compatibility of
// its own. Their free terms, the gaps, depend on where the force stands.

// Gap is the Maxwell–Mohr sum of each self-stress with the state under a unit force at some joints.
type Gap struct {
	Joint, When *expr.Node
	Sums        []*expr.Node
}

// underTerm returns the density of a bar under one of the unit forces of a flexibility.
func (s *Sheet) underTerm(p *cells.Path, term, bar pattern.Part) (q value) {
	joint := term.Joints[0]
	for axis, along := range term.Vector {
		if !along.IsZero() {
			state := State{Kind: checker.UnitAt, Of: joint.Group.Name + "." + "xyz"[axis:axis+1]}
			q = q.Add(along.Mul(s.density(p, state, bar, joint.Indices...)))
		}
	}
	return q
}

// gaps returns pieces of a term's cell. Their values are the gaps, and then the indices of the
// joint. The term's variables get the letters after those of the bars, which are returned.
func (s *Sheet) gaps(term pattern.Part, selfStresses []State) (pieces []cells.Piece, letters []string, err error) {
	var sums []map[string][]cells.Piece
	for _, state := range selfStresses {
		sum := map[string][]cells.Piece{}
		err = s.addUp(sum, pattern.Part{Cell: s.within(term.Cell)}, func(p *cells.Path, bar pattern.Part) value {
			return s.density(p, state, bar).Mul(s.underTerm(p, term, bar))
		})
		if err != nil {
			return nil, nil, err
		}
		sums = append(sums, sum)
	}
	err = cells.Split(s.ctx, s.within(term.Cell), func(p *cells.Path) {
		if s.isLeftOut(p) {
			return
		}
		var values []value
		for _, sum := range sums {
			values = append(values, s.total(p, sum))
		}
		pieces = append(pieces, p.Piece(append(values, term.Joints[0].Indices...)...))
	})
	if err != nil {
		return nil, nil, err
	}
	from := 0
	for _, bar := range s.checker.Bars {
		from = max(from, len(bar.Variables))
	}
	pieces, err = cells.Rename(s.ctx, pieces, s.lettered(map[string]string{}, term.Variables, from))
	return pieces, s.letters[from : from+len(term.Variables)], err
}

// Gaps returns those of the unit forces of a find.
func (s *Sheet) Gaps(find string, states []State) (gaps []Gap, _ error) {
	s = s.numbered(states...)
	for _, term := range partsOf(find, s.checker.Terms) {
		pieces, letters, err := s.gaps(term, states)
		if err != nil {
			return nil, err
		}
		rows, err := s.writeGaps(term, pieces, letters)
		if err != nil {
			return nil, err
		}
		gaps = append(gaps, rows...)
	}
	return gaps, nil
}

// Squares returns at [k][l], for l ≤ k, the product of the gaps of two listed self-stresses, summed over all the unit forces.
func (s *Sheet) Squares(find string, selfStresses []State) (squares [][][]Case, _ error) {
	count := len(selfStresses)
	var summed []cells.Piece
	for _, term := range partsOf(find, s.checker.Terms) {
		pieces, letters, err := s.gaps(term, selfStresses)
		if err != nil {
			return nil, err
		}
		var products []cells.Piece
		for _, piece := range pieces {
			product := cells.Piece{Cell: piece.Cell}
			for k := range count {
				for l := range k + 1 {
					product.Values = append(product.Values, piece.Values[k].Mul(piece.Values[l]))
				}
			}
			products = append(products, product)
		}
		products, err = s.sum(products, letters)
		if err != nil {
			return nil, err
		}
		summed = append(summed, products...)
	}
	squares = make([][][]Case, count)
	for k := range count {
		for l := range k + 1 {
			cases, err := s.cases(func(p *cells.Path) value { return p.Total(summed, count*(count+1)/2)[k*(k+1)/2+l] })
			if err != nil {
				return nil, err
			}
			squares[k] = append(squares[k], cases)
		}
	}
	return squares, nil
}

// writeGaps merges the pieces of a term's gaps, and lays them out.
func (s *Sheet) writeGaps(term pattern.Part, pieces []cells.Piece, letters []string) (gaps []Gap, _ error) {
	names := map[string]string{}
	for k, name := range term.Variables {
		names[name] = letters[k]
	}
	places, err := cells.Rename(s.ctx, []cells.Piece{{Cell: s.within(term.Cell)}}, names)
	if err != nil || len(places) == 0 {
		return nil, err
	}
	pieces, err = s.merge(places[0].Cell, pieces)
	joint := term.Joints[0]
	for _, piece := range pieces {
		err = errors.Join(err, cells.Split(s.ctx, piece.Cell, func(p *cells.Path) {
			fixed, when := s.describe(p)
			values := simplified(p, p.SubstituteAll(piece.Values, fixed))
			count := len(values) - len(joint.Indices)
			gap := Gap{Joint: s.label(joint.Group.Name, values[count:]), When: when}
			for _, sum := range values[:count] {
				gap.Sums = append(gap.Sums, s.write(sum))
			}
			gaps = append(gaps, gap)
		}))
	}
	return gaps, err
}
