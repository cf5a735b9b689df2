// Package model is what a family file says: its statements, with their ranges and expressions as
// written. It is all that the checker knows of a family. Package family reads it from text.
package model

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// Model is the statements of a family. It is not changed once it is made.
type Model struct {
	Dim int // 2 or 3

	Orders    []Order  // those that no setting has fixed
	Positions []Range  // likewise
	Symbols   []string // with algebra.TangentName for each angle
	Angles    []Definition
	Lets      []Definition
	Lengths   []Definition
	Settings  []Definition // values given from outside the file
	Fixed     []string     // the orders that a setting has fixed
	Declared  []Range      // all positions

	Nodes    []NodeLine
	Bars     []BarLine
	Supports []SupportLine
	Loads    []LoadLine // with no combinations and no bare names of groups
	Finds    []FindLine

	// Meter, if set, stops all algebra in the family's symbols when the budget is spent.
	Meter *budget.Meter
	// NeverPositive, if set, searches for values of the symbols that make some values positive, and
	// reports that it found none. Its answer can only refuse a family, so no proof rests on it.
	NeverPositive func(...rational.Value) bool
}

// SeemsNeverPositive asks NeverPositive, if it is set.
func (m *Model) SeemsNeverPositive(values ...rational.Value) bool {
	return m.NeverPositive != nil && m.NeverPositive(values...)
}

// Result is a find under a load case. Load is empty for a flexibility.
type Result struct {
	Load, Find string
	Quantity   Quantity
}

// Name returns "LOAD.FIND", or "FIND" for a flexibility.
func (r Result) Name() string {
	if r.Load == "" {
		return r.Find
	}
	return r.Load + "." + r.Find
}

func distinct[T any](lines []T, name func(T) string) (names []string) { // any: a line of any kind
	seen := map[string]bool{}
	for _, line := range lines {
		if n := name(line); !seen[n] {
			names, seen[n] = append(names, n), true
		}
	}
	return names
}

// LoadCases returns the names of the load cases, in the file's order.
func (m *Model) LoadCases() []string {
	return distinct(m.Loads, func(l LoadLine) string { return l.Name })
}

// BarGroups returns the names of the bar groups, in the file's order.
func (m *Model) BarGroups() []string {
	return distinct(m.Bars, func(l BarLine) string { return l.Ref.Group })
}

// JointGroups returns the names of the joint groups, in the file's order.
func (m *Model) JointGroups() []string {
	return distinct(m.Nodes, func(l NodeLine) string { return l.Ref.Group })
}

// OrderNames returns the names of the orders that are not fixed.
func (m *Model) OrderNames() []string {
	return distinct(m.Orders, func(o Order) string { return o.Name })
}

// Results returns each find under each load case, and then the flexibilities.
func (m *Model) Results() []Result {
	quantity := map[string]Quantity{}
	for _, line := range m.Finds {
		quantity[line.Name] = line.Quantity
	}
	var results []Result
	finds := distinct(m.Finds, func(l FindLine) string { return l.Name })
	for _, load := range append(m.LoadCases(), "") {
		for _, find := range finds {
			if (quantity[find] == Flexibility) == (load == "") {
				results = append(results, Result{load, find, quantity[find]})
			}
		}
	}
	return results
}

// Names returns every name that an expression outside a range may use.
func (m *Model) Names() []string {
	names := slices.Concat(m.OrderNames(), m.Symbols)
	for _, g := range m.Declared {
		names = append(names, g.Index)
	}
	for _, d := range slices.Concat(m.Angles, m.Lets, m.Lengths, m.Settings) {
		names = append(names, d.Name)
	}
	return distinct(names, func(s string) string { return s })
}

// IsWhole reports whether a setting of that name is one of an order or a position.
func (m *Model) IsWhole(name string) bool {
	return slices.Contains(m.Fixed, name) || slices.ContainsFunc(m.Declared, func(g Range) bool { return g.Index == name })
}

// Definitions returns what each name stands for that is no order, position or symbol.
func (m *Model) Definitions() map[string]*expr.Node {
	defs := map[string]*expr.Node{}
	for _, d := range slices.Concat(m.Lets, m.Lengths, m.Settings, m.Angles) {
		defs[d.Name] = d.Value
	}
	for _, d := range m.Angles {
		if d.Value.Op == expr.Const {
			defs[algebra.TangentName(d.Name)] = expr.Apply("tan", d.Value)
		}
	}
	return defs
}

// Uses reports whether an expression holds a name, itself or through the definitions.
func (m *Model) Uses(n *expr.Node, name string) bool {
	defs, uses := m.Definitions(), n.FreeNames()
	for k := 0; k < len(uses); k++ {
		if uses[k].Name == name {
			return true
		}
		uses = append(uses, defs[uses[k].Name].FreeNames()...)
		delete(defs, uses[k].Name)
	}
	return false
}

// Only returns the model with just the loads, finds and positions that some results need.
func (m *Model) Only(results []Result) *Model {
	only := *m
	only.Loads = slices.DeleteFunc(slices.Clone(m.Loads), func(l LoadLine) bool {
		return !slices.ContainsFunc(results, func(r Result) bool { return r.Load == l.Name })
	})
	only.Finds = slices.DeleteFunc(slices.Clone(m.Finds), func(l FindLine) bool {
		return !slices.ContainsFunc(results, func(r Result) bool { return r.Find == l.Name })
	})
	only.Positions = only.UsedPositions()
	return &only
}
