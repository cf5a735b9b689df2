package expr

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Atom returns n as an independent unknown, named by its own text. It is how 2ⁿ, π or
// a sum that does not close take part in exact arithmetic.
func Atom(n *Node) rational.Value {
	tied := n.Op == Div || n.IsCall("ln") && len(n.FreeNames()) == 0 || n.Op == Pow && len(n.Args[1].FreeNames()) == 0
	return (&rational.Var{Name: n.String(), Atom: n, Tied: tied}).Value()
}

// AtomOf returns the expression that v stands for, or nil for a symbol or a root.
func AtomOf(v *rational.Var) *Node {
	n, _ := v.Atom.(*Node)
	return n
}

// Uses returns a test for variables that are one of the names, or are atoms or roots
// that hold one.
func Uses(names ...string) func(*rational.Var) bool {
	var uses func(*rational.Var) bool
	uses = func(v *rational.Var) bool {
		return slices.Contains(names, v.Name) || v.Atom != nil && AtomOf(v).Mentions(names...) || v.Square != nil && v.Square.Has(uses)
	}
	return uses
}

// Symbols returns the names of the symbols in x, sorted.
func Symbols(x rational.Value) []string {
	var names []string
	x.Has(func(v *rational.Var) bool {
		if v.Atom == nil && v.Square == nil {
			names = append(names, v.Name)
		}
		for _, use := range AtomOf(v).FreeNames() {
			names = append(names, use.Name)
		}
		return false
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// IsNumeric reports whether x holds no symbol.
func IsNumeric(x rational.Value) bool { return x.Size() == 0 || len(Symbols(x)) == 0 }

// FromVar returns the expression for a variable.
func FromVar(v *rational.Var) *Node {
	switch {
	case v.Square != nil:
		return Apply("sqrt", FromPoly(*v.Square))
	case v.Atom != nil:
		return AtomOf(v)
	}
	return Var(v.Name)
}

// FromPoly returns p written out term by term.
func FromPoly(p rational.Poly) *Node {
	terms := make([]*Node, len(p))
	for i, t := range p {
		factors := []*Node{Number(t.Coef.Num())}
		for _, f := range t.Mono {
			factors = append(factors, Raise(FromVar(f.Var), Int(f.Exp)))
		}
		terms[i] = Over(Product(factors...), Number(t.Coef.Den()))
	}
	return Sum(terms...)
}

// FromValue returns x written out with no regard for looks; package typeset does better.
func FromValue(x rational.Value) *Node {
	if c, ok := x.Rat(); ok {
		return Number(c)
	}
	c, num, den := x.Parts()
	return Over(FromPoly(num.Scale(c.Num())), FromPoly(den.Scale(c.Den())))
}
