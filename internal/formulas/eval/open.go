package eval

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// The addition formulas reach only small whole multiples of an acute angle. A formula may hold others, as
// sin(φ/2) or cos(1000φ). Those stay open: they are atoms, with an interval once the angle is a number.

// mayStayOpen reports whether e takes an angle that has no exact cosine. A family file takes none,
// and in a claim only a declared angle counts, since sin(30) is more likely a slip for sin(30°).
func (e *Env) mayStayOpen(angle rational.Value) bool {
	if angle.Has(algebra.Is(algebra.Angle)) {
		return e.Own || e.Roomy
	}
	lacksPi := func(t rational.Term) bool { return !t.Mono.Poly().Has(isPi) }
	return e.Own && slices.ContainsFunc(angle.Num(), lacksPi)
}

// openAngle returns the cos, sin, tan or cot of an angle as an atom.
func openAngle(function string, angle rational.Value) rational.Value {
	x := algebra.Function(algebra.Opaque, function, angle)
	if !algebra.IsNumeric(angle) {
		return x
	}
	// Roots take atoms for positive, so the sign goes outside.
	switch sign, _ := Sign(x); {
	case sign >= 0:
		return x
	case function == "cos" || function == "sin":
		return algebra.Function(algebra.Opaque, function, angle.Add(algebra.PiValue())).Neg()
	}
	return algebra.Function(algebra.Opaque, function, angle.Neg()).Neg()
}

// trigonometric encloses the cos, sin, tan or cot of an angle.
func (e *Encloser) trigonometric(function string, angle rational.Value) interval.Interval {
	cos := e.cos(e.Enclose(angle))
	sin := e.cos(e.Enclose(angle.Sub(algebra.PiValue().Scale(rational.Frac(1, 2)))))
	switch function {
	case "cos":
		return cos
	case "sin":
		return sin
	case "tan":
		return sin.Mul(cos.Inv())
	}
	return cos.Mul(sin.Inv())
}

// cos takes the nearest multiple of π out of an angle of any size.
func (e *Encloser) cos(angle interval.Interval) interval.Interval {
	if !angle.Known() || angle.Exponent() > int(e.bits) {
		return interval.Unknown()
	}
	pi := interval.Pi(e.bits)
	share, _ := angle.Mul(pi.Inv()).Middle().Rat(nil)
	halfTurns := rational.FromBig(share).Add(rational.Frac(1, 2)).Floor()
	cos := angle.Sub(pi.Mul(interval.Of(halfTurns, e.bits))).Cos()
	if halfTurns.Mod(rational.Int(2)).IsOne() {
		return cos.Neg()
	}
	return cos
}

// arctangent halves the angle until it is small, and then sums t − t³/3 + t⁵/5 − …, whose
// tail is less than the last power.
func (e *Encloser) arctangent(t interval.Interval) interval.Interval {
	const halvings = 8 // so the angle is below 1/128
	if t.Vanishes() {
		return t
	}
	for range halvings {
		secant := t.Mul(t).Add(t.One()).Sqrt()
		t = t.Mul(secant.Add(t.One()).Inv())
	}
	if !t.Known() || t.Exponent() > -1 {
		return interval.Unknown()
	}
	sum, power, ratio := t, t, t.Mul(t).Neg()
	for k := int64(3); power.Known() && power.Exponent() > t.Exponent()-int(e.bits); k += 2 {
		power = power.Mul(ratio)
		sum = sum.Add(power.Mul(interval.Of(rational.Frac(1, k), e.bits)))
	}
	return sum.Add(power.Hull(power.Neg())).Mul(interval.Of(rational.Int(1<<halvings), e.bits))
}

// trialPoint is algebra.TrialPoint, but an angle that is there beside its tangent agrees with it.
func trialPoint(names []string, trial int) map[string]rational.Value {
	point := algebra.TrialPoint(names, trial)
	for _, name := range names {
		if angle, isTangent := AngleName(name); isTangent && slices.Contains(names, angle) {
			point[angle] = algebra.AcuteAngle(point[name])
		}
	}
	return point
}
