package formulas_test

import (
	"testing"

	"github.com/trussform/trussform/formulas"
)

func TestDecimalSurvivesCancellationOrRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"10^30 (sqrt(10^60 + 1) - sqrt(10^60 + 3)) + 5": "4",
		"ln(3 + 2sqrt(2)) - 2ln(1 + sqrt(2))":           "", // zero, which cannot be shown
	} {
		f, err := formulas.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := f.Decimal(20); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}
