package formulas_test

import (
	"testing"

	"github.com/trussform/trussform/formulas"
)

func parse(t *testing.T, text string) formulas.Formula {
	t.Helper()
	f, err := formulas.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		f, g string
		want bool
	}{
		{"(a + h)^2", "a^2 + 2a*h + h^2", true},
		{"sqrt(8a^2)", "2a*sqrt(2)", true},
		{"sum(i^2, i = 1..n)", "n*(n + 1)(2n + 1)/6", true},
		{"cos(pi*n)", "(-1)^n", true},
		{"min(n, m)", "min(n, m)", true},
		{"a", "h", false},
		{"cos(pi/7)", "9/10", false},
		{"min(n, 300)", "n", false},
		{"max(n, 2)", "n", false},
		{"floor(n/40)", "0", false},
		{"n + max(0, 2 - m)", "n", false},
		{"max(0, 1 - abs(n - 77))", "0", false},
	} {
		got, err := parse(t, c.f).Equal(t.Context(), parse(t, c.g), "n", "m")
		if got != c.want || err != nil {
			t.Errorf("%s against %s: %v, %v", c.f, c.g, got, err)
		}
	}
}

func TestEqualDoesNotTakeSamplesForAnIdentity(t *testing.T) {
	got, err := parse(t, "min(n, 100m)").Equal(t.Context(), parse(t, "n"), "n", "m")
	if got {
		t.Errorf("equal, with the error %v; they differ at n = 101, m = 1", err)
	}
}

func TestCoefficientsOfAPolynomial(t *testing.T) {
	terms, err := parse(t, "(n + a)^2/h").Coefficients("n")
	want := map[string]string{"n^2": "1/h", "n": "2*a/h", "1": "a^2/h"}
	if err != nil || len(terms) != len(want) {
		t.Fatal(terms, err)
	}
	for _, term := range terms {
		if term.Coefficient.In(formulas.Plain) != want[term.Of.In(formulas.Plain)] {
			t.Errorf("%s has %s", term.Of, term.Coefficient)
		}
	}
}

func TestTheZeroFormula(t *testing.T) {
	var zero formulas.Formula
	terms, err := zero.Coefficients()
	if len(terms) > 0 || err != nil {
		t.Error(terms, err)
	}
	same, err := zero.Equal(t.Context(), parse(t, "a - a"))
	if !same || err != nil {
		t.Error(same, err)
	}
}
