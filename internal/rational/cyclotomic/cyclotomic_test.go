package cyclotomic

import (
	"math"
	"math/cmplx"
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
		degree := 0 // Euler's φ
		for k := range order {
			if rational.LCM(k+1, order) == (k+1)*order {
				degree++
			}
		}
		if len(basis) != degree {
			t.Errorf("order %d: %d elements for degree %d", order, len(basis), degree)
		}
	}
}

// 2cos 36° · 2cos 72° = 1.
func TestAProductOfCosines(t *testing.T) {
	f := New(10, nil)
	if got := f.Reduce(f.Mul(f.TwiceCos(1), f.TwiceCos(2))); len(got) != 1 || !got[0].IsOne() || f.Order() != 10 {
		t.Errorf("got %v", got)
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
