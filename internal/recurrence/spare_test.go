package recurrence

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// firstTerms returns the terms of index 0 to count − 1.
func firstTerms(count int, term func(n int) int) (terms []Term) {
	for n := range count {
		terms = append(terms, Term{n, rational.Int(term(n))})
	}
	return terms
}

func asValues(terms []Term) (values []ValueTerm) {
	for _, t := range terms {
		values = append(values, ValueTerm{t.At, t.Value.Value()})
	}
	return values
}

func TestARunOfEqualTermsConfirmsNoLongRecurrence(t *testing.T) {
	leadingDigit := func(n int) int { return int(strconv.Itoa(n)[0] - '0') }
	for count := 20; count <= 45; count++ {
		if answer, err := Guess(t.Context(), asValues(firstTerms(count, leadingDigit)), nil); err == nil {
			t.Errorf("%d terms: %s", count, notation.Plain.Print(answer.Formula.Node()))
		}
	}
	// The steps of a true staircase still confirm it.
	answer, err := Guess(t.Context(), asValues(firstTerms(12, func(n int) int { return 1 << (n / 3) })), nil)
	if err != nil || fmt.Sprint(answer.Recurrence) != "[0 0 2]" {
		t.Errorf("2^floor(n/3): %v, %v", answer.Recurrence, err)
	}
}

func TestStaircasesHaveNoLaw(t *testing.T) {
	for name, term := range map[string]func(int) int{
		"square root": func(n int) int { return int(math.Sqrt(float64(n))) },
		"triangular":  func(n int) int { return int(math.Sqrt(float64(2*n)) + 0.5) },
	} {
		for count := 1; count <= 120; count++ {
			if answer, err := Guess(t.Context(), asValues(firstTerms(count, term)), nil); err == nil {
				t.Errorf("%s, %d terms: %s", name, count, notation.Plain.Print(answer.Formula.Node()))
			}
		}
	}
}

func TestEachClassNeedsItsSpareTerms(t *testing.T) {
	for _, c := range []struct {
		name   string
		term   func(n int) int
		needed int // up to the third spare term of the last class to get it
	}{
		{"n mod 7", func(n int) int { return n % 7 }, 7 * (1 + 3)},
		{"floor(n/5)", func(n int) int { return n / 5 }, 5 * (2 + 3)},
		{"n³ at even n, else 1", func(n int) int { return []int{n * n * n, 1}[n%2] }, 2*(4+3) - 1},
	} {
		answer, err := Guess(t.Context(), asValues(firstTerms(c.needed, c.term)), nil)
		if err != nil || answer.Spare != MinSpare {
			t.Errorf("%s: %d spare, %v", c.name, answer.Spare, err)
		}
		for short := 1; short <= 3; short++ {
			var few *TooFew
			_, err = Guess(t.Context(), asValues(firstTerms(c.needed-short, c.term)), nil)
			if !errors.As(err, &few) || few.More != short {
				t.Errorf("%s, %d short: %v", c.name, short, err)
			}
		}
	}
}

func TestFindAsksOnlyForATotal(t *testing.T) {
	fit, ok := Find(firstTerms(17, func(n int) int { return n % 7 }), "n", 3)
	if !ok || fit.Period() != 7 {
		t.Errorf("found %v", fit)
	}
}

func TestManyTermsOfAnotherKindAreNotTooFew(t *testing.T) {
	for name, ratio := range map[string]func(n int64) rational.Rat{
		"factorial": func(n int64) rational.Rat { return rational.Frac(n+1, 1) },
		"Catalan":   func(n int64) rational.Rat { return rational.Frac(4*n+2, n+2) },
	} {
		terms := []Term{{0, rational.Int(1)}}
		for n := range 99 {
			terms = append(terms, Term{n + 1, terms[n].Value.Mul(ratio(int64(n)))})
		}
		var few *TooFew
		_, err := Guess(t.Context(), asValues(terms), nil)
		if !errors.As(err, &few) || few.More != 0 || strings.Contains(err.Error(), "more term") || !strings.Contains(err.Error(), "linear recurrences") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
