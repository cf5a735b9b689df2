package guess

import (
	"testing"

	"github.com/trussform/trussform/internal/induction/checker"
)

func TestAKeyIsDescribedInWords(t *testing.T) {
	for key, want := range map[checker.Key]string{
		{Kind: checker.Load, Of: "tip", Group: "post"}: "forces in the bars post under load case tip",
		{Kind: checker.Chain, Group: "post"}:           "forces in the bars post in the self-stresses",
		{Kind: checker.Redundant, Of: "tip"}:           "redundants under tip",
		{Kind: checker.Turn, Group: "L"}:               "elimination order of the joints L",
		{Kind: checker.Constant, Of: "X"}:              "constant X",
	} {
		if got := describe(key); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
