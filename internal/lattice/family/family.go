// Package family reads a family file, and builds the truss of any order from it.
//
// A [Family] is the file's statements (package model), with its text, title and claims. A [Truss] is one member of it, with every joint and bar spelt out.
package family

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

// The symbols that every family has.
const (
	ForceSymbol     = "P"
	StiffnessSymbol = "EF"
)

// Family is a parsed family file. It is not changed after parsing.
type Family struct {
	model.Model

	File   string // the name that messages use
	Text   string // the whole file
	Title  string
	Source string // the publication that it comes from
	Claims []Claim

	// WrittenLoads are the load lines as the file has them.
	WrittenLoads []model.LoadLine
	// Warnings names what is legal in the text, but likely a slip.
	Warnings diagnostic.Errors

	// first is the first order that a setting has fixed, as it was.
	first model.Order
}

// Axis returns the signed letter by which a direction was given, or nil.
func Axis(v model.Vector) *expr.Node {
	for i := 0; v.IsAxis && i < len(v.Parts); i++ {
		if letter := expr.Var("xyz"[i : i+1]); v.Parts[i].IsInt(1) {
			return letter
		} else if v.Parts[i].Op == expr.Neg && v.Parts[i].Args[0].IsInt(1) {
			return expr.Negate(letter)
		}
	}
	return nil
}

// Claim is a formula that someone says is true of a result.
type Claim struct {
	Result  string
	Formula *expr.Node
	Pos     source.Pos
}

// Least returns the least value of each order.
func (f *Family) Least() []int {
	least := make([]int, len(f.Orders))
	for i, o := range f.Orders {
		least[i] = o.Least
	}
	return least
}

// Select returns the named results of the named load cases. An empty list means all.
func (f *Family) Select(names, loads []string) ([]model.Result, error) {
	all := f.Results()
	if _, err := f.SelectLoads(loads); err != nil {
		return nil, err
	}
	known := resultNames(all)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s has no result %q%s", f.File, name, typo.Choices(name, known))
		}
	}
	chosen := slices.DeleteFunc(all, func(r model.Result) bool {
		return len(names) > 0 && !slices.Contains(names, r.Name()) || len(loads) > 0 && !slices.Contains(loads, r.Load)
	})
	switch {
	case len(known) == 0:
		return nil, fmt.Errorf("%s has no results: it needs a find line, and a load line to go with it", f.File)
	case len(chosen) == 0:
		return nil, fmt.Errorf("%s has no such result under load case %s", f.File, strings.Join(loads, ", "))
	}
	return chosen, nil
}

func resultNames(results []model.Result) (names []string) {
	for _, r := range results {
		names = append(names, r.Name())
	}
	return names
}

// SelectLoads returns the named load cases in the file's order. An empty list means all.
func (f *Family) SelectLoads(loads []string) ([]string, error) {
	all := f.LoadCases()
	for _, load := range loads {
		if !slices.Contains(all, load) {
			return nil, fmt.Errorf("%s has no load case %q%s", f.File, load, typo.Choices(load, all))
		}
	}
	return slices.DeleteFunc(all, func(load string) bool { return len(loads) > 0 && !slices.Contains(loads, load) }), nil
}

// Heading returns the title, or the file's name if it has none.
func (f *Family) Heading() string {
	if f.Title != "" {
		return f.Title
	}
	return strings.TrimSuffix(filepath.Base(f.File), ".truss")
}

// Env returns an environment in which the family's names have their meanings. Orders
// stay symbols unless values are given for them.
func (f *Family) Env(orders ...int) *eval.Env {
	env := &eval.Env{Defs: f.Definitions(), Meter: f.Meter}
	for i, n := range orders {
		env.Defs[f.Orders[i].Name] = expr.Int(n)
	}
	return env
}

// Describe returns "n = 3, m = 2" for values of the orders.
func (f *Family) Describe(orders []int) string {
	var parts []string
	for i, n := range orders {
		parts = append(parts, fmt.Sprintf("%s = %d", f.Orders[i].Name, n))
	}
	return strings.Join(parts, ", ")
}

// When returns "at n = 3: " to start a message, counting fixed orders and positions too, or "" for a
// single truss.
func (f *Family) When(orders []int) string {
	parts := []string{f.Describe(orders)}
	for _, s := range f.Settings {
		if f.IsWhole(s.Name) {
			parts = append(parts, s.Name+" = "+notation.Plain.Print(s.Value))
		}
	}
	if at := strings.Trim(strings.Join(parts, ", "), ", "); at != "" {
		return "at " + at + ": "
	}
	return ""
}
