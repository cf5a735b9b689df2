package acceptance

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

// checkForces compares the formulas that were found with the stiffness method, bar by bar.
func checkForces(t *testing.T, f *family.Family, outcomes []induction.Outcome, points [][]int) (facts []fact) {
	g, formulas := withNumbers(f), map[string]*expr.Node{}
	for _, o := range outcomes {
		if o.Formula != nil {
			formulas[o.Name] = o.Formula.Node()
		}
	}
	for _, point := range points {
		truss := must(g.Build(point...))
		for k := 0; k < len(f.LoadCases()) && !isMechanism(t, truss); k++ {
			load := f.LoadCases()[k]
			all := springForces(t, truss, load)
			for b, bar := range truss.Bars {
				name, env := load+"."+bar.Group, g.Env(point...)
				if formulas[name] == nil {
					continue
				}
				for k, i := range bar.Index.Ints() {
					env.Set("ij"[k:k+1], rational.Whole(i))
				}
				if got, err := env.Eval(formulas[name]); err != nil || !agree(got, all[b]) {
					t.Fatalf("%s %s at %v: %v (%v), want %v", load, bar.Label, point, got, err, all[b])
				}
				if b%(1+len(truss.Bars)/9) == 0 {
					facts = append(facts, fact{name, valuesOf(g, point, bar.Index.Ints()...), all[b]})
				}
			}
		}
	}
	return facts
}

func TestForcesAgreeInEveryBar(t *testing.T) {
	t.Parallel()
	quick := []string{"girder", "mast", "skew", "lever", "k-lattice", "wedge", "fan", "cross", "quarter"}
	slow := []string{"rafter", "pratt", "howe", "camber", "portal", "arch", "two-span", "three-span", "fifths", "frame", "either"}
	for _, name := range sweep(quick, append(quick, slow...)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := must(catalogue.Open(path(name)))
			outcomes := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{}))
			for _, o := range outcomes {
				if o.Formula == nil {
					t.Fatalf("%s: %s", o.Name, o.Reason)
				}
			}
			facts := checkForces(t, f, outcomes, points(f, sweep([]int{43}, []int{43, 46})...))
			if sweep(name == "cross", name != "portal") { // the portal's forces are the slowest to derive a second time
				t.Run("sympy", func(t *testing.T) {
					checkSymPy(t, run(t, 0, "forces", path(name), "--format", "sympy"), "forces", facts)
				})
			}
		})
	}
}

func TestNoPrintedForceIsWrong(t *testing.T) {
	t.Parallel()
	const trials = 8
	// The first two lattices get no formula, and the search takes longest when it gives up.
	first, last := sweep(2, 0), sweep(3, trials-1)
	random, groups, found := rand.New(rand.NewPCG(8, 8)), 0, 0
	for trial := range trials {
		text, far := trusstest.RandomGirder(random), 140+random.IntN(9)
		if trial < first || trial > last {
			continue
		}
		f := must(family.Parse("random", text))
		outcomes, err := induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{MaxOrder: 80})
		if errors.Is(err, statics.ErrMechanism) {
			continue
		} else if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		for _, o := range outcomes {
			if groups++; o.Formula != nil {
				found++
			}
		}
		t.Run("lattice", func(t *testing.T) {
			t.Log(text)
			checkForces(t, f, outcomes, points(f, far))
		})
	}
	if found < groups*2/3 || found == 0 {
		t.Errorf("only %d of %d groups got a formula", found, groups)
	}
}
