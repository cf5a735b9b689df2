package recurrence

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// check runs a property from a fixed seed.
func check(t *testing.T, property func(*rapid.T)) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

func polynomial(t *rapid.T, most int) poly {
	var p poly
	for _, c := range rapid.SliceOfN(rapid.IntRange(-20, 20), 1, most+1).Draw(t, "coefficients") {
		p = append(p, rational.Frac(int64(c), 6))
	}
	return p
}

// recovers gives Find the first terms, and compares its formula with the true sequence far beyond them.
func recovers(t *rapid.T, count int, term func(n int) rational.Rat, missing func(n int) bool) {
	from := rapid.IntRange(1, 4).Draw(t, "from")
	var terms []Term
	for n := from; n < from+count; n++ {
		if missing == nil || !missing(n) {
			terms = append(terms, Term{n, term(n)})
		}
	}
	terms[0].Value = terms[0].Value.Add(rational.Int(rapid.IntRange(0, 1).Draw(t, "exception")))
	fit, ok := Find(terms, "n", 3)
	if !ok || fit.From > terms[1].At {
		t.Fatalf("found %v, from %d", ok, fit.From)
	}
	for n := 500; n < 512; n++ {
		got, err := eval.Own(map[string]rational.Value{"n": rational.Whole(n)}).Substitute(fit.Class(n))
		if err != nil || !got.Equal(term(n).Value()) {
			t.Fatalf("at %d: %v (%v), want %v", n, got, err, term(n))
		}
	}
}

func TestQuasiPolynomials(t *testing.T) {
	check(t, func(t *rapid.T) {
		classes := make([]poly, rapid.SampledFrom([]int{1, 2, 3, 4, 6, 7, 30}).Draw(t, "period"))
		for r := range classes {
			classes[r] = polynomial(t, 4)
		}
		recovers(t, 9*len(classes)+4, func(n int) rational.Rat { return classes[n%len(classes)].At(rational.Int(n)) }, nil)
	})
}

func TestRationalFunctionsWithGaps(t *testing.T) {
	check(t, func(t *rapid.T) {
		even, odd, shift := polynomial(t, 3), polynomial(t, 3), rapid.IntRange(0, 9).Draw(t, "shift")
		recovers(t, 40, func(n int) rational.Rat {
			return []poly{even, odd}[n%2].At(rational.Int(n)).Div(rational.Int(n * (2*n + shift)))
		}, func(n int) bool { return n == 9 || n == 20 })
	})
}

func TestLinearRecurrences(t *testing.T) {
	check(t, func(t *rapid.T) {
		var c Recurrence
		var first []rational.Rat
		for range rapid.IntRange(1, 4).Draw(t, "order") {
			c = append(c, rational.Int(rapid.SampledFrom([]int{-3, -2, -1, 1, 2, 4}).Draw(t, "c")))
			first = append(first, rational.Int(rapid.IntRange(-5, 5).Draw(t, "u")))
		}
		all, p := c.extend(first, 520), polynomial(t, 2)
		recovers(t, 26, func(n int) rational.Rat { return all[n].Add(p.At(rational.Int(n))) }, nil)
	})
}

func TestNoiseIsDeclined(t *testing.T) {
	check(t, func(t *rapid.T) {
		state := rapid.Uint64().Draw(t, "seed")
		var terms []Term
		for n := range rapid.IntRange(1, 60).Draw(t, "count") {
			state = state*6364136223846793005 + 1442695040888963407
			terms = append(terms, Term{n, rational.Int(int(state >> 50))})
		}
		if fit, ok := Find(terms, "n", 3); ok {
			t.Fatalf("%v fits %v", fit, terms)
		}
	})
}
