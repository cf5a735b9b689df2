package stiffness

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/trussform/trussform/internal/decimal"
	"github.com/trussform/trussform/internal/expr"
	"github.com/trussform/trussform/internal/family"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/statics"
)

// Question says what to work out.
//
// With no Terms the answer is the whole response to the load case: the displacements
// of all joints along x, then y and z; the force in each bar; and the reaction vector of
// each held joint, in the order of the joints. With Terms it is their sum. With
// Influences it is the square matrix of each term's displacement under a unit force at each.
type Question struct {
	Load       string
	Terms      []family.Term
	Influences bool
}

// Precise answers questions about a rigid truss, with every number right to the given
// significant digits.
//
// It solves at two precisions, and raises them until each number agrees with itself. A
// number that never does is either exactly zero or still lost in rounding, as the force
// in a far panel can be at 10⁻⁷⁰⁰. The same solve in a finite field tells which.
func Precise(ctx context.Context, t *family.Truss, digits int, questions ...Question) ([][]*big.Float, error) {
	const mostBits = 1 << 18
	l, classes := newLayout(t), statics.Classify(t)
	bits := decimal.Bits(digits)
	nonzero := sync.OnceValue(func() [][]image { return answers(ctx, l, images(&classes), questions) })
	at := func(prec uint) [][]float { return answers(ctx, l, floatsAt(&classes, prec), questions) }
	prec := bits + 64
	var coarse, fine [][]float
	var both sync.WaitGroup
	both.Go(func() { coarse = at(prec) })
	fine = at(prec + prec/2)
	both.Wait()
	for prec += prec / 2; ctx.Err() == nil; coarse, fine = fine, at(prec) {
		if out, ok := confirm(coarse, fine, bits, nonzero); ok {
			return out, ctx.Err()
		}
		if prec *= 2; prec > mostBits {
			return nil, errors.New("the digits could not be confirmed: the truss is too close to a mechanism")
		}
	}
	return nil, ctx.Err()
}

func answers[T rational.Field[T]](ctx context.Context, l *layout, a arithmetic[T], questions []Question) (out [][]T) {
	m := factor(ctx, l, a)
	for i := 0; m != nil && i < len(questions); i++ {
		out = append(out, m.answer(questions[i]))
	}
	return out
}

func confirm(coarse, fine [][]float, bits uint, exact func() [][]image) (out [][]*big.Float, ok bool) {
	if len(coarse) != len(fine) || fine == nil {
		return nil, false
	}
	for q, answer := range fine {
		out = append(out, make([]*big.Float, len(answer)))
		for i, x := range answer {
			switch last := coarse[q][i]; {
			case !x.IsZero() && !last.IsZero() && decimal.Agree(last.Float, x.Float, bits):
				out[q][i] = x.Float
			case exact() != nil && exact()[q][i].IsZero():
				out[q][i] = new(big.Float)
			default:
				return nil, false
			}
		}
	}
	return out, true
}

// float is a big.Float as a field. Nil is zero; a result has the greater precision of its operands.
type float struct{ *big.Float }

func (x float) IsZero() bool { return x.Float == nil || x.Sign() == 0 }
func (float) One() float     { return float{big.NewFloat(1)} }
func (x float) Inv() float   { return float{new(big.Float).Quo(big.NewFloat(1), x.Float)} }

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
	number := memoised(func(v rational.Value) float { return float{expr.Approximate(v, prec)} })
	var roots []float
	for _, class := range classes.List {
		roots = append(roots, float{new(big.Float).Sqrt(number(class.Square()).Float)})
	}
	return withLengths(classes, number, roots)
}

func withLengths[T rational.Field[T]](classes *statics.Classes, number func(rational.Value) T, roots []T) arithmetic[T] {
	return arithmetic[T]{number, func(bar int) T {
		class, ratio := classes.Of(bar)
		return roots[class].Mul(number(ratio.Value()))
	}}
}
