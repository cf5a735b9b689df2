package cells

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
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
	n, err := expr.Parse(text)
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
			env := &expr.Env{}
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
	for _, text := range []string{"min(n m, 5000)", "floor(sqrt(n))", "cos(pi/n)", "mod(n, m)", "min(2^n, 1000)", "min(n, a)"} {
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
