package paste

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

func names() Names {
	c, _ := notation.Parse("sqrt(a^2 + h^2)")
	return Names{Orders: []string{"k"}, Symbols: []string{"P", "EF", "a", "h", "mu1"}, Defined: map[string]*expr.Node{"c": c}}
}

func at(k int, n *expr.Node) (rational.Value, error) {
	env := &eval.Env{Roomy: true}
	env.Set("k", rational.Whole(k))
	return env.Eval(n)
}

func TestSpellingsHaveTheirValues(t *testing.T) {
	for text, want := range map[string]string{
		`\frac12 + \frac1k`: "1/2 + 1/k", `{a \over h}`: "a/h", `\mu_{1}a`: "mu1*a", `μ₁a`: "mu1*a", `Pk^2`: "P*k^2", `2^ka`: "2^k*a",
		`P/E/F`: "P/EF", `P/E F`: "P/EF", `a - \\ - h`: "a - h", `a*h - -h`: "a*h + h", `\sqrt[3]{8}`: "2", `|1 - k|`: "4", `\cos^2\frac{\pi k}{4}`: "1/2",
		`\mathrm{H}_{k}^{(2)}`: "harmonic(k, 2)", `\sum_{i=1}^k i^2 + 1`: "56", `k + 2 mod 3`: "1", `piecewise(k < 3, 1)`: "0", `Piecewise((1, Eq(k, 5)), (2, True))`: "1",
		`2\Delta = A, A = B = 3k`: "15/2", `-S/P = a`: "-P*a", `tg(45°)`: "1", `½a`: "a/2",
	} {
		reading, err := Read(text, names())
		if err != nil || reading.Doubt != nil {
			t.Errorf("%s: %v, %v", text, err, reading.Doubt)
			continue
		}
		plain, _ := notation.Parse(want)
		x, err := at(5, reading.Links[0].Formula())
		if y, _ := at(5, plain); err != nil || !x.Equal(y) {
			t.Errorf("%s is read as %s", text, notation.Plain.Print(reading.Links[0].Formula()))
		}
	}
}

func TestDoubtsShowTheLikelyReading(t *testing.T) {
	for text, likely := range map[string]string{"2a3 + c3": "2*a^3 + c^3", "(−1)k": "(-1)^k", "Pk\nh": "P*k/h", "P(k + 1) 2h": "P*(k + 1)/(2*h)", "√a²+h²": "sqrt(a^2 + h^2)"} {
		reading, err := Read(text, names())
		if err != nil || reading.Doubt == nil || !strings.Contains(reading.Doubt.Msg, "is "+likely+";") {
			t.Errorf("%s: %v, %v", text, err, reading.Doubt)
		}
	}
}

func TestWhatIsNotUnderstoodIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"a/2h": "a/(2*h) or (a/2)*h", "a_k": `unknown name in "a_k"`, `\pm a`: `unknown LaTeX command \pm`, "a, nice": "nice", "P/E*F": "product EF",
		"S = A, A = 1, A = 2": "defined twice", "S = A, A = k + 1 = 2k": "two values", "S + 1 = a": "plain multiple", strings.Repeat("(", 300): "nesting",
	} {
		if _, err := Read(text, names()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
	if _, err := Formula("abh", []string{"a", "ab", "bh", "h"}); err == nil || !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("got %v", err)
	}
}

