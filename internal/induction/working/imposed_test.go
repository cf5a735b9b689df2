package working

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction/checker"
)

// The self-stress of a girder on two pins lies in its lower chord, of length 2na. So a misfit d there
// squeezes the chord by EF·d/(2na), and pins that part by s stretch it likewise.
func TestImposedWorkGivesTheRedundant(t *testing.T) {
	t.Parallel()
	s, _ := sheetOf(t, "../../../testdata/families/heated.truss", "fit.thrust", "spread.thrust")
	env := s.family.Env(3)
	env.Set("i", must(env.Eval(expr.Int(1))))
	density := must(env.Eval(s.lemmas[checker.Key{Kind: checker.SelfStress, Of: "1", Group: "lower"}]))
	for load, force := range map[string]string{"fit": "-EF d/(2n a)", "spread": "EF s/(2n a)"} {
		cases := must(s.Multiple(State{Kind: checker.Load, Of: load}, State{Kind: checker.SelfStress, Of: "1"}))
		got := must(env.Eval(expr.Product(cases[0].Value, expr.Var("a")))).Mul(density)
		if len(cases) != 1 || !got.Equal(must(env.Eval(must(notation.Parse(force))))) {
			t.Errorf("%s: the chord carries %v, want %s", load, got, force)
		}
	}
}
