package checker

import "testing"

// Joints on upright rollers, tied by sloping bars, can only rise or fall all together. The bar
// between the fixed joints makes up the count, which therefore does not tell the mechanism.
const rollersFile = `order n >= 1
symbol a, h
node J[i] = (i a, i h) for i = 0..n
node G[i] = (i a, -h) for i = 0..1
bar tie[i] = J[i-1], J[i] for i = 1..n
bar spare = G[0], G[1]
support J[i] along x for i = 0..n
support G[i] along x, y for i = 0..1
load down = (0, -P) at J[n]
find rise = displacement J[n] along y
`

// In tie[j] the density 1/h hands a unit force at J[j] to J[j − 1]. In tie[j + 1], −1/h hands it to J[j + 1].
const (
	downwards = "1/h | i == j | 0"
	upwards   = "-1/h | i == j + 1 | 0"
	inwards   = "-1/h | j == 0 and i == 1 | 1/h | j > 0 and i == j | 0"
	bothWays  = "-1/h | j == 0 and i == 1 | 1/h | j == n and i == n | 0 | j == 0 or j == n | 1/(2h) | i == j | -1/(2h) | i == j + 1 | 0"
)

func rollers(hold, steps string) certificate {
	return certificate{rollersFile, map[string]string{"hold at J.y: tie": hold, "hold at J.y: spare": "0", "turn: J": steps, "turn: G": "0"}}
}

// A triangle turns about its fixed apex. A force up on one end is a force down on the other.
var seesaw = certificate{`order n >= 1
symbol a, h
node J[i] = ((2i - 1) a, 0) for i = 0..1
node G[i] = (0, (i + 1) h) for i = 0..1
bar arm[i] = J[i], G[0] for i = 0..1
bar tie = J[0], J[1]
bar spare = G[0], G[1]
support G[i] along x, y for i = 0..1
load down = (0, -P) at J[0]
find rise = displacement J[0] along y
`, map[string]string{"hold at J.y: arm": "-1/h", "hold at J.y: tie": "1/(2h)", "hold at J.y: spare": "0", "turn: J": "1", "turn: G": "0"}}

// The lower chord takes a force along it to the pin. Post j hands a force across it to U[2j], where
// the chord and a diagonal share it: half goes to a support, and half to L[2j mod (2n + 1)].
var trussedRafter = certificate{`order n >= 1
let m = 2n + 1
symbol a, h
node U[i] = (i*a, min(i, 2m - i)*h) for i = 0..2m
node L[i] = (2i*a, 0) for i = 1..m-1
node L[0] = U[0]
node L[m] = U[2m]
bar lower[i] = L[i-1], L[i] for i = 1..m
bar upper[i] = U[i-1], U[i] for i = 1..2m
bar left[i] = L[i], U[i] for i = 1..m-1
bar right[i] = L[i], U[m+i] for i = 1..m-1
bar post[i] = L[i], U[2i] for i = 1..m-1
support L[0] along y
support L[m] along x, y
load down = (0, -P) at U[m]
find sag = displacement U[m] along -y
`, map[string]string{
	"hold at L.x: lower": "-1/(2a) | i > j | 0",
	"hold at L.x: upper": "0", "hold at L.x: left": "0", "hold at L.x: right": "0", "hold at L.x: post": "0",
	"hold at L.y: lower": "-1/(4h) | j <= n and i <= 2j or j > n and i > 2j - m | 0",
	"hold at L.y: upper": "1/(2h) | j <= n and i <= 2j or j > n and i > 2j | 0",
	"hold at L.y: left":  "1/(4j h) | i == 2j | 0",
	"hold at L.y: right": "1/(4(m - j)h) | i == 2j - m | 0",
	"hold at L.y: post":  "0 | i != j | -1/(2j h) | j <= n | -1/(2(m - j)h)",
	"turn: L":            "1",
	"turn: U":            "2 | i mod 2 == 0 | 3",
}}

func (c certificate) rigid(t *testing.T) error {
	t.Helper()
	checker, err := c.checker(t)
	if err != nil {
		t.Fatal(err)
	}
	return checker.Rigid()
}

