package acceptance

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

func saved(t *testing.T, text string) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "saved.truss")
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

// Two loads, each on a bracket of its own. A bar of length l and rise k gives P l³/k².
const brackets = `order n >= 1
symbol a, h, b
node A = (0, 0)
node B = (0, h)
node C = (n a, 0)
node D = (-n b, 0)
bar one = A, C
bar two = B, C
bar three = A, D
bar four = B, D
support A along x, y
support B along x, y
load right = (0, -P) at C
load left = (0, -P) at D
find c = displacement C along -y
find d = displacement D along -y
`

func TestTableGivesEachLengthItsOwnLetter(t *testing.T) {
	t.Parallel()
	file := saved(t, brackets)
	for _, more := range [][]string{nil, {"--set", "n=1..2"}} {
		out := run(t, 0, append([]string{"table", file}, more...)...)
		for result, symbol := range map[string]string{"right.c": "a", "left.d": "b"} {
			letters := regexp.MustCompile(`(?m)^  (\w) = √\(.*`+symbol+`²`).FindAllStringSubmatch(out, -1)
			if len(letters) != 1 || !regexp.MustCompile(result+`.*\b`+letters[0][1]+`³`).MatchString(out) {
				t.Errorf("%s lacks the length with %s:\n%s", result, symbol, out)
			}
		}
	}
}

// The sloping bar has the length n a/cos 25°, and carries P/sin 25°.
func TestSlopeInDegreesLeavesNoRoot(t *testing.T) {
	t.Parallel()
	file := saved(t, strings.Replace(brackets, "(0, h)", "(0, n a tan(25°))", 1))
	if out := run(t, 0, "forces", file, "--load", "right"); !strings.Contains(out, "right.two = P/sin(5π/36)\n") {
		t.Error(out)
	}
}

func TestRoundTrussReadsBack(t *testing.T) {
	t.Parallel()
	if out := run(t, 0, "check", "dome", "--claim-file", saved(t, run(t, 0, "derive", "dome"))); !strings.Contains(out, "the claim holds") {
		t.Error(out)
	}
}

// What X is said to be is asked for as a result too, which the stiffness method confirms.
func TestRedundantOfRoundTrussIsWhatItIsSaidToBe(t *testing.T) {
	long(t)
	t.Parallel()
	vault := run(t, 0, "show", "vault")
	for _, c := range []struct{ text, of, along string }{
		{strings.Replace(vault, "support L[2n] along y", "support L[2n] along x, y", 1) + "find asked = reaction L[2n] along x\n", "L[2n]", "x"},
		{vault + "bar tie = L[0], L[2n]\nfind asked = force tie\n", "tie", ""},
	} {
		f := must(family.Parse("round", c.text))
		load := f.LoadCases()[0]
		results := slices.DeleteFunc(f.Results(), func(r model.Result) bool { return r.Name() != load+".asked" })
		asked := must(induction.Results(t.Context(), f, results, induction.Options{}))[0]
		o := must(induction.Forces(t.Context(), f, []string{load}, induction.Options{}))[0]
		if len(o.Redundants) != 1 || notation.Text.Print(o.Redundants[0].Of) != c.of || o.Redundants[0].Along != c.along {
			t.Fatalf("%+v, want %s", o.Redundants, c.of)
		}
		env := f.Env(2)
		for name, x := range map[string]int{"R": 3, "h": 1, "P": 1, "EF": 1} {
			env.Defs[name] = expr.Int(x)
		}
		x := typeset.Branch{Body: expr.Var("X"), Where: o.Formula.Branches[0].Where}.Flat()
		number := func(n *expr.Node) float64 {
			enclosed := must(eval.NewEncloser(128, nil).EncloseAt(env, n))
			middle, _ := enclosed.Middle().Float64()
			return middle
		}
		if got, want := number(o.Formula.WriteOut(x)), number(asked.Formula.Node()); math.Abs(got-want) > 1e-9 {
			t.Errorf("X is %v, and %s has %v", got, c.of, want)
		}
	}
}

func TestLimitKeepsClearOfTheSymbols(t *testing.T) {
	t.Parallel()
	file := saved(t, strings.NewReplacer("h, b", "R, b", "(0, h)", "(0, R)").Replace(brackets)+"find thrust = reaction A along x\n")
	if out := run(t, 0, "limit", file, "--result", "right.thrust"); !strings.Contains(out, "Q/n → P a/R") {
		t.Error(out)
	}
}

func TestSharedRefusalIsPrintedOnce(t *testing.T) {
	t.Parallel()
	text := strings.ReplaceAll(run(t, 0, "show", "dome"), "2pi*i/n", "2pi*i^2/n^2")
	if out := run(t, 1, "derive", saved(t, text)); strings.Count(out, "no short sums of cosines") != 1 || !strings.Contains(out, "ring.sag, ring.hoop: ") {
		t.Error(out)
	}
}

func TestARoundTrussMayHaveTwoOrders(t *testing.T) {
	t.Parallel()
	text := strings.Replace(run(t, 0, "show", "dome"), "\norder ", "\norder m >= 1\norder ", 1)
	if out := run(t, 0, "derive", saved(t, text)); strings.Count(out, "proved for every m ≥ 1 and n ≥ 3\n") != 2 {
		t.Error(out)
	}
}
