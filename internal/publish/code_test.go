package publish

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

func TestReservedNamesAreRespelt(t *testing.T) {
	const plain = "a h EF EF1 P n i k2 height"
	for dialect, names := range map[notation.Notation]string{
		notation.SymPy:       "lambda S results recurrence1",
		notation.Maple:       "D I gamma union next error NULL minus xor uses piecewise floor And unassign degree Re Si point высота",
		notation.Mathematica: "k_top E N GCD LCM PDF CDF URL Length ⅇ forces",
	} {
		var entries []Entry
		for name := range strings.FieldsSeq(names + " " + plain) {
			entries = append(entries, Entry{Formula: expr.Var(name)})
		}
		seen := map[string]bool{}
		for name, spelt := range identifiers(dialect, entries) {
			if kept := spelt == name; kept != slices.Contains(strings.Fields(plain), name) || seen[spelt] {
				t.Errorf("notation %d: %s is spelt %s", dialect, name, spelt)
			}
			seen[spelt] = true
		}
	}
}

func TestNamesLeftAssignedDoNoHarm(t *testing.T) {
	i, j, n := expr.Var("i"), expr.Var("j"), expr.Var("n")
	entries := []Entry{{Key: "top", Formula: expr.Product(i, expr.Apply("sum", expr.Over(expr.Var("next"), j), j, expr.Int(1), n))}}
	for dialect, parts := range map[notation.Notation][]string{
		notation.Maple:       {"\nunassign('i', 'n', 'sj1', 'snext1'):\n", "i*sum(snext1/sj1, sj1 = 1 .. n)"},
		notation.Mathematica: {"\nClear[i, j, n, next];\n", "i*Sum[next/j, {j, 1, n}]"},
	} {
		script := Code(dialect, "title", "forces", entries)
		_, rest, cleared := strings.Cut(script, parts[0])
		if !cleared || !strings.Contains(rest, parts[1]) {
			t.Errorf("got\n%s", script)
		}
	}
}
