package algebra_test

import (
	"math"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

// plainArithmetic trusts the look of a divisor, which the tests choose with care.
type plainArithmetic struct{ t *testing.T }

func (plainArithmetic) NonZero(x rational.Value) bool { return !x.IsZero() }

func (plainArithmetic) Divide(x, y rational.Value) rational.Value { return x.Div(y) }

func (a plainArithmetic) Sqrt(x rational.Value) rational.Value {
	root, err := x.AnyRoot()
	if err != nil {
		a.t.Fatal(err)
	}
	return root
}

// points has values for the symbols on both sides of a = h.
func points() []exprtest.Point {
	return []exprtest.Point{{"a": 1.25, "h": 2.75, "n": 3}, {"a": 3.5, "h": 0.375, "n": 4}}
}

func float(x rational.Value, at exprtest.Point) float64 { return at.Float(algebra.FromValue(x)) }

// wantValue compares a value with an expression that is worked out in floating point.
func wantValue(t *testing.T, got rational.Value, text string) {
	t.Helper()
	for _, at := range points() {
		if x, want := float(got, at), at.Float(exprtest.Parse(t, text)); math.IsNaN(want) || !exprtest.Close(x, want) {
			t.Errorf("%v is %v at %v, and %s is %v", got, x, at, text, want)
		}
	}
}

// generator returns the variable of a value that has just one.
func generator(t *testing.T, x rational.Value) *rational.Var {
	t.Helper()
	if len(x.Vars()) != 1 {
		t.Fatalf("%v is not one generator", x)
	}
	return x.Vars()[0]
}

// root returns a square root as a generator, with nothing drawn out of it.
func root(t *testing.T, radicand string) rational.Value {
	return rational.Root(exprtest.Value(t, radicand).Num()).Value()
}

func raise(t *testing.T, base, exponent string, integer bool) rational.Value {
	t.Helper()
	power, err := algebra.Raise(plainArithmetic{t}, exprtest.Value(t, base), exprtest.Value(t, exponent), integer)
	if err != nil {
		t.Fatal(err)
	}
	return power
}
