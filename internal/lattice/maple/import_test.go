package maple

import (
	"testing"

	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

func TestLoopsBecomeRanges(t *testing.T) {
	got, err := Import(t.Context(), "w.txt", `n:=3:
for i to n+1 do x[i]:=2*(i-1): y[i]:=0: od:
for i to n do N[i]:=[i,i+1]: od:`)
	if err != nil {
		t.Fatal(err)
	}
	// The worksheet has n = 3, but the family has every order.
	truss := trusstest.Build(t, got.Text, 5)
	if len(truss.Joints) != 6 || len(truss.Bars) != 5 || !truss.Joints[5].At[0].Equal(rational.Whole(10)) {
		t.Errorf("got\n%s", got.Text)
	}
	if len(got.ToDo) == 0 {
		t.Error("the user is not told that supports are missing")
	}
}
