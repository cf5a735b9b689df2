package piecewise

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// This file widens one case of a merge for as long as its formula is right.

// side is one end of a span.
type side int

const (
	lowerEnd side = -1
	upperEnd side = 1
)

func (at side) of(s *Span) *value {
	if at == lowerEnd {
		return &s.From
	}
	return &s.To
}

// step returns the least move outwards that can change what an end such as (n + 1)/2 takes in.
func (at side) step(end value) value {
	den := rational.Int(1)
	for _, t := range end.Num() {
		if len(t.Mono) > 0 {
			den = den.Mul(t.Coef.Den()).Div(den.GCD(t.Coef.Den()))
		}
	}
	return rational.Int(int(at)).Div(den).Value()
}

// mostSteps is how far an end is moved step by step: over the members of other classes, and a few more.
func mostSteps(b box) int {
	const few = 4
	period := 1
	for _, s := range b.Spans {
		period = max(period, s.Period)
	}
	return few + 2*period
}

// grown returns a case that holds the seed, and as much else as it can.
func (g *merging) grown(b box) box {
	for range 2 { // a wider outer range may bring new neighbours
		for depth := len(b.Spans) - 1; depth >= 0; depth-- {
			b = g.withShorterPeriod(b, depth)
		}
		for depth := len(b.Spans) - 1; depth >= 0; depth-- {
			b = g.extended(g.extended(b, depth, upperEnd), depth, lowerEnd)
		}
	}
	for depth := len(b.Spans) - 1; depth >= 0; depth-- {
		b = g.stepped(g.stepped(b, depth, upperEnd), depth, lowerEnd)
	}
	return b
}

func (g *merging) withShorterPeriod(b box, depth int) box {
	old := b.Spans[depth]
	for period := 1; period < old.Period; period++ {
		if old.Period%period != 0 {
			continue
		}
		s := old
		s.Period, s.Residue = period, old.Residue%period
		// A class that the quantity does not have is not claimed.
		if wider, ok := g.tried(b, depth, s); ok && (old.IsLone() || !g.stayCovered([]box{wider}, []box{b})) {
			return wider
		}
	}
	return b
}

// extended moves one end to the farthest end of a region's box that it can reach.
func (g *merging) extended(b box, depth int, at side) box {
	old, env := b.Spans[depth], inside(b)
	if at == upperEnd && old.Open || g.isAtLimit(old, depth, at) {
		return b
	}
	outwards := func(s Span) rational.Rat {
		if at == upperEnd && s.Open {
			return rational.Int(math.MaxInt32)
		}
		x, _ := env.Substitute(*at.of(&s)) // an affine form has no divisor
		return x.Coef().Mul(rational.Int(int(at)))
	}
	var candidates []Span
	add := func(end value, open bool) {
		s := old
		*at.of(&s), s.Open = end, open
		isSame := func(other Span) bool { return other.Open == open && at.of(&other).Equal(end) }
		if outwards(s).Cmp(outwards(old)) > 0 && !slices.ContainsFunc(candidates, isSame) {
			candidates = append(candidates, s)
		}
	}
	if depth < len(g.limits) && (at == lowerEnd || !g.limits[depth].Open) {
		add(*at.of(&g.limits[depth]), old.Open)
	}
	for _, t := range g.truth {
		if t.Spans != nil {
			own := t.Spans[depth]
			add(*at.of(&own), at == upperEnd && own.Open || at == lowerEnd && old.Open)
			if depth < g.Orders && at == lowerEnd && !own.Open { // the regions may leave a gap between small and large orders
				add(own.To.Add(own.To.One()), old.Open)
			}
		}
	}
	// Of two ends that are equal here, that with fewer terms is the likelier to serve elsewhere.
	slices.SortStableFunc(candidates, func(s, t Span) int {
		return cmp.Or(outwards(t).Cmp(outwards(s)), at.of(&s).Size()-at.of(&t).Size())
	})
	for _, s := range candidates {
		if wider, ok := g.tried(b, depth, s); ok && g.isCovered(b, []box{wider}) {
			return wider
		}
	}
	return b
}

// stepped moves one end outwards in small steps.
func (g *merging) stepped(b box, depth int, at side) box {
	for range mostSteps(b) {
		s := b.Spans[depth]
		if at == upperEnd && s.Open || g.isAtLimit(s, depth, at) || s.IsLone() && depth < g.Orders {
			break
		}
		end := at.of(&s)
		*end = end.Add(at.step(*end))
		wider, ok := g.tried(b, depth, s)
		if !ok {
			break
		}
		b = wider
	}
	return b
}

