package decimal

import (
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

func TestRounding(t *testing.T) {
	for want, c := range map[string][3]int64{
		"0.667": {2, 3, 3}, "-0.13": {-1, 8, 2}, "10": {9999, 1000, 3}, "1.23e5": {123456, 1, 3}, "123456": {123456, 1, 6}, "1e-7": {1, 10000000, 5}, "0": {0, 1, 4},
	} {
		if got := Rat(rational.Frac(c[0], c[1]), int(c[2])); got != want {
			t.Errorf("%v: %s, want %s", c, got, want)
		}
	}
}

func TestWithinAgainstExactRounding(t *testing.T) {
	random, quick := rand.New(rand.NewPCG(1, 1)), 0
	for range 5000 {
		x, digits := rational.Frac(random.Int64N(1<<40)-1<<39, 1<<random.IntN(50)), 1+random.IntN(14)
		if got, ok := Within(x.Float64(), x.Abs().Float64()*0x1p-52, digits); ok {
			if quick++; got != Rat(x, digits) {
				t.Fatalf("%v to %d digits: %s, want %s", x, digits, got, Rat(x, digits))
			}
		}
	}
	if quick < 4000 {
		t.Errorf("only %d were quick", quick)
	}
}

func TestCertainBits(t *testing.T) {
	of := func(n int) interval.Interval { return interval.Of(rational.Int(n), 64) }
	if got := CertainBits(of(1024).Hull(of(1026))); got < 8 || got > 9 {
		t.Errorf("1024 to 1026 has %d bits", got)
	}
	if CertainBits(of(3)) < 1000 || CertainBits(of(-1).Hull(of(1))) != 0 || CertainBits(interval.Unknown()) != 0 {
		t.Error("an exact number must have all bits, and one that may be zero none")
	}
}
