// Package expr is the tree of an expression. Package notation reads and prints it, and package eval works it out.
//
// One tree type serves both ends of the program: the index expressions of a family
// file, and the formulas that are printed. So a formula is verified by evaluating the
// very tree that the user then sees.
package expr

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// Op says what a Node is.
type Op uint8

// The kinds of Node, with their arguments.
const (
	Const     Op = iota // Value: a number, or after Env.Fold any constant; Name, if set, spells it
	Name                // Name
	Add                 // any number of terms
	Neg                 // one
	Mul                 // any number of factors
	Div                 // two
	Pow                 // two
	Call                // Name is the function
	Compare             // Name is one of == != < <= > >=, between two
	And                 // any number of conditions
	Or                  // any number of conditions
	Not                 // one condition
	Cases               // value, condition, value, condition, …; a last lone value is "otherwise"
	Undefined           // stands where the truss is a mechanism
)

// Functions that only the program's own formulas hold.
const (
	// Periodic(n, v0, v1, …) is the v at n modulo their number.
	Periodic = "periodic"
	// Recurrent(n, from, c1…ck, u1…uk) is u(n), where u(n) = c1·u(n−1) + … + ck·u(n−k)
	// and the given terms start at u(from).
	Recurrent = "recurrent"
	// Index is the call that tree.Indexed makes.
	Index = "[]"
	// Arctangent marks an acute angle by its tangent. No text can call it.
	Arctangent = "atan"
	// Integral(f, x, 0, 1) is the integral of f over x from 0 to 1.
	Integral = "integral"
	// Zeta(k) is Riemann's ζ(k), for k ≥ 2.
	Zeta = "zeta"
	// Stieltjes(0) is Euler's constant γ.
	Stieltjes = "stieltjes"
)

// Pi is the name of π.
const Pi = "pi"

// ErrUndefined is the value of a formula where the truss is a mechanism.
var ErrUndefined = errors.New("undefined")

// Node is an expression. It is never changed once built.
type Node struct {
	Op    Op
	Name  string
	Value rational.Value
	Args  []*Node
	Pos   source.Pos
}

// Int returns the expression for n.
func Int(n int) *Node { return Number(rational.Int(n)) }

// Number returns the expression for x, built of whole numbers that are not negative.
func Number(x rational.Rat) *Node {
	switch {
	case x.Sign() < 0:
		return Negate(Number(x.Neg()))
	case !x.IsInt():
		return Over(Number(x.Num()), Number(x.Den()))
	}
	return &Node{Value: x.Value()}
}

// Var returns the expression for a name.
func Var(name string) *Node { return &Node{Op: Name, Name: name} }

// Apply returns a function call.
func Apply(function string, args ...*Node) *Node { return &Node{Op: Call, Name: function, Args: args} }

// Relation returns the condition "a op b".
func Relation(a *Node, op string, b *Node) *Node {
	return &Node{Op: Compare, Name: op, Args: []*Node{a, b}}
}

// Negate returns −x.
func Negate(x *Node) *Node {
	if x.Op == Neg {
		return x.Args[0]
	}
	return &Node{Op: Neg, Args: []*Node{x}}
}

// Sum returns the sum of terms.
func Sum(terms ...*Node) *Node { return flatten(Add, Int(0), terms) }

// Product returns the product of factors, with their signs drawn to the front.
func Product(factors ...*Node) *Node {
	factors, negative := slices.Clone(factors), false
	for i, f := range factors {
		if f != nil && f.Op == Neg {
			factors[i], negative = f.Args[0], !negative
		}
	}
	if negative {
		return Negate(flatten(Mul, Int(1), factors))
	}
	return flatten(Mul, Int(1), factors)
}

// All returns the condition that each one holds. Nil stands for "always".
func All(conditions ...*Node) *Node { return flatten(And, nil, conditions) }

// Either returns the condition that one of several holds.
func Either(conditions ...*Node) *Node { return flatten(Or, nil, conditions) }

func flatten(op Op, neutral *Node, args []*Node) *Node {
	var flat []*Node
	for _, a := range args {
		switch {
		case a == nil || neutral != nil && a.Op == Const && a.Value.Equal(neutral.Value):
		case a.Op == op:
			flat = append(flat, a.Args...)
		default:
			flat = append(flat, a)
		}
	}
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	return &Node{Op: op, Args: flat}
}

// Over returns a/b.
func Over(a, b *Node) *Node {
	switch {
	case b.IsInt(1):
		return a
	case a.Op == Neg:
		return Negate(Over(a.Args[0], b))
	}
	return &Node{Op: Div, Args: []*Node{a, b}}
}

// Raise returns base to a power.
func Raise(base, exponent *Node) *Node {
	if exponent.IsInt(1) {
		return base
	}
	return &Node{Op: Pow, Args: []*Node{base, exponent}}
}

// IsInt reports whether n is the literal k.
func (n *Node) IsInt(k int) bool { return n.Op == Const && n.Value.Equal(rational.Whole(k)) }

// IsCall reports whether n calls the named function.
func (n *Node) IsCall(function string) bool { return n.Op == Call && n.Name == function }

// BindsName reports whether n is a sum or an integral, whose second argument is a name of its own.
func (n *Node) BindsName() bool { return n.IsCall("sum") || n.IsCall(Integral) }

// IsCondition reports whether n is true or false, and not a number.
func (n *Node) IsCondition() bool { return n.Op >= Compare && n.Op <= Not }

// FreeNames returns the uses of names in n, leaving out π and the variable of a sum or an integral.
func (n *Node) FreeNames() []*Node {
	switch {
	case n == nil:
		return nil
	case n.Op == Name && n.Name != Pi:
		return []*Node{n}
	case n.BindsName():
		body := slices.DeleteFunc(n.Args[0].FreeNames(), func(use *Node) bool { return use.Name == n.Args[1].Name })
		return slices.Concat(body, n.Args[2].FreeNames(), n.Args[3].FreeNames())
	}
	var uses []*Node
	for _, a := range n.Args {
		uses = append(uses, a.FreeNames()...)
	}
	return uses
}

// Mentions reports whether n uses one of the names.
func (n *Node) Mentions(names ...string) bool {
	return slices.ContainsFunc(n.FreeNames(), func(use *Node) bool { return slices.Contains(names, use.Name) })
}

// IsTrigonometric reports whether n is a cos, sin, tan or cot.
func (n *Node) IsTrigonometric() bool {
	return n.IsCall("cos") || n.IsCall("sin") || n.IsCall("tan") || n.IsCall("cot")
}
