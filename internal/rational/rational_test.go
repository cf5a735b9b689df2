package rational

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestRatAgainstBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	edges := []int64{0, 1, -1, 2, math.MaxInt64, math.MinInt64, math.MinInt64 + 1, 1 << 32, -1 << 31, 3037000500}
	word := func() int64 {
		if random.IntN(3) == 0 {
			return edges[random.IntN(len(edges))]
		}
		return int64(random.Uint64()) >> random.IntN(64)
	}
	number := func() (Rat, *big.Rat) {
		n, d := word(), word()
		if d == 0 || random.IntN(2) == 0 {
			d = 1
		}
		return Frac(n, d), big.NewRat(n, d)
	}
	for range 20000 {
		x, bx := number()
		y, by := number()
		check := func(op string, got Rat, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(FromBig(want)) {
				t.Fatalf("%v %s %v = %v, want %v", x, op, y, got, want)
			}
		}
		check("+", x.Add(y), new(big.Rat).Add(bx, by))
		check("-", x.Sub(y), new(big.Rat).Sub(bx, by))
		check("*", x.Mul(y), new(big.Rat).Mul(bx, by))
		check("floor", x.Floor(), new(big.Rat).SetInt(new(big.Int).Div(bx.Num(), bx.Denom())))
		if !y.IsZero() {
			check("/", x.Div(y), new(big.Rat).Quo(bx, by))
		}
		if x.Cmp(y) != bx.Cmp(by) {
			t.Fatalf("Cmp(%v, %v)", x, y)
		}
	}
}

func randomPoly(random *rand.Rand, names string, degree int) Poly {
	for {
		var terms []Term
		for range 2 + random.IntN(3) {
			term := Term{Coef: Int(random.IntN(19) - 9)}
			for _, name := range names {
				term.Mono = term.Mono.mul((&Var{Name: string(name)}).power(random.IntN(degree + 1)))
			}
			terms = append(terms, term)
		}
		if p := NewPoly(terms); len(p) > 1 {
			return p
		}
	}
}

func TestGCDAndFactorOfRandomProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		names, degree := "ahn"[:1+trial%3], 2
		f, g, h := randomPoly(random, names, degree), randomPoly(random, names, degree), randomPoly(random, names, degree)
		if got, want := GCD(f.Mul(g), f.Mul(h)), f.Mul(GCD(g, h)).primitive(); !got.Equal(want) {
			t.Fatalf("GCD = %v, want %v", got, want)
		}
		count := func(p Poly) (n int) {
			c, factors := p.Factor()
			product := Const(c)
			for _, f := range factors {
				product, n = product.Mul(f.Poly.Pow(f.Exp)), n+f.Exp
			}
			if !product.Equal(p) {
				t.Fatalf("factors of %v multiply to %v", p, product)
			}
			return n
		}
		if got, want := count(f.Mul(g).Mul(h)), count(f)+count(g)+count(h); got != want {
			t.Errorf("(%v)(%v)(%v) has %d factors, want %d", f, g, h, got, want)
		}
	}
}

func TestValueIsAField(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	root3, _ := Whole(3).Sqrt()
	c, _ := Symbol("a").Pow(2).Add(Symbol("h").Pow(2)).Sqrt()
	for trial := range 60 {
		value := func() Value { return Quo(randomPoly(random, "ah", 1), randomPoly(random, "ah", 1)) }
		x, y, z := value().Add([]Value{{}, root3, c}[trial%3]), value(), value()
		if !x.Add(y).Mul(z).Equal(x.Mul(z).Add(y.Mul(z))) || !y.Div(x).Mul(x).Equal(y) || x.Add(y).Equal(x) {
			t.Fatalf("field laws fail for %v, %v, %v", x, y, z)
		}
	}
}

func TestSqrt(t *testing.T) {
	a, h := Symbol("a"), Symbol("h")
	sqrt := func(x Value) Value {
		r, err := x.Sqrt()
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	square := a.Pow(2).Add(h.Pow(2))
	for name, pair := range map[string][2]Value{
		"multiple of a length": {sqrt(square.Scale(Int(4))), sqrt(square).Scale(Int(2))},
		"product of numbers":   {sqrt(Whole(6)).Mul(sqrt(Whole(10))), sqrt(Whole(15)).Scale(Int(2))},
		"large primes":         {sqrt(Whole(1000003 * 1000003 * 999983)), sqrt(Whole(999983)).Scale(Int(1000003))},
		"positive square":      {sqrt(a.Add(h).Pow(2).Div(h.Pow(2))), a.Add(h).Div(h)},
		"fraction":             {sqrt(Frac(1, 2).Value()).Inv(), sqrt(Whole(2))},
	} {
		if !pair[0].Equal(pair[1]) {
			t.Errorf("%s: %v, want %v", name, pair[0], pair[1])
		}
	}
	distance, err := sqrt(a.Sub(h).Pow(2)).Substitute(With(map[string]Value{"a": Whole(2), "h": Whole(5)}))
	if err != nil || !distance.Equal(Whole(3)) {
		t.Errorf("|a − h| at 2, 5 = %v, %v", distance, err)
	}
	if _, err := a.Neg().Sqrt(); err != ErrNegativeRoot {
		t.Errorf("√(−a): %v", err)
	}
}
