package checker

import (
	"strings"
	"testing"
)

// Each rod has a twin of twice its stiffness, which takes two thirds of the pull. In a chain's formula j is the
// number of the self-stress; in a redundant under a unit force, i is the loaded joint and j that number.
var doubled = certificate{`order n >= 1
symbol a, d
node J[i] = (i a, 0) for i = 0..n
bar rod[i] = J[i-1], J[i] for i = 1..n
bar twin[i] = J[i-1], J[i] stiffness 2EF for i = 1..n
support J[i] along y for i = 0..n
support J[0] along x
load pull = (P, 0) at J[n]
find stretch = displacement J[n] along x
find last = force rod[n]
find compliance = flexibility J[i] along x for i = 1..n
`, map[string]string{
	"chain: rod": "1 | i == j | 0", "chain: twin": "-1 | i == j | 0",
	"load pull: rod": "P/a", "load pull: twin": "0",
	"unit stretch: rod": "1/a", "unit stretch: twin": "0",
	"unit at J.x: rod": "1/a | i <= j | 0", "unit at J.x: twin": "0",
	"redundant pull": "-2P/(3a)", "redundant J.x": "-2/(3a) | j <= i | 0",
	"turn: J":      "i",
	"pull.stretch": "P n a/(3EF)",
	"pull.last":    "P/3",
	"pull.twin":    "2P/3",
	"compliance":   "a n (n + 1)/(6EF)",
}}

// unshared claims what would follow if the twins took nothing.
var unshared = doubled.with("redundant pull", "0", "redundant J.x", "0",
	"pull.stretch", "P n a/EF", "pull.last", "P", "pull.twin", "0", "compliance", "a n (n + 1)/(2EF)")

// With a twin of its first rod, the row between two walls is a spring of 2EF/a beside one of EF/((n − 1)a).
var twice = row.edited("find compliance = flexibility J[i] along x for i = 1..n-1\n", "bar twin = J[0], J[1]\n").with(
	"self-stress 1: twin", "0", "self-stress 2: rod", "1 | i == 1 | 0", "self-stress 2: twin", "-1",
	"load push: twin", "0", "unit shift: twin", "0",
	"push.shift", "P a (n - 1)/((2n - 1) EF)", "push.wall", "-P/(2n - 1)", "push.rod", "P (n - 1)/(2n - 1) | i == 1 | -P/(2n - 1)")

// Each spoke is pulled outward along itself.
var spokes = certificate{`order n >= 3
symbol a
node A[i] = (a cos(2 pi i/n), a sin(2 pi i/n)) for i = 1..n
node B[i] = (2a cos(2 pi i/n), 2a sin(2 pi i/n)) for i = 1..n
bar spoke[i] = A[i], B[i] for i = 1..n
support A[i] along x, y for i = 1..n
support B[i] along (-sin(2 pi i/n), cos(2 pi i/n)) for i = 1..n
load spin = (P cos(2 pi i/n), P sin(2 pi i/n)) at B[i] for i = 1..n
find first = force spoke[1]
`, map[string]string{"load spin: spoke": "P/a", "turn: A": "0", "turn: B": "1", "spin.first": "P", "spin.spoke": "P"}}

