package cli

import (
	"bytes"
	"context"
	"strings"
	"testing"
)

func TestExitStatusesAndStreams(t *testing.T) {
	for _, c := range []struct {
		line, stdin    string
		status         int
		stdout, stderr string // a part of each; "" for an empty one
	}{
		{"guess 1 4 9 16 25 36 49", "", statusDone, "n²", ""},
		{"guess -1 -4 -9 -16 -25 -36 -49", "", statusDone, "−n²", ""},
		{"guess -", "1 4 9 16 25 36 49", statusDone, "n²", ""},
		{"check rafter --claim lower.deflection=P", "", statusNegative, "lower.deflection", ""},
		{"derive prat", "", statusBadInput, "", `did you mean "pratt"?`},
		{"derive pratt --colour", "", statusBadInput, "", `see "trussform derive --help"`},
		{"derive pratt --timeout soon", "", statusBadInput, "", `not "soon"`},
	} {
		var stdout, stderr bytes.Buffer
		status := Run(t.Context(), strings.Fields(c.line), strings.NewReader(c.stdin), &stdout, &stderr)
		has := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		if status != c.status || !has(stdout.String(), c.stdout) || !has(stderr.String(), c.stderr) {
			t.Errorf("%s: status %d\nstdout: %s\nstderr: %s", c.line, status, &stdout, &stderr)
		}
	}
}

func TestInterruptPrintsNoFormula(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out bytes.Buffer
	if status := Run(ctx, []string{"derive", "girder"}, nil, &out, &out); status != 1 || strings.Count(out.String(), "interrupted") != 1 || strings.Contains(out.String(), "EF") {
		t.Errorf("status %d\n%s", status, &out)
	}
}
