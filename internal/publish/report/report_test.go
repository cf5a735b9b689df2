package report

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
)

func write(t *testing.T, f *family.Family, steps bool) document.Edition {
	t.Helper()
	outcomes, err := induction.Results(t.Context(), f, f.Results(), induction.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := New(t.Context(), f, f.Results(), outcomes, induction.Options{}, words.Language{})
	if err != nil {
		t.Fatal(err)
	}
	r.Steps = steps
	e, err := r.Write(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func builtIn(t *testing.T, name string) *family.Family {
	f, err := catalogue.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func expect(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

// The sequence, its recurrence and its solution are those of Voropay's paper.
func TestOneResultIsWorkedThrough(t *testing.T) {
	e := write(t, builtIn(t, "girder"), false)
	body, _, _ := strings.Cut(e.Text(), "Appendix A.")
	expect(t, body, "The number of joints is 4n, that of bars 8n − 3", "1, 6, 19, 44, 85, 146, 231, 344, 489, 670", "A(n) = 4A(n − 1) − 6A(n − 2) + 4A(n − 3) − A(n − 4)", "A = n(2n² + 1)/3")
	if strings.Count(body, "We have proved") != 1 || strings.Count(body, "common form") != 1 {
		t.Errorf("the proof or the working is not there just once:\n%s", body)
	}
	if all := write(t, builtIn(t, "girder"), true).Text(); strings.Count(all, "common form") < 3 {
		t.Errorf("not every result is worked through:\n%s", all)
	}
}

func TestEquationsFiguresAndTablesAreNumberedInTurn(t *testing.T) {
	counts, symbols := map[string]int{}, map[string]bool{}
	next := func(kind, number string) {
		counts[kind]++
		if number != strconv.Itoa(counts[kind]) {
			t.Errorf("%s %d has the number %q", kind, counts[kind], number)
		}
	}
	for _, block := range write(t, builtIn(t, "rafter"), false).Blocks {
		switch b := block.(type) {
		case document.Equation:
			if b.Number != "" {
				next("equation", b.Number)
				symbols[notation.Plain.Print(b.Left)] = true
			}
		case document.Figure:
			next("figure", b.Number)
		case document.Table:
			if b.Caption != nil {
				next("table", b.Number)
			}
		}
	}
	if len(symbols) < 12 || counts["figure"] != 3 {
		t.Errorf("%v, with the symbols %v", counts, symbols)
	}
}

func TestMechanismsAndFrequenciesHaveSections(t *testing.T) {
	expect(t, write(t, builtIn(t, "skew"), false).Text(), "a mechanism when n is a multiple of 3")
	expect(t, write(t, builtIn(t, "warren"), false).Text(), "ω_D = ", "ω_R = ", "B.1. Equilibrium")
}

func TestReportOfOneTruss(t *testing.T) {
	text := write(t, trusstest.Named(t, "triangle").Family, false).Text()
	expect(t, text, "has 3 joints, 3 bars and 3 support links.", "Δ = 63", "(0, −6)")
	if strings.Contains(text, "induction") {
		t.Error("one truss needs no induction")
	}
}

func TestCancelledReportIsAnError(t *testing.T) {
	f := trusstest.Named(t, "triangle").Family
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Report{Family: f, Results: f.Results(), Outcomes: make([]induction.Outcome, len(f.Results()))}.Write(ctx)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestNoLetterHasTwoMeanings(t *testing.T) {
	text := write(t, builtIn(t, "pratt"), false).Text()
	expect(t, text, "Δ₁ = P(A μ a³", "Δ₂ = P(A₂ μ a³", "Δ₃ = P(A₃ μ a³", "The stiffnesses of the bars are given by EF and μ.", "(EF)²")
}

func TestACurveIsAlongAnOrderThatTheFormulaHas(t *testing.T) {
	expect(t, write(t, builtIn(t, "viaduct"), false).Text(), "Δ/m⁴ changes with m")
}
