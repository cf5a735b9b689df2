package model

import (
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/source"
)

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

// Repetition returns the part that statements of all kinds share.
func (line Line) Repetition() Line { return line }

// Vector is a position, force or direction as written.
type Vector struct {
	Parts []*expr.Node
	Pos   source.Pos
	// Comma is where a comma stands between two digits, as in 0,5.
	Comma source.Pos
	// IsAxis marks a direction given by a letter, which suits any dimension.
	IsAxis bool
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

// LoadKind is what a load line does.
type LoadKind string

// The kinds of load, by their keywords where they have one.
const (
	JointForce  LoadKind = "force"
	Settlement  LoadKind = "settlement"
	Weight      LoadKind = "weight"
	Strain      LoadKind = "strain"
	Misfit      LoadKind = "misfit"
	Combination LoadKind = "combination"
)

// OnBars reports whether a load of the kind acts on a bar.
func (k LoadKind) OnBars() bool { return k == Weight || k == Strain || k == Misfit }

// IsVector reports whether a load of the kind has a component for each axis.
func (k LoadKind) IsVector() bool { return k == JointForce || k == Settlement || k == Weight }

// LoadLine adds to a load case.
type LoadLine struct {
	Line
	Name string
	Kind LoadKind
	// Amount has one part unless the kind is a vector. That of a combination holds load cases.
	Amount Vector
	// Target is a joint or a bar.
	Target Ref
}
