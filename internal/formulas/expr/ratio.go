package expr

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// What dies away along a truss does so by the ratio λ = e/(d + √(d² − e²)), the smaller root of
// e·λ² − 2d·λ + e. Written out it nests one root in another, and its powers swell. So where a sum is
// spelt d ± √(d² − e²), and d surely exceeds |e|, it is taken as e/λ or e·λ, and λ is an atom.
// Only a test for zero needs its equation.

// RatioNode returns the expression for the ratio of d and e, given also that for e².
func RatioNode(d, e, square *Node) *Node {
	under := &Node{Op: Add, Args: []*Node{{Op: Pow, Args: []*Node{d, Int(2)}}, Negate(square)}}
	return Over(e, Sum(d, Apply("sqrt", under)))
}

// SpelledRatio returns the d and the e of an expression that RatioNode made.
func SpelledRatio(n *Node) (d, e *Node, ok bool) {
	if n.Op != Div || n.Args[1].Op != Add {
		return nil, nil, false
	}
	terms := n.Args[1].Args
	d, _, sign := spelledRoot(terms[len(terms)-1])
	return d, n.Args[0], sign > 0
}

// IsRatio picks the atoms that are such a ratio.
func IsRatio(v *rational.Var) bool { return v.Atom != nil && AtomOf(v).Op == Div }

// RatioOfPower returns the ratio that an atom such as λⁿ raises to a power, or nil.
func RatioOfPower(v *rational.Var) *rational.Var {
	n := AtomOf(v)
	if n == nil || n.Op != Pow || n.Args[0].Op != Div || n.Args[0].Args[1].Op != Add {
		return nil
	}
	base, err := Own().Eval(n.Args[0])
	if err != nil || base.Size() != 1 || len(base.Vars()) != 1 || !IsRatio(base.Vars()[0]) || !base.Equal(base.Vars()[0].Value()) {
		return nil
	}
	return base.Vars()[0]
}

// RatioParts returns the d and e of a ratio.
func RatioParts(v *rational.Var) (d, e rational.Value) {
	n := AtomOf(v)
	terms := n.Args[1].Args
	d, _ = Own().Eval(terms[len(terms)-1].Args[0].Args[0].Args[0]) // both were made from values
	e, _ = Own().Eval(n.Args[0])
	return d, e
}

// spelledRoot returns the d and the e² of a term ±√(d² − e²), with its sign, or 0.
func spelledRoot(term *Node) (d, square *Node, sign int) {
	sign = 1
	if term.Op == Neg {
		term, sign = term.Args[0], -1
	}
	if !term.IsCall("sqrt") || term.Args[0].Op != Add || len(term.Args[0].Args) != 2 {
		return nil, nil, 0
	}
	first, second := term.Args[0].Args[0], term.Args[0].Args[1]
	if first.Op != Pow || !first.Args[1].IsInt(2) || second.Op != Neg {
		return nil, nil, 0
	}
	return first.Args[0], second.Args[0], sign
}

// AsRatio returns a sum d ± √(d² − e²) in terms of its ratio, if it is one. Eval gives the
// value of a part, or false.
func AsRatio(sum *Node, eval func(*Node) (rational.Value, bool)) (_ rational.Value, ok bool) {
	last := len(sum.Args) - 1
	inner, square, sign := spelledRoot(sum.Args[last])
	if sign == 0 || last == 0 {
		return rational.Value{}, false
	}
	d, ok := eval(&Node{Op: Add, Args: sum.Args[:last]})
	if again, known := eval(inner); !ok || !known || !again.Equal(d) {
		return d, false
	}
	e, ok := rootOf(square, eval)
	if !ok || !isSeldomZero(e) {
		return d, false
	}
	ratio, ok := ratioOf(d, e)
	if !ok {
		return d, false
	}
	return e.Mul(ratio.Pow(-sign)), true
}