func TestHoldsOfAGroupProveRigidity(t *testing.T) {
	const pinned = "support J[0] along y"
	for name, c := range map[string]certificate{
		"forces on earlier joints":  rollers(downwards, "i").plus(pinned),
		"no force left":             rollers("1/h | i <= j | 0", "1").plus(pinned),
		"a force along a hold":      rollers("-1/h | i > j | 0", "1").plus(pinned).with("hold 1: tie", "1", "hold 1: spare", "0"),
		"a third on the same joint": rollers("2/(3h) | i <= j | 0", "1").plus(pinned),
		"half on another joint":     trussedRafter,
	} {
		if err := c.rigid(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNoHoldsProveAMechanismRigid(t *testing.T) {
	holds := []string{
		downwards, upwards, inwards, bothWays, "0", "1/h | i <= j | 0", "-1/h | i > j | 0", "1/(2h) | i == j | 0",
		"2/h | i == j | 0", "1/a | i == j | 0", "1/h | i == j and j > 0", "1/(h (j - j))",
	}
	steps := []string{"1", "i", "-i", "i mod 2", "n | i == 0 | i", "i | i > 0", "(a - h) i"}
	for _, hold := range holds {
		for _, step := range steps {
			c := rollers(hold, step)
			if c.rigid(t) == nil {
				t.Errorf("the holds %q and the steps %q are accepted", hold, step)
			}
			if c.plus("support J[0] along y if n != 70").rigid(t) == nil {
				t.Errorf("the holds %q and the steps %q are accepted at n = 70", hold, step)
			}
		}
	}
}

func TestEachConditionOnHoldsIsChecked(t *testing.T) {
	const (
		tooLarge = "leaves forces that are not less than the unit force"
		stray    = "it is not in equilibrium"
	)
	// One joint on one sloping bar: a force along either axis is one along the other.
	pendulum := seesaw.edited("0) for i = 0..1", "0) for i = 0..0").edited("G[0] for i = 0..1", "G[0] for i = 0..0").edited("bar tie = J[0], J[1]\n", "")
	pendulum = pendulum.with("hold at J.x: arm", "-1/a", "hold at J.x: spare", "0")
	// Two groups, of which only one has holds.
	pair := rollers("0", "1").edited("i h) for i = 0..n", "i h) for i = 0..0\nnode K = (a, h)").edited("tie[i] = J[i-1], J[i] for i = 1..n", "tie = J[0], K")
	pair = pair.edited("x for i = 0..n", "x for i = 0..0\nsupport K along x").edited("at J[n]", "at K").edited("J[n]", "K")
	const spare = "support L[0] along x"
	for _, c := range []struct {
		name string
		certificate
		order  int
		reason string
	}{
		{"no state at all", rollers("0", "1"), 1, tooLarge},
		{"the whole force handed on", rollers(inwards, "1"), 1, tooLarge},
		{"two halves", rollers(bothWays, "1").edited("n >= 1", "n >= 2"), 2, tooLarge},
		{"a force turned about", seesaw, 1, tooLarge},
		{"a force on a later joint", rollers(inwards, "i"), 1, stray},
		{"a force across the axis", pendulum, 1, stray},
		{"a force on another group", pair.with("hold at J.y: tie", "-1/h", "turn: K", "1"), 1, stray},
		{"a joint left out", rollers("1/h | i == j | 0 | j > 0", "i"), 1, "its formula is undefined"},
		{"a support gone at one order", rollers(downwards, "i").plus("support J[0] along y if n != 70"), 70, tooLarge},
		{"a post gone at one order", trussedRafter.plus(spare).edited("U[2i] for i = 1..m-1", "U[2i] for i = 1..m-1 if n != 70 or i != 9"), 70, stray},
		{"a diagonal gone", trussedRafter.plus(spare).edited("U[i] for i = 1..m-1", "U[i] for i = 2..m-1"), 1, "it is not held"},
		{"a diagonal moved", trussedRafter.edited("U[i] for i = 1..m-1", "U[i] for i = 2..m-1\nbar left[1] = L[2], U[3]"), 1, "it is not held"},
		{"one axis only", trussedRafter.with("hold at L.x: lower", "", "hold at L.x: upper", "", "hold at L.x: left", "", "hold at L.x: right", "", "hold at L.x: post", ""), 1, "it is not held"},
		{"a group of bars left out", trussedRafter.with("hold at L.y: lower", ""), 0, `"hold at L.y: lower" is missing`},
	} {
		t.Run(c.name, func(t *testing.T) { wantRefusal(t, c.rigid(t), c.order, c.reason) })
	}
}
