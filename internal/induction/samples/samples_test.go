package samples_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

const rod = inductiontest.Rod

// densities is the table of force over length in the bars of the rod.
func densities(s *samples.Sampler, load string) *samples.Table {
	table := s.NewTable(model.Result{Load: load}, []string{"i"}, func(a *statics.Analysis) (entries []search.Entry, _ error) {
		for _, bar := range samples.BarsOf(a.Truss, "rod") {
			entries = append(entries, samples.Entry(a.Truss.Bars[bar].Index.Ints(), a.Load(load).At(bar)))
		}
		return entries, nil
	})
	table.Total = func(sample piecewise.Sample, _ samples.LengthOf) (rational.Value, error) {
		return sample.Values[typeset.ValueKey], nil
	}
	return table
}

func wantEntry(t *testing.T, form piecewise.Form, names []string, point []int, want string) {
	t.Helper()
	if got, err := form.At(names, point); err != nil || !got.Values[typeset.ValueKey].Equal(exprtest.Value(t, want)) {
		t.Errorf("at %v = %v the law gives %v (%v), want %s", names, point, got, err, want)
	}
}

func TestFitFindsTheLawOfATable(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	form, evidence, err := s.Fit(densities(s, "all"))
	if err != nil {
		t.Fatal(err)
	}
	wantEntry(t, form, []string{"n", "i"}, []int{1, 1}, "P/a")
	wantEntry(t, form, []string{"n", "i"}, []int{1000, 7}, "994P/a")
	if len(evidence.Verified) < search.Unseen {
		t.Errorf("it was verified at %v only", evidence.Verified)
	}
}

func TestAPositionIsAnOuterIndex(t *testing.T) {
	s := inductiontest.Sampler(t, rod+"position k = 1..n\nload one = (P, 0) at L[k]\n")
	if table := densities(s, "all"); !slices.Equal(table.Indices, []string{"i"}) {
		t.Errorf("a load that stands still has the indices %v", table.Indices)
	}
	form, _, err := s.Light(false).Fit(densities(s, "one"))
	if err != nil {
		t.Fatal(err)
	}
	wantEntry(t, form, []string{"n", "k", "i"}, []int{500, 200, 200}, "P/a")
	wantEntry(t, form, []string{"n", "k", "i"}, []int{500, 200, 201}, "0")
}

// The first 70 orders suggest the law of the plain rod.
func TestFitLooksBeyondAConstantOfTheFile(t *testing.T) {
	s := inductiontest.Sampler(t, rod+"load first = (P, 0) at L[i] for i = 1..min(n, 70)\n")
	form, _, err := s.Fit(densities(s, "first"))
	if err != nil {
		t.Fatal(err)
	}
	wantEntry(t, form, []string{"n", "i"}, []int{60, 1}, "60P/a")
	wantEntry(t, form, []string{"n", "i"}, []int{1000, 1}, "70P/a")
	wantEntry(t, form, []string{"n", "i"}, []int{1000, 71}, "0")
}

func TestMechanismsAreVoid(t *testing.T) {
	s := inductiontest.Sampler(t, strings.Replace(rod, "support L[0] along x", "support L[0] along x if mod(n, 2) = 1", 1))
	form, _, err := s.Fit(densities(s, "all"))
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range []int{1, 2, 9, 10} {
		isEven := n%2 == 0
		mechanism, err := s.Mechanism([]int{n})
		if err != nil || (mechanism != nil) != isEven || s.IsMechanism([]int{n}) != isEven || form.IsVoidAt([]string{"n"}, []int{n}) != isEven {
			t.Errorf("n = %d: the mechanism is %v (%v), and the law %v", n, mechanism, err, form)
		}
	}
}

func TestVerifyRefusesAWrongFormula(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	table, wrong := densities(s, "all"), exprtest.Parse(t, "P 2^(n - i)/a") // 1, 2, 4 from the free end, for 1, 2, 3
	if err := s.Verify(table, wrong, [][]int{{1}, {2}}); err != nil {
		t.Errorf("it is right at 1 and 2, but: %v", err)
	}
	if s.Verify(table, wrong, [][]int{{1}, {2}, {3}}) == nil {
		t.Error("it passed verification at 3")
	}
}

