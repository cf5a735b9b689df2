package galois

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/cyclotomic"
)

func TestInverse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for order := 1; order <= 45; order++ {
		f := cyclotomic.New(order, nil)
		x := cyclotomic.Number{0: rational.Int(7)}
		x.AddScaled(cyclotomic.Number{random.IntN(order): rational.Int(2)}, rational.Frac(1, 3))
		x.AddScaled(f.TwiceCos(random.IntN(order)), rational.Int(1))
		if one := f.Reduce(f.Mul(x, Inv(f, x))); len(one) != 1 || !one[0].IsOne() {
			t.Errorf("order %d: x/x = %v", order, one)
		}
	}
}

// Twice the cosines of 36° and 72° are the golden ratio and its inverse, which differ by 1.
func TestTheRatioOfTwoNumbers(t *testing.T) {
	f := cyclotomic.New(10, nil)
	gap := f.TwiceCos(1)
	gap.AddScaled(f.TwiceCos(2), rational.Int(-1))
	if ratio, ok := Ratio(f.Reduce(gap), f.Reduce(f.TwiceCos(f.Order()))); !ok || !ratio.Equal(rational.Frac(1, 2)) {
		t.Errorf("1 over 2 is %v", ratio)
	}
	if ratio, ok := Ratio(f.Reduce(f.TwiceCos(1)), f.Reduce(f.TwiceCos(2))); ok {
		t.Errorf("the square of the golden ratio is %v", ratio)
	}
}

func dense(coefs ...int) (p rational.Dense[rational.Rat]) {
	for _, c := range coefs {
		p = append(p, rational.Int(c))
	}
	return p
}

// (1 + x)(1 − x + x²) is 1 + x³, which is 3 where x³ = 2.
func TestAnInverseModuloAPolynomial(t *testing.T) {
	if got := InverseMod(dense(1, 1), dense(-2, 0, 0, 1)); !slices.Equal(got, dense(1, -1, 1).Scale(rational.Frac(1, 3))) {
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
		if want := slices.Concat(dense(-1), make(rational.Dense[rational.Rat], n-1), dense(1)); !slices.Equal(product, want) {
			t.Errorf("for %d the product is %v", n, product)
		}
	}
}
