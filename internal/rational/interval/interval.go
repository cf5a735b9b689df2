// Package interval encloses real numbers between two floats of any precision.
//
// Every operation rounds outwards, and every series adds a bound on its tail, so the true
// value always lies within. More precision only makes the interval narrower.
package interval

import (
	"math"
	"math/big"

	"github.com/trussform/trussform/internal/rational"
)

// Interval is a closed range of reals. It is immutable, and its zero value is exactly 0.
// A result has the greater precision of its operands.
type Interval struct {
	lo, hi  *big.Float // both nil for exactly 0
	unknown bool
}

// Unknown returns the interval that says nothing, as of a quotient by what may be zero.
// Whatever is computed from it is unknown too.
func Unknown() Interval { return Interval{unknown: true} }

func down(prec uint) *big.Float { return new(big.Float).SetPrec(prec).SetMode(big.ToNegativeInf) }
func up(prec uint) *big.Float   { return new(big.Float).SetPrec(prec).SetMode(big.ToPositiveInf) }

// between returns an interval, unless an end has left the range of floats.
func between(lo, hi *big.Float) Interval {
	underflow := func(x *big.Float) bool { return x.Sign() == 0 && x.Acc() != big.Exact }
	if lo.IsInf() || hi.IsInf() || underflow(lo) || underflow(hi) {
		return Unknown()
	}
	return Interval{lo: lo, hi: hi}
}

// Of encloses x with the given number of bits.
func Of(x rational.Rat, prec uint) Interval {
	if x.IsZero() {
		return Interval{}
	}
	if k, whole := x.Int(); whole {
		return between(down(prec).SetInt64(int64(k)), up(prec).SetInt64(int64(k)))
	}
	return between(down(prec).SetRat(x.Big()), up(prec).SetRat(x.Big()))
}

func point(x *big.Float, prec uint) Interval { return between(down(prec).Set(x), up(prec).Set(x)) }

// Known reports whether x has bounds.
func (x Interval) Known() bool { return !x.unknown }

// Bounds returns the ends of a known x. They must not be changed.
func (x Interval) Bounds() (lo, hi *big.Float) {
	if x.lo == nil {
		return new(big.Float), new(big.Float)
	}
	return x.lo, x.hi
}

// Middle returns the centre of a known x.
func (x Interval) Middle() *big.Float {
	lo, hi := x.Bounds()
	sum := new(big.Float).Add(lo, hi)
	return sum.SetMantExp(sum, -1)
}

// Sign returns the sign that all of x has, or 0 if x may be zero.
func (x Interval) Sign() int {
	if x.lo == nil || x.lo.Sign() != x.hi.Sign() {
		return 0
	}
	return x.lo.Sign()
}

// IsZero reports whether x may be zero, and so is no divisor.
func (x Interval) IsZero() bool { return x.Sign() == 0 }

// Vanishes reports whether x is exactly zero.
func (x Interval) Vanishes() bool { return x.Exponent() == math.MinInt32 }

// Exponent returns an e with |x| < 2ᵉ: math.MinInt32 for exactly 0, and math.MaxInt32 if x is unknown.
func (x Interval) Exponent() int {
	if x.unknown {
		return math.MaxInt32
	}
	e := math.MinInt32
	for _, end := range [2]*big.Float{x.lo, x.hi} {
		if end != nil && end.Sign() != 0 {
			e = max(e, end.MantExp(nil))
		}
	}
	return e
}

func (x Interval) prec() uint { return x.lo.Prec() }

// One returns 1.
func (Interval) One() Interval { return whole(1) }

// whole returns k exactly, in one word, so that dividing by it is quick.
func whole(k int) Interval { return Of(rational.Int(k), 64) }

// Neg returns −x.
func (x Interval) Neg() Interval {
	if x.lo == nil {
		return x
	}
	return Interval{lo: new(big.Float).Neg(x.hi), hi: new(big.Float).Neg(x.lo)}
}

// Add returns x + y.
func (x Interval) Add(y Interval) Interval {
	switch {
	case x.unknown || y.unknown:
		return Unknown()
	case x.lo == nil:
		return y
	case y.lo == nil:
		return x
	}
	prec := max(x.prec(), y.prec())
	return between(down(prec).Add(x.lo, y.lo), up(prec).Add(x.hi, y.hi))
}

// Sub returns x − y.
func (x Interval) Sub(y Interval) Interval { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Interval) Mul(y Interval) Interval {
	switch {
	case x.unknown || y.unknown:
		return Unknown()
	case x.lo == nil || y.lo == nil:
		return Interval{}
	}
	prec := max(x.prec(), y.prec())
	product := func(a, b, c, d *big.Float) Interval { return between(down(prec).Mul(a, b), up(prec).Mul(c, d)) }
	if x.Sign() < y.Sign() {
		x, y = y, x
	}
	switch [2]int{x.Sign(), y.Sign()} {
	case [2]int{1, 1}:
		return product(x.lo, y.lo, x.hi, y.hi)
	case [2]int{1, 0}:
		return product(x.hi, y.lo, x.hi, y.hi)
	case [2]int{1, -1}:
		return product(x.hi, y.lo, x.lo, y.hi)
	case [2]int{0, -1}:
		return product(x.hi, y.lo, x.lo, y.lo)
	case [2]int{-1, -1}:
		return product(x.hi, y.hi, x.lo, y.lo)
	}
	return product(x.lo, y.hi, x.lo, y.lo).Hull(product(x.hi, y.lo, x.hi, y.hi))
}

// Hull returns the least interval that holds x and y.
func (x Interval) Hull(y Interval) Interval {
	if x.unknown || y.unknown {
		return Unknown()
	}
	lo, hi := x.Bounds()
	otherLo, otherHi := y.Bounds()
	if otherLo.Cmp(lo) < 0 {
		lo = otherLo
	}
	if otherHi.Cmp(hi) > 0 {
		hi = otherHi
	}
	prec := max(lo.Prec(), hi.Prec(), 1)
	return between(down(prec).Set(lo), up(prec).Set(hi))
}

// Inv returns 1/x, which is unknown if x may be zero.
func (x Interval) Inv() Interval {
	if x.IsZero() {
		return Unknown()
	}
	one := big.NewFloat(1)
	return between(down(x.prec()).Quo(one, x.hi), up(x.prec()).Quo(one, x.lo))
}

// over returns x/k for a positive k.
func (x Interval) over(k int) Interval {
	if x.lo == nil {
		return x
	}
	divisor := new(big.Float).SetInt64(int64(k))
	return between(down(x.prec()).Quo(x.lo, divisor), up(x.prec()).Quo(x.hi, divisor))
}

// Pow returns x to the power e ≥ 0.
func (x Interval) Pow(e int) Interval {
	switch e {
	case 0:
		return x.One()
	case 1:
		return x
	}
	half := x.Pow(e / 2)
	if e%2 == 0 {
		return half.Mul(half)
	}
	return half.Mul(half).Mul(x)
}
