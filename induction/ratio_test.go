package induction_test

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

// Over two spans the pier is a fixed end, and the force method gives the end reaction P(7a³ + c³)/(2(11a³ + c³)).
func TestAFormulaWithARatio(t *testing.T) {
	family, _ := lattice.Open("continuous")
	results, err := induction.Derive(t.Context(), family, "lower.end")
	if err != nil {
		t.Fatal(err)
	}
	end := results[0].Formula
	two, err := end.With("n=2")
	want, _ := formulas.Parse("P(7a^3 + (a^2 + h^2)^(3/2))/(2(11a^3 + (a^2 + h^2)^(3/2)))")
	equal, errEqual := two.Equal(t.Context(), want)
	if !equal || err != nil || errEqual != nil {
		t.Errorf("%v: %v, %v", two, err, errEqual)
	}
	equal, err = end.Equal(t.Context(), want, "n")
	if equal || err != nil {
		t.Errorf("it is said to be the same at every order: %v", err)
	}
	number, _ := two.With("a=3", "h=4", "P=1")
	if got, err := number.Decimal(6); got != "0.372038" { // 157/422
		t.Errorf("%s, %v", got, err)
	}
	unit, err := end.With("P=1")
	if err != nil || strings.Count(unit.String(), "√(a² + h²)") != 1 {
		t.Errorf("λ is not named in %v: %v", unit, err)
	}
	terms, err := end.Coefficients("P")
	if err != nil || len(terms) != 1 {
		t.Fatal(terms, err)
	}
	number, _ = terms[0].Coefficient.With("a=3", "h=4", "n=2")
	if got, err := number.Decimal(6); got != "0.372038" {
		t.Errorf("the coefficient of P is %s, %v", got, err)
	}
}
