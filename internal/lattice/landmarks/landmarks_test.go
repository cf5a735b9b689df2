package landmarks

import (
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

const chord = `order n >= 1
symbol a
node L[i] = (i a, 0) for i = 0..2n
bar lower[i] = L[i-1], L[i] for i = 1..2n
find d = displacement L[n] along x
`

func survey(t *testing.T, text string) *Map {
	t.Helper()
	f, err := family.Parse("test.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	p, err := pattern.Read(t.Context(), &f.Model)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Survey(t.Context(), f, p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLandmarksLieWhereThePatternChanges(t *testing.T) {
	for _, c := range []struct {
		line     string
		changes  []int // by hand: the first order of each new pattern
		followed bool
	}{
		{"load p = (P, 0) at L[i] for i = 1..min(2n, 400)", []int{201, 401}, false},
		{"load p = (P, 0) at L[n] if (n - 150)(n - 153) <= 0", []int{150, 154}, false},
		{"load p = (P, 0) at L[n] if sum(j, j, 1, n) > 30000", []int{245}, false},
		{"load p = (max(n, 7000) P, 0) at L[n]", []int{7001}, false},
		{"node M = (a, min(3n, 999) a)", []int{334}, false},
		{"load p = (P, 0) at L[n] if sum(1/j, j, 1, n) > 8", []int{1674}, true},
		{"load p = (P, 0) at L[n] if 2^n > 10^30", []int{100}, true},
		{"load p = (sqrt((2^n - 10^60)^2) P, 0) at L[n]", []int{200}, true},
		{"load p = ((4^n - 2*10^60*2^n + 10^120)^(1/2) P, 0) at L[n]", []int{200}, true},
		{"load p = (0^((n - 211)^2) P, 0) at L[n]", []int{211}, true},
		{"load p = (P/(2^n - 2^200), 0) at L[n]", []int{200}, true},
		{"load p = (sqrt(n^2 + (-1)^n + 1) P, 0) at L[n]", nil, false},
	} {
		m := survey(t, chord+c.line)
		marks := m.Along(t.Context(), nil)
		for _, n := range c.changes {
			if !slices.Contains(marks, n) && !slices.Contains(marks, n-1) {
				t.Errorf("%s: no landmark at %d among %v", c.line, n, marks)
			}
		}
		if c.followed != (len(m.Followed) == 1 && m.Followed[0].Line == 6 && m.Followed[0].UpTo >= Horizon) {
			t.Errorf("%s: followed %v", c.line, m.Followed)
		}
	}
}

func TestAPlainFileHasNoLateLandmark(t *testing.T) {
	if marks := survey(t, chord).Along(t.Context(), nil); len(marks) > 0 && slices.Max(marks) > 3 {
		t.Errorf("the landmarks are %v", marks)
	}
}

func TestEachChamberOfTwoOrdersHasAPoint(t *testing.T) {
	m := survey(t, "order m >= 1\n"+chord+"load p = (P, 0) at L[n] if n > 40 and m > 3n")
	points, err := m.Chambers(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	met := map[[2]bool]bool{}
	for _, point := range points {
		met[[2]bool{point[1] > 40, point[0] > 3*point[1]}] = true
	}
	if len(met) != 4 {
		t.Errorf("the points %v meet only %v", points, met)
	}
}
