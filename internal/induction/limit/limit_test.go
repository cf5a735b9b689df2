package limit

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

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
	return Curve{Family: f, Formula: exprtest.Parse(t, text)}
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
		{"harmonic(2n) - harmonic(n)", "ln(2)", "1", "0", 0},
		{"harmonic(4n) - 2harmonic(2n) + harmonic(n)", "1/8", "1", "-1", 0},
		{"harmonic(n + 1) - harmonic(2n) + ln(2) - 5/(4n)", "-17/16", "1", "-2", 0},
		{"harmonic(n, 2) - pi^2/6", "-1", "1", "-1", 0},
		{"harmonic(n, 4) - pi^4/90 + 1/(3n^3)", "1/2", "1", "-4", 0},
		{"harmonic(n)/ln(n)", "1", "1", "0", 0},
		{"n sin(pi/n) - pi", "-pi^3/6", "1", "-2", 0},
		{"cot(pi/n) - n/pi", "-pi/3", "1", "-1", 0},
		{"tan(pi (n - 1)/(2n))", "2/pi", "1", "1", 0},
		{"sqrt(a^2 + sin(pi/n)^2) - a", "pi^2/(2a)", "1", "-2", 0},
		{"sum(1/(n a + i), i, 1, n)", "ln((a + 1)/a)", "1", "0", 0},
		{"sum(n/(n a + i)^2, i, 1, n) - 1/(a (a + 1))", "(1/(a + 1)^2 - 1/a^2)/2", "1", "-1", 0},
		{"sum(sqrt(a^2 + i^2), i, 1, 2n)", "2", "1", "2", 0},
		{"sum(sqrt(a^2 + (n - i)^2), i, 1, n)", "1/2", "1", "2", 0},
		{"sum(sqrt(n^2 + i^2)/i^2, i, 1, n) + n^2", "1", "1", "2", 0},
		{"sqrt(1 + 4^n a^2)^3/4^n", "a^3", "2", "0", 0},
		{"sqrt(n 9^n + 4^n) + n^3 2^n", "1", "3", "1/2", 0},
		{"sqrt(a + 1/2^n)", "sqrt(a)", "1", "0", 0},
		{"sum(sqrt(a^2 + (2n - i)^2), i, 1, n)", "3/2", "1", "2", 0},
		{"sum(sqrt(a^2 + (n^2 - i^2)^2), i, 1, n)", "2/3", "1", "3", 0},
		{"min(n, 15)", "15", "1", "0", 0},
		{"(sqrt(5 + 2sqrt(6)) - sqrt(2) - sqrt(3)) n^2 + 7n", "7", "1", "1", 0},
		{"(4cos(pi/5) - 1 - sqrt(5)) 3^n + 2^n", "1", "2", "0", 0},
		{"n/((sqrt(3 + 2sqrt(2)) - 1 - sqrt(2)) n + 2)", "1/2", "1", "1", 0},
		{"sqrt(2n^2 + 1) + (1 - sqrt(3 + 2sqrt(2))) n + 5", "5", "1", "0", 0},
	} {
		all, err := curveOf(t, c.text).Asymptotes()
		if err != nil || len(all) != 1 {
			t.Errorf("%s: %v (%v), want one asymptote", c.text, all, err)
			continue
		}
		l := all[0].Leading
		if !l.Coefficient.Equal(exprtest.Value(t, c.coefficient)) || !l.Base.Equal(exprtest.Value(t, c.base)) ||
			!l.Power.Value().Equal(exprtest.Value(t, c.power)) || l.Logs != c.logs {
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
		even, err := eval.Own(map[string]value{"n": rational.Whole(10)}).Holds(a.When)
		want := map[bool]int{true: 3, false: 1}[even]
		if err != nil || !a.Coefficient.Equal(rational.Whole(want)) {
			t.Errorf("when %v: %v (%v), want %d", notation.Plain.Print(a.When), a.Coefficient, err, want)
		}
	}
}

// The integrals are (√2 + arsinh 1)/2 and π/4; γ and ζ(3) are from tables.
func TestLimitsInDecimals(t *testing.T) {
	for _, c := range []struct{ text, limit, decimal string }{
		{"sum(sqrt(n^2 + i^2), i, 1, n)/n^2", "integral(sqrt(x^2 + 1), x, 0, 1)", "1.1477935746963190370"},
		{"sum(n/(n^2 + i^2), i, 1, n)", "integral(1/(x^2 + 1), x, 0, 1)", "0.78539816339744830962"},
		{"harmonic(n) - ln(n)", "stieltjes(0)", "0.57721566490153286061"},
		{"harmonic(n, 3)", "zeta(3)", "1.2020569031595942854"},
	} {
		curve := curveOf(t, c.text)
		all, err := curve.Asymptotes()
		if err != nil || len(all) != 1 || notation.Plain.Print(all[0].Limit) != c.limit || !all[0].Rate.IsInt(1) {
			t.Fatalf("%s: %v (%v), want %s", c.text, all, err, c.limit)
		}
		if got := curve.Decimal(all[0], 20); !exprtest.Value(t, notation.Plain.Print(got)).Equal(exprtest.Value(t, c.decimal)) {
			t.Errorf("%s: %s, want %s", c.text, notation.Plain.Print(got), c.decimal)
		}
		back, err := notation.ParsePrinted(c.limit)
		if err != nil || notation.Plain.Print(back) != c.limit {
			t.Errorf("%s reads back as %v (%v)", c.limit, notation.Plain.Print(back), err)
		}
	}
}

