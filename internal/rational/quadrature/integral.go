// Package quadrature encloses definite integrals in intervals, by Taylor series with a bounded remainder.
package quadrature

import (
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// Series is the first Taylor coefficients of a function, each enclosed for all points of some
// interval. The operands of an operation have the same length.
type Series []interval.Interval

// Constant returns the series of a constant, as long as s.
func (s Series) Constant(c interval.Interval) Series {
	z := make(Series, len(s))
	z[0] = c
	return z
}

// Add returns s + t.
func (s Series) Add(t Series) Series {
	z := make(Series, len(s))
	for k := range z {
		z[k] = s[k].Add(t[k])
	}
	return z
}

// convolve returns the sum of s[j]·t[k − j] for j from first to last.
func convolve(s, t Series, k, first, last int) (sum interval.Interval) {
	for j := first; j <= last; j++ {
		sum = sum.Add(s[j].Mul(t[k-j]))
	}
	return sum
}

// Mul returns s·t.
func (s Series) Mul(t Series) Series {
	z := make(Series, len(s))
	for k := range z {
		z[k] = convolve(s, t, k, 0, k)
	}
	return z
}

// Div returns s/t.
func (s Series) Div(t Series) Series {
	z, inverse := make(Series, len(s)), t[0].Inv()
	for k := range z {
		z[k] = s[k].Sub(convolve(t, z, k, 1, k)).Mul(inverse)
	}
	return z
}

// Sqrt returns √s.
func (s Series) Sqrt() Series {
	z := s.Constant(s[0].Sqrt())
	inverse := z[0].Add(z[0]).Inv()
	for k := 1; k < len(z); k++ {
		z[k] = s[k].Sub(convolve(z, z, k, 1, k-1)).Mul(inverse)
	}
	return z
}

// Integral encloses the integral from 0 to 1 of a function, which is given as its effect on the
// series of its variable. It aims at the given number of bits. The result is unknown unless the
// function is smooth there.
//
// On each piece it integrates the Taylor polynomial at the middle. The next coefficient, enclosed
// over the whole piece, bounds the rest; a piece where that is too large is halved.
func Integral(f func(x Series) Series, bits uint) interval.Interval {
	const mostHalvings = 64 // arbitrary; it ends the work at a singular point
	prec, degree := 2*bits+64, 2*int(bits/8+2)
	at := func(x interval.Interval) Series {
		variable := make(Series, degree+1)
		variable[0], variable[1] = x, x.One()
		return f(variable)
	}
	var piece func(middle, radius rational.Rat, halvings int) interval.Interval
	piece = func(middle, radius rational.Rat, halvings int) interval.Interval {
		moment := func(k int) interval.Interval {
			return interval.Of(radius.Pow(k+1).Mul(rational.Frac(2, int64(k+1))), prec)
		}
		over := at(interval.Of(middle.Sub(radius), prec).Hull(interval.Of(middle.Add(radius), prec)))
		rest := over[degree].Mul(moment(degree))
		if over[0].Known() && rest.Known() && rest.Exponent() <= over[0].Mul(moment(0)).Exponent()-int(bits) {
			centre := at(interval.Of(middle, prec))
			for k := 0; k < degree; k += 2 {
				rest = rest.Add(centre[k].Mul(moment(k)))
			}
			return rest
		}
		if halvings == mostHalvings {
			return interval.Unknown()
		}
		radius = radius.Div(rational.Int(2))
		left := piece(middle.Sub(radius), radius, halvings+1)
		if !left.Known() {
			return left
		}
		return left.Add(piece(middle.Add(radius), radius, halvings+1))
	}
	return piece(rational.Frac(1, 2), rational.Frac(1, 2), 0)
}
