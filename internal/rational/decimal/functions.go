package decimal

import (
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// This file is the only user of bigfloat, and guards three bugs of its v0.2.0: Pow
// panics on a negative base, Exp loses digits on large arguments, and its cache of π
// races above 1,024 bits.

// piCache serialises the library's own process-wide cache; it holds no state of ours.
var piCache sync.Mutex

const guard = 64

func at(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

// Log returns the natural logarithm of a positive x.
func Log(x *big.Float, prec uint) *big.Float {
	// Near 1 the logarithm is small, and needs as many more bits as x − 1 has zeros.
	offset := new(big.Float).Sub(x, big.NewFloat(1))
	if offset.Sign() == 0 || x.Sign() <= 0 {
		return at(prec)
	}
	piCache.Lock()
	defer piCache.Unlock()
	return at(prec).Set(bigfloat.Log(at(prec + guard + uint(max(0, -offset.MantExp(nil)))).Set(x)))
}

// Exp returns e to the power x, reduced to 2ᵏ·exp(r) with r below ln 2. An x beyond
// ±2²⁸ is taken as that bound, which no physical quantity reaches.
func Exp(x *big.Float, prec uint) *big.Float {
	if x.MantExp(nil) > 28 {
		x = big.NewFloat(float64(x.Sign() << 28))
	}
	work := prec + 2*guard
	ln2 := Log(big.NewFloat(2), work)
	k, _ := at(work).Quo(x, ln2).Int64()
	r := at(work).Sub(x, at(work).Mul(ln2, at(work).SetInt64(k)))
	piCache.Lock()
	defer piCache.Unlock()
	return at(prec).Set(at(work).SetMantExp(bigfloat.Exp(r), int(k)))
}

// Pow returns x to the power y. A negative x is meant for a whole y.
func Pow(x, y *big.Float, prec uint) *big.Float {
	if x.Sign() == 0 {
		if y.Sign() == 0 {
			return at(prec).SetInt64(1)
		}
		return at(prec)
	}
	work := prec + guard
	z := Exp(at(work).Mul(y, Log(new(big.Float).Abs(x), work)), prec)
	if whole, _ := y.Int(nil); x.Sign() < 0 && whole.Bit(0) == 1 {
		z.Neg(z)
	}
	return z
}

// Pi returns π, by the iteration of Brent and Salamin.
func Pi(prec uint) *big.Float {
	work := prec + guard
	a := at(work).SetInt64(1)
	t := at(work).SetFloat64(0.25)
	b := at(work).Sqrt(at(work).SetFloat64(0.5))
	for k := 0; 1<<k < work; k++ {
		mean := at(work).Add(a, b)
		mean.SetMantExp(mean, -1)
		b = at(work).Sqrt(b.Mul(a, b))
		a.Sub(a, mean)
		t.Sub(t, a.SetMantExp(a.Mul(a, a), k))
		a = mean
	}
	return at(prec).Quo(a.Mul(a, a), t)
}

// Cos returns the cosine of an x between 0 and π/2, by its series.
func Cos(x *big.Float, prec uint) *big.Float {
	work := prec + guard
	sum := at(work).SetInt64(1)
	term := at(work).SetInt64(1)
	square := at(work).Mul(x, x)
	for k := int64(2); term.Sign() != 0 && term.MantExp(nil) > -int(work); k += 2 {
		term.Quo(term.Mul(term, square), at(work).SetInt64(-k*(k-1)))
		sum.Add(sum, term)
	}
	return at(prec).Set(sum)
}
