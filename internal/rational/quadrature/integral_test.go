package quadrature

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/rational/interval"
)

func number(num, den int64) interval.Interval { return interval.Of(rational.Frac(num, den), 300) }

func plus(x Series, num, den int64) Series { return x.Add(x.Constant(number(num, den))) }

func inverse(x Series) Series { return x.Constant(number(1, 1)).Div(x) }

func TestIntegralsThatAreKnownInClosedForm(t *testing.T) {
	const bits = 80
	root2 := number(2, 1).Sqrt()
	for name, c := range map[string]struct {
		f    func(x Series) Series
		want interval.Interval
	}{
		"x³":            {func(x Series) Series { return x.Mul(x).Mul(x) }, number(1, 4)},
		"1/(1 + x)":     {func(x Series) Series { return inverse(plus(x, 1, 1)) }, number(2, 1).Log()},
		"1/(x + 1/100)": {func(x Series) Series { return inverse(plus(x, 1, 100)) }, number(101, 1).Log()},
		"1/(1 + x²)":    {func(x Series) Series { return inverse(plus(x.Mul(x), 1, 1)) }, interval.Pi(300).Mul(number(1, 4))},
		"√(1 + x²)":     {func(x Series) Series { return plus(x.Mul(x), 1, 1).Sqrt() }, root2.Add(root2.Add(number(1, 1)).Log()).Mul(number(1, 2))},
	} {
		got := Integral(c.f, bits)
		if !got.Known() || got.Sub(c.want).Sign() != 0 || decimal.CertainBits(got) < bits-8 {
			t.Errorf("the integral of %s is %v to %d bits, want %v", name, got.Middle(), decimal.CertainBits(got), c.want.Middle())
		}
	}
}

func TestAnIntegrandThatIsNotSmoothGivesNoAnswer(t *testing.T) {
	for name, f := range map[string]func(x Series) Series{
		"1/x":         inverse,
		"1/(x − 1/3)": func(x Series) Series { return inverse(plus(x, -1, 3)) },
		"√(x − 2)":    func(x Series) Series { return plus(x, -2, 1).Sqrt() },
	} {
		if got := Integral(f, 16); got.Known() {
			t.Errorf("the integral of %s is %v", name, got.Middle())
		}
	}
}

func TestTaylorCoefficients(t *testing.T) {
	x := Series{number(1, 1), number(1, 1), {}, {}} // 1 + t
	for name, pair := range map[string][2]Series{
		"square":  {x.Mul(x), {number(1, 1), number(2, 1), number(1, 1), {}}},
		"inverse": {inverse(x), {number(1, 1), number(-1, 1), number(1, 1), number(-1, 1)}},
		"root":    {x.Sqrt(), {number(1, 1), number(1, 2), number(-1, 8), number(1, 16)}},
	} {
		for k, got := range pair[0] {
			if !got.Known() || got.Sub(pair[1][k]).Sign() != 0 {
				t.Errorf("the coefficient %d of the %s of 1 + t is %v", k, name, got.Middle())
			}
		}
	}
}
