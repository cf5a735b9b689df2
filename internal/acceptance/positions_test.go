package acceptance

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
)

func atPlace(f *family.Family, formula *typeset.Formula, orders, place []int) rational.Value {
	return must(evaluate(withNumbers(f).At(place), notation.Plain.Print(formula.Node()), orders))
}

// The chord upper[n] carries the moment at mid-span over the depth.
func TestTheInfluenceLineOfAChord(t *testing.T) {
	t.Parallel()
	f := must(catalogue.Open(path("influence")))
	outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
	for k, pieces := range []int{2, 1, 2} {
		if o := outcomes[k]; !o.Rigid || len(o.Formula.Branches) != pieces {
			t.Fatalf("%s: %+v %s", o.Name, o.Proof, o.Reason)
		}
	}
	for _, n := range []int{1, 2, 9} {
		for _, place := range must(f.Places(n)) {
			g := withNumbers(f).At(place)
			want := must(g.Env(n).Eval(must(notation.Parse("-P a min(k, 2n - k)/(2h)"))))
			if got := atPlace(f, outcomes[2].Formula, []int{n}, place); !got.Equal(want) {
				t.Errorf("n = %d, k = %v: %v, want %v", n, place, got, want)
			}
			if !agree(atPlace(f, outcomes[1].Formula, []int{n}, place), bySprings(t, must(g.Build(n)))[1]) {
				t.Errorf("n = %d, k = %v: the deflection under the load is wrong", n, place)
			}
		}
	}
}

func variant(t *testing.T, name string, edits ...string) *family.Family {
	return must(family.Parse(name, strings.NewReplacer(edits...).Replace(must(catalogue.Open(path(name))).Text)))
}

func TestMaxwellsReciprocity(t *testing.T) {
	t.Parallel()
	for _, pier := range sweep([]string{""}, []string{"", "support L[2n] along x\n"}) {
		f := variant(t, "influence", "position k = 1..2n-1", "position k = 1..2n-1, j = 1..2n-1", "displacement L[k]", "displacement L[j]", "load moving", pier+"load moving")
		o := must(induction.Results(t.Context(), f, f.Results()[1:2], induction.Options{}))[0]
		if !o.Proved {
			t.Fatalf("%+v %s", o.Proof, o.Reason)
		}
		for _, place := range must(f.Places(4)) {
			if there, back := atPlace(f, o.Formula, []int{4}, place), atPlace(f, o.Formula, []int{4}, []int{place[1], place[0]}); there.IsZero() || !there.Equal(back) {
				t.Errorf("%v: %v one way, %v the other", place, there, back)
			}
		}
	}
}

func TestPositionsBesideTwoOrdersAndInSupports(t *testing.T) {
	t.Parallel()
	families := []*family.Family{variant(t, "influence", "support L[2n]", "support L[k]", "at L[k]", "at U[2n]")}
	if sweep(false, true) {
		families = append(families, variant(t, "influence", "n >= 1", "n >= 1, m >= 1", "2n", "n+m"))
	}
	for _, f := range families {
		o := must(induction.Results(t.Context(), f, f.Results()[:1], induction.Options{}))[0]
		if !o.Proved {
			t.Fatalf("%+v %s", o.Proof, o.Reason)
		}
		orders := []int{5, 3}[:len(f.Orders)]
		for _, place := range must(f.Places(orders...)) {
			if want := bySprings(t, must(withNumbers(f).At(place).Build(orders...)))[0]; !agree(atPlace(f, o.Formula, orders, place), want) && want.Sign() != 0 {
				t.Errorf("%v at %v is not %v", notation.Plain.Print(o.Formula.Node()), place, want)
			}
		}
	}
}

func TestDisplacementsAgreeWithTheStiffnessMethod(t *testing.T) {
	t.Parallel()
	for _, name := range sweep([]string{"warren", "two-span"}, []string{"warren", "two-span", "heated", "continuous", "cantilever"}) {
		f := must(catalogue.Open(path(name)))
		numeric, load := withNumbers(f), f.LoadCases()[:1]
		outcomes := must(induction.Displacements(t.Context(), f, load, induction.Options{}))
		for _, n := range []int{f.Orders[0].Least, 7} {
			truss := must(numeric.Build(n))
			want := must(stiffness.Precise(t.Context(), truss, digits+5, stiffness.Question{Load: load[0]}))[0].Numbers
			for k, joint := range truss.Joints {
				for axis := range truss.Dim {
					o := outcomes[slices.Index(f.JointGroups(), joint.Group)*truss.Dim+axis]
					if !o.Proved {
						t.Fatalf("%s, %s: %s%s", name, o.Name, o.Reason, o.Unproved)
					}
					got, u := must(evaluate(numeric, notation.Plain.Print(o.Formula.Node()), []int{n}, joint.Index.Ints()...)), want[axis*len(truss.Joints)+k]
					if !agree(got, u) && !(u.Sign() == 0 && eval.Same(got, rational.Value{})) {
						t.Errorf("%s, n = %d: %s of %s is not %v", name, n, o.Name, joint.Label, u)
					}
				}
			}
		}
	}
}

