package algebra_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func cos(num, den int64) rational.Value { return algebra.CosPi(rational.Frac(num, den)) }

func TestCosinesRoundTheCircle(t *testing.T) {
	for _, den := range []int64{7, 12, 20} {
		for k := -2 * den; k <= 3*den; k++ {
			wantValue(t, cos(k, den), fmt.Sprintf("cos(%d pi/%d)", k, den))
		}
	}
}

func TestRelationsAmongCosines(t *testing.T) {
	for want, x := range map[string]rational.Value{
		"1/2":             cos(1, 5).Sub(cos(2, 5)),
		"1/8":             cos(1, 7).Mul(cos(2, 7)).Mul(cos(3, 7)),
		"(1 + sqrt(5))/4": cos(1, 5),
		"(2 + sqrt(2))/4": cos(1, 8).Pow(2),
		"a sqrt(3)/8":     cos(1, 18).Mul(cos(5, 18)).Mul(cos(7, 18)).Mul(rational.Symbol("a")),
	} {
		gap := x.Sub(exprtest.Value(t, want))
		if rest := algebra.Reduce(gap.Num()); len(rest) > 0 {
			t.Errorf("%v less %s leaves %v", x, want, rest)
		}
		if rest := algebra.Reduce(gap.Add(rational.Frac(1, 1<<60).Value()).Num()); len(rest) == 0 {
			t.Errorf("%v equals %s and its neighbour too", x, want)
		}
	}
}

func TestReducingCosinesKeepsTheValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	others := []rational.Value{rational.Whole(3), rational.Symbol("a"), root(t, "2"), root(t, "3"), root(t, "5"), root(t, "7"), root(t, "11")}
	for range 60 {
		den := 5 + random.Int64N(11)
		var x rational.Value
		for range 3 {
			x = x.Add(cos(random.Int64N(30), den).Mul(cos(random.Int64N(30), den)).Mul(others[random.IntN(len(others))]))
		}
		got, at := algebra.ReduceCosines(x.Num()).Value(), points()[0]
		if !exprtest.Close(float(got, at), float(x, at)) {
			t.Errorf("%v has become %v", x, got)
		}
	}
}

func TestAFieldThatIsTooLargeIsLeftAlone(t *testing.T) {
	x := cos(1, 1000003).Pow(2)
	if _, ok := algebra.FieldOf(x.Vars()); ok || !algebra.ReduceCosines(x.Num()).Equal(x.Num()) {
		t.Errorf("%v is reduced", x)
	}
}

func TestFunctionsOfSumsOfAngles(t *testing.T) {
	phi, psi := algebra.AcuteAngle(rational.Symbol("a")), algebra.AcuteAngle(rational.Symbol("h"))
	cot := func(x float64) float64 { return 1 / math.Tan(x) }
	for _, times := range [][2]int{{0, 0}, {1, 0}, {-2, 0}, {1, -1}} {
		acute, rest := algebra.SplitAngle(rational.Sum([]rational.Value{phi.Scale(rational.Int(times[0])), psi.Scale(rational.Int(times[1])), algebra.PiValue()}))
		if !rest.Equal(algebra.PiValue()) {
			t.Fatalf("the rest of the angle is %v", rest)
		}
		for name, function := range map[string]func(float64) float64{"cos": math.Cos, "sin": math.Sin, "tan": math.Tan, "cot": cot} {
			got, err := algebra.Trigonometric(plainArithmetic{t}, name, rational.Frac(3, 4), acute)
			for _, at := range points() {
				want := function(3*math.Pi/4 + float64(times[0])*math.Atan(at["a"]) + float64(times[1])*math.Atan(at["h"]))
				if err != nil || !exprtest.Close(float(got, at), want) {
					t.Errorf("%s(3π/4 + %v) = %v (%v), want %v at %v", name, acute, got, err, want, at)
				}
			}
		}
	}
}

func TestAnglesThatAreRefused(t *testing.T) {
	phi := algebra.AcuteAngle(rational.Symbol("a"))
	for _, angle := range []rational.Value{phi.Scale(rational.Frac(1, 2)), phi.Scale(rational.Int(65)), phi.Pow(2), phi.Mul(rational.Symbol("n"))} {
		if got, err := algebra.Trigonometric(plainArithmetic{t}, "cos", rational.Rat{}, angle.Num()); err == nil {
			t.Errorf("cos(%v) = %v", angle, got)
		}
	}
	if got, err := algebra.Trigonometric(plainArithmetic{t}, "tan", rational.Frac(3, 2), nil); err == nil {
		t.Errorf("tan(3π/2) = %v", got)
	}
}

func TestAcuteAnglesInRadians(t *testing.T) {
	for text, want := range map[string]bool{"1/2": true, "1.5707": true, "pi/5": true, "1.5708": false, "pi/2": false, "0": false, "-1/2": false, "a": false} {
		got, isAcute := algebra.Acute(exprtest.Value(t, text))
		wantValue(t, got, text)
		if isAcute != want {
			t.Errorf("%s is acute: %v", text, isAcute)
		}
	}
}
