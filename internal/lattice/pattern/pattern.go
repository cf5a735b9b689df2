// Package pattern builds a family for all orders at once. It is to the orders in symbols what
// family.Build is to numbers, and finds the same errors.
//
// Each line of the file becomes a few parts: cells, in the orders and the line's indices, on
// which every index is affine and every coordinate one formula. Joints and bars are then
// indexed by their own labels, so that L[i − 1] can be looked up whatever loop made it.
package pattern

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

type value = rational.Value

// Pattern is a family at all its orders. It is complete only if it has no gaps.
type Pattern struct {
	Model *model.Model
	// Orders has a variable for each order and then for each position, and Bare only the former.
	Orders, Bare cells.Cell
	// Definitions gives the file's names their meanings, and its symbols the family's meter.
	Definitions map[string]*expr.Node
	// Round says that some angle changes with the orders or indices, with no fixed period. All sines and cosines are then values in rotations.
	Round bool

	Joints, Aliases, Bars []Part
	Links, Loads, Terms   []Part
	// Lengthenings has as its Vector one value, which is the free lengthening times the length.
	Lengthenings, Settlements []Part
	Gaps                      []Gap
}

// Scope returns one that evaluates expressions in the names of the family.
func (p *Pattern) Scope(path *cells.Path) cells.Scope {
	s := path.Scope(p.Definitions)
	s.Rotations = p.Round
	return s
}

// Parts returns those of all kinds.
func (p *Pattern) Parts() []Part {
	return slices.Concat(p.Joints, p.Aliases, p.Bars, p.Links, p.Loads, p.Lengthenings, p.Settlements, p.Terms)
}

// When returns "at n = 3, k = 1: " to start a message about a point of the orders and positions. It
// counts those that a setting has fixed too, and is "" for a single truss.
func (p *Pattern) When(point []int) string {
	var names, parts []string
	defs := maps.Clone(p.Definitions)
	for k, v := range p.Orders.Variables()[:min(len(point), len(p.Orders.Variables()))] {
		names, defs[v.Name] = append(names, v.Name), expr.Int(point[k])
	}
	for _, s := range slices.Backward(p.Model.Settings) {
		if p.Model.IsWhole(s.Name) {
			names = slices.Insert(names, len(p.Model.Orders), s.Name)
		}
	}
	_ = cells.Split(context.Background(), cells.Cell{}, func(path *cells.Path) { // a failure only shortens the message
		for _, name := range names {
			if x := path.Scope(defs).Eval(expr.Var(name)); !path.Failed() {
				parts = append(parts, name+" = "+x.String())
			}
		}
	})
	if len(parts) == 0 {
		return ""
	}
	return "at " + strings.Join(parts, ", ") + ": "
}

// Gap is an error in the file at some orders, or a part of it that could not be decided.
type Gap struct {
	Line source.Pos
	*cells.Failure
	// InValue says that only a coordinate, stiffness or direction is missing: the part is there, with zeros.
	InValue bool
}

// Describe returns the line of the gap, and its cause.
func (g Gap) Describe() string {
	return fmt.Sprintf("line %d: %s", g.Line.Line, source.At(g.Line, g.Err).Msg)
}

// Group is the joints, or the bars, of one name and number of indices.
type Group struct {
	Name    string
	Indices int
}

// JointVariables returns the variables that stand for the indices of a joint.
func (g Group) JointVariables() []string { return g.variables("'''") }

// BarVariables returns the variables that stand for the indices of a bar.
func (g Group) BarVariables() []string { return g.variables("''") }

// variables have primes, which no name in a file has. A loop's variable has one.
func (g Group) variables(primes string) (names []string) {
	for _, letter := range "ijkrts"[:g.Indices] {
		names = append(names, string(letter)+primes)
	}
	return names
}

// Label is the name of a joint or a bar.
type Label struct {
	Group   Group
	Indices []value
}

// Binding gives some variables the indices of l.
func (l Label) Binding(variables []string) map[string]value {
	with := map[string]value{}
	for k, name := range variables {
		with[name] = l.Indices[k]
	}
	return with
}

