package acceptance

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

const special = "../../testdata/special/"

// says runs a command, and wants a status and some words on standard error.
func says(t *testing.T, status int, words string, args ...string) outcome {
	t.Helper()
	o := attempt(t, args...)
	if o.status != status || !strings.Contains(o.stderr, words) {
		t.Errorf("trussform %q: status %d, want %d and %q\n%s%s", args, o.status, status, words, o.stdout, o.stderr)
	}
	return o
}

// By hand, the deflection at n = 1 is P(3a³ + c³)/(h² EF) = 10⁴·206/(16·10⁶).
func TestUnitsGiveTheAnswerInSI(t *testing.T) {
	for _, set := range []string{"a=3m,h=400 cm,P=10 kN,EF=1e4 MPa*1 cm2", "a=3 м,h=4000 мм,P=10 кН,EF=1 МН"} {
		args := []string{"table", "warren", "--result", "middle.deflection", "--si", "--set", "n=1..2," + set, "--digits", "6"}
		if out := run(t, 0, args...); !strings.Contains(out, "0.12875") || !strings.Contains(out, "SI units") {
			t.Errorf("%s: %s", set, out)
		}
		if out := run(t, 0, append(args, "--format", "csv")...); !strings.HasPrefix(out, "n,middle.deflection\n1,0.12875\n") {
			t.Errorf("%s: %s", set, out)
		}
	}
	frequency := []string{"frequency", "warren", "--set", "n=2,a=3,h=2,EF=2e8", "--format", "json", "--mass"}
	if run(t, 0, append(frequency, "0.4 t", "--si")...) != run(t, 0, append(frequency, "400")...) {
		t.Error("0.4 t is not 400 kg")
	}
	says(t, 2, "--si", append(frequency, "400 kg")...)
	says(t, 2, "unit of mass", append(frequency, "400 кгс", "--si")...)
	says(t, 2, "unit of mass", "frequency", "warren", "--si", "--set", "n=2,a=3,h=2,mass=400 m")
	says(t, 2, "as in 0.4", append(frequency, "0,4 т", "--si")...)
	says(t, 2, "as in 2.1e5", "derive", "warren", "--si", "--set", "EF=2,1e5kN")
}

func TestAUnitIsANewSymbolWithoutTheFlag(t *testing.T) {
	o := says(t, 0, "--si", "derive", "warren", "--result", "middle.deflection", "--set", "a=3m")
	if !strings.Contains(o.stdout, "a = 3m") {
		t.Error(o.stdout)
	}
	o = says(t, 0, "metre", "derive", "portal", "--si", "--set", "a=3m,h=2м,m=2", "--no-proof")
	if !strings.Contains(o.stdout, "a = 3m, h = 2,") {
		t.Error(o.stdout)
	}
}

func TestNoCommandInventsANumber(t *testing.T) {
	says(t, 2, "give m values", "draw", "warren", "--set", "a=3m,h=2m")
	says(t, 2, "give kN values", "draw", "warren", "--set", "P=10kN", "--forces")
	says(t, 2, "give m values", "plot", special+"inner-positions.truss", "--set", "n=2,a=3m,h=2")
	says(t, 2, "give m values", "plot", "warren", "--result", "middle.deflection", "--set", "a=3m,h=2")
	o := says(t, 0, "give L values", "report", "warren", "--result", "middle.deflection", "--set", "a=L/4", "--no-proof", "--format", "html")
	if figures := strings.Count(o.stdout, "<figure"); figures != 1 {
		t.Errorf("there are %d figures, and only the scheme needs no numbers", figures)
	}
}

func TestOddValuesAreNamed(t *testing.T) {
	says(t, 2, "finite", "derive", "warren", "--set", "h=inf")
	says(t, 0, "шаг диапазона a равен 1", "table", "warren", "--set", "n=1,h=1,a=0.1..0.5", "--lang", "ru")
	says(t, 0, "step 1", "table", "warren", "--set", "n=1,h=1,a=0.1..0.5")
}

func TestOneTrussHasOneVerdict(t *testing.T) {
	for _, command := range []string{"limit", "plot"} {
		says(t, 1, "mechanism at every order", command, special+"flap.truss", "--set", "a=1,h=5,b=2,P=1,EF=1", "--result", "middle.d")
		says(t, 0, "", command, special+"flap.truss", "--set", "a=1,h=5,b=3,P=1,EF=1", "--result", "middle.d")
		says(t, 2, "in one place", command, "warren", "--set", "a=0,h=1,P=1,EF=1")
	}
	says(t, 1, "mechanism at every order", "limit", special+"flap.truss", "--set", "b=2", "--result", "middle.d")
}

// flapAt returns the girder whose joint X is in line with its two bars where a height is zero.
func flapAt(t *testing.T, height string) string {
	text := string(must(os.ReadFile(special + "flap.truss")))
	return write(t, "flap.truss", strings.Replace(text, "b - 2", height, 1))
}

// The deflection rises with n, and scaled by ((n − 20)² + 1/100)/n³ it is least at 20, and next at 21.
func TestAMechanismIsNotTheLeast(t *testing.T) {
	limit := func(height, set, scale string) string {
		return run(t, 0, "limit", flapAt(t, height), "--result", "middle.d", "--set", "a=1,h=50,"+set, "--scale", scale)
	}
	for want, out := range map[string]string{
		"least at n = 2:":  limit("n - b", "b=1", "1"),
		"least at n = 21:": limit("n - b", "b=20", "((n-20)^2 + 1/100)/n^3"),
		"least at n = 4:":  limit("b - mod(n, 2)", "b=1", "((n-3)^2 + 1/100)/n^3"),
	} {
		if !strings.Contains(out, want) {
			t.Errorf("want %s\n%s", want, out)
		}
	}
}

