package induction_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

// stopsCleanly runs a call that would take minutes under a short deadline.
func stopsCleanly(t *testing.T, call func(context.Context) error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 150*time.Millisecond)
	defer cancel()
	if err := call(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	stacks := make([]byte, 1<<20)
	stacks = stacks[:runtime.Stack(stacks, true)]
	if strings.Contains(string(stacks), "/internal/rational") {
		t.Errorf("algebra is still at work:\n%s", stacks)
	}
}

func opened(t *testing.T, name string, settings ...string) *lattice.Family {
	t.Helper()
	f, err := lattice.Open(name)
	if err == nil {
		f, err = f.With(settings...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

const heavy = "../testdata/misleading/heavy.truss"

func TestSolveStopsDeepInAlgebra(t *testing.T) {
	f := opened(t, heavy, "n=8")
	stopsCleanly(t, func(ctx context.Context) error {
		_, err := f.Solve(ctx, "w", 6)
		return err
	})
}

func TestLimitStopsDeepInAlgebra(t *testing.T) {
	f := opened(t, "warren")
	stopsCleanly(t, func(ctx context.Context) error {
		_, _, err := induction.Limit(ctx, f, formulas.Formula{}, "(n + a + h + P)^5000")
		return err
	})
}

func TestDeriveLeavesNothingAtWork(t *testing.T) {
	f := opened(t, heavy, "n=8")
	stopsCleanly(t, func(ctx context.Context) error {
		results, err := induction.Derive(ctx, f, "w.f1")
		if err != nil {
			return err
		}
		return results[0].Err
	})
}
