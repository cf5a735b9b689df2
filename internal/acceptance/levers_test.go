package acceptance

import (
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
)

// gerberFiles returns the Gerber girder with its orders declared either way round.
func gerberFiles() map[string]string {
	text := string(must(os.ReadFile(path("gerber"))))
	return map[string]string{"n first": text, "m first": strings.Replace(text, "order  n >= 1\norder  m >= 1", "order  m >= 1\norder  n >= 1", 1)}
}

func TestARatioMayHoldTheOtherOrder(t *testing.T) {
	long(t)
	t.Parallel()
	const published = "upper.end = P(4m² − 2m + 1 − (2m − 1)²(−1/(2m − 1))ⁿ)/(4m)"
	for name, text := range gerberFiles() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := must(family.Parse("gerber", text))
			outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
			if !induction.AllFound(outcomes) {
				t.Fatalf("%+v", outcomes)
			}
			checkResults(t, f, outcomes, [][]int{{1, 1}, {1, 4}, {4, 1}, {2, 3}, {3, 26}, {27, 3}})
			file := write(t, "gerber.truss", text)
			if got := run(t, 0, "derive", file, "--result", "upper.end"); !strings.Contains(got, published+"\n") {
				t.Errorf("got %s", got)
			}
			run(t, 0, "check", file, "--claim", published)
		})
	}
}

// Moments about the pier of a span give 2a·R(n) = Pa − b·R(n − 1), and R(0) = 0.
func TestARatioMayHoldSymbols(t *testing.T) {
	t.Parallel()
	f := must(catalogue.Open(path("overhang")))
	results := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
	forces := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{}))
	for _, o := range append(forces, results...) {
		if !o.Rigid {
			t.Fatalf("%s is not proved: %s%s", o.Name, o.Reason, o.Unproved)
		}
	}
	checkForces(t, f, forces, points(f, 30))
	facts := checkResults(t, f, results, points(f, 30))
	const byHand = "upper.end = P a(1 − (−b/(2a))ⁿ)/(2a + b)"
	if got := run(t, 0, "derive", path("overhang")); !strings.Contains(got, byHand+"\n") {
		t.Errorf("got %s", got)
	}
	run(t, 1, "check", path("overhang"), "--claim", "upper.end = P a(1 − (b/(2a))ⁿ)/(2a + b)")
	t.Run("sympy", func(t *testing.T) {
		checkSymPy(t, run(t, 0, "derive", path("overhang"), "--format", "sympy"), "results", facts)
	})
}

func TestForcesChangeByARatioFromSpanToSpan(t *testing.T) {
	t.Parallel()
	text := gerberFiles()["n first"]
	fixed := strings.Replace(text, "order  m >= 1", "let m = 3", 1)
	for _, text := range sweep([]string{fixed}, []string{fixed, text}) {
		f := must(family.Parse("gerber", text))
		outcomes := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{}))
		if !induction.AllFound(outcomes) {
			t.Fatalf("%+v", outcomes)
		}
		checkForces(t, f, outcomes, points(f, 28))
	}
}

// With equal arms the ratio is 1, where the general formula divides by zero.
func TestEqualArmsHaveALimitOfTheirOwn(t *testing.T) {
	t.Parallel()
	if text := run(t, 0, "derive", path("levers")); !strings.Contains(text, "needs a formula of its own") {
		t.Error(text)
	}
	if text := attempt(t, "limit", path("levers"), "--set", "b=a", "--result", "tip.f").stdout; strings.Contains(text, "division by zero") || !strings.Contains(text, "→") {
		t.Error(text)
	}
}
