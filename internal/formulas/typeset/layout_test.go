package typeset

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

func girderStyle(t *testing.T) *Style {
	s := &Style{Variables: []string{"n"}, Symbols: []string{"P", "a", "h", "EF"}, Lead: "P", Trail: "EF"}
	s.Declare("c", exprtest.Value(t, "sqrt(a^2 + h^2)"), nil)
	return s
}

// byRemainder returns a form in n ≥ 1 with a formula for each remainder; "" is a mechanism.
func byRemainder(t *testing.T, classes ...string) (form piecewise.Form) {
	for r, text := range classes {
		sample := piecewise.Sample{Void: text == ""}
		if !sample.Void {
			sample.Values = map[string]value{ValueKey: exprtest.Value(t, text)}
		}
		span := piecewise.Span{Name: "n", From: rational.Whole(1), Open: true, Period: len(classes), Residue: r}
		form = append(form, piecewise.Case{Spans: []piecewise.Span{span}, Sample: sample})
	}
	return form
}

func wantWritten(t *testing.T, got *expr.Node, want string) {
	t.Helper()
	if got == nil || notation.Plain.Print(got) != notation.Plain.Print(exprtest.Parse(t, want)) {
		t.Errorf("got %v, want %s", notation.Plain.Print(got), want)
	}
}

func TestInline(t *testing.T) {
	for text, want := range map[string]string{
		"n^2 a^3 + n a^3 + h^3":  "n*(n + 1)*a^3 + h^3",
		"(n^2 + n) a P/(2 EF h)": "P*a*n*(n + 1)/(2*h*EF)",
		"a^3 + h^3":              "a^3 + h^3",
		"sqrt(4a^2 + 4h^2)/h":    "2*c/h",
		"(a^2 + h^2)/h":          "c^2/h",
	} {
		wantWritten(t, girderStyle(t).Inline(exprtest.Value(t, text)), want)
	}
}

func TestNewLengthGetsAFreeName(t *testing.T) {
	s := girderStyle(t)
	lengths := s.Lengths(s.Inline(exprtest.Value(t, "sqrt(a^2 + 4h^2)")))
	if len(lengths) != 1 || lengths[0].Name != "d" {
		t.Fatalf("got %v, want one length d", lengths)
	}
	wantWritten(t, lengths[0].Value, "sqrt(a^2 + 4*h^2)")
}

func TestTwoClassesAreOneFormula(t *testing.T) {
	f := girderStyle(t).Formula(byRemainder(t, "n + 1", "n - 1"), []int{1})
	if len(f.Branches) != 1 || f.Branches[0].When != nil {
		t.Fatalf("got %v, want one branch with no condition", notation.Plain.Print(f.Node()))
	}
	wantWritten(t, f.Node(), "n + (-1)^n")
}

func TestMechanismsComeFirst(t *testing.T) {
	f := girderStyle(t).Formula(byRemainder(t, "n", ""), []int{1})
	if len(f.Branches) != 2 || !f.Branches[0].Void || f.Branches[1].When != nil {
		t.Fatalf("got %v, want a mechanism and then a branch with no condition", notation.Plain.Print(f.Node()))
	}
	if !f.IsVoidClass("n", eval.Class{Period: 2, Residue: 1}) || f.IsVoidClass("n", eval.Class{Period: 1}) {
		t.Error("the odd orders, and not all, must be void")
	}
}

// The coefficients keep their thirds and halves, since their values are whole.
func TestSkeleton(t *testing.T) {
	s := girderStyle(t)
	form := byRemainder(t, "P (a^3 n(2n^2 + 1)/3 + c^3 n(n + 1)/2 + n h^3)/(h^2 EF)")
	b := s.Formula(form, []int{1}).Branches[0]
	wantWritten(t, b.Body, "P*(A*a^3 + H*h^3 + C*c^3)/(h^2*EF)")
	want := map[string]string{"A": "n*(2*n^2 + 1)/3", "C": "n*(n + 1)/2", "H": "n"}
	if len(b.Where) != len(want) {
		t.Fatalf("letters %v, want %v", b.Where, want)
	}
	for _, d := range b.Where {
		wantWritten(t, d.Value, want[d.Name])
	}
}

func TestLayoutKeepsTheValue(t *testing.T) {
	for _, classes := range [][]string{
		{"n a", "n a + h", "n a", "n a - h"},
		{"a/(n + 1)", "h/(n + 2)", "0"},
		{"n^3 a + h", "n^3 a + 4h", "n^3 a + 2h", "n^3 a + 8h", "n^3 a + 5h"},
		{"2^n sqrt(a^2 + h^2)^3 - n a^3", "(3 - n) sqrt(a^2 + 9h^2)"},
	} {
		node := girderStyle(t).Formula(byRemainder(t, classes...), []int{1}).Node()
		for n := 1; n <= 2*len(classes); n++ {
			env := piecewise.Where([]string{"n"}, []int{n})
			want, _ := env.Eval(exprtest.Parse(t, classes[n%len(classes)]))
			if got, err := env.Eval(node); err != nil || !got.Equal(want) {
				t.Errorf("%v at n = %d: %v (%v), want %v", notation.Plain.Print(node), n, got, err, want)
			}
		}
	}
}
