package working

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// State names the formulas of all groups under one cause.
type State struct {
	Kind checker.Kind
	Of   string
	// Number is the letter that stands for the number of a self-stress in a chain.
	Number string
}

func (s State) number() []value {
	if s.Number == "" {
		return nil
	}
	return symbols([]string{s.Number})
}

// Share is what the bars of a group add to a sum.
type Share struct {
	Group string
	Cases []Case
}

// Bars is some bars that have one formula for their length and stiffness.
type Bars struct{ Label, When, Length, Stiffness *expr.Node }

// Bars returns the lengths and stiffnesses. A group that has one formula for them has no condition.
func (s *Sheet) Bars() (rows []Bars, err error) {
	for _, group := range s.family.BarGroups() {
		var pieces []cells.Piece
		indices := 0
		for _, bar := range s.checker.Bars {
			if bar.Label.Group.Name != group {
				continue
			}
			piece := cells.Piece{Cell: bar.Cell, Values: []value{bar.Length, bar.Stiffness}}
			renamed, err := cells.Rename(s.ctx, []cells.Piece{piece}, s.lettered(map[string]string{}, bar.Variables, 0))
			if err != nil {
				return nil, err
			}
			pieces = append(pieces, renamed...)
			indices = max(indices, len(bar.Variables))
		}
		if values := s.common(pieces); values != nil {
			rows = append(rows, Bars{s.label(group, symbols(s.letters[:indices])), nil, s.write(values[0]), s.write(values[1])})
			continue
		}
		for _, piece := range pieces {
			err = errors.Join(err, cells.Split(s.ctx, piece.Cell, func(p *cells.Path) {
				fixed, when := s.describe(p)
				own := s.letters[:len(piece.Cell.Variables())-s.parameters()]
				values := p.SubstituteAll(piece.Values, fixed)
				rows = append(rows, Bars{s.label(group, p.SubstituteAll(symbols(own), fixed)), when, s.write(values[0]), s.write(values[1])})
			}))
		}
	}
	return rows, err
}

// Redundancy returns the number of unknowns less that of equations, and how many of some listed self-stresses it needs at most.
func (s *Sheet) Redundancy(listed int) (cases []Case, most int, err error) {
	cases, err = s.cases(func(p *cells.Path) value {
		excess := p.Total(s.checker.Excess(), 1)[0]
		for r := range listed + 1 {
			if p.NonNegative(rational.Whole(r).Sub(excess)) {
				most = max(most, r)
				return rational.Whole(r)
			}
		}
		most = listed
		return excess
	})
	return cases, most, err
}

// Looseness says which grounds the mechanisms have: too few unknowns, or enough and too many self-stresses.
func (s *Sheet) Looseness() (tooFew, enough bool, err error) {
	err = cells.Split(s.ctx, s.checker.Orders, func(p *cells.Path) {
		if s.isMechanism(p) {
			counted := p.NonNegative(p.Total(s.checker.Excess(), 1)[0])
			tooFew, enough = tooFew || !counted, enough || counted
		}
	})
	return tooFew, enough, err
}

func (s *Sheet) sum(pieces []cells.Piece, variables []string) (_ []cells.Piece, err error) {
	for k := len(variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = cells.Sum(s.ctx, pieces, variables[k])
	}
	return pieces, err
}

// density returns that of a bar in a state. Place has the indices of a unit force that wanders.
func (s *Sheet) density(p *cells.Path, state State, bar pattern.Part, place ...value) value {
	scope := s.checker.Scope(p)
	for k, index := range slices.Concat(bar.Label.Indices, state.number(), place) {
		scope = scope.Bind(s.letters[k], index)
	}
	return scope.Eval(s.lemmas[checker.Key{Kind: state.Kind, Of: state.Of, Group: bar.Label.Group.Name}])
}

