package piecewise

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
)

func TestCompiledGivesWhatTheFormDoes(t *testing.T) {
	names := []string{"n", "i"}
	for _, text := range []string{"i", "a", "(i^2 n a + h)/(a + h)", "a/(n a + i h)", "2^i sqrt(i^2 a^2 + h^2)"} {
		form := tent(t)
		form[0].Sample = sample(t, text) // so that the two cases mostly differ at i = n
		compiled := form.Compile(names)
		for n := 1; n <= 6; n++ {
			for i := 0; i <= 2*n+1; i++ {
				point := []int{n, i}
				want, err := form.At(names, point)
				if got := compiled.Gives(point, want); got != (err == nil) {
					t.Errorf("%s at %v gives %v: %v, but the form's error is %v", text, point, want, got, err)
				}
				if compiled.Gives(point, sample(t, "17a")) {
					t.Errorf("%s at %v gives 17a", text, point)
				}
			}
		}
	}
}

func TestCompiledTakesWhatIsMissingForZero(t *testing.T) {
	compiled := tent(t).Compile([]string{"n", "i"})
	if !compiled.Gives([]int{4, 8}, Sample{}) || compiled.Gives([]int{4, 7}, Sample{}) {
		t.Error("the tent is zero at i = 2n, and not before")
	}
	if compiled.Gives([]int{4, 8}, Sample{Void: true}) || compiled.Gives([]int{3, 1}, Sample{}) {
		t.Error("void is taken for zero")
	}
	more := sample(t, "1")
	more.Values["y"] = exprtest.Value(t, "1")
	if compiled.Gives([]int{4, 1}, more) {
		t.Error("it gives a quantity that the form lacks")
	}
}
