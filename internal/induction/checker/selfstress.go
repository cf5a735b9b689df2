package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// Self-stresses are independent if each has a member, a bar or a link, that carries a force in it and in none before it.
// Their matrix δ is then positive definite, since every stiffness is positive, and so its determinant is not zero. That
// argument needs no sum, and serves for any number of self-stresses.

// The variables that count the self-stresses. No file can have these names.
const (
	Number = "k#"
	Row    = "l#"
)

// numberRedundants notes the numbers from 1 to the redundancy.
func (c *Checker) numberRedundants() error {
	return cells.Split(c.ctx, c.Orders.From(Number, 1), func(p *cells.Path) {
		if p.Assume(p.Total(c.excess, 1)[0].Sub(rational.Symbol(Number))) {
			c.numbers = append(c.numbers, p.Cell().Pruned())
		}
	})
}

// isNumbered is false if the path has a variable of that name, and no redundant has its value.
func (c *Checker) isNumbered(p *cells.Path, name string) bool {
	number := rational.Symbol(name)
	reaches := func(cell cells.Cell) bool { return p.Reaches(cell, map[string]value{Number: number}) }
	return !number.Has(p.Cell().IsVariable) || slices.ContainsFunc(c.numbers, reaches)
}

// readSelfStresses checks the self-stresses at all orders. A listed one that an order lacks is zero there.
func (c *Checker) readSelfStresses() error {
	const most = 16 // a determinant has 2^most minors
	isChain, err := c.isGiven(Chain, "")
	if isChain && err == nil {
		return c.readChain()
	}
	if err == nil {
		c.selfStress, err = c.numbered(SelfStress)
	}
	if len(c.selfStress) > most {
		return fmt.Errorf("there are more than %d self-stresses", most)
	}
	for k := 0; k < len(c.selfStress) && err == nil; k++ {
		err = c.checkBalance(c.selfStress[k])
	}
	return err
}

func (c *Checker) readChain() (err error) {
	read := func(name string) (*state, error) {
		return c.read(c.Orders.From(name, 1), share{Key{Kind: Chain}, rational.Whole(1), []value{rational.Symbol(name)}})
	}
	c.chain, err = read(Number)
	if err == nil {
		c.twin, err = read(Row)
	}
	if err != nil {
		return err
	}
	return c.checkBalance(c.chain)
}

// checkIndependence demands that as many self-stresses as the truss has redundants each have a member of their own.
func (c *Checker) checkIndependence() error {
	var owners []cells.Piece
	var errs []error
	add := func(part pattern.Part, force func(*cells.Path, *state) value) {
		pieces, err := c.owners(part, force)
		owners, errs = append(owners, pieces...), append(errs, err)
	}
	for k, bar := range c.Bars {
		add(bar, func(p *cells.Path, s *state) value { return p.Total(s.densities[k], 1)[0] })
	}
	for _, link := range c.Links {
		add(link, func(p *cells.Path, s *state) value { return s.forces.at(p, link.Joints[0]).Dot(link.Vector) })
	}
	return cmp.Or(cmp.Or(errs...), c.eachStanding(c.Orders.From(Number, 1), pattern.Part{}, "", func(p *cells.Path) {
		if !slices.ContainsFunc(owners, func(own cells.Piece) bool { return p.Inside(own.Cell) }) {
			p.GiveUp("the self-stresses are not shown to be independent")
		}
	}))
}

// owners returns pieces at the numbers of those self-stresses that are the first to have a force in some member of a part.
func (c *Checker) owners(part pattern.Part, force func(*cells.Path, *state) value) ([]cells.Piece, error) {
	number := rational.Symbol(Number)
	var loaded, later, own []cells.Piece
	err := c.eachStanding(c.Orders.From(Number, 1), part, "", func(p *cells.Path) {
		s := c.chain
		for k := 0; s == nil && k < len(c.selfStress); k++ {
			if p.NonNegative(rational.Whole(k + 1).Sub(number)) {
				s = c.selfStress[k]
			}
		}
		if s == nil {
			return
		}
		if x := force(p, s); !p.Vanishes(x) {
			loaded = append(loaded, p.Piece(x))
		}
	})
	earlier, errRename := cells.Rename(c.ctx, loaded, map[string]string{Number: Row})
	errs := []error{err, errRename}
	for _, piece := range earlier {
		errs = append(errs, cells.Split(c.ctx, piece.Cell.With(Number), func(p *cells.Path) {
			if p.Assume(number.Sub(rational.Symbol(Row)).Sub(number.One())) {
				later = append(later, p.Piece())
			}
		}))
	}
	later, err = cells.Sum(c.ctx, later, Row)
	errs = append(errs, err)
	for _, piece := range loaded {
		errs = append(errs, cells.Split(c.ctx, piece.Cell, func(p *cells.Path) {
			isFirst := !slices.ContainsFunc(later, func(other cells.Piece) bool { return p.Inside(other.Cell) })
			if isFirst && p.Try(func() { isFirst = p.NonZero(piece.Values[0]) }) == nil && isFirst {
				own = append(own, p.Piece())
			}
		}))
	}
	own, err = c.sum(own, part.Variables)
	return own, cmp.Or(cmp.Or(errs...), err)
}
