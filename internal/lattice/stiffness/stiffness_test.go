package stiffness

import (
	"math"
	"math/big"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

func TestPreciseAnswers(t *testing.T) {
	truss := trusstest.Named(t, "triangle")
	sag := truss.Finds["sag"]
	for name, c := range map[string]struct {
		question Question
		want     []float64
	}{
		// Along x, along y, the bars, and the reactions at A and B.
		"response":  {Question{Load: "snow"}, []float64{0, 32, 16, 0, 0, -63, 4, -5, -5, 0, 3, 0, 3}},
		"sum":       {Question{Load: "snow", Terms: sag}, []float64{63}},
		"influence": {Question{Terms: sag, influences: true}, []float64{63.0 / 6}},
	} {
		answers, err := Precise(t.Context(), truss, 40, c.question)
		if err != nil || len(answers[0].Numbers) != len(c.want) {
			t.Fatalf("%s: %v, %v", name, answers, err)
		}
		for i, got := range answers[0].Numbers {
			// A zero must be exact, and not rounding error.
			if got.Text('e', 38) != big.NewFloat(c.want[i]).Text('e', 38) && (got.Sign() != 0 || c.want[i] != 0) {
				t.Errorf("%s %d: %v, want %v", name, i, got, c.want[i])
			}
		}
	}
}

func TestBothSolversTakeARedundant(t *testing.T) {
	truss := trusstest.Named(t, "hanger")
	answers, err := Precise(t.Context(), truss, 20, Question{Load: "weight", Terms: truss.Finds["sag"]})
	if err != nil || answers[0].Numbers[0].Text('g', 20) != "375" {
		t.Errorf("precise: %v, %v", answers, err)
	}
	rough := NewRough(truss)
	got, _, err := rough.Sum("weight", truss.Finds["sag"])
	if err != nil || !(math.Abs(got-375) < 1e-9) || rough.Tolerance() > 1e-6 {
		t.Errorf("rough: %v within %v, %v", got, rough.Tolerance(), err)
	}
}

func builtIn(t *testing.T, name string, order int) *family.Truss {
	f, err := catalogue.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	truss, err := f.WithNumbers(func(string) rational.Rat { return rational.Frac(7, 3) }).Build(order)
	if err != nil {
		t.Fatal(err)
	}
	return truss
}

// At this length machine floats alone keep about ten digits.
func TestInfluencesInPairsAreThoseOfBigFloats(t *testing.T) {
	truss := builtIn(t, "warren", 70)
	terms := truss.Finds["compliance"][60:75]
	got, err := Influences(t.Context(), truss, terms)
	precise, errPrecise := Precise(t.Context(), truss, 20, Question{Terms: terms, influences: true})
	if err != nil || errPrecise != nil || len(got) != 15*15 {
		t.Fatal(len(got), err, errPrecise)
	}
	for i, x := range precise[0].Numbers {
		if want, _ := x.Float64(); math.Abs(got[i]/want-1) > 3e-16 {
			t.Errorf("entry %d is %v, not %v", i, got[i], want)
		}
	}
}

func TestResiduesShowRigidityAndNoMore(t *testing.T) {
	for order, isRigid := range map[int]bool{5: true, 6: false} { // skew is a mechanism at multiples of 3
		if ShowsRigidModulo(t.Context(), builtIn(t, "skew", order)) != isRigid {
			t.Errorf("n = %d: rigid should be %t", order, isRigid)
		}
	}
}
