package rational

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Rat is a rational number in lowest terms. Nearly all numbers in a truss fit a
// machine word, so math/big serves only those that do not.
type Rat struct {
	num  int64
	den1 int64    // the denominator less one, which makes the zero value 0/1
	big  *big.Rat // set only when num or den does not fit
}

// Int returns n as a Rat.
func Int(n int) Rat {
	if int64(n) == math.MinInt64 {
		return Rat{big: big.NewRat(math.MinInt64, 1)}
	}
	return Rat{num: int64(n)}
}

// Frac returns num/den.
func Frac(num, den int64) Rat {
	switch {
	case den == 0:
		panic("rational: division by zero")
	case num == math.MinInt64 || den == math.MinInt64:
		return own(big.NewRat(num, den))
	case den == 1:
		return Rat{num: num}
	case den < 0:
		num, den = -num, -den
	}
	g := gcd64(num, den)
	return Rat{num: num / g, den1: den/g - 1}
}

// FromBig returns a copy of x.
func FromBig(x *big.Rat) Rat { return own(new(big.Rat).Set(x)) }

// FromBigInt returns a copy of x.
func FromBigInt(x *big.Int) Rat { return own(new(big.Rat).SetInt(x)) }

// own takes x over, and returns to machine words where it can.
func own(x *big.Rat) Rat {
	if n, d := x.Num(), x.Denom(); n.BitLen() < 64 && d.BitLen() < 64 {
		return Rat{num: n.Int64(), den1: d.Int64() - 1}
	}
	return Rat{big: x}
}

// Big returns x as a big.Rat, which the caller must not change.
func (x Rat) Big() *big.Rat {
	if x.big != nil {
		return x.big
	}
	// Setting the parts in place skips the GCD that big.NewRat would take.
	z := new(big.Rat).SetInt64(x.num)
	if x.den1 != 0 {
		z.Denom().SetInt64(x.den1 + 1)
	}
	return z
}

