package guess

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/inductiontest"
)

const rod = inductiontest.Rod

type at = inductiontest.At

func fittedOf(t *testing.T, text string) *Fitted {
	return &Fitted{Sampler: inductiontest.Sampler(t, text).Light(false), EveryJoint: true}
}

func formulaOf(t *testing.T, b *Book, key checker.Key) *expr.Node {
	t.Helper()
	formula, err := b.Formula(key)
	if formula == nil {
		t.Fatalf("%v: no formula (%v)", key, err)
	}
	return formula
}

// The lemmas are forces over lengths. In a UnitAt, i is the bar and j the loaded joint.
func TestTheLemmasOfARod(t *testing.T) {
	g := fittedOf(t, rod)
	book := NewBook(g.Family, g)
	load := formulaOf(t, book, checker.Key{Kind: checker.Load, Of: "all", Group: "rod"})
	inductiontest.Want(t, load, at{"n": 1, "i": 1}, "P/a")
	inductiontest.Want(t, load, at{"n": 1000, "i": 7}, "994P/a")
	unit := formulaOf(t, book, checker.Key{Kind: checker.Unit, Of: "end", Group: "rod"})
	inductiontest.Want(t, unit, at{"n": 1000, "i": 7}, "1/a")
	anywhere := formulaOf(t, book, checker.Key{Kind: checker.UnitAt, Of: "L.x", Group: "rod"})
	inductiontest.Want(t, anywhere, at{"n": 1000, "i": 300, "j": 300}, "1/a")
	inductiontest.Want(t, anywhere, at{"n": 1000, "i": 301, "j": 300}, "0")
	if len(book.Evidence().Fitted) == 0 {
		t.Error("no orders are listed as fitted")
	}
}

func TestADeterminateTrussHasNoSelfStress(t *testing.T) {
	g := fittedOf(t, rod)
	for _, key := range []checker.Key{{Kind: checker.SelfStress, Of: "1", Group: "rod"}, {Kind: checker.Chain, Group: "rod"}} {
		if l, err := g.Guess(key); l != nil || err != nil {
			t.Errorf("%v is %v (%v)", key, l, err)
		}
	}
}

// The tie and the first bar pull against each other at L[1]. The tie is twice as long.
func TestTheSelfStressOfATiedRod(t *testing.T) {
	g := fittedOf(t, inductiontest.TiedRod)
	book := NewBook(g.Family, g)
	bar := formulaOf(t, book, checker.Key{Kind: checker.SelfStress, Of: "1", Group: "rod"})
	tie := formulaOf(t, book, checker.Key{Kind: checker.SelfStress, Of: "1", Group: "tie"})
	inductiontest.Want(t, expr.Over(bar, tie), at{"n": 90, "i": 1}, "-2")
	inductiontest.Want(t, bar, at{"n": 90, "i": 2}, "0")
	if l, err := g.Guess(checker.Key{Kind: checker.SelfStress, Of: "2", Group: "rod"}); l != nil || err != nil {
		t.Errorf("the second self-stress is %v (%v)", l, err)
	}
}

func TestTheLemmasProveRigidity(t *testing.T) {
	for _, text := range []string{rod, inductiontest.TiedRod} {
		g := fittedOf(t, text)
		c, err := checker.For(t.Context(), g.Pattern, NewBook(g.Family, g).Formula)
		if err == nil {
			err = c.Rigid()
		}
		if err != nil {
			t.Error(err)
		}
	}
}

// The self-stress is in the bars and in the two links along the rod. The links across it have none.
func TestTheRedundantOfARodHeldAtBothEnds(t *testing.T) {
	members, err := fittedOf(t, rod+"support L[n] along x\n").Redundants()
	if err != nil || len(members) == 0 {
		t.Fatal(members, err)
	}
	for _, c := range members {
		if len(c.List) != 1 || len(c.List[0].Indices) != 1 || c.List[0].Force[0].IsZero() || !c.List[0].Force[1].IsZero() {
			t.Errorf("the redundants are %+v, want one along x", c.List)
		}
	}
}

func TestIndices(t *testing.T) {
	f := inductiontest.Family(t, inductiontest.TiedRod)
	for key, want := range map[checker.Key]string{
		{Kind: checker.Load, Of: "all", Group: "rod"}:   "[] [i]",
		{Kind: checker.Load, Of: "all", Group: "tie"}:   "[] []",
		{Kind: checker.UnitAt, Of: "L.x", Group: "rod"}: "[j] [i]",
		{Kind: checker.UnitAt, Of: "T.x", Group: "rod"}: "[] [i]",
		{Kind: checker.Chain, Group: "rod"}:             "[] [i j]",
		{Kind: checker.Redundant, Of: "L.x"}:            "[i] [j]",
		{Kind: checker.Turn, Group: "L"}:                "[] [i]",
	} {
		if got := fmt.Sprint(Indices(f, key)); got != want {
			t.Errorf("%v: the place and its own are %s, want %s", key, got, want)
		}
	}
}

