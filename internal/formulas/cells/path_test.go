package cells

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

// narrowed returns the points of a cell at which some affine forms are not negative.
func narrowed(t *testing.T, c Cell, forms ...string) Cell {
	for _, form := range forms {
		r, _ := c.rowOf(exprtest.Value(t, form))
		c = c.where(r)
	}
	return c
}

func TestInsideAndReachesAgainstBruteForce(t *testing.T) {
	odd, _ := narrowed(t, Cell{}.With("n", "i"), "i - 3", "2n - i").InClass("i", 2, 1)
	inside := func(n, i int) bool { return 3 <= i && i <= 2*n && i%2 == 1 }
	visits := 0
	err := Split(t.Context(), Cell{}.From("n", 1).From("i", 0), func(p *Path) {
		own := p.Inside(odd)
		next := p.Reaches(odd, map[string]value{"i": exprtest.Value(t, "n + i - 2")})
		for k := range 100 {
			n, i := 1+k/10, k%10
			if !p.Cell().has(n, i) {
				continue
			}
			visits++
			if own != inside(n, i) || next != inside(n, n+i-2) {
				t.Errorf("at n = %d, i = %d: %v and %v", n, i, own, next)
			}
		}
	})
	if err != nil || visits != 100 {
		t.Errorf("the cells hold %d points of 100: %v", visits, err)
	}
}

func TestTheRangeOfAVariable(t *testing.T) {
	c := narrowed(t, Cell{}.From("n", 2).From("i", -3), "20 - 3i", "n - i")
	for text, want := range map[string]int{"i": -3, "-i": -6, "n": 2, "i/2": -2, "3n - i": 4} {
		if got, bounded := c.Least(exprtest.Value(t, text)); got != want || !bounded {
			t.Errorf("the least %s is %d; known: %v", text, got, bounded)
		}
	}
	if got, bounded := c.Least(exprtest.Value(t, "-n")); bounded {
		t.Errorf("n ends at %d", -got)
	}
	if _, found := narrowed(t, c, "2 - n").InClass("n", 3, 1); found {
		t.Error("2 leaves 1 modulo 3")
	}
}

func TestADeeperCellKeepsAPoint(t *testing.T) {
	c := narrowed(t, Cell{}.From("n", 1).From("i", 4), "4 - i").Deeper(5)
	if point, _ := c.Point(); !slices.Equal(point, []int{6, 4}) || len(c.Variables()) != 2 {
		t.Errorf("the first point is %v", point)
	}
}

func TestAProductWithAFewValuesIsLinear(t *testing.T) {
	for last, want := range map[string]bool{"2": true, "100": false} {
		err := Split(t.Context(), narrowed(t, Cell{}.From("n", 1).From("s", 0), last+" - s"), func(p *Path) {
			got, linear := p.Linear(exprtest.Value(t, "2n s"))
			point, _ := p.Cell().Point()
			if linear != want || linear && !got.Equal(rational.Symbol("n").Scale(rational.Int(2*point[1]))) {
				t.Errorf("2n·s is %v at %v; linear: %v", got, point, linear)
			}
		})
		if err != nil {
			t.Error(err)
		}
	}
}

func TestASplitEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	runs := 0
	err := Split(ctx, Cell{}.From("n", 1), func(p *Path) {
		runs++
		p.Remainder(rational.Symbol("n"), 5)
		cancel()
	})
	if runs != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d runs, and then %v", runs, err)
	}
}

func TestAnEmptyCellIsNotVisited(t *testing.T) {
	if err := Split(t.Context(), narrowed(t, Cell{}.From("n", 1), "-n"), func(*Path) { t.Error("visited") }); err != nil {
		t.Error(err)
	}
}