// At b = 70 the joint X is in line with its bars at n = 70, and falls on U[1] at n = 65.
func TestATableJudgesItsOwnRows(t *testing.T) {
	out := run(t, 0, "table", flapAt(t, "b - n"), "--result", "middle.d", "--set", "a=1,h=5,b=70,n=69..71", "--format", "csv")
	if strings.Count(out, "mechanism") != 1 || !strings.Contains(out, "\n70,mechanism") {
		t.Error(out)
	}
}

func TestExportsAreUndefinedOutsideARange(t *testing.T) {
	file := special + "inner-positions.truss"
	for format, want := range map[string]string{
		"maple":       "piecewise(Or(k < 1, k > 2*n - 1), undefined, ",
		"mathematica": "Piecewise[{{Indeterminate, Or[k < 1, k > 2*n - 1]}, ",
	} {
		if out := run(t, 0, "derive", file, "--format", format); strings.Count(out, want) != 2 {
			t.Errorf("%s", out)
		}
	}
	// By a section, the diagonal carries P c k/(2n h) = 5/16 when the load is to its left.
	const at = "\nprint([results['moving.N'].subs(dict(%s, P=1, a=3, h=4)) for j in %s])"
	for _, c := range []struct{ set, point, values, want string }{
		{"EF=1", "n=2, k=j", "(0, 1, 4)", "[nan, 5/16, nan]"},
		{"n=2", "k=j", "(0, 1, 4)", "[nan, 5/16, nan]"},
		{"k=3", "n=j", "(1, 6)", "[nan, 5/16]"},
	} {
		script := run(t, 0, "derive", file, "--format", "sympy", "--set", c.set) + fmt.Sprintf(at, c.point, c.values)
		if got := strings.TrimSpace(sympy(t, script)); got != c.want {
			t.Errorf("%s: got %s", c.set, got)
		}
	}
}

func TestSolveWarnsOfANearMechanism(t *testing.T) {
	o := says(t, 0, "nearly a mechanism", "solve", special+"nearly-straight.truss")
	if !strings.Contains(o.stdout, "7.02728e25") {
		t.Error(o.stdout)
	}
	says(t, 0, "близка к мгновенно изменяемой", "solve", special+"nearly-straight.truss", "--lang", "ru")
	if o := attempt(t, "solve", "warren", "--set", "n=200,a=3000,h=500", "--load", "middle"); o.stderr != "" {
		t.Error(o.stderr)
	}
}

// By the equilibrium of a top joint, s = −P c/(4h sin²(π/(2p))), where c is the length of a strut.
func TestAResultWithNoFormulaLeavesTheOthers(t *testing.T) {
	type answer struct {
		Results []struct {
			Found   bool
			Formula string
		}
	}
	results := runJSON[answer](t, 1, "derive", special+"prism.truss", "--set", "r=2,h=3,P=1").Results
	if !results[0].Found || results[1].Found {
		t.Fatalf("got %+v", results)
	}
	const p = 7
	got := eval.Float64(must(evaluate(must(catalogue.Open(special+"prism.truss")), results[0].Formula, []int{p})))
	strut := math.Hypot(2*2*math.Sin(math.Pi/4+3*math.Pi/(4*p)), 3)
	if want := -strut / (4 * 3 * math.Pow(math.Sin(math.Pi/(2*p)), 2)); math.Abs(got/want-1) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
	wantAll(t, run(t, 1, "prove", special+"prism.truss"), "The results\nw.s\n", "Not proved\nw.sag: no formula")
	if o := says(t, 1, "w.sag: no formula", "limit", special+"prism.truss"); !strings.Contains(o.stdout, "w.s\n") {
		t.Error(o.stdout)
	}
}

// The apex C is at the height h − n f, and so in line with the supports when n = h/f. By symmetry it
// never moves sideways under p, so that this result shows nothing of the mechanism.
const sinking = `order n >= 1
symbol a, h, f
node A = (0, 0)
node B = (2a, 0)
node C = (a, h - n*f)
bar l = A, C
bar r = C, B
support A along x, y
support B along x, y
load p = (0, -P) at C
find s = force l
find d = displacement C along x
`

func TestALimitFindsTheMechanismsThatItsResultHides(t *testing.T) {
	file := write(t, "sinking.truss", sinking)
	for _, result := range []string{"p.d", "p.s"} {
		out := run(t, 0, "limit", file, "--result", result, "--set", "a=1,h=200,f=1,P=1,EF=1")
		if !strings.Contains(out, "a mechanism when n = 200") || strings.Contains(out, "n = 1, 2, 3, …") || strings.Contains(out, "examined") {
			t.Error(out)
		}
	}
	if out := run(t, 0, "limit", file, "--result", "p.d", "--set", "a=1,h=2000,f=1", "--no-proof"); !strings.Contains(out, "not proved rigid at the other orders") {
		t.Error(out)
	}
}

func TestACounterexampleNamesItsNumbers(t *testing.T) {
	// The claim is true until n = 4, and too few orders are allowed for a formula.
	out := run(t, 1, "check", "warren", "--set", "a=L/n", "--max-order", "2", "--claim", "middle.deflection = Pn((8n²+1)a³ + 3c³)/(3h²EF) + floor(n/5)")
	if !strings.Contains(out, "fails at n = 5, with") || !strings.Contains(out, "L = ") {
		t.Error(out)
	}
}
