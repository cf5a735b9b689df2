package induction

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

type at = inductiontest.At

// parabola is the rod with a rise of (2i − 1)·h in bar i. Held across only, a bar of length c yields by c³/(a²EF) times its loads.
var parabola = strings.NewReplacer("symbol a", "symbol a, h", "(i a, 0)", "(i a, i^2 h)").Replace(rod)

func wantProved(t *testing.T, o Outcome, err error) *expr.Node {
	t.Helper()
	if err != nil || o.Formula == nil {
		t.Fatalf("%s is not found: %s (%v)", o.Name, o.Reason, err)
	}
	if !o.Proved || !o.Rigid {
		t.Errorf("%s: %+v", o.Name, o.Proof)
	}
	return o.Formula.Node()
}

func TestEveryKindOfTrussIsProved(t *testing.T) {
	for _, c := range []struct {
		name, text string
		at         at
		want       string
	}{
		{"determinate", rod, nil, "P a n(n + 1)/(2EF)"},
		{"one redundant", inductiontest.TiedRod, nil, "P a n^2/(2EF)"},
		{"a chain", inductiontest.Ladder, at{"n": 10}, "6765P a/(10946EF)"},
		{"round", inductiontest.Wheel, at{"n": 4}, "P a/((2 + sqrt(2))EF)"},
		{"an open sum", parabola, at{"n": 2}, "P(2sqrt(a^2 + h^2)^3 + sqrt(a^2 + 9h^2)^3)/(a^2 EF)"},
		{"powers", strings.Replace(rod, "(i a, 0)", "(2^i a, 0)", 1), nil, "P a(2^(n + 1) - n - 2)/EF"},
		// Each bar carries half its own weight, and all of that beyond it.
		{"the weight of unlike bars", strings.Replace(parabola, "(P, 0) at L[i]", "weight (P/a, 0) on rod[i]", 1), at{"n": 2},
			"P(sqrt(a^2 + h^2)^3 (sqrt(a^2 + h^2)/2 + sqrt(a^2 + 9h^2)) + (a^2 + 9h^2)^2/2)/(a^3 EF)"},
		{"a moving load", strings.Replace(rod, "load all = (P, 0) at L[i] for i = 1..n", "position k = 1..n\nload all = (P, 0) at L[k]", 1), at{"n": 90, "k": 40}, "40P a/EF"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o, err := resultOf(t, c.text, Options{})
			inductiontest.Want(t, wantProved(t, o, err), c.at, c.want)
			if o.Chained != (c.text == inductiontest.Ladder) || o.Round != (c.text == inductiontest.Wheel) {
				t.Errorf("chained %v, round %v", o.Chained, o.Round)
			}
			unproved, err := resultOf(t, c.text, Options{NoProof: true})
			if err != nil || unproved.Formula == nil || unproved.Proof != (Proof{}) {
				t.Fatalf("with no proof: %+v, %s (%v)", unproved.Proof, unproved.Reason, err)
			}
			inductiontest.Want(t, unproved.Formula.Node(), c.at, c.want)
		})
	}
}

