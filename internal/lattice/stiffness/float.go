package stiffness

import (
	"math"
	"math/big"

	"github.com/trussform/trussform/internal/rational"
)

// float is a big.Float as a field. Nil is zero; a result has the greater precision of its operands.
type float struct{ *big.Float }

func (x float) IsZero() bool { return x.Float == nil || x.Sign() == 0 }
func (float) One() float     { return float{big.NewFloat(1)} }
func (x float) Inv() float   { return float{new(big.Float).Quo(big.NewFloat(1), x.Float)} }

func (x float) exponent() int {
	if x.IsZero() {
		return math.MinInt32
	}
	return x.MantExp(nil)
}

func (x float) Add(y float) float {
	switch {
	case y.IsZero():
		return x
	case x.IsZero():
		return y
	}
	return float{new(big.Float).Add(x.Float, y.Float)}
}

func (x float) Sub(y float) float {
	switch {
	case y.IsZero():
		return x
	case x.IsZero():
		return float{new(big.Float).Neg(y.Float)}
	}
	return float{new(big.Float).Sub(x.Float, y.Float)}
}

func (x float) Mul(y float) float {
	if x.IsZero() || y.IsZero() {
		return float{}
	}
	return float{new(big.Float).Mul(x.Float, y.Float)}
}

// kept returns a number that is to be stored, in no more memory than it needs. A fresh product of
// big floats has room for twice its digits.
func kept[T rational.Field[T]](x T) T {
	if f, ok := any(&x).(*float); ok && !f.IsZero() { // any: to ask for the type
		f.Float = new(big.Float).Set(f.Float)
	}
	return x
}
