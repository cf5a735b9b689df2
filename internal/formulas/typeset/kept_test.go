package typeset

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
)

func TestARootStaysBelowTheLineWhereThatIsShorter(t *testing.T) {
	const divisor = "n^2 + 3n + sqrt(6)"
	for text, want := range map[string]string{
		"(n + sqrt(2))/(" + divisor + ")":       "(n + √2)/(n² + 3n + √6)",
		"n/(" + divisor + ")^2":                 "n/(n² + 3n + √6)²",
		"(n + sqrt(2))/(n + 1)":                 "(n + √2)/(n + 1)",
		"(" + divisor + ")*n/(" + divisor + ")": "n",
	} {
		v := Uncleared(exprtest.Value(t, text), exprtest.Value(t, divisor))
		if got := notation.Text.Print(girderStyle(t).Inline(v)); got != want {
			t.Errorf("%s is printed as %s", text, got)
		}
	}
}
