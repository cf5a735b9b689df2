package acceptance

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
)

func springForces(t testing.TB, truss *family.Truss, load string) []*big.Float {
	all := must(stiffness.Precise(t.Context(), truss, digits+5, stiffness.Question{Load: load}))[0].Numbers
	return all[truss.Dim*len(truss.Joints):][:len(truss.Bars)]
}

// randomTruss ties each new joint to earlier ones, and adds some bars too many.
func randomTruss(random *rand.Rand, dim, extra int) string {
	var b strings.Builder
	vector := func(size int) string {
		parts := []string{fmt.Sprint(random.IntN(2*size) - size), fmt.Sprint(random.IntN(size) + 1), fmt.Sprint(random.IntN(size))}
		return "(" + strings.Join(parts[:dim], ", ") + ")"
	}
	joints := dim + 3 + random.IntN(4)
	for j := range joints {
		fmt.Fprintf(&b, "node J[%d] = %s\n", j, vector(40))
		ties := dim + map[bool]int{true: 1}[j > dim && j >= joints-extra]
		for _, other := range random.Perm(j)[:min(j, ties)] {
			fmt.Fprintf(&b, "bar B[%d, %d] = J[%[1]d], J[%[2]d] stiffness %d\n", j, other, 1+random.IntN(9))
		}
		for k := j; k < dim; k++ {
			fmt.Fprintf(&b, "support J[%d] along %s\n", j, vector(9))
		}
	}
	fmt.Fprintf(&b, "load one = %s at J[%d]\nload two = %s at J[%d]\nload two = %s at J[1]\n", vector(9), joints-1, vector(9), joints-2, vector(9))
	return b.String()
}

func TestRandomTrusses(t *testing.T) {
	t.Parallel()
	random, solved := rand.New(rand.NewPCG(3, 3)), 0
	for trial := range 40 {
		text := randomTruss(random, 2+trial%2, trial/2%3)
		truss, err := must(family.Parse("random", text)).Build()
		if err != nil || isMechanism(t, truss) {
			continue
		}
		solved++
		s := must(lattice.Truss(t.Context(), truss, []string{"one", "two"}, nil, digits))
		at := func(c lattice.Column, i int) float64 { return eval.Float64(c.At(i).Value) }
		var work [2]float64
		for k, r := range s.Responses {
			// Equilibrium at every joint, from the forces and the geometry alone.
			rest, size := make([]float64, truss.Dim*len(truss.Joints)), 0.0
			for b, bar := range truss.Bars {
				d := truss.Offset(b)
				for axis := range truss.Dim {
					pull := at(r.Forces, b) * eval.Float64(d[axis]) / math.Sqrt(eval.Float64(d.Dot(d)))
					rest[bar.From*truss.Dim+axis] += pull
					rest[bar.To*truss.Dim+axis] -= pull
					size = max(size, math.Abs(pull))
				}
			}
			for axis := range truss.Dim {
				for i, j := range s.Held {
					rest[j*truss.Dim+axis] += at(r.Reactions[axis], i)
				}
				for _, f := range truss.Loads[r.Load].Forces {
					rest[f.Joint*truss.Dim+axis] += eval.Float64(f.Vector[axis])
					work[k] += eval.Float64(f.Vector[axis]) * at(s.Responses[1-k].Displacements[axis], f.Joint)
				}
			}
			if worst := max(slices.Max(rest), -slices.Min(rest)); worst > 1e-12*size {
				t.Fatalf("a joint is out of balance by %g\n%s", worst, text)
			}
			// Both methods, where the exact one is affordable.
			if system := must(statics.Factor(t.Context(), truss)); s.Redundancy < 2 {
				a := system.Analyse(must(system.Roots()))
				exact := a.Forces(a.Compatible(r.Load), a.Lengths)
				for b, want := range springForces(t, truss, r.Load) {
					if !agree(exact.At(b), want) {
						t.Fatalf("bar %d: the two methods disagree\n%s", b, text)
					}
				}
			}
		}
		if math.Abs(work[0]-work[1]) > 1e-10*math.Abs(work[0]) {
			t.Fatalf("Maxwell's reciprocity fails: %v\n%s", work, text)
		}
	}
	if solved < 30 {
		t.Errorf("only %d trusses were rigid", solved)
	}
}

