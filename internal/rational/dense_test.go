package rational

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func dense(coefs ...int) (p Dense[Rat]) {
	for _, c := range coefs {
		p = append(p, Int(c))
	}
	return p
}

func TestDenseArithmeticAtPoints(t *testing.T) {
	if got := dense(1, -2, 3).At(Int(5)); !got.Equal(Int(66)) {
		t.Errorf("1 − 2x + 3x² is %v at 5", got)
	}
	random := rand.New(rand.NewPCG(7, 8))
	pick := func() Dense[Rat] { return dense(random.Perm(7)[:random.IntN(5)]...).Trim() }
	for range 200 {
		p, q, x := pick(), pick(), Frac(random.Int64N(21)-10, 3)
		y, z := p.At(x), q.At(x)
		if !p.Add(q).At(x).Equal(y.Add(z)) || !p.Sub(q).At(x).Equal(y.Sub(z)) || !p.Mul(q).At(x).Equal(y.Mul(z)) || len(p.Sub(p)) > 0 {
			t.Fatalf("%v and %v at %v", p, q, x)
		}
	}
}

// (1 + x)(1 − x + x²) is 1 + x³, which is 3 where x³ = 2.
func TestAnInverseModuloAPolynomial(t *testing.T) {
	if got := dense(1, 1).InverseMod(dense(-2, 0, 0, 1)); !slices.Equal(got, dense(1, -1, 1).Scale(Frac(1, 3))) {
		t.Errorf("got %v", got)
	}
}

func TestTheCyclotomicPolynomialsOfTheDivisorsMakeAPowerLessOne(t *testing.T) {
	for n := 1; n <= 40; n++ {
		product := dense(1)
		for d := 1; d <= n; d++ {
			if n%d == 0 {
				product = product.Mul(Cyclotomic(d))
			}
		}
		if want := slices.Concat(dense(-1), make(Dense[Rat], n-1), dense(1)); !slices.Equal(product, want) {
			t.Errorf("for %d the product is %v", n, product)
		}
	}
}

func TestAFractionComesBackFromItsResidue(t *testing.T) {
	for _, x := range []Rat{{}, Int(1), Frac(-355, 113), Frac(1<<29-1, 1<<29+2)} {
		if residue, ok := x.Residue(); !ok || !residue.Rat().Equal(x) {
			t.Errorf("%v comes back as %v", x, residue.Rat())
		}
	}
}
