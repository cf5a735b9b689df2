package piecewise

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
)

// Range returns the least and the greatest value of a variable on a cell, which is not empty. Open
// says that there is no greatest. It fails if an end lies too far out.
func Range(c cells.Cell, name string) (from, to int, open, ok bool) {
	x := rational.Symbol(name)
	from, ok = c.Least(x)
	if high, bounded := c.Least(x.Neg()); bounded {
		return from, -high, false, ok
	}
	closes := func(bound rational.Value) bool { return bound.Add(x).Size() == 0 }
	return from, 0, true, ok && !slices.ContainsFunc(c.Bounds(), closes)
}
