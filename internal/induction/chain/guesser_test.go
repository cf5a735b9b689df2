package chain

import (
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/induction/layout"
)

func guesserOf(t *testing.T, text string) *Guesser {
	s := inductiontest.Sampler(t, text)
	return New(&guess.Fitted{Sampler: s.Light(false)}, s.Style)
}

func wantLadder(t *testing.T, sheet *layout.Sheet, u layout.Unknowns, form piecewise.Form) *expr.Node {
	t.Helper()
	drafts, err := sheet.Drafts(form, u)
	if err != nil {
		t.Fatal(err)
	}
	formula := drafts[0]().Formula.Node()
	for n, f := range map[int]string{1: "1/2", 2: "3/5", 3: "8/13", 4: "21/34", 10: "6765/10946"} {
		inductiontest.Want(t, formula, inductiontest.At{"n": n}, "("+f+") P a/EF")
	}
	return formula
}

func TestTheCheckerSumsAndConfirmsALadder(t *testing.T) {
	g := guesserOf(t, inductiontest.Ladder)
	c, err := checker.For(t.Context(), g.Pattern, guess.NewBook(g.Family, g).Formula)
	if err != nil {
		t.Fatal(err)
	}
	q := checker.Question{Result: g.Family.Results()[0]}
	sheet, u, err := g.Sheet(q)
	if err != nil {
		t.Fatal(err)
	}
	w := c.Worksheet(checker.Spelling{Bar: layout.Lengths(g.Pattern, sheet.Letters), Redundant: g.Spelling()})
	form, err := sheet.Read(w, c.Mechanisms(), u)
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Confirm(q, wantLadder(t, sheet, u, form)); err != nil {
		t.Error(err)
	}
}

func TestALadderWithoutTheChecker(t *testing.T) {
	g := guesserOf(t, inductiontest.Ladder)
	sheet, u, form, err := g.Direct(g.Family.Results()[0])
	if err != nil {
		t.Fatal(err)
	}
	wantLadder(t, sheet, u, form)
	if len(g.Evidence().Fitted) == 0 {
		t.Error("no orders are listed as fitted")
	}
}

func TestAChainThatReachesPastItsNeighboursIsRefused(t *testing.T) {
	g := guesserOf(t, inductiontest.Ladder+"bar long[i] = L[i-2], L[i] for i = 2..n\n")
	if err := g.Refusal(); !errors.Is(err, ErrWide) {
		t.Errorf("the error is %v", err)
	}
}

func TestAPositionMayNotMoveASupportOfAChain(t *testing.T) {
	g := guesserOf(t, inductiontest.Ladder+"position k = 1..n\nsupport L[k] along x\n")
	if err := g.Refusal(); err == nil || !strings.Contains(err.Error(), "give k a value") {
		t.Errorf("the error is %v", err)
	}
}

func TestSpringsThatGrowStifferHaveNoRatio(t *testing.T) {
	g := guesserOf(t, strings.Replace(inductiontest.Ladder, "stiffness EF/2", "stiffness i EF", 1))
	if _, _, _, err := g.Direct(g.Family.Results()[0]); !errors.Is(err, ErrNoRatio) {
		t.Errorf("the error is %v", err)
	}
}
