package pattern

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

const zigzag = `order n >= 1
symbol a, h
node L[i] = (i a, min(i, 7) h) for i = 0..2n
node U[2i+1] = (i a, -(1 + i mod 3) h) for i = 0..n
node U[0] = L[0]
bar lower[i] = L[i-1], L[i] for i = 1..2n
bar web[3i] = L[2i], U[2i+1] stiffness (1 + floor(i/2)) EF for i = 0..n if i != 4
bar web[-1] = L[0], U[9] if n >= 4
bar long[i] = U[0], L[i] for i = 2n..2 step -3
`

func read(t *testing.T, text string) *Pattern {
	t.Helper()
	f, err := family.Parse("test.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Read(t.Context(), &f.Model)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Building one truss shares no code with the cells, so it is the judge.
func TestBarsAreThoseOfEachTruss(t *testing.T) {
	p := read(t, zigzag)
	if len(p.Gaps) > 0 {
		t.Fatal(p.Gaps[0])
	}
	for _, n := range []int{1, 2, 3, 4, 5, 9} {
		truss, err := (&family.Family{Model: *p.Model}).Build(n)
		if err != nil {
			t.Fatal(err)
		}
		want := map[string]string{}
		for k, bar := range truss.Bars {
			want[bar.Label.String()] = fmt.Sprint(truss.Offset(k), bar.Stiffness)
		}
		got := map[string]string{}
		for _, group := range p.Model.BarGroups() {
			for i := -2; i <= 3*n+2; i++ {
				_ = cells.Split(t.Context(), p.Orders, func(path *cells.Path) { // fails where there is no such bar
					gap := rational.Symbol("n").Sub(rational.Whole(n))
					path.Assume(gap)
					path.Assume(gap.Neg())
					bar := Find(path, Label{Group{group, 1}, []value{rational.Whole(i)}}, "bar", p.Bars)
					if !path.Failed() {
						offset := model.Vec{path.Simplify(bar.Vector[0]), path.Simplify(bar.Vector[1])}
						got[fmt.Sprintf("%s[%d]", group, i)] = fmt.Sprint(offset, path.Simplify(bar.Stiffness))
					}
				})
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("at n = %d the bars are\n%v\nwant\n%v", n, got, want)
		}
	}
}

func TestErrorsAtFarOrdersAreGaps(t *testing.T) {
	for _, c := range []struct {
		line, want string
		order      int
	}{
		{"bar far = L[0], L[977 - n] if n > 900", "zero length", 977},
		{"bar far = L[0], U[2n] if n == 977", "there is no joint U[1954]", 977},
		{"node L[5000] = (a, a)", "joint L[5000] is defined twice", 2500},
		{"load p = (P/(n - 977), 0) at L[0]", "division by zero", 977},
		{"bar far = L[0], L[1] stiffness (977 - n) EF", "not positive", 977},
	} {
		p := read(t, zigzag+c.line)
		found := false
		for _, gap := range p.Gaps {
			point, _ := gap.Cell.Point()
			found = found || !gap.Undecided && point[0] == c.order && strings.Contains(gap.Error(), c.want)
		}
		if !found {
			t.Errorf("%s: the gaps are %v", c.line, p.Gaps)
		}
	}
}

func TestWhatIsNotAffineIsUndecided(t *testing.T) {
	p := read(t, zigzag+"node X[i] = (i a, 9h) for i = 1..2^n")
	if len(p.Gaps) != 1 || !p.Gaps[0].Undecided || p.Gaps[0].Line.Line != 10 {
		t.Errorf("the gaps are %v", p.Gaps)
	}
}

func TestAChainOfSecondNamesIsUndecided(t *testing.T) {
	f, err := family.Parse("chain", `order n >= 1
node A[0] = (0, 0)
node A[i] = A[i-1] for i = 1..n
node B = (1, 0)
bar b = A[n], B
support A[0] along x, y
support B along y
`)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Read(t.Context(), &f.Model)
	if err != nil || len(p.Gaps) == 0 || slices.ContainsFunc(p.Gaps, func(g Gap) bool { return !g.Undecided }) {
		t.Errorf("%v, %v", p.Gaps, err)
	}
}