func TestNothingIsLostWithALeftSideOrADefinition(t *testing.T) {
	known := names()
	known.Sought = []string{"tie"}
	for text, want := range map[string]string{
		"Δ_{k+1} = Pk": "subscript k+1", `\Delta_{2k} = Pk`: "subscript 2k", "EFΔ_{k-1} = Pk": "subscript k-1", "Δₖ₊₁ = Pk": "subscript k+1", "D[k+1] := P*k": "subscript k+1",
		"Δ_{k,k} = Pk": "subscript k,k", "Δ(k+1) = Pk": "another order", "Δ_k = Pk, Δ_{k+1} = P": "another claim",
		"h = Pk": "name of the family", "k = Pa": "name of the family", "EF = Pk": "name of the family", "S = c = Pk": "name of the family",
		"S = Pc, где с = 2a": "Cyrillic", "S = C_1 P, C_1 = k, С_1 = 2k": "Cyrillic", "S = P(c + с), с = 2a": "Cyrillic",
		"S = Pk, N = Pa": "another claim", "S = Pk\ntie = 0": "another claim",
	} {
		if _, err := Read(text, known); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
	for _, text := range []string{"Δ_k = Pk", "Δ(k) = Pk", "Δ_{max} = Pk", "Δ_{y,k} = Pk", "S_1 = Pk", "Δ_1 = P, k = 1", "S = Pс, где с = 2a", "S = Pk, b = 2a"} {
		if reading, err := Read(text, known); err != nil || reading.Doubt != nil {
			t.Errorf("%s: %v, %v", text, err, reading.Doubt)
		}
	}
	if reading, err := Read("Δ_1 = Pa", known); err != nil || reading.Doubt == nil || !strings.HasSuffix(reading.Doubt.Msg, `k = 1"`) {
		t.Errorf("got %v, %v", err, reading.Doubt)
	}
}

func randomNode(random *rand.Rand, depth int, names []string) *expr.Node {
	if depth == 0 {
		return []*expr.Node{expr.Int(random.IntN(9) + 1), expr.Int(1<<30 + random.IntN(5)), expr.Var(names[random.IntN(len(names))])}[random.IntN(3)]
	}
	a, b := randomNode(random, depth-1, names), randomNode(random, random.IntN(depth), names)
	return []*expr.Node{expr.Sum(a, b), expr.Sum(a, expr.Negate(b)), expr.Product(a, b), expr.Over(a, b), expr.Raise(a, expr.Int(random.IntN(4)-1)), expr.Negate(a)}[random.IntN(6)]
}

func TestEveryNotationReadsBack(t *testing.T) {
	random, known := rand.New(rand.NewPCG(1, 1)), []string{"a", "EF", "e1", "mu", "n"}
	for range 600 {
		n := randomNode(random, 3, known)
		want, undefined := new(eval.Env).Eval(n)
		for dialect := notation.Plain; dialect < notation.MathML; dialect++ {
			back, err := Read(dialect.Print(n), Names{Symbols: known})
			if err != nil {
				t.Fatalf("%s: %v", dialect.Print(n), err)
			}
			if got, _ := new(eval.Env).Eval(back.Links[0].Body); undefined == nil && !got.Equal(want) {
				t.Fatalf("%s comes back as %s", dialect.Print(n), notation.Plain.Print(back.Links[0].Body))
			}
		}
	}
}

// FuzzRead demands that any text is refused with a place, or gives formulas in the known names that print and evaluate.
func FuzzRead(f *testing.F) {
	rows, _ := os.ReadFile("../../../testdata/claims.tsv")
	for row := range strings.Lines(string(rows)) {
		_, claim, _ := strings.Cut(row, " = ")
		f.Add(strings.ReplaceAll(claim, "⏎", "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		all, err := Readings(text, names())
		if err != nil && (source.At(source.Pos{}, err).Pos.Line < 1 || diagnostic.Caret(text, err) == nil) {
			t.Fatalf("an error with no place: %v", err)
		}
		var links []Link
		for _, reading := range all[:min(len(all), 8)] {
			links = append(links, reading.Links...)
			if reading.Repaired && reading.Doubt == nil {
				t.Fatal("a repair with no words to offer it")
			}
		}
		for _, link := range links {
			n := link.Formula()
			for _, use := range append(n.FreeNames(), link.When.FreeNames()...) {
				if !strings.Contains(" k P EF a h mu1 c ", " "+use.Name+" ") {
					t.Fatalf("%s is left in %s", use.Name, notation.Plain.Print(n))
				}
			}
			for dialect := notation.Plain; dialect <= notation.MathML; dialect++ {
				if dialect.Print(n) == "" {
					t.Fatal("nothing printed")
				}
			}
			_, _ = at(5, n) // it must not panic
		}
	})
}