// The quick printers for long columns, against plain exact arithmetic.
func TestQuickColumnsAgainstPlainOnes(t *testing.T) {
	t.Parallel()
	for _, settings := range []string{"n=110", "n=110,a=0.3,b=0.7,P=1e9,EF=3e-7"} {
		f := must(catalogue.Open("girder"))
		for s := range strings.SplitSeq(settings, ",") {
			name, value, _ := notation.ParseSetting(s)
			f = must(f.With(model.Definition{Name: name, Value: value}))
		}
		truss := must(f.Build())
		plain := must(lattice.Truss(t.Context(), truss, []string{"lower"}, nil, 12)).Responses[0]
		out := run(t, 0, "solve", "girder", "--load", "lower", "--set", settings, "--format", "json")
		for j, joint := range truss.Joints {
			_, line, _ := strings.Cut(out, `"`+joint.String()+`": [`)
			line, _, _ = strings.Cut(line, "]")
			for axis, text := range strings.Split(strings.ReplaceAll(line, `"`, ""), ", ") {
				want := plain.Displacements[axis].At(j).Value
				if algebra.IsNumeric(want) && text != eval.Decimal(want, 12) || !algebra.IsNumeric(want) && !must(evaluate(f, text, nil)).Equal(want) {
					t.Fatalf("%s: %s is printed as %s", joint.Label, want, text)
				}
			}
		}
	}
}

// Far from the load, the central chord carries next to nothing. Its digits must be right all the same.
func TestTinyForcesKeepTheirDigits(t *testing.T) {
	t.Parallel()
	force := func(digits string) (values []string) {
		for line := range strings.Lines(run(t, 0, "solve", "diamond", "--set", "n=120,a=1,h=1,P=1,EF=1", "--format", "csv", "--digits", digits)) {
			values = append(values, strings.TrimSpace(line[strings.LastIndex(line, ",")+1:]))
		}
		return values[1:]
	}
	short, long, tiny := force("8"), force("250"), 0
	for k, text := range long {
		v := must(new(eval.Env).Eval(must(notation.Parse(text))))
		if want := eval.Decimal(v, 8); short[k] != want {
			t.Fatalf("got %s, want %s", short[k], want)
		}
		if !v.IsZero() && v.Coef().Abs().Cmp(rational.Int(10).Pow(-100)) < 0 {
			tiny++
		}
	}
	if tiny == 0 {
		t.Error("no number was tiny")
	}
}

func TestFrequencyBounds(t *testing.T) {
	t.Parallel()
	tried := 0
	for _, name := range catalogue.Names() {
		f := must(catalogue.Open(name))
		if !slices.ContainsFunc(f.Results(), func(r model.Result) bool { return r.Quantity == model.Flexibility }) {
			continue
		}
		tried++
		settings := "n=1..9"
		for k, symbol := range f.Symbols {
			settings += fmt.Sprintf(",%s=%d", symbol, k+2)
		}
		rows := runJSON[struct {
			Rows []struct {
				Dunkerley, Rayleigh float64
				Frequencies         []float64
			}
		}](t, 0, "frequency", name, "--set", settings, "--mass", "5").Rows
		for k, row := range rows {
			// One mass has both bounds exact; more have neither.
			if w := row.Frequencies[0]; k == 0 && (row.Dunkerley != w || row.Rayleigh != w) || k > 0 && !(row.Dunkerley < w && w < row.Rayleigh) {
				t.Errorf("%s at n = %d: %+v", name, k+1, row)
			}
		}
		if len(rows) != 9 {
			t.Errorf("%s: %d rows", name, len(rows))
		}
	}
	if tried < 3 {
		t.Errorf("only %d families have a flexibility", tried)
	}
}
