package pattern

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Each rod of this row has the length 5a.
const slope = `order n >= 1
symbol a, h, g
node J[i] = (3i a, 4i a) for i = 0..n
bar rod[i] = J[i-1], J[i] area h for i = 1..n
support J[0] along x, y
`

func wantParts(t *testing.T, parts []Part, x, y string, joints ...string) {
	t.Helper()
	var got []string
	for _, part := range parts {
		if !part.Vector[0].Equal(exprtest.Value(t, x)) || !part.Vector[1].Equal(exprtest.Value(t, y)) {
			t.Errorf("line %d has the vector %v, want (%s, %s)", part.Line.Line, part.Vector, x, y)
		}
		for _, joint := range part.Joints {
			got = append(got, joint.At(part.Cell))
		}
	}
	if !slices.Equal(got, joints) {
		t.Errorf("the joints are %v, want %v", got, joints)
	}
}

func TestLoadsOfEachKind(t *testing.T) {
	p := read(t, slope+`load own = weight (0, -g) on rod[1]
load sun = strain g in rod[1]
load fit = misfit h in rod[1]
load sink = settlement (0, -h) at J[0]
find along = displacement J[1] along (3, -4)
`)
	if len(p.Gaps) > 0 || len(p.Lengthenings) != 2 || len(p.Parts()) != 10 {
		t.Fatalf("%d parts, and the gaps %v", len(p.Parts()), p.Gaps)
	}
	wantParts(t, p.Loads, "0", "-5a g/2", "J[0]", "J[1]")
	wantParts(t, p.Lengthenings[:1], "25a^2 g", "0", "J[0]", "J[1]")
	wantParts(t, p.Lengthenings[1:], "5a h", "0", "J[0]", "J[1]")
	wantParts(t, p.Settlements, "0", "-h", "J[0]")
	wantParts(t, p.Terms, "3/5", "-4/5", "J[1]")
}

func TestAPositionIsAVariableAfterTheOrders(t *testing.T) {
	p := read(t, slope+"position k = 3..n\nload w = (0, -P) at J[k]")
	point, _ := p.Orders.Point()
	if len(p.Gaps) > 0 || len(p.Bare.Variables()) != 1 || p.When(point) != "at n = 3, k = 3: " {
		t.Errorf("it starts %q, with the gaps %v", p.When(point), p.Gaps)
	}
	p = read(t, slope+"position k = 1..min(n, 5)\nload w = (0, -P) at J[k]")
	if len(p.Gaps) == 0 || !p.Gaps[0].Undecided || p.Gaps[0].Describe() != "line 6: the range of k is not one affine run" {
		t.Errorf("the gaps are %v", p.Gaps)
	}
}

func TestAPositionWithAValueMustLieInItsRange(t *testing.T) {
	f, err := family.Parse("test.truss", slope+"position k = 1..9-n\nload w = (0, -k P) at J[1]")
	if err == nil {
		f, err = f.With(model.Definition{Name: "k", Value: expr.Int(4)})
	}
	if err != nil {
		t.Fatal(err)
	}
	p, err := Read(t.Context(), &f.Model)
	if err != nil || len(p.Gaps) != 1 {
		t.Fatalf("%v, with the gaps %v", err, p.Gaps)
	}
	point, _ := p.Gaps[0].Cell.Point()
	if got := p.When(point) + p.Gaps[0].Describe(); got != "at n = 6, k = 4: line 6: the position k is outside its range" {
		t.Error(got)
	}
}

func TestASingleTrussHasNoOrderToName(t *testing.T) {
	if got := read(t, "node A = (0, 0)\nnode B = (1, 0)\nbar b = A, B").When(nil); got != "" {
		t.Errorf("got %q", got)
	}
}

func TestErrorsInValuesAreGaps(t *testing.T) {
	for line, want := range map[string]string{
		"support J[1] along (n - 40, 0)":                                         "at n = 40: line 6: a direction cannot be the zero vector",
		"support J[1] along (2n (cos(pi/5) - cos(2pi/5)) - 40, 0)":               "at n = 40: line 6: a direction cannot be the zero vector",
		"bar b = J[0], J[1] area (40 - n) h":                                     "at n = 40: line 6: the area is not positive",
		"bar b = J[0], J[1] stiffness EF (a - sqrt(a^2 + h^2)) if n == 40":       "at n = 40: line 6: the stiffness is not positive",
		"bar b[0] = J[0], J[i] for i = 1..n if n >= 40":                          "at n = 40: line 6: bar b[0] is defined twice",
		"node X = J[40 - n] if n >= 40":                                          "at n = 41: line 6: there is no joint J[-1]",
		"bar b = J[0], J[1] stiffness EF (a - h) # positive for some dimensions": "",
	} {
		p := read(t, slope+line)
		var got []string
		for _, gap := range p.Gaps {
			point, _ := gap.Cell.Point()
			got = append(got, p.When(point)+gap.Describe())
		}
		if want == "" && got != nil || want != "" && !slices.Contains(got, want) {
			t.Errorf("%s: the gaps are %q, want %q", line, got, want)
		}
	}
}

func TestAnUndecidedCoordinateKeepsItsJoint(t *testing.T) {
	p := read(t, slope+"node X = (ln(n + 1), h)\nbar b = X, J[0]")
	if len(p.Gaps) != 1 || !p.Gaps[0].InValue || !p.Gaps[0].Undecided || len(p.Joints) != 2 || len(p.Bars) != 2 {
		t.Errorf("%d joints and %d bars, with the gaps %v", len(p.Joints), len(p.Bars), p.Gaps)
	}
}

func TestAPartApartHasVariablesOfItsOwn(t *testing.T) {
	part := read(t, slope).Joints[0]
	apart, err := part.Apart(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	name := apart.Variables[0]
	if name == part.Variables[0] || apart.Label.Indices[0].String() != name || !strings.Contains(apart.Vector[0].String(), name) {
		t.Errorf("%v has become %v", part, apart)
	}
}

func TestAnAngleThatChangesWithTheOrderMakesAPatternRound(t *testing.T) {
	if read(t, slope+"node X = (cos(pi n/2), h)").Round {
		t.Error("a periodic angle needs rotations")
	}
	p := read(t, slope+"node O = (0, 0)\nnode X = (a cos(pi/n), a sin(pi/n))\nbar b = O, X")
	if !p.Round || len(p.Gaps) > 0 || p.Bars[len(p.Bars)-1].Length.String() != "a" {
		t.Errorf("round: %v, with the bars %v and the gaps %v", p.Round, p.Bars, p.Gaps)
	}
}
