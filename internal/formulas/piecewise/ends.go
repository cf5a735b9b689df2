package piecewise

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// This file settles the ends of the grown cases of a merge, and their order. A group is some cases with the same ends.

// aligned sorts cases into groups with the same ends.
func (g *merging) aligned(kept []box) (groups [][]box) {
	for k, b := range kept {
		at := slices.IndexFunc(groups, func(group []box) bool {
			return !slices.ContainsFunc(group, func(other box) bool { return !areFellows(b, other) })
		})
		if at >= 0 {
			group := append(slices.Clip(groups[at]), b)
			if common, exists := g.withCommonEnds(group); exists && g.stayCovered(group, slices.Concat(common, slices.Concat(groups[:at]...), slices.Concat(groups[at+1:]...), kept[k+1:])) {
				groups[at] = common
				continue
			}
		}
		groups = append(groups, []box{b})
	}
	return groups
}

// areFellows reports whether two cases are in different residue classes, and their ends are a few periods apart at most.
func areFellows(a, b box) bool {
	const few = 2
	apart, period := false, 1
	for depth, s := range a.Spans {
		t := b.Spans[depth]
		apart, period = apart || s.isOfOtherClass(t), max(period, s.Period, t.Period)
	}
	isNear := func(x, y value) bool {
		gap, plain := x.Sub(y).Rat()
		return plain && gap.Abs().Cmp(rational.Int(few*period)) <= 0
	}
	return apart && slices.EqualFunc(a.Spans, b.Spans, func(s, t Span) bool {
		return s.Open == t.Open && s.IsLone() == t.IsLone() && isNear(s.From, t.From) && isNear(s.To, t.To)
	})
}

// withCommonEnds gives fellows the innermost of their ends.
func (g *merging) withCommonEnds(group []box) ([]box, bool) {
	ends := slices.Clone(group[0].Spans)
	for _, b := range group {
		for depth, s := range b.Spans {
			if s.From.Sub(ends[depth].From).Coef().Sign() > 0 {
				ends[depth].From = s.From
			}
			if s.To.Sub(ends[depth].To).Coef().Sign() < 0 {
				ends[depth].To = s.To
			}
		}
	}
	return g.withEnds(group, ends)
}

// withEnds gives some boxes the ends of some spans. It fails if that leaves one of them empty.
func (g *merging) withEnds(group []box, ends []Span) (moved []box, _ bool) {
	for _, b := range group {
		spans := slices.Clone(b.Spans)
		for depth := range spans {
			spans[depth].From, spans[depth].To = ends[depth].From, ends[depth].To
		}
		b, exists := g.withSpans(b, spans)
		if !exists {
			return nil, false
		}
		moved = append(moved, b)
	}
	return moved, true
}

// except returns the cases of all groups but one.
func except(groups [][]box, k int) []box {
	return slices.Concat(slices.Concat(groups[:k]...), slices.Concat(groups[k+1:]...))
}

// dissolved drops each group whose cases can fill the missing classes of other groups instead. A force that is 0 but for the
// middle bar at even n has a case for all bars at odd n. That joins the case of the middle bar.
func (g *merging) dissolved(groups [][]box) [][]box {
	for k := len(groups) - 1; k >= 0; k-- {
		rest, isFilled := slices.Concat(groups[:k], groups[k+1:]), false
		for at, group := range rest {
			for _, b := range groups[k] {
				if slices.ContainsFunc(group, func(other box) bool { return !areApart(b.Spans, other.Spans) }) {
					continue
				}
				if moved, exists := g.withEnds([]box{b}, group[0].Spans); exists && g.isRight(moved[0]) {
					rest[at], isFilled = slices.Concat(rest[at], moved), true
				}
			}
		}
		if isFilled && g.stayCovered(groups[k], slices.Concat(rest...)) {
			groups = rest
		}
	}
	return groups
}

// isShort reports whether a span has a fixed number of values, and few enough to list.
func (s Span) isShort() bool {
	const most = 4
	width, plain := s.To.Sub(s.From).Rat()
	return !s.Open && plain && width.Cmp(rational.Int(most)) < 0
}

// trimmed moves in the ends of each group for as long as the others cover what it gives up. Short spans give way first.
func (g *merging) trimmed(groups [][]box) [][]box {
	g.trim(groups, true, upperEnd, lowerEnd)
	g.trim(groups, false, lowerEnd, upperEnd)
	return groups
}

// trim takes the short spans or the long ones. The inner variables come first, so that two ranges of an index meet at one place for all orders.
func (g *merging) trim(groups [][]box, short bool, sides ...side) {
	for depth := len(g.Space.Variables()) - 1; depth >= 0; depth-- {
		for _, at := range sides {
			for k, group := range groups {
				if group[0].Spans[depth].isShort() == short {
					groups[k] = g.trimmedAt(group, depth, at, except(groups, k))
				}
			}
		}
	}
}

func (g *merging) trimmedAt(group []box, depth int, at side, others []box) []box {
	if s := group[0].Spans[depth]; at == upperEnd && s.Open || g.isAtLimit(s, depth, at) {
		return group // such an end goes without saying
	}
	isInnermost := depth == len(group[0].Spans)-1
	best := group
	for range mostSteps(group[0]) {
		ends := slices.Clone(group[0].Spans)
		end := at.of(&ends[depth])
		*end = end.Sub(at.step(*end))
		shorter, exists := g.withEnds(group, ends)
		if !exists || !g.stayCovered(group, slices.Concat(shorter, others)) {
			break
		}
		// An outer range is not cut just because an inner one is empty there.
		if isInnermost || !g.stayCovered(group, shorter) {
			best = shorter
		}
		group = shorter
	}
	return best
}

// sorted puts groups in the order in which they are read.
func (g *merging) sorted(groups [][]box) [][]box {
	slices.SortStableFunc(groups, func(a, b []box) int { return comparePlaces(a[0], b[0]) })
	return groups
}

func comparePlaces(a, b box) int { return slices.CompareFunc(place(a), place(b), rational.Rat.Cmp) }

// place says where a case is read: small orders first, and then from the first index on.
func place(b box) (place []rational.Rat) {
	const far = 7200 // an order with many divisors
	env := eval.Own()
	for depth, s := range b.Spans {
		from, to, _ := s.Bounds(env)
		if s.Open {
			from, to = rational.Int(far>>(2*depth)), rational.Int(far>>(2*depth))
		}
		place = append(place, from.Add(to))
		env.Set(s.Name, from.Add(to).Div(rational.Int(2)).Floor().Value())
	}
	return place
}

// withNumbersInEnds puts each variable that is just one number into the ends of the spans after it.
func withNumbersInEnds(spans []Span) []Span {
	spans, env := slices.Clone(spans), eval.Own()
	for depth := range spans {
		s := &spans[depth]
		s.From, _ = env.Substitute(s.From) // an affine form has no divisor
		s.To, _ = env.Substitute(s.To)
		if _, isNumber := s.From.Int(); isNumber && s.IsLone() {
			env.Set(s.Name, s.From)
		}
	}
	return spans
}
