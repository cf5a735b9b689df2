package acceptance

import (
	"strings"
	"testing"
)

// tapering is a cantilever whose chords meet at the joint h/t, which a truss of one more panel has twice.
const tapering = `order n >= 1
symbol a, h, t
node L[i] = (i*a, 0) for i = 0..n
node U[i] = (i*a, h - i*t) for i = 0..n-1
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n-1
bar post[i] = L[i], U[i] for i = 1..n-1
bar brace[i] = U[i-1], L[i] for i = 1..n
support L[0] along x, y
support U[0] along x, y
load end = (0, -P) at L[n]
find root = force lower[1]
`

func TestLimitSaysWhereJointsCoincide(t *testing.T) {
	t.Parallel()
	o := attempt(t, "limit", write(t, "tapering.truss", tapering), "--set", "a=1,h=100,t=1,P=1")
	if !strings.Contains(o.stderr, "at n = 101: joints") || !strings.Contains(o.stderr, "does not hold for them") {
		t.Errorf("%+v", o)
	}
}

func TestATableOfCoefficientsAsksForARange(t *testing.T) {
	t.Parallel()
	o := attempt(t, "table", write(t, "tapering.truss", tapering), "--set", "h=12t", "--coefficients")
	if o.status != 2 || !strings.Contains(o.stderr, "range of orders, as with --set n=1..10") {
		t.Errorf("%+v", o)
	}
}
