package checker

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

func asItIs(bar pattern.Part) pattern.Part { return bar }

// wantAnswer demands that a worksheet give one formula on all cells, in which X is the first Unknown.
func wantAnswer(t *testing.T, w Worksheet, q Question, formula string, more func(*cells.Path)) {
	t.Helper()
	visits := 0
	err := w.Each(q, func(p *cells.Path, _ pattern.Part, answer value) {
		visits++
		if want := p.Scope(nil).Bind("X", Unknown(0)).Eval(parse(t, formula)); !p.Vanishes(answer.Sub(want)) {
			t.Errorf("got %v, want %s", answer, formula)
		}
		more(p)
	})
	if err != nil || visits == 0 {
		t.Errorf("%d cells: %v", visits, err)
	}
}

// The unit force and the load strain the first rod alone, and the self-stress all n.
func TestAWorksheetLeavesTheUnknownsIn(t *testing.T) {
	c := pushedRow(t)
	w := c.Worksheet(Spelling{Bar: asItIs})
	wantAnswer(t, w, Question{Result: c.Model.Results()[0]}, "(P a + X a^2)/EF", func(p *cells.Path) {
		delta, gaps := w.Equations(p, "push")
		alone, none := w.Equations(p, "")
		for text, got := range map[string]value{"n a^3/EF": delta[0][0], "a^3 n/EF": alone[0][0], "P a^2/EF": gaps[0]} {
			if !p.Vanishes(got.Sub(p.Scope(nil).Eval(parse(t, text)))) || none != nil {
				t.Errorf("got %v, want %s", got, text)
			}
		}
	})
}

func TestWhatAWorksheetIsToldDoesNotReachTheVerdict(t *testing.T) {
	c, err := unshared.checker(t)
	if err != nil {
		t.Fatal(err)
	}
	w := c.Worksheet(Spelling{
		Bar: func(bar pattern.Part) pattern.Part {
			bar.Length = rational.Symbol("l")
			return bar
		},
		Redundant: func(*cells.Path, Key, []value) value { return value{} },
	})
	last := Question{Result: model.Result{Load: "pull", Find: "last", Quantity: model.BarForce}}
	wantAnswer(t, w, last, "P l/a", func(*cells.Path) {})
	wantRefusal(t, c.Confirm(last, parse(t, "P")), 1, "not compatible")
	wantRefusal(t, w.Each(forces("pull", "post"), nil), 0, "no result")
}
