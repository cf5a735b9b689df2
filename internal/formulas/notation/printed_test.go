package notation_test

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

func TestParsePrinted(t *testing.T) {
	n, err := notation.ParsePrinted("1 + 2 Cases(undefined, n = 1, n², 2 ≤ n ≤ 3 or n mod 2 == 0, cases(7, n > 5))")
	if err != nil {
		t.Fatal(err)
	}
	for order, want := range map[int]int{1: 0, 3: 19, 4: 33, 5: 0, 7: 15} {
		got, err := eval.Own(map[string]rational.Value{"n": rational.Whole(order)}).Int(n)
		if got != want || errors.Is(err, expr.ErrUndefined) != (want == 0) {
			t.Errorf("at n = %d: %d, %v; want %d", order, got, err, want)
		}
	}
	for _, text := range []string{"cases()", "cases(1, 2)", "cases(n > 1, 2)", "cases(1, n > 1,)", "cases(1"} {
		if _, err := notation.ParsePrinted(text); err == nil {
			t.Errorf("%s was read", text)
		}
	}
	if n, _ := notation.ParsePrinted("undefined", "undefined"); n.Op != expr.Name {
		t.Error("a declared name must win")
	}
	if n, _ := notation.Parse("undefined"); n.Op != expr.Name {
		t.Error("the word is free in a family file")
	}
}
