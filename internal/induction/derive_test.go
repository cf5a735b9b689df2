package induction

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
	"github.com/trussform/trussform/internal/source"
)

const rod = inductiontest.Rod

func resultOf(t *testing.T, text string, options Options) (Outcome, error) {
	f := inductiontest.Family(t, text)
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
	outcomes, err := Forces(context.Background(), inductiontest.Family(t, rod), []string{"all"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFormula(t, outcomes[0], "P(n - i + 1)")
}

func TestOneRedundant(t *testing.T) {
	o, err := resultOf(t, inductiontest.TiedRod, Options{})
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
