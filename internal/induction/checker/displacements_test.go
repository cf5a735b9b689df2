package checker

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// pushedRow returns the checker of the row between two walls, with other formulas. The push moves
// J[1] by P·a(n − 1)/(n·EF), and the joints beyond it by less in equal steps.
func pushedRow(t *testing.T, pairs ...string) *Checker {
	t.Helper()
	c, err := row.with(pairs...).checker(t)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestDisplacementsOfAGroup(t *testing.T) {
	c := pushedRow(t)
	if err := c.Confirm(displacements("push", "J", 0), parse(t, "0 | i == 0 | P a (n - i)/(n EF)")); err != nil {
		t.Error(err)
	}
	wantRefusal(t, c.Confirm(displacements("push", "J", 0), parse(t, "0 | i == 0 or i == 50 | P a (n - i)/(n EF)")), 51, "the formula is false")
	wantRefusal(t, c.Confirm(displacements("push", "J", 1), parse(t, "0")), 0, `"unit at J.y: rod" is missing`)
	wantRefusal(t, c.Confirm(displacements("push", "J", 2), parse(t, "0")), 0, "no result push.J")
}

// The squares of 1 … n − 1 add up to (n − 1)n(2n − 1)/6.
func TestASumOfSquaresOfDisplacements(t *testing.T) {
	m := *pushedRow(t).Model
	squares := m.Finds[2]
	squares.Name, squares.Quantity = "squares", model.Squares
	m.Finds = []model.FindLine{squares}
	c, err := checkerOf(t, &m, pushedRow(t).formulas)
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Confirm(Question{Result: m.Results()[0]}, parse(t, "(P a/EF)^2 (n - 1)(2n - 1)/(6n)")); err != nil {
		t.Error(err)
	}
	wantRefusal(t, c.Confirm(Question{Result: m.Results()[0]}, parse(t, "(P a/EF)^2 (n - 1)^2/4")), 3, "the formula is false")
}

// A unit density in the rods pulls the left wall inward with the force a, and the wall pulls back.
func TestTheReactionsOfASelfStress(t *testing.T) {
	c := pushedRow(t)
	pulls, err := c.Unbalanced(SelfStress, "1")
	if err != nil || len(c.Mechanisms()) > 0 {
		t.Fatalf("%v, with the mechanisms %v", err, c.Mechanisms())
	}
	err = cells.Split(t.Context(), c.Orders, func(p *cells.Path) {
		wall := pattern.Label{Group: pattern.Group{Name: "J", Indices: 1}, Indices: []value{{}}}
		if got := field(pulls).at(p, wall)[0]; !got.Equal(rational.Symbol("a")) {
			t.Errorf("the pull is %v", got)
		}
		if excess := p.Total(c.Excess(), 1)[0]; !p.Vanishes(excess.Sub(excess.One())) {
			t.Errorf("there are %v redundants", excess)
		}
	})
	if err != nil {
		t.Error(err)
	}
}
