package checker

import (
	"strings"
	"testing"
)

// Between two walls, a first rod that is too long by d and a wall that gives way by s leave d − s to be
// squeezed out of n rods. J[1] moves by d, less the share of its own rod.
var misfit = row.edited("symbol a, h", "symbol a, h, d, s").
	edited("load push = (P, 0) at J[1]", "load push = misfit d in rod[1]\nload push = settlement (s, h) at J[n]").
	with("load push: rod", "0", "push.shift", "d - (d - s)/n", "push.wall", "-EF (d - s)/(n a)", "push.rod", "-EF (d - s)/(n a)")

// The rods on either side of the loaded joint are two springs side by side.
var moving = row.edited("symbol a, h", "symbol a, h\nposition k = 1..n-1").edited("at J[1]", "at J[k]").
	with("load push: rod", "P/a | i <= k | 0", "push.shift", "P a (n - k)/(n EF)", "push.wall", "-P k/n", "push.rod", "P (n - k)/n | i <= k | -P k/n")

func TestImposedLoadsAndPositionsAreAccepted(t *testing.T) {
	for name, c := range map[string]certificate{
		"misfit": misfit, "moving": moving,
		"a strain":             misfit.edited("misfit d", "strain d/a"),
		"a misfit in n parts":  misfit.edited("misfit d in rod[1]", "misfit d/n in rod[1] for i = 1..n"),
		"a find's own name":    misfit.plus("load shift = misfit 0 in rod").with("load shift: rod", "0", "shift.shift", "0", "shift.wall", "0"),
		"a weight on each end": row.edited("(P, 0) at J[1]", "weight (2P/a, 0) on rod[1]"),
	} {
		if err := c.judge(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSpoiledImposedLoadsAndPositions(t *testing.T) {
	for name, c := range map[string]struct {
		certificate
		reason string
	}{
		"no settlement":          {misfit.with("push.shift", "d - d/n"), "false"},
		"its sign":               {misfit.with("push.wall", "-EF (d + s)/(n a)"), "false"},
		"a strain for a misfit":  {misfit.edited("misfit d", "strain d"), "false"},
		"one place":              {moving.with("push.wall", "0 | k == 40 | -P k/n"), "at n = 41, k = 40: "},
		"right in the middle":    {moving.with("load push: rod", "P/a | 2i <= n | 0"), "not in equilibrium"},
		"a range that is empty":  {moving.edited("1..n-1\n", "1..n-2\n"), "has no value at some orders"},
		"a stiffness below zero": {moving.edited("J[i-1], J[i] for", "J[i-1], J[i] stiffness EF (2k - 3) for"), "stiffness is not positive"},
	} {
		if err := c.judge(t); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: %v, want %q", name, err, c.reason)
		}
	}
}

func TestDisplacementsOfEveryJoint(t *testing.T) {
	checker, err := misfit.checker(t)
	if err != nil {
		t.Fatal(err)
	}
	for formula, want := range map[string]bool{
		"0 | i == 0 | d - i (d - s)/n": true, "d - i (d - s)/n": false, "0 | i == 0 or i == n | d - i (d - s)/n": false,
	} {
		if err := checker.Confirm(displacements("push", "J", 0), parse(t, formula)); (err == nil) != want {
			t.Errorf("%s: %v", formula, err)
		}
	}
}