// tried returns a box with another span, if its formula is right there.
func (g *merging) tried(b box, depth int, s Span) (box, bool) {
	spans := slices.Clone(b.Spans)
	spans[depth] = s
	wider, exists := g.withSpans(b, spans)
	if !exists || depth >= g.Orders && !g.hasMembers(b, depth, s) || !g.isRight(wider) {
		return b, false
	}
	if depth < g.Orders || depth == len(spans)-1 {
		return wider, true
	}
	// At other values of an outer index, the inner ranges may hold members that are not there.
	large := wider
	for _, order := range spans[:g.Orders] {
		if order.Open {
			large.cell = large.cell.From(order.Name, deep)
		}
	}
	return wider, large.cell.Empty() || g.isCovered(large, g.truth)
}

// hasMembers reports whether the regions have every value of a new span of an index, at a typical point of a box. At
// small orders a case may name members that are not there.
func (g *merging) hasMembers(b box, depth int, s Span) bool {
	point, found := b.cell.Deeper(deep).Point()
	if !found {
		return false
	}
	env := eval.Own(b.cell.At(point[:depth]))
	type run struct {
		from, to rational.Rat
		Span
	}
	var runs []run
	for _, t := range g.truth {
		if t.Spans != nil && t.Applies(env, point[:depth]) {
			from, to, _ := t.Spans[depth].Bounds(env)
			runs = append(runs, run{from, to, t.Spans[depth]})
		}
	}
	from, to, _ := s.Bounds(env)
	first, _ := from.Neg().Floor().Neg().Int()
	for i := first + rational.Mod(s.Residue-first, s.Period); rational.Int(i).Cmp(to) <= 0; i += s.Period {
		has := func(r run) bool {
			return rational.Mod(i, r.Period) == r.Residue && r.from.Cmp(rational.Int(i)) <= 0 && rational.Int(i).Cmp(r.to) <= 0
		}
		if !slices.ContainsFunc(runs, has) {
			return false
		}
	}
	return true
}

// isRight reports whether the formula of a box gives every region that it meets. The largest are asked first.
func (g *merging) isRight(b box) bool {
	for k, t := range g.truth {
		if k == b.origin || t.Void && b.Void || t.Spans != nil && areApart(t.Spans, b.Spans) {
			continue
		}
		both, meet := t.cell.Meet(b.cell)
		if !meet || t.Sample.Equal(b.Sample) {
			continue
		}
		if t.Void != b.Void {
			return false
		}
		both = both.Pruned()
		key := fmt.Sprint(b.origin, k, both)
		right, known := g.known[key]
		if !known {
			right = nil == cells.Split(g.ctx, both, func(p *cells.Path) {
				if !g.Equal(p, b.Sample, t.Sample) {
					p.Fail(ErrNoCase)
				}
			})
			g.known[key] = right
		}
		if !right {
			return false
		}
	}
	return true
}

func areApart(a, b []Span) bool {
	return !slices.EqualFunc(a, b, func(s, t Span) bool { return !s.isOfOtherClass(t) })
}

// Agree reports whether each quantity of a formula is defined on a path, and is shown to equal that of the truth.
func Agree(p *cells.Path, formula, truth Sample) bool {
	for _, key := range slices.Sorted(maps.Keys(formula.Values)) {
		if _, isUsed := truth.Values[key]; isUsed && !Gives(p, formula.Values[key], truth.Values[key]) {
			return false
		}
	}
	isMissing := func(a, b Sample) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(a.Values)), func(key string) bool {
			_, isThere := b.Values[key]
			return !isThere && !Gives(p, a.Values[key], value{})
		})
	}
	return !isMissing(formula, truth) && !isMissing(truth, formula)
}

// Gives is Agree for one quantity.
func Gives(p *cells.Path, formula, truth value) bool {
	if formula.Equal(truth) {
		return true
	}
	if slices.ContainsFunc(formula.Vars(), func(v *rational.Var) bool { return runsBackwards(p, v) }) {
		return false
	}
	// One point tells most formulas apart, at little cost.
	point, found := p.Cell().Point()
	isRound := formula.Has(algebra.IsRound) || truth.Has(algebra.IsRound)
	if found && isRound && plainlyDiffer(formula, truth, p.Cell().At(point)) {
		return false
	}
	if found && !isRound && p.DiffersFromZeroAt(formula.Sub(truth), point) {
		return false
	}
	both := algebra.InRotations(p.Simplify(formula), p.Simplify(truth))
	return p.Vanishes(both[0].Sub(both[1])) && p.NonZero(both[0].Den().Value()) && !p.Failed()
}

// runsBackwards picks the sums with fewer terms than none. Programs differ on their value, so no case reaches that far.
func runsBackwards(p *cells.Path, v *rational.Var) bool {
	if algebra.KindOf(v) != algebra.Sum || len(algebra.Args(v)) == 1 { // one that is already typeset keeps only its term
		return false
	}
	from, to := algebra.Args(v)[2], algebra.Args(v)[3]
	count := to.Sub(from).Add(to.One())
	return p.Cell().IsAffine(count) && !p.NonNegative(count)
}
