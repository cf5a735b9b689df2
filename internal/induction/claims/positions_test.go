package claims

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/model"
)

// With one load at L[k], k bars are stretched, and the end moves by Pak/EF.
func TestClaimsInAPosition(t *testing.T) {
	text := strings.NewReplacer("symbol a", "symbol a\nposition k = 0..n", "at L[i] for i = 1..n", "at L[k]").Replace(rod)
	f := familyOf(t, text)
	for claim, want := range map[string][]int{
		"P a k/EF":                 nil,
		"P a min(k, n)/EF":         nil,
		"P a n/EF if k = n":        nil,
		"P a floor(n/2)/EF":        {1, 1},
		"P a max(k, 1)/EF":         {1, 0},
		"P a min(k, 7)/EF":         {8, 8},
		"P a k (1 + k (n - k))/EF": {2, 1},
		"P a (k + 1)/EF if k >= 3": {3, 3},
	} {
		list, err := Parse(f, f.Results(), claim)
		if err != nil {
			t.Fatalf("%s: %v", claim, err)
		}
		derived := induction.Outcome{Name: "all.end", Quantity: model.Displacement, Formula: lattice.NewStyle(f).Constant(exprtest.Value(t, "P a k/EF"))}
		derived.Proved = true
		for _, o := range []induction.Outcome{derived, {Name: "all.end"}} {
			v, err := Judge(t.Context(), f, list[0], o)
			if err != nil || v.Holds != (want == nil) || !slices.Equal(v.At, want) || v.Proved != (v.Holds && o.Proved) {
				t.Errorf("%s: holds %v, proved %v, fails at %v: %v", claim, v.Holds, v.Proved, v.At, err)
			}
		}
	}
}

func TestOwnOutputForOneTrussReadsBack(t *testing.T) {
	f, _ := familyOf(t, rod).With(model.Definition{Name: "n", Value: exprtest.Parse(t, "3")})
	const text = "rod\nwith n = 3\n\nall.end = 6P a/EF\n  from the formula for all orders, which is proved\n"
	list, err := Parse(f, f.Results(), text)
	if err != nil || len(list) != 1 {
		t.Errorf("%v, %v", list, err)
	}
}
