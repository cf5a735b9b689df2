package tree

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// names lists the names and functions in n, from the outside in.
func names(n *expr.Node) string {
	var seen []string
	Walk(n, func(part *expr.Node) {
		if part.Name != "" {
			seen = append(seen, part.Name)
		}
	})
	return strings.Join(seen, " ")
}

func TestNamesAreReplacedAtOnceAndInACopy(t *testing.T) {
	a, b := expr.Var("a"), expr.Var("b")
	n := expr.Over(a, expr.Apply("a", b, expr.Var("c")))
	swap := map[string]*expr.Node{"a": b, "b": a}
	if got := names(Replace(n, swap)); got != "b a a c" || names(n) != "a a b c" {
		t.Errorf("got %s from %s", got, names(n))
	}
	if Replace(nil, swap) != nil || names(nil) != "" {
		t.Error("the condition that always holds has changed")
	}
}

func TestAGroupWithNoIndicesIsAName(t *testing.T) {
	if bare, indexed := names(Indexed("L")), names(Indexed("L", expr.Var("i"))); bare != "L" || indexed != "[] L i" {
		t.Errorf("got %s and %s", bare, indexed)
	}
}