// failing is a guesser that finds nothing, and counts how often it is asked.
type failing struct {
	Guesser
	asked int
}

var errNoLaw = errors.New("no law")

func (g *failing) Guess(checker.Key) (*Lemma, error) {
	g.asked++
	return nil, errNoLaw
}

func TestABookAsksOnceAndSaysWhatItLacks(t *testing.T) {
	g, key := &failing{}, checker.Key{Kind: checker.Load, Of: "all", Group: "rod"}
	book := NewBook(inductiontest.Family(t, rod), g)
	_, errGuess := book.Guess(key)
	_, err := book.Formula(key)
	if g.asked != 1 || !errors.Is(errGuess, errNoLaw) || !errors.Is(err, errNoLaw) || !strings.Contains(err.Error(), "rod") {
		t.Errorf("it asked %d times, and the errors are %v and %v", g.asked, errGuess, err)
	}
}

func TestSuperposedAddsUpTheLoadsBeyondABar(t *testing.T) {
	units := fittedOf(t, rod+"load roots = (P sqrt(i), 0) at L[i] for i = 1..n\n")
	isDue := true
	g := &Superposed{Guesser: &failing{}, Units: NewBook(units.Family, units), Sampler: units.Sampler, IsDue: func(error) bool { return isDue }}
	book := NewBook(units.Family, g)
	equal := formulaOf(t, book, checker.Key{Kind: checker.Load, Of: "all", Group: "rod"})
	inductiontest.Want(t, equal, at{"n": 1000, "i": 7}, "994P/a")
	roots := formulaOf(t, book, checker.Key{Kind: checker.Load, Of: "roots", Group: "rod"})
	inductiontest.Want(t, roots, at{"n": 1, "i": 1}, "P/a")
	inductiontest.Want(t, roots, at{"n": 5, "i": 2}, "P(sqrt(2) + sqrt(3) + 2 + sqrt(5))/a")
	isDue = false
	if _, err := g.Guess(checker.Key{Kind: checker.Load, Of: "all", Group: "rod"}); !errors.Is(err, errNoLaw) {
		t.Errorf("a failure that is not due gives the error %v", err)
	}
}

func TestOnlyTheLemmaAtFaultIsNamed(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	g := &Superposed{Guesser: &failing{}, Units: NewBook(s.Family, &failing{}), Sampler: s, IsDue: func(error) bool { return true }}
	_, err := NewBook(s.Family, g).Guess(checker.Key{Kind: checker.Load, Of: "all", Group: "rod"})
	const want = "no law was found for the forces in the bars rod under a unit force at any joint L.x: no law"
	if !errors.Is(err, errNoLaw) || err.Error() != want {
		t.Errorf("the error is %q, want %q", err, want)
	}
}

// The pieces of this table show only at a high n, and the legs of m panels do nothing to lengthen it.
func TestUnitForcesInTheBeamOfAFrameWithInclinedLegs(t *testing.T) {
	g := fittedOf(t, `order n >= 1
order m >= 1
symbol a, h
node L[i] = (a*i, 0) for i = 0..2n
node U[i] = (a*i, h) for i = 0..2n
node Foot = (-a*m, -h*m)
bar lower[i] = L[i-1], L[i] for i = 1..2n
bar upper[i] = U[i-1], U[i] for i = 1..2n
bar post[i] = L[i], U[i] for i = 0..2n
bar falling[i] = U[i-1], L[i] for i = 1..n
bar rising[i] = L[i-1], U[i] for i = n+1..2n
bar inner = Foot, L[0]
bar outer = Foot, U[0]
support Foot along x, y
support L[2n] along y
find d = flexibility L[i] along y for i = 0..2n
`)
	g.Sampler = g.Light(true)
	lower := formulaOf(t, NewBook(g.Family, g), checker.Key{Kind: checker.UnitAt, Of: "L.y", Group: "lower"})
	// By moments about U[i-1], of the part to the right: the span is 250a, and the roller pulls with 70/250 over 151a.
	inductiontest.Want(t, lower, at{"n": 100, "m": 50, "i": 50, "j": 20}, "-151*70/(250h)")
}
