package limit

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

func parse(t *testing.T, text string) *expr.Node {
	t.Helper()
	n, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func valueOf(t *testing.T, text string) rational.Value {
	t.Helper()
	v, err := expr.Own().Eval(parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// curveOf returns a formula in n ≥ 1 and a. The truss plays no part.
func curveOf(t *testing.T, text string) Curve {
	t.Helper()
	f, err := family.Parse("bar.truss", `order n >= 1
symbol a
node A = (0, 0)
node B = (n a, 0)
bar rod = A, B
support A along x, y
support B along y
load pull = (P, 0) at B
find end = displacement B along x
`)
	if err != nil {
		t.Fatal(err)
	}
	return Curve{Family: f, Formula: parse(t, text)}
}

func TestLeadingTerm(t *testing.T) {
	for _, c := range []struct {
		text, coefficient, base, power string
		logs                           int
	}{
		{"(5n^4 + n^2) a/(6n)", "5a/6", "1", "3", 0},
		{"n 3^n + n^5 2^n", "1", "3", "1", 0},
		{"sqrt(n^2 + a^2) - n", "a^2/2", "1", "-1", 0},
		{"sqrt(4n + 1)", "2", "1", "1/2", 0},
		{"n harmonic(n)", "1", "1", "1", 1},
		{"min(n, 15)", "15", "1", "0", 0},
	} {
		all, err := curveOf(t, c.text).Asymptotes()
		if err != nil || len(all) != 1 {
			t.Errorf("%s: %v (%v), want one asymptote", c.text, all, err)
			continue
		}
		l := all[0].Leading
		if !l.Coefficient.Equal(valueOf(t, c.coefficient)) || !l.Base.Equal(valueOf(t, c.base)) ||
			!l.Power.Value().Equal(valueOf(t, c.power)) || l.Logs != c.logs {
			t.Errorf("got %v, want %v", l, c)
		}
	}
}

func TestClassesThatPartWays(t *testing.T) {
	all, err := curveOf(t, "(2 + (-1)^n) n").Asymptotes()
	if err != nil || len(all) != 2 {
		t.Fatalf("%v (%v), want two asymptotes", all, err)
	}
	for _, a := range all {
		even, err := expr.Own(map[string]value{"n": rational.Whole(10)}).Holds(a.When)
		want := map[bool]int{true: 3, false: 1}[even]
		if err != nil || !a.Coefficient.Equal(rational.Whole(want)) {
			t.Errorf("when %v: %v (%v), want %d", a.When, a.Coefficient, err, want)
		}
	}
}

// The limit is ln 2. The logarithms cancel, and 0 would be a wrong answer.
func TestInexactLimitIsAnError(t *testing.T) {
	if all, err := curveOf(t, "harmonic(2n) - harmonic(n)").Asymptotes(); err == nil {
		t.Errorf("got %v", all)
	}
}

func TestTrend(t *testing.T) {
	trend := curveOf(t, "n^3/(n + 1)").Trend()
	if trend == nil {
		t.Fatal("no trend")
	}
	if got, err := expr.Own().Eval(trend); err != nil || !got.Equal(valueOf(t, "n^2 - n + 1")) {
		t.Errorf("got %v (%v), want n² − n + 1", trend, err)
	}
}

func leastOf(t *testing.T, text string) (Minimum, error) {
	c := curveOf(t, text)
	all, err := c.Asymptotes()
	if err != nil {
		t.Fatal(err)
	}
	return c.Least(context.Background(), all)
}

func TestLeast(t *testing.T) {
	for _, c := range []struct {
		text  string
		at    []int
		value string
	}{
		{"n + 49/n", []int{7}, "14"},
		{"n + 12/n", []int{3, 4}, "7"},
		{"n + 25000000/n", []int{5000}, "10000"},
		{"n + 16/n + 5 + 5(-1)^n", []int{5}, "41/5"},
		{"1 + 1/n", nil, ""},
		{"100 - n", nil, ""},
	} {
		m, err := leastOf(t, c.text)
		if err != nil || !slices.Equal(m.At, c.at) || c.at != nil && !m.Value.Equal(valueOf(t, c.value)) {
			t.Errorf("got %v at %v (%v), want %v", m.Value, m.At, err, c)
		}
	}
}

func TestLeastNeedsNumbers(t *testing.T) {
	if _, err := leastOf(t, "n + a/n"); !errors.Is(err, ErrSymbols) {
		t.Errorf("the error is %v", err)
	}
}
