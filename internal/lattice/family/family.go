// Package family reads a family file, and builds the truss of any order from it.
//
// A [Family] is the file's syntax tree, with its ranges and index expressions as
// written. A [Truss] is one member of it, with every joint and bar spelt out.
package family

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/source"
)

// The symbols that every family has.
const (
	ForceSymbol     = "P"
	StiffnessSymbol = "EF"
)

// Family is a parsed family file. It is not changed after parsing.
type Family struct {
	File   string // the name that messages use
	Text   string // the whole file
	Title  string
	Source string // the publication that it comes from
	Dim    int    // 2 or 3

	Orders    []Order  // those that no setting has fixed
	Positions []Range  // likewise
	Symbols   []string // with expr.TangentName for each angle
	Lets      []Definition
	Lengths   []Definition
	Settings  []Definition // values given from outside the file

	Nodes    []NodeLine
	Bars     []BarLine
	Supports []SupportLine
	Loads    []LoadLine // with no combinations and no bare names of groups
	Finds    []FindLine
	Claims   []Claim

	// WrittenLoads are the load lines as the file has them.
	WrittenLoads []LoadLine
	// Warnings names what is legal in the text, but likely a slip.
	Warnings source.Errors

	angles   []Definition // each with its meaning in an Env
	declared []Range      // all positions
	fixed    []string     // orders that a setting has fixed
	// first is the first of those, as it was.
	first Order
	meter *budget.Meter
}

// Order is an integer parameter.
type Order struct {
	Name  string
	Least int
}

// Definition names an expression.
type Definition struct {
	Name  string
	Value *expr.Node
}

// Ref names a joint or a bar: a group and its indices.
type Ref struct {
	Group   string
	Indices []*expr.Node
	Pos     source.Pos
}

// Range is one "i = from..to step s" of a line. Step is nil for 1.
type Range struct {
	Index          string
	From, To, Step *expr.Node
	Pos            source.Pos
}

// Line is what all repeatable statements share. If is nil for "always".
type Line struct {
	Pos    source.Pos
	Ranges []Range
	If     *expr.Node
}

// Vector is a position, force or direction as written.
type Vector struct {
	Parts []*expr.Node
	Pos   source.Pos
	// comma is where a comma stands between two digits, as in 0,5.
	comma source.Pos
	// axis marks a direction given by a letter, which suits any dimension.
	axis bool
}

// Axis returns the signed letter by which a direction was given, or nil.
func (v Vector) Axis() *expr.Node {
	for i := 0; v.axis && i < len(v.Parts); i++ {
		if letter := expr.Var("xyz"[i : i+1]); v.Parts[i].IsInt(1) {
			return letter
		} else if v.Parts[i].Op == expr.Neg && v.Parts[i].Args[0].IsInt(1) {
			return expr.Negate(letter)
		}
	}
	return nil
}

// NodeLine defines joints, or with Alias set gives second names to them.
type NodeLine struct {
	Line
	Ref   Ref
	At    Vector
	Alias *Ref
}

// BarLine defines bars. Area is nil if none was given.
type BarLine struct {
	Line
	Ref, From, To   Ref
	Stiffness, Area *expr.Node
}

// SupportLine holds joints by rigid links.
type SupportLine struct {
	Line
	Joint Ref
	Along []Vector
}

// Quantity is what a find asks for.
type Quantity string

// The quantities, by their keywords.
const (
	Displacement Quantity = "displacement"
	BarForce     Quantity = "force"
	Reaction     Quantity = "reaction"
	Flexibility  Quantity = "flexibility"
	// Squares is the sum of the squares of some displacements. No file asks for it: see Vibrating.
	Squares Quantity = "squares"
)

// FindLine adds terms to a find. Along is empty for a bar force.
type FindLine struct {
	Line
	Name     string
	Quantity Quantity
	Target   Ref
	Along    Vector
}

