package interval

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

// The intervals are wide and have few bits, so the rounding of a float is small beside theirs.
func TestFunctionsOfWideIntervalsAgainstFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, f := range map[string]struct {
		enclose func(Interval) Interval
		float   func(float64) float64
	}{
		"sqrt": {Interval.Sqrt, math.Sqrt}, "log": {Interval.Log, math.Log}, "exp": {Interval.Exp, math.Exp}, "cos": {Interval.Cos, math.Cos},
		"fourth power": {func(x Interval) Interval { return x.Pow(4) }, func(x float64) float64 { return x * x * x * x }},
	} {
		known := 0
		for range 200 {
			from := rational.Frac(random.Int64N(61)-20, 17)
			to := from.Add(rational.Frac(random.Int64N(4), 17))
			y := f.enclose(Of(from, 20).Hull(Of(to, 20)))
			if !y.Known() {
				continue
			}
			known++
			below, above := y.Bounds()
			lo, _ := below.Float64()
			hi, _ := above.Float64()
			for _, x := range []float64{from.Float64(), to.Float64(), (from.Float64() + to.Float64()) / 2} {
				if want := f.float(x); !(lo <= want && want <= hi) {
					t.Fatalf("%s(%v) = %v is outside %v to %v", name, x, want, lo, hi)
				}
			}
		}
		if known < 100 {
			t.Errorf("%s is known on only %d intervals", name, known)
		}
	}
}

func TestWhatCannotBeEnclosedIsUnknown(t *testing.T) {
	one, zero := whole(1), Interval{}
	huge := whole(1 << 27).Exp()
	for name, x := range map[string]Interval{
		"1/0": zero.Inv(), "√−1": one.Neg().Sqrt(), "ln 0": zero.Log(), "cos 2": whole(2).Cos(), "e to 2³⁰": whole(1 << 30).Exp(),
		"an overflow": huge.Pow(64), "an underflow": huge.Inv().Pow(64),
		"a sum": one.Add(Unknown()), "a product with 0": zero.Mul(Unknown()), "a hull": one.Hull(Unknown()), "a root": Unknown().Sqrt(),
	} {
		if x.Known() || x.Sign() != 0 || x.Vanishes() {
			t.Errorf("%s is known", name)
		}
	}
}

func TestFunctionsOfZeroAreExact(t *testing.T) {
	zero := Interval{}
	if !zero.Sqrt().Vanishes() || !zero.Exp().Sub(whole(1)).Vanishes() || !zero.Cos().Sub(zero.Pow(0)).Vanishes() {
		t.Error("√0 is not 0, or e⁰ or cos 0 not 1")
	}
}

func TestTheMiddleAndTheCertainBits(t *testing.T) {
	x := whole(1024).Hull(whole(1026)) // these agree in 9 of their 11 bits
	if middle, _ := x.Middle().Float64(); middle != 1025 || x.Sign() != 1 {
		t.Errorf("the middle is %v", middle)
	}
}
