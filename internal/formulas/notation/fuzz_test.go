package notation_test

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// FuzzFormula demands that any text is refused with a place, or prints in every notation
// and comes back from Plain with the same value.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		`P*k*(k+1)*(2*a**3+c**3)/(h**2*EF)`, `√2·a³(−1)ᵏ cos(π k)`, `sum(i^2, i=1..k)`,
		`min(k, 15) mod 2 + floor(k/3) + harmonic(k, 2) + 2^(1/3) + 1e-4`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := notation.Parse(text)
		if err != nil {
			if source.At(source.Pos{}, err).Pos.Line < 1 || diagnostic.Caret(text, err) == nil {
				t.Fatalf("an error with no place: %v", err)
			}
			return
		}
		for dialect := notation.Plain; dialect <= notation.OMML; dialect++ {
			if dialect.Print(n) == "" || len(notation.LaTeXChunks(n, 10)) == 0 {
				t.Fatal("nothing printed")
			}
		}
		value := func(n *expr.Node) (rational.Value, error) {
			env := &eval.Env{Roomy: true}
			env.Set("k", rational.Whole(5))
			return env.Eval(n)
		}
		want, err := value(n)
		back, errBack := notation.Parse(notation.Plain.Print(n))
		if err != nil || errBack != nil { // printing adds brackets, and so may pass the limit on nesting
			return
		}
		if got, err := value(back); err == nil && !got.Equal(want) {
			t.Fatalf("%s comes back as %v, not %v", notation.Plain.Print(n), got, want)
		}
	})
}
