package expr

import (
	"errors"
	"strings"

	"github.com/trussform/trussform/internal/rational"
)

// An acute angle φ that is a symbol is known by its tangent t, a positive symbol like any other,
// whose name is "tan(φ)". Then cos φ = 1/√(1 + t²) and sin φ = t/√(1 + t²), so that what solves and
// proves meets nothing new. The angle itself is the atom atan(t), which only cos and its like take.
// For an angle in radians, t is an atom. Package typeset turns t back into sines and cosines.

// arctangent marks an acute angle. No text can call it.
const arctangent = "atan"

// TangentName returns the name of the symbol by which an angle is known.
func TangentName(angle string) string { return "tan(" + angle + ")" }

// AngleName returns the angle whose tangent has the given name, or false and the name itself.
func AngleName(symbol string) (string, bool) {
	rest, ok := strings.CutPrefix(symbol, "tan(")
	return strings.TrimSuffix(rest, ")"), ok
}

// Angle returns the meaning of an angle that is a symbol, for Env.Defs.
func Angle(name string) *Node { return Apply(arctangent, Var(TangentName(name))) }

// AngleOf returns the acute angle whose tangent v is, or nil.
func AngleOf(v *rational.Var) *Node {
	if isRadianTangent(v) {
		return AtomOf(v).Args[0]
	}
	name, ok := AngleName(v.Name)
	if !ok || v.Atom != nil {
		return nil
	}
	return Var(name)
}

func isRadianTangent(v *rational.Var) bool {
	_, named := AngleName(v.Name)
	return named && v.Atom != nil && len(AtomOf(v).FreeNames()) == 0
}

// Acute returns a number of radians as an angle that cos and its like take. It fails unless the
// number is between 0 and π/2.
func Acute(x rational.Value) (rational.Value, bool) {
	if !IsNumeric(x) {
		return x, false
	}
	pi := Atom(Var(Pi))
	if part, plain := x.Div(pi).Rat(); plain {
		return x, part.Sign() > 0 && part.Cmp(rational.Frac(1, 2)) < 0
	}
	low, _ := Sign(x)
	high, _ := Sign(pi.Sub(x.Add(x)))
	if low <= 0 || high <= 0 {
		return x, false
	}
	return Atom(Apply(arctangent, Apply("tan", FromValue(x)))), true
}

func isArctangent(v *rational.Var) bool { return v.Atom != nil && AtomOf(v).IsCall(arctangent) }

func tangentOf(angle *rational.Var) (rational.Value, error) {
	n := AtomOf(angle).Args[0]
	if n.IsCall("tan") {
		return Atom(n), nil
	}
	return Own().Eval(n)
}

// asAcute marks the angle in a formula of the program's own, which may be read with no family at
// hand. It is a number of radians, or a symbol. Any other angle comes back as it is.
func (e *Env) asAcute(angle rational.Value) (rational.Value, error) {
	if angle.Has(isArctangent) || !e.Own && !e.Roomy {
		return angle, nil
	}
	names := Symbols(angle)
	if e.Own && len(names) == 1 && angle.Equal(rational.Symbol(names[0])) && e.Whole[names[0]].Period == 0 {
		return e.Eval(Angle(names[0]))
	}
	angle, _ = Acute(angle)
	return angle, nil
}

// tangentOfNumber returns the meaning of an angle's tangent where only the angle was given a number, or nil.
func (e *Env) tangentOfNumber(symbol string) *Node {
	angle, isTangent := AngleName(symbol)
	x, given := e.values[angle]
	if !isTangent || !given || !IsNumeric(x) {
		return nil
	}
	return Apply("tan", Var(angle))
}

// turn adds whole multiples of acute angles to an angle with the given cosine and sine.
func (e *Env) turn(cos, sin rational.Value, by rational.Poly) (_, _ rational.Value, err error) {
	for _, t := range by {
		times, whole := t.Coef.Int()
		if !whole || t.Mono.Degree() != 1 || max(times, -times) > MaxDegree {
			return cos, sin, errors.New("an angle may be taken only a whole number of times, up to 64, and added to other angles, as in pi/2 - 2phi")
		}
		tan, err := tangentOf(t.Mono[0].Var)
		if err != nil {
			return cos, sin, err
		}
		secant, err := tan.Under(e.Meter).Pow(2).Add(tan.One()).AnyRoot()
		if err != nil {
			return cos, sin, err
		}
		tan = tan.Scale(rational.Int(t.Coef.Sign()))
		for range max(times, -times) {
			cos, sin = cos.Sub(sin.Mul(tan)).Div(secant), sin.Add(cos.Mul(tan)).Div(secant)
		}
	}
	return cos, sin, nil
}

// Equality returns "name = value" for print. The tangent of an angle is written as a function.
func Equality(name string, value *Node) *Node {
	if angle, ok := AngleName(name); ok {
		return Relation(Apply("tan", Var(angle)), "==", value)
	}
	return Relation(Var(name), "==", value)
}