func TestDisplacementsWithNoLawAreRefusedForThatReason(t *testing.T) {
	t.Parallel()
	if text := run(t, 1, "displacements", "rafter", "--load", "lower", "--no-proof"); !strings.Contains(text, "follow no law from joint to joint") {
		t.Error(text)
	}
}

// The table of frequencies works the bounds out in floats, from the matrix of influences.
func TestTheBoundsAsFormulasAreThoseOfOneTruss(t *testing.T) {
	t.Parallel()
	spans := write(t, "spans.truss", must(catalogue.Text("two-span"))+"find compliance = flexibility U[i] along (1, 2) for i = 1..n\n")
	for _, name := range sweep([]string{"warren"}, []string{"warren", spans}) {
		bounds := runJSON[struct {
			Results []struct {
				Formula string
				Proved  bool
			}
		}](t, 0, "frequency", name, "--mass", "7").Results
		row := runJSON[struct {
			Rows []struct{ Dunkerley, Rayleigh float64 }
		}](t, 0, "frequency", name, "--mass", "7", "--set", "n=5,a=3,h=2,EF=11", "--digits", "10").Rows[0]
		for k, want := range []float64{row.Dunkerley, row.Rayleigh} {
			got := inFloats(must(notation.ParsePrinted(bounds[k].Formula)), map[string]float64{"n": 5, "a": 3, "h": 2, "EF": 11})
			if !bounds[k].Proved || math.Abs(got/want-1) > 1e-9 {
				t.Errorf("%s: %+v gives %v, want %v", name, bounds[k], got, want)
			}
		}
	}
}

// At n = 3, a = 4 and h = 2 the chord carries k or 6 − k times −P.
func TestTheInfluenceLineIsDrawnUnderItsJoints(t *testing.T) {
	t.Parallel()
	svg := run(t, 0, "plot", path("influence"), "--result", "moving.chord", "--set", "n=3,a=4,h=2")
	joints := regexp.MustCompile(`<circle cx="([\d.]+)"[^>]* r="2.2"`).FindAllStringSubmatch(svg, -1)
	for k, want := range []string{"−1", "−2", "−3", "−2", "−1"} {
		if !regexp.MustCompile(`<text x="` + joints[k+1][1] + `"[^>]*>` + want + `<`).MatchString(svg) {
			t.Errorf("no %s under joint %d", want, k+1)
		}
	}
}

func TestPlotsOfFrequencies(t *testing.T) {
	t.Parallel()
	if svg := run(t, 0, "plot", "warren", "--frequency", "--set", "n=2..5,a=3,h=2"); !strings.Contains(svg, "Rayleigh") || !strings.Contains(svg, "Dunkerley") {
		t.Error(svg)
	}
	// The 2n − 1 masses have as many frequencies.
	if dots := strings.Count(run(t, 0, "plot", "warren", "--spectrum", "--set", "n=2..5,a=3,h=2"), "<circle"); dots != 3+5+7+9 {
		t.Errorf("%d dots", dots)
	}
}

func TestEachKindOfLoadIsDrawn(t *testing.T) {
	t.Parallel()
	for load, want := range map[string]string{"sun": "ε = α T", "fit": "Δl = d", "spread": "√2 s", "own": ">g<"} {
		if !strings.Contains(run(t, 0, "draw", path("heated"), "--load", load), want) {
			t.Errorf("%s has no %s", load, want)
		}
	}
}

// The ratio is that of two panels, so a load at an odd joint brings half powers of it.
func TestForcesOverPiersUnderAMovingLoad(t *testing.T) {
	long(t)
	t.Parallel()
	f := variant(t, "continuous", "symbol a, h", "symbol a, h\nposition k = 1..2n-1", "at L[2i-1]  for i = 1..n", "at L[k]")
	outcomes := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{NoProof: true}))
	if !induction.AllFound(outcomes) {
		t.Fatalf("%+v", outcomes)
	}
	for _, k := range []int{1, 7, 8, 11} {
		truss := must(withNumbers(f).At([]int{k}).Build(9))
		for b, want := range springForces(t, truss, "lower") {
			bar, env := truss.Bars[b], withNumbers(f).Env(9)
			env.Own = true
			env.Set("k", rational.Whole(k))
			env.Set("i", rational.Whole(bar.Index.Ints()[0]))
			got := must(env.Eval(outcomes[slices.Index(f.BarGroups(), bar.Group)].Formula.Node()))
			if !agree(got, want) && !(want.Sign() == 0 && eval.Same(got, rational.Value{})) {
				t.Errorf("k = %d: %s is not %v", k, bar.Label, want)
			}
		}
	}
}
