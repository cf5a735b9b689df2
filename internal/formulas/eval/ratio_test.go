package eval

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
)

func TestARatioKnowsItsEquation(t *testing.T) {
	const ratio = "(h/(a + h + sqrt((a + h)^2 - h^2)))"
	if v := value(t, ratio); len(v.Vars()) != 1 || !algebra.IsRatio(v.Vars()[0]) {
		t.Fatalf("it is %v", v)
	}
	for text, want := range map[string]bool{
		ratio + " + 1/" + ratio + " - 2(a + h)/h":          true,
		ratio + " - (a + h - sqrt(a^2 + 2a h))/h":          true,
		ratio + " - (1 + a/h - sqrt((1 + a/h)^2 - 1))":     true,
		ratio + " - (a + h + sqrt(a^2 + 2a h))/h":          false,
		"a + sqrt(a^2 - h^2) - (a + sqrt((a - h)(a + h)))": true, // which is no ratio
	} {
		if zero, decided := IsZero(value(t, text)); zero != want || !decided {
			t.Errorf("%s: zero %v, decided %v", text, zero, decided)
		}
	}
}