// addUp adds a product of densities times l³/EF to the sum of each group, over its bars and the
// variables of another part.
func (s *Sheet) addUp(sums map[string][]cells.Piece, over pattern.Part, product func(*cells.Path, pattern.Part) value) error {
	for _, bar := range s.checker.Bars {
		cell, meet := over.Cell.Meet(bar.Cell)
		if !meet {
			continue
		}
		var terms []cells.Piece
		err := cells.Split(s.ctx, cell, func(p *cells.Path) {
			if s.isLeftOut(p) {
				return
			}
			if q := product(p, bar); !q.IsZero() {
				terms = append(terms, cells.Piece{Cell: p.Cell().Pruned(), Values: []value{q.Mul(bar.Length.Pow(3)).Div(bar.Stiffness)}})
			}
		})
		variables := slices.Concat(bar.Variables, over.Variables)
		if err == nil { // a sum that stays open is printed with its index
			terms, err = cells.Rename(s.ctx, terms, s.lettered(map[string]string{}, variables, 0))
		}
		if err == nil {
			terms, err = s.sum(terms, s.letters[:len(variables)])
		}
		if err != nil {
			return err
		}
		sums[bar.Label.Group.Name] = append(sums[bar.Label.Group.Name], terms...)
	}
	return nil
}

func (s *Sheet) product(a, b State) (map[string][]cells.Piece, error) {
	sums := map[string][]cells.Piece{}
	return sums, s.addUp(sums, pattern.Part{Cell: s.orders}, func(p *cells.Path, bar pattern.Part) value {
		return s.density(p, a, bar).Mul(s.density(p, b, bar))
	})
}

func (s *Sheet) shares(sums map[string][]cells.Piece) (shares []Share, _ error) {
	for _, group := range s.family.BarGroups() {
		cases, err := s.cases(func(p *cells.Path) value { return p.Total(sums[group], 1)[0] })
		if err != nil {
			return nil, err
		}
		shares = append(shares, Share{group, cases})
	}
	return shares, nil
}

// Shares returns the Maxwell–Mohr sum of two states, group by group.
func (s *Sheet) Shares(a, b State) ([]Share, error) {
	sums, err := s.product(a, b)
	if err != nil {
		return nil, err
	}
	return s.shares(sums)
}

func (s *Sheet) total(p *cells.Path, sums map[string][]cells.Piece) (total value) {
	for _, group := range s.family.BarGroups() {
		total = total.Add(p.Total(sums[group], 1)[0])
	}
	return total
}

// Product returns the whole Maxwell–Mohr sum of two states.
func (s *Sheet) Product(a, b State) ([]Case, error) {
	s = s.numbered(a, b)
	sums, err := s.product(a, b)
	if err != nil {
		return nil, err
	}
	return s.cases(func(p *cells.Path) value { return s.total(p, sums) })
}

// Multiple returns how much of the only self-stress makes the state under a load case compatible.
// It returns nothing if that would only repeat open sums.
func (s *Sheet) Multiple(state, selfStress State) ([]Case, error) {
	gap, errGap := s.product(state, selfStress)
	own, errOwn := s.product(selfStress, selfStress)
	bars, errBars := s.onLengthenings(state.Of, selfStress)
	ground, errGround := s.onSettlements(state.Of, selfStress)
	if err := errors.Join(errGap, errOwn, errBars, errGround); err != nil {
		return nil, err
	}
	isOpen := func(piece cells.Piece) bool { return piece.Values[0].Has(typeset.IsRawSum) }
	for _, group := range s.family.BarGroups() {
		if slices.ContainsFunc(own[group], isOpen) {
			return nil, nil
		}
	}
	return s.cases(func(p *cells.Path) value {
		free := s.total(p, gap).Add(p.Total(bars, 1)[0]).Sub(p.Total(ground, 1)[0])
		both := algebra.InRotations(free, s.total(p, own))
		p.Grant(both[1]) // the checker has shown that
		return p.Divide(both[0], both[1]).Neg()
	})
}

// Dunkerley returns the sum, over the unit forces of a flexibility, of each one's state with itself.
func (s *Sheet) Dunkerley(find string) ([]Share, error) {
	sums := map[string][]cells.Piece{}
	for _, term := range partsOf(find, s.checker.Terms) {
		err := s.addUp(sums, term, func(p *cells.Path, bar pattern.Part) value {
			q := s.underTerm(p, term, bar)
			return q.Mul(q)
		})
		if err != nil {
			return nil, err
		}
	}
	return s.shares(sums)
}
