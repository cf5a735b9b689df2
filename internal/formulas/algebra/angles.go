package algebra

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// An angle is a rational multiple of π, plus integer multiples of acute angles. An acute angle φ
// is known by its tangent t, which is a positive symbol, or a generator if φ is a number of radians.
// Then cos φ = 1/√(1 + t²) and sin φ = t/√(1 + t²), so that they need no relations of their own.

// maxMultipleOfAngle bounds the degree that the addition formulas lead to.
const maxMultipleOfAngle = 64

// TangentName returns the name of the symbol by which an angle is known.
func TangentName(angle string) string { return "tan(" + angle + ")" }

// AcuteAngle returns the angle that has a tangent.
func AcuteAngle(tangent rational.Value) rational.Value {
	return Function(Angle, expr.Arctangent, tangent)
}

// Acute returns a number of radians as an angle that Trigonometric takes. It fails unless the
// number is between 0 and π/2.
func Acute(x rational.Value) (rational.Value, bool) {
	if !IsNumeric(x) || SignsOf(x) != Positive || SignsOf(PiValue().Sub(x.Add(x))) != Positive {
		return x, false
	}
	if x.SameShape(PiValue()) {
		return x, true
	}
	return AcuteAngle(Function(Tangent, "tan", x)), true
}

// SplitAngle returns the terms of an angle that hold acute angles, and the rest.
func SplitAngle(angle rational.Value) (acute rational.Poly, rest rational.Value) {
	if angle.Den().IsConst() {
		isOther := func(t rational.Term) bool { return !t.Mono.Poly().Has(Is(Angle)) }
		acute = slices.DeleteFunc(slices.Clone(angle.Num()), isOther)
	}
	return acute, angle.Sub(acute.Value())
}

// Trigonometric returns the cos, sin, tan or cot of π·share plus some acute angles.
func Trigonometric(a Arithmetic, function string, share rational.Rat, acute rational.Poly) (rational.Value, error) {
	cos, sin := CosPi(share), CosPi(share.Sub(rational.Frac(1, 2)))
	for _, t := range acute {
		times, whole := t.Coef.Abs().Int()
		if !whole || t.Mono.Degree() != 1 || KindOf(t.Mono[0].Var) != Angle || times > maxMultipleOfAngle {
			return cos, errors.New("an angle may be taken only a whole number of times, up to 64, and added to other angles, as in pi/2 - 2phi")
		}
		tan := Args(t.Mono[0].Var)[0].Scale(rational.Int(t.Coef.Sign()))
		secant := a.Sqrt(tan.Pow(2).Add(tan.One()))
		for range times {
			cos, sin = a.Divide(cos.Sub(sin.Mul(tan)), secant), a.Divide(sin.Add(cos.Mul(tan)), secant)
		}
	}
	return OfCosAndSin(a, function, cos, sin)
}

// OfCosAndSin returns the cos, sin, tan or cot of an angle, given the first two.
func OfCosAndSin(a Arithmetic, function string, cos, sin rational.Value) (rational.Value, error) {
	switch {
	case function == "cos":
		return cos, nil
	case function == "sin":
		return sin, nil
	case function == "cot":
		return a.Divide(cos, sin), nil
	case cos.IsZero():
		return cos, errors.New("the tangent of a right angle is infinite")
	}
	return a.Divide(sin, cos), nil
}

// CosPi returns cos(π·share). Multiples of 15° come out in roots, and other angles as generators.
func CosPi(share rational.Rat) rational.Value {
	one, two := rational.Int(1), rational.Int(2)
	share = share.Mod(two)
	if share.Cmp(one) > 0 {
		share = two.Sub(share)
	}
	if share.Cmp(rational.Frac(1, 2)) > 0 {
		return CosPi(one.Sub(share)).Neg()
	}
	twelfths, isMultiple := share.Mul(rational.Int(12)).Int()
	if !isMultiple {
		return Function(Cosine, "cos", PiValue().Scale(share))
	}
	// Four times the cosines of 0°, 15°, … 90°, as multiples of 1, √2, √3 and √6.
	table := [7][4]int64{{4}, {0, 1, 0, 1}, {0, 0, 2}, {0, 2}, {2}, {0, -1, 0, 1}, {}}
	root2, root3 := rational.Root(rational.Const(two)).Value(), rational.Root(rational.Const(rational.Int(3))).Value()
	var cos value
	for k, root := range []value{one.Value(), root2, root3, root2.Mul(root3)} {
		cos = cos.Add(root.Scale(rational.Frac(table[twelfths][k], 4)))
	}
	return cos
}
