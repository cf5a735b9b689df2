package acceptance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// The values come from a separate exact solver, with all symbols 1.
func TestLateChangesAreFound(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name  string
		point []int
		want  string
	}{
		{"both-orders", []int{20, 25}, "37684.920923"},
		{"close-roots", []int{151}, "4591856.18499"},
		{"summed-condition", []int{245}, "915587471.616"},
	} {
		f := must(catalogue.Open("../../testdata/misleading/" + c.name + ".truss"))
		o := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))[0]
		if o.Formula == nil {
			t.Fatalf("%s: %s", c.name, o.Reason)
		}
		env := f.WithNumbers(func(string) rational.Rat { return rational.Int(1) }).Env(c.point...)
		printedAs(t, c.name, eval.Float64(must(env.Eval(o.Formula.Node()))), c.want)
	}
	const summed = "../../testdata/misleading/summed-condition.truss"
	if out := run(t, 0, "table", summed, "--set", "n=245,a=1,h=1,P=1,EF=1", "--digits", "12"); !strings.Contains(out, "915587471.616") {
		t.Errorf("the table is\n%s", out)
	}
	run(t, 1, "check", summed, "--claim", "w.f = P(n(2n^2 + 1)a^3/3 + (n - 1)h^3 + n(a^2 + h^2)^(3/2))/(h^2 EF)")
}

const console = `symbol a, h
node L[i] = (i*a, 0) for i = 0..n
node U[i] = (i*a, h) for i = 0..n
bar lo[i] = L[i-1], L[i] for i = 1..n
bar up[i] = U[i-1], U[i] for i = 1..n
bar di[i] = U[i-1], L[i] for i = 1..n
support L[0] along x, y
support U[0] along x, y
load w = (0, -P) at L[n]
find f = displacement L[n] along -y
`

// lateLines returns lines that change the console at about the order k, and points at which they do.
func lateLines(random *rand.Rand, twoOrders bool) (lines string, changes [][]int) {
	const posts = "bar po[i] = L[i], U[i] for i = 1..n\n"
	if twoOrders {
		k, l := 12+random.IntN(15), 12+random.IntN(40)
		return fmt.Sprintf([]string{
			posts + "load w = (0, -P) at L[n] if n > %d and m > %d",
			posts + "load w = (0, -P) at L[n] if n == %d and m == %d",
			posts + "load w = (0, -P) at L[n] if n + 2m >= %d + 2*%d",
			posts + "load w = (0, -P) at L[i] for i = %d..n if m > %d",
			"bar po[i] = L[i], U[i] stiffness (1 + min(1, max(0, m - %[2]d), max(0, n - %[1]d))) EF for i = 1..n",
		}[random.IntN(5)], k, l), [][]int{{k, l}, {k + 9, l}, {k, l + 9}, {k + 30, l + 30}}
	}
	k := 30 + random.IntN(200)
	return fmt.Sprintf([]string{
		posts + "load w = (0, -P) at L[i] for i = %d..n",
		posts + "load w = (0, -P) at L[n] if n == %d",
		posts + "load w = (0, -P) at L[n] if n^2 + n > %d^2",
		posts + "load w = (0, -P) at U[i] for i = 1..n if 2i > n and i > %d",
		posts + "load w = (0, -P) at L[n] if n > %d and n mod 3 == 1",
		posts + "load w = (abs(n - %d) P, 0) at L[n]",
		posts + "load w = (0, -P) at L[n] if 2^n > 2^%d + n",
		"bar po[i] = L[i], U[i] stiffness (1 + min(1, max(0, i - %d))) EF for i = 1..n",
	}[random.IntN(8)], k), [][]int{{k}, {k + 3}, {2 * k}}
}

func TestFormulasHoldOnBothSidesOfALateChange(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(14, 1))
	for trial := range sweep(3, 30) {
		twoOrders := trial%3 == 2
		lines, changes := lateLines(random, twoOrders)
		text := "order n >= 1\n" + console + lines
		if twoOrders {
			text = "order n >= 1\norder m >= 1\n" + console + lines
		}
		f := must(family.Parse("late", text))
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		if outcomes[0].Formula == nil {
			t.Errorf("%s: %s", lines, outcomes[0].Reason)
		}
		var around [][]int
		for _, change := range changes {
			for step := -1; step <= 1; step++ {
				point := []int{change[0] + step, change[len(change)-1] + step}
				around = append(around, point[:len(change)])
			}
		}
		if checkResults(t, f, outcomes, around); t.Failed() {
			t.Fatal(lines)
		}
	}
}
