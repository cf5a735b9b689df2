package algebra

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Arithmetic is the steps that may fail, or need a decision. Whoever evaluates an expression
// supplies them, and keeps their first failure. After a failure the results mean nothing.
type Arithmetic interface {
	// NonZero reports whether x is zero on no whole range of the symbols.
	NonZero(x rational.Value) bool
	Divide(x, y rational.Value) rational.Value
	Sqrt(x rational.Value) rational.Value
}

// Kind says what a variable of a polynomial stands for.
type Kind uint8

// The kinds, with the arguments of their generators. All but the first two are called atoms.
const (
	Plain     Kind = iota // a symbol or an integer variable
	Root                  // a square root, which package rational holds by itself
	Pi                    // none
	Cosine                // an acute angle, as a rational multiple of π
	Tangent               // an acute angle, as a number of radians
	Angle                 // the tangent of this acute angle
	Logarithm             // a positive value
	Power                 // the base and the exponent
	Ratio                 // d and e
	Sum                   // the term of a sum that does not close, its index and its bounds
	Rotation              // the angle of exp(ι·angle)
	Wave                  // the value in rotations of a sine or a cosine, and its angle
	Opaque                // none; nothing is known of it
)

// generator is what an atom stands for.
type generator struct {
	name string
	kind Kind
	args []value
	node *expr.Node
	free []string // the symbols and variables in it
}

func (g *generator) String() string { return g.name }

// NewAtom returns a generator whose value is that of an expression. Atoms of one name count as
// equal, so the name must determine the value.
func NewAtom(name string, kind Kind, node *expr.Node, args ...rational.Value) rational.Value {
	g := &generator{name: name, kind: kind, args: args, node: node}
	for _, use := range node.FreeNames() {
		g.free = append(g.free, use.Name)
	}
	tied := kind == Cosine || kind == Ratio || kind == Logarithm && g.free == nil || kind == Power && IsNumeric(args[1])
	return (&rational.Var{Name: name, Atom: g, Tied: tied}).Value()
}

// Function returns a call as a generator of the given kind.
func Function(kind Kind, name string, args ...rational.Value) rational.Value {
	var nodes []*expr.Node
	for _, x := range args {
		nodes = append(nodes, FromValue(x))
	}
	return NewAtom(callName(name, args...), kind, expr.Apply(name, nodes...), args...)
}

func callName(function string, args ...value) string {
	var texts []string
	for _, x := range args {
		texts = append(texts, x.String())
	}
	return function + "(" + strings.Join(texts, ", ") + ")"
}

// PiValue returns π.
func PiValue() rational.Value { return NewAtom(expr.Pi, Pi, expr.Var(expr.Pi)) }

// OpenSum returns the sum of a term over an index, as a generator.
func OpenSum(term rational.Value, index string, from, to rational.Value) rational.Value {
	return Function(Sum, "sum", term, rational.Symbol(index), from, to)
}

// KindOf returns what v stands for.
func KindOf(v *rational.Var) Kind {
	if g, isAtom := v.Atom.(*generator); isAtom {
		return g.kind
	}
	if v.Square != nil {
		return Root
	}
	return Plain
}

// Is returns a test for the variables of one kind.
func Is(kind Kind) func(*rational.Var) bool {
	return func(v *rational.Var) bool { return KindOf(v) == kind }
}

// Args returns the values that a generator is made of: those listed with its kind, or what stands under a root.
func Args(v *rational.Var) []rational.Value {
	if g, isAtom := v.Atom.(*generator); isAtom {
		return g.args
	}
	if v.Square != nil {
		return []value{v.Square.Value()}
	}
	return nil
}

// AtomOf returns the expression that v stands for, or nil for a symbol or a root.
func AtomOf(v *rational.Var) *expr.Node {
	if g, isAtom := v.Atom.(*generator); isAtom {
		return g.node
	}
	return nil
}

// Holds reports whether v has a name that is picked, or is a generator that holds such a name.
func Holds(v *rational.Var, pick func(name string) bool) bool {
	if g, isAtom := v.Atom.(*generator); isAtom {
		return slices.ContainsFunc(g.free, pick)
	}
	if v.Square != nil {
		return v.Square.Has(func(inner *rational.Var) bool { return Holds(inner, pick) })
	}
	return pick(v.Name)
}

// Uses returns a test for variables that are one of the names, or are generators that hold one.
func Uses(names ...string) func(*rational.Var) bool {
	isNamed := func(name string) bool { return slices.Contains(names, name) }
	return func(v *rational.Var) bool { return isNamed(v.Name) || Holds(v, isNamed) }
}

// Symbols returns the names of the symbols and integer variables in x, sorted.
func Symbols(x rational.Value) []string {
	var names []string
	for _, v := range x.Vars() {
		Holds(v, func(name string) bool {
			names = append(names, name)
			return false
		})
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// isNumber picks the generators that hold no symbol.
func isNumber(v *rational.Var) bool { return !Holds(v, func(string) bool { return true }) }

// IsNumeric reports whether x holds no symbol.
func IsNumeric(x rational.Value) bool {
	return !x.Has(func(v *rational.Var) bool { return !isNumber(v) })
}

// FromVar returns the expression for a variable.
func FromVar(v *rational.Var) *expr.Node {
	switch KindOf(v) {
	case Plain:
		return expr.Var(v.Name)
	case Root:
		return expr.Apply("sqrt", FromPoly(*v.Square))
	}
	return AtomOf(v)
}

// FromPoly returns p written out term by term.
func FromPoly(p rational.Poly) *expr.Node {
	terms := make([]*expr.Node, len(p))
	for i, t := range p {
		factors := []*expr.Node{expr.Number(t.Coef.Num())}
		for _, f := range t.Mono {
			factors = append(factors, expr.Raise(FromVar(f.Var), expr.Int(f.Exp)))
		}
		terms[i] = expr.Over(expr.Product(factors...), expr.Number(t.Coef.Den()))
	}
	return expr.Sum(terms...)
}

// FromValue returns x written out with no regard for looks; package typeset does better.
func FromValue(x rational.Value) *expr.Node {
	if c, ok := x.Rat(); ok {
		return expr.Number(c)
	}
	c, num, den := x.Parts()
	return expr.Over(FromPoly(num.Scale(c.Num())), FromPoly(den.Scale(c.Den())))
}
