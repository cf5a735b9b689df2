package interval

import (
	"math"
	"math/big"

	"github.com/trussform/trussform/internal/rational"
)

// Sqrt returns √x, which is unknown unless x is positive or exactly zero.
func (x Interval) Sqrt() Interval {
	if x.Vanishes() {
		return x
	}
	if x.Sign() <= 0 {
		return Unknown()
	}
	// For any r > 0 the root lies between r and x/r, so the guess need not be trusted.
	guess := point(new(big.Float).Sqrt(x.lo), x.prec())
	return guess.Hull(x.Mul(guess.Inv()))
}

// Log returns ln x, which is unknown unless x is positive.
func (x Interval) Log() Interval {
	if x.Sign() <= 0 {
		return Unknown()
	}
	// For any guess g, ln x = g + ln t with t = x/eᵍ, and 1 − 1/t ≤ ln t ≤ t − 1.
	guess := point(roughLog(x.lo, x.prec()), x.prec())
	t := x.Mul(guess.Neg().Exp())
	return guess.Add(x.One().Sub(t.Inv()).Hull(t.Sub(x.One())))
}

// roughLog guesses ln x by Newton's method, each step of which doubles the bits of the one before.
func roughLog(x *big.Float, prec uint) *big.Float {
	const machineBits, guard = 20, 48 // the first are right even for the largest exponent; the second cover it
	if prec <= machineBits {
		var mantissa big.Float
		exponent := x.MantExp(&mantissa)
		m, _ := mantissa.Float64()
		return big.NewFloat(math.Log(2*m) + float64(exponent-1)*math.Ln2)
	}
	guess := point(roughLog(x, prec/2+1), prec+guard)
	better := guess.Add(point(new(big.Float).SetPrec(prec+guard).Set(x), prec+guard).Mul(guess.Neg().Exp()).Sub(guess.One()))
	if !better.Known() || better.lo == nil {
		return new(big.Float)
	}
	return better.lo
}

// Exp returns eˣ.
func (x Interval) Exp() Interval {
	const (
		largest  = 28 // eˣ leaves the range of floats near x = 2³⁰
		smallest = 8  // the series is summed below 2⁻⁸, where it is short
	)
	if x.Vanishes() {
		return x.One()
	}
	if x.Exponent() > largest {
		return Unknown()
	}
	halvings := max(0, x.Exponent()+smallest)
	small := x.Mul(Of(rational.Int(2).Pow(-halvings), x.prec()))
	y := series(x.prec(), func(term Interval, k int) Interval { return term.Mul(small).over(k) })
	for range halvings {
		y = y.Mul(y)
	}
	return y
}

// Cos returns the cosine of x, which is unknown unless |x| < 2.
func (x Interval) Cos() Interval {
	if x.Vanishes() {
		return x.One()
	}
	if x.Exponent() > 1 {
		return Unknown()
	}
	square := x.Mul(x).Neg()
	return series(x.prec(), func(term Interval, k int) Interval { return term.Mul(square).over(2 * k).over(2*k - 1) })
}

// Pi returns π. Each coordinate of a round truss asks for it, so its first digits are kept.
func Pi(prec uint) Interval {
	const digits, bits = "0x3.243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c89452821e638d01377", 320
	if prec > bits {
		return machin(prec)
	}
	below, _ := down(prec).SetString(digits)
	return between(below, up(prec).Add(below, new(big.Float).SetMantExp(big.NewFloat(4), -int(prec))))
}

// machin returns π as 16 arccot 5 − 4 arccot 239.
func machin(prec uint) Interval {
	arccot := func(m int) Interval {
		next := func(term Interval, k int) Interval { return term.Mul(whole(1 - 2*k)).over(2*k + 1).over(m * m) }
		return series(prec, next).over(m)
	}
	return arccot(5).Mul(whole(16)).Sub(arccot(239).Mul(whole(4)))
}

// series adds up 1 and the terms k = 1, 2, …, each made from the one before. From the second
// on, each must be at most half the one before, so that the last one taken bounds the tail.
func series(prec uint, next func(term Interval, k int) Interval) Interval {
	term := Of(rational.Int(1), prec)
	sum := term
	for k := 1; term.Known() && term.Exponent() > -int(prec); k++ {
		term = next(term, k)
		sum = sum.Add(term)
	}
	return sum.Add(term.Hull(term.Neg()))
}
