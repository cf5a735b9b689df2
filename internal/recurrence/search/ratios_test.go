package search

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/piecewise"
)

func TestRatiosThatHoldASymbolOrAnOrder(t *testing.T) {
	one, both := [][]string{{"n"}}, [][]string{{"n", "m"}, {"m", "n"}}
	for text, declarations := range map[string][][]string{
		"h(1 - (-b/a)^n)/(a + b)":             one,
		"n h + (n + 2)((a - b)/(a + 2b))^n":   one,
		"(b/a)^n + h(b/a)^(2n) + 2^n":         one,
		"(a/b)^max(n, 3)":                     one,
		"m^2 + m(-1/(2m - 1))^n":              both,
		"n m + a(m/(m + 1))^n":                both,
		"h + (-b/(m a))^n":                    both,
		"sum(m^j, j, 0, n - 1)":               both, // its law has a pole at m = 1, where it is n
		"1 + (1/(2m + 1))^n + (2m + 1)^(-2n)": both,
	} {
		for _, names := range declarations {
			t.Run(text+" along "+names[0], func(t *testing.T) {
				form, _, err := Solve(t.Context(), problemOf(t, text, names, 3))
				if err != nil {
					t.Fatal(err)
				}
				for _, point := range [][]int{{1, 1}, {1, 33}, {33, 1}, {2, 2}, {47, 52}} {
					point = point[:len(names)]
					want, _ := piecewise.Where(names, point).Eval(exprtest.Parse(t, text))
					got, err := form.At(names, point)
					if err != nil || !got.Equal(sampleOf(want)) {
						t.Errorf("at %v: got %v (%v), want %v", point, got, err, want)
					}
				}
			})
		}
	}
}
