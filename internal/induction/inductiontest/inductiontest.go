// Package inductiontest has small families that can be solved by hand, for the tests of the packages that derive formulas.
package inductiontest

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// Rod is n bars of length a in a row, fixed at the left, with a load P along it at each
// joint. Bar i carries the n − i + 1 loads beyond it, so the end moves by Pa·n(n + 1)/(2EF).
const Rod = `order n >= 1
symbol a
node L[i] = (i a, 0) for i = 0..n
bar rod[i] = L[i-1], L[i] for i = 1..n
support L[0] along x
support L[i] along y for i = 0..n
load all = (P, 0) at L[i] for i = 1..n
find end = displacement L[n] along x
`

// TiedRod has one redundant. Its tie is as stiff as the first bar, so each of the two carries Pn/2,
// and the end moves by Pa·n²/(2EF).
const TiedRod = Rod + `node T = (-a, 0)
support T along x, y
bar tie = T, L[1] stiffness 2EF
`

// Ladder has a redundant in every panel: each joint of a rod is held by a spring as stiff as a bar. If n panels
// yield by f·Pa/EF, one more yields by (1 + f)/(2 + f). So f is 1/2, 3/5, 8/13, 21/34, …, the ratios of Fibonacci numbers.
const Ladder = `order n >= 1
symbol a
node L[i] = (i a, 0) for i = 0..n
node G[i] = (i a + a/2, 0) for i = 1..n
bar rod[i] = L[i-1], L[i] for i = 1..n
bar spring[i] = L[i], G[i] stiffness EF/2 for i = 1..n
support L[0] along x
support L[i] along y for i = 0..n
support G[i] along x, y for i = 1..n
load tip = (P, 0) at L[n]
find end = displacement L[n] along x
`

// Wheel has sides a, and its rim joints are pulled outwards. By symmetry all spokes have one force
// S and all sides one force T, with S + 2T·sin(π/n) = P. They stretch alike, so T = S.
const Wheel = `order n >= 3
symbol a
let R = a/(2sin(pi/n))
node O = (0, 0)
node A[i] = (R*cos(2pi*i/n), R*sin(2pi*i/n)) for i = 0..n-1
bar rim[i] = A[i], A[mod(i + 1, n)] for i = 0..n-1
bar spoke[i] = O, A[i] for i = 0..n-1
support O along x, y
support A[0] along y
load out = (P*cos(2pi*i/n), P*sin(2pi*i/n)) at A[i] for i = 0..n-1
find u = displacement A[0] along x
`

// Family returns that of a file. An error ends the test.
func Family(t testing.TB, text string) *family.Family {
	t.Helper()
	f, err := family.Parse("test.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// Sampler returns that of a file. An error ends the test.
func Sampler(t testing.TB, text string) *samples.Sampler {
	t.Helper()
	const maxOrder = 200 // ample for families so small
	s, err := samples.New(t.Context(), Family(t, text), samples.Options{MaxOrder: maxOrder})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// At gives integers to some orders and indices. All other names stay symbols.
type At map[string]int

// Want reports an error unless a formula has the value of a text at some orders and indices.
func Want(t testing.TB, formula *expr.Node, at At, want string) {
	t.Helper()
	env := eval.Own()
	for name, x := range at {
		env.Set(name, rational.Whole(x))
	}
	wanted, err := env.Eval(exprtest.Parse(t, want))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := env.Eval(formula); err != nil || !eval.Same(got, wanted) {
		t.Errorf("at %v, %s is %v (%v), want %s", at, notation.Plain.Print(formula), got, err, want)
	}
}
