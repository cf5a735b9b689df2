package rational

import (
	"errors"
	"math"
	"testing"
)

// float works out a value in a and h, with roots.
func float(x Value, a, h float64) float64 {
	poly := func(p Poly) (sum float64) {
		for _, t := range p {
			term := t.Coef.Float64()
			for _, f := range t.Mono {
				base := map[string]float64{"a": a, "h": h}[f.Var.Name]
				if f.Var.Square != nil {
					base = math.Sqrt(float(f.Var.Square.Value(), a, h))
				}
				term *= math.Pow(base, float64(f.Exp))
			}
			sum += term
		}
		return sum
	}
	return poly(x.Num()) / poly(x.Den())
}

func TestRootsAgainstFloatsOnBothSides(t *testing.T) {
	a, h, root2 := Symbol("a"), Symbol("h"), Root(Const(Int(2))).Value()
	gap := a.Sub(h)
	for _, x := range []Value{
		{}, gap.Pow(2), gap, gap.Neg().Scale(Int(12)), gap.Pow(3).Div(a), a.Div(gap), a.Div(gap.Pow(2)), gap.Pow(2).Add(h.Pow(2)),
		a.Add(root2).Scale(Int(8)), a.Add(root2).Div(gap), a.Add(root2).Div(gap.Neg()), a.Sub(root2).Div(h),
	} {
		root, err := x.AnyRoot()
		if err != nil {
			t.Fatalf("%v: %v", x, err)
		}
		for _, at := range [][2]float64{{1.25, 2.75}, {3.5, 0.375}} {
			got, want := float(root, at[0], at[1]), math.Sqrt(float(x, at[0], at[1]))
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
				t.Errorf("the root of %v is %v, which is %v at %v and not %v", x, root, got, at, want)
			}
		}
	}
}

func TestRootsThatAreRefused(t *testing.T) {
	if _, err := Symbol("a").Neg().Sqrt(); !errors.Is(err, ErrNegativeRoot) {
		t.Errorf("√−a: %v", err)
	}
	if _, err := Root(Const(Int(2))).Value().Sqrt(); !errors.Is(err, ErrNestedRoot) {
		t.Errorf("√√2: %v", err)
	}
}

func TestKindsOfRoot(t *testing.T) {
	for n, want := range map[int]bool{-1: false, 1: false, 2: true, 49: false, 91: false, 97: true, 1<<31 - 1: true, 1<<29 - 1: false} {
		if root := Root(Const(Int(n))); IsPrimeRoot(root) != want || IsImaginary(root) != (n == -1) {
			t.Errorf("√%d is misjudged", n)
		}
	}
	if square := Imaginary().Pow(2); !square.Equal(Whole(-1)) {
		t.Errorf("the square of √−1 is %v", square)
	}
	root := Root(Symbol("a").Num()).Value()
	if !root.Inv().Has(Named("a")) || root.Has(Named("h")) {
		t.Error("the symbol under a root is misjudged")
	}
}
