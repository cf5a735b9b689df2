package stiffness

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/rational/interval"
)

// The stiffness method in intervals. Each row of the elimination widens them by a few bits,
// so the precision grows with the truss, and the cost with its cube.

// fitsIntervals reports whether a solve in intervals is quick. The bounds are round numbers
// that keep it to about a second.
func (l *layout) fitsIntervals() bool {
	const mostFreedoms, mostProducts = 500, 200000
	products := 0
	for i, reach := range l.reach {
		products += (i - reach) * (i - reach) / 2
	}
	return len(l.reach) <= mostFreedoms && products <= mostProducts
}

// ShowsRigid reports whether intervals show a truss to be rigid, with its symbols at a trial
// point. It is if its stiffness matrix has no zero pivot. False proves nothing.
func ShowsRigid(ctx context.Context, t *family.Truss) bool {
	const firstBits, bitsPerFreedom = 256, 16 // round numbers, which bear only on the cost
	if t.Excess() < 0 {
		return false
	}
	l := newLayout(t)
	point := algebra.TrialPoint(t.Family.Symbols, 0)
	for prec := uint(firstBits); ctx.Err() == nil; prec *= 4 {
		number := memoised(eval.NewEncloser(prec, point).Enclose)
		one := number(rational.Whole(1))
		spring := func(int) (length, rate interval.Interval) { return one, one }
		if factor(ctx, l, arithmetic[interval.Interval]{number, spring}) != nil {
			return true
		}
		if int(prec) > bitsPerFreedom*len(l.reach) {
			break
		}
	}
	return false
}

func intervalsAt(classes *statics.Classes, prec uint) arithmetic[interval.Interval] {
	number := memoised(eval.NewEncloser(prec, nil).Enclose)
	var roots []interval.Interval
	for _, class := range classes.List {
		var square interval.Interval
		for _, v := range class.Direction {
			square = square.Add(number(v).Pow(2))
		}
		roots = append(roots, square.Sqrt())
	}
	return withLengths(classes, number, roots)
}

// enclosed is Precise in intervals. It raises the precision until each number rounds alike
// at both ends, or is known as far as Depth.
func enclosed(ctx context.Context, l *layout, digits int, questions []Question) ([]Answer, error) {
	const guardBits, growth = 128, 3 // round numbers, which bear only on the cost
	classes := statics.Classify(l.truss)
	exact := sync.OnceValue(func() [][]image {
		if classes.Tangled() { // the images would miss most zeros, and cost more than they save
			return nil
		}
		return answers(ctx, l, images(&classes), questions)
	})
	for prec := decimal.Bits(digits) + guardBits; prec <= mostBits; prec *= growth {
		all := answers(ctx, l, intervalsAt(&classes, prec), questions)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var out []Answer
		for q, numbers := range all {
			answer, settled := settle(numbers, digits, func(i int) bool { return exact() != nil && exact()[q][i].IsZero() })
			if !settled {
				break
			}
			out = append(out, answer)
		}
		if len(out) == len(questions) {
			return out, nil
		}
	}
	return nil, errUnconfirmed
}

// settle reads an answer off its intervals, if they are narrow enough.
func settle(numbers []interval.Interval, digits int, isZero func(int) bool) (answer Answer, settled bool) {
	if slices.ContainsFunc(numbers, func(x interval.Interval) bool { return !x.Known() }) {
		return answer, false
	}
	bits, depth := int(decimal.Bits(digits)), int(decimal.Bits(Depth))
	top := math.MinInt32
	for _, x := range numbers {
		if decimal.CertainBits(x) > 0 {
			top = max(top, x.Exponent())
		}
	}
	if top == math.MinInt32 { // nothing to compare with, so go far below any float64
		top = -depth
	}
	for i, x := range numbers {
		_, alike := decimal.Interval(x, digits)
		number := new(big.Float)
		switch {
		case decimal.CertainBits(x) >= bits && alike || decimal.CertainBits(x) >= bits+depth:
			// Where the ends still round apart the number is a tie, and those go away from zero.
			lo, hi := x.Bounds()
			number.Set(hi)
			if x.Sign() < 0 {
				number.Set(lo)
			}
		case x.Vanishes() || x.IsZero() && isZero(i):
		case x.Exponent() < top-depth:
			answer.Negligible++
		default:
			return answer, false
		}
		answer.Numbers = append(answer.Numbers, number)
	}
	return answer, true
}
