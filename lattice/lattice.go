// Package lattice reads families of trusses, and solves single members of them.
// The language of a family file is described in docs/format.md.
package lattice

import (
	"context"
	"fmt"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/handle"
	trusses "github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/source/textfile"
)

// Family is a parsed family file. It is immutable, and safe for concurrent use.
type Family handle.Of[family.Family]

// ErrMechanism matches, by errors.Is, the error of a truss that is a mechanism. That
// error's text gives the cause and the joints that move.
var ErrMechanism = statics.ErrMechanism

func wrap(f *family.Family, err error) (*Family, error) {
	if err != nil {
		return nil, err
	}
	wrapped := Family(handle.New(f))
	return &wrapped, nil
}

func (f *Family) open() *family.Family { return handle.Of[family.Family](*f).Open() }

// Builtins returns the names of the built-in families.
func Builtins() []string { return catalogue.Names() }

// Open reads the family file at a path, or else the built-in family of that name.
func Open(pathOrName string) (*Family, error) { return wrap(catalogue.Open(pathOrName)) }

// Parse reads a family file from memory. Errors call it by the given name, with line and column.
func Parse(name string, data []byte) (*Family, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return wrap(family.Parse(name, text))
}

// Title returns the family's title, or its file's name if it has none.
func (f *Family) Title() string { return f.open().Heading() }

// Orders returns the names of the orders that have no value yet.
func (f *Family) Orders() []string { return f.open().OrderNames() }

// Results returns the names of the results, such as "lower.deflection".
func (f *Family) Results() (names []string) {
	for _, r := range f.open().Results() {
		names = append(names, r.Name())
	}
	return names
}

// With returns the family with values for some orders, positions and symbols, as in With("n=5", "a=L/n").
// Truss and Solve take the middle of the range for a position that has none.
func (f *Family) With(settings ...string) (*Family, error) {
	var defs []model.Definition
	for _, s := range settings {
		name, value, err := notation.ParseSetting(s)
		if err != nil {
			return nil, err
		}
		defs = append(defs, model.Definition{Name: name, Value: value})
	}
	return wrap(f.open().With(defs...))
}

// Solution is what one load case does to one truss. Its maps go by the names of joints
// and bars, such as "L[3]", and its vectors by axis.
type Solution struct {
	Redundancy int
	// Exact is false if the values come from the stiffness method, and are rounded.
	Exact         bool
	Displacements map[string][]formulas.Formula
	Forces        map[string]formulas.Formula // tension is positive
	Reactions     map[string][]formulas.Formula
}

// Solve solves a load case of a family whose orders all have values. A determinate truss
// is solved exactly, with its symbols kept. Values from the stiffness method have the
// given number of significant digits, all of them right.
func (f *Family) Solve(ctx context.Context, load string, digits int) (*Solution, error) {
	return family.Within(ctx, f.open(), func(g *family.Family) (*Solution, error) {
		metered := Family(handle.New(g))
		return metered.solve(ctx, load, digits)
	})
}

func (f *Family) solve(ctx context.Context, load string, digits int) (*Solution, error) {
	if digits < 1 || digits > decimal.MaxDigits {
		return nil, fmt.Errorf("the digits must be from 1 to %d", decimal.MaxDigits)
	}
	loads, err := f.open().SelectLoads([]string{load})
	if err != nil {
		return nil, err
	}
	t, err := f.build()
	if err != nil {
		return nil, err
	}
	style := trusses.NewStyle(t.Family)
	s, err := trusses.Truss(ctx, t, loads, style, digits)
	if err != nil {
		return nil, handle.Error(err.Error(), err)
	}
	at := func(i int, columns ...trusses.Column) (vector []formulas.Formula) {
		for _, c := range columns {
			body := c.At(i).Show(style, 0, digits)
			formula := &typeset.Formula{Branches: []typeset.Branch{{Body: body}}, Lengths: style.Lengths(body)}
			vector = append(vector, formulas.Formula(handle.New(&domain.Formula{Formula: formula})))
		}
		return vector
	}
	r := s.Responses[0]
	out := &Solution{s.Redundancy, s.Exact, map[string][]formulas.Formula{}, map[string]formulas.Formula{}, map[string][]formulas.Formula{}}
	for j, joint := range t.Joints {
		out.Displacements[joint.String()] = at(j, r.Displacements...)
	}
	for b, bar := range t.Bars {
		out.Forces[bar.String()] = at(b, r.Forces)[0]
	}
	for k, j := range s.Held {
		out.Reactions[t.Joints[j].String()] = at(k, r.Reactions...)
	}
	return out, nil
}
