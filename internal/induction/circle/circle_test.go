package circle

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/lattice/model"
)

func guesserOf(t *testing.T, text string) *Guesser {
	return New(&guess.Fitted{Sampler: inductiontest.Sampler(t, text).Light(false)}, nil, new(States))
}

// The checker works from the guessed forces alone, so it confirms the hand solution only if they are right.
func TestAWheelAgreesWithItsHandSolution(t *testing.T) {
	g := guesserOf(t, inductiontest.Wheel)
	c, err := checker.For(t.Context(), g.Pattern, guess.NewBook(g.Family, g).Formula)
	if err != nil {
		t.Fatal(err)
	}
	u := checker.Question{Result: g.Family.Results()[0]}
	if err := c.Confirm(u, exprtest.Parse(t, "P a/(2sin(pi/n)(1 + 2sin(pi/n))EF)")); err != nil {
		t.Error(err)
	}
	for _, group := range []string{"rim", "spoke"} {
		forces := checker.Question{Result: model.Result{Load: "out", Quantity: model.BarForce}, Group: group}
		if err := c.Confirm(forces, exprtest.Parse(t, "P/(1 + 2sin(pi/n))")); err != nil {
			t.Errorf("%s: %v", group, err)
		}
	}
	if c.Confirm(u, exprtest.Parse(t, "P a/(2sin(pi/n)EF)")) == nil {
		t.Error("the stretch of a spoke with no rim was confirmed")
	}
}

// With no load, a joint of the rim balances if S = −2T·sin(π/n). The spoke is a/(2sin(π/n)) long, so
// its force over its length is −4sin²(π/n) times that of a side.
func TestAWheelHasOneSelfStress(t *testing.T) {
	g := guesserOf(t, inductiontest.Wheel)
	book := guess.NewBook(g.Family, g)
	rim, errRim := book.Formula(checker.Key{Kind: checker.SelfStress, Of: "1", Group: "rim"})
	spoke, errSpoke := book.Formula(checker.Key{Kind: checker.SelfStress, Of: "1", Group: "spoke"})
	if rim == nil || spoke == nil {
		t.Fatal(errRim, errSpoke)
	}
	for _, n := range []int{3, 4, 6, 12} {
		for i := range n {
			inductiontest.Want(t, expr.Over(spoke, rim), inductiontest.At{"n": n, "i": i}, "-4sin(pi/n)^2")
		}
	}
	if second, err := g.Guess(checker.Key{Kind: checker.SelfStress, Of: "2", Group: "rim"}); second != nil || err != nil {
		t.Errorf("the second self-stress is %v (%v)", second, err)
	}
	members, err := g.Redundants()
	if err != nil || len(members) == 0 {
		t.Fatal(members, err)
	}
	for _, c := range members {
		if len(c.List) != 1 || c.List[0].IsLink {
			t.Errorf("the redundants are %v, want one bar", c.List)
		}
	}
}

// Each joint of the ring stands on three bars. The post carries its load, and the two that lie flat carry nothing.
const posts = `order n >= 3
symbol R, h
node A[i] = (R*cos(2pi*i/n), R*sin(2pi*i/n), h) for i = 0..n-1
node B[i] = (R*cos(2pi*i/n), R*sin(2pi*i/n), 0) for i = 0..n-1
node O = (0, 0, h)
node C[i] = (R*cos(2pi*i/n) - h*sin(2pi*i/n), R*sin(2pi*i/n) + h*cos(2pi*i/n), h) for i = 0..n-1
bar post[i] = B[i], A[i] for i = 0..n-1
bar spoke[i] = O, A[i] for i = 0..n-1
bar tangent[i] = C[i], A[i] for i = 0..n-1
support O along x, y, z
support B[i] along x, y, z for i = 0..n-1
support C[i] along x, y, z for i = 0..n-1
load wind = (P, 0, 0) at A[i] for i = 0..n-1
load ramp = (0, 0, -P*i) at A[i] for i = 0..n-1
load unlike = (0, 0, -P/(i + 1)) at A[i] for i = 0..n-1
`

func TestForcesAreSumsOfPowersAndCosines(t *testing.T) {
	g := guesserOf(t, posts)
	for _, c := range []struct{ load, group, density string }{
		{"wind", "spoke", "P cos(2pi i/n)/R"},
		{"wind", "tangent", "P sin(2pi i/n)/h"},
		{"wind", "post", "0"},
		{"ramp", "post", "-P i/h"},
	} {
		l, err := g.Guess(checker.Key{Kind: checker.Load, Of: c.load, Group: c.group})
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range []int{3, 12} {
			for i := range n {
				inductiontest.Want(t, l.Node(g.Family), inductiontest.At{"n": n, "i": i}, c.density)
			}
		}
	}
}

func TestLoadsThatAreNoSumsOfCosinesAreRefused(t *testing.T) {
	_, err := guesserOf(t, posts).Guess(checker.Key{Kind: checker.Load, Of: "unlike", Group: "post"})
	if !errors.Is(err, ErrUnlikeLoads) {
		t.Errorf("the error is %v", err)
	}
}
