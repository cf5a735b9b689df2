package typeset

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
)

func TestFormulaAtAnOrderAddsItsNumbers(t *testing.T) {
	body, err := notation.Parse("n - 2 + a")
	if err != nil {
		t.Fatal(err)
	}
	f := &Formula{Branches: []Branch{{Body: body, Plain: Skeleton{Body: body}}}}
	for n, want := range map[int]string{1: "−1 + a", 2: "a", 5: "3 + a"} {
		if got := notation.Text.Print(f.Among([]int{0}, "n", n).Node()); got != want {
			t.Errorf("n = %d: %s, want %s", n, got, want)
		}
	}
}
