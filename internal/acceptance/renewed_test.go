package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The forces of a released chain are found anew, but its claims and its proof of rigidity are those of the file.
func TestAnOutdatedCertificateIsJudgedByItsOwnClaims(t *testing.T) {
	t.Parallel()
	text := string(must(os.ReadFile("../../testdata/released/d5a19e0/certificates/chain-in-numbers.json")))
	for _, c := range []struct{ old, spoilt, reason string }{
		{"29*n + 24", "29*n + 25", "the formula is false"},
		{"cases(3, i == 0, i + 2,", "cases(3, i == 0, 0,", "rigidity is not proved"},
	} {
		name := filepath.Join(t.TempDir(), "spoilt.json")
		if err := os.WriteFile(name, []byte(strings.Replace(text, c.old, c.spoilt, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		if verdict := run(t, 1, "verify", name); !strings.Contains(verdict, c.reason) || !strings.Contains(verdict, "found anew") {
			t.Errorf("with %s the verdict is:\n%s", c.spoilt, verdict)
		}
	}
}
