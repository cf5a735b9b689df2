package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

func sampleOf(v rational.Value) piecewise.Sample {
	return piecewise.Sample{Values: map[string]rational.Value{"x": v}}
}

// problemOf samples a formula in orders that start at 1. Where it is undefined it is void.
func problemOf(t *testing.T, text string, names []string, marks ...int) Problem {
	node := exprtest.Parse(t, text)
	at := func(point []int) piecewise.Sample {
		v, err := piecewise.Where(names, point).Eval(node)
		if err != nil {
			return piecewise.Sample{Void: true}
		}
		return sampleOf(v)
	}
	p := Problem{
		MaxOrder:  60,
		Landmarks: func([]int) ([]int, int) { return marks, 1 },
		Sample:    func(point []int) (piecewise.Form, error) { return piecewise.Point(at(point)), nil },
		Agrees: func(point []int, f piecewise.Form) (bool, error) {
			got, err := f.At(nil, nil)
			return err == nil && got.Equal(at(point)), nil
		},
	}
	for _, name := range names {
		p.Orders = append(p.Orders, Order{name, 1})
	}
	return p
}

// wantPieces compares a form with pairs of a range of its first variable and a formula.
func wantPieces(t *testing.T, form piecewise.Form, want ...string) {
	t.Helper()
	if 2*len(form) != len(want) {
		t.Fatalf("got %v, want %q", form, want)
	}
	for k, c := range form {
		s := c.Spans[0]
		where := fmt.Sprint(s.From, "..")
		if !s.Open {
			where += s.To.String()
		}
		if s.Period > 1 {
			where += fmt.Sprintf(" %d mod %d", s.Residue, s.Period)
		}
		sample := piecewise.Sample{Void: true}
		if want[2*k+1] != "void" {
			sample = sampleOf(exprtest.Value(t, want[2*k+1]))
		}
		if where != want[2*k] || !c.Equal(sample) {
			t.Errorf("piece %d is %s: %v, want %q", k, where, c.Sample, want[2*k:2*k+2])
		}
	}
}

func TestSolve(t *testing.T) {
	for _, c := range []struct {
		text  string
		marks []int
		want  []string
	}{
		{"n^3 a + h/n", nil, []string{"1..", "n^3 a + h/n"}},
		{"a/(n a + h)^2", nil, []string{"1..", "a/(n a + h)^2"}},
		{"n/mod(n, 2)", nil, []string{"1.. 0 mod 2", "void", "1.. 1 mod 2", "n"}},
		{"max(n, 2)", nil, []string{"1..1", "2", "2..", "n"}},
		{"min(n, 15)", []int{15}, []string{"1..15", "n", "16..", "15"}},
		{"min(n, 40)", []int{40}, []string{"1..40", "n", "41..", "40"}},
		{"1/(n - 30)", nil, []string{"1..29", "1/(n - 30)", "30..30", "void", "31..", "1/(n - 30)"}},
	} {
		t.Run(c.text, func(t *testing.T) {
			form, _, err := Solve(context.Background(), problemOf(t, c.text, []string{"n"}, c.marks...))
			if err != nil {
				t.Fatal(err)
			}
			wantPieces(t, form, c.want...)
		})
	}
}

func TestSolveInTwoOrders(t *testing.T) {
	form, _, err := Solve(context.Background(), problemOf(t, "n m^2 + n^2", []string{"n", "m"}))
	if err != nil {
		t.Fatal(err)
	}
	wantPieces(t, form, "1..", "n m^2 + n^2")
}

func TestEvidenceIsUnseenAndFarInEachClass(t *testing.T) {
	_, e, err := Solve(context.Background(), problemOf(t, "floor(n/2)", []string{"n"}))
	if err != nil {
		t.Fatal(err)
	}
	var count, farthest [2]int
	for _, point := range e.Verified {
		if slices.ContainsFunc(e.Fitted, func(p []int) bool { return p[0] == point[0] }) {
			t.Errorf("%v is both fitted and verified", point)
		}
		count[point[0]%2]++
		farthest[point[0]%2] = point[0]
	}
	if slices.Min(count[:]) < Unseen || slices.Min(farthest[:]) < Far {
		t.Errorf("verified at %v only", e.Verified)
	}
}

// The first windows suggest n, and no landmark warns of the change. Only a far check can tell.
func TestChangeWithNoLandmarkIsFound(t *testing.T) {
	p := problemOf(t, "min(n, 90)", []string{"n"})
	p.MaxOrder = 400
	form, _, err := Solve(context.Background(), p)
	if err != nil {
		t.Fatal(err)
	}
	wantPieces(t, form, "1..90", "n", "91..", "90")
}

func TestSequenceWithNoLawIsNotFound(t *testing.T) {
	form, _, err := Solve(context.Background(), problemOf(t, "mod(n^7, 1009)", []string{"n"}))
	if !isNotFound(err) {
		t.Errorf("got %v (%v), want NotFound", form, err)
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, _, err := Solve(ctx, problemOf(t, "n", []string{"n"})); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestASearchSaysWhetherItEndedAtTheHighestOrder(t *testing.T) {
	p := problemOf(t, "n^9", []string{"n"})
	p.MaxOrder = 6
	var notFound *NotFound
	if _, _, err := Solve(t.Context(), p); !errors.As(err, &notFound) || !notFound.AtLimit {
		t.Errorf("six values cannot show a law of the ninth degree, but the error is %#v", err)
	}
}

func tableOf(values ...int) piecewise.Form {
	var entries []Entry
	for k, v := range values {
		entries = append(entries, Entry{[]int{k + 1}, sampleOf(rational.Whole(v))})
	}
	return Table(context.Background(), []string{"i"}, entries, false)
}

func TestTableGivesASharedValueToTheLeftPiece(t *testing.T) {
	wantPieces(t, tableOf(7, 2, 3, 4, 5, 6, 6, 6, 6, 6), "1..1", "7", "2..6", "i", "7..10", "6")
}

func TestTableFindsAPeriod(t *testing.T) {
	wantPieces(t, tableOf(1, 0, 3, 0, 5, 0, 7, 0, 9, 0, 11, 0), "1..12 0 mod 2", "0", "1..12 1 mod 2", "i")
}

func TestTableFitsTheEndsOfAnInnerIndex(t *testing.T) {
	var entries []Entry
	for i := 1; i <= 8; i++ {
		for j := 1; j <= i+5; j++ {
			entries = append(entries, Entry{[]int{i, j}, sampleOf(rational.Whole(i * j))})
		}
	}
	form := Table(context.Background(), []string{"i", "j"}, entries, false)
	wantPieces(t, form, "1..8", "i j")
	if to := form[0].Spans[1].To; !to.Equal(exprtest.Value(t, "i + 5")) {
		t.Errorf("j ends at %v, want i + 5", to)
	}
}

func TestTableRefusesAMereList(t *testing.T) {
	var values []int
	for k, x := 0, 1; k < 30; k++ {
		x = (x*x + 12345) % 1000003
		values = append(values, x)
	}
	if form := tableOf(values...); form != nil {
		t.Errorf("got %v", form)
	}
}
