package model_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

const row = `order n >= 2
symbol a
angle phi
position k = 1..n
position r = 1..k
let span = n a
let far = r + 0
length d = sqrt(2) span
node J[i] = (i a, 0) for i = 0..n-1
node J[n] = (span, 0)
node End = J[n]
bar rod[i] = J[i-1], J[i] for i = 1..n-1
bar tie = J[0], End
bar rod[n] = J[n-1], J[n]
support J[i] along (cos(phi), sin(phi)) for i = 0..n
load moving = (P, 0) at J[k]
load still = (P, 0) at J[1]
load moving = (P, 0) at J[0]
find soft = flexibility J[1] along x
find shift = displacement J[1] along x
find cut = force rod[far]
`

func read(t *testing.T, text string, settings ...model.Definition) *model.Model {
	t.Helper()
	f, err := family.Parse("row.truss", text)
	if err == nil {
		f, err = f.With(settings...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &f.Model
}

func wantNames(t *testing.T, what string, got []string, want string) {
	t.Helper()
	if strings.Join(got, " ") != want {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func indices(ranges []model.Range) (names []string) {
	for _, g := range ranges {
		names = append(names, g.Index)
	}
	return names
}

func TestNamesComeOnceAndInTheOrderOfTheFile(t *testing.T) {
	m := read(t, row)
	wantNames(t, "load cases", m.LoadCases(), "moving still")
	wantNames(t, "bars", m.BarGroups(), "rod tie")
	wantNames(t, "joints", m.JointGroups(), "J End")
	wantNames(t, "orders", m.OrderNames(), "n")
	wantNames(t, "positions", m.PositionNames(), "k r")
	wantNames(t, "all", slices.Sorted(slices.Values(m.Names())), "EF P a d far k n phi r span tan(phi)")
	wantNames(t, "definitions", slices.Sorted(maps.Keys(m.Definitions())), "d far phi span")
	wantNames(t, "ranges of a line", indices(m.Bars[0].Repetition().Ranges), "i")
}

func TestAFlexibilityHasNoLoadCase(t *testing.T) {
	var got []string
	for _, r := range read(t, row).Results() {
		got = append(got, r.Name()+":"+string(r.Quantity))
	}
	wantNames(t, "results", got, "moving.shift:displacement moving.cut:force still.shift:displacement still.cut:force soft:flexibility")
}

func TestANameIsUsedThroughDefinitions(t *testing.T) {
	m := read(t, row)
	for name, want := range map[string]bool{"d": true, "span": true, "n": true, "a": true, "k": false, "far": false} {
		if got := m.Uses(exprtest.Parse(t, "2d + d^2"), name); got != want {
			t.Errorf("d uses %s: %v", name, got)
		}
	}
	loop := model.Model{Lets: []model.Definition{{Name: "x", Value: expr.Var("y")}, {Name: "y", Value: expr.Var("x")}}}
	if loop.Uses(expr.Var("x"), "z") {
		t.Error("definitions that refer to each other use a third name")
	}
}

func TestAResultKeepsOnlyWhatItNeeds(t *testing.T) {
	m := read(t, row)
	for r, positions := range map[model.Result]string{
		{Load: "still", Find: "shift"}:  "",
		{Load: "moving", Find: "shift"}: "k",
		{Load: "still", Find: "cut"}:    "k r", // r stands in a let, and k in the range of r
		{Find: "soft"}:                  "",
	} {
		only := m.Only([]model.Result{r})
		wantNames(t, r.Name(), only.PositionNames(), positions)
		wantNames(t, r.Name(), only.LoadCases(), r.Load)
		if got := only.Results(); len(got) != 1 || got[0].Name() != r.Name() {
			t.Errorf("%s has the results %v", r.Name(), got)
		}
	}
	if len(m.Results()) != 5 || len(m.Positions) != 2 {
		t.Error("the model has changed")
	}
}

func TestAPositionInTheTrussBelongsToEveryResult(t *testing.T) {
	for _, line := range []string{
		"node X = (k a, a)", "node X[k] = (a, a)", "node X = J[k]", "node X = (a, a) if k == 1",
		"bar x[k] = J[0], J[1]", "bar x = J[k], J[0]", "bar x = J[0], J[k]", "bar x = J[0], J[1] stiffness k EF", "bar x = J[0], J[1] area k",
		"support J[k] along x", "support J[0] along (k, 1)",
		"support J[i] along x for i = k..n", "support J[i] along x for i = 1..k", "support J[i] along x for i = 1..n step k",
		"load still = (k P, 0) at J[0]", "find shift = displacement J[0] along (k, 1)",
	} {
		only := read(t, row+line).Only([]model.Result{{Load: "still", Find: "shift"}})
		wantNames(t, line, only.PositionNames(), "k")
	}
}

func TestSettings(t *testing.T) {
	m := read(t, row,
		model.Definition{Name: "n", Value: expr.Int(5)}, model.Definition{Name: "k", Value: expr.Int(3)},
		model.Definition{Name: "r", Value: expr.Int(2)}, model.Definition{Name: "a", Value: expr.Int(7)})
	for name, want := range map[string]bool{"n": true, "k": true, "a": false} {
		if m.IsWhole(name) != want {
			t.Errorf("%s is whole: %v", name, !want)
		}
	}
	wantNames(t, "placed", indices(m.Placed()), "k r")
	wantNames(t, "open", indices(m.UsedPositions()), "")
	wantNames(t, "placed with no settings", indices(read(t, row).Placed()), "")
}

func TestAnAngleWithAValueDefinesItsTangent(t *testing.T) {
	m := model.Model{Angles: []model.Definition{{Name: "phi", Value: expr.Int(1)}}}
	if got := notation.Plain.Print(m.Definitions()["tan(phi)"]); got != "tan(1)" {
		t.Errorf("got %s", got)
	}
}

func TestKindsOfLoad(t *testing.T) {
	for kind, want := range map[model.LoadKind]struct{ onBars, vector bool }{
		model.JointForce: {false, true}, model.Settlement: {false, true}, model.Weight: {true, true},
		model.Strain: {true, false}, model.Misfit: {true, false}, model.Combination: {false, false},
	} {
		if kind.OnBars() != want.onBars || kind.IsVector() != want.vector {
			t.Errorf("%s is misjudged", kind)
		}
	}
}
