package acceptance

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestAWrittenProofOfAChain(t *testing.T) {
	t.Parallel()
	got := run(t, 0, "prove", "crossed", "--result", "middle.tie")
	// A panel's self-stress has the density 1 or −1 in six bars, and shares a post with the next.
	wantAll(t, got, "  r = 2n", "W(σ(m), σ(ν)) = 2(a³ + h³ + c³)/EF   if ν = m", "W(σ(m), σ(ν)) = h³/EF   if ν = m + 1",
		"0 = W(q, σ(ν)) + Σ(X(m) W(σ(m), σ(ν)), m = 1..r)", "  X(i) = ", "The constants", "h³(1 + λ²) = 2s λ")
	if _, constants, _ := strings.Cut(got, "The constants"); strings.Contains(constants, "√") {
		t.Errorf("a ratio is written out in %s", constants)
	}
	if strings.Count(got, "  λ = ") != 1 {
		t.Error(got)
	}
}

func TestEachSpoiledStateRedundantOrConstantIsRefused(t *testing.T) {
	long(t)
	t.Parallel()
	for _, line := range sweep([]string{"continuous --result lower.sag"}, []string{"continuous --result lower.sag", "crossed --result middle.deflection"}) {
		good := runJSON[proofFile](t, 0, strings.Fields("prove "+line)...)
		good.Rigidity = nil
		if out, status := good.verify(t); status != 0 || !strings.Contains(out, "\n  λ = ") || strings.Contains(out, "^(3/2)") {
			t.Fatalf("status %d\n%s", status, out)
		}
		spoil := func(name, text, pattern string) {
			t.Helper()
			c := good
			c.Formulas = changed(good.Formulas, name, text)
			c.wantRefusal(t, line+": "+name+" = …"+text[max(0, len(text)-50):], pattern)
		}
		const incompatible = `load \w+: the redundants are not compatible`
		constant, redundant := "", ""
		for k, name := range slices.Sorted(maps.Keys(good.Formulas)) {
			text := good.Formulas[name]
			if letter, isConstant := strings.CutPrefix(name, "constant "); isConstant {
				constant = letter
				spoil(name, text+" + P/10^40", `at n = \d+: `+incompatible)
				continue
			}
			reason := `[\w ]+: joint .*: it is not in equilibrium`
			if strings.HasPrefix(name, "redundant ") {
				redundant, reason = name, incompatible
			}
			slips := [][2]string{{"n == 23", "23"}, {"n == 20 and i == 17", "20"}, {"n mod 6 == 5 and n > 12 and i mod 4 == 3", "(17|23|29)"}}
			for _, slip := range sweep(slips[k%3:][:1], slips) {
				spoil(name, text+" + cases(P/10^40, "+slip[0]+", 0)", "at n = "+slip[1]+": "+reason)
			}
		}
		name := "constant " + constant
		spoil(name, good.Formulas[name]+" + cases(1, n == 23, 0)", "at n = 23: "+incompatible)
		spoil(name, "", `.*the formula "`+name+`" is missing`)
		spoil(name, constant, ".*defined by each other")
		spoil(name, good.Formulas[name]+" + i", `.*"constant i" is missing`)
		spoil("chain: lower", good.Formulas["chain: lower"]+" + "+constant, ".*holds the unknown name "+constant)
		for _, hidden := range []string{"sqrt(K + 1)", "1/K", "2^K", "abs(K - 1)", "1/(K + n)"} {
			spoil(redundant, good.Formulas[redundant]+" + "+strings.ReplaceAll(hidden, "K", constant), ".*stands in a denominator, or in a root")
		}
	}
}

