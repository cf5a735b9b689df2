package acceptance

import (
	"math"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Each limit is compared with solves by the stiffness method, extrapolated by Richardson's rule.
func TestLimitsAgreeWithLargeTrusses(t *testing.T) {
	long(t)
	t.Parallel()
	bowstring := strings.Replace(run(t, 0, "show", "howe"), "min(i, 2n - i)*h/n", "h*i*(2n - i)/n^2", 1)
	for _, c := range []struct{ text, result, set, holds string }{
		{run(t, 0, "show", "arch"), "crown.deflection", "a=4/n,f=3/n,h=1/n", "125"},
		{bowstring, "lower.deflection", "a=3/n,h=2", "integral("},
		{bowstring, "lower.deflection", "a=3,h=2", "ln(2)"},
		{run(t, 0, "show", "vault"), "crown.deflection", "R=3,h=4/n", "pi"},
		{run(t, 0, "show", "dome"), "ring.sag", "R=3,r=1,h=2", "pi"},
	} {
		settings := c.set + ",P=1,EF=1"
		found := runJSON[struct {
			Curves []struct {
				Limits []struct{ Rate, Limit string }
			}
		}](t, 0, "limit", write(t, "curve.truss", c.text), "--result", c.result, "--set", settings).Curves[0].Limits[0]
		f := must(family.Parse("curve", c.text))
		f = f.Only(must(f.Select([]string{c.result}, nil)))
		for setting := range strings.SplitSeq(settings, ",") {
			name, value, _ := strings.Cut(setting, "=")
			f = must(f.With(model.Definition{Name: name, Value: must(notation.Parse(value))}))
		}
		var row []float64
		for n := 4; n <= 64; n *= 2 {
			solved, _ := bySprings(t, must(f.Build(n)))[0].Float64()
			row = append(row, solved/eval.Float64(must(f.Env(n).Eval(must(notation.Parse(found.Rate))))))
			for k := len(row) - 2; k >= 0; k-- {
				row[k] = row[k+1] + (row[k+1]-row[k])/(math.Exp2(float64(len(row)-1-k))-1)
			}
		}
		limit := eval.Float64(must(eval.Own().Eval(must(notation.ParsePrinted(found.Limit)))))
		if math.Abs(row[0]/limit-1) > 1e-3 || !strings.Contains(found.Limit, c.holds) {
			t.Errorf("%s with %s: %s is %v, and the solves tend to %v", c.result, c.set, found.Limit, limit, row[0])
		}
	}
}
