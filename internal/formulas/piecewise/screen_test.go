package piecewise

import (
	"context"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
)

// With z = exp(ιπ/n), z + 1/z is 1 at n = 3 and at no other order.
func TestFloatingPointTellsRotationsApart(t *testing.T) {
	err := cells.Split(context.Background(), cells.Cell{}.With("n").From("n", 2), func(p *cells.Path) {
		z, a := p.Rotation(algebra.PiValue().Div(rational.Symbol("n"))), rational.Symbol("a")
		for n := 2; n <= 5; n++ {
			if differ := plainlyDiffer(z.Add(z.Inv()).Mul(a), a, map[string]value{"n": rational.Whole(n)}); differ != (n != 3) {
				t.Errorf("n = %d: %v", n, differ)
			}
		}
		if unknown := algebra.Function(algebra.Opaque, "f", a); plainlyDiffer(unknown, a, nil) {
			t.Error("a value that is not known differs")
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
