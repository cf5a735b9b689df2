package acceptance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
)

// parametric lists the families that have formulas.
func parametric() []string {
	names := catalogue.Names()
	return append(names, "taper", "wedge", "three-span", "spring", "long-diagonals", "windy-roof", "fan")
}

// points returns the least orders, where exceptions hide, and some beyond every fit.
func points(f *family.Family, far ...int) (list [][]int) {
	for k, step := range append([]int{0, 1, 2, 3, 4}, far...) {
		point := f.Least()
		if point[0] += step; len(point) == 2 {
			point[1] += []int{0, 2, 0, 19, 1, 3, 17, 0, 5}[k]
		}
		list = append(list, point)
	}
	return list
}

func isMechanism(t testing.TB, truss *family.Truss) bool {
	return must(statics.Factor(t.Context(), truss)).Freedoms() > 0
}

// fact is a true value, for SymPy to be held to. Want is nil for a mechanism.
type fact struct {
	key    string
	values map[string]string
	want   *big.Float
}

func valuesOf(g *family.Family, point []int, indices ...int) map[string]string {
	values := map[string]string{}
	for _, s := range g.Settings {
		values[s.Name] = notation.Plain.Print(s.Value)
		if angle, isTangent := eval.AngleName(s.Name); isTangent {
			values[angle] = "atan(" + notation.Plain.Print(s.Value) + ")"
		}
	}
	for k, n := range point {
		values[g.Orders[k].Name] = fmt.Sprint(n)
	}
	for k, i := range indices {
		values["ij"[k:k+1]] = fmt.Sprint(i)
	}
	return values
}

// checkResults compares each formula that was found with the stiffness method.
func checkResults(t *testing.T, f *family.Family, outcomes []induction.Outcome, points [][]int) (facts []fact) {
	t.Helper()
	g := withNumbers(f)
	for _, point := range points {
		truss := must(g.Build(point...))
		mechanism, wants := isMechanism(t, truss), make([]*big.Float, len(outcomes))
		if !mechanism {
			wants = bySprings(t, truss)
		}
		for k, r := range f.Results() {
			if outcomes[k].Formula == nil {
				continue
			}
			env := g.Env(point...)
			env.Own = true
			got, err := env.Eval(outcomes[k].Formula.Node())
			want := wants[k]
			if mechanism != errors.Is(err, expr.ErrUndefined) || !mechanism && (err != nil || !agree(got, want)) {
				t.Errorf("%s at %v: the formula gives %v (%v), and the stiffness method %v", r.Name(), point, got, err, want)
			}
			facts = append(facts, fact{r.Name(), valuesOf(g, point), want})
		}
	}
	return facts
}

// checkSymPy runs the printed script, and has SymPy evaluate it.
func checkSymPy(t *testing.T, script, table string, facts []fact) {
	t.Helper()
	script += "\nimport sympy\nchecked = 0\nfor key, values, want in [\n"
	for _, f := range facts {
		want := "None"
		if f.want != nil {
			want = fmt.Sprintf("%q", f.want.Text('e', digits))
		}
		script += fmt.Sprintf("    (%q, %s, %s),\n", f.key, strings.TrimPrefix(fmt.Sprintf("%#v", f.values), "map[string]string"), want)
	}
	script += `]:
    e = ` + table + `[key]
    got = e.subs({s: sympy.S(values[s.name], rational=True) for s in e.free_symbols}).doit()
    if want is None:
        assert got is sympy.nan, (key, values, got)
    else:
        assert abs(sympy.N(got, 50) - sympy.Float(want, 50)) <= abs(sympy.Float(want, 50))/10**30, (key, values, got, want)
    checked += 1
print(checked)
`
	if out := sympy(t, script); strings.TrimSpace(out) != fmt.Sprint(len(facts)) || len(facts) == 0 {
		t.Errorf("SymPy checked %s of %d values", out, len(facts))
	}
}

