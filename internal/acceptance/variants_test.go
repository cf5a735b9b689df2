package acceptance

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
)

// reloaded returns a family with other loads and finds.
func reloaded(name string, lines ...string) *family.Family {
	var kept []string
	for line := range strings.Lines(must(catalogue.Open(path(name))).Text) {
		if word, _, _ := strings.Cut(line, " "); word != "load" && word != "find" && word != "claim" {
			kept = append(kept, line)
		}
	}
	return must(family.Parse(name, strings.Join(kept, "")+"\n"+strings.Join(lines, "\n")+"\n"))
}

// agreeAtEveryPlace compares the results of a family with the stiffness method at one order.
func agreeAtEveryPlace(t *testing.T, f *family.Family, outcomes []induction.Outcome, n int) {
	t.Helper()
	for _, place := range must(f.Places(n)) {
		for k, want := range bySprings(t, must(withNumbers(f).At(place).Build(n))) {
			o := outcomes[k]
			if o.Formula == nil {
				t.Fatalf("%s: %s", o.Name, o.Reason)
			}
			if got := atPlace(f, o.Formula, []int{n}, place); !agree(got, want) {
				t.Errorf("%s at n = %d, %v: want %v", o.Name, n, place, want)
			}
		}
	}
}

func TestInfluenceLinesWhereTheRedundancyGrows(t *testing.T) {
	long(t)
	t.Parallel()
	for _, c := range []struct {
		name  string
		lines []string
	}{
		{"crossed", []string{"load moving = (0, -P) at L[k]", "find cut = force lower[k]"}},
		{"continuous", []string{"load moving = (0, -P) at L[k]", "find end = reaction L[0] along y"}},
		{"continuous", []string{"load first = (0, -P) at L[1]", "find cut = force lower[k]"}},
	} {
		f := reloaded(c.name, append([]string{"position k = 1..2n-1"}, c.lines...)...)
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		if o := outcomes[0]; !o.Proved {
			t.Errorf("%s: %+v %s", c.name, o.Proof, o.Reason)
		}
		agreeAtEveryPlace(t, f, outcomes, 7)
	}
}

func TestEachKindOfLoadOnARoundTruss(t *testing.T) {
	t.Parallel()
	families := []*family.Family{
		reloaded("dome", "symbol e, d, g", "load sun = strain e in ring", "load fit = misfit d in brace[0]",
			"load sink = settlement (d, 0, -d) at A[0]", "load own = weight (0, 0, -g) on all", "find sag = displacement B[0] along -z"),
		reloaded("vault", "support L[2n] along x", "symbol e, d, s", "load all3 = strain e in upper", "load all3 = misfit d in lower[1]",
			"load all3 = settlement (s, -s) at L[0]", "find thrust = reaction L[0] along x"),
	}
	for _, f := range families {
		agreeAtEveryPlace(t, f, must(induction.Results(t.Context(), f, f.Results(), induction.Options{})), 6)
	}
}

func TestOpenSumsAreBuiltForAMovingLoadAndForOwnWeight(t *testing.T) {
	t.Parallel()
	const find = "find sag = displacement L[0] along -y"
	moving := reloaded("tapered", "position k = 0..n-1", "load moving = (0, -P) at L[k]", find)
	own := reloaded("tapered", "symbol g", "load own = weight (0, -g) on all", find)
	for _, f := range sweep([]*family.Family{moving}, []*family.Family{moving, own}) {
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		if o := outcomes[0]; !o.Proved {
			t.Fatalf("%s: %s%s", o.Name, o.Reason, o.Unproved)
		}
		agreeAtEveryPlace(t, f, outcomes, 5)
	}
}

func TestOpenSumsAreBuiltForDisplacements(t *testing.T) {
	long(t)
	t.Parallel()
	for _, o := range must(induction.Displacements(t.Context(), must(catalogue.Open(path("tapered"))), []string{"tip"}, induction.Options{})) {
		if !o.Proved {
			t.Errorf("%s: %s%s", o.Name, o.Reason, o.Unproved)
		}
	}
}

// The ends of the lower chord are joints of the upper one, whose displacements have no law.
func TestAGroupWithALawIsProvedBesideOneWithout(t *testing.T) {
	t.Parallel()
	for _, o := range must(induction.Displacements(t.Context(), must(catalogue.Open("rafter")), []string{"lower"}, induction.Options{})) {
		if o.Proved != (o.Name == "lower.L.x") {
			t.Errorf("%s: %+v %s", o.Name, o.Proof, o.Reason)
		}
	}
}