// At returns the label at the first point of a cell, as L[3].
func (l Label) At(c cells.Cell) string {
	point, _ := c.Point()
	var indices []string
	for _, index := range l.Indices {
		index, _ = index.Substitute(rational.With(c.At(point))) // an affine form cannot divide by zero
		indices = append(indices, strings.ReplaceAll(index.String(), "'", ""))
	}
	if len(indices) == 0 {
		return l.Group.Name
	}
	return l.Group.Name + "[" + strings.Join(indices, ",") + "]"
}

// Part is the joints, bars, links, loads or terms of a find that one line gives on one cell.
type Part struct {
	Line source.Pos
	Cell cells.Cell
	// Variables are those of the cell that are not orders.
	Variables []string
	// Label is a joint's or a bar's own, or that of the bar that a term or a lengthening is about.
	Label Label
	// Name is that of a load case or a find, and Quantity what a find asks for.
	Name     string
	Quantity model.Quantity
	// Kind is that of a load.
	Kind model.LoadKind
	// Joints are those that the part touches, by the names that have the coordinates.
	Joints []Label
	// Vector is a joint's place, a bar's offset from its first joint to its second, a force, or a
	// direction, which in a find has the length 1.
	Vector model.Vec
	// Compliance is 1 over the stiffness.
	Length, Stiffness, Compliance value
}

// fields returns the places of all the values in a copy of the part.
func (part *Part) fields() []*value {
	part.Label.Indices, part.Joints = slices.Clone(part.Label.Indices), slices.Clone(part.Joints)
	fields := []*value{&part.Vector[0], &part.Vector[1], &part.Vector[2], &part.Length, &part.Stiffness, &part.Compliance}
	for k := range part.Label.Indices {
		fields = append(fields, &part.Label.Indices[k])
	}
	for j := range part.Joints {
		part.Joints[j].Indices = slices.Clone(part.Joints[j].Indices)
		for k := range part.Joints[j].Indices {
			fields = append(fields, &part.Joints[j].Indices[k])
		}
	}
	return fields
}

func (part Part) piece() cells.Piece {
	piece := cells.Piece{Cell: part.Cell}
	for _, field := range part.fields() {
		piece.Values = append(piece.Values, *field)
	}
	return piece
}

func (part Part) withPiece(piece cells.Piece) Part {
	part.Cell = piece.Cell
	for k, field := range part.fields() {
		*field = piece.Values[k]
	}
	return part
}

// Over returns a piece with more variables, which equal the given affine forms.
func Over(ctx context.Context, piece cells.Piece, variables []string, forms []value) (pieces []cells.Piece, err error) {
	err = cells.Split(ctx, piece.Cell.With(variables...), func(p *cells.Path) {
		for k, name := range variables {
			if gap := forms[k].Sub(rational.Symbol(name)); !p.Assume(gap) || !p.Assume(gap.Neg()) {
				return
			}
		}
		pieces = append(pieces, p.Piece(piece.Values...))
	})
	return pieces, err
}

// Find returns the part, among some of joints or of bars, that has a label, with the label's
// indices put in. It fails where there is none.
func Find(p *cells.Path, label Label, what string, lists ...[]Part) Part {
	for _, parts := range lists {
		for _, part := range parts {
			if part.Label.Group != label.Group {
				continue
			}
			if with := label.Binding(part.Variables); p.Reaches(part.Cell, with) {
				return part.withPiece(p.Piece(p.SubstituteAll(part.piece().Values, with)...))
			}
		}
	}
	if !p.Failed() {
		p.Fail(fmt.Errorf("there is no %s %s", what, label.At(p.Cell())))
	}
	return Part{Joints: make([]Label, 2)}
}

// Apart returns a part whose variables are those of no other.
func (part Part) Apart(ctx context.Context) (Part, error) {
	names := map[string]string{}
	part.Variables = slices.Clone(part.Variables)
	for k, name := range part.Variables {
		part.Variables[k] = strings.TrimRight(name, "'") + strings.Repeat("'", 5)
		names[name] = part.Variables[k]
	}
	pieces, err := cells.Rename(ctx, []cells.Piece{part.piece()}, names)
	if err != nil || len(pieces) != 1 {
		return part, cmp.Or(err, errors.New("the indices of a group could not be renamed"))
	}
	return part.withPiece(pieces[0]), nil
}
