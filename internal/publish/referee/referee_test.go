package referee

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

func parse(t *testing.T, text string) *expr.Node {
	t.Helper()
	n, err := notation.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEachNameGetsAnIdentifierOfItsOwn(t *testing.T) {
	n := names{identifiers: map[string]string{}}
	for _, pair := range [][2]string{
		{"a", "a"}, {"E", "E"}, {"высота", "высота"}, {"lambda", "lambda_"}, {"lambda_", "lambda__"}, {"S", "S_"},
		{"tan(phi)", "tan_phi"}, {"tan_phi", "tan_phi_"}, {"\u03bc", "\u03bc"}, {"\u00b5", "s"}, {"s", "s_"}, {"lambda", "lambda_"},
	} {
		if got := n.of(pair[0]); got != pair[1] {
			t.Errorf("%s is called %s, want %s", pair[0], got, pair[1])
		}
	}
}

func TestDecimalsStayExact(t *testing.T) {
	n := names{identifiers: map[string]string{}}
	if got, want := n.code(parse(t, "0.1 + a")), "S(1)/10 + a"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARatioGoesByItsName(t *testing.T) {
	const root = "sqrt(d^2 - e^2)"
	formula := parse(t, "(-e/(d + "+root+"))^n + b/(d + "+root+") + sqrt(d^2 - b^2)")
	w := writer{names: names{identifiers: map[string]string{}}, ratios: ratiosIn([]*expr.Node{formula})}
	if got, want := w.formula(formula), "(-lambda_1)**n + b/(d + (e/lambda_1 - d)) + sqrt(d**2 - b**2)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
