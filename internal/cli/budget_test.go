package cli

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish/words"
)

// heavy has six redundants and four symbols. Its exact solution takes gigabytes.
const heavy = "../../testdata/misleading/heavy.truss"

func TestCommandsStopWithTheirBudget(t *testing.T) {
	const late, full = "the time ran out; --timeout allows more", "the memory ran out at 0.5 MB; --memory allows more"
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"solve " + heavy + " --set n=8 --timeout 100ms", statusNegative, late},
		{"solve " + heavy + " --set n=8 --memory 0.5MB", statusNegative, full},
		{"derive " + heavy + " --memory 0.5MB", statusNegative, full},
		{"check " + heavy + " --claim w.f1=P --timeout 50ms", statusNegative, late},
		{"draw warren --set n=2000 --labels --format png --timeout 100ms", statusNegative, late},
		{"solve warren --memory 4", statusBadInput, `--memory takes an amount such as 500MB or 8GB, not "4"`},
	} {
		var out bytes.Buffer
		status := Run(t.Context(), strings.Fields(c.line), nil, &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: status %d\n%.300s", c.line, status, &out)
		}
	}
}

func TestEveryCommandThatComputesHasABudget(t *testing.T) {
	for _, cmd := range new(app).root(nil).Commands() {
		bounded := cmd.Flags().Lookup("timeout") != nil && cmd.Flags().Lookup("memory") != nil
		if !bounded && cmd.Name() != "list" && cmd.Name() != "show" {
			t.Errorf("%s has no budget", cmd.Name())
		}
	}
}

func bareRequest(t *testing.T, timeout string, stdout *bytes.Buffer) *request {
	out := &gate{out: stdout}
	r := &request{app: &app{stdout: out, gate: out}, cmd: &cobra.Command{}, timeout: timeout, memory: "0"}
	r.cmd.SetContext(t.Context())
	return r
}

func TestWorkThatCannotStopIsCutOffFromTheOutput(t *testing.T) {
	var stdout bytes.Buffer
	r := bareRequest(t, "1ms", &stdout)
	resume, printed := make(chan bool), make(chan error)
	err := r.within(func() error {
		select {
		case <-resume:
			printed <- r.print("late")
		case <-time.After(time.Minute):
		}
		return nil
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	close(resume)
	if <-printed == nil || stdout.Len() > 0 {
		t.Errorf("it printed %q", &stdout)
	}
}

func TestInternalErrorPrintsABugReport(t *testing.T) {
	err := bareRequest(t, "0", nil).within(func() error {
		return parallel.Each(2, func(int) error { panic("a slip of ours") })
	})
	var stderr bytes.Buffer
	if status := conclude(err, []string{"solve", "my roof.truss"}, &stderr, words.Language{}); status != 3 {
		t.Errorf("status %d", status)
	}
	for _, want := range []string{"a slip of ours", "version: " + version(), `command: trussform solve "my roof.truss"`, "budget_test.go:"} {
		if !strings.Contains(stderr.String(), want) {
			t.Errorf("no %q in\n%s", want, &stderr)
		}
	}
}