// A false λ, used throughout, still gives forces in equilibrium.
func TestAChangedRatioIsRefused(t *testing.T) {
	long(t)
	t.Parallel()
	good := runJSON[proofFile](t, 0, "prove", "continuous", "--result", "lower.end")
	good.Rigidity = nil
	everywhere := func(formulas map[string]string, change *strings.Replacer) map[string]string {
		formulas = maps.Clone(formulas)
		for name, text := range formulas {
			formulas[name] = change.Replace(text)
		}
		return formulas
	}
	change := strings.NewReplacer("(11*a^3 + (a^2 + h^2)^(3/2) + sqrt((11*a^3", "(12*a^3 + (a^2 + h^2)^(3/2) + sqrt((12*a^3")
	c := good
	c.Results = everywhere(good.Results, change)
	c.wantRefusal(t, "in the result", `at n = \d+: the formula is false`)
	c.Formulas = everywhere(good.Formulas, change)
	c.wantRefusal(t, "throughout", `at n = \d+: load lower: the redundants are not compatible`)

	// This λ has either sign, so |λ| is another number.
	const ratio = "((5a^3 - c^3)/(11a^3 + c^3 + sqrt((11a^3 + c^3)^2 - (5a^3 - c^3)^2)))"
	for _, zero := range sweep([]string{"abs(λ) - λ"}, []string{"abs(λ) - λ", "(λ^2)^(n/2) - λ^n", "sqrt(λ^(2n)) - λ^n", "abs(λ^n) - λ^n"}) {
		c = good
		c.Results = changed(good.Results, "lower.end", good.Results["lower.end"]+" + "+strings.ReplaceAll(zero, "λ", ratio))
		c.wantRefusal(t, zero, "")
	}
	// This e is zero wherever a > h. The second term is zero always, and the first is not.
	const e, d = "(abs(a - h) - a + h)", "(2abs(a - h) + 2a + 2h)"
	const λ = "(" + e + "/(" + d + " + sqrt(" + d + "^2 - " + e + "^2)))"
	c.Results = changed(good.Results, "lower.end", good.Results["lower.end"]+" + (abs(a - h) + a - h) + ("+e+"*(1 + "+λ+"^2) - 2"+d+"*"+λ+")")
	c.wantRefusal(t, "a ratio that is zero on a range", "")
}

func TestForcesWithARatioThatIsANumberAreProved(t *testing.T) {
	t.Parallel()
	for _, setting := range sweep([]string{"a=3,h=2"}, []string{"a=3,h=2", "a=1,h=2", "a=3,h=4"}) {
		if out := run(t, 0, "forces", "continuous", "--set", setting); strings.Count(out, "  proved for every n ≥ 1") != 4 {
			t.Error(out)
		}
	}
}

func TestLimitsWithARatio(t *testing.T) {
	long(t)
	t.Parallel()
	for line, want := range map[string]string{
		// Beam theory: PL³/48EI with L = 2na and I = Fh²/2.
		"crossed --result middle.deflection": "Δ/n³ → P a³/(3h² EF)",
		// With the span 2L fixed, the diagonals give Pnh/4EF.
		"crossed --result middle.deflection --set a=L/n": "Δ/n → P h/(4EF)",
		"continuous --result lower.end":                  "λ = e/(s + √(s² − e²))",
		// Such short spans give way in shear alone, so each pier takes half of the loads beside it.
		"continuous --result lower.end --set a=L/n": "R → P/2 ",
	} {
		wantAll(t, run(t, 0, strings.Fields("limit "+line)...), want)
	}
}

// The formula was derived by hand from the compatibility equations.
func TestClaimsWithARatio(t *testing.T) {
	long(t)
	t.Parallel()
	const claim = `middle.deflection = P(A a³ + H h³ + C c³)/(h² EF)
  A = n(4n² − 1)/12
  C = n/4
  H = (1 − λ)((1 + λ)(1 − 4(−λ)ⁿ + λ²ⁿ) + 2(1 + λ²ⁿ⁺¹))/(8(1 + λ)(1 − λ²ⁿ⁺¹))
  `
	const implicit = "λ + 1/λ = 2(a³ + h³ + c³)/h³,  0 < λ < 1"
	for _, ratio := range []string{implicit, "s = (a³ + h³ + c³)/h³\n  λ = s − √(s² − 1)", "λ + 1/λ = 2 + 2(a³ + c³)/h³, |λ| < 1",
		"λ + 1/λ = 2(a³ + h³ + c³)/h³, −1 < λ < 1",
		`\lambda + \lambda^{-1} = \frac{2(a^3+h^3+c^3)}{h^3}, \quad 0 < \lambda < 1`} {
		wantAll(t, run(t, 0, "check", "crossed", "--claim", claim+ratio), "the claim holds", "proved for every n ≥ 1")
	}
	for _, slip := range [][2]string{{"4(−λ)ⁿ", "4λⁿ"}, {"= 2(a³", "= 3(a³"}, {"n/4", "n/2"}} {
		wantAll(t, run(t, 1, "check", "crossed", "--claim", strings.Replace(claim+implicit, slip[0], slip[1], 1)), "the claim is false")
	}
	run(t, 2, "check", "crossed", "--claim", claim+"λ + 2/λ = 2(a³ + h³ + c³)/h³,  0 < λ < 1")
	run(t, 2, "check", "crossed", "--claim", claim+"λ + 1/λ = −2(a³ + h³ + c³)/h³,  0 < λ < 1")
	if out := run(t, 0, "check", "continuous", "--claim", run(t, 0, "derive", "continuous")); strings.Count(out, "proved for every") != 2 {
		t.Error(out)
	}
}

