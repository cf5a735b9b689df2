package algebra_test

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func TestAGeneratorKnowsItsKindAndItsSymbols(t *testing.T) {
	a, n := rational.Symbol("a"), rational.Symbol("n")
	for _, c := range []struct {
		value         rational.Value
		kind          algebra.Kind
		text, symbols string
		args          int
	}{
		{a, algebra.Plain, "a", "a", 0},
		{root(t, "2"), algebra.Root, "sqrt(2)", "", 1},
		{root(t, "a + sqrt(h)"), algebra.Root, "sqrt(a + sqrt(h))", "a h", 1},
		{algebra.PiValue(), algebra.Pi, "pi", "", 0},
		{algebra.CosPi(rational.Frac(1, 7)), algebra.Cosine, "cos(pi/7)", "", 1},
		{algebra.Function(algebra.Logarithm, "ln", a.Add(n)), algebra.Logarithm, "ln(a + n)", "a n", 1},
		{raise(t, "a", "n", true), algebra.Power, "a^n", "a n", 2},
		{algebra.OpenSum(root(t, "a + j"), "j", n.One(), n), algebra.Sum, "sum(sqrt(a + j), j, 1, n)", "a n", 4},
	} {
		v := generator(t, c.value)
		wantValue(t, c.value, c.text)
		if !algebra.Is(c.kind)(v) || len(algebra.Args(v)) != c.args || (algebra.AtomOf(v) != nil) != (c.kind > algebra.Root) {
			t.Errorf("%s has the kind %d and the arguments %v", c.text, algebra.KindOf(v), algebra.Args(v))
		}
		if got := strings.Join(algebra.Symbols(c.value), " "); got != c.symbols || algebra.IsNumeric(c.value) != (c.symbols == "") {
			t.Errorf("%s holds %q, want %q", c.text, got, c.symbols)
		}
		if got := algebra.Uses("j", "n")(v); got != strings.Contains(c.symbols, "n") {
			t.Errorf("%s uses n or j: %v", c.text, got)
		}
	}
}

func TestAValueIsWrittenOutAsItself(t *testing.T) {
	for _, text := range []string{"0", "-7/3", "-2a^3/(3h)", "(a/2 - h/3)/(5a + sqrt(a^2 + h^2))", "(2^n - 1)/(1 - a)"} {
		wantValue(t, exprtest.Value(t, text), text)
	}
}

// Generators of one name count as equal.
func TestDifferentPowersHaveDifferentNames(t *testing.T) {
	seen := map[string]string{}
	for _, pair := range [][2]string{{"a + h", "1/n"}, {"h", "1/n"}, {"a/h", "1/n"}, {"a", "1/(n h)"}, {"a", "h/n"}, {"a^2", "1/n"}, {"a", "1/n^2"}} {
		name, text := raise(t, pair[0], pair[1], false).String(), pair[0]+" to "+pair[1]
		if other, taken := seen[name]; taken {
			t.Errorf("%s and %s are both %s", text, other, name)
		}
		seen[name] = text
	}
}
