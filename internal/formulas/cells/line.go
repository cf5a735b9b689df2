package cells

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// highestDegree bounds the polynomials that Breaks isolates the roots of. The work grows as
// the cube of the degree, and each square root that is removed doubles the degree.
const highestDegree = 100

// Breaks returns, in rising order, whole numbers among which is every t at which x has another
// sign than at t + 1. X holds one variable, square roots of polynomials in it, and numbers.
func Breaks(ctx context.Context, x value, name string) (breaks []int, ok bool) {
	uses := expr.Uses(name)
	var polynomials []rational.Dense[value]
	ok = eachWithoutRoots(ctx, x, name, highestDegree, func(f rational.Poly) bool {
		poly, _ := f.Value().In(name)
		polynomials = append(polynomials, poly)
		return !f.Has(func(v *rational.Var) bool { return v.Name != name && uses(v) })
	})
	for k := 0; ok && k < len(polynomials); k++ {
		changes, decided := SignChanges(polynomials[k])
		ok = decided && ctx.Err() == nil
		for _, change := range changes {
			t, small := change.Int()
			breaks = append(breaks, t)
			ok = ok && small
		}
	}
	slices.Sort(breaks)
	return slices.Compact(breaks), ok
}

// eachWithoutRoots visits expressions with no root of the variable, whose signs fix that of x.
// It fails if a visit does, or a degree gets too high.
//
// The sign of A + B√Q follows from those of A, B, Q and A² − B²Q, which have one root fewer.
func eachWithoutRoots(ctx context.Context, x value, name string, highest int, visit func(rational.Poly) bool) bool {
	const mostRoots = 4 // each more makes three times as many polynomials, of twice the degree
	uses := expr.Uses(name)
	var walk func(f rational.Poly) bool
	walk = func(f rational.Poly) bool {
		roots := slices.DeleteFunc(f.Vars(), func(v *rational.Var) bool { return v.Square == nil || !uses(v) })
		switch {
		case !f.Has(uses):
			return true
		case ctx.Err() != nil || len(roots) > mostRoots || f.Degree(name) > highest:
			return false
		case len(roots) == 0:
			return visit(f)
		}
		parts := f.Coefs(roots[0].Name)
		if len(parts) != 2 || roots[0].Square.Has(func(v *rational.Var) bool { return v.Square != nil && uses(v) }) {
			return false
		}
		a, b, q := parts[0].Value(), parts[1].Value(), roots[0].Square.Value()
		deciding := []value{b, q}
		if !a.IsZero() {
			deciding = []value{a.Mul(a).Sub(b.Mul(b).Mul(q)), a, b, q}
		}
		return !slices.ContainsFunc(deciding, func(part value) bool { return !walk(part.Num()) })
	}
	return walk(x.Num()) && walk(x.Den())
}

// Range returns the least and the greatest value of a variable on c, which is not empty. Open
// says that there is no greatest. It fails if an end lies too far out.
func (c Cell) Range(name string) (from, to int, open, ok bool) {
	axis := unit(c.place(name))
	low, ok := c.least(axis)
	high, bounded := c.least(axis.negated())
	if bounded {
		return int(low), int(-high), false, ok
	}
	closes := func(r row) bool { return r.coefs == axis.negated().coefs }
	return int(low), 0, true, ok && !slices.ContainsFunc(c.rows, closes)
}

// InClass returns the points of c at which a variable leaves a remainder, or false if there are none.
func (c Cell) InClass(name string, period, residue int) (Cell, bool) {
	c, ok := c.inClass(c.place(name), period, residue)
	return c, ok && !c.Empty()
}

// Extent returns the first and the last value that the last variable of c takes, above the
// point of the path, which has the other variables. Open says that there is no last. It fails
// if there is none at all.
func (p *Path) Extent(c Cell) (from, to value, open, ok bool) {
	last := c.vars[len(c.vars)-1]
	if !p.Inside(c.Shadow(last.Name).Pruned()) {
		return from, to, false, false
	}
	// Counting in steps of the period, each bound is a floor.
	period, residue := rational.Int(last.Period), rational.Whole(last.Residue)
	var limits [2][]value // of −steps, and of steps
	for _, bound := range c.Pruned().Bounds() {
		line, _ := bound.In(last.Name)
		if line.Degree() == 1 {
			slope := line[1].Coef()
			side := max(0, -slope.Sign())
			limits[side] = append(limits[side], line.At(residue).Scale(slope.Abs().Mul(period).Inv()))
		}
	}
	var ends [2]value
	for side, list := range limits {
		if len(list) == 0 && side == 1 {
			return residue.Sub(ends[0]), value{}, true, !p.Failed()
		}
		if len(list) == 0 {
			p.GiveUp("%s has no bound", last.Name)
			return from, to, false, false
		}
		tightest := list[0]
		for _, limit := range list[1:] {
			if !p.NonNegative(limit.Sub(tightest)) {
				tightest = limit
			}
		}
		ends[side] = p.Floor(tightest).Scale(period)
	}
	from, to = residue.Sub(ends[0]), residue.Add(ends[1])
	return from, to, false, p.NonNegative(to.Sub(from)) && !p.Failed()
}

