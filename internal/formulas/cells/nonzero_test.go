package cells

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
)

// lastOrder ends the orders that are compared with floats. The disguises are zero at one below it.
const lastOrder = 9

// ratio spells λ for d = a + h and e = h.
const ratio = "(h/(a + h + sqrt((a + h)^2 - h^2)))"

// dimensions returns two points with a < h and two with a > h, in no special relation.
func dimensions(n int) (points []exprtest.Point) {
	for _, pair := range [][2]float64{{0.731, 1.913}, {1.277, 1.619}, {2.347, 0.859}, {1.531, 1.187}} {
		points = append(points, exprtest.Point{"a": pair[0], "h": pair[1], "n": float64(n)})
	}
	return points
}

// answers asks a question about an expression on cells, and returns the answer at each order up to
// lastOrder at which there is one.
func answers[T any](t *testing.T, text string, ask func(*Path, value) T) map[int]T { // any: a truth or a sign
	t.Helper()
	found, node := map[int]T{}, parse(t, text)
	err := Split(t.Context(), Cell{}.From("n", 1), func(p *Path) {
		var answer T
		failure := p.Try(func() { answer = ask(p, p.Scope(nil).Eval(node)) })
		for n := 1; n <= lastOrder && failure == nil; n++ {
			if p.Cell().has(n) {
				found[n] = answer
			}
		}
	})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return found
}

// randomValue returns an expression that is made of disguised zeros and of values that are not zero.
func randomValue(random *rand.Rand) string {
	plain := []string{"1", "a", "n", "a - h", "n - 4", "n a + h", "sqrt(a^2 + h^2)", "2^n", "1 - sqrt(2)", "cos(pi/7)", "abs(a - h)", "(-1)^n", ratio + "^n"}
	kinds := [][]exprtest.Disguise{exprtest.HiddenZeros(), exprtest.OneSidedZeros(), exprtest.ZerosAt("7")}
	zero := func() string {
		kind := kinds[random.IntN(len(kinds))]
		return "(" + kind[random.IntN(len(kind))].Text + ")"
	}
	other := func() string { return "(" + plain[random.IntN(len(plain))] + ")" }
	forms := []string{"Z", "Z A", "Z + A", "A B - Z", "Z Y", "Z - Y", "Z/A", "sqrt(Z^2)", "abs(Z) - Z", "(A + Z)^2 - A^2", "A B", "A + B", "A - B", "A + Z - A"}
	return strings.NewReplacer("Z", zero(), "Y", zero(), "A", other(), "B", other()).Replace(forms[random.IntN(len(forms))])
}

// againstFloats asks a question about random values, and hands each answer over with the value at
// each of the dimensions. Every answer that is listed must turn up for a fair share of the values.
func againstFloats[T comparable](t *testing.T, seed uint64, ask func(*Path, value) T, fits func(answer T, x float64) bool, listed ...T) {
	const rounds = 200
	random, count := rand.New(rand.NewPCG(seed, 26)), map[T]int{}
	for range rounds {
		text := randomValue(random)
		seen := map[T]bool{}
		for n, answer := range answers(t, text, ask) {
			seen[answer] = true
			for _, at := range dimensions(n) {
				if x := at.Float(parse(t, text)); !math.IsNaN(x) && !fits(answer, x) {
					t.Fatalf("%s: the answer is %v, and the value is %v at %v", text, answer, x, at)
				}
			}
		}
		for answer := range seen {
			count[answer]++
		}
	}
	for _, answer := range listed {
		if 20*count[answer] < rounds {
			t.Errorf("only %d values have the answer %v", count[answer], answer)
		}
	}
}

func TestNonZeroAgainstFloats(t *testing.T) {
	againstFloats(t, 1, (*Path).NonZero, func(nonZero bool, x float64) bool { return nonZero == (x != 0) }, true, false)
}

func TestVanishesAgainstFloats(t *testing.T) {
	againstFloats(t, 2, (*Path).Vanishes, func(vanishes bool, x float64) bool { return !vanishes || x == 0 }, true, false)
}

func TestSignAgainstFloats(t *testing.T) {
	againstFloats(t, 3, (*Path).Sign, func(sign int, x float64) bool { return sign == cmp.Compare(x, 0) }, -1, 0, 1)
}

func TestNoDisguiseIsTakenAsADivisorWhereItIsZero(t *testing.T) {
	for _, d := range slices.Concat(exprtest.HiddenZeros(), exprtest.OneSidedZeros(), exprtest.ZerosAt("7")) {
		if answers(t, d.Text, (*Path).NonZero)[7] {
			t.Errorf("%s is not zero at n = 7", d.Text)
		}
	}
}

func TestANormSplitsOffTheOrderAtWhichARootCancels(t *testing.T) {
	got := answers(t, "n sqrt((sqrt(a^2 + h^2) - a)/(sqrt(a^2 + h^2) + a)) (sqrt(a^2 + h^2) + a) - 7h", (*Path).NonZero)
	for n := 1; n <= lastOrder; n++ {
		if nonZero, decided := got[n]; !decided || nonZero != (n != 7) {
			t.Errorf("at n = %d it is not zero: %v; decided: %v", n, nonZero, decided)
		}
	}
}

func TestDivisorsWithPowersOfARatio(t *testing.T) {
	for text, want := range map[string]bool{
		"n (1 + L) - L^n": true, "1 - L^(2n)": true, "L^n + L^(3n)": true, "L^n": true, "1 + (-L)^n": true, "ln(a + 1) - L": true,
		"L^n - L^7": false, "L^n - L^(2n - 7)": false, "L^n (n - 7)": false, "(h L^2 - 2(a + h) L + h) L^n": false,
	} {
		if got := vanishesFrom(t, "0/("+strings.ReplaceAll(text, "L", ratio)+")", 1); got != want {
			t.Errorf("%s is taken as a divisor: %v", text, got)
		}
	}
}

func TestZerosThatNeedTheRulesForRoots(t *testing.T) {
	for _, text := range []string{
		"sqrt(a + sqrt(3 + 2sqrt(2))) - sqrt(a + 1 + sqrt(2))",
		"sqrt(a + cos(pi/5)) - sqrt(a + 1/2 + cos(2pi/5))",
		"sqrt(a + h + 2sqrt(a h)) - sqrt(a) - sqrt(h)",
		"sqrt(sqrt(a + h + 2sqrt(a h)) - sqrt(a) - sqrt(h))",
		"sqrt(a^2 sin(pi/7)^2 + a^2 cos(pi/7)^2) - a",
		ratio + " h - a - h + sqrt(a^2 + 2a h)",
	} {
		if !vanishesFrom(t, text, 1) || vanishesFrom(t, text+" + 1/10^50", 1) {
			t.Errorf("%s is not told from its neighbour", text)
		}
	}
}

func TestAValueDiffersFromZeroAtAPoint(t *testing.T) {
	for text, want := range map[string]bool{
		"n - 6": true, "n - 7": false, "sqrt(n a + h) - a": true, "sum(sqrt(j), j, 1, n) - n": true, "n (sqrt(3 + 2sqrt(2)) - 1 - sqrt(2))": false,
	} {
		if got := answers(t, text, func(p *Path, x value) bool { return p.DiffersFromZeroAt(x, []int{7}) })[7]; got != want {
			t.Errorf("%s differs from zero at n = 7: %v", text, got)
		}
	}
}
