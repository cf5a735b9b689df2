package checker

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// certificate has formulas by their keys, and results by their names.
type certificate struct {
	file     string
	formulas map[string]string
}

// parse reads "value | condition | value | …" as cases. With no last value, the rest is undefined.
func parse(t *testing.T, text string) *expr.Node {
	t.Helper()
	var args []*expr.Node
	for k, part := range strings.Split(text, "|") {
		p := notation.NewParser(notation.ScanText(part))
		if k%2 == 0 {
			args = append(args, p.Expression())
		} else {
			args = append(args, p.Condition())
		}
		if err := p.Finish(); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return &expr.Node{Op: expr.Cases, Args: args}
}

// with returns the certificate with other formulas, given as pairs. An empty one is left out.
func (c certificate) with(pairs ...string) certificate {
	c.formulas = maps.Clone(c.formulas)
	for pair := range slices.Chunk(pairs, 2) {
		c.formulas[pair[0]] = pair[1]
	}
	return c
}

// plus returns the certificate with more lines in its file.
func (c certificate) plus(lines string) certificate {
	c.file += lines + "\n"
	return c
}

// edited returns the certificate with a change in its file.
func (c certificate) edited(old, text string) certificate {
	c.file = strings.Replace(c.file, old, text, 1)
	return c
}

func (c certificate) checker(t *testing.T) (*Checker, error) {
	t.Helper()
	f, err := family.Parse("test.truss", c.file)
	if err != nil {
		t.Fatal(err)
	}
	return checkerOf(t, &f.Model, func(key Key) (*expr.Node, error) {
		if c.formulas[key.String()] == "" {
			return nil, nil
		}
		return parse(t, c.formulas[key.String()]), nil
	})
}

func checkerOf(t *testing.T, m *model.Model, formulas Formulas) (*Checker, error) {
	p, err := pattern.Read(t.Context(), m)
	if err != nil {
		return nil, err
	}
	return For(t.Context(), p, formulas)
}

func forces(load, group string) Question {
	return Question{Result: model.Result{Load: load, Quantity: model.BarForce}, Group: group}
}

func displacements(load, group string, axis int) Question {
	return Question{Result: model.Result{Load: load, Quantity: model.Displacement}, Group: group, Axis: axis}
}

// judge checks every result of the file, the forces that are given, and rigidity.
func (c certificate) judge(t *testing.T) error {
	t.Helper()
	checker, err := c.checker(t)
	if err != nil {
		return err
	}
	var errs []error
	for _, r := range checker.Model.Results() {
		errs = append(errs, checker.Confirm(Question{Result: r}, parse(t, c.formulas[r.Name()])))
	}
	for _, load := range checker.Model.LoadCases() {
		for _, group := range checker.Model.BarGroups() {
			if text := c.formulas[load+"."+group]; text != "" {
				errs = append(errs, checker.Confirm(forces(load, group), parse(t, text)))
			}
		}
	}
	return cmp.Or(append(errs, checker.Rigid())...)
}

// A section through panel i cuts three bars. The brace takes the shear, and the moments about
// U[i − 1] and L[i] give the chords. The sag sums the squares 1 … n and 1 … n − 1.
var cantilever = certificate{`order n >= 1
symbol a, h
length c = sqrt(a^2 + h^2)
node L[i] = (i a, 0) for i = 0..n
node U[i] = (i a, h) for i = 0..n-1
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n-1
bar brace[i] = U[i-1], L[i] for i = 1..n
bar post[i] = L[i], U[i] for i = 1..n-1
support L[0] along x, y
support U[0] along x, y
load tip = (0, -P) at L[n]
find sag = displacement L[n] along -y
find root = force lower[1]
find thrust = reaction L[0] along x
find compliance = flexibility L[i] along y for i = 1..n
`, map[string]string{
	"load tip: lower": "-P (n - i + 1)/h", "load tip: upper": "P (n - i)/h", "load tip: brace": "P/h", "load tip: post": "-P/h",
	"unit sag: lower": "-(n - i + 1)/h", "unit sag: upper": "(n - i)/h", "unit sag: brace": "1/h", "unit sag: post": "-1/h",
	"unit at L.y: lower": "max(j - i + 1, 0)/h", "unit at L.y: upper": "-max(j - i, 0)/h",
	"unit at L.y: brace": "-1/h | i <= j | 0", "unit at L.y: post": "1/h | i < j | 0",
	"turn: L": "2i", "turn: U": "2i + 1",
	"tip.sag":    "P (n (2n^2 + 1) a^3/3 + n c^3 + (n - 1) h^3)/(h^2 EF)",
	"tip.root":   "-P n a/h",
	"tip.thrust": "P n a/h",
	"tip.brace":  "P c/h",
	"tip.upper":  "P (n - i) a/h",
	"compliance": "n ((n + 1)(n^2 + n + 1) a^3/3 + (n + 1) c^3 + (n - 1) h^3)/(2 h^2 EF)",
}}

// A row of rods between two walls is two springs side by side: J[j] gives way by a·j(n − j)/(n·EF).
var row = certificate{`order n >= 2
symbol a, h
node J[i] = (i a, 0) for i = 0..n
bar rod[i] = J[i-1], J[i] for i = 1..n
support J[i] along y for i = 0..n
support J[0] along x
support J[n] along x
load push = (P, 0) at J[1]
find shift = displacement J[1] along x
find wall = reaction J[n] along x
find compliance = flexibility J[i] along x for i = 1..n-1
`, map[string]string{
	"self-stress 1: rod": "1",
	"load push: rod":     "P/a | i == 1 | 0",
	"unit shift: rod":    "1/a | i == 1 | 0",
	"unit at J.x: rod":   "1/a | i <= j | 0",
	"turn: J":            "i",
	"push.shift":         "P a (n - 1)/(n EF)",
	"push.wall":          "-P/n",
	"push.rod":           "P (n - 1)/n | i == 1 | -P/n",
	"compliance":         "a (n^2 - 1)/(6 EF)",
}}

// This row has no wall at odd n. At n = 34 it has enough links, but one is in the wrong place.
var loose = certificate{`order n >= 1
symbol a
node J[i] = (i a, 0) for i = 0..n
bar rod[i] = J[i-1], J[i] for i = 1..n
support J[i] along y for i = 0..n if n != 34 or i != 1
support J[0] along x if n mod 2 == 0
support J[n] along x if n == 34
load pull = (P, 0) at J[n]
find stretch = displacement J[n] along x
`, map[string]string{
	"self-stress 1: rod": "1 | n == 34 | 0",
	"load pull: rod":     "P/a",
	"unit stretch: rod":  "1/a",
	"turn: J":            "i",
	"pull.stretch":       "P n a/EF | n mod 2 == 0 and n != 34",
	"pull.rod":           "P | n mod 2 == 0 and n != 34",
}}

// The cantilever's lattice on a pin and a roller has no joint to start from. But the forces of the
// cantilever leave only U[0] out of equilibrium, and so hold it.
var girder = certificate{`order n >= 1
symbol a, h
node L[i] = (i a, 0) for i = 0..n
node U[i] = (i a, h) for i = 0..n-1
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n-1
bar brace[i] = U[i-1], L[i] for i = 1..n
bar post[i] = L[i], U[i] for i = 0..n-1
support L[0] along x, y
support L[n] along y
`, map[string]string{
	"hold 1: lower": "i - n - 1", "hold 1: upper": "n - i", "hold 1: brace": "1", "hold 1: post": "-1",
	"turn: L": "2i", "turn: U": "2i + 1",
}}

func TestTrueCertificatesAreAccepted(t *testing.T) {
	for name, c := range map[string]certificate{
		"cantilever": cantilever, "row": row, "loose": loose, "girder": girder,
		"another primary state": row.with("load push: rod", "0 | i == 1 | -P/a", "self-stress 1: rod", "n h"),
		"a second name":         cantilever.edited("at L[n]", "at T").plus("node T = L[n]"),
		"a link that repeats":   cantilever.plus("support L[0] along (a, h)"),
		"a range that is empty": cantilever.plus("load tip = (P, P) at L[i] for i = n..0"),
		"a sum left open":       loose.with("pull.stretch", "sum(P a/EF, k, 1, n) | n mod 2 == 0 and n != 34"),
	} {
		if err := c.judge(t); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// wantRefusal demands a refusal that names an order, or none if that is 0.
func wantRefusal(t *testing.T, err error, order int, reason string) *Refusal {
	t.Helper()
	var r *Refusal
	if !errors.As(err, &r) {
		t.Fatalf("no refusal, but %v", err)
	}
	named := slices.Equal(r.Orders, []int{order}) && strings.HasPrefix(r.Reason, fmt.Sprintf("at n = %d: ", order))
	if order == 0 {
		named = r.Orders == nil
	}
	if !named || !strings.Contains(r.Reason, reason) {
		t.Errorf("refused at %v with %q, want %d and %q", r.Orders, r.Reason, order, reason)
	}
	return r
}

func TestSpoiledCertificatesAreRefused(t *testing.T) {
	for _, c := range []struct {
		name string
		certificate
		order  int
		reason string
	}{
		{"far order", cantilever.with("load tip: post", "0 | n == 977 | -P/h"), 977, "load tip: joint L[1]: it is not in equilibrium"},
		{"one bar", cantilever.with("load tip: upper", "0 | i == 500 and n == 600 | P (n - i)/h"), 600, "joint U[500]: it is not in equilibrium"},
		{"one class", cantilever.with("unit sag: brace", "2/h | n mod 7 == 5 | 1/h"), 5, "unit sag: joint L["},
		{"missing group", cantilever.with("load tip: post", ""), 0, `"load tip: post" is missing`},
		{"missing piece", cantilever.with("load tip: brace", "P/h | i != 40"), 40, "bar brace[40]: its formula is undefined"},
		{"pole that cancels", cantilever.with("load tip: brace", "P (i - 977)/((i - 977) h)"), 977, "bar brace[977]"},
		{"one mass", cantilever.with("unit at L.y: post", "1/h | i < j and j != 60 | 0"), 60, "unit at L.y: joint L[1]"},

		{"false self-stress", row.with("self-stress 1: rod", "2 | i == 300 | 1"), 300, "self-stress 1: joint J[299]"},
		{"no self-stress", row.with("self-stress 1: rod", ""), 2, "more redundants than the 0"},
		{"self-stress that vanishes", row.with("self-stress 1: rod", "n - 977"), 977, "not independent"},
		{"second redundant", row.plus("support J[5] along x if n == 977"), 977, "more redundants than the 1"},

		{"value at a mechanism", loose.with("pull.stretch", "P n a/EF | n mod 2 == 0"), 34, "is a mechanism, but the formula has a value"},
		{"force at a mechanism", loose.with("pull.rod", "P | n != 34"), 1, "bar rod[1]: the truss is a mechanism"},
		{"false mechanism", loose.with("pull.stretch", "P n a/EF | n mod 2 == 0 and n != 34 and n != 976"), 976, "undefined"},
		{"unnamed mechanism", loose.with("self-stress 1: rod", "", "pull.stretch", "P n a/EF | n mod 2 == 0", "pull.rod", ""), 34, "joint J[1]: it is not held"},

		{"turns that tie", cantilever.with("turn: U", "2i | i == 70 | 2i + 1"), 71, "joint U[70]: it is not held"},
		{"no turns", cantilever.with("turn: U", ""), 0, `"turn: U" is missing`},
		{"no hold", girder.with("hold 1: lower", "", "hold 1: upper", "", "hold 1: brace", "", "hold 1: post", ""), 1, "joint U[0]: it is not held"},
		{"hold on two joints", girder.with("hold 1: post", "0 | i == 12 and n == 977 | -1"), 977, "hold 1 leaves more than one joint"},
		{"hold that vanishes", girder.with("hold 1: lower", "(n - 9)(i - n - 1)", "hold 1: upper", "(n - 9)(n - i)", "hold 1: brace", "n - 9", "hold 1: post", "9 - n"), 9, "joint U[0]: it is not held"},

		{"far load", cantilever.plus("load tip = (0, -P) at L[3] if n == 977"), 977, "load tip: joint L[3]: it is not in equilibrium"},
		{"far term", cantilever.plus("find sag = displacement U[3] along x if n == 977"), 977, "unit sag: joint U[3]"},
		{"missing joint", cantilever.edited("0..n-1", "0..n-1 if n != 977 or i != 12"), 977, "there is no joint U["},
		{"zero length", cantilever.plus("bar extra = L[n], L[977] if n == 977"), 977, "bar extra has zero length"},
		{"whole root", cantilever.edited("(0, -P)", "(0, -P (n - 977)/(n - 977))"), 977, "division by zero"},
		{"bar defined twice", cantilever.plus("bar post[976] = L[0], U[0]"), 977, "bar post[976] is defined twice"},
		{"no stiffness", cantilever.edited("U[i] for i = 1..n-1", "U[i] stiffness (977 - n) EF for i = 1..n-1"), 977, "stiffness is not positive"},
		{"joints in one place", cantilever.plus("node X = (977a, 0)\nsupport X along x, y"), 977, "joint X: it is in one place with L[977]"},
		{"loose joint", cantilever.plus("node X = (0, 2h) if n == 977"), 977, "joint X: it has no bar"},
		{"no reaction", cantilever.plus("find thrust = reaction L[1] along x if n == 977"), 977, "joint L[1]: it has no support"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if wantRefusal(t, c.judge(t), c.order, c.reason).False {
				t.Error("the result is called false, though its proof failed before that")
			}
		})
	}
}

func TestEachResultIsFalseWhenSpoiled(t *testing.T) {
	for name, c := range map[string]certificate{
		"tip.sag": cantilever, "tip.root": cantilever, "tip.thrust": cantilever, "tip.brace": cantilever, "compliance": cantilever,
		"push.shift": row, "push.wall": row, "push.rod": row, "pull.stretch": loose,
	} {
		for condition, order := range map[string]int{"n == 978": 978, "n mod 12 == 8 and n > 40": 44, "n > 100001 and n mod 2 == 0": 100002} {
			t.Run(name+" at "+condition, func(t *testing.T) {
				err := c.with(name, "P | "+condition+" | "+c.formulas[name]).with("pull.rod", "").judge(t)
				if !wantRefusal(t, err, order, "the formula is false").False {
					t.Error("the refusal does not call it false")
				}
			})
		}
	}
}

func TestWhatTheFamilyLacksIsRefused(t *testing.T) {
	c, err := loose.checker(t)
	if err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, c.Confirm(Question{Result: model.Result{Load: "pull", Find: "sag"}}, parse(t, "0")), 0, "no result pull.sag")
	wantRefusal(t, c.Confirm(forces("pull", "post"), parse(t, "0")), 0, "no result pull.post")
}

// A term that is undefined from n = 7 on must not excuse the mechanisms before.
func TestAnUndefinedTermCoversOnlyItsOwnOrders(t *testing.T) {
	c, err := loose.edited(" if n != 34 or i != 1", "").edited("support J[n] along x if n == 34\n", "").with("self-stress 1: rod", "").checker(t)
	if err != nil {
		t.Fatal(err)
	}
	term := parse(t, "P a/EF | n mod 2 == 0 or k < 7")
	err = c.Confirm(Question{Result: c.Model.Results()[0]}, expr.Apply("sum", term, expr.Var("k"), expr.Int(1), expr.Var("n")))
	if err == nil {
		t.Error("accepted, though the formula has a value at the mechanism n = 1")
	}
}

// Each of these is true where a > h or n ≥ 0, and false elsewhere.
func TestWhatHoldsOnOneSideIsRefused(t *testing.T) {
	const tilted = `order n >= -3
symbol a, h
node A = (0, 0)
node B = (n a + h, 0)
bar rod = A, B
support A along x, y
support B along y
load pull = (P, 0) at B
find stretch = displacement B along x
`
	rod := certificate{tilted, map[string]string{"load pull: rod": "P/(n a + h)", "unit stretch: rod": "1/(n a + h)", "turn: A": "0", "turn: B": "1"}}
	if err := rod.with("pull.stretch", "P abs(n a + h)/EF").judge(t); err != nil {
		t.Errorf("the true formula: %v", err)
	}
	for name, c := range map[string]certificate{
		"a length taken for positive": rod.with("pull.stretch", "P (n a + h)/EF"),
		"a wall on one side":          row.edited("J[n] along x", "J[n] along (abs(a - h) + a - h, 1)"),
	} {
		if c.judge(t) == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestTooManySelfStressesAreRefused(t *testing.T) {
	c := row.plus("bar twin[i] = J[0], J[1] for i = 1..69").with("load push: twin", "0", "unit shift: twin", "0")
	for k := 1; k <= 70; k++ {
		c = c.with(fmt.Sprintf("self-stress %d: rod", k), "1", fmt.Sprintf("self-stress %d: twin", k), "0")
	}
	wantRefusal(t, c.judge(t), 0, "more than 16 self-stresses")
}

// The moment about U[0] gives the thrust. How the two pins share the weight depends on the bars:
// only a level one reaches L[0].
func TestOnlySomeReactionsFollowFromTheWholeTruss(t *testing.T) {
	pins := cantilever.plus("find lift = reaction L[0] along y")
	lift := model.Result{Load: "tip", Find: "lift", Quantity: model.Reaction}
	thrust := model.Result{Load: "tip", Find: "thrust", Quantity: model.Reaction}
	if err := pins.with("tip.lift", "0").judge(t); err != nil {
		t.Error(err)
	}
	c, err := certificate{file: pins.file}.checker(t)
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Confirm(Question{Result: thrust}, parse(t, "P n a/h")); err != nil || !c.ByWhole(thrust) || c.ByWhole(lift) {
		t.Errorf("by the whole truss: thrust %v (%v), lift %v", c.ByWhole(thrust), err, c.ByWhole(lift))
	}
	wantRefusal(t, c.Confirm(Question{Result: lift}, parse(t, "P")), 0, "is missing")
}
