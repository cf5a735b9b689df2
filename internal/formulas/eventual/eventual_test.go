package eventual

import (
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func tailOf(t *testing.T, text string, orders ...string) (Tail, error) {
	return Evaluate(orders, func() *eval.Env { return eval.Own() }, exprtest.Parse(t, text))
}

func TestClasses(t *testing.T) {
	for text, want := range map[string][]string{ // by remainder
		"min(n, 15) a":    {"15a"},
		"max(n^2, 40n)":   {"n^2"},
		"n + (-1)^n":      {"n + 1", "n - 1"},
		"floor(n/3)":      {"n/3", "(n - 1)/3", "(n - 2)/3"},
		"sum(i, i, 1, n)": {"n(n + 1)/2"},
	} {
		tail, err := tailOf(t, text, "n")
		if err != nil || len(tail.Classes) != len(want) {
			t.Errorf("%s: %d classes (%v), want %d", text, len(tail.Classes), err, len(want))
			continue
		}
		for _, c := range tail.Classes {
			w := want[c.Spans[0].Residue]
			if c.Void || !c.Values[0].Equal(exprtest.Value(t, w)) {
				t.Errorf("%s: got %v, want %q", text, c, w)
			}
		}
	}
}

func TestEachOrderHasItsOwnPeriod(t *testing.T) {
	tail, err := tailOf(t, "mod(n, 2) + 10*mod(m, 3)", "n", "m")
	if err != nil || len(tail.Classes) != 6 {
		t.Fatalf("%d classes (%v), want 6", len(tail.Classes), err)
	}
	for _, c := range tail.Classes {
		if want := c.Spans[0].Residue + 10*c.Spans[1].Residue; !c.Values[0].Equal(rational.Whole(want)) {
			t.Errorf("got %v, want %d", c.Values[0], want)
		}
	}
}

func TestTurnIsWhereAComparisonChanges(t *testing.T) {
	tail, err := tailOf(t, "min(2n, 30)", "n")
	if err != nil || !slices.Contains(tail.Turns["n"], 15) {
		t.Errorf("turns %v (%v), want 15 among them", tail.Turns, err)
	}
}

func TestTooLongAPeriodIsAnError(t *testing.T) {
	if _, err := tailOf(t, "mod(n, 9973)", "n"); err == nil {
		t.Error("no error")
	}
}

func TestUndefinedClassIsVoid(t *testing.T) {
	even := expr.Relation(exprtest.Parse(t, "mod(n, 2)"), "==", expr.Int(0))
	formula := &expr.Node{Op: expr.Cases, Args: []*expr.Node{expr.Var("n"), even, {Op: expr.Undefined}}}
	tail, err := Evaluate([]string{"n"}, func() *eval.Env { return eval.Own() }, formula)
	if err != nil || len(tail.Classes) != 2 || tail.Classes[0].Void || !tail.Classes[1].Void {
		t.Errorf("got %v (%v), want the odd class alone void", tail.Classes, err)
	}
}
