// Package inequality compares values on cells, where that takes more than the checker needs: square roots
// in one variable, quotients that near a line, and sums of powers. No proof of a formula rests on it.
package inequality

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

type value = rational.Value

// farthest bounds the breaks at which a cell is split.
const farthest = 1 << 29

// highestDegree bounds the polynomials that Breaks isolates the roots of. The work grows as
// the cube of the degree, and each square root that is removed doubles the degree.
const highestDegree = 100

// Breaks returns, in rising order, whole numbers among which is every t at which x has another
// sign than at t + 1. X holds one variable, square roots of polynomials in it, and numbers.
func Breaks(ctx context.Context, x value, name string) (breaks []int, ok bool) {
	uses := algebra.Uses(name)
	var polynomials []rational.Dense[value]
	ok = eachWithoutRoots(ctx, x, name, highestDegree, func(f rational.Poly) bool {
		poly, _ := f.Value().In(name)
		polynomials = append(polynomials, poly)
		return !f.Has(func(v *rational.Var) bool { return v.Name != name && uses(v) })
	})
	for k := 0; ok && k < len(polynomials); k++ {
		changes, decided := cells.SignChanges(polynomials[k])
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
	uses := algebra.Uses(name)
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

// Extent returns the first and the last value that the last variable of c takes, above the
// point of the path, which has the other variables. Open says that there is no last. It fails
// if there is none at all.
func Extent(p *cells.Path, c cells.Cell) (from, to value, open, ok bool) {
	last := c.Variables()[len(c.Variables())-1]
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
func Compare(p *cells.Path, x, y value) int {
	x = p.Simplify(x.Sub(y))
	if p.Cell().IsAffine(x) || !x.Has(p.Cell().Varies) {
		return p.Sign(x)
	}
	c, num, den := x.Parts()
	return c.Sign() * compareWithZero(p, num) * compareWithZero(p, den)
}

func compareWithZero(p *cells.Path, f rational.Poly) int {
	positive, _ := f.CommonMonomial().Split(func(v *rational.Var) bool {
		return !p.Cell().Varies(v) && algebra.SignsOf(v.Value()) == algebra.Positive
	})
	f, _ = f.Div(positive.Poly())
	if sign, ok := signOnLine(p, f.Value()); ok {
		return sign
	}
	c, factors := factoring.Factor(f)
	sign := c.Sign()
	for _, factor := range factors {
		own, ok := signOnLine(p, factor.Poly.Value())
		if !ok {
			signs := p.Cell().Signs(factor.Poly)
			own, ok = signs.Weak(), signs.IsStrict()
		}
		if !ok {
			own, ok = signByThreshold(p, factor.Poly.Value())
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
func signOnLine(p *cells.Path, x value) (sign int, ok bool) {
	if p.Cell().IsAffine(x) || !x.Has(p.Cell().Varies) || p.Failed() {
		return p.Sign(x), true
	}
	names := algebra.Symbols(x)
	if len(names) != 1 {
		return 0, false
	}
	breaks, ok := Breaks(p.Context(), x, names[0])
	if !ok || slices.ContainsFunc(breaks, func(t int) bool { return max(t, -t) > farthest }) {
		return 0, false
	}
	for _, t := range breaks {
		if p.NonNegative(rational.Whole(t).Sub(rational.Symbol(names[0]))) {
			break
		}
	}
	point, ok := p.Cell().Point()
	if !ok {
		return 0, false
	}
	return p.Sign(p.Substitute(x, p.Cell().At(point))), true
}

// signByThreshold returns the sign of A(n)·i + B(n), by comparing i with the floor of −B/A. That
// is periodic where −B/A nears a line of rational slope.
func signByThreshold(p *cells.Path, x value) (sign int, ok bool) {
	const longest = 24 // period; beyond it nobody would read the cases
	names := algebra.Symbols(x)
	if len(names) != 2 || x.Has(func(v *rational.Var) bool { return p.Cell().Varies(v) != p.Cell().IsVariable(v) }) {
		return 0, false
	}
	place := func(name string) int {
		return slices.IndexFunc(p.Cell().Variables(), func(v cells.Variable) bool { return v.Name == name })
	}
	slices.SortFunc(names, func(a, b string) int { return place(a) - place(b) })
	line, _ := x.In(names[1])
	if place(names[0]) < 0 || line.Degree() != 1 {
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
	direction := Compare(p, line[1], value{})
	if direction == 0 {
		return Compare(p, line[0], value{}), true
	}
	steady := p.Floor(rational.Symbol(names[0]).Scale(slope))
	for p.Step() && !p.Failed() {
		point, found := p.Cell().Point()
		if !found {
			break
		}
		floor := steady.Add(p.Floor(p.Substitute(threshold.Sub(steady), p.Cell().At(point))))
		over := Compare(p, threshold, floor)
		if over < 0 || Compare(p, threshold, floor.Add(floor.One())) >= 0 {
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
	p.GiveUp("the whole part of %s takes ever more values", notation.Text.Print(algebra.FromValue(threshold)))
	return 0, true
}
