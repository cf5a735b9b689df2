package circle

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// A wheel with sides a, whose rim joints are pulled outwards. By symmetry all spokes have one force
// S and all sides one force T, with S + 2T sin(π/n) = P. They stretch alike, so T = S.
const wheel = `order n >= 3
symbol a
let R = a/(2sin(pi/n))
node O = (0, 0)
node A[i] = (R*cos(2pi*i/n), R*sin(2pi*i/n)) for i = 0..n-1
bar rim[i] = A[i], A[mod(i + 1, n)] for i = 0..n-1
bar spoke[i] = O, A[i] for i = 0..n-1
support O along x, y
support A[0] along y
load out = (P*cos(2pi*i/n), P*sin(2pi*i/n)) at A[i] for i = 0..n-1
find u = displacement A[0] along x
`

func TestAWheelAgreesWithItsHandSolution(t *testing.T) {
	f, err := family.Parse("wheel", wheel)
	if err != nil {
		t.Fatal(err)
	}
	c, err := Read(t.Context(), f)
	if err != nil {
		t.Fatal(err)
	}
	classes, err := c.Solve(func(cells.Variable) (int, error) { return 1, nil })
	if err != nil || len(classes) != 1 {
		t.Fatal(classes, err)
	}
	byHand := func(text string) value {
		n, _ := notation.Parse(text)
		x, _ := eval.Own().Eval(n)
		return x
	}
	names := []string{"X", "X1"}
	result, err := classes[0].Result(f.Results()[0], names, &typeset.Style{})
	if want := byHand("P a/(2sin(pi/n)(1 + 2sin(pi/n))EF)"); err != nil || !result[0].Values[typeset.ValueKey].Equal(want) {
		t.Errorf("got %v, %v", result, err)
	}
	forces, err := classes[0].Forces("out", "rim", []string{"i"}, names, &typeset.Style{})
	if err != nil || len(forces) != 1 {
		t.Fatal(forces, err)
	}
	x := typeset.Placeholder("X").Vars()[0].Name
	force, _ := forces[0].Values[typeset.ValueKey].Substitute(rational.With(map[string]value{x: forces[0].Values["X"]}))
	if !force.Equal(byHand("P/(1 + 2sin(pi/n))")) {
		t.Errorf("got %v", force)
	}
}

func TestAStraightTrussIsNotRead(t *testing.T) {
	f, err := family.Parse("line", "order n >= 1\nnode A[i] = (i*cos(pi/5), 0) for i = 0..n\nbar b[i] = A[i-1], A[i] for i = 1..n\n")
	if err != nil {
		t.Fatal(err)
	}
	if c, err := Read(t.Context(), f); c != nil || err != nil {
		t.Error(c, err)
	}
}
