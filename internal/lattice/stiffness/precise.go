package stiffness

import (
	"context"
	"errors"
	"math"
	"math/big"
	"sync"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// Question says what to work out.
//
// With no Terms the answer is the whole response to the load case: the displacements
// of all joints along x, then y and z; the force in each bar; and the reaction vector of
// each held joint, in the order of the joints. With Terms it is their sum.
type Question struct {
	Load  string
	Terms []family.Term

	influences bool // asks for the matrix of Influences instead
}

// Depth is how far below the largest number of an answer, in powers of ten, its numbers
// are still worked out. The force in a far panel of a long indeterminate truss falls off
// geometrically, and following it down would cost a precision that grows with the truss.
// The number is about the range of a float64, in which a program will read the answer.
const Depth = 300

// Answer is the numbers that a question asks for.
type Answer struct {
	Numbers []*big.Float
	// Negligible counts those that are given as zero for being below Depth, and may not be zero.
	Negligible int
}

// Precise answers questions about a rigid truss, with every number right to the given
// significant digits. They come from enclosing intervals, unless the truss is too large for those.
func Precise(ctx context.Context, t *family.Truss, digits int, questions ...Question) ([]Answer, error) {
	l := newLayout(t)
	if l.fitsIntervals() {
		return enclosed(ctx, l, digits, questions)
	}
	return compared(ctx, l, digits, questions)
}

// mostBits is the precision at which to give up, a round number.
const mostBits = 1 << 18

var errUnconfirmed = errors.New("the digits could not be confirmed: the truss is too close to a mechanism")

// compared solves at two precisions, and keeps the digits that agree. A number that has none is
// either exactly zero or lost in rounding; the same solve in a finite field tells which.
// If any is lost, one more solve takes the rounding error, which the first two have
// measured, below Depth.
func compared(ctx context.Context, l *layout, digits int, questions []Question) ([]Answer, error) {
	// These are round numbers. They bear on the cost, since only digits that agree are kept.
	const (
		margin    = 32 // bits of safety
		guardBits = 64 // one word for what the first solve loses to rounding
		growth    = 3  // of the precision from one try to the next
	)
	classes := statics.Classify(l.truss)
	at := func(prec int) [][]float { return answers(ctx, l, floatsAt(&classes, uint(prec)), questions) }
	exact := sync.OnceValue(func() [][]image { return answers(ctx, l, images(&classes), questions) })
	isZero := func(q, i int) bool { return exact() != nil && exact()[q][i].IsZero() }
	bits := int(decimal.Bits(digits))
	depth := int(decimal.Bits(Depth))
	for low := bits + guardBits; low <= mostBits; low *= growth {
		coarse, fine := at(low), at(low+low/2) // one after the other, since each needs much memory
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		out := make([]Answer, len(questions))
		settled := coarse != nil && fine != nil
		deep := 0
		tops := make([]int, len(questions))
		for q := 0; q < len(questions) && settled; q++ {
			noise, top, lost := math.MinInt32, math.MinInt32, false
			out[q].Numbers = make([]*big.Float, len(fine[q]))
			for i, x := range fine[q] {
				last := coarse[q][i]
				noise = max(noise, x.Sub(last).exponent())
				top = max(top, x.exponent())
				switch {
				case !x.IsZero() && !last.IsZero() && decimal.Agree(last.Float, x.Float, uint(bits)):
					out[q].Numbers[i] = awayFromZero(x, bits)
				case isZero(q, i):
					out[q].Numbers[i] = new(big.Float)
				default:
					lost = true
				}
			}
			tops[q] = top
			if lost {
				settled = noise < top-margin
				deep = max(deep, low+max(noise-top, -low)+depth+bits+margin)
			}
		}
		if !settled {
			continue
		}
		if deep > 0 {
			fine = at(deep)
			if fine == nil {
				continue
			}
		}
		for q := range out {
			for i, x := range out[q].Numbers {
				if x == nil && fine[q][i].exponent() > tops[q]-depth {
					out[q].Numbers[i] = awayFromZero(fine[q][i], bits)
				} else if x == nil {
					out[q].Numbers[i] = new(big.Float)
					out[q].Negligible++
				}
			}
		}
		return out, ctx.Err()
	}
	return nil, errUnconfirmed
}

// awayFromZero cuts x to the bits that are known. A tie in its last decimal then goes away from zero,
// as it does in intervals, whichever way rounding has pushed it.
func awayFromZero(x float, bits int) *big.Float {
	nudge := new(big.Float).SetMantExp(x.Float, -bits)
	return new(big.Float).SetPrec(uint(bits)).SetMode(big.AwayFromZero).Add(x.Float, nudge)
}

func answers[T rational.Field[T]](ctx context.Context, l *layout, a arithmetic[T], questions []Question) (out [][]T) {
	m := factor(ctx, l, a)
	for i := 0; m != nil && i < len(questions); i++ {
		m.isLastSolve = i == len(questions)-1 && questions[i].Terms == nil
		out = append(out, m.answer(questions[i]))
	}
	return out
}

// memoised converts each distinct shape once, and each small coefficient once.
func memoised[T rational.Field[T]](convert func(rational.Value) T) func(rational.Value) T {
	known := map[rational.Value]T{}
	lookup := func(v rational.Value) T {
		if _, ok := known[v]; !ok {
			known[v] = convert(v)
		}
		return known[v]
	}
	return func(v rational.Value) T {
		if v.Size() == 0 {
			return lookup(v)
		}
		return lookup(v.Shape()).Mul(lookup(v.Coef().Value()))
	}
}

func floatsAt(classes *statics.Classes, prec uint) arithmetic[float] {
	number := memoised(func(v rational.Value) float { return float{eval.Approximate(v, prec)} })
	var roots []float
	for _, class := range classes.List {
		roots = append(roots, float{new(big.Float).Sqrt(number(class.Square()).Float)})
	}
	return withLengths(classes, number, roots)
}

func withLengths[T rational.Field[T]](classes *statics.Classes, number func(rational.Value) T, roots []T) arithmetic[T] {
	inverseCubes := make([]T, len(roots))
	for i, l := range roots {
		inverseCubes[i] = l.Mul(l).Mul(l).Inv()
	}
	type spring struct {
		class     int
		ratio     rational.Rat
		stiffness rational.Value
	}
	known := map[spring][2]T{} // bars that are alike share their numbers
	return arithmetic[T]{number, func(bar int) (T, T) {
		class, ratio := classes.Of(bar)
		stiffness := classes.List[class].Stiffness.Scale(classes.Weight(bar).Inv())
		key := spring{class, ratio, stiffness}
		if _, ok := known[key]; !ok {
			known[key] = [2]T{roots[class].Mul(number(ratio.Value())), inverseCubes[class].Mul(number(stiffness))}
		}
		return known[key][0], known[key][1]
	}}
}
