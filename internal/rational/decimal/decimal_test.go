package decimal

import (
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/trussform/trussform/internal/rational"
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

// The expected digits are from mpmath.
func TestGuardedFunctions(t *testing.T) {
	number := big.NewFloat
	for want, x := range map[string]*big.Float{
		"2.822350730471937076353440082059782620824e-324": Exp(number(-745), 200),
		"7.888609052210118054117285652824750789093e-31":  Log(at(200).Add(number(1), number(0x1p-100)), 200),
		"1.25992104989487316476721060727822835057":       Pow(number(2), at(300).Quo(number(1), number(3)), 200),
		"-27": Pow(number(-3), number(3), 200),
		"3.141592653589793238462643383279502884197":  Pi(200),
		"0.5403023058681397174009366074429766037323": Cos(number(1), 200),
	} {
		if got := Float(x, 40); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// Above 1,024 bits the library grows its cache of π; the race detector watches this.
func TestLogarithmsAtOnce(t *testing.T) {
	var all sync.WaitGroup
	for k := range uint(6) {
		all.Go(func() {
			if prec := 1500 + 400*k; !Agree(Exp(Log(big.NewFloat(7), prec), prec), big.NewFloat(7), prec-8) {
				t.Errorf("exp(ln 7) is not 7 at %d bits", prec)
			}
		})
	}
	all.Wait()
}
