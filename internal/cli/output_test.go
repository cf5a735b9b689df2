package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// execute runs a line of arguments, and then some that may hold spaces.
func execute(t *testing.T, line string, more ...string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	status = Run(t.Context(), append(strings.Fields(line), more...), nil, &out, &errs)
	return status, out.String(), errs.String()
}

func oldFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFileGetsWhatWouldBePrinted(t *testing.T) {
	for _, c := range []struct{ line, file, format string }{
		{"list", "a.txt", ""},
		{"show warren", "a.truss", ""},
		{"derive warren", "a", ""},
		{"derive warren", "a.mpl", "maple"},
		{"derive warren --format json", "a.txt", ""},
		{"forces howe", "a.py", "sympy"},
		{"guess 1 4 9 16 25 36", "a.wl", "mathematica"},
		{"check rafter --claim lower.deflection=P", "a.TEX", "latex"},
		{"table girder", "a.md", "markdown"},
		{"table girder --format spreadsheet", "a.csv", ""},
		{"limit girder", "a.out", ""},
		{"solve girder --set n=1", "a.json", "json"},
		{"solve girder --set n=1", "a.csv", "csv"},
		{"mechanism skew --set n=3", "a.json", "json"},
		{"frequency warren --set n=2,a=1,h=1", "a.csv", "csv"},
	} {
		printing := c.line
		if c.format != "" {
			printing += " --format " + c.format
		}
		wantStatus, want, _ := execute(t, printing)
		path := oldFile(t, c.file, "old")
		status, stdout, stderr := execute(t, c.line, "-o", path)
		got, _ := os.ReadFile(path)
		if want == "" || status != wantStatus || stdout != "" || string(got) != want {
			t.Errorf("%s -o %s: status %d, %s\n%s", c.line, c.file, status, stderr, got)
		}
	}
}

func TestNoAnswerLeavesTheOldFile(t *testing.T) {
	for _, c := range []struct {
		line, file string
		status     int
		reason     string
	}{
		{"derive girder --max-order 2", "a.tex", statusNegative, "no formula"},
		{"forces howe --max-order 2", "a.txt", statusNegative, "no formula"},
		{"table girder --max-order 2", "a.txt", statusNegative, "left as it was"},
		{"report mast --max-order 2", "a.html", statusNegative, "no formula"},
		{"guess 1 2 4", "a.json", statusNegative, "no formula"},
		{"solve skew --set n=3", "a.txt", statusNegative, "mechanism"},
		{"derive girder", "a.pdf", statusBadInput, "none of the formats"},
		{"table girder", "a.xlsx", statusBadInput, "none of the formats"},
		{"derive girder --format json", "a.tex", statusBadInput, "--format says json"},
	} {
		path := oldFile(t, c.file, "old")
		status, _, stderr := execute(t, c.line, "-o", path)
		got, _ := os.ReadFile(path)
		beside, _ := os.ReadDir(filepath.Dir(path))
		if status != c.status || string(got) != "old" || len(beside) != 1 || !strings.Contains(stderr, c.reason) {
			t.Errorf("%s -o %s: status %d, %s\n%.80s", c.line, c.file, status, stderr, got)
		}
	}
}

func TestInputIsNotReplaced(t *testing.T) {
	_, family, _ := execute(t, "show warren")
	for command, text := range map[string]string{"derive": family, "guess": "1 2 3 4 5 6"} {
		path := oldFile(t, "a.txt", text)
		status, _, stderr := execute(t, command, path, "-o", path)
		got, _ := os.ReadFile(path)
		if status != statusBadInput || string(got) != text {
			t.Errorf("%s: status %d, %s", command, status, stderr)
		}
	}
}

func TestWorkLeftBehindTouchesNoFile(t *testing.T) {
	dir := t.TempDir()
	r := &request{app: &app{gate: &gate{}}, output: filepath.Join(dir, "a.txt")}
	expectNoFiles := func(when string) {
		if files, err := os.ReadDir(dir); err != nil || len(files) > 0 {
			t.Errorf("%s there are %v (%v)", when, files, err)
		}
	}
	err := r.stream(func(w io.Writer) error {
		expectNoFiles("while the answer is made")
		r.gate.closeIfIdle()
		_, err := io.WriteString(w, "late")
		return err
	})
	if err == nil {
		t.Error("an answer passed the closed gate")
	}
	expectNoFiles("after the stop")
}
