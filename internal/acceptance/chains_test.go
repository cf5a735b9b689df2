package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// The formula was derived by hand from the compatibility equations.
func TestTheCrossedGirder(t *testing.T) {
	t.Parallel()
	f := must(catalogue.Open("crossed"))
	o := must(induction.Results(t.Context(), f, f.Results()[:1], induction.Options{}))[0]
	if !o.Proved || !o.Rigid {
		t.Fatalf("%+v %s", o.Proof, o.Reason)
	}
	const a, h = 3.0, 4.0
	half := (a*a*a + h*h*h + 125) / (h * h * h)
	ratio := half - math.Sqrt(half*half-1)
	for _, n := range []float64{1, 2, 3, 8, 25, 1000} {
		odd, even := math.Pow(-ratio, n), math.Pow(ratio, 2*n)
		post := (1 - ratio) * ((1+ratio)*(1-4*odd+even) + 2*(1+even*ratio)) / (8 * (1 + ratio) * (1 - even*ratio))
		want := (n*(4*n*n-1)/12*a*a*a + post*h*h*h + n/4*125) / (h * h)
		env := &eval.Env{Own: true, Defs: map[string]*expr.Node{"a": expr.Int(a), "h": expr.Int(h), "n": expr.Int(int(n)), "P": expr.Int(1), "EF": expr.Int(1)}}
		if got := eval.Float64(must(env.Eval(o.Formula.Node()))); math.Abs(got/want-1) > 1e-13 {
			t.Errorf("n = %v: %v, want %v", n, got, want)
		}
	}
}

// A spreadsheet works in floats, from the text as it is.
func TestFormulasWithRatiosDoNotOverflow(t *testing.T) {
	t.Parallel()
	for _, name := range sweep([]string{"diamond"}, []string{"crossed", "continuous", "diamond"}) {
		for _, r := range runJSON[derivation](t, 0, "derive", name, "--no-proof").Results {
			x := inFloats(must(notation.ParsePrinted(r.Formula)), map[string]float64{"a": 3, "h": 2, "n": 1000, "P": 1, "EF": 1})
			want := eval.Float64(must(evaluate(must(must(catalogue.Open(name)).With(numbers("a=3,h=2,P=1,EF=1")...)), r.Formula, []int{1000})))
			if !(math.Abs(x/want-1) < 1e-12) {
				t.Errorf("%s: %s is %v in floats, and %v in truth", name, r.Name, x, want)
			}
		}
	}
}

func numbers(settings string) (list []model.Definition) {
	for text := range strings.SplitSeq(settings, ",") {
		name, value, _ := strings.Cut(text, "=")
		list = append(list, model.Definition{Name: name, Value: must(notation.Parse(value))})
	}
	return list
}

func inFloats(n *expr.Node, values map[string]float64) float64 {
	var args []float64
	for _, a := range n.Args {
		args = append(args, inFloats(a, values))
	}
	switch n.Op {
	case expr.Const:
		return eval.Float64(n.Value)
	case expr.Name:
		return values[n.Name]
	case expr.Neg:
		return -args[0]
	case expr.Div:
		return args[0] / args[1]
	case expr.Pow:
		return math.Pow(args[0], args[1])
	case expr.Call:
		return math.Sqrt(args[0])
	}
	x := args[0]
	for _, y := range args[1:] {
		if n.Op == expr.Add {
			x += y
		} else {
			x *= y
		}
	}
	return x
}

// randomChain is a girder with crossed panels, or with piers, and random ends, stiffnesses and loads.
func randomChain(random *rand.Rand) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	crossed := "bar cross[i] = U[i-1], L[i] stiffness " + pick("EF", "EF/2") + " for i = " + pick("1..2n", "2..2n", "1..n", "2..2n-1", "1..2n step 2") + "\n" +
		pick("support L[2n] along y", "support L[2n] along y", "support U[0] along x", "support L[2n-1] along y")
	return fmt.Sprintf(`order n >= 2
symbol a, h
node L[i] = (i*a, 0) for i = 0..2n
node U[i] = (i*a, h) for i = 0..2n
bar lower[i] = L[i-1], L[i] stiffness %s for i = 1..2n
bar upper[i] = U[i-1], U[i] for i = 1..2n
bar post[i] = L[i], U[i] stiffness %s for i = 0..2n
bar rising[i] = L[i-1], U[i] for i = 1..2n
support L[0] along x, y
%s
load p = %s at %s
find d = %s
`, pick("EF", "2EF"), pick("EF", "3EF", "(1 + min(i, 1))EF"), pick(crossed, crossed, "support L[2i] along y for i = 1..n"),
		pick("(0, -P)", "(P, -P)", "(0, -i P)"), pick("L[i] for i = 1..2n-1", "U[i] for i = 0..2n step 2", "U[i] for i = n..n", "U[i] for i = 1..2"),
		pick("displacement U[n] along -y", "displacement U[1] along x", "force lower[n]", "force post[1]"))
}

func TestRandomGirdersWithCrossedPanelsOrPiers(t *testing.T) {
	t.Parallel()
	random, trials := rand.New(rand.NewPCG(18, 18)), sweep(3, 24)
	found, proved := 0, 0
	for range trials {
		text := randomChain(random)
		f := must(family.Parse("random", text))
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{NoProof: sweep(true, false)}))
		if o := outcomes[0]; o.Formula == nil || !o.Proved && sweep(false, true) {
			t.Logf("%s%s\n%s", o.Reason, o.Unproved, text)
		}
		if outcomes[0].Formula != nil {
			found++
		}
		if outcomes[0].Proved {
			proved++
		}
		if checkResults(t, f, outcomes, points(f, 30+random.IntN(9))); t.Failed() {
			t.Fatal(text)
		}
	}
	if found < trials*5/6 || proved < sweep(0, trials*3/4) {
		t.Errorf("of %d girders %d got a formula, and %d a proof", trials, found, proved)
	}
}

func TestChainsThatHaveNoClosedFormSayWhy(t *testing.T) {
	t.Parallel()
	text := must(catalogue.Text("crossed"))
	tapered := attempt(t, "derive", write(t, "t.truss", strings.Replace(text, "(i*a, h)", "(i*a, h + i*a)", 1)))
	if tapered.status != 1 || !strings.Contains(tapered.stderr, "no constant ratio") {
		t.Errorf("%+v", tapered)
	}
	// A diagonal over two panels shares just one post, of the flexibility h³/EF, with the next but one.
	wide := strings.Replace(text, "U[i-1], L[i]  for i = 1..2n", "U[i-2], L[i]  for i = 2..2n", 1)
	if out := run(t, 1, "derive", write(t, "w.truss", wide), "--result", "lower.tie"); !strings.Contains(out, "= h³ X[k − 2] + ") || !strings.Contains(out, "at n = 2: ") {
		t.Error(out)
	}
}

func TestATaperThatHoldsTheOrderHasNoRatio(t *testing.T) {
	t.Parallel()
	f := variant(t, "crossed", "symbol a, h", "symbol a, h, t", "(i*a, h)", "(i*a, h + (2n - i)t)")
	if _, err := induction.Results(t.Context(), f, f.Results(), induction.Options{}); err == nil || !strings.Contains(err.Error(), "ratio") {
		t.Error(err)
	}
}
