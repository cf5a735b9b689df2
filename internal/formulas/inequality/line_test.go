package inequality

import (
	"context"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

func TestBreaksHoldEveryChangeOfSign(t *testing.T) {
	for _, text := range []string{
		"(n - 40)(n - 41)/(2n - 131)",
		"3sqrt(n^2 + 900) - 5n + 100",
		"sqrt(n + 1) + sqrt(2n + 3) - sqrt(2) n/7",
		"(n - 50) sqrt(n^2 + 1)",
	} {
		node, err := notation.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		x, _ := eval.Own().Eval(node)
		breaks, ok := Breaks(context.Background(), x, "n")
		if !ok {
			t.Errorf("%s is undecided", text)
		}
		signAt := func(n int) int {
			v, _ := eval.Own(map[string]value{"n": rational.Whole(n)}).Eval(node)
			sign, _ := eval.Sign(v)
			return sign
		}
		changes := 0
		for n := 1; n < 200; n++ {
			if signAt(n) == signAt(n+1) {
				continue
			}
			changes++
			if !slices.Contains(breaks, n) {
				t.Errorf("%s changes sign after %d, which is not in %v", text, n, breaks)
			}
		}
		if changes == 0 {
			t.Errorf("%s tests nothing", text)
		}
	}
}
