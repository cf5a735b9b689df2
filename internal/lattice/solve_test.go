package lattice

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestTrussChoosesItsMethod(t *testing.T) {
	inSymbols := strings.NewReplacer("stiffness 1", "symbol k\nstiffness 1", "D, T[i] for", "D, T[i] stiffness 1 + k i^2 for", "-179", "-179 - 54k")
	for name, c := range map[string]struct {
		text       string
		exact      bool
		redundancy int
		second     int // the force in the second bar
	}{
		"statics":   {trusstest.Text(t, "triangle"), true, 0, -5},
		"stiffness": {trusstest.Text(t, "hanger"), false, 1, 125},
		// Outer bars that are 1 + k times as stiff carry 54k more at the same sag.
		"force method": {inSymbols.Replace(trusstest.Text(t, "hanger")), true, 1, 125},
	} {
		truss := trusstest.Build(t, c.text)
		s, err := Truss(t.Context(), truss, truss.Family.LoadCases(), nil, 12)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got := s.Responses[0].Forces.At(1).Value
		if s.Exact != c.exact || s.Redundancy != c.redundancy || !(math.Abs(eval.Float64(got)-float64(c.second)) < 1e-9) {
			t.Errorf("%s: exact %v, redundancy %d, force %v", name, s.Exact, s.Redundancy, got)
		}
	}
}

func TestResultsAreExactUpToARedundancy(t *testing.T) {
	truss := trusstest.Named(t, "hanger")
	for exactUpTo, exact := range []bool{false, true} {
		got, err := Results(t.Context(), truss, truss.Family.Results(), nil, exactUpTo, 12)
		if err != nil || got[0].Exact != exact || !(math.Abs(eval.Float64(got[0].Value)-375) < 1e-9) {
			t.Errorf("up to %d: %v, %v", exactUpTo, got, err)
		}
	}
}

func TestMechanismIsNotSolved(t *testing.T) {
	truss := trusstest.Build(t, strings.Replace(trusstest.Text(t, "triangle"), "bar tie", "# bar tie", 1))
	_, err := Truss(t.Context(), truss, []string{"snow"}, nil, 12)
	if !errors.Is(err, statics.ErrMechanism) {
		t.Errorf("got %v", err)
	}
}

func TestTwoStageRefusesWhatLeavesAMechanism(t *testing.T) {
	_, err := TwoStage(t.Context(), trusstest.Named(t, "triangle"), [2]string{"left", "right"}, []string{"snow"}, nil, 12)
	if !errors.As(err, new(*NotApplicable)) {
		t.Errorf("got %v", err)
	}
}
