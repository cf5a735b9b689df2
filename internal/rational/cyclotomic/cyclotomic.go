// Package cyclotomic is exact arithmetic on rational sums of roots of unity, such as
// cos(2π/7) = (ζ + ζ⁻¹)/2.
//
// Write e(x) for exp(2πix). A rational x modulo 1 is one sum of parts a/pᵏ, a part for each
// prime. All relations between the e(x) follow from e(x) + e(x + 1/p) + … + e(x + (p−1)/p) = 0,
// in which only the part of p moves, and falls once into each p-th of the circle. So striking
// out, for each p, the x whose part lies in one chosen p-th leaves a basis. It is the same
// basis whatever the order of the field, which gives each number one form.
package cyclotomic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// MaxOrder bounds the order of a field. A reduced number can have nearly as many terms, and
// the bound is a round number that keeps those within memory.
const MaxOrder = 1 << 20

// Number is Σ c·ζᵏ, as a map from k to c with 0 ≤ k < order and no c zero. Nil is 0.
type Number map[int]rational.Rat

// Field is the numbers made of ζ = e(1/order).
type Field struct {
	order int
	parts []part
	meter *budget.Meter
}

// part finds the part a/power of k/order: a = k·unit modulo power.
type part struct{ prime, power, unit int }

// New returns the field of an order from 1 to MaxOrder. The meter, if any, stops long products.
func New(order int, meter *budget.Meter) Field {
	f := Field{order: order, meter: meter}
	for _, factor := range rational.Int(order).Primes() {
		prime, _ := factor.Prime.Int()
		power, _ := factor.Prime.Pow(factor.Exp).Int()
		unit := new(big.Int).ModInverse(big.NewInt(int64(order/power)), big.NewInt(int64(power)))
		f.parts = append(f.parts, part{prime, power, int(unit.Int64())})
	}
	return f
}

// Order returns the order of ζ.
func (f Field) Order() int { return f.order }

func (x Number) add(k int, c rational.Rat) {
	sum := x[k].Add(c)
	if sum.IsZero() {
		delete(x, k)
	} else {
		x[k] = sum
	}
}

// AddScaled adds c·y to x.
func (x Number) AddScaled(y Number, c rational.Rat) {
	for k, d := range y {
		x.add(k, d.Mul(c))
	}
}

func times(a, b, modulus int) int { return int(int64(a) * int64(b) % int64(modulus)) }

// TwiceCos returns 2cos(2πk/order).
func (f Field) TwiceCos(k int) Number {
	x := Number{}
	x.add(rational.Mod(k, f.order), rational.Int(1))
	x.add(rational.Mod(-k, f.order), rational.Int(1))
	return x
}

// RootOrder returns the order of the least field that holds √p, for a prime p.
func RootOrder(p int) int {
	if p%4 == 1 {
		return p
	}
	return 4 * p
}

// Sqrt returns √p for a prime p whose RootOrder m divides the order. By Gauss, the cosines
// of 2πk²/m add up to √m over a period.
func (f Field) Sqrt(p int) Number {
	m := RootOrder(p)
	weight := rational.Frac(1, 2)
	if m != p {
		weight = rational.Frac(1, 4)
	}
	x := Number{}
	for k := range m {
		x.AddScaled(f.TwiceCos(times(k, k, m)*(f.order/m)), weight)
	}
	return x
}

// Mul returns x·y, not reduced.
func (f Field) Mul(x, y Number) Number {
	z := make(Number, len(x)+len(y))
	for j, a := range x {
		f.meter.Check()
		for k, b := range y {
			z.add((j+k)%f.order, a.Mul(b))
		}
	}
	return z
}

// Reduce returns x in the basis. Equal numbers come out the same, and zero comes out empty.
func (f Field) Reduce(x Number) Number {
	x = maps.Clone(x)
	for _, p := range f.parts {
		for _, k := range slices.Collect(maps.Keys(x)) {
			// The p-th that is struck out is the one at 1/2, so that small angles stay.
			if times(k, p.unit, p.power)/(p.power/p.prime) != p.prime/2 {
				continue
			}
			f.meter.Check()
			c := x[k].Neg()
			for t := range p.prime {
				x.add((k+t*(f.order/p.prime))%f.order, c)
			}
		}
	}
	return x
}
