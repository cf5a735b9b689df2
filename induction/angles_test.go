package induction_test

import (
	"testing"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

// By hand, the girder of two panels sags by P c(3cos³φ + 1)/(EF sin²φ).
func TestFormulaWithAnAngle(t *testing.T) {
	family, err := lattice.Open("slant")
	if err != nil {
		t.Fatal(err)
	}
	results, err := induction.Derive(t.Context(), family, "middle.deflection")
	if err != nil {
		t.Fatal(err)
	}
	short, _ := results[0].Formula.With("n=1", "P=1", "c=1", "EF=1")
	for text, want := range map[string]bool{"(3cos(phi)^3 + 1)/(1 - cos(phi)^2)": true, "(3sin(phi)^3 + 1)/cos(phi)^2": false} {
		other, _ := formulas.Parse(text)
		got, err := short.Equal(t.Context(), other)
		if err != nil || got != want {
			t.Errorf("%s against %s: %v (%v)", short, text, got, err)
		}
	}
	for setting, want := range map[string]string{"phi=60°": "1.83333", "phi=0.6": "8.42668"} {
		number, _ := short.With(setting)
		got, err := number.Decimal(6)
		if err != nil || got != want {
			t.Errorf("%s: %s (%v), want %s", setting, got, err, want)
		}
	}
}
