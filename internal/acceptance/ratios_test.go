package acceptance

import (
	"strings"
	"testing"
)

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestAWrittenProofByForcesAndDisplacements(t *testing.T) {
	t.Parallel()
	got := run(t, 0, "prove", "continuous")
	// The rising bar runs along (a, h) from L[i − 1] to U[i], and has the length c.
	wantAll(t, got, "a(u(U[i]) − u(L[i − 1])) + h(v(U[i]) − v(L[i − 1])) = (c³/EF) rising[i]", "v(L[2i]) = 0   if 1 ≤ i ≤ n",
		"Joint L[0]:", "  falling[i] = ", "  v(U[i]) = ", "The constants", "e(1 + λ²) = 2s λ", "Read the displacement")
	if strings.Count(got, "  λ = ") != 1 || strings.Contains(got, "self-stress") {
		t.Error(got)
	}
}
