package acceptance

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

// notAffine lists the built-in families that the checker cannot take.
func notAffine() []string { return []string{"fink", "viaduct"} }

func TestEveryBuiltInIsProved(t *testing.T) {
	t.Parallel()
	rigidityIsSampled := []string{"rafter", "mast", "baltimore", "pennsylvania"}
	for _, name := range catalogue.Names() {
		f := must(catalogue.Open(name))
		if slices.Contains(notAffine(), name) || sweep(slices.Contains([]string{"pennsylvania", "crossed", "diamond"}, name), false) {
			continue
		}
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		if sweep(false, true) {
			outcomes = append(outcomes, must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{}))...)
		}
		for _, o := range outcomes {
			if !o.Proved || !o.Rigid && !slices.Contains(rigidityIsSampled, name) {
				t.Errorf("%s: %s: %+v %s", name, o.Name, o.Proof, o.Reason)
			}
		}
	}
}

// Joint M hangs on a bar along (−5a, h) and a link along (−n·a, 7h), which are in line at n = 35.
// With the link along (−m·a, 2n·h) they are so where m = 10n.
func TestMechanismsThatNoPoleShowsAreFound(t *testing.T) {
	t.Parallel()
	text := string(must(os.ReadFile("../../testdata/misleading/lone-mechanism.truss")))
	lone := must(family.Parse("lone", text))
	line := must(family.Parse("line", strings.NewReplacer("symbol", "order m >= 1\nsymbol", "(-a*n, 7h)", "(-a*m, 2n*h)").Replace(text)))
	for f, isMechanism := range map[*family.Family]func(n, m int) bool{
		lone: func(n, _ int) bool { return n == 35 },
		line: func(n, m int) bool { return m == 10*n },
	} {
		o := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))[0]
		if !o.Proved || !o.Rigid {
			t.Fatalf("%s: %+v %s", f.File, o.Proof, o.Reason)
		}
		for _, n := range []int{1, 2, 34, 35, 36, 977} {
			for _, m := range []int{1, 10*n - 1, 10 * n, 10*n + 1} {
				_, err := f.Env([]int{n, m}[:len(f.Orders)]...).Eval(o.Formula.Node())
				if errors.Is(err, expr.ErrUndefined) != isMechanism(n, m) {
					t.Errorf("%s at n = %d, m = %d: %v", f.File, n, m, err)
				}
			}
		}
	}
}

func TestRandomGirdersAreProved(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(15, 1))
	derived, proved := 0, 0
	for derived < sweep(4, 300) {
		text := trusstest.RandomGirder(random)
		f := must(family.Parse("random", text))
		outcomes, err := induction.Results(t.Context(), f, f.Results(), induction.Options{MaxOrder: 130})
		if errors.Is(err, statics.ErrMechanism) {
			continue
		}
		o := must(outcomes, err)[0]
		if o.Formula == nil {
			continue
		}
		derived++
		if !o.Proved {
			t.Logf("not proved: %s\n%s", o.Unproved, text)
			continue
		}
		proved++
		if checkResults(t, f, outcomes, [][]int{{2}, {3}, {30 + random.IntN(12)}}); t.Failed() {
			t.Fatal(text)
		}
	}
	t.Logf("%d of %d are proved", proved, derived)
	if 100*proved < 95*derived {
		t.Fail()
	}
}

// The forces of this lattice follow no law that is sought, but its left reaction is half the load.
func TestAReactionIsProvedByTheWholeTruss(t *testing.T) {
	t.Parallel()
	f := must(family.Parse("skew", `order n >= 2
symbol a, h
node L[i] = (i*a, -(i mod 2)h) for i = 0..2n
node U[i] = (i*a, h) for i = 0..2n
bar lower[i] = L[i-1], L[i] for i = 1..2n
bar upper[i] = U[i-1], U[i] for i = 1..2n
bar post[s] = L[2s*n], U[2s*n] for s = 0..1
bar up[i] = L[i], U[i+1] for i = 0..2n-1
bar down[i] = U[i], L[i+2] for i = 0..2n-2
support L[0] along x, y
support L[2n] along y
load p = (0, -P) at U[i] for i = 0..2n
find left = reaction L[0] along y
`))
	noFormulas := func(checker.Key) (*expr.Node, error) { return nil, nil }
	c := must(checker.For(t.Context(), must(pattern.Read(t.Context(), &f.Model)), noFormulas))
	n, load := expr.Var("n"), expr.Var("P")
	half := expr.Product(load, expr.Sum(n, expr.Over(expr.Int(1), expr.Int(2))))
	if err := c.Confirm(checker.Question{Result: f.Results()[0]}, half); err != nil {
		t.Error(err)
	}
	for _, wrong := range []*expr.Node{expr.Negate(half), expr.Product(load, n)} {
		if c.Confirm(checker.Question{Result: f.Results()[0]}, wrong) == nil {
			t.Errorf("%s is proved", notation.Plain.Print(wrong))
		}
	}
}