// From the fixed end, the joints of a ladder move as 1, 3, 8, 21, …, and the load on four panels is then 34.
func TestAllJointsAndBarsOfAChain(t *testing.T) {
	f := inductiontest.Family(t, inductiontest.Ladder)
	forces, err := Forces(t.Context(), f, []string{"tip"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	joints, err := Displacements(t.Context(), f, []string{"tip"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	bars, springs, along := wantProved(t, forces[0], nil), wantProved(t, forces[1], nil), wantProved(t, joints[0], nil)
	moves := []int{0, 1, 3, 8, 21}
	for i := 1; i <= 4; i++ {
		inductiontest.Want(t, along, at{"n": 4, "i": i}, fmt.Sprint(moves[i], "P a/(34EF)"))
		inductiontest.Want(t, bars, at{"n": 4, "i": i}, fmt.Sprint(moves[i]-moves[i-1], "P/34"))
		inductiontest.Want(t, springs, at{"n": 4, "i": i}, fmt.Sprint(-moves[i], "P/34"))
	}
}

func TestAllBarsOfARoundTruss(t *testing.T) {
	forces, err := Forces(t.Context(), inductiontest.Family(t, inductiontest.Wheel), []string{"out"}, Options{})
	if err != nil || len(forces) != 2 {
		t.Fatal(forces, err)
	}
	for _, o := range forces {
		formula := wantProved(t, o, nil)
		for _, n := range []int{3, 4, 6, 12} {
			for i := range n {
				inductiontest.Want(t, formula, at{"n": n, "i": i}, "P/(1 + 2sin(pi/n))")
			}
		}
	}
}

// At n = 77 the only support along the rod stands across it. No constant of the file says 77, and no fit goes so far.
func TestALoneMechanismIsFoundByTheChecker(t *testing.T) {
	o, err := resultOf(t, strings.Replace(rod, "support L[0] along x", "support L[0] along (n^2 - 5929, 1)", 1), Options{})
	formula := wantProved(t, o, err)
	if _, err := piecewise.Where([]string{"n"}, []int{77}).Eval(formula); !errors.Is(err, expr.ErrUndefined) || o.Mechanism == nil {
		t.Errorf("at n = 77 the error is %v, and the mechanism %v", err, o.Mechanism)
	}
	for _, n := range []int{76, 78} {
		inductiontest.Want(t, formula, at{"n": n}, "P a n(n + 1)/(2EF)")
	}
}

// The checker follows no range that ends at a square.
func TestAFileThatTheCheckerDoesNotTakeIsFitted(t *testing.T) {
	text := strings.NewReplacer("..n\n", "..n^2\n", "L[n]", "L[n^2]").Replace(rod)
	o, err := resultOf(t, text, Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, o, "P a n^2(n^2 + 1)/(2EF)")
	if o.Proved || o.Unproved == "" || len(o.Fitted) == 0 || len(o.Verified) < search.Unseen {
		t.Errorf("%+v, fitted at %v and verified at %v", o.Proof, o.Fitted, o.Verified)
	}
}

// With bars over two panels, the joints of a ladder of two obey 3u₁ = u₂ and 3u₂ = u₁ + Pa/EF.
func TestAWideChainHasItsEquationsAndFirstValues(t *testing.T) {
	o, err := resultOf(t, inductiontest.Ladder+"bar long[i] = L[i-2], L[i] stiffness 2EF for i = 2..n\n", Options{})
	if err != nil || o.Formula != nil || o.Reason == "" || o.Recurrence == nil || len(o.Known) < 2 {
		t.Fatalf("got %+v (%v)", o, err)
	}
	inductiontest.Want(t, o.Known[0].Formula.Node(), nil, "P a/(2EF)")
	inductiontest.Want(t, o.Known[1].Formula.Node(), nil, "3P a/(8EF)")
}

func TestACancelledDerivationHasNoFormula(t *testing.T) {
	f := inductiontest.Family(t, rod)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcomes, err := Results(ctx, f, f.Results(), Options{Progress: func([]int) { cancel() }})
	if err != nil || len(outcomes) != 1 || outcomes[0].Formula != nil || !errors.Is(outcomes[0].Stopped, context.Canceled) {
		t.Errorf("got %+v (%v)", outcomes, err)
	}
}

func TestCount(t *testing.T) {
	counts, err := Count(t.Context(), inductiontest.Family(t, inductiontest.Ladder))
	if err != nil {
		t.Fatal(err)
	}
	inductiontest.Want(t, counts.Joints.Node(), nil, "2n + 1")
	inductiontest.Want(t, counts.Bars.Node(), nil, "2n")
	inductiontest.Want(t, counts.Links.Node(), nil, "3n + 2")
}

// A unit force at joint j moves joint i by min(i, j)·a/EF. So with two masses Dunkerley's sum is 1 + 2, and under
// both forces the joints move by 2 and 3.
func TestTheFrequencyBoundsOfARod(t *testing.T) {
	b, err := FrequencyBounds(t.Context(), inductiontest.Family(t, rod+"find f = flexibility L[i] along x for i = 1..n\n"), "f", Options{})
	inductiontest.Want(t, wantProved(t, b.Own, err), nil, "a n(n + 1)/(2EF)")
	inductiontest.Want(t, b.Dunkerley(expr.Var("m")), at{"n": 2}, "sqrt(EF/(3m a))")
	if b.Rayleigh(expr.Var("m")) == nil {
		t.Fatal(b.Shape.Reason, b.Squares.Reason)
	}
	inductiontest.Want(t, b.Rayleigh(expr.Var("m")), at{"n": 2}, "sqrt(5EF/(13m a))")
}

// A checker that is given only the lemmas as they were printed must accept the result.
func TestTheLemmasOfAnArgumentSuffice(t *testing.T) {
	for _, text := range []string{inductiontest.TiedRod, inductiontest.Ladder, inductiontest.Wheel} {
		f := inductiontest.Family(t, text)
		a, err := Prove(t.Context(), f, f.Results(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		formula := wantProved(t, a.Outcomes[0], nil)
		printed := map[checker.Key]*expr.Node{}
		for _, l := range a.Lemmas {
			printed[l.Key] = l.Node
		}
		c, err := checker.For(t.Context(), a.Checker.Pattern, func(key checker.Key) (*expr.Node, error) { return printed[key], nil })
		if err == nil {
			err = c.Confirm(checker.Question{Result: f.Results()[0]}, formula)
		}
		if err != nil {
			t.Errorf("%s: %v", a.Outcomes[0].Name, err)
		}
	}
}

func TestAWheelWithNoSupportIsAMechanism(t *testing.T) {
	_, err := resultOf(t, strings.Replace(inductiontest.Wheel, "support A[0] along y\n", "", 1), Options{})
	if !errors.As(err, new(*statics.Mechanism)) {
		t.Error(err)
	}
}

func TestALoadOnAJointThatSmallWheelsLack(t *testing.T) {
	load := "at A[i] for i = 0..n-1"
	o, err := resultOf(t, strings.Replace(inductiontest.Wheel, load, load+" if i == 9", 1), Options{})
	inductiontest.Want(t, wantProved(t, o, err), at{"n": 9}, "0")
}

func TestAnArcThatStartsAt20DegreesIsRefused(t *testing.T) {
	o, err := resultOf(t, strings.ReplaceAll(inductiontest.Wheel, "2pi*i/n", "2pi*i/n + pi/9"), Options{})
	if err != nil || !strings.Contains(o.Reason, "an angle of π/9; only multiples of 15°") {
		t.Errorf("%s (%v)", o.Reason, err)
	}
}
