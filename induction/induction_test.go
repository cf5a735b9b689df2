package induction_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

func must[T any](v T, err error) T { // any: whatever the call returns
	if err != nil {
		panic(err)
	}
	return v
}

func derive(t *testing.T, family, result string) formulas.Formula {
	r := must(induction.Derive(t.Context(), must(lattice.Open(family)), result))[0]
	return must(r.Formula, r.Err)
}

func TestATimeoutIsTheContextsAndNamesNoFlag(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	girder := must(lattice.Open("girder"))
	_, checking := induction.Check(ctx, girder, "middle.deflection = P")
	_, solving := must(girder.With("n=3")).Solve(ctx, "middle", 6)
	_, _, limiting := induction.Limit(ctx, girder, must(formulas.Parse("n")), "")
	errs := []error{checking, solving, limiting}
	for _, r := range append(must(induction.Derive(ctx, girder)), must(induction.Forces(ctx, girder, "middle"))...) {
		errs = append(errs, r.Err)
	}
	for i, err := range errs {
		if !errors.Is(err, context.DeadlineExceeded) || strings.Contains(err.Error(), "--") {
			t.Errorf("error %d: %v", i, err)
		}
	}
}

func TestAskingForNumbersNamesNoFlag(t *testing.T) {
	diamond := must(must(lattice.Open("diamond")).With("n=12"))
	load, _, _ := strings.Cut(diamond.Results()[0], ".")
	_, err := diamond.Solve(t.Context(), load, 6)
	if err == nil || !strings.Contains(err.Error(), "needs numbers") || strings.Contains(err.Error(), "--") {
		t.Error(err)
	}
}

func TestAFormulaIsUndefinedOutsideItsOrders(t *testing.T) {
	f := derive(t, "girder", "middle.deflection")
	for _, setting := range []string{"n=-3", "n=0", "n=3/2"} {
		if _, err := f.With(setting); !errors.Is(err, formulas.ErrUndefined) {
			t.Errorf("%s: %v", setting, err)
		}
	}
	later := must(derive(t, "cantilever", "tip.deflection").With("a=1", "n=k-2"))
	must(later.With("k=3"))
	if _, err := later.With("k=2"); !errors.Is(err, formulas.ErrUndefined) {
		t.Errorf("in two steps: %v", err)
	}
}

func TestAForceIsDefinedAtTheBarsOfItsGroup(t *testing.T) {
	family := must(lattice.Open("girder"))
	forces := must(induction.Forces(t.Context(), family, "middle"))
	for n := 1; n <= 3; n++ {
		order := fmt.Sprint("n=", n)
		solution := must(must(family.With(order)).Solve(t.Context(), "middle", 6))
		for _, r := range forces {
			for i := -1; i <= 2*n+1; i++ {
				want, exists := solution.Forces[fmt.Sprintf("%s[%d]", strings.TrimPrefix(r.Name, "middle."), i)]
				got, err := r.Formula.With(order, fmt.Sprint("i=", i))
				if exists && !must(must(got, err).Equal(t.Context(), want)) || !exists && !errors.Is(err, formulas.ErrUndefined) {
					t.Errorf("%s at %s, i=%d: %v, %v", r.Name, order, i, got, err)
				}
			}
		}
	}
	lower := must(induction.Forces(t.Context(), must(lattice.Open("cantilever")), "tip"))[0].Formula
	must(lower.With("i=n"))
	must(lower.With("n=1000000000", "i=1000000000"))
	_, first := lower.With("i=0")
	_, last := lower.With("i=n+1")
	_, later := must(lower.With("n=5")).With("i=6")
	for _, err := range []error{first, last, later} {
		if !errors.Is(err, formulas.ErrUndefined) {
			t.Errorf("outside the group: %v", err)
		}
	}
}

// The expected formula is Voropay's, as the girder's file cites it.
func TestADerivedFormulaAgainstAPublishedOne(t *testing.T) {
	f := derive(t, "girder", "middle.deflection")
	const published = "P*(a^3*n*(1 + 2n^2)/3 + b^3*((-1)^n + 1) + c^3*n)/(2b^2*EF)"
	if !must(f.Equal(t.Context(), must(formulas.Parse(published)))) {
		t.Error("it differs from the published formula")
	}
	if must(f.Equal(t.Context(), must(formulas.Parse(strings.Replace(published, "(-1)^n", "(-1)", 1))))) {
		t.Error("it equals a formula that is wrong at even orders")
	}
	want := map[string]string{"P*a^3/(b^2*EF)": "n*(1 + 2n^2)/6", "P*b/EF": "((-1)^n + 1)/2", "P*(a^2 + b^2)^(3/2)/(b^2*EF)": "n/2"}
	terms := must(f.Coefficients())
	if len(terms) != len(want) {
		t.Fatal(terms)
	}
	for _, term := range terms {
		coefficient, ok := want[term.Of.In(formulas.Plain)]
		if !ok || !must(term.Coefficient.Equal(t.Context(), must(formulas.Parse(coefficient)))) {
			t.Errorf("%s has %s", term.Of.In(formulas.Plain), term.Coefficient)
		}
	}
}

// These families have mechanisms, cases, open sums, powers and a redundant.
func TestTermsAddUpToTheirFormula(t *testing.T) {
	for _, name := range []string{"skew", "convoy", "howe", "lever", "two-span", "arch"} {
		family := must(lattice.Open(name))
		f := derive(t, name, family.Results()[0])
		terms := must(f.Coefficients())
		for _, n := range []string{"=2", "=4", "=17"} {
			order := family.Orders()[0] + n
			sum := "0"
			for _, term := range terms {
				coefficient := must(term.Coefficient.With(order))
				must(coefficient.Decimal(5)) // it holds no symbol
				sum += fmt.Sprintf(" + (%s)*(%s)", coefficient.In(formulas.Plain), must(term.Of.With(order)).In(formulas.Plain))
			}
			if !must(must(f.With(order)).Equal(t.Context(), must(formulas.Parse(sum)))) {
				t.Errorf("%s at %s: the terms are %v", name, order, terms)
			}
		}
	}
}

func TestLimit(t *testing.T) {
	family := must(must(lattice.Open("girder")).With("a=L/n"))
	coefficient, rate, err := induction.Limit(t.Context(), family, must(formulas.Parse("(2 + (-1)^n)*a")), "n + 1")
	if err != nil || !must(coefficient.Equal(t.Context(), must(formulas.Parse("(2 + (-1)^n)*L")))) || !must(rate.Equal(t.Context(), must(formulas.Parse("1")))) {
		t.Error(coefficient, rate, err)
	}
	if _, _, err := induction.Limit(t.Context(), family, must(formulas.Parse("k")), ""); err == nil {
		t.Error("a name that the family lacks was accepted")
	}
}
