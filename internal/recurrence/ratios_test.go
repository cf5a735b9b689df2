package recurrence

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func TestFindInSymbolsTakesOnlyRationalRatios(t *testing.T) {
	a, one := rational.Symbol("a"), rational.Whole(1)
	for name, c := range map[string]struct {
		next  func(n int, last, before rational.Value) rational.Value
		found bool
	}{
		"ratios 1 and a": {func(_ int, u, v rational.Value) rational.Value { return u.Add(u.Sub(v).Mul(a)) }, true},
		"Chebyshev":      {func(_ int, u, v rational.Value) rational.Value { return u.Mul(a).Sub(v) }, false},
		"factorial":      {func(n int, u, _ rational.Value) rational.Value { return u.Mul(a.Add(rational.Whole(n))) }, false},
	} {
		terms := []rational.Value{one, one.Add(one)}
		for n := 2; n < 10; n++ {
			terms = append(terms, c.next(n, terms[n-1], terms[n-2]))
		}
		fit, found := FindInSymbols(terms, 0, "n", 2)
		if found != c.found {
			t.Fatalf("%s: found is %v", name, found)
		}
		for n := 0; found && n < len(terms); n++ {
			got, err := guesser{index: "n"}.at(n).Substitute(fit.Class(n))
			if err != nil || !got.Equal(terms[n]) {
				t.Errorf("%s at %d: got %v (%v), want %v", name, n, got, err, terms[n])
			}
		}
	}
}
