package acceptance

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

// The claims in these files are the papers' formulas.
func TestPublishedFormulasAreDerived(t *testing.T) {
	t.Parallel()
	for name, counts := range map[string][2]int{"girder": {3, 3}, "rafter": {9, 12}, "two-bar": {4, 4}} {
		f := must(catalogue.Open(path(name)))
		formulas := map[string]string{}
		for _, r := range runJSON[derivation](t, 0, "derive", path(name)).Results {
			formulas[r.Name] = r.Formula
		}
		if len(f.Claims) != counts[0] || len(formulas) != counts[1] {
			t.Fatalf("%s: %d claims and %d results, want %v", name, len(f.Claims), len(formulas), counts)
		}
		for _, claim := range f.Claims {
			for n := 1; n <= 14; n++ {
				orders := []int{n * n}[:len(f.Orders)]
				if got, want := must(evaluate(f, formulas[claim.Result], orders)), must(f.Env(orders...).Eval(claim.Formula)); !got.Equal(want) {
					t.Errorf("%s %s at %v: %v, but the paper has %v", name, claim.Result, orders, got, want)
				}
			}
		}
		if out := run(t, 0, "check", path(name)); strings.Count(out, "identical to the derived") != counts[0] {
			t.Errorf("check %s:\n%s", name, out)
		}
	}
}

func TestClaimsPlayNoPartInDeriving(t *testing.T) {
	t.Parallel()
	text := must(catalogue.Text("rafter"))
	want := run(t, 0, "derive", "rafter", "--steps")
	for _, claim := range []string{"", "claim lower.deflection = P"} {
		changed := regexp.MustCompile(`(?m)^claim.*$`).ReplaceAllString(text, claim)
		if got := run(t, 0, "derive", write(t, "r.truss", changed), "--steps"); got != want {
			t.Errorf("with claims %q the output differs", claim)
		}
	}
}

func TestKirsanovsLimitsAndMinima(t *testing.T) {
	t.Parallel()
	type curves struct {
		Curves []struct {
			Limits []struct{ Rate, Limit string }
			Least  struct{ At []int }
		}
	}
	for _, c := range [][4]string{
		{"upper", "EF/(P(2n-1)L)", "k", "h/(2L)"}, {"lower", "EF/(P(n-1)L)", "k", "h/(2L)"},
		{"wind", "EF/(P n L)", "k", "-h^2/(4L^2)"}, {"wind", "EF/(P L)", "k^2", "-h^2/(2L^2)"},
	} {
		got := runJSON[curves](t, 0, "limit", "rafter", "--result", c[0]+".deflection", "--scale", c[1], "--set", "a=L/n").Curves[0].Limits
		if len(got) != 1 || got[0].Rate != c[2] || got[0].Limit != notation.Plain.Print(must(notation.Parse(c[3]))) {
			t.Errorf("%v: got %v", c, got)
		}
	}
	got := runJSON[curves](t, 0, "limit", "rafter", "--result", "upper.deflection", "--scale", "EF/(P(2n-1)L)", "--set", "a=L/n,L=50,h=1,2,3").Curves
	if at := fmt.Sprint(got[0].Least.At, got[1].Least.At, got[2].Least.At); at != "[49] [24] [16]" {
		t.Errorf("minima at %s", at)
	}
}

type solution struct {
	Redundancy int
	Loads      map[string]struct {
		Displacements, Reactions map[string][]float64
		Forces, Stresses         map[string]float64
	}
}

// printedAs checks a number to every digit that a paper prints.
func printedAs(t *testing.T, what string, got float64, want string) {
	t.Helper()
	_, decimals, _ := strings.Cut(want, ".")
	if text := strconv.FormatFloat(got, 'f', len(decimals), 64); text != want {
		t.Errorf("%s = %s, but the paper has %s", what, text, want)
	}
}

func TestNikolicAndBoskovic(t *testing.T) {
	t.Parallel()
	s := runJSON[solution](t, 0, "solve", path("braced-bays"))
	roof := s.Loads["roof"]
	for k, xy := range [][2]string{{"7.1429", "-9.0386"}, {"5.2471", "-16.2965"}, {"5.2471", "-20.0881"}, {"10.4942", "0.0000"}, {"3.3513", "-9.0386"}} {
		joint := fmt.Sprintf("N[%d]", k+2)
		printedAs(t, joint+" x", 1000*roof.Displacements[joint][0], xy[0])
		printedAs(t, joint+" y", 1000*roof.Displacements[joint][1], xy[1])
	}
	for bars, want := range map[string]string{
		"post[1] post[3]": "-63.27", "lower[1] lower[2]": "36.73", "rising[1] falling[2]": "-51.94",
		"falling[1] rising[2]": "18.77", "upper[1] upper[2]": "-13.27", "post[2]": "-26.54",
	} {
		for bar := range strings.FieldsSeq(bars) {
			printedAs(t, bar, roof.Forces[bar]/1000, want)
		}
	}
	push := runJSON[solution](t, 0, "solve", path("two-bar"), "--set", "a=1,P=1,EF=1").Loads["push"]
	if got := fmt.Sprint(s.Redundancy, push.Reactions); got != "2 map[N[1]:[-0.5 -0.5] N[3]:[-0.5 0.5]]" {
		t.Errorf("redundancy and reactions: %s", got)
	}
	for _, x := range []float64{push.Displacements["N[2]"][0], 2 * push.Forces["left"], -2 * push.Forces["right"]} {
		printedAs(t, "√2", x, "1.4142135624")
	}
}

func TestBracket(t *testing.T) {
	t.Parallel()
	tip := runJSON[solution](t, 0, "solve", path("bracket")).Loads["tip"]
	u := tip.Displacements["N[1]"]
	if math.Abs(u[0]+4.0/7)+math.Abs(u[1]+41.0/21) > 1e-11 || tip.Stresses["B[1]"] != -80 || tip.Stresses["B[2]"] != -100 {
		t.Errorf("got %v", tip)
	}
}

func TestRebielak(t *testing.T) {
	t.Parallel()
	right := runJSON[struct {
		Loads map[string]map[string]struct {
			Stages     [2]float64
			Sum, Exact float64
		}
	}](t, 0, "solve", "diamond", "--set", "n=5,a=1/2,h=1/2,P=1", "--two-stage", "top,bottom").Loads["right"]
	for bar, want := range map[string][4]string{"top[3]": {"0", "-2.20", "-2.20", "-2.039"}, "nw[4]": {"-0.354", "0.424", "0.07", "-0.286"}} {
		f := right[bar]
		for k, got := range []float64{f.Stages[0], f.Stages[1], f.Sum, f.Exact} {
			printedAs(t, fmt.Sprint(bar, " column ", k), got, want[k])
		}
	}
	pinned := write(t, "pinned.truss", must(catalogue.Text("diamond"))+"support M[n] along x")
	printedAs(t, "top[3], pinned", runJSON[solution](t, 0, "solve", pinned, "--set", "n=5,a=1/2,h=1/2,P=1,EF=1").Loads["right"].Forces["top[3]"], "-2.134")
}
