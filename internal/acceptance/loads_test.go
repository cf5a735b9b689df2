package acceptance

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// equalFormulas compares the formulas of a command with some that were worked out by hand.
func equalFormulas(t *testing.T, want map[string]string, args ...string) {
	t.Helper()
	found := map[string]string{}
	for _, r := range runJSON[derivation](t, 0, args...).Results {
		found[r.Name] = r.Formula
	}
	for name, text := range want {
		got, wanted := must(eval.Own().Eval(must(notation.ParsePrinted(found[name])))), must(eval.Own().Eval(must(notation.Parse(text))))
		if !eval.Same(got, wanted) {
			t.Errorf("%s = %s, want %s", name, found[name], text)
		}
	}
}

func TestTheHeatedHangerOfTheVerificationManual(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"solve", "derive"} {
		text := run(t, 0, command, path("hot-hanger"), "--digits", "8")
		if !strings.Contains(text, "22142.727") || !strings.Contains(text, "−31314.545") {
			t.Error(text)
		}
	}
}

// A unit force down at C gives the tie 2/3, each rafter −5/6, and each support 1/2. The joint C
// carries the weight of one whole rafter, 5g.
func TestEachKindOfLoadByHand(t *testing.T) {
	t.Parallel()
	text := `symbol e, d, s, g
node A = (0, 0)
node B = (8, 0)
node C = (4, 3)
bar tie = A, B
bar rafter[1] = A, C
bar rafter[2] = C, B
support A along x, y
support B along y
load sun = strain e in rafter
load fit = misfit d in tie
load sink = settlement (s, -s) at B
load own = weight (0, -g) on all
load sum = 2*sun - fit/2
find sag = displacement C along -y
find pull = force tie
`
	equalFormulas(t, map[string]string{
		"sun.sag": "-2*(5/6)*5e", "fit.sag": "2d/3", "sink.sag": "s/2", "own.sag": "5g*(8*4/9 + 10*25/36)/EF", "sum.sag": "-50e/3 - d/3",
		"sun.pull": "0", "fit.pull": "0", "sink.pull": "0", "own.pull": "10g/3",
	}, "derive", write(t, "roof.truss", text))
	// Between two pins the tie keeps their distance, whatever the rafters do.
	equalFormulas(t, map[string]string{"sun.pull": "0", "fit.pull": "-d EF/8", "sink.pull": "s EF/8", "fit.sag": "0", "sink.sag": "s/2 + 2s/3"},
		"derive", write(t, "pinned.truss", text+"support B along x\n"))
}

// Between the pins only the lower chord is stressed: 2n bars of length a.
func TestTheHeatedGirder(t *testing.T) {
	t.Parallel()
	equalFormulas(t, map[string]string{"fit.thrust": "d EF/(2n a)", "spread.thrust": "-s EF/(2n a)", "sun.thrust": "0", "sun.deflection": "-alpha T a^2 n(n + 1)/(2h)"}, "derive", path("heated"))
	if text := run(t, 0, "forces", path("heated")); strings.Contains(text, "not proved") {
		t.Error(text)
	}
}

// randomLoads is a girder with some redundants, under three random load cases and a combination of them.
func randomLoads(random *rand.Rand, extra string) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	load := func() string {
		return pick("strain e in upper", "strain e*i in post[i] for i = 0..n", "misfit e in rising[n]", "misfit e in all", "settlement (e, -2e) at L[2n]",
			"settlement (0, e) at L[0]", "weight (0, -e) on all", "weight (e, -e) on rising", "(e, -P) at U[n]")
	}
	return fmt.Sprintf(`order n >= 1
symbol a, h, e
node L[i] = (i*a, 0) for i = 0..2n
node U[i] = (i*a, h) for i = 0..2n
bar lower[i] = L[i-1], L[i] stiffness 2EF for i = 1..2n
bar upper[i] = U[i-1], U[i] for i = 1..2n
bar post[i] = L[i], U[i] for i = 0..2n
bar rising[i] = L[i-1], U[i] for i = 1..2n
support L[0] along x, y
support L[2n] along %s
%s
load p = %s
load q = %s
load q = %s
load both = 3p - q/2
find d = displacement U[n] along %s
find s = force lower[n]
find r = reaction L[0] along y
`, pick("y", "(a, h)"), extra, load(), load(), load(), pick("-y", "x"))
}

