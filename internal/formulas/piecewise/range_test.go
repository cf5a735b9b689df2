package piecewise

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
)

func TestTheRangeOfAVariable(t *testing.T) {
	var c cells.Cell
	err := cells.Split(t.Context(), cells.Cell{}.From("n", 2).From("i", -3), func(p *cells.Path) {
		p.Assume(rational.Whole(20).Sub(rational.Symbol("i").Scale(rational.Int(3))))
		c = p.Cell()
	})
	if from, to, open, ok := Range(c, "i"); err != nil || from != -3 || to != 6 || open || !ok {
		t.Errorf("i runs from %d to %d; open: %v, known: %v, %v", from, to, open, ok, err)
	}
	if from, _, open, ok := Range(c, "n"); from != 2 || !open || !ok {
		t.Errorf("n runs from %d; open: %v, known: %v", from, open, ok)
	}
}
