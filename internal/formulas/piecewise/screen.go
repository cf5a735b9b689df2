package piecewise

import (
	"math"
	"math/cmplx"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// At one order, the cosines of a ring are numbers of a high degree, and exact arithmetic is slow to tell two
// formulas apart. Floating point does it at once. It only ever keeps two cases from merging.

// plainlyDiffer reports whether two values are far apart in floating point, with some variables given. A value with a
// generator that it does not know differs from nothing.
func plainlyDiffer(x, y value, given map[string]value) bool {
	const tolerance = 1e-8 // of the sum of the sizes of the terms: far above what rounding gives
	numbers := floats{}
	for k, name := range append(algebra.Symbols(x), algebra.Symbols(y)...) {
		numbers[name] = complex(math.Log(float64(k+5)), 0) // for a symbol, any positive number in general position
		if n, isGiven := given[name]; isGiven {
			numbers[name] = numbers.value(n)
		}
	}
	left, leftSize := numbers.product(x.Num(), y.Den())
	right, rightSize := numbers.product(y.Num(), x.Den())
	return cmplx.Abs(left-right) > tolerance*(leftSize+rightSize)
}

// floats has a number for each variable that has been met.
type floats map[string]complex128

func (f floats) value(x value) complex128 {
	num, _ := f.poly(x.Num())
	den, _ := f.poly(x.Den())
	return num / den
}

func (f floats) product(p, q rational.Poly) (product complex128, size float64) {
	first, firstSize := f.poly(p)
	second, secondSize := f.poly(q)
	return first * second, firstSize * secondSize
}

// poly returns the sum of some terms, and that of their sizes.
func (f floats) poly(p rational.Poly) (sum complex128, size float64) {
	for _, t := range p {
		term := complex(t.Coef.Float64(), 0)
		for _, factor := range t.Mono {
			for range factor.Exp {
				term *= f.variable(factor.Var)
			}
		}
		sum, size = sum+term, size+cmplx.Abs(term)
	}
	return sum, size
}

func (f floats) variable(v *rational.Var) complex128 {
	x, isKnown := f[v.Name]
	if isKnown {
		return x
	}
	switch args := algebra.Args(v); algebra.KindOf(v) {
	case algebra.Pi:
		x = math.Pi
	case algebra.Root:
		x = cmplx.Sqrt(complex(real(f.value(args[0])), 0))
	case algebra.Wave:
		x = f.value(args[0])
	case algebra.Rotation:
		x = cmplx.Exp(1i * f.value(args[0]))
	case algebra.Angle:
		x = cmplx.Atan(f.value(args[0]))
	case algebra.Cosine:
		x = cmplx.Cos(f.value(args[0]))
	default:
		x = cmplx.NaN()
	}
	f[v.Name] = x
	return x
}
