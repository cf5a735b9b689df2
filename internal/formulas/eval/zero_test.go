package eval

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// undecidable is zero, by a law of logarithms that the prover does not know.
const undecidable = "(ln(3 + 2sqrt(2)) - 2ln(1 + sqrt(2)))"

func TestIsZeroFindsHiddenZerosAndTellsTheirNeighbours(t *testing.T) {
	for _, text := range []string{
		"4cos(pi/5) - 1 - sqrt(5)",
		"cos(pi/7) - cos(2pi/7) + cos(3pi/7) - 1/2",
		"8sin(pi/7) sin(2pi/7) sin(3pi/7) - sqrt(7)",
		"tan(20°) tan(40°) tan(80°) - sqrt(3)",
		"tan(3pi/11) + 4sin(2pi/11) - sqrt(11)",
		"cos(pi/10007)^2 + sin(pi/10007)^2 - 1",
		"2cos(pi/16) - sqrt(2 + sqrt(2 + sqrt(2)))",
		"4sin(36°) - sqrt(10 - 2sqrt(5))",
		"sqrt(6) - sqrt(2) sqrt(3)",
		"sqrt(5 + 2sqrt(6)) - sqrt(2) - sqrt(3)",
		"(2^(1/3))^3 - 2",
		"2^(1/3) 2^(1/6) - sqrt(2)",
		"(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3) - 1",
		"(2^(1/3) - 1)^(1/3) - (1/9)^(1/3) + (2/9)^(1/3) - (4/9)^(1/3)", // Ramanujan's
		"sqrt((2^89 - 1)(2^107 - 1)) - sqrt(2^89 - 1) sqrt(2^107 - 1)",
		"ln(6) - ln(2) + ln(1/3)",
		"sqrt(4a^2 + 4h^2) - 2sqrt(a^2 + h^2)",
		"sqrt(2a^2 + 2sqrt(2) a h + h^2) - sqrt(2) a - h",
		"sqrt(a + h + 2sqrt(a h)) - sqrt(a) - sqrt(h)",
		"a^(1/3) a^(2/3) - a",
		"(8a)^(1/3) - 2a^(1/3)",
		"sqrt(h^2 + 16cos(pi/5)^2 a^2) - sqrt(h^2 + (1 + sqrt(5))^2 a^2)",
		"2^n (4cos(pi/5) - 1) - 2^n sqrt(5)",
		"1/(4cos(pi/5) - 1 + sqrt(5)) - 1/(2sqrt(5))", // the conjugate of the divisor is zero
	} {
		if zero, decided := IsZero(value(t, text)); !zero || !decided {
			t.Errorf("%s: zero %t, decided %t", text, zero, decided)
		}
		near := value(t, text+" + 10^-200")
		if zero, decided := IsZero(near); zero || !decided {
			t.Errorf("%s + 10^-200: zero %t, decided %t", text, zero, decided)
		}
		if sign, known := Sign(near); algebra.IsNumeric(near) && (sign != 1 || !known) {
			t.Errorf("%s + 10^-200: sign %d, known %t", text, sign, known)
		}
	}
}

func TestIsZeroNeverTakesAConjugateOrOneBranchForZero(t *testing.T) {
	for _, text := range []string{
		"4cos(pi/5) - 1 + sqrt(5)",
		"sqrt(3 - 2sqrt(2)) - 1 + sqrt(2)",
		"abs(a - h) - a + h",
		"abs(a - h) + a - h",
		"abs(a - 10^9 h) + a - 10^9 h", // zero at every trial point
		"sqrt(2a^2 - 2*10^9 sqrt(2) a h + 10^18 h^2) + sqrt(2) a - 10^9 h",
	} {
		if zero, _ := IsZero(value(t, text)); zero {
			t.Errorf("%s is taken for zero", text)
		}
	}
}