func TestResultsAgreeWithTheStiffnessMethod(t *testing.T) {
	t.Parallel()
	slow := []string{"rafter", "three-span", "long-diagonals", "windy-roof", "wedge", "pratt", "vault", "pennsylvania", "viaduct", "whipple", "bowstring", "crossed", "diamond"}
	for _, name := range parametric() {
		if sweep(slices.Contains(slow, name), false) || name == "fink" { // that has no far orders
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := must(catalogue.Open(path(name)))
			outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
			far := sweep([]int{38}, []int{38, 43, 45})
			if name == "long-diagonals" {
				far = []int{331, 402}
			}
			for _, o := range outcomes {
				if o.Formula == nil {
					t.Fatalf("%s: %s", o.Name, o.Reason)
				}
				unseen := slices.ContainsFunc(o.Fitted, func(p []int) bool { return p[0] == f.Orders[0].Least+far[0] })
				beyond := slices.ContainsFunc(o.Verified, func(p []int) bool { return p[0] > 100 })
				if unseen || !o.Rigid && (!beyond && o.Digits == 0 || len(o.Verified) < 6) || len(o.CrossChecked) == 0 {
					t.Errorf("%s rests on %v", o.Name, o.Evidence)
				}
			}
			facts := checkResults(t, f, outcomes, points(f, far...))
			if sweep(name == "skew" || name == "lever" || name == "taper", true) {
				t.Run("sympy", func(t *testing.T) {
					checkSymPy(t, run(t, 0, "derive", path(name), "--format", "sympy"), "results", facts)
				})
			}
		})
	}
}

// A constant anywhere in the file may move the change of formula.
func TestTraps(t *testing.T) {
	t.Parallel()
	const loads, depth = "for i = 1..min(n, 15)", "((2i - 1)*a, h)"
	traps := []struct {
		old, new string
		around   int
	}{
		{loads, "for i = 1..min(n, 40)", 40},
		{loads, "for i = 1..min(n, 20*20)", 400},
		{loads, "for i = 1..n if i <= 150", 150},
		{loads, "for i = 130..n", 130},
		{loads, "for i = 1..n if n != 217", 217},
		{loads, "for i = 1..n if 3i < 2n + 60", 60},
		{loads, "for i = 1..n if i^2 < 40000", 200},
		{loads, "for i = 1..n if n mod 25 != 22", 122},
		{"load convoy = (0, -P) at L[i]  " + loads, "load convoy = (0, -P abs(i - 120)) at L[i] for i = 1..n", 120},
		{"L[n] along -y", "L[min(n, 110)] along -y", 110},
		{"L[i-1], L[i]  for", "L[i-1], L[i] stiffness (1 + floor(min(i, 240)/240))EF for", 120},
		{depth, "((2i - 1)*a, h max(1, min(2, i - 249)))", 125},
	}
	for _, c := range traps {
		if c.around > sweep(110, math.MaxInt) {
			continue // the farther the change, the larger the trusses
		}
		t.Run(c.new, func(t *testing.T) {
			t.Parallel()
			text := must(catalogue.Text("convoy"))
			if !strings.Contains(text, c.old) {
				t.Fatal("the file has changed")
			}
			f := must(family.Parse("trap", strings.Replace(text, c.old, c.new, 1)))
			outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
			if outcomes[0].Formula == nil {
				t.Fatal(outcomes[0].Reason)
			}
			checkResults(t, f, outcomes, [][]int{{1}, {c.around / 2}, {c.around - 1}, {c.around}, {c.around + 1}, {c.around + 2}, {2*c.around + 7}})
		})
	}
}

// Each step of a staircase looks like a constant for ever longer.
func TestStaircasesGetNoFormula(t *testing.T) {
	t.Parallel()
	for _, load := range []string{"floor(sqrt(n))", "floor(ln(n + 2))"} {
		run(t, 1, "derive", "--max-order", "400", write(t, "s.truss", "order n >= 1\nnode A = (0, 0)\nnode B = (1, 0)\nbar tie = A, B\n"+
			"support A along x, y\nsupport B along y\nfind s = force tie\nload p = ("+load+", 0) at B"))
	}
}

func TestNoPrintedFormulaIsWrong(t *testing.T) {
	t.Parallel()
	trials := sweep(6, 30)
	random, found := rand.New(rand.NewPCG(7, 7)), 0
	for range trials {
		text := trusstest.RandomGirder(random)
		f := must(family.Parse("random", text))
		outcomes, err := induction.Results(t.Context(), f, f.Results(), induction.Options{MaxOrder: 130})
		if errors.Is(err, statics.ErrMechanism) {
			continue
		} else if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		if outcomes[0].Formula != nil {
			found++
		}
		if checkResults(t, f, outcomes, points(f, 140+random.IntN(9), 150+random.IntN(30))); t.Failed() {
			t.Fatal(text)
		}
	}
	if found < trials*2/3 {
		t.Errorf("only %d of %d lattices got a formula", found, trials)
	}
}

