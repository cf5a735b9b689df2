package cells

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

func (c Cell) has(point ...int) bool {
	for k, v := range c.vars {
		if rational.Mod(point[k], v.Period) != v.Residue {
			return false
		}
	}
	return !slices.ContainsFunc(c.rows, func(r row) bool {
		for k, x := range point {
			r.constant += r.coefs[k] * int64(x)
		}
		return r.constant < 0
	})
}

func parse(t *testing.T, text string) *expr.Node {
	t.Helper()
	n, err := notation.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

func TestEmptinessAndFirstPointAgainstBruteForce(t *testing.T) {
	const size = 6
	random, empties := rand.New(rand.NewPCG(1, 2)), 0
	for range 1500 {
		c := Cell{}.With("x", "y", "z")
		for k := range 3 {
			period := 1 + random.IntN(3)
			c, _ = c.where(unit(k).plus(size)).where(unit(k).negated().plus(size)).inClass(k, period, random.IntN(period))
		}
		for range 1 + random.IntN(3) {
			r := row{constant: random.Int64N(41) - 20}
			for k := range 3 {
				r.coefs[k] = random.Int64N(19) - 9
			}
			c = c.where(r).where(r.negated().plus(random.Int64N(9))) // thin slabs are the hard case
		}
		var first []int
		for k := 0; k < 13*13*13 && first == nil; k++ {
			if point := []int{k/169 - size, k/13%13 - size, k%13 - size}; c.has(point...) {
				first = point
			}
		}
		if c.Empty() != (first == nil) {
			t.Fatalf("%v: empty is %v, and the first point %v", c, c.Empty(), first)
		}
		if first == nil {
			empties++
		} else if point, _ := c.Point(); !slices.Equal(point, first) {
			t.Fatalf("%v: the first point is %v, not %v", c, first, point)
		}
	}
	if empties < 300 || empties > 1200 {
		t.Errorf("%d of the cells were empty, which tests one side only", empties)
	}
}

func randomExpression(random *rand.Rand, depth int) string {
	if depth == 0 {
		return fmt.Sprintf("(%d n + %d i + %d)", random.IntN(5)-2, random.IntN(5)-2, random.IntN(21)-10)
	}
	forms := []string{"min(A, B)", "max(A, B)", "abs(A)", "floor(A/3)", "mod(A, 4)", "(A + B)", "(-1)^(n + i)*A", "(A - 2*B)", "min(n^2 - 50, A - A)"}
	form := forms[random.IntN(len(forms))]
	return strings.NewReplacer("A", randomExpression(random, depth-1), "B", randomExpression(random, depth-1)).Replace(form)
}

// agreeEverywhere checks that the cells cover each point once, with the value that expr.Env gives there.
func agreeEverywhere(t *testing.T, text string, from int) {
	t.Helper()
	n := parse(t, text)
	var pieces []Piece
	err := Split(t.Context(), Cell{}.From("n", 1).From("i", from), func(p *Path) {
		if p.Assume(rational.Symbol("n").Sub(rational.Symbol("i"))) {
			v := p.Scope(nil).Eval(n)
			pieces = append(pieces, p.Piece(v))
		}
	})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	for order := 1; order <= 14; order++ {
		for i := from; i <= order; i++ {
			env := &eval.Env{}
			env.Set("n", rational.Whole(order))
			env.Set("i", rational.Whole(i))
			want, _ := env.Eval(n)
			own := slices.DeleteFunc(slices.Clone(pieces), func(piece Piece) bool { return !piece.Cell.has(order, i) })
			if len(own) != 1 {
				t.Fatalf("%s: %d cells hold n = %d, i = %d", text, len(own), order, i)
			}
			if got, err := env.Substitute(own[0].Values[0]); err != nil || !got.Equal(want) {
				t.Fatalf("%s at n = %d, i = %d: %v (%v), want %v", text, order, i, got, err, want)
			}
		}
	}
}

func TestValuesOnCellsAreThoseAtTheirPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		agreeEverywhere(t, randomExpression(random, 2), -4)
	}
	for _, text := range []string{
		"mod(i + 1, n)", "mod(42, n)", "sqrt(i^2 (a^2 + h^2))", "sqrt((n - 2i)^2 a^2)/n", "(-2)^(n - i)", "cos(pi (n + i)/3)", "floor(n(n + 1)/4)",
		"sum(j^2 (-1)^j, j, i, n)", "sum(min(j, 3) 2^j, j, 1, i)", "harmonic(n - i)", "a/(n a + h)", "1/(n^2 - n i + i^2)", "floor(min(n, 13)/13)",
	} {
		agreeEverywhere(t, text, 0)
	}
	agreeEverywhere(t, "sqrt(i^2 a^2)", -4)
}

