package eval_test

import (
	"math"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func formulasWithAngles() map[string]func(n, phi float64) float64 {
	return map[string]func(n, phi float64) float64{
		"sin(n*phi)":               func(n, phi float64) float64 { return math.Sin(n * phi) },
		"cos(2*n*phi)/cos(phi/2)":  func(n, phi float64) float64 { return math.Cos(2*n*phi) / math.Cos(phi/2) },
		"tan(phi/2) + sin(phi)":    func(n, phi float64) float64 { return math.Tan(phi/2) + math.Sin(phi) },
		"sin((n - 1/2)*phi)":       func(n, phi float64) float64 { return math.Sin((n - 0.5) * phi) },
		"cos(phi)/sin(phi/(2n))":   func(n, phi float64) float64 { return math.Cos(phi) / math.Sin(phi/(2*n)) },
		"tan(pi/3 - (n + 1/3)phi)": func(n, phi float64) float64 { return math.Tan(math.Pi/3 - (n+1.0/3)*phi) },
		"abs(cos((n + 1/2)*phi))":  func(n, phi float64) float64 { return math.Abs(math.Cos((n + 0.5) * phi)) },
	}
}

func TestAnyMultipleOfAnAngleAgainstFloats(t *testing.T) {
	tangent := algebra.TangentName("phi")
	angles := map[string]float64{"1/10": 0.1, "pi/12": math.Pi / 12, "pi/7": math.Pi / 7}
	for text, float := range formulasWithAngles() {
		formula := exprtest.Parse(t, text)
		for _, n := range []int{1, 3, 40, 1000} {
			order := map[string]rational.Value{"n": rational.Whole(n)}
			check := func(how string, phi float64, env *eval.Env, later ...map[string]rational.Value) {
				x, err := env.Eval(formula)
				for _, values := range later {
					if err == nil {
						x, err = eval.Own(values).Substitute(x)
					}
				}
				want := float(float64(n), phi)
				if err != nil || !exprtest.Close(eval.Float64(x), want) {
					t.Errorf("%s at n = %d, φ = %v, %s: got %v, %v, want %v", text, n, phi, how, eval.Float64(x), err, want)
				}
				if later != nil {
					return
				}
				z, err := eval.NewEncloser(128, nil).EncloseAt(env, formula)
				if got, _ := z.Middle().Float64(); err != nil || !z.Known() || !exprtest.Close(got, want) {
					t.Errorf("%s at n = %d, φ = %v, %s: enclosed %v, %v, want %v", text, n, phi, how, got, err, want)
				}
			}
			declared := func(values ...map[string]rational.Value) *eval.Env {
				env := eval.Own(values...)
				env.Defs = map[string]*expr.Node{"phi": eval.Angle("phi")}
				return env
			}
			slope := map[string]rational.Value{tangent: rational.Frac(2, 5).Value()}
			check("by its tangent", math.Atan(0.4), declared(order, slope))
			check("by its tangent, later", math.Atan(0.4), declared(order), slope)
			for number, phi := range angles {
				given := map[string]rational.Value{"phi": exprtest.Value(t, number)}
				acute, _ := algebra.Acute(given["phi"])
				check("a number", phi, eval.Own(order, given))
				check("a number that a family has set", phi, eval.Own(order, map[string]rational.Value{"phi": acute}))
				check("a symbol first", phi, eval.Own(order), given)
				check("all symbols first", phi, eval.Own(), order, given)
				check("declared first", phi, declared(), order, given)
			}
		}
	}
}

func TestAnOpenAngleIsNotToldFromWhatEqualsIt(t *testing.T) {
	for text, isZero := range map[string]bool{"sin(phi) - 2sin(phi/2)cos(phi/2)": true, "sin(phi) - 2sin(phi/2)": false} {
		x, err := eval.Own().Eval(exprtest.Parse(t, text))
		if zero, decided := eval.IsZero(x); err != nil || decided && zero != isZero || !decided && !isZero {
			t.Errorf("%s: zero %v, decided %v, %v", text, zero, decided, err)
		}
	}
}

func TestAnglesThatStayRefused(t *testing.T) {
	family := &eval.Env{Defs: map[string]*expr.Node{"phi": eval.Angle("phi")}}
	if x, err := family.Eval(exprtest.Parse(t, "sin(phi/2)")); err == nil {
		t.Errorf("a family file takes %v", x)
	}
	if x, err := (&eval.Env{Roomy: true}).Eval(exprtest.Parse(t, "sin(30)")); err == nil {
		t.Errorf("a claim takes %v", x)
	}
	cos, _ := eval.Own().Eval(exprtest.Parse(t, "cos(phi)"))
	if x, err := eval.Own(map[string]rational.Value{"phi": rational.Whole(2)}).Substitute(cos); err == nil {
		t.Errorf("an obtuse angle is taken for acute: %v", x)
	}
}
