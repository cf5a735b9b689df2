package publish

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestRuns(t *testing.T) {
	got := runs([]int{101, 3, 1, 2, 2, 7, 8})
	if got != "1..3, 7, 8, 101" {
		t.Errorf("got %s", got)
	}
}

func TestRefusalKeepsItsReasonInEveryForm(t *testing.T) {
	f := trusstest.Named(t, "triangle").Family
	outcomes := []induction.Outcome{{Name: "snow.sag", Reason: "the terms follow no law"}}
	for form, got := range map[string]string{
		"text":  Outcomes(f, outcomes, false, 0).Text(),
		"JSON":  JSON(EncodeOutcomes(f, outcomes, false)),
		"SymPy": Code(notation.SymPy, f.Title, "results", Entries(f, outcomes)),
	} {
		if !strings.Contains(got, "snow.sag") || !strings.Contains(got, outcomes[0].Reason) {
			t.Errorf("%s:\n%s", form, got)
		}
	}
}