func TestDoubtfulLimitsAreRefused(t *testing.T) {
	for _, text := range []string{
		"sum(sqrt(n^2 + i^2)/i^2, i, 1, n)",                                        // the first terms outweigh the rest
		"sum(sqrt(n^2 + i^2)/i, i, 1, n)",                                          // the integral diverges
		"sum(sqrt(n^2 + i^2)/(4i - 2n + 1)^2, i, 1, n)",                            // a pole in the middle
		"sum(1/(n a - i)^2, i, 1, n)",                                              // a pole if a < 1
		"sum(n/(n^2 + i^2), i, 1, n) - pi/4",                                       // the integral cancels unseen
		"sum(n/(n a + i)^2, i, 1, n) - 1/(a (a + 1)) - (1/(a + 1)^2 - 1/a^2)/(2n)", // beyond the trapezoid rule
	} {
		if all, err := curveOf(t, text).Asymptotes(); err == nil {
			t.Errorf("%s: got %v", text, all)
		}
	}
}

func TestLimitHoldsNoLengthOfTheOrder(t *testing.T) {
	c := curveOf(t, "sqrt(a^2 + 1)")
	c.lengths = []typeset.Definition{{Name: "c", Value: exprtest.Parse(t, "sqrt(a^2 + 1)/n")}}
	all, err := c.Asymptotes()
	if err != nil || all[0].Limit.Mentions("n") || all[0].Lengths[0].Value.Mentions("n") {
		t.Errorf("got %v (%v)", all, err)
	}
}

func TestTrend(t *testing.T) {
	trend := curveOf(t, "n^3/(n + 1)").Trend()
	if trend == nil {
		t.Fatal("no trend")
	}
	if got, err := eval.Own().Eval(trend); err != nil || !got.Equal(exprtest.Value(t, "n^2 - n + 1")) {
		t.Errorf("got %v (%v), want n² − n + 1", notation.Plain.Print(trend), err)
	}
}

func leastOf(t *testing.T, text string) (Minimum, error) {
	return curveOf(t, text).Least(context.Background())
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
		{"100 - 50/(1 + (n - 20)^2) - 90/(1 + (n - 4321)^2)", []int{4321}, "10 - 50/(1 + 4301^2)"},
		{"(n - 10^12)^2 + 1", []int{1e12}, "1"},
		{"n^2 - 2000 sqrt(2) n", []int{1414}, "1414^2 - 2828000 sqrt(2)"},
		{"5 sqrt(n^2 + 9000^2) - 4n", []int{12000}, "27000"},
		{"abs(n - 7000) + mod(n + 1, 3)", []int{7001}, "1"},
		{"1/(n - 500)", []int{499}, "-1"},
		{"1 + (n - 2)/n^2", []int{1}, "0"}, // it falls for ever too, but towards 1
		{"2^n/n^7", []int{10}, "1024/10^7"},
		{"(n - 300)^2 2^n/4^n + 1/n", nil, ""},
		{"(n - 300)^2 3^n + 2^n/2^300", []int{300}, "1"},
		{"1 + 1/n", nil, ""},
		{"100 - n", nil, ""},
	} {
		m, err := leastOf(t, c.text)
		if err != nil || m.Searched != nil || !slices.Equal(m.At, c.at) || c.at != nil && !m.Value.Equal(exprtest.Value(t, c.value)) {
			t.Errorf("got %v at %v (%v), want %v", m.Value, m.At, err, c)
		}
	}
}

func TestLeastOnALevelRun(t *testing.T) {
	m, err := leastOf(t, "max(900 - n, 5)")
	if err != nil || len(m.Level) != 1 || m.Level[0].From != 895 || !m.Level[0].Open || m.At[0] != 895 {
		t.Errorf("got %+v (%v), want every order from 895", m, err)
	}
}

func TestSearchedLeastCarriesItsRange(t *testing.T) {
	m, err := leastOf(t, "harmonic(n) + 10/n")
	if err != nil || !slices.Equal(m.At, []int{10, 11}) || m.Searched == nil || m.Searched.To != 120 {
		t.Errorf("got %+v (%v), want 10 and 11 among the first 120", m, err)
	}
}

func TestLeastNeedsNumbers(t *testing.T) {
	if _, err := leastOf(t, "n + a/n"); !errors.Is(err, ErrSymbols) {
		t.Errorf("the error is %v", err)
	}
}

func TestUndecidedCoefficientGivesNoLimit(t *testing.T) {
	c := curveOf(t, "(ln(3 + 2sqrt(2)) - 2ln(1 + sqrt(2))) n + 1")
	if all, err := c.Asymptotes(); !errors.Is(err, eval.ErrUndecided) {
		t.Errorf("the asymptotes are %v (%v)", all, err)
	}
	if m, err := c.Least(t.Context()); !errors.Is(err, eval.ErrUndecided) {
		t.Errorf("the least value is %v (%v)", m, err)
	}
}

func TestPowersThatCancelGiveNoLimit(t *testing.T) {
	if all, err := curveOf(t, "sqrt(4^n + 3^n) - 2^n + 1").Asymptotes(); !errors.Is(err, errNoLead) {
		t.Errorf("%v, %v", all, err)
	}
}

func TestSignThatChangesStaysInTheIntegral(t *testing.T) {
	f := exprtest.Value(t, "sqrt((2x - 1)^2)")
	if got, err := withSigns(f, "x"); err != nil || !got.Equal(f) {
		t.Errorf("%v, %v", got, err)
	}
}
