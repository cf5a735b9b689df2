package induction_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

// The chord upper[n] carries the moment at mid-span over the depth: −Pa·min(k, 2n − k)/(2h).
func TestAFormulaInAPosition(t *testing.T) {
	family, _ := lattice.Open("../testdata/families/influence.truss")
	results, err := induction.Derive(t.Context(), family, "moving.chord")
	if err != nil {
		t.Fatal(err)
	}
	forces, err := induction.Forces(t.Context(), family)
	if err != nil {
		t.Fatal(err)
	}
	upper := forces[slices.IndexFunc(forces, func(r induction.Result) bool { return r.Name == "moving.upper" })]
	for _, formula := range []formulas.Formula{results[0].Formula, upper.Formula} {
		for place, want := range map[string]string{"k=2": "-2", "k=7": "-3", "k=0": "", "k=10": "", "k=3/2": ""} {
			number, err := formula.With("n=5", "i=5", place, "P=2", "a=1", "h=1")
			got, _ := number.Decimal(3)
			if want == "" && !errors.Is(err, formulas.ErrUndefined) || want != "" && got != want {
				t.Errorf("%s: %s, %v", place, got, err)
			}
		}
		if got, err := formula.With("n=5", "i=5"); err == nil {
			t.Errorf("a case was chosen without k: %v", got)
		}
	}
	verdict, err := induction.Check(t.Context(), family, "moving.chord = -P a k/(2h)")
	if err != nil || !slices.Equal(verdict.FailsAt, []int{2, 3}) {
		t.Errorf("%+v, %v", verdict, err)
	}
	if _, _, err = induction.Limit(t.Context(), family, results[0].Formula, ""); err == nil {
		t.Error("a limit was taken without k")
	}
	middle, _ := family.With("k=n")
	coefficient, rate, err := induction.Limit(t.Context(), middle, results[0].Formula, "h/(P a)")
	if got, _ := coefficient.Decimal(2); err != nil || got != "-0.5" || rate.String() != "n" {
		t.Errorf("%v times %v: %v", coefficient, rate, err)
	}
}
