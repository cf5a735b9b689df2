package lattice

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
)

// NewStyle returns the style of a family's formulas, which knows its named lengths.
func NewStyle(f *family.Family) *typeset.Style {
	s := &typeset.Style{
		Variables: f.OrderNames(), Symbols: f.Symbols, Taken: f.Names(),
		Lead: family.ForceSymbol, Trail: family.StiffnessSymbol,
	}
	s.AddIndices(f.PositionNames()...)
	for _, symbol := range f.Symbols {
		if symbol != s.Lead && symbol != s.Trail && !f.IsDimension(symbol) {
			s.Factors = append(s.Factors, symbol)
		}
	}
	env := f.Env()
	free := slices.Concat(f.OrderNames(), f.Symbols)
	for _, l := range f.Lengths {
		if v, err := env.Eval(l.Value); err == nil {
			written := l.Value
			if slices.ContainsFunc(written.FreeNames(), func(use *expr.Node) bool { return !slices.Contains(free, use.Name) }) {
				written = nil
			}
			s.Declare(l.Name, v, written)
		}
	}
	return s
}
