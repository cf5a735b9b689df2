package report

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestReportDescribesTheTruss(t *testing.T) {
	d, err := Report{Family: trusstest.Named(t, "triangle").Family}.Document(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"A 3-4-5 triangle", "It has 3 joints, 3 bars and 3 support links.", "Joint C lies at (4, 3).",
		"Bar tie joins A and B", "Joint A is held along x and y.", "the force (0, −6) at C.",
	} {
		if !strings.Contains(d.Text(), want) {
			t.Errorf("no %q in\n%s", want, d.Text())
		}
	}
	if strings.Count(d.English().HTML(), "<figure>") != 2 {
		t.Error("want a figure of the scheme, and one of the forces")
	}
	if strings.Contains(d.Text(), "verified") {
		t.Error("the report speaks of verifying, but has no formula")
	}
}

func TestCancelledReportIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Report{Family: trusstest.Named(t, "triangle").Family}.Document(ctx)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
