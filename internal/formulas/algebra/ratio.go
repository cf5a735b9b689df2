package algebra

import (
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// What dies away along a truss does so by the ratio λ = e/(d + √(d² − e²)), the smaller root of
// e·λ² − 2d·λ + e. Written out it nests one root in another, and its powers swell. So where a sum is
// spelt d ± √(d² − e²), it is taken as e/λ or e·λ, and λ is a generator. That is done only where
// d > |e| for all positive symbols, and e is not zero. So λ is real, and |λ| < 1.

// RatioNode returns the expression for the ratio of d and e, given also that for e².
func RatioNode(d, e, square *expr.Node) *expr.Node {
	under := &expr.Node{Op: expr.Add, Args: []*expr.Node{squared(d), expr.Negate(square)}}
	return expr.Over(e, expr.Sum(d, expr.Apply("sqrt", under)))
}

func squared(n *expr.Node) *expr.Node { return expr.Raise(n, expr.Int(2)) }

// IsRatio picks the ratios.
func IsRatio(v *rational.Var) bool { return KindOf(v) == Ratio }

// RatioOfPower returns the ratio that a generator such as λⁿ raises to a power, or nil.
func RatioOfPower(v *rational.Var) *rational.Var {
	if KindOf(v) != Power {
		return nil
	}
	base := Args(v)[0]
	if vars := base.Vars(); len(vars) == 1 && IsRatio(vars[0]) && base.Equal(vars[0].Value()) {
		return vars[0]
	}
	return nil
}

// SpelledRoot returns the d and the e² of a term ±√(d² − e²), with its sign, or the sign 0 for any other term.
func SpelledRoot(term *expr.Node) (d, square *expr.Node, sign int) {
	sign = 1
	if term.Op == expr.Neg {
		term, sign = term.Args[0], -1
	}
	if !term.IsCall("sqrt") || term.Args[0].Op != expr.Add || len(term.Args[0].Args) != 2 {
		return nil, nil, 0
	}
	first, second := term.Args[0].Args[0], term.Args[0].Args[1]
	if first.Op != expr.Pow || !first.Args[1].IsInt(2) || second.Op != expr.Neg {
		return nil, nil, 0
	}
	return first.Args[0], second.Args[0], sign
}

// AsRatio returns a sum d ± √(d² − e²) in terms of its ratio, if it is one. Constant gives the
// value of a part, or false if that holds an integer variable.
func AsRatio(a Arithmetic, sum *expr.Node, constant func(*expr.Node) (rational.Value, bool)) (_ rational.Value, ok bool) {
	last := len(sum.Args) - 1
	inner, square, sign := SpelledRoot(sum.Args[last])
	if sign == 0 || last == 0 {
		return value{}, false
	}
	d, ok := constant(&expr.Node{Op: expr.Add, Args: sum.Args[:last]})
	if again, known := constant(inner); !ok || !known || !again.Equal(d) {
		return d, false
	}
	e, ok := eitherRoot(a, square, constant)
	if !ok || !a.NonZero(e) {
		return d, false
	}
	ratio, ok := newRatio(a, d, e)
	if !ok {
		return d, false
	}
	if sign > 0 {
		return a.Divide(e, ratio), true
	}
	return e.Mul(ratio), true
}

// eitherRoot returns a value whose square is an expression, if that needs no absolute value.
func eitherRoot(a Arithmetic, square *expr.Node, constant func(*expr.Node) (value, bool)) (value, bool) {
	if square.Op == expr.Pow && square.Args[1].Op == expr.Const {
		if k, whole := square.Args[1].Value.Int(); whole && k%2 == 0 {
			return constant(expr.Raise(square.Args[0], expr.Int(k/2)))
		}
	}
	x, ok := constant(square)
	if !ok || x.Has(rational.IsRoot) || SignsOf(x) != Positive {
		return x, false
	}
	return a.Sqrt(x), true
}

// newRatio returns the ratio of d and e, which any positive multiple of both shares. It fails unless d > |e|.
func newRatio(a Arithmetic, d, e value) (value, bool) {
	if d.IsZero() || e.IsZero() {
		return d, false
	}
	// Polynomials with no common factor make equal ratios look alike.
	above := rational.GCD(d.Num(), e.Num()).Mul(rational.GCD(d.Den(), e.Den()))
	common := a.Divide(above.Value(), d.Den().Mul(e.Den()).Value()).Shape().Scale(d.Coef().GCD(e.Coef()))
	if SignsOf(common) != Positive {
		return d, false
	}
	d, e = a.Divide(d, common), a.Divide(e, common)
	if SignsOf(d.Sub(e)) != Positive || SignsOf(d.Add(e)) != Positive || d.Has(IsRatio) || e.Has(IsRatio) {
		return d, false
	}
	if !d.Den().IsConst() || !e.Den().IsConst() {
		return d, false
	}
	sign := SignsOf(e).Weak() // where it shows, the generator is the positive ratio
	if sign == 0 {
		sign = e.Coef().Sign()
	}
	e = e.Scale(rational.Int(sign))
	node := RatioNode(FromValue(d), FromValue(e), squared(FromValue(e)))
	return NewAtom(callName("ratio", d, e), Ratio, node, d, e).Scale(rational.Int(sign)), true
}