func TestDivisionFailsJustWhereTheDivisorVanishes(t *testing.T) {
	for text, want := range map[string]int{"(n - 977)/(n - 977)": 977, "1/(n^3 - 1000000)": 100, "1/((n - 35)a + (n^2 - 1225)h)": 35, "1/((n - 35)a + (n - 36)h)": 0, "1/(n^2 - 2)": 0} {
		err := Split(t.Context(), Cell{}.From("n", 1), func(p *Path) { p.Scope(nil).Eval(parse(t, text)) })
		var failure *Failure
		got := 0
		if errors.As(err, &failure) {
			point, _ := failure.Cell.Point()
			got = point[0]
		}
		if got != want || failure != nil && failure.Undecided {
			t.Errorf("%s fails at %d (%v), want %d", text, got, err, want)
		}
	}
}

func TestWhatIsNotAffineIsUndecided(t *testing.T) {
	for _, text := range []string{"min(n m, 5000)", "floor(sqrt(n))", "cos(pi/n)", "mod(n, m)", "min(2^n, n^3)", "min(n, a)"} {
		err := Split(t.Context(), Cell{}.From("n", 1).From("m", 1), func(p *Path) { p.Scope(nil).Eval(parse(t, text)) })
		if failure := (*Failure)(nil); !errors.As(err, &failure) || !failure.Undecided {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestIdentities(t *testing.T) {
	for text, want := range map[string]bool{
		"sum(j^3, j, 1, n) - (n(n + 1)/2)^2":                                                    true,
		"sum(j^3, j, 1, n) - (n(n + 1)/2)^2 + max(0, n - 100000)":                               false,
		"(1 - min(1, max(0, n - 2)))(n - 1)(n - 2)":                                             true,
		"(1 - min(1, max(0, n - 3)))(n - 1)(n - 2)":                                             false,
		"sum(1/(j(j + 1)), j, 1, n) - n/(n + 1)":                                                true,
		"sum(1/(2j - 1), j, 1, n) - harmonic(2n) + harmonic(n)/2":                               true,
		"sum(1/(2n - j), j, 1, n) - harmonic(2n - 1) + harmonic(n - 1)":                         true,
		"sum(1/(2n - j), j, 1, n) - harmonic(2n) + harmonic(n - 1)":                             false,
		"sum(sqrt(a^2 + j^2 h^2), j, 1, n) - sum(sqrt(a^2 + (2n - j)^2 h^2), j, n, 2n - 1)":     true,
		"sum(sqrt(a^2 + j^2 h^2), j, 1, n) - sum(sqrt(a^2 + (2n - j)^2 h^2), j, n + 1, 2n - 1)": false,
		"sum(j/(h + a j)^2, j, 1, n) - sum((n - j)/(h + a(n - j))^2, j, 0, n)":                  true,
		"sum(sqrt(a^2 + (h + a j)^2), j, 0, n - 1) - sum(sqrt(a^2 + (h + a j - a)^2), j, 1, n)": true,
		"sum(sqrt(a^2 + (h + a j)^2), j, 0, n - 1) - sum(sqrt(a^2 + (h + a j + a)^2), j, 1, n)": false,
	} {
		got := true
		err := Split(t.Context(), Cell{}.From("n", 1), func(p *Path) { got = got && p.Vanishes(p.Scope(nil).Eval(parse(t, text))) })
		if got != want || err != nil {
			t.Errorf("%s vanishes: %v (%v)", text, got, err)
		}
	}
}

func TestSignChangesAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 150 {
		f := rational.Dense[value]{rational.Whole(1 - 2*random.IntN(2))}
		for range 1 + random.IntN(4) {
			f = f.Mul(rational.Dense[value]{rational.Whole(random.IntN(61) - 30), rational.Whole(1 + random.IntN(2))})
		}
		f = f.Add(rational.Dense[value]{rational.Whole(random.IntN(3) - 1)})
		var want []rational.Rat
		for x := -40; x < 40; x++ {
			if f.At(rational.Whole(x)).Coef().Sign() != f.At(rational.Whole(x+1)).Coef().Sign() {
				want = append(want, rational.Int(x))
			}
		}
		if got, ok := SignChanges(f); !ok || !slices.Equal(got, want) {
			t.Fatalf("%v changes sign after %v, not %v", f, want, got)
		}
	}
}

// vanishesFrom reports whether an expression is shown to be zero for all n from some value on.
func vanishesFrom(t *testing.T, text string, least int) bool {
	t.Helper()
	zero := true
	err := Split(t.Context(), Cell{}.From("n", least), func(p *Path) { zero = zero && p.Vanishes(p.Scope(nil).Eval(parse(t, text))) })
	return zero && err == nil
}

func TestPowersOfOneBaseCancel(t *testing.T) {
	for text, want := range map[string]bool{
		"4^n - 2^(2n)":                       true,
		"6^n - 2^n 3^n":                      true,
		"(2^(n/2))^2 - 2^n":                  true,
		"2^(n/2) 2^(n/3) - 2^(5n/6)":         true,
		"(a^(n/2))^2 - a^n":                  true,
		"(-2)^n (-1)^n - 2^n":                true,
		"sum(2^j, j, 0, n) - 2^(n + 1) + 1":  true,
		"2^(n/2) - 2^n":                      false,
		"(2^(n/2))^2 - 3^n":                  false,
		"2^(n/2) 2^(n/3) - 2^n":              false,
		"(-2)^n - 2^n":                       false,
		"0/((2^(n/2))^2 - 2^n)":              false,
		"0/(2^n - 1024)":                     false,
		"0/(a^n - a^20)":                     false,
		"sum(j, j, 5, n) - (n + 5)(n - 4)/2": false, // a range that runs backwards is empty
	} {
		if got := vanishesFrom(t, text, 1); got != want {
			t.Errorf("%s vanishes: %v", text, got)
		}
	}
}

func TestAVariableIsNotTakenForPositive(t *testing.T) {
	for _, text := range []string{
		"abs(n a + h) - n a - h",
		"abs(2^n n a + h) - 2^n n a - h + (2^(n/2))^2 - 2^n",
		"sqrt(n^2 a^2 + 2n a h + h^2) (1 + sqrt(2)) - (n a + h)(1 + sqrt(2))",
	} {
		if !vanishesFrom(t, text, 0) || vanishesFrom(t, text, -1) {
			t.Errorf("%s is zero from n = 0 on, and not at n = -1", text)
		}
	}
	if !vanishesFrom(t, "n sqrt(n^2 a^2 + h^2) (sqrt(3 + 2sqrt(2)) - 1 - sqrt(2))", -5) {
		t.Error("a coefficient that is zero in disguise is not seen")
	}
}

func TestADivisorMayNotVanishOnARangeOfTheSymbols(t *testing.T) {
	for text, want := range map[string]bool{
		"abs(a - h)":                      true,
		"n abs(a - h) + h":                true,
		"(a + h)^(1/3) - a":               true,
		"2^(abs(a - h) + a - h) - 1":      false,
		"(((a - h)^2)^(1/4))^2 + a - h":   false,
		"sqrt(a - h) + a":                 true,
		"abs(a - h) + a - h":              false,
		"n (abs(a - h) - a + h)":          false,
		"sqrt(abs(a - h) + a - h)":        false,
		"abs(a - h) + abs(a - b) - h + b": false,
	} {
		if got := vanishesFrom(t, "0/("+text+")", 1); got != want {
			t.Errorf("%s is taken as a divisor: %v", text, got)
		}
	}
}

func TestHugeNumbersDoNotWrapRound(t *testing.T) {
	for _, size := range []string{"2^31 - 1", "2^31", "2^32", "2^62", "2^63 - 1", "2^63", "2^64"} {
		for _, text := range []string{"max(0, n - (S))", "min(0, (S) - n)", "min(n, S) - (S)", "min(0, (S) n - 1) + 1", "0/(n - (S))", "mod(n, S) - n"} {
			if text = strings.ReplaceAll(text, "S", size); vanishesFrom(t, text, 1) {
				t.Errorf("%s vanishes", text)
			}
		}
	}
}

func TestAnOpenSumIsNotTakenForPositive(t *testing.T) {
	for _, text := range []string{"sqrt((1 - sqrt(2))/S) - sqrt((1 - sqrt(2)) S)/S", "((1 - sqrt(2))/S)^(1/2) - sqrt((1 - sqrt(2)) S)/S", "abs(S) - S"} {
		if vanishesFrom(t, strings.ReplaceAll(text, "S", "sum(-sqrt(a + j), j, 1, 20)"), 1) {
			t.Errorf("%s vanishes for a negative S", text)
		}
	}
}
