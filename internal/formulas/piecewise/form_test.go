package piecewise

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func sample(t *testing.T, text string) Sample {
	return Sample{Values: map[string]rational.Value{"x": exprtest.Value(t, text)}}
}

// tent is i up to n, and 2n − i from n to 2n, at even n ≥ 2. Odd n are void.
func tent(t *testing.T) Form {
	even := Span{Name: "n", From: rational.Whole(2), Open: true, Period: 2}
	odd := even
	odd.Residue = 1
	index := func(from, to string) Span {
		return Span{Name: "i", From: exprtest.Value(t, from), To: exprtest.Value(t, to), Period: 1}
	}
	return Form{
		{[]Span{even, index("1", "n")}, sample(t, "i")},
		{[]Span{even, index("n", "2n")}, sample(t, "2n - i")},
		{[]Span{odd}, Sample{Void: true}},
	}
}

func TestAt(t *testing.T) {
	names := []string{"n", "i"}
	for i, want := range map[int]string{1: "1", 4: "4", 5: "3", 8: "0"} {
		if got, err := tent(t).At(names, []int{4, i}); err != nil || !got.Equal(sample(t, want)) {
			t.Errorf("i = %d: %v (%v), want %s", i, got, err, want)
		}
	}
	if got, err := tent(t).At(names, []int{3, 1}); err != nil || !got.Void {
		t.Errorf("an odd order gives %v (%v), want void", got, err)
	}
	for _, point := range [][]int{{4, 0}, {4, 9}, {1, 1}} {
		if _, err := tent(t).At(names, point); !errors.Is(err, ErrNoCase) {
			t.Errorf("%v is outside, but the error is %v", point, err)
		}
	}
}

func TestOverlappingCasesMustAgree(t *testing.T) {
	f := tent(t)
	f[1].Sample = sample(t, "2n - i + 1")
	if _, err := f.At([]string{"n", "i"}, []int{4, 4}); !errors.Is(err, ErrNoCase) {
		t.Errorf("the cases give 4 and 5, but the error is %v", err)
	}
}

func TestRestrictPutsTheOrderIntoEndsAndValues(t *testing.T) {
	inner := tent(t).Restrict([]string{"n"}, []int{6})
	if len(inner) != 2 || !inner[1].Spans[0].To.Equal(rational.Whole(12)) || !inner[1].Equal(sample(t, "12 - i")) {
		t.Errorf("got %v, want a second piece 12 − i up to 12", inner)
	}
}

func TestMissingQuantityIsZero(t *testing.T) {
	var empty Sample
	if !empty.Equal(sample(t, "0")) || empty.Equal(sample(t, "1")) || empty.Equal(Sample{Void: true}) {
		t.Error("an empty sample must equal zero, and neither 1 nor a void one")
	}
}

func TestPeriod(t *testing.T) {
	f := tent(t)
	f[2].Spans[0].Period = 3
	if f.Period(0) != 6 || f.Period(1) != 1 {
		t.Errorf("periods %d and %d, want 6 and 1", f.Period(0), f.Period(1))
	}
}

func TestBetweenMakesACopy(t *testing.T) {
	f := tent(t)
	cut := f.Between(4, 6, false)
	names, point := []string{"n"}, []int{8}
	if len(cut.Restrict(names, point)) != 0 || len(f.Restrict(names, point)) != 2 {
		t.Error("n = 8 must lie outside the copy, and still inside the original")
	}
}
