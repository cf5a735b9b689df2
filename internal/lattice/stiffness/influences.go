package stiffness

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
)

// Influences returns, row by row, the square matrix of each term's displacement under a unit force
// at each. It is right to the last place of its largest entry, which is what an eigenproblem needs.
//
// It takes a solve for each term, which big floats would make slow. So it is worked in machine floats,
// and in pairs of them. The difference is the error of the first, and that of the second is 2⁵² times
// smaller. Only a truss that leaves the first with no digits goes to Precise.
func Influences(ctx context.Context, t *family.Truss, terms []family.Term) ([]float64, error) {
	const workingBits, mostNoise = 128, 1.0 / 64 // more than a pair holds; six bits to spare
	l, classes := newLayout(t), statics.Classify(t)
	questions := []Question{{Terms: terms, influences: true}}
	var coarse, fine []float64
	err := parallel.Each(2, func(k int) error {
		given := floatsAt(&classes, workingBits)
		if k == 0 {
			coarse = inFloats(answers(ctx, l, converted(given, func(x float) single { return single(pairOf(x).high) }), questions), func(x single) float64 { return float64(x) })
		} else {
			fine = inFloats(answers(ctx, l, converted(given, pairOf), questions), func(x pair) float64 { return x.high })
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if coarse != nil && fine != nil && !floats.HasNaN(coarse) && !floats.HasNaN(fine) {
		const least, most = 1e-100, 1e100 // far from where a pair loses its lower half, or overflows
		largest := floats.Norm(fine, math.Inf(1))
		if largest > least && largest < most && floats.Distance(coarse, fine, math.Inf(1)) < mostNoise*largest {
			return fine, nil
		}
	}
	const floatDigits = 17
	precise, err := Precise(ctx, t, floatDigits, questions...)
	if err != nil {
		return nil, err
	}
	return inFloats([][]*big.Float{precise[0].Numbers}, func(x *big.Float) float64 { return pairOf(float{x}).high }), nil
}

// inFloats returns the first of some answers, or nil. T is any type of number.
func inFloats[T any](answers [][]T, convert func(T) float64) (numbers []float64) {
	for i := 0; len(answers) > 0 && i < len(answers[0]); i++ {
		numbers = append(numbers, convert(answers[0][i]))
	}
	return numbers
}

func converted[T rational.Field[T]](a arithmetic[float], convert func(float) T) arithmetic[T] {
	return arithmetic[T]{
		number: memoised(func(v rational.Value) T { return convert(a.number(v)) }),
		spring: func(bar int) (T, T) {
			length, rate := a.spring(bar)
			return convert(length), convert(rate)
		},
	}
}

// single is a machine float as a field.
type single float64

func (x single) Add(y single) single { return x + y }
func (x single) Sub(y single) single { return x - y }
func (x single) Mul(y single) single { return x * y }
func (x single) Inv() single         { return 1 / x }
func (single) One() single           { return 1 }
func (x single) IsZero() bool        { return x == 0 }

// pair is the sum of two machine floats, of which the second holds what the first rounds off
// (Dekker, 1971). It carries about 104 bits.
type pair struct{ high, low float64 }

func pairOf(x float) pair {
	if x.IsZero() {
		return pair{}
	}
	high, _ := x.Float64()
	if math.IsInf(high, 0) {
		return pair{high, 0}
	}
	low, _ := x.Sub(float{big.NewFloat(high)}).Float64()
	return pair{high, low}
}

// exactSum returns a + b with no error.
func exactSum(a, b float64) pair {
	sum := a + b
	share := sum - a
	return pair{sum, (a - (sum - share)) + (b - share)}
}

func (x pair) Add(y pair) pair {
	sum := exactSum(x.high, y.high)
	return exactSum(sum.high, sum.low+x.low+y.low)
}

func (x pair) Mul(y pair) pair {
	product := float64(x.high * y.high) // the conversion forbids fusing it with a sum
	return exactSum(product, math.FMA(x.high, y.high, -product)+x.high*y.low+x.low*y.high)
}

// Inv takes one step of Newton's method from the machine's own reciprocal.
func (x pair) Inv() pair {
	guess := pair{high: 1 / x.high}
	return guess.Add(guess.Mul(x.One().Sub(x.Mul(guess))))
}

func (x pair) Sub(y pair) pair { return x.Add(pair{-y.high, -y.low}) }
func (pair) One() pair         { return pair{high: 1} }
func (x pair) IsZero() bool    { return x.high == 0 }
