package acceptance

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
)

// The dome's formula is a hand derivation, and the vault's figure is from a separate solver.
func TestRoundTrussesHaveTheirValues(t *testing.T) {
	t.Parallel()
	if out := run(t, 0, "check", "dome", "--claim", "ring.sag = P(c³ + r(R − r)²/(2 sin(π/n)))/(h² EF)"); !strings.Contains(out, "the claim holds") {
		t.Error(out)
	}
	f := must(catalogue.Open("vault"))
	o := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))[0]
	env := f.Env(4)
	for name, x := range map[string]int{"R": 3, "h": 1, "P": 1, "EF": 1} {
		env.Defs[name] = expr.Int(x)
	}
	if got := eval.Float64(must(env.Eval(o.Formula.Node()))); math.Abs(got-18.3814606822) > 1e-9 || !o.Proved || !o.Rigid {
		t.Errorf("%v, %+v", got, o.Proof)
	}
}

func TestOtherRoundTrussesAreDerived(t *testing.T) {
	long(t)
	t.Parallel()
	vault, dome := run(t, 0, "show", "vault"), run(t, 0, "show", "dome")
	texts := []string{
		string(must(os.ReadFile("../../testdata/families/tiers.truss"))),
		strings.NewReplacer("r*cos(2pi*i/n), r*sin(2pi*i/n)", "r*cos(pi*(2i - 1)/n), r*sin(pi*(2i - 1)/n)").Replace(dome), // a mechanism at even n
		strings.Replace(vault, "support L[2n] along y", "support L[2n] along x, y", 1),
		strings.ReplaceAll(vault, "pi*i/(2n)", "pi*(i + n)/(4n)"),
		vault + "load all = (0, -P) at U[i] for i = 0..2n\nload wind = (P*cos(pi*i/(2n)), -P*sin(pi*i/(2n))) at U[i] for i = 0..n\n",
	}
	for _, text := range texts[:sweep(2, len(texts))] {
		f := must(family.Parse("round", text))
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		outcomes = append(outcomes, must(induction.Forces(t.Context(), f, f.LoadCases()[:1], induction.Options{}))...)
		for _, o := range outcomes {
			if o.Formula == nil || len(o.CrossChecked) < 10 {
				t.Errorf("%s: %s\n%s", o.Name, o.Reason, text)
			}
		}
	}
}

// The load on joint 15 reaches the joint half way round only at n = 28..33. A separate exact solver
// gives −555.649 at n = 28, for R = 2 and r = h = P = EF = 1, so the 0 of all other orders is no formula.
func TestALoadOnALateJointOfARingGivesNoFalseZero(t *testing.T) {
	t.Parallel()
	out := run(t, 1, "derive", hidden+"far-load.truss", "--set", "k=15")
	if !strings.Contains(out, "the formula for large orders fails") || strings.Contains(out, "one.sag = 0") {
		t.Error(out)
	}
	if out := run(t, 0, "solve", hidden+"far-load.truss", "--set", "n=28,k=15,R=2,r=1,h=1,P=1,EF=1"); !strings.Contains(out, "555.649") {
		t.Error(out)
	}
}
