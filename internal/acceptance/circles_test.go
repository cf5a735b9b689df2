package acceptance

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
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
			if !o.Proved || len(o.CrossChecked) == 0 {
				t.Errorf("%s: %s%s\n%s", o.Name, o.Reason, o.Unproved, text)
			}
		}
	}
}

// provedAt returns the number that a proved formula gives.
func provedAt(t *testing.T, values string, args ...string) func(n int) float64 {
	t.Helper()
	out := runJSON[struct {
		Results []struct {
			Formula string
			Proved  bool
		}
	}](t, 0, append([]string{"derive"}, args...)...)
	if !out.Results[0].Proved {
		t.Errorf("%v is not proved", args)
	}
	return func(n int) float64 {
		env := eval.Own()
		for _, d := range numbers(fmt.Sprintf("%s,P=1,EF=1,n=%d", values, n)) {
			env.Set(d.Name, must(eval.Own().Eval(d.Value)))
		}
		return eval.Float64(must(env.Eval(must(notation.ParsePrinted(out.Results[0].Formula)))))
	}
}

// The figures are from a separate solver. The sag is 0 at all large orders.
func TestALoadOnALateJointOfARingGivesNoFalseZero(t *testing.T) {
	t.Parallel()
	fixed := provedAt(t, "R=2,r=1,h=1", hidden+"far-load.truss", "--set", "k=15")
	moving := provedAt(t, "R=2,r=1,h=1,k=15", hidden+"far-load.truss")
	for n, want := range map[int]float64{28: -555.649, 30: 1472.726, 32: -948.670, 40: 0} {
		if math.Abs(fixed(n)-want) > 1e-3 || math.Abs(moving(n)-want) > 1e-3 {
			t.Errorf("n = %d: %v and %v, want %v", n, fixed(n), moving(n), want)
		}
	}
}

// The figures, at n = 3, are from a separate solver.
func TestCurvedTrussesAndOpenSumsAreProved(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, result, settings, values string
		want                           float64
	}{
		{"sloped-warren", "snow.f", "", "a=3,h=2,t=1/4", 1006.0099415},
		{"parabolic-arch", "crown.sag", "", "a=3,h=1,f=4", 39.6688224375},
		{"parabolic-arch", "crown.thrust", "", "a=3,h=1,f=4", 0.75330366149},
		{"own-weight", "own.deflection", "", "a=3,h=4,g=1", 2812.39321687},
		{"round-arch", "crown.f", "", "R=10,h=1", 32.603138119},
		{"round-arch", "crown.H", "", "R=10,h=1", 0.757124482355},
		{"segment", "crown.f", "", "R=10,h=1,phi=0.1", 15.0181303778},
		{"segment", "crown.f", "phi=0.1", "R=10,h=1", 15.0181303778},
		{"pylon", "top.u", "", "a=3,h=20", 28.338325748},
	} {
		args := []string{"../../testdata/families/" + c.file + ".truss", "--result", c.result}
		if c.settings != "" {
			args = append(args, "--set", c.settings)
		}
		if got := provedAt(t, c.values, args...)(3); math.Abs(got/c.want-1) > 1e-9 {
			t.Errorf("%s %s: %v, want %v", c.file, c.result, got, c.want)
		}
	}
}