func TestTrueRedundantsAreAccepted(t *testing.T) {
	for name, c := range map[string]certificate{
		"a chain": doubled, "two listed": twice, "a round truss": spokes,
		"self-stresses that overlap": doubled.with("chain: rod", "1 | i <= j | 0", "chain: twin", "-1 | i <= j | 0",
			"redundant pull", "-2P/(3a) | i == n | 0", "redundant J.x", "-2/(3a) | j == i | 0"),
		"constants":               doubled.with("redundant pull", "n K", "constant K", "P Y", "constant Y", "-2/(3a n)"),
		"a constant in the place": doubled.with("redundant J.x", "K - i | j <= i | 0", "constant K", "i - 2/(3a)"),
		// The first rod and its twin share the misfit as two to one.
		"a misfit": doubled.edited("(P, 0) at J[n]", "misfit d in rod[1]").with("load pull: rod", "0",
			"redundant pull", "-2d EF/(3a^2) | i == 1 | 0", "pull.stretch", "d/3", "pull.last", "-2d EF/(3a) | n == 1 | 0", "pull.twin", ""),
		"no member of their own": twice.with("self-stress 1: rod", "2 | i == 1 | 1", "self-stress 1: twin", "-1",
			"self-stress 2: rod", "3 | i == 1 | 1", "self-stress 2: twin", "-2"),
	} {
		if err := c.judge(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestForgedRedundantsAreRefused(t *testing.T) {
	const dependent = "not shown to be independent"
	for name, c := range map[string]struct {
		certificate
		reason string
	}{
		"no redundants":          {unshared, "not compatible"},
		"a missing redundant":    {doubled.with("redundant pull", ""), `"redundant pull" is missing`},
		"one far redundant":      {doubled.with("redundant pull", "0 | i == 500 | -2P/(3a)"), "at n = 500: load pull: the redundants are not compatible"},
		"the last redundant":     {doubled.with("redundant pull", "0 | i == n | -2P/(3a)"), "not compatible"},
		"one place of the force": {doubled.with("redundant J.x", "-2/(3a) | j <= i and i != 60 | 0"), "unit at J.x: the redundants are not compatible"},
		"a false result":         {doubled.with("pull.stretch", "P n a/(2EF)"), "the formula is false"},
		"a false force":          {doubled.with("pull.twin", "P | i == 70 | 2P/3"), "bar twin[70]: the formula is false"},

		"no equilibrium":          {doubled.with("chain: twin", "-1 | i == j and j != 300 | 0"), "it is not in equilibrium"},
		"a chain of zeros":        {unshared.with("chain: rod", "0", "chain: twin", "0"), dependent},
		"a chain that is short":   {doubled.with("chain: rod", "1 | i == j and j < n | 0", "chain: twin", "-1 | i == j and j < n | 0"), dependent},
		"a zero in the chain":     {doubled.with("chain: rod", "j - 977 | i == j | 0", "chain: twin", "977 - j | i == j | 0"), dependent},
		"one self-stress for all": {doubled.with("chain: rod", "1 | i == 1 | 0", "chain: twin", "-1 | i == 1 | 0", "redundant pull", "-2P/(3a n)"), dependent},
		"one that repeats":        {doubled.with("chain: rod", "1 | i == min(j, 40) | 0", "chain: twin", "-1 | i == min(j, 40) | 0"), dependent},
		"one more redundant":      {doubled.plus("support J[n] along x if n == 977"), dependent},
		"listed ones that agree":  {twice.with("self-stress 2: rod", "n", "self-stress 2: twin", "0"), "not independent"},

		"a chain times a constant zero": {unshared.with("chain: rod", "K | i == j | 0", "chain: twin", "-K | i == j | 0", "constant K", "0"), "unknown name K"},
		"a constant in a state":         {doubled.with("load pull: rod", "P/a + K", "load pull: twin", "-K", "constant K", "0"), "unknown name K"},
		"a false constant":              {doubled.with("redundant pull", "K", "constant K", "0 | n == 977 | -2P/(3a)"), "at n = 977: "},
		"a missing constant":            {doubled.with("redundant pull", "K"), `"constant K" is missing`},
		"a constant with an index":      {doubled.with("redundant pull", "K - i", "constant K", "i - 2P/(3a)"), `"constant i" is missing`},
		"constants in a circle":         {doubled.with("redundant pull", "K", "constant K", "Y", "constant Y", "K"), "defined by each other"},
		"a constant below the line":     {doubled.with("redundant pull", "-P/K", "constant K", "3a/2"), "stands in a denominator"},
		"the same, within another":      {doubled.with("redundant pull", "K", "constant K", "-P/Y", "constant Y", "3a/2"), "stands in a denominator"},
		"a constant under a root":       {doubled.with("redundant pull", "-sqrt(K)", "constant K", "4P^2/(9a^2)"), "in a root or function"},

		"one spoke":            {spokes.with("load spin: spoke", "0 | i == 7 | P/a"), ""},
		"a link along a spoke": {spokes.edited("(-sin(2 pi i/n), cos(2 pi i/n))", "(cos(2 pi i/n), sin(2 pi i/n))"), "it is not held"},
	} {
		t.Run(name, func(t *testing.T) {
			if err := c.judge(t); err == nil || !strings.Contains(err.Error(), c.reason) {
				t.Errorf("got %v, want %q", err, c.reason)
			}
		})
	}
}
