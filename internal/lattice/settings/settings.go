// Package settings reads the values that a user gives to a family's names, on the command line or on
// the page: "n=1..10, a=3/2", "h=1,2,3" or "P=10 kN".
package settings

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// maxRows is the most combinations of values that one command runs through. It is a round
// number, there to catch a slip in a range.
const maxRows = 100000

// Setting is one name with its values: one, a list, or a range spelt out.
type Setting struct {
	Name   string
	Values []*expr.Node
	Ranged bool
	// IsNoMass says that a value has a unit, and that this is not one of mass.
	IsNoMass bool
}

// Varies reports whether the setting is a list or a range.
func (s Setting) Varies() bool { return s.Ranged || len(s.Values) > 1 }

// List is some settings, in the order in which they were written.
type List []Setting

// Has reports whether a name is set.
func (all List) Has(name string) bool {
	return slices.ContainsFunc(all, func(s Setting) bool { return s.Name == name })
}

// Pick returns the settings that pass a test, and the others.
func (all List) Pick(test func(Setting) bool) (picked, rest List) {
	for _, s := range all {
		if test(s) {
			picked = append(picked, s)
		} else {
			rest = append(rest, s)
		}
	}
	return picked, rest
}

// OfOrders returns the settings that fix an order or a position of the family, and the others.
func (all List) OfOrders(f *family.Family) (orders, symbols List) {
	names := integers(f)
	return all.Pick(func(s Setting) bool { return slices.Contains(names, s.Name) })
}

func integers(f *family.Family) []string {
	names := slices.Concat(f.OrderNames(), f.PositionNames())
	for _, let := range f.Lets {
		names = append(names, let.Name)
	}
	return names
}

// Rows returns every combination of the values; the last setting runs fastest.
func (all List) Rows() ([][]model.Definition, error) {
	rows := [][]model.Definition{nil}
	for _, s := range all {
		if len(rows)*len(s.Values) > maxRows {
			return nil, fmt.Errorf("there are more than the limit of %d combinations of values", maxRows)
		}
		var longer [][]model.Definition
		for _, row := range rows {
			for _, v := range s.Values {
				longer = append(longer, append(slices.Clip(row), model.Definition{Name: s.Name, Value: v}))
			}
		}
		rows = longer
	}
	return rows, nil
}

// Placing returns the family with each position in the middle of its range, but for those that are set.
func (all List) Placing(f *family.Family) *family.Family {
	moving := slices.DeleteFunc(f.PositionNames(), func(name string) bool { return !all.Has(name) })
	return f.AtMiddle(moving...)
}

// NewSymbols returns the symbols that settings have brought into a family and left with no value, as
// a = L/n does with L. Nothing may choose a number for those: one may be a unit that was not understood.
func NewSymbols(written, set *family.Family) []string {
	declared := written.Names()
	return slices.DeleteFunc(slices.Clone(set.Symbols), func(name string) bool { return slices.Contains(declared, name) })
}