// Claim is a formula that someone says is true of a result.
type Claim struct {
	Result  string
	Formula *expr.Node
	Pos     source.Pos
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
func (f *Family) LoadCases() []string {
	return distinct(f.Loads, func(l LoadLine) string { return l.Name })
}

// BarGroups returns the names of the bar groups, in the file's order.
func (f *Family) BarGroups() []string {
	return distinct(f.Bars, func(l BarLine) string { return l.Ref.Group })
}

// JointGroups returns the names of the joint groups, in the file's order.
func (f *Family) JointGroups() []string {
	return distinct(f.Nodes, func(l NodeLine) string { return l.Ref.Group })
}

// OrderNames returns the names of the orders that are not fixed.
func (f *Family) OrderNames() []string {
	return distinct(f.Orders, func(o Order) string { return o.Name })
}

// Least returns the least value of each order.
func (f *Family) Least() []int {
	least := make([]int, len(f.Orders))
	for i, o := range f.Orders {
		least[i] = o.Least
	}
	return least
}

// Results returns each find under each load case, and then the flexibilities.
func (f *Family) Results() []Result {
	quantity := map[string]Quantity{}
	for _, line := range f.Finds {
		quantity[line.Name] = line.Quantity
	}
	var results []Result
	finds := distinct(f.Finds, func(l FindLine) string { return l.Name })
	for _, load := range append(f.LoadCases(), "") {
		for _, find := range finds {
			if (quantity[find] == Flexibility) == (load == "") {
				results = append(results, Result{load, find, quantity[find]})
			}
		}
	}
	return results
}

// Select returns the named results of the named load cases. An empty list means all.
func (f *Family) Select(names, loads []string) ([]Result, error) {
	all := f.Results()
	if _, err := f.SelectLoads(loads); err != nil {
		return nil, err
	}
	known := distinct(all, Result.Name)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s has no result %q%s", f.File, name, source.Choices(name, known))
		}
	}
	chosen := slices.DeleteFunc(all, func(r Result) bool {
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

// SelectLoads returns the named load cases in the file's order. An empty list means all.
func (f *Family) SelectLoads(loads []string) ([]string, error) {
	all := f.LoadCases()
	for _, load := range loads {
		if !slices.Contains(all, load) {
			return nil, fmt.Errorf("%s has no load case %q%s", f.File, load, source.Choices(load, all))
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

// Names returns every name that an expression outside a range may use.
func (f *Family) Names() []string {
	names := slices.Concat(f.OrderNames(), f.Symbols)
	for _, g := range f.declared {
		names = append(names, g.Index)
	}
	for _, d := range slices.Concat(f.angles, f.Lets, f.Lengths, f.Settings) {
		names = append(names, d.Name)
	}
	return distinct(names, func(s string) string { return s })
}

// Env returns an environment in which the family's names have their meanings. Orders
// stay symbols unless values are given for them.
func (f *Family) Env(orders ...int) *expr.Env {
	env := &expr.Env{Defs: map[string]*expr.Node{}, Meter: f.meter}
	for _, d := range slices.Concat(f.Lets, f.Lengths, f.Settings) {
		env.Defs[d.Name] = d.Value
	}
	f.defineAngles(env.Defs)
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

// IsWhole reports whether a setting of that name is one of an order or a position.
func (f *Family) IsWhole(name string) bool {
	return slices.Contains(f.fixed, name) || Line{Ranges: f.declared}.hasIndex(name)
}

// When returns "at n = 3: " to start a message, counting fixed orders and positions too, or "" for a
// single truss.
func (f *Family) When(orders []int) string {
	parts := []string{f.Describe(orders)}
	for _, s := range f.Settings {
		if f.IsWhole(s.Name) {
			parts = append(parts, s.Name+" = "+s.Value.String())
		}
	}
	if at := strings.Trim(strings.Join(parts, ", "), ", "); at != "" {
		return "at " + at + ": "
	}
	return ""
}
