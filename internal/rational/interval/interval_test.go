package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func holds(x Interval, r *big.Rat) bool {
	lo, hi := x.Bounds()
	below, _ := lo.Rat(nil)
	above, _ := hi.Rat(nil)
	return x.Known() && below.Cmp(r) <= 0 && r.Cmp(above) <= 0
}

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const prec = 6 // so few bits that intervals often straddle zero
	pick := func() (Interval, rational.Rat) {
		a, b := rational.Frac(random.Int64N(41)-20, 7), rational.Frac(random.Int64N(41)-20, 7)
		return Of(a, prec).Sub(Of(b, prec)), a.Sub(b)
	}
	for range 5000 {
		x, a := pick()
		y, b := pick()
		if !holds(x.Mul(y), a.Mul(b).Big()) || !holds(x.Add(y), a.Add(b).Big()) || !holds(x.Pow(3), a.Pow(3).Big()) {
			t.Fatalf("%v and %v escape", a, b)
		}
		if inverse := y.Inv(); inverse.Known() && (b.IsZero() || !holds(inverse, b.Inv().Big())) {
			t.Fatalf("1/%v escapes", b)
		}
	}
}

// The digits are from mpmath.
func TestFunctionsHoldTheirValues(t *testing.T) {
	for want, at := range map[string]func(prec uint) Interval{
		"3.141592653589793238462643383279502884197":    Pi,
		"0.9009688679024191262361023195074450511659":   func(prec uint) Interval { return Pi(prec).over(7).Cos() },
		"1.098612288668109691395245236922525704647":    func(prec uint) Interval { return Of(rational.Int(3), prec).Log() },
		"2.061153622438557827965940380155820976376e-9": func(prec uint) Interval { return Of(rational.Int(-20), prec).Exp() },
		"1.41421356237309504880168872420969807857":     func(prec uint) Interval { return Of(rational.Int(2), prec).Sqrt() },
	} {
		value, _ := new(big.Rat).SetString(want)
		gap := at(200).Sub(Of(rational.FromBig(value), 200))
		if gap.Exponent() > at(200).Exponent()-125 {
			t.Errorf("got %s, want %s", at(200).Middle().Text('g', 40), want)
		}
		for prec := uint(24); prec < 100; prec++ {
			if !holds(at(prec), value) {
				t.Errorf("%s escapes at %d bits", want, prec)
			}
		}
	}
}

func TestTheKeptDigitsOfPiEncloseMachins(t *testing.T) {
	least, most := machin(1000).Bounds()
	for prec := uint(2); prec < 400; prec++ {
		if lo, hi := Pi(prec).Bounds(); lo.Cmp(least) > 0 || hi.Cmp(most) < 0 || Pi(prec).Sub(Pi(prec)).Exponent() > 14-int(prec) {
			t.Errorf("at %d bits: %v to %v", prec, lo, hi)
		}
	}
}