// A beam has λ + 1/λ = 4, and the end reaction over three spans is then the textbook's 7P/20.
func TestTablesAndStepsNameTheRatio(t *testing.T) {
	t.Parallel()
	wantAll(t, run(t, 0, "table", "continuous", "--result", "lower.end", "--set", "n=1..3"), "3  P(3λ² + 2λ + 3)/(8(λ² + λ + 1))")
	if out := run(t, 0, "derive", "crossed", "--result", "middle.deflection", "--steps", "--no-proof"); strings.Count(out, "√(a² + h²)") != 1 {
		t.Error(out)
	}
}

func TestProgramsCanUseARatio(t *testing.T) {
	t.Parallel()
	f := must(must(catalogue.Open("continuous")).With(numbers("a=3,h=2,P=1,EF=1")...))
	type named struct {
		Results []struct {
			Cases   []struct{ Formula string }
			Lengths map[string]string
		}
	}
	r := runJSON[named](t, 0, "derive", "continuous", "--no-proof").Results[0]
	lengths := map[string]*expr.Node{}
	for name, text := range r.Lengths {
		lengths[name] = must(notation.ParsePrinted(text))
	}
	formula := notation.Plain.Print(tree.Replace(must(notation.ParsePrinted(r.Cases[0].Formula)), lengths))
	script := run(t, 0, "derive", "continuous", "--no-proof", "--format", "sympy")
	orders := []int{1, 2, 7, 120}
	var want []*big.Float
	for _, n := range orders {
		want = append(want, bySprings(t, must(f.Build(n)))[0])
		if !agree(must(evaluate(f, formula, []int{n})), want[len(want)-1]) {
			t.Errorf("n = %d: %s", n, formula)
		}
		script += fmt.Sprintf("print(results['lower.sag'].subs({a: 3, h: 2, P: 1, EF: 1, n: %d}).evalf(40))\n", n)
	}
	t.Run("sympy", func(t *testing.T) {
		got := strings.Fields(sympy(t, script))
		for k, n := range orders {
			x, _, err := big.ParseFloat(got[k], 10, 200, big.ToNearestEven)
			if err != nil || x.Text('e', 30) != want[k].Text('e', 30) {
				t.Errorf("n = %d: SymPy gives %s, want %v", n, got[k], want[k])
			}
		}
	})
}

func TestAWrittenProofWithThreePanelsToASpan(t *testing.T) {
	t.Parallel()
	if sweep(true, false) {
		t.Skip("it is long")
	}
	text := strings.NewReplacer("at L[2i-1]  for i = 1..n", "at L[i] for i = 1..3n-1", "..2n", "..3n", "L[2i]", "L[3i]").Replace(must(catalogue.Text("continuous")))
	wantAll(t, run(t, 0, "prove", write(t, "three.truss", text)), "i mod 3 = 2", "every equation of compatibility holds")
}

// The ratio is that of a span, so its exponent is whole in one class of bars only.
func TestForcesOverPiersAtEveryThirdJoint(t *testing.T) {
	t.Parallel()
	f := variant(t, "continuous", "2n", "3n", "L[2i]", "L[3i]", "at L[2i-1]  for i = 1..n", "at L[1]")
	outcomes := must(induction.Forces(t.Context(), f, f.LoadCases(), induction.Options{NoProof: sweep(true, false)}))
	if !induction.AllFound(outcomes) {
		t.Fatalf("%+v", outcomes)
	}
	checkForces(t, f, outcomes, points(f, 9))
}