func TestWhatIsUndecidedIsRefused(t *testing.T) {
	x := value(t, undecidable)
	if _, decided := IsZero(x); decided {
		t.Error("decided")
	}
	if _, known := Sign(x); known {
		t.Error("the sign is known")
	}
	if text, err := Rounded(x, 5); !errors.Is(err, ErrUndecided) || !strings.HasPrefix(text, "0e-") {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestErrorsOfHiddenZerosAndAngles(t *testing.T) {
	for text, want := range map[string]string{
		"1/(4cos(pi/5) - 1 - sqrt(5))":           "division by zero",
		"(sqrt(3 + 2sqrt(2)) - 1 - sqrt(2))^-2":  "division by zero",
		"mod(3, (2^(1/3))^3 - 2)":                "division by zero",
		"ln(4cos(pi/5) - 1 - sqrt(5))":           "not positive",
		"sqrt(4cos(pi/5) - 1 - sqrt(5) - 1e-90)": "negative",
		"1/" + undecidable:                       "cannot be decided",
		"tan(90°)":                               "infinite",
		"sin(45)":                                "write sin(45°)",
	} {
		n, err := notation.Parse(text)
		if err == nil {
			_, err = new(Env).Eval(n)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestDecimalsAreSettled(t *testing.T) {
	for _, c := range []struct {
		text   string
		digits int
		want   string
	}{
		{"10^30 (sqrt(10^60 + 1) - sqrt(10^60 + 3)) + 5", 20, "4"},
		{"sqrt(10^600 + 1) - 10^300", 5, "5e-301"},
		{"cos(pi/5) - cos(2pi/5) - 1/2", 5, "0"},
		{"(cos(pi/5) - cos(2pi/5))/4", 2, "0.13"}, // exactly 0.125
		{"(cos(pi/5) - cos(2pi/5))/4 - 10^-99", 2, "0.12"},
		{"sqrt(1/(sqrt(2) - cos(pi/7) - 1)^2) (sqrt(2) - cos(pi/7) - 1)", 9, "-1"},
		{"floor(2cos(pi/5) - 2cos(2pi/5))", 3, "1"},
		{"2^(1/3)", 30, "1.25992104989487316476721060728"}, // this and the next are from mpmath
		{"tan(20°)", 30, "0.363970234266202361351047882777"},
	} {
		if got, err := Rounded(value(t, c.text), c.digits); got != c.want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func TestEqualNumbersHaveOneCanonicalForm(t *testing.T) {
	for _, pair := range [][2]string{
		{"1/cos(pi/7)", "8cos(2pi/7) cos(3pi/7)"},
		{"sin(pi/7)^2 + cos(pi/7)^2 + cos(pi/9)", "1 + cos(2pi/9) + cos(4pi/9)"},
		{"a cos(pi/5)", "a (1/2 + cos(2pi/5))"},
		{"sqrt(2) cos(pi/8)", "cos(pi/8) + sin(pi/8)"},
		{"sqrt(a^2 + a^2 cos(2pi/7))", "sqrt(2) a cos(pi/7)"},
		{"sqrt((cos(pi/5) - cos(pi/4))^2 + (sin(pi/5) - sin(pi/4))^2)", "2sin(pi/40)"},
		{"sqrt(2 - 2cos(2pi/7))", "2sin(pi/7)"},
	} {
		x, y := Canonical(value(t, pair[0])), Canonical(value(t, pair[1]))
		if x.String() != y.String() || !Same(x, value(t, pair[0])) {
			t.Errorf("%s is %s, and %s is %s", pair[0], x, pair[1], y)
		}
	}
}

func TestTheAdditionFormulasHoldForAnglesWithAnOrder(t *testing.T) {
	for text, want := range map[string]bool{
		"sin(2pi/n) - 2sin(pi/n)cos(pi/n)": true, "cot(pi/(2n))^2 + 1 - 1/sin(pi/(2n))^2": true, "cos(pi*(n - i)/(2n)) - sin(pi*i/(2n))": true, "sin(2pi/n) - 2sin(pi/n)": false,
	} {
		n, _ := notation.Parse(text)
		x, err := Own().Eval(n)
		if zero, decided := IsZero(x); err != nil || !decided || zero != want {
			t.Errorf("%s: zero is %v, decided %v, %v", text, zero, decided, err)
		}
	}
}
