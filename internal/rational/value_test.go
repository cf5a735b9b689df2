package rational

import (
	"errors"
	"math/rand/v2"
	"testing"
)

func TestValuesAreWrittenWithTheBracketsThatTheyNeed(t *testing.T) {
	a, h := Symbol("a"), Symbol("h")
	for want, x := range map[string]Value{
		"-2/3": Frac(-2, 3).Value(), "a - h": a.Sub(h), "a/h": a.Div(h), "2*a/(3*h)": a.Div(h).Scale(Frac(2, 3)),
		"(a + 1)/(a + h)": Sum([]Value{a, a.One()}).Div(a.Add(h)), "0": Sum(nil),
	} {
		if got := x.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEqualValuesShareAShape(t *testing.T) {
	a, h := Symbol("a"), Symbol("h")
	for _, scale := range []Rat{Frac(2, 3), Int(10).Pow(30)} {
		x, y := a.Pow(2).Sub(h.Pow(2)).Div(a.Sub(h)).Scale(scale), h.Scale(scale).Add(a.Scale(scale))
		if !x.Equal(y) || !x.Shape().Equal(a.Add(h)) || !x.Coef().Equal(scale) {
			t.Errorf("%v and %v differ", x, y)
		}
	}
}

func TestOnlyANumberIsAnInteger(t *testing.T) {
	if k, whole := Frac(6, -3).Value().Int(); k != -2 || !whole {
		t.Errorf("6/(−3) is %d", k)
	}
	for _, x := range []Value{Frac(1, 2).Value(), Symbol("a"), Int(10).Pow(30).Value()} {
		if k, whole := x.Int(); whole {
			t.Errorf("%v is %d", x, k)
		}
	}
}

func TestAValueAsPolynomialsInOneSymbol(t *testing.T) {
	a, h := Symbol("a"), Symbol("h")
	x := a.Pow(2).Mul(h).Sub(h.One()).Div(a.Add(h))
	if num, den := x.In("a"); num.Degree() != 2 || den.Degree() != 1 || !num.At(a).Div(den.At(a)).Equal(x) {
		t.Errorf("%v is %v over %v", x, num, den)
	}
}

// Putting values for the symbols, and then numbers, must give what the numbers of those values give.
func TestSubstitutionAgainstNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	at := func(x Value, with map[string]Value) Value {
		y, err := x.Substitute(With(with))
		if err != nil {
			t.Fatal(err)
		}
		return y
	}
	point := map[string]Value{"a": Frac(101, 7).Value(), "b": Frac(-53, 11).Value()}
	for range 50 {
		x, u, v := randomPoly(random, "ab", 2).Value(), randomPoly(random, "ab", 1).Value(), Symbol("b").Div(Symbol("a"))
		got := at(at(x, map[string]Value{"a": u, "b": v}), point)
		if want := at(x, map[string]Value{"a": at(u, point), "b": at(v, point)}); !got.Equal(want) {
			t.Fatalf("%v with %v and %v is %v, want %v", x, u, v, got, want)
		}
	}
	if _, err := Symbol("a").Sub(Symbol("b")).Inv().Substitute(With(map[string]Value{"a": Symbol("b")})); !errors.Is(err, ErrDivisionByZero) {
		t.Errorf("1/(b − b): %v", err)
	}
}

func TestAVariableOfARoleIsNoSymbol(t *testing.T) {
	own, other := Auxiliary.Var("a"), StandIn.Var("a")
	if own.Label() != "a" || Symbol("a").Vars()[0].Label() != "a" || own.Value().Equal(Symbol("a")) || own.Value().Equal(other.Value()) {
		t.Errorf("%s and %s are confused with a", own.Name, other.Name)
	}
}
