package cells

import (
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

func printed(t *testing.T, text string) *expr.Node {
	t.Helper()
	n, err := notation.ParsePrinted(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

func TestFunctionsAgainstFloats(t *testing.T) {
	for _, text := range []string{
		"ln(1) + ln(1/3) + ln(a + h)", "(a + n)^(-2)", "(a + h)^(3/2)", "0^(1/3)", "(a - h)^n", "(h - a)^(n + 1)", "(-a)^n", "abs(n - 5)/abs(-a)",
		"tan(1/2) + cos(1) - sin(pi n/4)", "sqrt((n - 5)^2 (a + h))", "sum(j (a/h)^j, j, 1, n)", ratio + "^(2n - 3)",
	} {
		got := answers(t, text, func(_ *Path, x value) value { return x })
		for n := 1; n <= lastOrder; n++ {
			for _, at := range dimensions(n) {
				if want := at.Float(parse(t, text)); !exprtest.Close(at.Float(algebra.FromValue(got[n])), want) {
					t.Fatalf("%s is %v, and should be %v at %v", text, got[n], want, at)
				}
			}
		}
	}
}

func TestConditionsAtEveryOrder(t *testing.T) {
	for condition, want := range map[string]func(n int) bool{
		"n < 4": func(n int) bool { return n < 4 }, "n <= 4": func(n int) bool { return n <= 4 },
		"n^2 > 16": func(n int) bool { return n > 4 }, "2n a >= 9a": func(n int) bool { return n > 4 },
		"n != 3 and n mod 2 == 1":  func(n int) bool { return n != 3 && n%2 == 1 },
		"not (n < 3 or n > 6)":     func(n int) bool { return 3 <= n && n <= 6 },
		"sqrt(n - 1) > 0 or a < 0": func(n int) bool { return n > 1 },
	} {
		node := printed(t, "cases(1, "+condition+", 0)")
		got := answers(t, "0", func(p *Path, _ value) bool { return p.Scope(nil).Holds(nil) && !p.Scope(nil).Eval(node).IsZero() })
		for n := 1; n <= lastOrder; n++ {
			if holds, decided := got[n]; !decided || holds != want(n) {
				t.Errorf("%s at n = %d: %v; decided: %v", condition, n, holds, decided)
			}
		}
	}
}

func TestAPeriodicTable(t *testing.T) {
	table := expr.Apply(expr.Periodic, parse(t, "n - 5"), expr.Int(10), expr.Int(11), expr.Int(12))
	got := answers(t, "0", func(p *Path, _ value) value { return p.Scope(nil).Eval(table) })
	for n := 1; n <= lastOrder; n++ {
		if !got[n].Equal(rational.Whole(10 + (n+1)%3)) {
			t.Errorf("at n = %d it is %v", n, got[n])
		}
	}
}

func TestAFailureIsDecidedOnlyWhereItIsTrue(t *testing.T) {
	for _, c := range []struct {
		text, want string
		order      int // 0 for undecided
	}{
		{"cases(1, n != 40)", "undefined", 40},
		{"sqrt(1 - sqrt(2))", "negative", 1},
		{"(-2)^(n/2)", "fractional power of a negative number", 1},
		{"ln(-a)", "not positive", 1},
		{"ln(cos(pi/5) - cos(2pi/5) - 1/2)", "not positive", 1},
		{"harmonic(5 - n)", "negative number", 6},
		{"(n - 3)^(-2)", "division by zero", 3},
		{"cases(1, a > h, 0)", "depends on the symbols", 0},
		{"ln(n)", "neither affine nor periodic", 0},
		{"n^n", "is raised to the power", 0},
		{"sqrt(a - h)^n", "is raised to the power", 0},
		{"a^100000", "beyond the limit", 0},
		{"sqrt(2^5000 + 1)", "too large", 0},
		{"harmonic(n, 0)", "order of a harmonic number", 0},
		{"floor(a)", "", 0},
	} {
		err := Split(t.Context(), Cell{}.From("n", 1), func(p *Path) { p.Scope(nil).Eval(printed(t, c.text)) })
		var failure *Failure
		if !errors.As(err, &failure) {
			t.Errorf("%s: no failure, but %v", c.text, err)
			continue
		}
		point, _ := failure.Cell.Point()
		if !strings.Contains(err.Error(), c.want) || failure.Undecided != (c.order == 0) || c.order > 0 && point[0] != c.order {
			t.Errorf("%s fails at %v with %q; undecided: %v", c.text, point, err, failure.Undecided)
		}
	}
}

func TestADefinitionSeesNoIndexAndNotItself(t *testing.T) {
	defs := map[string]*expr.Node{"twice": parse(t, "2j"), "x": parse(t, "y + 1"), "y": parse(t, "x")}
	err := Split(t.Context(), Cell{}, func(p *Path) {
		s := p.Scope(defs).Bind("j", rational.Whole(5))
		if got := s.Eval(parse(t, "twice + twice + j")); !got.Equal(exprtest.Value(t, "4j + 5")) {
			t.Errorf("got %v", got)
		}
		s.Eval(expr.Var("x"))
	})
	if err == nil || !strings.Contains(err.Error(), "x is defined by itself") {
		t.Errorf("got %v", err)
	}
}

func TestALongValueIsCutInAMessage(t *testing.T) {
	if got := Show(exprtest.Value(t, "(a + h)^20")); !strings.HasPrefix(got, "a^20 + 20*a^19*h") || !strings.HasSuffix(got, "…") || len(got) > 80 {
		t.Errorf("got %s", got)
	}
}
