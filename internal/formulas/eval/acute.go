package eval

import (
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// An acute angle φ that is a symbol is known by its tangent, a positive symbol like any other, whose
// name is "tan(φ)". Package algebra works with that, and package typeset turns it back into sines and cosines.

// AngleName returns the angle whose tangent has the given name, or false and the name itself.
func AngleName(symbol string) (string, bool) {
	rest, ok := strings.CutPrefix(symbol, "tan(")
	return strings.TrimSuffix(rest, ")"), ok
}

// Angle returns the meaning of an angle that is a symbol, for Env.Defs.
func Angle(name string) *expr.Node {
	return expr.Apply(expr.Arctangent, expr.Var(algebra.TangentName(name)))
}

// AngleOf returns the acute angle whose tangent v is, or nil.
func AngleOf(v *rational.Var) *expr.Node {
	if isRadianTangent(v) {
		return algebra.AtomOf(v).Args[0]
	}
	name, ok := AngleName(v.Name)
	if !ok || v.Atom != nil {
		return nil
	}
	return expr.Var(name)
}

func isRadianTangent(v *rational.Var) bool { return algebra.KindOf(v) == algebra.Tangent }

// asAcute marks the angle in a formula of the program's own, which may be read with no family at
// hand. It is a number of radians, or a multiple of a symbol. Any other angle comes back as it is.
func (e *Env) asAcute(angle rational.Value) (rational.Value, error) {
	if angle.Has(algebra.Is(algebra.Angle)) || !e.Own && !e.Roomy {
		return angle, nil
	}
	if names := algebra.Symbols(angle); e.Own && len(names) == 1 && e.Whole[names[0]].Period == 0 {
		if multiple := angle.Div(rational.Symbol(names[0])); len(multiple.Vars()) == 0 {
			acute, err := e.Eval(Angle(names[0]))
			return acute.Mul(multiple), err
		}
	}
	angle, _ = algebra.Acute(angle)
	return angle, nil
}

// tangentOfNumber returns the meaning of an angle's tangent where only the angle was given a number, or nil.
func (e *Env) tangentOfNumber(symbol string) *expr.Node {
	angle, isTangent := AngleName(symbol)
	x, given := e.values[angle]
	if !isTangent || !given || !algebra.IsNumeric(x) {
		return nil
	}
	return expr.Apply("tan", expr.Var(angle))
}

// Equality returns "name = value" for print. The tangent of an angle is written as a function.
func Equality(name string, value *expr.Node) *expr.Node {
	if angle, ok := AngleName(name); ok {
		return expr.Relation(expr.Apply("tan", expr.Var(angle)), "==", value)
	}
	return expr.Relation(expr.Var(name), "==", value)
}
