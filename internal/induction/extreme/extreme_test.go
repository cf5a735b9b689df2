package extreme

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/model"
)

// groupOf returns the bars i = 1..last, with a force in the given orders, which start at 1.
func groupOf(t *testing.T, force, last string, orders ...string) Group {
	t.Helper()
	body, err := notation.Parse(force)
	end, other := notation.Parse(last)
	if err != nil || other != nil {
		t.Fatal(err, other)
	}
	when := expr.All(expr.Relation(expr.Int(1), "<=", expr.Var("i")), expr.Relation(expr.Var("i"), "<=", end))
	g := Group{Indices: []string{"i"}, Force: &typeset.Formula{Branches: []typeset.Branch{{When: when, Body: body}}}}
	for _, name := range orders {
		g.Orders = append(g.Orders, model.Order{Name: name, Least: 1})
	}
	return g
}

// compareWithEachBar checks both senses against a plain walk over the bars, at some orders.
func compareWithEachBar(t *testing.T, g Group, points [][]int) {
	t.Helper()
	branch, names := g.Force.Branches[0], append(g.names(), "i")
	for _, sense := range []int{1, -1} {
		form, err := g.Greatest(context.Background(), sense)
		if err != nil {
			t.Fatalf("%v: %v", notation.Plain.Print(branch.Body), err)
		}
		for _, point := range points {
			last, _ := piecewise.Where(names, point).Int(branch.When.Args[1].Args[1])
			forces, greatest := make([]value, last+2), value{}
			for i := 1; i <= last; i++ {
				forces[i], _ = piecewise.Where(names, append(point, i)).Eval(branch.Body)
				if sign, _ := eval.Sign(forces[i].Sub(greatest)); sign == sense {
					greatest = forces[i]
				}
			}
			there := form.Restrict(names, point)
			for i, force := range forces {
				got, err := there.At(g.Indices, []int{i})
				critical := !greatest.IsZero() && force.Equal(greatest)
				if critical != (err == nil) || critical && !got.Values[typeset.ValueKey].Equal(force) {
					t.Fatalf("%v, sense %d, at %v: bar %d has %v (%v), and the greatest is %v", notation.Plain.Print(branch.Body), sense, point, i, got, err, greatest)
				}
			}
		}
	}
}

func TestOneOrder(t *testing.T) {
	points := [][]int{{150}, {151}, {301}}
	for n := 1; n <= 20; n++ {
		points = append(points, []int{n})
	}
	for _, force := range []string{
		"7",
		"i(2n - i)",
		"(n - i + 1)(300 - n + i)",
		"i(3n + 40sqrt(2)/n - 4i)",
		"n + (-1)^i",
		"sqrt(i^2 + n^2) (-1)^i",
		"max(150 - i, i - 3) - n",
		"-abs(2i - n) + 3",
	} {
		compareWithEachBar(t, groupOf(t, force, "2n", "n"), points)
	}
}

func TestTwoOrders(t *testing.T) {
	var points [][]int
	for k := range 81 {
		points = append(points, []int{1 + k/9, 1 + k%9})
	}
	for _, force := range []string{"i(m - i)", "m - i", "min(i, m) - 3", "n(2i - m - 4)"} {
		compareWithEachBar(t, groupOf(t, force, "n", "n", "m"), append(points, []int{40, 7}, []int{7, 40}))
	}
}

func TestRandomParabolas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(most int) int { return random.IntN(2*most+1) - most }
	for range 12 {
		force := fmt.Sprintf("(%d)i^2 + (%d)i n + (%d)i + (%d)n + (%d)(-1)^i", pick(2), pick(3), pick(30), pick(5), pick(1))
		var points [][]int
		for n := 1; n <= 40; n += 1 + n/12 {
			points = append(points, []int{n})
		}
		compareWithEachBar(t, groupOf(t, force, "n + 1", "n"), points)
	}
}

// The crest lies near n/√3, which no residue classes follow.
func TestIrrationalCrestIsUndecided(t *testing.T) {
	if form, err := groupOf(t, "i(n^2 - i^2)", "n", "n").Greatest(context.Background(), 1); err == nil {
		t.Errorf("got %v", form)
	}
}