// Compare returns the sign of x − y. It decides more than Sign, at more cost: square roots in
// one variable, and factors such as i − X(n), where the quotient X(n) nears a straight line.
func (p *Path) Compare(x, y value) int {
	x = p.Simplify(x.Sub(y))
	if _, affine := p.cell.rowOf(x); affine || !x.Has(p.cell.varies) {
		return p.Sign(x)
	}
	c, num, den := x.Parts()
	return c.Sign() * p.compareWithZero(num) * p.compareWithZero(den)
}

func (p *Path) compareWithZero(f rational.Poly) int {
	positive, _ := f.CommonMonomial().Split(p.cell.isIndependent)
	f, _ = f.Div(positive.Poly())
	if sign, ok := p.signOnLine(f.Value()); ok {
		return sign
	}
	c, factors := f.Factor()
	sign := c.Sign()
	for _, factor := range factors {
		own, ok := p.signOnLine(factor.Poly.Value())
		if !ok {
			own, ok = p.cell.definite(factor.Poly)
		}
		if !ok {
			own, ok = p.signByThreshold(factor.Poly.Value())
		}
		if !ok {
			own = p.Sign(factor.Poly.Value())
		}
		if factor.Exp%2 == 0 {
			own *= own
		}
		sign *= own
	}
	return sign
}

// signOnLine returns the sign of an x that is affine, or that Breaks can take.
func (p *Path) signOnLine(x value) (sign int, ok bool) {
	if _, affine := p.cell.rowOf(x); affine || !x.Has(p.cell.varies) || p.Failed() {
		return p.Sign(x), true
	}
	names := expr.Symbols(x)
	if len(names) != 1 {
		return 0, false
	}
	breaks, ok := Breaks(p.ctx, x, names[0])
	if !ok || slices.ContainsFunc(breaks, func(t int) bool { return max(t, -t) > farthest }) {
		return 0, false
	}
	axis := unit(p.cell.place(names[0]))
	for _, t := range breaks {
		if p.decide(axis.negated().plus(int64(t))) {
			break
		}
	}
	point, ok := p.cell.Point()
	if !ok {
		return 0, false
	}
	return p.Sign(p.Substitute(x, p.cell.at(point))), true
}

// signByThreshold returns the sign of A(n)·i + B(n), by comparing i with the floor of −B/A. That
// is periodic where −B/A nears a line of rational slope.
func (p *Path) signByThreshold(x value) (sign int, ok bool) {
	const longest = 24 // period; beyond it nobody would read the cases
	names := expr.Symbols(x)
	if len(names) != 2 || x.Has(func(v *rational.Var) bool { return p.cell.varies(v) != p.cell.isWhole(v) }) {
		return 0, false
	}
	slices.SortFunc(names, func(a, b string) int { return p.cell.place(a) - p.cell.place(b) })
	line, _ := x.In(names[1])
	if p.cell.place(names[0]) < 0 || line.Degree() != 1 {
		return 0, false
	}
	threshold := line[0].Div(line[1]).Neg()
	above, below := threshold.In(names[0])
	var slope rational.Rat
	if excess := above.Degree() - below.Degree(); excess > 0 {
		slope, ok = above[above.Degree()].Div(below[below.Degree()]).Rat()
		if !ok || excess > 1 || slope.Den().Cmp(rational.Int(longest)) > 0 {
			return 0, false
		}
	}
	direction := p.Compare(line[1], value{})
	if direction == 0 {
		return p.Compare(line[0], value{}), true
	}
	steady := p.Floor(rational.Symbol(names[0]).Scale(slope))
	for p.steps < mostSteps && !p.Failed() {
		p.steps++
		point, found := p.cell.Point()
		if !found {
			break
		}
		floor := steady.Add(p.Floor(p.Substitute(threshold.Sub(steady), p.cell.at(point))))
		over := p.Compare(threshold, floor)
		if over < 0 || p.Compare(threshold, floor.Add(floor.One())) >= 0 {
			continue
		}
		beyond := rational.Symbol(names[1]).Sub(floor)
		switch {
		case over == 0:
			return direction * p.Sign(beyond), true
		case p.NonNegative(beyond.Neg()):
			return -direction, true
		}
		return direction, true
	}
	p.GiveUp("the whole part of %s takes ever more values", show(threshold))
	return 0, true
}
