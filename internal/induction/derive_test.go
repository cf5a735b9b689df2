package induction

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
	"github.com/trussform/trussform/internal/source"
)

// rod is n bars of length a in a row, fixed at the left, with a load P along it at each
// joint. Bar i carries the n − i + 1 loads beyond it, so the end moves by Pa·n(n + 1)/(2EF).
const rod = `order n >= 1
symbol a
node L[i] = (i a, 0) for i = 0..n
bar rod[i] = L[i-1], L[i] for i = 1..n
support L[0] along x
support L[i] along y for i = 0..n
load all = (P, 0) at L[i] for i = 1..n
find end = displacement L[n] along x
`

func familyOf(t *testing.T, text string) *family.Family {
	t.Helper()
	f, err := family.Parse("rod.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func resultOf(t *testing.T, text string, options Options) (Outcome, error) {
	f := familyOf(t, text)
	outcomes, err := Results(context.Background(), f, f.Results(), options)
	if err != nil {
		return Outcome{}, err
	}
	return outcomes[0], nil
}

func wantFormula(t *testing.T, o Outcome, want string) {
	t.Helper()
	if o.Formula == nil {
		t.Fatalf("not found: %s", o.Reason)
	}
	if got, err := eval.Own().Eval(o.Formula.Node()); err != nil || !got.Equal(exprtest.Value(t, want)) {
		t.Errorf("got %v (%v), want %s", notation.Plain.Print(o.Formula.Node()), err, want)
	}
}

func TestDisplacement(t *testing.T) {
	o, err := resultOf(t, rod, Options{NoProof: true})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, o, "P a n(n + 1)/(2EF)")
	if o.Name != "all.end" || len(o.Verified) < search.Unseen || len(o.CrossChecked) == 0 {
		t.Errorf("%s was verified at %v and cross-checked at %v", o.Name, o.Verified, o.CrossChecked)
	}
}

func TestForcesOfAGroup(t *testing.T) {
	outcomes, err := Forces(context.Background(), familyOf(t, rod), []string{"all"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, outcomes[0], "P(n - i + 1)")
}

// A tie as stiff as the first bar shares its load, and halves its stretch of Pan/EF.
func TestOneRedundant(t *testing.T) {
	o, err := resultOf(t, rod+"node T = (-a, 0)\nsupport T along x, y\nbar tie = T, L[1] stiffness 2EF\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, o, "P a n^2/(2EF)")
}

// With a support at every joint, no load reaches a bar.
func TestGrowingRedundancy(t *testing.T) {
	o, err := resultOf(t, rod+"support L[i] along x for i = 1..n\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, o, "0")
}

func TestMechanismAtEveryOrder(t *testing.T) {
	_, err := resultOf(t, strings.Replace(rod, "support L[0] along x\n", "", 1), Options{})
	var mechanism *statics.Mechanism
	if !errors.As(err, &mechanism) {
		t.Errorf("the error is %v", err)
	}
}

func TestErrorInTheFileHasItsLine(t *testing.T) {
	_, err := resultOf(t, rod+"find s = force rod[7 - n]\n", Options{})
	var inFile *source.Error
	if !errors.As(err, &inFile) || inFile.Pos.Line != 9 {
		t.Errorf("got %v, want an error on line 9", err)
	}
}

func TestNotFoundKeepsTheValues(t *testing.T) {
	o, err := resultOf(t, rod, Options{MaxOrder: 3})
	if err != nil || o.Formula != nil || o.Reason == "" || len(o.Known) != 3 {
		t.Fatalf("got %+v (%v), want a reason and three values", o, err)
	}
	wantFormula(t, Outcome{Formula: o.Known[2].Formula}, "6P a/EF")
}

func TestVerifyRefusesAWrongFormula(t *testing.T) {
	f := familyOf(t, rod)
	d, err := newDeriver(context.Background(), f, Options{})
	if err != nil {
		t.Fatal(err)
	}
	j := d.resultJob(f.Results()[0])
	d.register(j)
	wrong := j.style.Constant(exprtest.Value(t, "P a (2n - 1)/EF")) // 1, 3, 5 for 1, 3, 6
	e := search.Evidence{Fitted: [][]int{{1}, {2}}}
	if err := d.verify(j, wrong, e); err != nil {
		t.Errorf("it is right at 1 and 2, but: %v", err)
	}
	e.Verified = [][]int{{3}}
	if d.verify(j, wrong, e) == nil {
		t.Error("it passed verification at 3")
	}
	if _, err := d.crossCheck(j, wrong); err == nil {
		t.Error("it passed the stiffness method")
	}
}

// The example of straighten.go: pieces that end at n/2 and at (n + 1)/2.
func TestWidestModelServesBothClasses(t *testing.T) {
	class := func(residue int, end string) piecewise.Form {
		order := piecewise.Span{Name: "n", Open: true, Period: 2, Residue: residue}
		index := piecewise.Span{Name: "i", From: rational.Whole(1), To: exprtest.Value(t, end), Period: 1}
		return piecewise.Form{{Spans: []piecewise.Span{order, index}}}
	}
	p := pieces{[]string{"n"}}
	even := class(0, "n/2")
	model := p.widest([]piecewise.Form{even, class(1, "(n + 1)/2")})
	spans := p.withEnds(even, model)[0].Spans
	if spans[0].Residue != 0 || !spans[1].To.Equal(exprtest.Value(t, "(n + 1)/2")) {
		t.Errorf("got %v, want the even class up to (n + 1)/2", spans)
	}
}
