package statics

import (
	"reflect"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

const strip = `order n >= 1
node L[i] = (4i, 0) for i = 0..n
node U[i] = (4i, 3) for i = 0..n-1
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n-1
bar brace[i] = U[i-1], L[i] for i = 1..n
support L[0] along x, y
`

const posts = "bar post[i] = L[i], U[i] for i = 0..n-1\n"

// wantHeld demands that links, holds and bars to earlier joints hold each joint of a plane truss in two directions.
func wantHeld(t *testing.T, truss *family.Truss, p Peeling) {
	t.Helper()
	held := make([][]model.Vec, len(truss.Joints))
	for _, link := range truss.Links {
		held[link.Joint] = append(held[link.Joint], link.Along)
	}
	for _, hold := range p.Holds {
		held[hold.Target] = append(held[hold.Target], hold.Along)
	}
	for k, bar := range truss.Bars {
		if p.Steps[bar.From] < p.Steps[bar.To] {
			held[bar.To] = append(held[bar.To], truss.Offset(k))
		} else if p.Steps[bar.From] > p.Steps[bar.To] {
			held[bar.From] = append(held[bar.From], truss.Offset(k))
		}
	}
	for joint, along := range held {
		if !slices.ContainsFunc(along, func(v model.Vec) bool { return !v.Cross(along[0]).IsZero() }) {
			t.Errorf("%s is not held in %v", truss.Joints[joint].Label, p)
		}
	}
}

func TestPeelTakesACantileverFromItsWall(t *testing.T) {
	p, ok := Peel(t.Context(), trusstest.Build(t, strip+posts+"support U[0] along x, y", 3), Plan{})
	if want := []int{1, 2, 4, 6, 1, 3, 5}; !ok || len(p.Holds) > 0 || !slices.Equal(p.Steps, want) {
		t.Errorf("got %v (%v), want the steps %v and no hold", p, ok, want)
	}
}

func TestPeelHoldsAGirderToStart(t *testing.T) {
	truss := trusstest.Build(t, strip+posts+"support L[n] along y", 6)
	for _, fromMiddle := range []bool{false, true} {
		p, ok := Peel(t.Context(), truss, Plan{FromMiddle: fromMiddle})
		if !ok || len(p.Holds) == 0 {
			t.Fatalf("from the middle %v: got %v (%v)", fromMiddle, p, ok)
		}
		wantHeld(t, truss, p)
		if start := truss.Joints[p.Holds[0].Target].Label.String(); (start == "L[3]") != fromMiddle {
			t.Errorf("from the middle %v: it starts at %s", fromMiddle, start)
		}
	}
}

func TestPeelGivesUpWhereEachPanelNeedsAHold(t *testing.T) {
	if plan, p, ok := ChoosePlan(t.Context(), trusstest.Build(t, strip, 2*mostHolds)); ok {
		t.Errorf("got %v by %v", p, plan)
	}
}

func TestThePlainestPlanIsChosen(t *testing.T) {
	for name, want := range map[string]Plan{
		"pratt":     {},
		"baltimore": {FromBothEnds: true},
		"mast":      {Together: true},
		"rafter":    {Exchange: &Exchange{"post", GroupAxis{"L", 1}}},
	} {
		f, err := catalogue.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		truss, err := f.Build(12)
		if err != nil {
			t.Fatal(err)
		}
		if plan, _, ok := ChoosePlan(t.Context(), truss); !ok || !reflect.DeepEqual(plan, want) {
			t.Errorf("%s: got %+v (%v), want %+v", name, plan, ok, want)
		}
	}
}

func TestDominantOutweighsTheRestInMagnitude(t *testing.T) {
	a, whole := rational.Symbol("a"), rational.Whole
	for _, c := range []struct {
		values []rational.Value
		want   int // −1 for none
	}{
		{[]rational.Value{whole(0), a, a.Mul(whole(-2))}, 2},
		{[]rational.Value{whole(2), whole(1), whole(-1)}, -1},
		{[]rational.Value{whole(2), a}, -1},
		{[]rational.Value{whole(0)}, -1},
	} {
		if at, found := dominant(c.values); found != (c.want >= 0) || found && at != c.want {
			t.Errorf("%v: got %d (%v), want %d", c.values, at, found, c.want)
		}
	}
}
