package acceptance

import (
	"math"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
)

// The figures are from an independent solve of each truss.
func TestTaperedAndDoublingTrusses(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]float64{"tapered": 23.6539876233, "fink": 214.509667992} {
		formula := runJSON[derivation](t, 0, "derive", name).Results[0].Formula
		n := must(notation.ParsePrinted(strings.NewReplacer("EF", "1", "P", "1").Replace(formula)))
		env := &eval.Env{Own: true, Defs: map[string]*expr.Node{"a": expr.Int(1), "h": expr.Int(1), "t": must(notation.Parse("1/4")), "n": expr.Int(4)}}
		if got := eval.Float64(must(env.Eval(n))); math.Abs(got/want-1) > 1e-11 {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestATrussThatDoublesIsCheckedAsFarAsItCostsLittle(t *testing.T) {
	t.Parallel()
	f := must(catalogue.Open("fink"))
	outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
	if o := outcomes[0]; o.Formula == nil || !o.Curtailed || len(o.Verified) < 3 {
		t.Fatalf("%+v", o)
	}
	checkResults(t, f, outcomes, points(f, 7))
}

// A simple span of 2m panels with P on each upper joint has the moment P·a·r(2m − r) over its r-th lower joint.
func TestForcesThatRepeatSpanBySpan(t *testing.T) {
	long(t)
	t.Parallel()
	text := strings.Replace(must(catalogue.Text("viaduct")), "order  n >= 1, m >= 1", "order n >= 1\nlet m = n", 1)
	f := must(family.Parse("viaduct", text))
	upper := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{}))[1]
	if upper.Formula == nil {
		t.Fatal(upper.Reason)
	}
	for i, r := range map[int]int{3: 3, 87: 7, 3199: 79} {
		env := &eval.Env{Own: true, Defs: map[string]*expr.Node{"n": expr.Int(40), "i": expr.Int(i), "r": expr.Int(r)}}
		if got := must(env.Eval(upper.Formula.Node())); !got.Equal(must(env.Eval(must(notation.Parse("-P a r(80 - r)/h"))))) {
			t.Errorf("upper[%d] = %v", i, got)
		}
	}
}

func TestAdviceIsTrue(t *testing.T) {
	t.Parallel()
	text := "order n >= 1, m >= 1\nnode A = (0, 0)\nnode B = (1, 0)\nbar tie = A, B\nsupport A along x, y\nsupport B along y\n" +
		"find s = force tie\nload p = (n/(2^m + 3^m), 0) at B"
	out := run(t, 1, "derive", write(t, "two.truss", text))
	if !strings.Contains(out, "--set m=") || strings.Contains(out, "--timeout") {
		t.Error(out)
	}
}

// The three links meet in one point where h = 2b, as a picture's usual values have it.
func TestAPictureAvoidsSingularDimensions(t *testing.T) {
	t.Parallel()
	text := "symbol a, h, b\nnode A = (0, 0)\nnode B = (2a, 0)\nnode C = (a, h)\nnode D = (a, -2b)\nbar p = A, B\nbar q = B, C\nbar r = A, C\nbar s = A, D\nbar t = B, D\n" +
		"support A along (a, 2b)\nsupport B along (-a, h)\nsupport C along y"
	if svg := run(t, 0, "draw", write(t, "line.truss", text), "--format", "svg"); strings.Contains(svg, "mechanism") {
		t.Error("it is drawn as a mechanism")
	}
}
