package summation

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// Each closed sum is compared with the terms added one by one.
func TestAgainstAddingUp(t *testing.T) {
	for body, stays := range map[string]string{
		"i^4 n - i": "", "i^2 3^i": "", "1/(i(i + 1))": "", "1/((h + i f)(h + (i + 1)f))": "",
		"i^3/(i + 2)^2": "harmonic", "1/(3n - i)": "harmonic", "1/(2i - 1)^2": "harmonic", "i/(h + i f)": "sum", "i sqrt(h^2 + i^2) + i": "sum", "1/(i^2 + 1)": "sum",
	} {
		n, _ := notation.Parse(body)
		v, _ := eval.Own().Eval(n)
		closed, err := Close(v, "i", rational.Whole(2), rational.Symbol("n").Scale(rational.Int(2)), []string{"n"})
		if text := closed.String(); err != nil || strings.Contains(text, "sum") != (stays == "sum") || strings.Contains(text, "harmonic") != (stays == "harmonic") {
			t.Fatalf("%s closes as %v (%v)", body, closed, err)
		}
		for _, order := range []int{1, 2, 7} {
			env := eval.Own(map[string]value{"n": rational.Whole(order), "h": rational.Whole(5), "f": rational.Whole(3)})
			want, _ := env.Eval(expr.Apply("sum", n, expr.Var("i"), expr.Int(2), expr.Int(2*order)))
			if got, err := env.Substitute(closed); err != nil || !got.Equal(want) {
				t.Errorf("%s at n = %d: %v (%v), want %v", body, order, got, err, want)
			}
		}
	}
}
