package domain

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

func over(t *testing.T, text string, variables ...Variable) *Formula {
	t.Helper()
	written := &typeset.Formula{Branches: []typeset.Branch{{Body: exprtest.Parse(t, text)}}, Foreign: true}
	return &Formula{written, Domain{Variables: variables}}
}

func TestAFormulaHasAValueOnlyAtItsBars(t *testing.T) {
	f := over(t, "i*(n - i)", Order("n", 2), Index("i"))
	f.Has = func(point []int) (bool, error) { return 1 <= point[1] && point[1] <= point[0], nil }
	at := func(n, i string) (rational.Value, error) {
		v, _, err := f.At(eval.Own(map[string]rational.Value{"n": exprtest.Value(t, n), "i": exprtest.Value(t, i)}))
		return v, err
	}
	if v, err := at("5", "2"); err != nil || !v.Equal(rational.Whole(6)) {
		t.Errorf("2(5 − 2) is %v, %v", v, err)
	}
	for _, outside := range [][2]string{{"1", "1"}, {"5", "0"}, {"5", "6"}, {"5/2", "1"}} {
		if v, err := at(outside[0], outside[1]); !errors.Is(err, expr.ErrUndefined) {
			t.Errorf("at %v: %v, %v", outside, v, err)
		}
	}
}

func TestFormulasAreComparedAtTheirOrdersAlone(t *testing.T) {
	for _, c := range []struct {
		left, right string
		least       int
		same        bool
	}{
		{"n mod 2", "(1 - (-1)^n)/2", 1, true},
		{"max(n, 3)", "n", 3, true},
		{"max(n, 3)", "n", 2, false},
		{"min(n, 400)", "n", 1, false},
	} {
		n := Order("n", c.least)
		if same, err := Equal(t.Context(), over(t, c.left, n), over(t, c.right, n), nil); err != nil || same != c.same {
			t.Errorf("%s and %s from %d: %v, %v", c.left, c.right, c.least, same, err)
		}
	}
}

func TestTermsAreCollectedByTheirSymbols(t *testing.T) {
	n := Order("n", 1)
	terms, err := over(t, "(n*a^3 + n^2*(a^3 + h^3))/h^2", n).Collect(nil)
	if err != nil || len(terms) != 2 {
		t.Fatal(terms, err)
	}
	for of, coefficient := range map[string]string{"a^3/h^2": "n + n^2", "h": "n^2"} {
		found := false
		for _, term := range terms {
			if exprtest.Value(t, notation.Plain.Print(term.Of.Node())).Equal(exprtest.Value(t, of)) {
				found = exprtest.Value(t, notation.Plain.Print(term.Coefficient.Node())).Equal(exprtest.Value(t, coefficient))
			}
		}
		if !found {
			t.Errorf("%s does not have the coefficient %s", of, coefficient)
		}
	}
}
