package family_test

import (
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

const triangle = `symbol e, d, s, g
node A = (0, 0)
node B = (8, 0)
node C = (4, 3)
bar tie = A, B
bar rafter[1] = A, C
bar rafter[2] = C, B
support A along x, y
support B along y
`

func TestBareNamesAndCombinationsAreSpeltOut(t *testing.T) {
	truss := trusstest.Build(t, triangle+`load own = weight (0, -g) on all
load sun = strain e in rafter
load sun = misfit i*d in rafter[i] for i = 1..2 if i > 1
load both = 2own - sun/4 for i = 1..3
load sun = settlement (0, -s) at B
`)
	own, sun, both := truss.Loads["own"], truss.Loads["sun"], truss.Loads["both"]
	if len(own.Weights) != 3 || len(sun.Lengthenings) != 3 || len(both.Weights) != 9 || len(both.Settlements) != 3 {
		t.Fatalf("%+v", truss.Loads)
	}
	var misfit, sag rational.Value
	for _, l := range both.Lengthenings {
		misfit = misfit.Add(l.Misfit)
	}
	for _, f := range truss.JointForces("both", func(bar int) rational.Value { return rational.Whole([]int{8, 5, 5}[bar]) }) {
		sag = sag.Add(f.Vector[1])
	}
	if !misfit.Equal(rational.Symbol("d").Scale(rational.Frac(-3, 2))) || !sag.Equal(rational.Symbol("g").Scale(rational.Int(-108))) {
		t.Errorf("misfit %v, weight %v", misfit, sag)
	}
}

func TestSlipsInLoadsAndPositions(t *testing.T) {
	for lines, want := range map[string]string{
		"load x = settlement (0, -s) at C":                 "10:32: joint C has no support, and so cannot settle",
		"load x = strain e in rafer":                       `there is no bar named "rafer"`,
		"load x = strain e in rafter[3]":                   "there is no bar rafter[3]",
		"load x = strian e in tie":                         `unknown kind of load "strian"; did you mean "strain"?`,
		"load x = weight (0, -g) in tie":                   `expected "on"`,
		"load x = strain e on tie":                         `expected "in", found "on"`,
		"load x = weight g on all":                         "a vector in brackets",
		"load x = weight (0, 0, -g) on tie":                "3 components here",
		"load x = 2*y\nload y = strain e in tie":           `there is no load case "y" above this line`,
		"load y = strain e in tie\nload x = y + 1":         "neither a load",
		"load y = strain e in tie\nload x = y*y":           "one load case times a factor",
		"load y = strain e in tie\nload x = 1/y":           "one load case times a factor",
		"load y = strain e in tie\nload x = y\nload y = x": "is made of itself",
		"position k = 1..g":                                "holds a symbol",
		"position k = 2..1":                                "has no value",
		"position k = 1..2, j = 1..2, r = 1..2":            "at most 2 positions",
	} {
		f, err := family.Parse("f", triangle+lines)
		if err == nil {
			_, err = f.Build()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", lines, err, want)
		}
	}
}

// The release reads this file, with every later keyword as a name.
func TestLaterKeywordsStayNamesInOldFiles(t *testing.T) {
	truss := trusstest.Build(t, `title A roof,
position of the load unknown
symbol weight, strain, misfit, settlement, all, position, angle, in, on
node all = (0, 0)
node weight = (2*
position angle, 0)
bar strain = all, weight
support all along x, y
support weight along y
load weight = (weight in on, -strain*misfit*settlement*all) at weight
`)
	f := truss.Family
	force := truss.Loads["weight"].Forces[0].Vector
	if f.Title != "A roof, position of the load unknown" || len(f.Positions) > 0 || len(algebra.Symbols(force[0]))+len(algebra.Symbols(force[1])) != 7 || len(algebra.Symbols(truss.Joints[1].At[0])) != 2 {
		t.Errorf("%q, %v, %v", f.Title, force, truss.Joints[1].At)
	}
}

func TestAPositionTakesItsValueOrTheMiddle(t *testing.T) {
	f, err := family.Parse("f", `order n >= 1
position k = 1..2n
node L[i] = (i, 0) for i = 0..2n
bar b[i] = L[i-1], L[i] for i = 1..2n
load p = (P, 0) at L[k]
`)
	if err != nil {
		t.Fatal(err)
	}
	truss, err := f.Build(4)
	if err != nil || truss.Loads["p"].Forces[0].Joint != 4 {
		t.Fatalf("the middle of 1..8: %v %v", truss.Loads, err)
	}
	g, err := f.With(model.Definition{Name: "k", Value: expr.Int(7)})
	if err != nil || g.Orders[0].Least != 4 {
		t.Fatalf("k = 7 needs n = 4: %v %v", g.Orders, err)
	}
	g, _ = f.With(model.Definition{Name: "k", Value: expr.Int(7)}, model.Definition{Name: "n", Value: expr.Int(3)})
	if _, err := g.Build(); err == nil || !strings.Contains(err.Error(), "runs from 1 to 6, and cannot be 7") {
		t.Error(err)
	}
}

func TestAForgottenIndexGetsAWarning(t *testing.T) {
	f, err := family.Parse("f", triangle+"load x = strain e in rafter for i = 1..2")
	if err != nil || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0].Msg, "write rafter[i]") {
		t.Error(err, f)
	}
}
