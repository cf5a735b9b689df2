package expr

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

// shape writes a tree with each operation before its arguments.
func shape(n *Node) string {
	switch {
	case n == nil:
		return "nil"
	case n.Op == Const:
		return n.Value.String()
	case n.Op == Name:
		return n.Name
	}
	signs := map[Op]string{Add: "+", Neg: "-", Mul: "*", Div: "/", Pow: "^", And: "and", Or: "or"}
	parts := []string{signs[n.Op] + n.Name}
	for _, arg := range n.Args {
		parts = append(parts, shape(arg))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestTreesAreBuiltFlatAndWithSignsInFront(t *testing.T) {
	a, b, c := Var("a"), Var("b"), Var("c")
	less, same := Relation(a, "<", b), Relation(b, "==", c)
	for _, test := range []struct {
		got  *Node
		want string
	}{
		{Int(-3), "(- 3)"},
		{Number(rational.Frac(-6, 4)), "(- (/ 3 2))"},
		{Negate(Negate(a)), "a"},
		{Sum(), "0"},
		{Sum(Int(0), a, nil), "a"},
		{Sum(a, Sum(b, c), Int(1)), "(+ a b c 1)"},
		{Product(), "1"},
		{Product(Int(1), a, Product(b, c)), "(* a b c)"},
		{Product(a, Negate(b), nil), "(- (* a b))"},
		{Product(Negate(a), Int(-1)), "a"},
		{Product(Int(0), a), "(* 0 a)"},
		{Over(a, Int(1)), "a"},
		{Over(Negate(a), b), "(- (/ a b))"},
		{Raise(a, Int(1)), "a"},
		{Raise(a, b), "(^ a b)"},
		{All(), "nil"},
		{All(nil, less), "(< a b)"},
		{All(less, All(same, less)), "(and (< a b) (== b c) (< a b))"},
		{Either(less, All(same, less)), "(or (< a b) (and (== b c) (< a b)))"},
	} {
		if got := shape(test.got); got != test.want {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}

func TestAProductLeavesItsFactorsAsTheyWere(t *testing.T) {
	factors := []*Node{Negate(Var("a")), Var("b")}
	if Product(factors...); shape(factors[0]) != "(- a)" {
		t.Errorf("the first factor has become %s", shape(factors[0]))
	}
}

func TestKindsOfNode(t *testing.T) {
	for op := Const; op <= Undefined; op++ {
		if got := (&Node{Op: op}).IsCondition(); got != slices.Contains([]Op{Compare, And, Or, Not}, op) {
			t.Errorf("the operation %d is a condition: %v", op, got)
		}
	}
	for name, want := range map[string]bool{"cos": true, "sin": true, "tan": true, "cot": true, Arctangent: false, "sqrt": false} {
		if Apply(name, Int(1)).IsTrigonometric() != want || Var(name).IsTrigonometric() {
			t.Errorf("%s is misjudged", name)
		}
	}
	if !Int(2).IsInt(2) || Int(2).IsInt(3) || Var("a").IsInt(0) {
		t.Error("a literal is misjudged")
	}
}

func TestTheIndexOfASumIsBoundInItsTermAlone(t *testing.T) {
	j, n := Var("j"), Var("n")
	for want, whole := range map[string]*Node{
		"":      nil,
		"a":     Product(Var(Pi), Var("a")),
		"a n":   Apply("sum", Product(Var("a"), j), j, Int(1), n),
		"n j n": Apply("sum", Sum(j, n), j, j, n),
		"n":     Apply(Integral, Raise(j, n), j, Int(0), Int(1)),
		"j":     Sum(Apply("sum", j, j, Int(1), Int(3)), j),
	} {
		var names []string
		for _, use := range whole.FreeNames() {
			names = append(names, use.Name)
		}
		if got := strings.Join(names, " "); got != want || whole.Mentions("x", "j") != strings.Contains(want, "j") {
			t.Errorf("%s uses %q, want %q", shape(whole), got, want)
		}
	}
}