// Whatever the shape of a chord, the answer is a right formula or a reason, and never an internal error.
func TestSlopingAndCurvedChords(t *testing.T) {
	long(t)
	t.Parallel()
	chords := []string{"h + i f", "h + (m - i)f", "h + min(i, m - i)f", "h + i(m - i)f/n^2", "h + i^2 f", "h + i f/n", "h + f/(i + 1)", "(i + 1)h"}
	random, trials, found := rand.New(rand.NewPCG(17, 17)), 32, 0
	for k := range trials {
		text := regexp.MustCompile(`node U.*`).ReplaceAllLiteralString(trusstest.RandomGirder(random), "node U[i] = (i*a, "+chords[k%len(chords)]+") for i = 0..m")
		f := must(family.Parse("random", text))
		ctx, cancel := context.WithTimeout(t.Context(), 8*time.Second)
		outcomes, err := induction.Results(ctx, f, f.Results(), induction.Options{Bug: func(bug *parallel.Panic) { t.Errorf("%v\n%s", bug, text) }})
		cancel()
		if errors.As(err, new(*parallel.Panic)) {
			t.Fatalf("%v\n%s", err, text)
		}
		if err == nil && outcomes[0].Formula != nil {
			found++
			checkResults(t, f, outcomes, points(f, 21))
		}
	}
	t.Logf("%d of %d got a formula", found, trials)
}

// What is printed for people, read back, is the formula.
func TestTextParsesBack(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"rafter", "lever", "skew", "howe", "camber", "mast", "two-span", "bowstring", "tapered"} {
		f := must(catalogue.Open(name))
		for _, o := range must(induction.Results(t.Context(), f, f.Results(), induction.Options{})) {
			b := o.Formula.Branches[len(o.Formula.Branches)-1]
			whole := o.Formula.WriteOut(b.Flat())
			want := must(f.Env(7).Eval(whole))
			for _, dialect := range []notation.Notation{notation.Text, notation.Plain, notation.LaTeX, notation.Maple, notation.SymPy} {
				text := dialect.Print(whole)
				back, err := paste.Formula(text, f.Names())
				if err != nil || !must(f.Env(7).Eval(back)).Equal(want) {
					t.Errorf("%s does not come back: %v", text, err)
				}
			}
		}
	}
}

func TestOutputIsTheSameOnOneCore(t *testing.T) {
	long(t)
	all := func(cores int) (out string) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		for _, name := range []string{"rafter", "portal", "skew", "convoy", "howe", "arch"} {
			out += run(t, 0, "derive", name, "--steps", "--format", "json")
		}
		return out + run(t, 0, "forces", "rafter")
	}
	if all(1) != all(4) {
		t.Error("the output depends on the number of cores")
	}
}

// With two orders a formula can change along either, or across a line between them.
func TestTrapsWithTwoOrders(t *testing.T) {
	long(t)
	t.Parallel()
	bounds := []string{"min(n, m)", "n if m != 45", "min(n, m, 40)", "min(n, m + 30)", "n if n + m < 60", "min(n, 2m)"}
	for _, bound := range sweep(bounds[:2], bounds) {
		t.Run(bound, func(t *testing.T) {
			t.Parallel()
			text := strings.NewReplacer("order  n >= 1", "order n >= 1\norder m >= 1", "min(n, 15)", bound).Replace(must(catalogue.Text("convoy")))
			f := must(family.Parse("trap", text))
			outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
			if outcomes[0].Formula == nil {
				t.Fatal(outcomes[0].Reason)
			}
			var grid [][]int
			for _, n := range []int{1, 2, 9, 29, 31, 39, 41, 58, 59, 77} {
				for _, m := range []int{1, 2, 14, 30, 40, 45, 58, 130} {
					grid = append(grid, []int{n, m})
				}
			}
			checkResults(t, f, outcomes, grid)
		})
	}
}

// The one flexibility of two spans is a cubic in n, and so nothing of a higher degree stands in a denominator.
func TestNumbersForTheDimensionsLeaveADenominatorItsDegree(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"derive", "forces"} {
		out := run(t, 0, command, "two-span", "--set", "a=3,h=2")
		if high := regexp.MustCompile(`/\([^=]*n[⁴⁵⁶].*`).FindString(out); high != "" || !strings.Contains(out, "√13") {
			t.Errorf("%s: %s", command, high)
		}
	}
}

func TestCriticalBarsOfOneTrussHaveDecimals(t *testing.T) {
	t.Parallel()
	// By the stiffness method.
	f := must(catalogue.Open("two-span"))
	numbers := map[string]rational.Rat{"a": rational.Int(3), "h": rational.Int(2), "P": rational.Int(1), "EF": rational.Int(1)}
	truss := must(f.WithNumbers(func(symbol string) rational.Rat { return numbers[symbol] }).Build(3))
	greatest := slices.MaxFunc(springForces(t, truss, "upper"), (*big.Float).Cmp)
	wantAll(t, run(t, 0, "forces", "two-span", "--set", "a=3,h=2,n=3"), " ≈ "+greatest.Text('g', 6)+"P")
}