func TestTheStiffnessMethodTellsRightFromWrong(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	forces := checker.Question{Result: model.Result{Load: "all", Quantity: model.BarForce}, Group: "rod"}
	joints := checker.Question{Result: model.Result{Load: "all", Quantity: model.Displacement}, Group: "L"}
	for _, c := range []struct {
		question     checker.Question
		right, wrong string // the wrong one is right at 1 and 2
	}{
		{checker.Question{Result: s.Family.Results()[0]}, "P a n(n + 1)/(2EF)", "P a (2n - 1)/EF"},
		{forces, "P(n - i + 1)", "P 2^(n - i)"},
		{joints, "P a i(2n - i + 1)/(2EF)", "P a (i(2n - i + 1) + i(i - 1)(i - 2))/(2EF)"},
	} {
		right, wrong := exprtest.Parse(t, c.right), exprtest.Parse(t, c.wrong)
		if checked, err := s.CrossCheck(c.question, right); err != nil || len(checked) == 0 {
			t.Errorf("%s was checked at %v (%v)", c.right, checked, err)
		}
		if _, err := s.CrossCheck(c.question, wrong); err == nil {
			t.Errorf("%s passed in floats", c.wrong)
		}
		if at, err := s.InDigits(c.question, right, s.Usual()); at != nil || err != nil {
			t.Errorf("%s differs at %v (%v)", c.right, at, err)
		}
		if at, _ := s.InDigits(c.question, wrong, [][]int{{1}, {2}, {3}, {4}}); !slices.Equal(at, []int{3}) {
			t.Errorf("%s first differs at %v, want 3", c.wrong, at)
		}
	}
}

func TestInDigitsSeesWhatFloatsCannot(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	nearly := exprtest.Parse(t, "(1 + 1/10^30) P a n(n + 1)/(2EF)")
	if at, _ := s.InDigits(checker.Question{Result: s.Family.Results()[0]}, nearly, [][]int{{5}}); at == nil {
		t.Error("an error in the 30th digit passed")
	}
}

func TestTheKindOfAFamily(t *testing.T) {
	for _, c := range []struct {
		name, text       string
		isRound, isChain bool
	}{
		{"rod", rod, false, false},
		{"tied rod", inductiontest.TiedRod, false, false},
		{"ladder", inductiontest.Ladder, false, true},
		{"wheel", inductiontest.Wheel, true, false},
		{"rod with a constant cosine", strings.Replace(rod, "(i a, 0)", "(i a cos(pi/5), 0)", 1), false, false},
	} {
		if s := inductiontest.Sampler(t, c.text); s.Round != c.isRound || (s.Sweep != nil) != c.isChain || s.IsWide {
			t.Errorf("%s: round %v, chain %v, wide %v", c.name, s.Round, s.Sweep, s.IsWide)
		}
	}
}

func TestAChainOfUnlikePanelsIsRefused(t *testing.T) {
	f := inductiontest.Family(t, strings.Replace(inductiontest.Ladder, "(i a + a/2, 0)", "(i a + a/2, i a)", 1))
	_, err := samples.New(t.Context(), f, samples.Options{})
	if !errors.As(err, new(*samples.RedundancyError)) || !strings.Contains(err.Error(), samples.ErrNoRatio.Error()) {
		t.Errorf("the error is %v", err)
	}
}

func TestAnErrorInTheFileIsThatOfTheLowestOrder(t *testing.T) {
	_, err := samples.New(t.Context(), inductiontest.Family(t, rod+"find s = force rod[7 - n]\n"), samples.Options{})
	if err == nil || !strings.Contains(err.Error(), "n = 1") || !strings.Contains(err.Error(), "rod[6]") {
		t.Errorf("the error is %v", err)
	}
}

func TestUsualOrdersLieRoundAConstantOfTheFile(t *testing.T) {
	points := inductiontest.Sampler(t, rod+"load first = (P, 0) at L[i] for i = 1..min(n, 70)\n").Usual()
	for _, n := range []int{1, 2, 70, 71} {
		if !slices.ContainsFunc(points, func(point []int) bool { return point[0] == n }) {
			t.Errorf("%v lacks %d", points, n)
		}
	}
}

func TestGreatestMarksTheMostStretchedBar(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	for sense, want := range map[int][]int{1: {1}, -1: nil} { // nothing is compressed
		entries, isSure, err := s.Greatest("all", "rod", sense, []int{5})
		var marked []int
		for _, e := range entries {
			if !e.Equal(piecewise.Sample{}) {
				marked = append(marked, e.At...)
			}
		}
		if err != nil || !isSure || !slices.Equal(marked, want) {
			t.Errorf("in the sense %d: bars %v, sure %v (%v), want %v", sense, marked, isSure, err, want)
		}
	}
}
