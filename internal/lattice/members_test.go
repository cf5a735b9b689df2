package lattice

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
)

// B is in line with A and C at n = 3, whatever a is, and falls on A at n = 5.
func TestMechanismsJudgesEachMember(t *testing.T) {
	f, err := family.Parse("pair.truss", `order n >= 1
symbol a
node A = (0, 0)
node B = ((5 - n)*a, (n - 3)*(n - 5)*a)
node C = (9a, 0)
bar p = A, B
bar q = B, C
support A along x, y
support C along x, y
`)
	if err != nil {
		t.Fatal(err)
	}
	found, err := Mechanisms(t.Context(), f, [][]int{{4}, {3}, {1}})
	if err != nil || found[0] != nil || found[1] == nil || found[2] != nil {
		t.Errorf("got %v, %v", found, err)
	}
	_, err = Mechanisms(t.Context(), f, [][]int{{5}})
	if err == nil || !strings.Contains(err.Error(), "in one place") {
		t.Errorf("got %v", err)
	}
}
