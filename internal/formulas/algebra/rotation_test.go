package algebra_test

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

func rotation(t *testing.T, angle string) rational.Value {
	return algebra.Rotate(plainArithmetic{t}, exprtest.Value(t, angle))
}

func TestRotationsByMultiplesOfAnAngleArePowersOfOne(t *testing.T) {
	product := rotation(t, "a/(2n)").Mul(rotation(t, "a/(3n)"))
	for angle, isSame := range map[string]bool{"5a/(6n)": true, "a/(6n)": false, "-5a/(6n)": false, "5a/6": false} {
		if got := len(algebra.Reduce(product.Sub(rotation(t, angle)).Num())) == 0; got != isSame {
			t.Errorf("a/(2n) + a/(3n) is %s: %v", angle, got)
		}
	}
}

func TestAWaveIsRealAndEqualsItsRotations(t *testing.T) {
	cos := rotation(t, "a").Add(rotation(t, "-a")).Scale(rational.Frac(1, 2))
	wave := algebra.NewWave("cos", rational.Symbol("a"), cos)
	wantValue(t, wave, "cos(a)")
	if !algebra.IsReal(wave) || algebra.IsReal(rotation(t, "a")) || algebra.SignsOf(wave) != algebra.AnySign {
		t.Error("a wave or a rotation is misjudged")
	}
	if rest := algebra.Reduce(wave.Sub(cos).Num()); len(rest) > 0 {
		t.Errorf("%v is left", rest)
	}
}

func TestTheHarmonicsOfAPolynomialLieAboutItsCentre(t *testing.T) {
	f := rotation(t, "5a").Add(rotation(t, "2a").Scale(rational.Int(7))).Add(rotation(t, "a")).Num()
	list := algebra.Harmonics(f)
	if len(list) != 3 || list[1].Angle.String() != "2*a" || list[1].Coef.String() != "7" || algebra.Centre(f).String() != "3*a" {
		t.Errorf("%v, about %v", list, algebra.Centre(f))
	}
}
