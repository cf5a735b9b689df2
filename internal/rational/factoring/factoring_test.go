package factoring

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

// eisenstein returns a polynomial that is irreducible by Eisenstein's criterion at 2.
func eisenstein(random *rand.Rand, degree, size int) rational.Poly {
	f := rational.Dense[rational.Rat]{rational.Int(4*random.IntN(size) + 2)}
	for range degree - 1 {
		f = append(f, rational.Int(2*(random.IntN(2*size)-size)))
	}
	return rational.FromDense(append(f, rational.Int(2*random.IntN(size)+1)), &rational.Var{Name: "x"})
}

// product multiplies irreducible polynomials of the given degrees.
func product(random *rand.Rand, size int, degrees ...int) rational.Poly {
	p := rational.Const(rational.Int(1))
	for _, degree := range degrees {
		p = p.Mul(eisenstein(random, degree, size))
	}
	return p
}

func count(_ rational.Rat, factors []rational.Factor) (n int) {
	for _, f := range factors {
		n += f.Exp
	}
	return n
}

func TestAllFactorsAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		if p := product(random, 2+trial*trial, 1, 3, 3, 2+trial%4); count(Factor(p)) != 4 {
			t.Errorf("%v has four factors", p)
		}
	}
}

func TestTheSmallSearchFindsAllOfDegreeOneAndTwo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		if p := product(random, 2+trial*trial*(trial%2), 1, 1, 2, 2, 1+trial%5); count(p.Factor()) != 5 {
			t.Errorf("%v has five factors", p)
		}
	}
}

func BenchmarkFactor(b *testing.B) {
	for _, degrees := range [][]int{{3}, {4}, {1, 1, 1, 1}, {2, 2}, {1, 1, 2, 2, 4}, {12}, {30}} {
		p := product(rand.New(rand.NewPCG(5, 6)), 20, degrees...)
		b.Run(fmt.Sprint("small", degrees), func(b *testing.B) {
			for b.Loop() {
				p.Factor()
			}
		})
		b.Run(fmt.Sprint("full", degrees), func(b *testing.B) {
			for b.Loop() {
				Factor(p)
			}
		})
	}
}
