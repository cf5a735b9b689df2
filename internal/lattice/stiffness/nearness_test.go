package stiffness

import (
	"fmt"
	"math"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

const twoBars = `symbol a
node A = (0, 0)
node B = (%[1]s, %[1]s*%[2]s)
node C = (2*%[1]s, 0)
bar p = A, B
bar q = B, C
support A along x, y
support C along x, y
`

// By hand: if bar p grows by 1, B moves square to q, and so by 1/sin 2α, where tan α is the rise.
func TestTheRatioOfTwoBars(t *testing.T) {
	for _, size := range []string{"1", "1e6", "1e-6", "a"} {
		shape, _ := shapeOf(trusstest.Build(t, fmt.Sprintf(twoBars, size, "0.01")))
		_, got := greatestRatio(t.Context(), newLayout(shape))
		if want := 1 / math.Sin(2*math.Atan(0.01)); math.Abs(got/want-1) > 1e-9 {
			t.Errorf("size %s: got %v, want %v", size, got, want)
		}
	}
}

func TestNearMechanisms(t *testing.T) {
	for rise, want := range map[string]bool{"1": false, "0.01": false, "1e-4": true, "1e-15": true, "1e-100": true} {
		if _, got := NearMechanism(t.Context(), trusstest.Build(t, fmt.Sprintf(twoBars, "1", rise))); got != want {
			t.Errorf("rise %s: got %v", rise, got)
		}
	}
	const onNearlyParallelLinks = `node A = (0, 0)
node B = (1, 1)
node C = (2, 0)
bar p = A, B
bar q = B, C
bar r = A, C
support A along y
support B along (1e-6, 1)
support C along y
`
	if w, found := NearMechanism(t.Context(), trusstest.Build(t, onNearlyParallelLinks)); !found || w.Bar != -1 {
		t.Errorf("got %+v, %v", w, found)
	}
}

func TestLengthAloneIsNoWeakness(t *testing.T) {
	f, err := catalogue.Builtin("warren")
	if err != nil {
		t.Fatal(err)
	}
	const flap = "\nnode X = (a, 1e-5)\nbar x1 = X, L[0]\nbar x2 = X, L[1]\n"
	for text, want := range map[string]bool{f.Text: false, f.Text + flap: true} {
		long, err := trusstest.Build(t, text, 1).Family.WithNumbers(func(string) rational.Rat { return rational.Int(1) }).Build(500)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := NearMechanism(t.Context(), long); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
