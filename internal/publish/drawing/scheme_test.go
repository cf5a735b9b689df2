package drawing

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestTensionIsRedAndCompressionBlueAndDashed(t *testing.T) {
	s, err := Prepare(t.Context(), trusstest.Named(t, "triangle").Family, Options{Forces: true})
	if err != nil || !slices.Equal(s.Forces, []float64{4, -5, -5}) {
		t.Fatalf("got %+v, %v", s, err)
	}
	p, _ := s.Draw()
	tie, rafter := p.Shapes[0], p.Shapes[1]
	if tie.Stroke != red() || tie.Dash != nil || rafter.Stroke != blue() || rafter.Dash == nil || rafter.Width <= tie.Width {
		t.Errorf("the tie is %+v, and the rafter %+v", tie, rafter)
	}
}

func TestMechanismStillHasAScheme(t *testing.T) {
	f := trusstest.Build(t, strings.Replace(trusstest.Text(t, "triangle"), "bar tie", "# bar tie", 1)).Family
	s, err := Prepare(t.Context(), f, Options{Forces: true})
	if !errors.Is(err, statics.ErrMechanism) || s == nil || len(s.Velocities) != 3 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestLabelTakesTheFirstFreePlace(t *testing.T) {
	s := newSheet("")
	label, places := text("A", point{}, grey()), []point{{}, {X: 50}}
	placed := []bool{s.label(label, places), s.label(label, places), s.label(label, places)}
	if !slices.Equal(placed, []bool{true, true, false}) || s.Texts[1].At.X != 50 {
		t.Errorf("placed %v: %+v", placed, s.Texts)
	}
}
