package fitted

import (
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/recurrence/search"
)

const rod = inductiontest.Rod

type at = inductiontest.At

var (
	end       = checker.Question{Result: model.Result{Load: "all", Find: "end", Quantity: model.Displacement}}
	rodForces = checker.Question{Result: model.Result{Load: "all", Quantity: model.BarForce}, Group: "rod"}
	rodJoints = checker.Question{Result: model.Result{Load: "all", Quantity: model.Displacement}, Group: "L"}
)

func TestDerive(t *testing.T) {
	for _, c := range []struct {
		name, text string
		question   checker.Question
		i          int
		want       string
	}{
		{"a displacement", rod, end, 0, "P a n(n + 1)/(2EF)"},
		{"all forces", rod, rodForces, 1, "P n"},
		{"all displacements", rod, rodJoints, 2, "P a (2n - 1)/EF"},
		{"a displacement with a redundant", inductiontest.TiedRod, end, 0, "P a n^2/(2EF)"},
		{"a force that the redundant shares", inductiontest.TiedRod, rodForces, 1, "P n/2"},
		{"a force beyond the redundant", inductiontest.TiedRod, rodForces, 2, "P(n - 1)"},
		// Held across only, a bar of length c at a slope carries c/a times as much, and yields by c³/a² times that of its loads.
		{"a length with a root", strings.NewReplacer("symbol a", "symbol a, h", "(i a, 0)", "(i a, i h)").Replace(rod), end, 0, "P sqrt(a^2 + h^2)^3 n(n + 1)/(2a^2 EF)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, err := Derive(inductiontest.Sampler(t, c.text), c.question)
			if err != nil {
				t.Fatal(err)
			}
			for _, n := range []int{2, 3, 1001} {
				inductiontest.Want(t, a.Formula.Node(), at{"n": n, "i": c.i}, c.want)
			}
			if len(a.Verified) < search.Unseen {
				t.Errorf("it was verified at %v only", a.Verified)
			}
		})
	}
}

func TestTooFewOrdersLeaveTheValues(t *testing.T) {
	s, err := samples.New(t.Context(), inductiontest.Family(t, rod), samples.Options{MaxOrder: 3})
	if err != nil {
		t.Fatal(err)
	}
	a, err := Derive(s, end)
	if !errors.As(err, new(*search.NotFound)) || a.Formula != nil || len(a.Known) != 3 {
		t.Fatalf("got %v and %v (%v), want three values", a.Formula, a.Known, err)
	}
	for k, want := range []string{"P a/EF", "3P a/EF", "6P a/EF"} {
		inductiontest.Want(t, a.Known[k].Formula.Node(), nil, want)
	}
}

// On a parabola each bar has a length of its own.
func TestASumOfUnlikeRootsIsGivenUpAtOnce(t *testing.T) {
	parabola := strings.NewReplacer("symbol a", "symbol a, h", "(i a, 0)", "(i a, i^2 h)").Replace(rod)
	if a, err := Derive(inductiontest.Sampler(t, parabola), end); !errors.As(err, new(*samples.GrowthError)) || a.Formula != nil {
		t.Errorf("got %v (%v)", a.Formula, err)
	}
}

func TestTheFirstBarOfARodIsCritical(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	stretched, err := Critical(s, rodForces, 1)
	if err != nil {
		t.Fatal(err)
	}
	inductiontest.Want(t, stretched.Formula.Node(), at{"n": 1000, "i": 1}, "1000P")
	inductiontest.Want(t, stretched.Formula.Node(), at{"n": 1000, "i": 2}, "0")
	if VerifyCritical(s, rodForces, -1, stretched.Formula, [][]int{{4}}) == nil {
		t.Error("the most stretched bar passed as the most compressed")
	}
}

// The last bar carries Q and the others P, and nothing says which is more.
func TestCriticalBarsMayDependOnTheSymbols(t *testing.T) {
	text := strings.NewReplacer("symbol a", "symbol a, Q", "load all = (P, 0) at L[i] for i = 1..n", "load all = (Q, 0) at L[n]\nload all = (P - Q, 0) at L[n-1]").Replace(rod)
	if _, err := Critical(inductiontest.Sampler(t, text), rodForces, 1); !errors.Is(err, ErrDependsOnSymbols) {
		t.Errorf("the error is %v", err)
	}
}
