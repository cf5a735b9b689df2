package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
)

// Formulas for the redundants of a chain may hold constants: names for expressions in the orders, which would swell
// every step. All steps are linear in the redundants, so a constant that stands only in numerators can be carried
// through them as a symbol. Its value is put in where an identity does not hold without it.
//
// No state may hold one. A symbol counts as positive, so a self-stress times a constant of value 0 would pass for independent.

// constantsOf returns the names in x that are neither the family's nor variables of a cell.
func (c *Checker) constantsOf(x value, cell cells.Cell) []string {
	return slices.DeleteFunc(algebra.Symbols(x), func(name string) bool {
		isVariable := slices.ContainsFunc(cell.Variables(), func(v cells.Variable) bool { return v.Name == name })
		return isVariable || slices.Contains(c.Model.Symbols, name) || slices.Contains(c.Model.Names(), name)
	})
}

// checkConstants demands that constants stand in the numerator, and in no root or function.
func (c *Checker) checkConstants(pieces []cells.Piece) error {
	for _, piece := range pieces {
		for _, x := range piece.Values {
			names := c.constantsOf(x, piece.Cell)
			isHidden := func(v *rational.Var) bool { return !rational.Named(names...)(v) && algebra.Uses(names...)(v) }
			if x.Den().Has(algebra.Uses(names...)) || x.Has(isHidden) {
				return fmt.Errorf("one of the constants %v stands in a denominator, or in a root or function", names)
			}
		}
	}
	return nil
}

// resolved returns x with the values of its constants put in, unless it is zero whatever they are.
// A constant may be defined by others, and by the place of a unit force.
func (c *Checker) resolved(p *cells.Path, x value, place ...value) value {
	const deepest = 4
	for range deepest {
		x = p.Simplify(x)
		names := c.constantsOf(x, p.Cell())
		if len(names) == 0 {
			return x
		}
		if len(algebra.Reduce(x.Num())) == 0 {
			return value{}
		}
		p.Adopt(c.checkConstants([]cells.Piece{p.Piece(x)}))
		with := map[string]value{}
		for _, name := range names {
			with[name] = c.lemma(p, Key{Kind: Constant, Of: name}, place...)
			p.Adopt(c.checkConstants([]cells.Piece{p.Piece(with[name])}))
		}
		x = p.Substitute(x, with)
	}
	p.Fail(errors.New("the constants are defined by each other"))
	return value{}
}
