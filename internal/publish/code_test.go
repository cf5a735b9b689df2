package publish

import (
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
)

func TestReservedNamesAreRespelt(t *testing.T) {
	for notation, name := range map[expr.Notation]string{expr.SymPy: "lambda", expr.Maple: "D", expr.Mathematica: "k_top"} {
		got := identifiers(notation, []Entry{{Formula: expr.Sum(expr.Var(name), expr.Var("a"))}})
		if got["a"] != "a" || slices.Contains([]string{"", "a", name}, got[name]) {
			t.Errorf("%s: %v", name, got)
		}
	}
}
