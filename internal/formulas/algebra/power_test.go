package algebra_test

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func TestPowersAgainstFloats(t *testing.T) {
	for _, base := range []string{"1", "12", "8/27", "a", "2h/a^2", "(a + h)/(3a)", "1 + sqrt(2)", "(a - h)^2"} {
		for _, exponent := range []string{"n", "2n - 1", "-n", "n^2 - 3n", "n/2 + 1/2", "2/3", "-7/6", "1/n"} {
			wantValue(t, raise(t, base, exponent, false), "("+base+")^("+exponent+")")
		}
	}
}

func TestAWholePowerOfABaseOfEitherSign(t *testing.T) {
	for _, base := range []string{"a - h", "h - a", "(a^2 - h^2)/(2a)", "-3"} {
		wantValue(t, raise(t, base, "n + 1", true), "("+base+")^(n + 1)")
	}
}

func TestEqualPowersReduceToZero(t *testing.T) {
	power := func(base, exponent string) rational.Value { return raise(t, base, exponent, false) }
	for name, c := range map[string]struct {
		left, right rational.Value
		equal       bool
	}{
		"4ⁿ⁺¹":             {power("4", "n + 1"), power("2", "2n").Scale(rational.Int(4)), true},
		"(h/a)ⁿ aⁿ":        {power("h/a", "n").Mul(power("a", "n")), power("h", "n"), true},
		"∛8":               {power("8", "1/3"), rational.Whole(2), true},
		"(∛a)³":            {power("a", "1/3").Pow(3), rational.Symbol("a"), true},
		"(∛2)⁴":            {power("2", "1/3").Pow(4), power("2", "4/3"), true},
		"2^(1/6) 2^(1/3)":  {power("2", "1/6").Mul(power("2", "1/3")), root(t, "2"), true},
		"2^(1/6) √2":       {power("2", "1/6").Mul(root(t, "2")), power("2", "2/3"), true},
		"(2^(n/2))²":       {power("2", "n/2").Pow(2), power("2", "n"), true},
		"(∛a)² is not a":   {power("a", "1/3").Pow(2), rational.Symbol("a"), false},
		"3^(n/2) 2^(n/2)":  {power("3", "n/2").Mul(power("2", "n/2")), power("2", "n"), false},
		"((a − h)²)^(n/2)": {power("(a - h)^2", "n/2"), raise(t, "a - h", "n", true), false},
	} {
		if got := len(algebra.Reduce(c.left.Sub(c.right).Num())) == 0; got != c.equal {
			t.Errorf("%s: %v and %v are equal: %v", name, c.left, c.right, got)
		}
	}
}

func TestAHugeExponentIsRefused(t *testing.T) {
	if got, err := algebra.Raise(plainArithmetic{t}, rational.Whole(2), exprtest.Value(t, "10^20 n"), true); err == nil {
		t.Errorf("got %v", got)
	}
}

func TestAnAntidifferenceSumsItsTerms(t *testing.T) {
	a := rational.Symbol("a")
	for _, p := range []rational.Dense[rational.Value]{{a}, {{}, {}, {}, a.One()}, {a, a.Neg(), rational.Whole(3)}} {
		for _, text := range []string{"1", "-1", "2/3", "h/a"} {
			ratio := exprtest.Value(t, text)
			f := algebra.Antidifference(rational.Value.Div, p, ratio)
			var sum rational.Value
			for i := range 7 {
				end := rational.Whole(i)
				if got := f.At(end).Mul(ratio.Pow(i)).Sub(f.At(rational.Value{})); !got.Equal(sum) {
					t.Errorf("%d terms of %v with the ratio %s: got %v, want %v", i, p, text, got, sum)
				}
				sum = sum.Add(p.At(end).Mul(ratio.Pow(i)))
			}
		}
	}
}
