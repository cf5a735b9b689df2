package statics

import (
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

func factor(t *testing.T, text string) *System {
	t.Helper()
	s, err := Factor(t.Context(), trusstest.Build(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func analyse(t *testing.T, name string) *Analysis {
	t.Helper()
	s := factor(t, trusstest.Text(t, name))
	lengths, err := s.Roots()
	if err != nil {
		t.Fatal(err)
	}
	return s.Analyse(lengths)
}

func expect(t *testing.T, what string, at func(int) rational.Value, want ...int) {
	t.Helper()
	for i, w := range want {
		if !at(i).Equal(rational.Whole(w)) {
			t.Errorf("%s %d is %v, want %d", what, i, at(i), w)
		}
	}
}

func TestDeterminateTruss(t *testing.T) {
	a := analyse(t, "triangle")
	if a.Redundancy() != 0 || a.Mechanism(t.Context()) != nil {
		t.Fatalf("%d redundants and %d freedoms", a.Redundancy(), a.Freedoms())
	}
	state := a.Load("snow")
	expect(t, "force", a.Forces(state, a.Lengths).At, 4, -5, -5)
	expect(t, "reaction", func(i int) rational.Value { return a.Reactions(state, []int{0, 1})[1][i] }, 3, 3)
	motion := a.Displacements("snow")
	expect(t, "x of joint", motion[0].At, 0, 32, 16)
	expect(t, "y of joint", motion[1].At, 0, 0, -63)
	sag := a.Mohr().Add(state, a.Unit(a.Truss.Finds["sag"])).Total(a.Lengths)
	if !sag.Equal(rational.Whole(63)) {
		t.Errorf("the Maxwell–Mohr sum is %v, want 63", sag)
	}
}

func TestForceMethod(t *testing.T) {
	a := analyse(t, "hanger")
	expect(t, "force", a.Forces(a.Compatible("weight"), a.Lengths).At, 45, 125, 45)
	in, err := a.Ingredients(t.Context(), a.Truss.Family.Results()[0])
	sag, ok := in.Total()
	if err != nil || !ok || len(in.Delta) != 1 || !sag.Equal(rational.Whole(375)) {
		t.Errorf("the sag is %v (%v), want 375 with one redundant", sag, err)
	}
}

func TestMechanismHasItsCause(t *testing.T) {
	for cause, edit := range map[Cause][2]string{
		MissingSupport:   {"A along x, y", "A along y"},
		TooFewBars:       {"bar tie", "# bar tie"},
		SingularGeometry: {"(4, 3)", "(4, 0)"},
	} {
		m := factor(t, strings.Replace(trusstest.Text(t, "triangle"), edit[0], edit[1], 1)).Mechanism(t.Context())
		if m == nil || m.Cause != cause || m.Freedoms != 1 || !errors.Is(m, ErrMechanism) {
			t.Fatalf("%s: got %v", cause, m)
		}
		mode := m.Modes[0]
		for k, bar := range m.Truss.Bars {
			if !mode[bar.To].Sub(mode[bar.From]).Dot(m.Truss.Offset(k)).IsZero() {
				t.Errorf("%s: the mode stretches %s", cause, bar.Label)
			}
		}
		if len(m.Moving) == 0 {
			t.Errorf("%s: nothing moves", cause)
		}
	}
}
