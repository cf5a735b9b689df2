package recurrence

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/modular"
)

func TestAFractionComesBackFromItsResidue(t *testing.T) {
	for _, x := range []rational.Rat{{}, rational.Int(1), rational.Frac(-355, 113), rational.Frac(1<<29-1, 1<<29+2)} {
		if residue, ok := modular.Of(x); !ok || !fractionOf(residue).Equal(x) {
			t.Errorf("%v comes back as %v", x, fractionOf(residue))
		}
	}
}
