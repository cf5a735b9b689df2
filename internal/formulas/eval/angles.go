package eval

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// trigonometric returns the cos, sin, tan or cot of an angle.
func (e *Env) trigonometric(function string, angle rational.Value) (rational.Value, error) {
	if (e.Own || e.Roomy) && !angle.Den().IsConst() { // such as π/n, before n has a value
		return openAngle(function, angle), nil
	}
	angle, err := e.asAcute(angle)
	if err != nil {
		return angle, err
	}
	acute, rest := algebra.SplitAngle(angle)
	share, err := e.remainder(rest.Div(algebra.PiValue()), 2)
	if period := (*PeriodError)(nil); err != nil && !errors.As(err, &period) {
		if e.mayStayOpen(angle) {
			return openAngle(function, angle), nil
		}
		err = notAnAngle(function, angle)
	}
	if err != nil {
		return angle, err
	}
	a := &arithmetic{env: e}
	x, err := algebra.Trigonometric(a, function, share, acute)
	if err != nil && a.err == nil && e.mayStayOpen(angle) {
		// A cosine has no pole, so it fails only where the addition formulas do not reach.
		if _, beyond := algebra.Trigonometric(a, "cos", share, acute); beyond != nil {
			return openAngle(function, angle), nil
		}
	}
	return x, cmp.Or(a.err, err)
}

func notAnAngle(function string, angle rational.Value) error {
	const cause = "cos, sin and tan take rational multiples of pi, such as pi n/2"
	if angle.Size() > 0 && !algebra.IsNumeric(angle) {
		return errors.New(cause + `, and symbols that are declared as in "angle phi"`)
	}
	// Degrees have one decimal as a rule. A longer fraction is more likely made of 3.14.
	if angle.Size() > 0 || angle.Coef().Den().Cmp(rational.Int(10)) > 0 {
		return errors.New(cause)
	}
	degrees := notation.Plain.Print(algebra.FromValue(angle))
	if !angle.Coef().IsInt() {
		degrees = "(" + degrees + ")"
	}
	return fmt.Errorf("%s; for degrees, write %s(%s°)", cause, function, degrees)
}
