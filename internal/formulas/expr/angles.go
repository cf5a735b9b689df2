package expr

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/rational"
)

// degree is the Name of a quotient xπ/180 that was written x°.
const degree = "°"

// degrees returns the x of x° if it is a plain number, and otherwise nil.
func (n *Node) degrees() *Node {
	if n.Op != Div || n.Name != degree || n.Args[0].Op != Mul || n.Args[0].Args[0].Op != Const {
		return nil
	}
	x := n.Args[0].Args[0]
	if c, plain := x.Value.Rat(); plain && !c.IsInt() { // a decimal, as it was typed
		return Digits(strconv.FormatFloat(c.Float64(), 'f', -1, 64))
	}
	return x
}

// trigonometric returns the cos, sin, tan or cot of an angle.
func (e *Env) trigonometric(function string, angle rational.Value) (rational.Value, error) {
	if (e.Own || e.Roomy) && !angle.Den().IsConst() { // such as π/n, before n has a value
		return Atom(Apply(function, FromValue(angle))), nil
	}
	angle, err := e.asAcute(angle)
	if err != nil {
		return angle, err
	}
	var acute rational.Poly
	if angle.Den().IsConst() {
		acute = slices.DeleteFunc(slices.Clone(angle.Num()), func(t rational.Term) bool { return !t.Mono.Poly().Has(isArctangent) })
	}
	r, err := e.remainder(angle.Sub(acute.Value()).Div(Atom(Var(Pi))), 2)
	if period := (*PeriodError)(nil); err != nil && !errors.As(err, &period) {
		err = notAnAngle(function, angle)
	}
	if err != nil {
		return angle, err
	}
	cos, sin, err := e.turn(cosine(r), cosine(r.Sub(rational.Frac(1, 2)).Mod(rational.Int(2))), acute)
	if err != nil || function == "cos" {
		return cos, err
	}
	if function == "sin" {
		return sin, nil
	}
	if function == "cot" {
		return e.arithmetic(Div, cos, sin)
	}
	if cos.IsZero() {
		return angle, errors.New("the tangent of a right angle is infinite")
	}
	return sin.Div(cos), nil
}

func notAnAngle(function string, angle rational.Value) error {
	const cause = "cos, sin and tan take rational multiples of pi, such as pi n/2"
	if angle.Size() > 0 && !IsNumeric(angle) {
		return errors.New(cause + `, and symbols that are declared as in "angle phi"`)
	}
	if angle.Size() > 0 {
		return errors.New(cause)
	}
	degrees := FromValue(angle).String()
	if !angle.Coef().IsInt() {
		degrees = "(" + degrees + ")"
	}
	return fmt.Errorf("%s; for degrees, write %s(%s°)", cause, function, degrees)
}

// cosine returns cos(πr) for 0 ≤ r ≤ 2. Multiples of 15° come out in roots, and other angles as atoms.
func cosine(r rational.Rat) rational.Value {
	sign := rational.Int(1)
	if r.Cmp(sign) > 0 {
		r = rational.Int(2).Sub(r)
	}
	if r.Cmp(rational.Frac(1, 2)) > 0 {
		r, sign = sign.Sub(r), sign.Neg()
	}
	k, ok := r.Mul(rational.Int(12)).Int()
	if !ok {
		n := Apply("cos", Over(Product(Number(r.Num()), Var(Pi)), Number(r.Den())))
		return (&rational.Var{Name: n.String(), Atom: n, Tied: true}).Value().Scale(sign)
	}
	// Four times the cosine, as multiples of 1, √2, √3 and √6.
	var cos rational.Value
	for i, c := range [7][4]int{{4}, {0, 1, 0, 1}, {0, 0, 2}, {0, 2}, {2}, {0, -1, 0, 1}, {}}[k] {
		if c != 0 {
			root, _ := rational.Whole([]int{1, 2, 3, 6}[i]).Sqrt()
			cos = cos.Add(root.Scale(rational.Frac(int64(c), 4)))
		}
	}
	return cos.Scale(sign)
}

// IsTrigonometric reports whether n is a cos, sin, tan or cot.
func (n *Node) IsTrigonometric() bool {
	return n.IsCall("cos") || n.IsCall("sin") || n.IsCall("tan") || n.IsCall("cot")
}
