// Package modular is arithmetic modulo one large prime.
package modular

import (
	"math/big"
	"math/bits"

	"github.com/trussform/trussform/internal/rational"
)

// Prime is the modulus of a Residue.
const Prime = 1<<61 - 1

// Residue is a number modulo the Prime 2⁶¹ − 1. It screens out hopeless work
// cheaply; whatever passes a screen is then done exactly.
type Residue uint64

// Of returns x modulo the Prime, or false if the Prime divides its denominator.
func Of(x rational.Rat) (Residue, bool) {
	num, den := ofInteger(x.Num()), ofInteger(x.Den())
	if den == 1 {
		return num, true
	}
	return num.Mul(den.Inv()), den != 0
}

func ofInteger(x rational.Rat) Residue {
	if n, small := x.Int(); small {
		return Residue((int64(n)%Prime + Prime) % Prime)
	}
	return Residue(new(big.Int).Mod(x.Big().Num(), big.NewInt(Prime)).Uint64())
}

// Add returns x + y.
func (x Residue) Add(y Residue) Residue {
	x += y
	if x >= Prime {
		x -= Prime
	}
	return x
}

// Sub returns x − y.
func (x Residue) Sub(y Residue) Residue { return x.Add(Prime - y) }

// Mul returns x·y.
func (x Residue) Mul(y Residue) Residue {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	return Residue(hi<<3 | lo>>61).Add(Residue(lo & Prime))
}

// Inv returns 1/x, and 0 for 0.
func (x Residue) Inv() Residue {
	r0 := int64(Prime)
	r1 := int64(x)
	t0 := int64(0)
	t1 := int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-q*t1
	}
	return Residue((t0 + Prime) % Prime)
}

// IsZero reports whether x = 0.
func (x Residue) IsZero() bool { return x == 0 }

// One returns 1.
func (Residue) One() Residue { return 1 }
