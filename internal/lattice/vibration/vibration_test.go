package vibration

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

// Two unit springs in a row have B = [1 1; 1 2], with the eigenvalues (3 ± √5)/2, the trace 3,
// and the deflection (2, 3) under equal forces.
const chain = `stiffness 1
node J[i] = (i, 0) for i = 0..2
bar spring[i] = J[i-1], J[i] for i = 1..2
support J[i] along y for i = 0..2
support J[0] along x
find b = flexibility J[i] along x for i = 1..2
`

func TestTwoMasses(t *testing.T) {
	const mass = 4 // halves each frequency
	s, err := Analyse(t.Context(), trusstest.Build(t, chain), "b", mass, 0, MaxDigits)
	got := append([]float64{s.Dunkerley, s.Rayleigh}, s.Frequencies...)
	want := []float64{1 / math.Sqrt(3) / 2, math.Sqrt(5.0/13) / 2, (math.Sqrt(5) - 1) / 4, (math.Sqrt(5) + 1) / 4}
	if err != nil || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}

func TestMechanismHasNoSpectrum(t *testing.T) {
	loose := trusstest.Build(t, strings.Replace(chain, "support J[0] along x", "", 1))
	_, err := Analyse(t.Context(), loose, "b", 1, 0, MaxDigits)
	if !errors.Is(err, statics.ErrMechanism) {
		t.Errorf("got %v", err)
	}
}
