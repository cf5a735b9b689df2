package modular

import (
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func TestResiduesFollowTheArithmeticOfFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func() rational.Rat {
		return rational.Frac(random.Int64N(1<<40)-1<<39, 1+random.Int64N(99)).Pow(1 + random.IntN(3))
	}
	of := func(x rational.Rat) Residue {
		residue, _ := Of(x)
		return residue
	}
	for range 200 {
		x, y := pick(), pick()
		if of(x.Mul(y)) != of(x).Mul(of(y)) || of(x.Sub(y)) != of(x).Sub(of(y)) || of(x).Mul(of(x).Inv()) != of(x).One() {
			t.Fatalf("%v and %v", x, y)
		}
	}
	if _, ok := Of(rational.Frac(1, Prime)); ok || !of(rational.Frac(Prime, 3)).IsZero() {
		t.Error("the prime is not zero")
	}
}
