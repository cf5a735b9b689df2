package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// This file is the force method. The true state is q₀ + Σ X_k·s_k, and it is compatible if Σ δ_lk·X_k + Δ_l = 0 for
// each l, where Δ_l is the gap that q₀ opens at s_l. For listed self-stresses the checker solves these equations by
// Cramer's rule. For a chain it is given the X_k, and checks them.

// Unknown returns the symbol for the multiple of a listed self-stress, counted from 0.
func Unknown(k int) rational.Value { return rational.Symbol(fmt.Sprint("X#", k)) }

// reading returns what a gauge shows in the true state under the forces that a state balances.
func (c *Checker) reading(s *state, read gauge) (reader, error) {
	primary, err := read(s)
	if c.chain != nil && err == nil {
		more, err := c.readChainOf(s, read)
		return totalOf(slices.Concat(primary, more)), err
	}
	readings := make([][]cells.Piece, len(c.selfStress))
	for k := 0; k < len(c.selfStress) && err == nil; k++ {
		readings[k], err = read(c.selfStress[k])
	}
	return func(p *cells.Path) value {
		total, r := p.Total(primary, 1)[0], c.redundancy(p)
		if r > 0 { // its open sums will be multiplied by others, and must be few
			total = p.Gathered(total)
		}
		if r > len(c.selfStress) {
			p.Fail(fmt.Errorf("the truss has more redundants than the %d for which there are self-stresses", len(c.selfStress)))
		}
		if r > 0 && !p.Failed() && c.independent() != nil { // then the determinant must show it
			c.cramer(p, s)
		}
		for k := 0; k < r && !p.Failed(); k++ {
			total = total.Add(Unknown(k).Mul(p.Gathered(p.Total(readings[k], 1)[0])))
		}
		return total
	}, err
}

// readChainOf returns the share of a chain's self-stresses in a reading.
func (c *Checker) readChainOf(s *state, read gauge) ([]cells.Piece, error) {
	multiples, err := c.multiples(s)
	if err != nil {
		return nil, err
	}
	readings, err := read(c.chain)
	if err != nil {
		return nil, err
	}
	return c.sum(times(readings, multiples, rational.Whole(1)), []string{Number})
}

// multiples returns the redundants of a chain under the forces that a state balances, in the Number.
func (c *Checker) multiples(s *state) ([]cells.Piece, error) {
	return once(c.sums, Key{Kind: Redundant, Of: fmt.Sprintf("%p", s)}, func() (multiples []cells.Piece, _ error) {
		err := c.eachStanding(s.within.From(Number, 1), pattern.Part{}, "", func(p *cells.Path) {
			var x value
			for _, share := range s.shares {
				indices := append(slices.Clip(share.indices), rational.Symbol(Number))
				x = x.Add(share.factor.Mul(c.multiple(p, Key{Kind: Redundant, Of: share.Of}, indices)))
			}
			multiples = append(multiples, cells.Piece{Cell: p.Cell().Pruned(), Values: []value{x}})
		})
		if err != nil || c.spelling.Redundant != nil {
			return multiples, err
		}
		return multiples, cmp.Or(c.independent(), c.checkConstants(multiples), c.checkCompatibility(s, multiples))
	})
}

func (c *Checker) multiple(p *cells.Path, key Key, indices []value) value {
	if c.spelling.Redundant != nil {
		return c.spelling.Redundant(p, key, indices)
	}
	return c.lemma(p, key, indices...)
}

// checkCompatibility demands that some multiples of a chain's self-stresses close every gap.
func (c *Checker) checkCompatibility(s *state, multiples []cells.Piece) error {
	band, errBand := once(c.sums, Key{Kind: Chain}, func() ([]cells.Piece, error) { return c.product(c.twin, c.chain, c.flexibility) })
	gaps, errGaps := c.shift(s, c.twin)
	closing, err := c.sum(times(band, multiples, rational.Whole(1)), []string{Number})
	if err = cmp.Or(errBand, errGaps, err); err != nil {
		return err
	}
	left := slices.Concat(gaps, closing)
	return c.eachStanding(s.within.From(Row, 1), pattern.Part{}, "", func(p *cells.Path) {
		demandZero(p, c.resolved(p, p.Total(left, 1)[0], s.shares[0].indices...), fmt.Errorf("%s: the redundants are not compatible", s.name))
	})
}

// delta returns δ for the listed self-stresses that count on a path.
func (c *Checker) delta(p *cells.Path) [][]value {
	matrix, err := once(c.sums, Key{Kind: SelfStress}, func() ([][][]cells.Piece, error) { return c.products(c.flexibility) })
	p.Adopt(err)
	return corner(p, matrix, min(max(0, c.redundancy(p)), len(matrix)))
}

// equations returns that δ, and the gaps of a state.
func (c *Checker) equations(p *cells.Path, s *state) (delta [][]value, gaps []value) {
	delta = c.delta(p)
	for k := range delta {
		gap, err := once(c.sums, Key{Kind: "gap", Of: fmt.Sprintf("%p %d", s, k)}, func() ([]cells.Piece, error) { return c.shift(s, c.selfStress[k]) })
		p.Adopt(err)
		gaps = append(gaps, p.Gathered(p.Total(gap, 1)[0]))
	}
	return delta, gaps
}

// cramer returns the value of each Unknown.
func (c *Checker) cramer(p *cells.Path, s *state) map[string]value {
	delta, gaps := c.equations(p, s)
	det := algebra.InRotations(rational.Determinant(delta))[0]
	if c.independent() == nil {
		p.Grant(det)
	}
	if !p.NonZero(det) {
		p.Fail(errors.New("the self-stresses are not independent"))
	}
	unknowns := map[string]value{}
	for k := range gaps {
		replaced := slices.Clone(delta) // δ is symmetric, so a row serves for a column
		replaced[k] = gaps
		both := algebra.InRotations(rational.Determinant(replaced), det)
		unknowns[Unknown(k).String()] = p.Divide(both[0], both[1]).Neg()
	}
	return unknowns
}

// withRedundants returns a reading under the forces of a state, with its unknowns or its constants put in.
func (c *Checker) withRedundants(p *cells.Path, s *state, x value) value {
	if c.spelling.Redundant != nil {
		return x
	}
	if len(c.selfStress) > 0 && c.redundancy(p) > 0 {
		return p.Substitute(x, c.cramer(p, s))
	}
	return c.resolved(p, x, s.shares[0].indices...)
}

// completed is withRedundants for the answer to a question under a load case.
func (c *Checker) completed(p *cells.Path, load string, x value) value {
	if len(c.selfStress) == 0 || !x.Has(algebra.Uses(c.unknowns()...)) {
		return c.resolved(p, x)
	}
	s, err := c.balancing(Load, load, c.Loads)
	if err != nil {
		p.Adopt(err)
		return value{}
	}
	return c.withRedundants(p, s, x)
}

func (c *Checker) unknowns() (names []string) {
	for k := range c.selfStress {
		names = append(names, Unknown(k).String())
	}
	return names
}