// isSeldomZero reports whether x is zero on no whole range of the symbols, as |a − h| − (a − h) is.
// A test for zero multiplies by the e of a ratio, so that must be such.
func isSeldomZero(x rational.Value) bool {
	hasBranches := func(v *rational.Var) bool {
		if v.Square == nil {
			return !isPositive(v) && !IsNumeric(v.Value())
		}
		sign, known := Sign(v.Square.Value())
		return !known || sign <= 0 || !isSeldomZero(v.Square.Value())
	}
	if x.Has(hasBranches) {
		return false
	}
	zero, decided := IsZero(x)
	return decided && !zero
}

// rootOf returns either square root of an expression, if that needs no new radical of a symbol.
func rootOf(square *Node, eval func(*Node) (rational.Value, bool)) (rational.Value, bool) {
	if square.Op == Pow {
		if k, whole := square.Args[1].Value.Int(); square.Args[1].Op == Const && whole && k%2 == 0 {
			return eval(Raise(square.Args[0], Int(k/2)))
		}
	}
	x, ok := eval(square)
	root, err := x.Sqrt()
	return root, ok && err == nil && !root.Has(func(v *rational.Var) bool { return rational.IsRoot(v) && v.Square.Sign() <= 0 })
}

// ratioOf returns the ratio of d and e, which any multiple of both shares. It fails unless d > |e|.
func ratioOf(d, e rational.Value) (rational.Value, bool) {
	common := rational.Quo(rational.GCD(d.Num(), e.Num()), d.Den().Mul(e.Den()))
	common = common.Mul(rational.GCD(d.Den(), e.Den()).Value()).Shape().Scale(d.Coef().GCD(e.Coef()))
	d, e = d.Div(common), e.Div(common)
	for _, x := range []rational.Value{common, d.Sub(e), d.Add(e)} {
		if sign, known := Sign(x); !known || sign <= 0 || x.Has(IsRatio) {
			return x, false
		}
	}
	sign := rational.Int(e.Coef().Sign())
	if own, known := Sign(e); known { // the atom is then positive, and so has roots
		sign = rational.Int(own)
	}
	above := FromValue(e.Scale(sign))
	return Atom(RatioNode(FromValue(d), above, &Node{Op: Pow, Args: []*Node{above, Int(2)}})).Scale(sign), true
}

// WithoutSquaredRatios returns a polynomial that is zero just where f is, and linear in each ratio.
func WithoutSquaredRatios(f rational.Poly) rational.Poly {
	for _, v := range slices.DeleteFunc(f.Vars(), func(v *rational.Var) bool { return !IsRatio(v) }) {
		if f.Degree(v.Name) > 1 {
			d, e := RatioParts(v)
			f = PseudoRemainder(f, v, []rational.Value{e, d.Scale(rational.Int(-2)), e})
		}
	}
	return f
}

// PseudoRemainder reduces a multiple of f by a polynomial in one variable, given by its coefficients
// from the constant up. None of them may have a denominator.
func PseudoRemainder(f rational.Poly, v *rational.Var, by []rational.Value) rational.Poly {
	rest, _ := f.Value().In(v.Name)
	top := len(by) - 1
	for len(rest) > top {
		lead, low := rest[len(rest)-1], len(rest)-1-top
		rest = rest[:len(rest)-1]
		for k := range rest {
			rest[k] = rest[k].Mul(by[top])
			if k >= low {
				rest[k] = rest[k].Sub(lead.Mul(by[k-low]))
			}
		}
		rest = rest.Trim()
	}
	return rest.At(v.Value()).Num()
}

// withRootsForRatios returns a polynomial that is zero where f is, with each ratio written out.
func withRootsForRatios(f rational.Poly) rational.Poly {
	x, err := WithoutSquaredRatios(f).Value().Substitute(func(v *rational.Var) (rational.Value, bool, error) {
		if !IsRatio(v) {
			return v.Value(), true, nil
		}
		d, e := RatioParts(v)
		root, err := d.Mul(d).Sub(e.Mul(e)).AnyRoot()
		return d.Sub(root).Div(e), true, err
	})
	if err != nil {
		return f
	}
	return x.Num()
}
