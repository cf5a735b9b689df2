package notation_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

func TestAmbiguityShowsBothReadings(t *testing.T) {
	if _, err := notation.Parse("a/2h"); err == nil || !strings.Contains(err.Error(), "a/(2*h) or (a/2)*h") {
		t.Errorf("got %v", err)
	}
}

// randomTree returns an expression with each way to nest one operation in another.
func randomTree(random *rand.Rand, depth int, names []string) *expr.Node {
	if depth == 0 && random.IntN(3) == 0 {
		return expr.Var(names[random.IntN(len(names))])
	}
	if depth == 0 {
		return expr.Int(1 + random.IntN(9) + random.IntN(2)<<30)
	}
	a, b := randomTree(random, depth-1, names), randomTree(random, random.IntN(depth), names)
	if random.IntN(2) == 0 {
		a, b = b, a
	}
	switch random.IntN(6) {
	case 0:
		return expr.Sum(a, b)
	case 1:
		return expr.Sum(a, expr.Negate(b))
	case 2:
		return expr.Product(a, b)
	case 3:
		return expr.Over(a, b)
	case 4:
		return expr.Raise(a, expr.Int(random.IntN(4)-1))
	}
	return expr.Negate(a)
}

func TestPrintingThenParsing(t *testing.T) {
	random, names := rand.New(rand.NewPCG(1, 1)), []string{"a", "EF", "e1", "mu", "n"}
	for range 1500 {
		n := randomTree(random, 3, names)
		want, err := new(eval.Env).Eval(n)
		for _, dialect := range []notation.Notation{notation.Plain, notation.Text} {
			back, errBack := notation.ParsePrinted(dialect.Print(n), names...)
			if errBack != nil {
				t.Fatalf("%s: %v", dialect.Print(n), errBack)
			}
			if got, _ := new(eval.Env).Eval(back); err == nil && !got.Equal(want) {
				t.Fatalf("%s comes back as %s", dialect.Print(n), notation.Plain.Print(back))
			}
		}
	}
}

func TestPrecedence(t *testing.T) {
	at := exprtest.Point{"a": 3, "h": 4}
	for text, want := range map[string]float64{
		"-a^2": -9, "2^a^2": 512, "2^-1": 0.5, "a/2*h": 6, "h - a - 1": 0, "h^2a": 48, "2*5 mod 3 + 1": 2, "2a³·h⁻¹ − √4": 11.5, "2.5e-1": 0.25, "a**2": 9,
	} {
		if got := at.Float(exprtest.Parse(t, text)); got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestConditionsComeBackFromPrint(t *testing.T) {
	for text, want := range map[string]string{
		"2 <= n < 5": "-+++--", "n == 1 or n > 2 and n mod 2 == 0": "+--+-+", "(n == 1 or n > 2) and n mod 2 == 0": "---+-+",
		"not (n < 3 or n >= 5)": "--++--", "n != 4": "+++-++",
	} {
		n, err := notation.ParsePrinted("cases(1, " + text + ", 0)")
		if err == nil {
			n, err = notation.ParsePrinted(notation.Plain.Print(n))
		}
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		for k, mark := range want {
			env := eval.Own()
			env.Set("n", expr.Int(k+1).Value)
			if got, err := env.Int(n); err != nil || (got == 1) != (mark == '+') {
				t.Errorf("%s at n = %d: %d, %v", text, k+1, got, err)
			}
		}
	}
}

func TestASlipIsRefusedAtItsColumn(t *testing.T) {
	for text, column := range map[string]int{"a + * h": 5, "a + h)": 6, "α + ?": 5} {
		if _, err := notation.Parse(text); err == nil || source.At(source.Pos{}, err).Pos.Col != column {
			t.Errorf("%s: %#v, want the column %d", text, err, column)
		}
	}
	for _, text := range []string{"", "(a", "sqrt()", "sqrt(a, h)", "1e99999999", strings.Repeat("(", 10000) + "a" + strings.Repeat(")", 10000)} {
		if _, err := notation.Parse(text); err == nil {
			t.Errorf("%.20s was read", text)
		}
	}
}

func TestASetting(t *testing.T) {
	name, value, err := notation.ParseSetting("m=2n+1")
	if err != nil || name != "m" || (exprtest.Point{"n": 3}).Float(value) != 7 {
		t.Errorf("%s is %v: %v", name, value, err)
	}
	for _, text := range []string{"5=n", "n", "n=", "n=5)"} {
		if _, _, err := notation.ParseSetting(text); err == nil || !strings.HasSuffix(err.Error(), "^") {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestLikelyCausesAreNamed(t *testing.T) {
	if err := notation.UnknownName(expr.Var("Pah"), []string{"P", "a", "h"}); !strings.HasSuffix(err.Error(), "write P a h") {
		t.Error(err)
	}
	if err := notation.UnknownName(expr.Var("Pah"), []string{"P", "a", "h", "ah"}); strings.Contains(err.Error(), "product") {
		t.Errorf("one of two readings is chosen: %v", err)
	}
	_, err := notation.Parse("a + 0,5")
	if err == nil || !strings.Contains(notation.ExplainComma(notation.ScanText("a + 0,5"), err).Error(), "write 0.5") {
		t.Error(err)
	}
}
