package family_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

func TestBuildSpellsOutTheRanges(t *testing.T) {
	truss := trusstest.Build(t, `order n >= 1
node J[i] = (2i, 0) for i = 0..n
bar odd[i] = J[i-1], J[i] for i = 1..n step 2
bar even[i] = J[i-1], J[i] for i = 1..n if i mod 2 == 0
support J[0] along x, y
load pull = (1, 0) at J[n]
`, 3)
	var bars []string
	for k, bar := range truss.Bars {
		bars = append(bars, fmt.Sprintf("%s %d-%d", bar.Label, bar.From, bar.To))
		if !truss.Offset(k)[0].Equal(rational.Whole(2)) {
			t.Errorf("%s spans %v", bar.Label, truss.Offset(k))
		}
	}
	if !slices.Equal(bars, []string{"odd[1] 0-1", "odd[3] 2-3", "even[2] 1-2"}) {
		t.Errorf("the bars are %q", bars)
	}
	if truss.Excess() != 3+2-2*4 || truss.Loads["pull"].Forces[0].Joint != 3 {
		t.Errorf("excess %d, loads %v", truss.Excess(), truss.Loads)
	}
}