func TestFormulasAgreeWithTheStiffnessMethodUnderEveryLoad(t *testing.T) {
	long(t)
	t.Parallel()
	extras := []string{"", "support L[n] along y", "support U[0] along x\nbar cross = U[0], L[1]", "bar cross[i] = U[i-1], L[i] for i = 1..2n"}
	for seed := range uint64(40) {
		text := randomLoads(rand.New(rand.NewPCG(seed, 19)), extras[seed%4])
		f := must(family.Parse("random", text))
		outcomes, numeric := must(induction.Results(t.Context(), f, f.Results(), induction.Options{})), withNumbers(f)
		for _, n := range []int{1, 2, 7} {
			want := bySprings(t, must(numeric.Build(n)))
			var got []rational.Value
			for k, o := range outcomes {
				if !o.Proved {
					t.Fatalf("%s: %s%s\n%s", o.Name, o.Reason, o.Unproved, text)
				}
				got = append(got, must(evaluate(numeric, notation.Plain.Print(o.Formula.Node()), []int{n})))
				if !agree(got[k], want[k]) && !(want[k].Sign() == 0 && eval.Same(got[k], rational.Value{})) {
					t.Errorf("n = %d: %s is %v, want %v\n%s", n, o.Name, eval.Float64(got[k]), want[k], text)
				}
			}
			for k := range 3 { // superposition
				if sum := got[k].Scale(rational.Int(3)).Sub(got[k+3].Scale(rational.Frac(1, 2))); !eval.Same(sum, got[k+6]) {
					t.Errorf("n = %d: %s is not the sum of its parts\n%s", n, outcomes[k+6].Name, text)
				}
			}
		}
	}
}

func TestSolveAgreesByBothMethodsUnderEveryLoad(t *testing.T) {
	t.Parallel()
	for seed := range uint64(sweep(6, 40)) {
		text := randomLoads(rand.New(rand.NewPCG(seed, 20)), "support L[n] along x, y")
		f := must(family.Parse("random", text))
		numeric := withNumbers(f)
		exact := must(lattice.Truss(t.Context(), must(f.Build(2)), []string{"both"}, nil, digits))
		springs := must(lattice.Truss(t.Context(), must(numeric.Build(2)), []string{"both"}, nil, digits))
		if !exact.Exact || springs.Exact {
			t.Fatal("the two methods were not both used")
		}
		compare := func(a, b lattice.Column, count int) {
			for k := range count {
				got, want := eval.Float64(must(numeric.Env().Substitute(a.At(k).Value))), eval.Float64(b.At(k).Value)
				if math.Abs(got-want) > 1e-12*math.Abs(want) {
					t.Errorf("%v by forces, %v by stiffness\n%s", got, want, text)
				}
			}
		}
		a, b := exact.Responses[0], springs.Responses[0]
		compare(a.Forces, b.Forces, len(exact.Truss.Bars))
		for axis := range 2 {
			compare(a.Displacements[axis], b.Displacements[axis], len(exact.Truss.Joints))
			compare(a.Reactions[axis], b.Reactions[axis], len(exact.Held))
		}
	}
}

func TestTheCheckerRefusesAResultThatIgnoresHeatOrSettlement(t *testing.T) {
	t.Parallel()
	for _, result := range []string{"sun.deflection", "spread.thrust", "spread.deflection"} {
		var certificate map[string]json.RawMessage
		if err := json.Unmarshal([]byte(run(t, 0, "prove", path("heated"), "--result", result, "--format", "json")), &certificate); err != nil {
			t.Fatal(err)
		}
		run(t, 0, "verify", write(t, "true.json", string(must(json.Marshal(certificate)))))
		certificate["results"] = json.RawMessage(`{"` + result + `": "0"}`)
		run(t, 1, "verify", write(t, "false.json", string(must(json.Marshal(certificate)))))
	}
}