func gcd64(a, b int64) int64 {
	a = max(a, -a)
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func abs64(a int64) uint64 { return uint64(max(a, -a)) }

func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(abs64(a), abs64(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

func add64(a, b int64) (int64, bool) {
	s := a + b
	return s, (s^a)&(s^b) >= 0 && s != math.MinInt64
}

// Add returns x + y.
func (x Rat) Add(y Rat) Rat {
	if x.big == nil && y.big == nil {
		if x.den1 == y.den1 {
			if s, ok := add64(x.num, y.num); ok {
				if x.den1 == 0 {
					return Rat{num: s}
				}
				return Frac(s, x.den1+1)
			}
		} else {
			g := gcd64(x.den1+1, y.den1+1)
			p, ok1 := mul64(x.num, (y.den1+1)/g)
			q, ok2 := mul64(y.num, (x.den1+1)/g)
			d, ok3 := mul64(x.den1+1, (y.den1+1)/g)
			if s, ok := add64(p, q); ok && ok1 && ok2 && ok3 {
				if g == 1 {
					return Rat{num: s, den1: d - 1}
				}
				return Frac(s, d)
			}
		}
	}
	if x.IsInt() && y.IsInt() {
		z := new(big.Rat)
		z.Num().Add(x.Big().Num(), y.Big().Num())
		return own(z)
	}
	return own(new(big.Rat).Add(x.Big(), y.Big()))
}

// Sub returns x − y.
func (x Rat) Sub(y Rat) Rat { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Rat) Mul(y Rat) Rat {
	if x.big == nil && y.big == nil {
		if x.den1|y.den1 == 0 {
			if p, ok := mul64(x.num, y.num); ok {
				return Rat{num: p}
			}
		} else {
			g := gcd64(x.num, y.den1+1)
			h := gcd64(y.num, x.den1+1)
			p, ok1 := mul64(x.num/g, y.num/h)
			q, ok2 := mul64((x.den1+1)/h, (y.den1+1)/g)
			if ok1 && ok2 {
				return Rat{num: p, den1: q - 1}
			}
		}
	}
	if x.IsInt() && y.IsInt() {
		z := new(big.Rat)
		z.Num().Mul(x.Big().Num(), y.Big().Num())
		return own(z)
	}
	return own(new(big.Rat).Mul(x.Big(), y.Big()))
}

// Div returns x/y.
func (x Rat) Div(y Rat) Rat {
	if y.IsOne() {
		return x
	}
	return x.Mul(y.Inv())
}

// Neg returns −x.
func (x Rat) Neg() Rat {
	if x.big != nil {
		return Rat{big: new(big.Rat).Neg(x.big)}
	}
	return Rat{num: -x.num, den1: x.den1}
}

// Inv returns 1/x.
func (x Rat) Inv() Rat {
	switch {
	case x.big != nil:
		return Rat{big: new(big.Rat).Inv(x.big)}
	case x.num > 0:
		return Rat{num: x.den1 + 1, den1: x.num - 1}
	case x.num < 0:
		return Rat{num: -x.den1 - 1, den1: -x.num - 1}
	}
	panic("rational: division by zero")
}

// Abs returns |x|.
func (x Rat) Abs() Rat {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Pow returns x to the power e.
func (x Rat) Pow(e int) Rat {
	if e < 0 {
		return x.Inv().Pow(-e)
	}
	return power(x, Int(1), e)
}

func power[T interface{ Mul(T) T }](x, unit T, e int) T {
	if e == 0 {
		return unit
	}
	z := x
	for bit := bits.Len(uint(e)) - 2; bit >= 0; bit-- {
		z = z.Mul(z)
		if e>>bit&1 == 1 {
			z = z.Mul(x)
		}
	}
	return z
}

// Sign returns −1, 0 or 1.
func (x Rat) Sign() int {
	if x.big != nil {
		return x.big.Sign()
	}
	return cmp.Compare(x.num, 0)
}

// Cmp returns the sign of x − y.
func (x Rat) Cmp(y Rat) int {
	if x.big == nil && y.big == nil && x.den1 == y.den1 {
		return cmp.Compare(x.num, y.num)
	}
	return x.Sub(y).Sign()
}

// Equal reports whether x = y.
func (x Rat) Equal(y Rat) bool {
	return x == y || x.big != nil && y.big != nil && x.big.Cmp(y.big) == 0
}

// IsZero reports whether x = 0.
func (x Rat) IsZero() bool { return x.num == 0 && x.big == nil }

// One returns 1.
func (Rat) One() Rat { return Rat{num: 1} }

// IsOne reports whether x = 1.
func (x Rat) IsOne() bool { return x == Rat{num: 1} }

// IsInt reports whether x is a whole number.
func (x Rat) IsInt() bool { return x.den1 == 0 && (x.big == nil || x.big.IsInt()) }

// Int returns x if it is a whole number that fits an int.
func (x Rat) Int() (int, bool) {
	return int(x.num), x.big == nil && x.den1 == 0 && int64(int(x.num)) == x.num
}

// Num returns the numerator, with the sign.
func (x Rat) Num() Rat {
	if x.big != nil {
		return FromBigInt(x.big.Num())
	}
	return Rat{num: x.num}
}

// Den returns the denominator.
func (x Rat) Den() Rat {
	if x.big != nil {
		return FromBigInt(x.big.Denom())
	}
	return Rat{num: x.den1 + 1}
}

// Floor returns the greatest whole number not above x.
func (x Rat) Floor() Rat {
	if x.big != nil {
		return FromBigInt(new(big.Int).Div(x.big.Num(), x.big.Denom()))
	}
	q := x.num / (x.den1 + 1)
	if x.num < 0 && x.den1 != 0 {
		q--
	}
	return Rat{num: q}
}

// Mod returns x − y·⌊x/y⌋, which has the sign of y.
func (x Rat) Mod(y Rat) Rat { return x.Sub(y.Mul(x.Div(y).Floor())) }

// GCD returns the greatest rational of which both x and y are whole multiples.
func (x Rat) GCD(y Rat) Rat {
	if x.big == nil && y.big == nil {
		g := gcd64(x.num, int64(abs64(y.num)))
		if d, ok := mul64((x.den1+1)/gcd64(x.den1+1, y.den1+1), y.den1+1); ok {
			return Rat{num: g, den1: d - 1}
		}
	}
	a, b := x.Big(), y.Big()
	d := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	d.Quo(a.Denom(), d).Mul(d, b.Denom())
	return own(new(big.Rat).SetFrac(new(big.Int).GCD(nil, nil, a.Num(), b.Num()), d))
}

// Sqrt returns the square root of x if that is rational.
func (x Rat) Sqrt() (Rat, bool) {
	if x.Sign() < 0 {
		return Rat{}, false
	}
	b := x.Big()
	r := FromBigInt(new(big.Int).Sqrt(b.Num())).Div(FromBigInt(new(big.Int).Sqrt(b.Denom())))
	return r, r.Mul(r).Equal(x)
}

// BitLen returns the size of the longer of numerator and denominator.
func (x Rat) BitLen() int {
	if x.big != nil {
		return max(x.big.Num().BitLen(), x.big.Denom().BitLen())
	}
	return bits.Len64(abs64(x.num) | uint64(x.den1+1))
}

// Float64 returns x rounded, for pictures and cross-checks.
func (x Rat) Float64() float64 {
	if x.big != nil {
		f, _ := x.big.Float64()
		return f
	}
	return float64(x.num) / float64(x.den1+1)
}

// Append adds x to buf, as "-3/4" or "5".
func (x Rat) Append(buf []byte) []byte {
	if x.big != nil {
		return append(buf, x.big.RatString()...)
	}
	buf = strconv.AppendInt(buf, x.num, 10)
	if x.den1 != 0 {
		buf = strconv.AppendInt(append(buf, '/'), x.den1+1, 10)
	}
	return buf
}

// String returns x as "-3/4" or "5".
func (x Rat) String() string { return string(x.Append(nil)) }

// LCM returns the least common multiple of two positive ints.
func LCM(a, b int) int { return a / int(gcd64(int64(a), int64(b))) * b }

// Mod returns the remainder of a by the positive m, from 0 to m − 1.
func Mod(a, m int) int { return (a%m + m) % m }
