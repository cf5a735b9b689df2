package acceptance

import (
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// The files in this folder hide a zero, or a sign, from whoever goes by the look of a value.
const hidden = "../../testdata/hidden/"

// The links at B are parallel at n = 500 alone. Otherwise the bar AB is idle, and each rafter has the
// force 5/8, which gives 2·5·(5/8)² = 125/32. At n = 500 that bar has 7/8, and adds 6·(7/8)².
func TestARootOfAHiddenSquareIsNoNewSymbol(t *testing.T) {
	t.Parallel()
	file := hidden + "hidden-square.truss"
	numbers := map[string]int{"a": 3, "h": 4, "P": 1, "EF": 1}
	f := must(family.Parse(file, string(must(os.ReadFile(file))))).WithNumbers(func(symbol string) rational.Rat { return rational.Int(numbers[symbol]) })
	formula := runJSON[derivation](t, 0, "derive", file).Results[0].Formula
	for n, want := range map[int]rational.Rat{499: rational.Frac(125, 32), 500: rational.Frac(17, 2), 501: rational.Frac(125, 32)} {
		if got, err := evaluate(f, formula, []int{n}); err != nil || !got.Equal(want.Value()) {
			t.Errorf("%s = %v (%v) at n = %d, want %v", formula, got, err, n, want)
		}
	}
}

func TestACertificateWithAHiddenZeroIsRefused(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"any-value": `not proved: at n = 2: load middle: bar upper[2]: division by zero`,
		"linkage":   "rigidity is not proved: at n = 1: hold 1: bar l: division by zero",
		"ratio-one": "not proved: ",
		"zero-base": "not proved: ",
		"zero-root": "not proved: ",
	} {
		out := run(t, 1, "verify", hidden+name+".json")
		if !strings.Contains(out, want) || strings.Contains(out, "proved for every n ≥ 1\n") {
			t.Errorf("%s: want %q\n%s", name, want, out)
		}
	}
}

// The claim is too large by 2(|a − b| − a + b), which is not zero for a < b.
func TestAClaimWithASumWhoseRatioMayBeOneIsFalse(t *testing.T) {
	t.Parallel()
	if out := run(t, 1, "check", hidden+"ratio-one.truss"); !strings.Contains(out, "the claim is false") || !strings.Contains(out, "it first fails at n = 1") {
		t.Error(out)
	}
}

// The stiffness is −EF((a − h)² + h⁴).
func TestAStiffnessThatIsNeverPositiveIsAnError(t *testing.T) {
	t.Parallel()
	o := attempt(t, "derive", hidden+"negative-stiffness.truss")
	if o.status != 2 || o.stdout != "" || !strings.Contains(o.stderr, "negative-stiffness.truss:5:") || !strings.Contains(o.stderr, "the stiffness must be positive") {
		t.Errorf("%+v", o)
	}
}

// The first bars need a > h, and from the 301st on they need a < h.
func TestStiffnessesThatAreNeverPositiveTogetherAreAnError(t *testing.T) {
	t.Parallel()
	o := attempt(t, "derive", write(t, "row.truss", `order n >= 1
symbol a, h
node J[i] = (i a, 0) for i = 0..n
bar rod[i] = J[i-1], J[i] stiffness EF (a - h)(601 - 2i) for i = 1..n
support J[0] along x
support J[i] along y for i = 0..n
load pull = (P, 0) at J[n]
find first = force rod[1]
`))
	if o.status != 2 || !strings.Contains(o.stderr, "row.truss:4:") || !strings.Contains(o.stderr, "at n = 301: the stiffness must be positive") {
		t.Errorf("%+v", o)
	}
}
