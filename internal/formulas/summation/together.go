package summation

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// together returns one Σ for each count of terms. Its body is left as a sum of the bodies that
// were added, since over one denominator nobody would know the bars again.
func (t *Total) together() (sums []value) {
	for rest := slices.Clone(t.open); len(rest) > 0; {
		count := rest[0].to.Sub(rest[0].from)
		for _, p := range rest {
			if more, ok := p.to.Sub(p.from).Sub(count).Int(); ok && more > 0 && t.hasRoot(p) {
				count = p.to.Sub(p.from)
			}
		}
		for k := range rest {
			var ends value
			rest[k], ends = t.stretched(rest[k], count)
			sums = append(sums, ends)
		}
		isAlike := func(p part) bool { return p.to.Sub(p.from).Equal(count) }
		var bodies []value
		for _, p := range rest {
			if isAlike(p) {
				bodies = t.joined(bodies, p)
			}
		}
		rest = slices.DeleteFunc(rest, isAlike)
		bodies = slices.DeleteFunc(bodies, value.IsZero)
		if len(bodies) == 0 {
			continue
		}
		slices.SortStableFunc(bodies, func(a, b value) int { return t.weight(a) - t.weight(b) })
		var above, below rational.Poly
		var number rational.Rat
		for _, body := range bodies {
			above = rational.GCD(above, t.content(body.Num()).Num())
			below = rational.GCD(below, t.content(body.Den()).Num())
			number = number.GCD(body.Coef())
		}
		constant := rational.Quo(above, below).Shape().Scale(number)
		var terms []*expr.Node
		for _, body := range bodies {
			terms = append(terms, algebra.FromValue(body.Div(constant)))
		}
		last := algebra.FromValue(count.Add(count.One()))
		sum := expr.Apply("sum", &expr.Node{Op: expr.Add, Args: terms}, expr.Var(t.index), expr.Int(1), last)
		sums = append(sums, eval.Atom(sum).Mul(constant))
	}
	return sums
}

// weight puts the terms of a Σ in order: the short ones first, and those with a length of their own last.
func (t *Total) weight(body value) int {
	const perRoot = 1 << 20
	if t.hasRoot(part{body: body}) {
		return perRoot + body.Size()
	}
	return body.Size()
}

func (t *Total) hasRoot(p part) bool {
	return p.body.Has(func(v *rational.Var) bool { return v.Square != nil && algebra.Uses(t.index)(v) })
}

// stretched returns a part with a few terms more or fewer, so that it has a count, and what makes up
// for them. It leaves a part as it is where that would take a term with a pole, or a root of its own.
func (t *Total) stretched(p part, count value) (_ part, ends value) {
	const few = 2
	more, ok := count.Sub(p.to.Sub(p.from)).Int()
	if !ok || more == 0 || max(more, -more) > few || t.hasRoot(p) {
		return p, ends
	}
	best, found := p, false
	for _, bounds := range []part{{from: p.to.Sub(count), to: p.to}, {from: p.from, to: p.from.Add(count)}} {
		terms, ok := t.align(p, bounds)
		rest := rational.Sum(terms)
		if ok && rest.Den().Sign() != 0 && (!found || rest.Size() < ends.Size()) {
			best, ends, found = part{p.body, bounds.from, bounds.to}, rest, true
		}
	}
	return best, ends
}

// joined adds a part, counted from 1, to some bodies. It runs backwards if that makes it the like of
// one of them, as the two halves of a symmetric truss are, or makes it simpler.
func (t *Total) joined(bodies []value, p part) []value {
	one := p.body.One()
	forward, errForward := t.at(p.body, t.i().Sub(one).Add(p.from))
	backward, errBackward := t.at(p.body, p.to.Add(one).Sub(t.i()))
	if errForward != nil || errBackward != nil {
		panic("summation: renumbering a sum divides by zero")
	}
	for _, body := range []value{forward, backward} {
		isLike := func(old value) bool {
			ratio := old.Div(body)
			return ratio.Size() <= 1 && !ratio.Has(algebra.Uses(t.index)) || t.hasRoot(part{body: body}) && t.core(old).Equal(t.core(body))
		}
		if at := slices.IndexFunc(bodies, isLike); at >= 0 && !body.IsZero() {
			bodies[at] = bodies[at].Add(body)
			return bodies
		}
	}
	if len(t.core(backward)) < len(t.core(forward)) {
		return append(bodies, backward)
	}
	return append(bodies, forward)
}
