package cyclotomic

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func (f Field) float(x Number) (z complex128) {
	for k, c := range x {
		z += cmplx.Rect(c.Float64(), 2*math.Pi*float64(k)/float64(f.order))
	}
	return z
}

func TestReduceKeepsTheValueAndLeavesABasis(t *testing.T) {
	for order := 1; order <= 120; order++ {
		f := New(order, nil)
		basis := map[int]bool{}
		for k := range order {
			x := Number{k: rational.Int(1)}
			reduced := f.Reduce(x)
			if cmplx.Abs(f.float(x)-f.float(reduced)) > 1e-9 {
				t.Fatalf("order %d: ζ^%d changes its value", order, k)
			}
			for j := range reduced {
				basis[j] = true
			}
		}
		if degree := rational.Cyclotomic(order).Degree(); len(basis) != degree {
			t.Errorf("order %d: %d elements for degree %d", order, len(basis), degree)
		}
	}
}

func TestInverse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for order := 1; order <= 45; order++ {
		f := New(order, nil)
		x := Number{0: rational.Int(7)}
		x.AddScaled(Number{random.IntN(order): rational.Int(2)}, rational.Frac(1, 3))
		x.AddScaled(f.TwiceCos(random.IntN(order)), rational.Int(1))
		if one := f.Reduce(f.Mul(x, f.Inv(x))); len(one) != 1 || !one[0].IsOne() {
			t.Errorf("order %d: x/x = %v", order, one)
		}
	}
}

func TestSqrt(t *testing.T) {
	for _, p := range []int{2, 3, 5, 7, 11, 13} {
		f := New(3*RootOrder(p), nil)
		if got := f.float(f.Sqrt(p)); cmplx.Abs(got-complex(math.Sqrt(float64(p)), 0)) > 1e-9 {
			t.Errorf("√%d = %v", p, got)
		}
	}
}

// Twice the cosines of 36° and 72° are the golden ratio and its inverse, which differ by 1.
func TestTheRatioOfTwoNumbers(t *testing.T) {
	f := New(10, nil)
	gap := f.TwiceCos(1)
	gap.AddScaled(f.TwiceCos(2), rational.Int(-1))
	if ratio, ok := f.Reduce(gap).Ratio(f.Reduce(f.TwiceCos(f.Order()))); !ok || !ratio.Equal(rational.Frac(1, 2)) {
		t.Errorf("1 over 2 is %v", ratio)
	}
	if ratio, ok := f.Reduce(f.TwiceCos(1)).Ratio(f.Reduce(f.TwiceCos(2))); ok {
		t.Errorf("the square of the golden ratio is %v", ratio)
	}
}
