package rational

import (
	"math/rand/v2"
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
