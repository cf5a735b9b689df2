package algebra_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

// members returns some integers of each sign of a set.
func members(s algebra.Signs) (numbers []int) {
	for k := -2; k <= 2; k++ {
		if s&algebra.SignsOfInt(k) != 0 {
			numbers = append(numbers, k)
		}
	}
	return numbers
}

func TestSumsAndProductsOfSignsAgainstBruteForce(t *testing.T) {
	sets := []algebra.Signs{algebra.Negative, algebra.Zero, algebra.Positive, algebra.NonNegative, algebra.NonPositive, algebra.AnySign}
	for _, s := range sets {
		for _, u := range sets {
			var sums, products algebra.Signs
			for _, x := range members(s) {
				for _, y := range members(u) {
					sums, products = sums|algebra.SignsOfInt(x+y), products|algebra.SignsOfInt(x*y)
				}
			}
			if s.Plus(u) != sums || s.Times(u) != products {
				t.Errorf("%03b and %03b give %03b and %03b, want %03b and %03b", s, u, s.Plus(u), s.Times(u), sums, products)
			}
		}
		if got := s.IsStrict(); got != (len(members(s)) == 2) {
			t.Errorf("%03b is strict: %v", s, got)
		}
	}
}

func TestSignsThatShow(t *testing.T) {
	for text, want := range map[string]algebra.Signs{
		"0": algebra.Zero, "-3": algebra.Negative, "a/(-h - 1)": algebra.Negative, "a - h": algebra.AnySign,
		"(3 - 2sqrt(2)) a + (22/7 - pi) h": algebra.Positive, "2^n + sqrt(a + h)": algebra.Positive,
		"(a - h)^2": algebra.NonNegative, "-(a - h)^2": algebra.NonPositive, "a^2 - a h + h^2": algebra.Positive,
		"(a - h)^2 + n^2": algebra.Positive, "(a - 1)^2 + 1": algebra.Positive, "(a - 1)^2 - 1/100": algebra.AnySign,
		"a h - 1": algebra.AnySign, "sqrt(2) - 1.414213562373095048801688724209698078569672": algebra.Negative,
	} {
		if got := algebra.SignsOf(exprtest.Value(t, text)); got != want {
			t.Errorf("%s has the signs %03b, want %03b", text, got, want)
		}
	}
	for radicand, want := range map[string]algebra.Signs{
		"a + h": algebra.Positive, "(a - h)^2": algebra.NonNegative, "(a^2 - h)^2": algebra.NonNegative,
		"a - h": algebra.AnySign, "-(a^2 - h)^2": algebra.AnySign, "sqrt(a) - h": algebra.AnySign,
	} {
		if got := algebra.SignsOf(root(t, radicand)); got != want {
			t.Errorf("the root of %s has the signs %03b, want %03b", radicand, got, want)
		}
	}
}

func TestAZeroInDisguiseHasNoStrictSign(t *testing.T) {
	if got := algebra.SignsOf(cos(1, 5).Sub(cos(2, 5)).Sub(cos(1, 3))); got != algebra.Zero {
		t.Errorf("cos 36° − cos 72° − cos 60° has the signs %03b", got)
	}
	if got := algebra.SignsOf(root(t, "3 + 2sqrt(2)").Sub(exprtest.Value(t, "1 + sqrt(2)"))); got&algebra.Zero == 0 {
		t.Errorf("√(3 + 2√2) − 1 − √2 has the signs %03b", got)
	}
}

// The points hold a = h and a = 1, where squares vanish.
func TestSignsOfRandomValuesAgainstFloats(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(3, 4)), 0
	pool := []rational.Value{root(t, "(a - h)^2"), root(t, "a^2 + h^2"), root(t, "a - h"), cos(2, 7), lambda(t), raise(t, "a", "1/3", false), raise(t, "a - h", "n", true)}
	for _, text := range []string{"1", "1", "2", "a", "h", "a - h", "a - 1", "a + h - 2", "sqrt(2) - 1", "3 - pi", "ln(a)", "2^n"} {
		pool = append(pool, exprtest.Value(t, text))
	}
	pick := func() rational.Value { return pool[random.IntN(len(pool))] }
	const rounds = 600
	for range rounds {
		x := pick().Pow(1 + random.IntN(2))
		for range random.IntN(3) {
			x = x.Add(pick().Mul(pick()).Scale(rational.Int(random.IntN(6) - 1)))
		}
		x = x.Scale(rational.Int(1 - 2*random.IntN(2)))
		signs := algebra.SignsOf(x)
		if signs == algebra.AnySign {
			continue
		}
		decided++
		for _, a := range []float64{0.01, 0.5, 1, 3, 50} {
			for _, h := range []float64{0.01, 0.5, 1, 3, 50} {
				at := exprtest.Point{"a": a, "h": h, "n": float64(1 + random.IntN(4))}
				if got := float(x, at); math.IsNaN(got) || signs&algebra.SignsOfInt(cmp.Compare(got, 0)) == 0 {
					t.Fatalf("%v has the signs %03b, and is %v at %v", x, signs, got, at)
				}
			}
		}
	}
	if 5*decided < rounds {
		t.Errorf("only %d of the values have a sign", decided)
	}
}

func TestWhatIsSurelyReal(t *testing.T) {
	sum := func(term rational.Value) rational.Value {
		return algebra.OpenSum(term, "j", term.One(), rational.Symbol("n"))
	}
	ln := func(text string) rational.Value {
		return algebra.Function(algebra.Logarithm, "ln", exprtest.Value(t, text))
	}
	for _, x := range []rational.Value{exprtest.Value(t, "a - h + pi"), root(t, "2"), ln("a + 1"), raise(t, "2", "n", true), sum(exprtest.Value(t, "1/j"))} {
		if !algebra.IsReal(x) {
			t.Errorf("%v is not taken as real", x)
		}
	}
	for _, x := range []rational.Value{root(t, "a - h"), root(t, "1 - sqrt(2)"), root(t, "n"), ln("a - h"), raise(t, "a - h", "1/3", false), raise(t, "2", "sqrt(a - h)", false), sum(root(t, "a - j"))} {
		if algebra.IsReal(x) {
			t.Errorf("%v is taken as real", x)
		}
	}
}
