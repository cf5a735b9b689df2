package algebra_test

import (
	"math"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// asRatio takes n for an integer variable.
func asRatio(t *testing.T, text string) (rational.Value, bool) {
	return algebra.AsRatio(plainArithmetic{t}, exprtest.Parse(t, text), func(n *expr.Node) (rational.Value, bool) {
		return exprtest.Value(t, notation.Plain.Print(n)), !n.Mentions("n")
	})
}

// lambda returns the ratio of d = a + h and e = h.
func lambda(t *testing.T) rational.Value {
	x, _ := asRatio(t, "a + h - sqrt((a + h)^2 - h^2)")
	return x.Div(rational.Symbol("h"))
}

func TestASumThatIsSpeltAsARatioKeepsItsValue(t *testing.T) {
	for _, text := range []string{
		"2 + sqrt(2^2 - 1^2)", "2 - sqrt(2^2 - 3)", "a + h + sqrt((a + h)^2 - h^2)", "a + h - sqrt((a + h)^2 - (-h)^2)",
		"a + h - sqrt((a + h)^2 - (h - a)^2)", "a + h + sqrt((a + h)^2 - (a - h)^2)", "2a^2 + sqrt((2a^2)^2 - a^4)", "1 + a/h - sqrt((1 + a/h)^2 - 1)",
	} {
		got, ok := asRatio(t, text)
		if !ok || !got.Has(algebra.IsRatio) {
			t.Errorf("%s is no ratio", text)
			continue
		}
		wantValue(t, got, text)
	}
}

func TestARatioNeedsDAboveTheSizeOfE(t *testing.T) {
	for _, text := range []string{
		"a + sqrt(a^2 - h^2)", "a + sqrt(a^2 - a^2)", "-2a + sqrt((-2a)^2 - a^2)", "a + sqrt(a^2 - 0^2)", "0 + sqrt(0^2 - a^2)",
		"2a - 2h + sqrt((2a - 2h)^2 - (a - h)^2)", "3 + sqrt(2^2 - 1^2)", "2n + sqrt((2n)^2 - n^2)", "2 + sqrt(2^2 - (a - h))",
		"2 + sqrt(2^2 + 1)", "2 + sqrt(4 - 1)", "2 + sqrt(3)", "a + h",
	} {
		if got, ok := asRatio(t, text); ok {
			t.Errorf("%s is taken as %v", text, got)
		}
	}
}

func TestMultiplesShareARatio(t *testing.T) {
	got, _ := asRatio(t, "6a + sqrt((6a)^2 - (3a)^2)")
	unit, _ := asRatio(t, "2 + sqrt(2^2 - 1^2)")
	if want := unit.Mul(exprtest.Value(t, "3a")); !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestARatioSatisfiesItsEquation(t *testing.T) {
	l, a, h := lambda(t), rational.Symbol("a"), rational.Symbol("h")
	equation := h.Mul(l.Pow(2)).Sub(a.Add(h).Mul(l).Scale(rational.Int(2))).Add(h)
	if rest := algebra.Reduce(equation.Mul(l.Pow(3).Add(a)).Num()); len(rest) > 0 {
		t.Errorf("a multiple of the equation leaves %v", rest)
	}
	if len(algebra.Reduce(equation.Add(l).Num())) == 0 || algebra.SignsOf(l) != algebra.Positive || !algebra.IsReal(l) {
		t.Error("the ratio is not positive")
	}
}

func TestPowersOfARatio(t *testing.T) {
	l := lambda(t)
	power, err := algebra.Raise(plainArithmetic{t}, l.Pow(2), rational.Symbol("n"), true)
	wantValue(t, power, "(h/(a + h + sqrt(a^2 + 2a h)))^(2n)")
	if ratio := algebra.RatioOfPower(generator(t, power)); err != nil || ratio == nil || !ratio.Value().Equal(l) {
		t.Errorf("%v (%v) is a power of %v", power, err, ratio)
	}
	for _, other := range []rational.Value{l, raise(t, "a", "n", true)} {
		if algebra.RatioOfPower(generator(t, other)) != nil {
			t.Errorf("%v is taken as a power of a ratio", other)
		}
	}
}

// The other solution for a root y is −y, and for a ratio λ it is 1/λ.
func TestNormsAndConjugates(t *testing.T) {
	a, h, y, l := rational.Symbol("a"), rational.Symbol("h"), root(t, "a + h"), lambda(t)
	for _, c := range []struct{ y, other, lead rational.Value }{{y, y.Neg(), a.One()}, {l, l.Inv(), h}} {
		q, _ := algebra.QuadraticOf(generator(t, c.y))
		f, conjugate := a.Add(h.Mul(c.y)), a.Add(h.Mul(c.other)).Mul(c.lead)
		for _, at := range points() {
			if got := q.Conjugate(f.Num()).Value(); !exprtest.Close(float(got, at), float(conjugate, at)) {
				t.Errorf("the conjugate of %v is %v", f, got)
			}
			got := q.Norm(f.Num()).Value()
			if got.Has(algebra.Is(algebra.KindOf(generator(t, c.y)))) || math.Abs(float(got, at)/float(f.Mul(conjugate), at)-1) > 1e-9 {
				t.Errorf("the norm of %v is %v", f, got)
			}
		}
	}
	if _, ok := algebra.QuadraticOf(generator(t, a)); ok {
		t.Error("a symbol has a relation")
	}
}

func TestTheOutermostRootGoesFirst(t *testing.T) {
	every := func(*rational.Var) bool { return true }
	f := root(t, "a + sqrt(h)").Add(root(t, "h")).Num()
	if q, found := algebra.Outermost(f, every); !found || !q.Norm(f).Value().Equal(exprtest.Value(t, "h - a - sqrt(h)")) {
		t.Errorf("the norm of %v is %v", f, q.Norm(f))
	}
	if _, found := algebra.Outermost(exprtest.Value(t, "a + pi").Num(), every); found {
		t.Error("a + π has a root")
	}
}
