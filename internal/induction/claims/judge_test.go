package claims

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
)

// rod is n bars of length a in a row, fixed at the left, with a load P along it at each
// joint. Bar i carries the n − i + 1 loads beyond it, so the end moves by Pa·n(n + 1)/(2EF).
const rod = `order n >= 1
symbol a
node L[i] = (i a, 0) for i = 0..n
bar rod[i] = L[i-1], L[i] for i = 1..n
support L[0] along x
support L[i] along y for i = 0..n
load all = (P, 0) at L[i] for i = 1..n
find end = displacement L[n] along x
`

func familyOf(t *testing.T, text string) *family.Family {
	t.Helper()
	f, err := family.Parse("rod.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// verdictOn judges a claim about the rod, with its formula at hand or not.
func verdictOn(t *testing.T, text string, derived bool) Verdict {
	t.Helper()
	f := familyOf(t, rod)
	list, err := Parse(f, f.Results(), text)
	if err != nil {
		t.Fatal(err)
	}
	o := induction.Outcome{Name: "all.end", Quantity: model.Displacement}
	if derived {
		o.Formula = lattice.NewStyle(f).Constant(exprtest.Value(t, "P a n(n + 1)/(2EF)"))
	}
	v, err := Judge(context.Background(), f, list[0], o)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestTrueClaimsHoldAsIdentities(t *testing.T) {
	for _, text := range []string{
		"all.end = P a (n^2 + n)/(2EF)", "P a sum(i, i, 1, n)/EF",
		"P a (n + 1)(floor(n/2) + floor((n + 1)/2))/(2EF)",
		"P a (n + 1)(100 floor(n/100) + mod(n, 100))/(2EF)",
		"P a (n + 1)(abs(n - 90000) + 2min(n, 90000) - 90000)/(2EF)",
	} {
		if v := verdictOn(t, text, true); !v.Holds || v.Basis != Identity {
			t.Errorf("%s: holds is %v, by %s", text, v.Holds, v.Basis)
		}
	}
}

func TestFirstFailure(t *testing.T) {
	for text, want := range map[string]int{
		"P a (2n - 1)/EF":              3,
		"P a n(min(n, 200) + 1)/(2EF)": 201,
		"P a max(n(n + 1)/2, 2)/EF":    1,
		"P a (n(n + 1)/2 + floor(mod(n, 53)/52) floor(mod(n, 59)/58))/EF": 53*59 - 1,
		"P a (n(n + 1)/2 + floor(2^n/2^300))/EF":                          300,
		"P a (n(n + 1)/2 + floor(n/7))/EF":                                7,
		"P a (n(n + 1)/2 + floor(n/1000))/EF":                             1000,
		"P a (n(n + 1)/2 + floor(n/1000003))/EF":                          1000003,
		"P a (n(n + 1)/2 + floor(n/10^12))/EF":                            1e12,
		"P a (n + 1)*mod(n, 77777)/(2EF)":                                 77777,
		"P a (n(n + 1)/2 + abs(n - 8000) + n - 8000)/EF":                  8001,
		"P a (n(n + 1)/2 + max(0, 1 - abs(n - 54321)))/EF":                54321,
		"P a n(n + 1)(n - 700)/(2EF(n - 700))":                            700,
	} {
		if v := verdictOn(t, text, true); v.Holds || !slices.Equal(v.At, []int{want}) {
			t.Errorf("%s: holds is %v, at %v; want a failure at %d", text, v.Holds, v.At, want)
		}
	}
}

func TestClaimsInTwoOrders(t *testing.T) {
	f := familyOf(t, "order m >= 1\n"+rod)
	o := induction.Outcome{Name: "all.end", Formula: lattice.NewStyle(f).Constant(exprtest.Value(t, "P(n + m)"))}
	for text, want := range map[string][]int{
		"P(abs(n - m) + 2min(n, m))":              nil,
		"P(3floor((n + m)/3) + mod(n + m, 3))":    nil,
		"P(n + m + floor(min(n, m)/500))":         {500, 500},
		"P(n + m + (m - 1)(n - 1)(n - 2))":        {2, 3},
		"P(n + m + max(0, min(m - 300, n - 2m)))": {301, 603},
	} {
		v, err := Judge(context.Background(), f, Claim{Claim: family.Claim{Result: "all.end", Formula: exprtest.Parse(t, text)}}, o)
		if err != nil || !v.Decided() || v.Holds != (want == nil) || !slices.Equal(v.At, want) {
			t.Errorf("%s: holds is %v, by %s, at %v (%v); want a failure at %v", text, v.Holds, v.Basis, v.At, err, want)
		}
	}
}

// The claim is true, since n < √(n² + 1) < n + 1, but no cell shows it.
func TestAgreementIsNoDecision(t *testing.T) {
	v := verdictOn(t, "P a (n + 1) floor(sqrt(n^2 + 1))/(2EF)", true)
	if !v.Holds || v.Decided() || len(v.Compared) != 60 {
		t.Errorf("holds is %v, by %s at %v", v.Holds, v.Basis, v.Compared)
	}
}

func TestSlips(t *testing.T) {
	for text, want := range map[string]SlipKind{
		"-P a n(n + 1)/(2EF)":       Sign,
		"P a n(n + 1)/EF":           Factor,
		"P a n(n - 1)/(2EF)":        Shift,
		"P a^2 n(n + 1)/(2EF)":      Dimension,
		"P a (n + 1) floor(n/2)/EF": Partly,
	} {
		v := verdictOn(t, text, true)
		if v.Holds || !slices.ContainsFunc(v.Slips, func(s Slip) bool { return s.Kind == want }) {
			t.Errorf("%s: slips %v, want %s", text, v.Slips, want)
		}
	}
}

func TestWithNoFormulaOnlyValuesAreCompared(t *testing.T) {
	v := verdictOn(t, "P a n(n + 1)/(2EF)", false)
	if !v.Holds || v.Basis == Identity || len(v.Compared) == 0 {
		t.Errorf("holds is %v, by %s at %v", v.Holds, v.Basis, v.Compared)
	}
	v = verdictOn(t, "P a (2n - 1)/EF", false)
	if v.Holds || !slices.Equal(v.At, []int{3}) {
		t.Errorf("holds is %v, at %v; want a failure at 3", v.Holds, v.At)
	}
}

func TestParseErrors(t *testing.T) {
	f := familyOf(t, rod+"find s = force rod[1]\n")
	for text, want := range map[string]string{
		"P n":         "starts with the name of a result",
		"all.top = P": `no result "all.top"`,
		"all.end =":   "the formula is missing",
	} {
		_, err := Parse(f, f.Results(), text)
		var inClaim *source.Error
		if !errors.As(err, &inClaim) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
