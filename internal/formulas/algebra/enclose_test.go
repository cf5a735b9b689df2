package algebra_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/rational/interval"
)

func encloser() *algebra.Encloser {
	return algebra.NewEncloser(100, map[string]rational.Value{"a": rational.Frac(5, 4).Value(), "h": rational.Frac(11, 4).Value(), "n": rational.Whole(3)})
}

func TestEnclosuresAgainstFloats(t *testing.T) {
	values := []rational.Value{cos(3, 7), lambda(t), algebra.Function(algebra.Tangent, "tan", rational.Frac(6, 5).Value())}
	for _, text := range []string{"-2/3", "(a - h)/(a + pi)", "sqrt(h + sqrt(a + 1))", "ln(a + h)", "(a + h)^(1/3) - 2^n"} {
		values = append(values, exprtest.Value(t, text))
	}
	for _, x := range values {
		got := encloser().Enclose(x)
		if middle, _ := got.Middle().Float64(); decimal.CertainBits(got) < 80 || !exprtest.Close(middle, float(x, points()[0])) {
			t.Errorf("%v is %v to %d bits, want %v", x, middle, decimal.CertainBits(got), float(x, points()[0]))
		}
	}
}

func TestWhatHasNoRealNumberIsUnknown(t *testing.T) {
	for _, x := range []rational.Value{rational.Symbol("b"), root(t, "a - h"), exprtest.Value(t, "1/(n - 3)"), raise(t, "a - h", "1/3", false)} {
		if got := encloser().Enclose(x); got.Known() {
			t.Errorf("%v is %v", x, got.Middle())
		}
	}
}

func TestAFallbackServesOnlyWhatIsUnknown(t *testing.T) {
	e := encloser()
	e.Fallback = func(*rational.Var) interval.Interval { return interval.Of(rational.Int(10), 100) }
	if got, _ := e.Enclose(exprtest.Value(t, "b + n")).Middle().Float64(); got != 13 {
		t.Errorf("got %v", got)
	}
}

func TestTrialPointsArePositiveAndLieOnBothSides(t *testing.T) {
	var above, below bool
	for trial := range algebra.TrialPoints {
		point := algebra.TrialPoint([]string{"a", "h"}, trial)
		if len(point) != 2 || slices.ContainsFunc(slices.Collect(maps.Values(point)), func(x rational.Value) bool { return x.Coef().Sign() <= 0 }) {
			t.Errorf("the point %d is %v", trial, point)
		}
		quotient := point["a"].Div(point["h"]).Coef().Float64()
		above, below = above || quotient > 2, below || quotient < 0.5
	}
	if !above || !below {
		t.Error("no point suits √(a² − 4h²), or none √(h² − 4a²)")
	}
}
