package typeset

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// What a layout is charged beyond its text, in characters. The charges are taste, set by
// trial: raising one makes that device rarer, and the formulas that avoid it longer.
const (
	perBranch     = 10 // one formula is easier to use than two of half the length
	perCosine     = 4  // few can say what it comes to,
	perHardCosine = 16 // and fewer still at thirds of a turn, which pay this as well
	perTable      = 12
	perTableEntry = 3
)

// layout sets one block.
type layout struct {
	setter
	block
	condition func(picked func(point []int) bool) *expr.Node
}

func (s *Style) branches(b block, all []block, least []int) []Branch {
	l := layout{setter{s, Inside(b.spans)}, b, func(picked func([]int) bool) *expr.Node { return s.condition(b, all, least, picked) }}
	everywhere := func(point []int) bool { return b.cells[b.place(point)] != nil }
	if b.void {
		return []Branch{{When: l.condition(everywhere), Void: true}}
	}
	branches, _ := l.best(everywhere)
	for i := range branches {
		branches[i].Plain = branches[i].plain()
		branches[i].plain = nil
	}
	return branches
}

// best lays out the picked classes in the way that gives least to read: as one formula,
// class by class, or by the classes of an order with one formula in the index for each.
func (l layout) best(picked func(point []int) bool) (best []Branch, cost int) {
	g := newGrid[piecewise.Sample](l.periods)
	var distinct []piecewise.Sample
	for k, cell := range l.cells {
		if picked(l.point(k)) {
			g.cells[k] = cell
			if !slices.ContainsFunc(distinct, cell.Equal) {
				distinct = append(distinct, *cell)
			}
		}
	}
	g = g.reduce(piecewise.Sample.Equal)
	cost = 1 << 30
	consider := func(parts int, part func(k int) ([]Branch, int)) {
		var branches []Branch
		total := 0
		for k := 0; k < parts && total < cost; k++ {
			more, c := part(k)
			branches = append(branches, more...)
			total = total + c
		}
		if total < cost {
			best, cost = branches, total
		}
	}
	one := func(sample piecewise.Sample, picked func([]int) bool) ([]Branch, int) {
		b := l.branch(sample, l.points(picked))
		b.When = l.condition(picked)
		if b.When == nil {
			return []Branch{b}, b.cost() + perBranch
		}
		return []Branch{b}, b.cost() + perBranch + Width(b.When)/2
	}
	if !slices.ContainsFunc(distinct, l.servesOneClass) {
		for _, joined := range joinClasses(g, l.names(), len(distinct)) {
			consider(1, func(int) ([]Branch, int) { return one(joined, picked) })
		}
	}
	if len(g.cells) == 2 && best != nil && !distinct[0].Values[ValueKey].Den().Has(l.varies) {
		return best, cost // papers always write (−1)ⁿ
	}
	if at := slices.IndexFunc(g.periods, func(p int) bool { return p > 1 }); at >= 0 && g.periods[at] < len(g.cells) {
		consider(g.periods[at], func(r int) ([]Branch, int) {
			return l.best(func(point []int) bool { return picked(point) && rational.Mod(point[at], g.periods[at]) == r })
		})
	}
	consider(len(distinct), func(k int) ([]Branch, int) {
		return one(distinct[k], func(point []int) bool { return picked(point) && l.cells[l.place(point)].Equal(distinct[k]) })
	})
	return best, cost
}

// joinClasses returns the ways to write the classes as one formula.
func joinClasses(g grid[piecewise.Sample], names []string, distinct int) (ways []piecewise.Sample) {
	if distinct <= 1 {
		return nil
	}
	models := map[string]value{} // each quantity, from the first class that has it
	for _, cell := range slices.Backward(g.cells) {
		if cell != nil {
			maps.Copy(models, cell.Values)
		}
	}
	for _, join := range []func(grid[value], []string) (value, bool){withCosines, withTables}[:min(2, len(g.cells)-1)] {
		joined, ok := piecewise.Sample{Values: map[string]value{}}, true
		for key, model := range models {
			values := newGrid[value](g.periods)
			for k, cell := range g.cells {
				if cell == nil {
					continue
				}
				v, used := cell.Values[key]
				if !used && key != ValueKey { // a class that has no use for X does not care what it is
					continue
				}
				// Different sums below the line would only multiply up.
				ratio := rational.Quo(v.Den(), model.Den())
				// A sum up to n/2 has no meaning in the classes that it was not made for.
				ok = ok && slices.Equal(bounded(v), bounded(model))
				values.cells[k] = &v
				ok = ok && (ratio.Size() <= 1 || v.IsZero() || model.IsZero() || len(algebra.Symbols(ratio)) == 1)
			}
			if ok {
				joined.Values[key], ok = join(values, names)
			}
		}
		if ok {
			ways = append(ways, joined)
		}
	}
	return ways
}

// bounded returns the sums and harmonic numbers in v.
func bounded(v value) (names []string) {
	for _, x := range v.Vars() {
		if IsOpenSum(x) || isHarmonic(x) {
			names = append(names, x.Name)
		}
	}
	return names
}

// cost measures how much a branch gives a person to read.
func (b Branch) cost() int {
	cost, tables := 0, map[string]bool{}
	for _, d := range append([]Definition{{Value: b.Body}}, b.Where...) {
		cost += Width(tree.Rewrite(d.Value, func(n *expr.Node) *expr.Node {
			if n.IsCall("cos") || n.IsCall("sin") {
				cost += perCosine
				if n.Args[0].Op != expr.Div || !n.Args[0].Args[1].IsInt(2) {
					cost += perHardCosine
				}
			}
			if !n.IsCall(expr.Periodic) {
				return nil
			}
			if !tables[notation.Plain.Print(n)] {
				cost, tables[notation.Plain.Print(n)] = cost+perTable+perTableEntry*len(n.Args), true
			}
			return expr.Var("p")
		}))
	}
	return cost
}

// cancelLengths lets a c below the line cancel against a factor a² + h² above it.
func (t setter) cancelLengths(v value) value {
	for _, f := range v.Den().CommonMonomial() {
		at := t.length(f.Var.Name)
		if at < 0 || t.lengths[at].square.Size() < 2 {
			continue
		}
		var terms []value
		for _, g := range v.Num().Collect(t.atLeast(compound)) {
			term := g.Coef.Mul(g.Mono.Poly()).Value()
			if rest := term.Div(t.lengths[at].square); rest.Den().IsConst() {
				term = rest.Mul(f.Var.Value().Pow(2))
			}
			terms = append(terms, term)
		}
		v = rational.Sum(terms).Div(v.Den().Value())
	}
	return v
}

// liftPowers moves 2ⁱ from below the line to above it, where it can join 2ⁿ as 2ⁿ⁻ⁱ. So aⁿ joins bⁿ as (b/a)ⁿ.
func (t setter) liftPowers(v value) value {
	below := v.Den().CommonMonomial()
	if len(t.Variables) < 2 && !v.Has(t.hasSymbolicBase) {
		return v
	}
	lifted, _ := v.Substitute(func(x *rational.Var) (value, bool, error) {
		atom := algebra.AtomOf(x)
		if t.kind(x) != ofOrders || atom.Op != expr.Pow || t.holdsRatio(x) || below.Exp(x.Name) == 0 {
			return value{}, false, nil
		}
		return eval.Atom(expr.Raise(expr.Over(expr.Int(1), atom.Args[0]), atom.Args[1])).Inv(), true, nil
	})
	return lifted
}

// IsOpenSum picks the sums that have not closed.
func IsOpenSum(v *rational.Var) bool { return v.Atom != nil && algebra.AtomOf(v).IsCall("sum") }

func isHarmonic(v *rational.Var) bool { return v.Atom != nil && algebra.AtomOf(v).IsCall("harmonic") }

func (t setter) branch(sample piecewise.Sample, points []map[string]value) (b Branch) {
	if len(points) > 0 {
		t.inside = points[0]
	}
	t.inside = t.withRatiosInside(t.inside)
	prepared := func(v value) value {
		v = t.cancelLengths(t.nameRoots(t.withLetters(v)))
		return t.withSines(t.joinPowers(t.liftPowers(v)))
	}
	v := prepared(sample.Values[ValueKey])
	b.plain = func() Skeleton { return t.skeleton(t.factor(v), true, points) }
	open, closed := openTerms(v)
	var short Skeleton
	if v.Has(t.holdsRatio) {
		short = t.steadyApart(v, prepared(sample.Values[SteadyKey]), points)
		b.plain = func() Skeleton { return short }
	} else {
		short = t.inParts(closed, points)
	}
	if len(open) == 0 && len(short.Coefficients) > 0 && !slices.ContainsFunc(short.Coefficients, func(c Coefficient) bool { return c.Value.Mentions(t.Symbols...) }) {
		b.plain = func() Skeleton { return short }
	}
	b.Body = short.Body
	for _, c := range short.Coefficients {
		b.Where = append(b.Where, c.Definition)
	}
	sums := &sumLetters{setter: t}
	b.Body = sums.after(b.Body, v, open)
	for _, name := range slices.Sorted(maps.Keys(sample.Values)) {
		if name == ValueKey || name == SteadyKey || !b.Flat().Mentions(name) {
			continue
		}
		x := t.nameRoots(t.withLetters(sample.Values[name]))
		open, closed := openTerms(x)
		own := Skeleton{Body: t.inline(closed)}
		isGroup := len(t.indices) > len(t.summed) // its many branches would each repeat the letters
		if Width(own.Body) > longestDefinition && !closed.Has(t.holdsRatio) && !isGroup {
			own = t.besides(b.Where, closed, points)
		}
		b.Where = append(b.Where, Definition{name, sums.after(own.Body, x, open)})
		for _, c := range own.Coefficients {
			b.Where = append(b.Where, c.Definition)
		}
	}
	b.Where = append(b.Where, sums.definitions...)
	return b
}

// longestDefinition is the width beyond which the definition of a named quantity gets letters of its own. It is taste.
const longestDefinition = 140

// besides lays a value out with letters that some definitions do not have.
func (t setter) besides(definitions []Definition, v value, points []map[string]value) Skeleton {
	defer func(taken int) { t.Taken = t.Taken[:taken:taken] }(len(t.Taken))
	for _, d := range definitions {
		t.Taken = append(t.Taken, d.Name)
	}
	return t.addUp([]value{v}, points)
}

// openTerms returns those of a value that hold open sums, each of which is printed as a term of its own, and the part that closed.
func openTerms(v value) (open []rational.Group, closed value) {
	if !v.Num().Has(IsOpenSum) {
		return nil, v
	}
	open = v.Num().Collect(IsOpenSum)
	if last := open[len(open)-1]; len(last.Mono) == 0 {
		open, closed = open[:len(open)-1], rational.Quo(last.Coef, v.Den())
	}
	slices.Reverse(open)
	return open, closed
}

// sumLetters gives the letters S₁, S₂ to the open sums of a branch.
type sumLetters struct {
	setter
	definitions []Definition
	sums        []value
}

// after writes the open terms of a value after its closed part.
func (l *sumLetters) after(body *expr.Node, v value, open []rational.Group) *expr.Node {
	for _, g := range open {
		sum := g.Mono.Poly().Value()
		at := slices.IndexFunc(l.sums, sum.Equal)
		if at < 0 {
			name := numbered("S", len(l.sums)+1)
			for !l.IsFree(name) {
				name += "₀"
			}
			at, l.sums, l.definitions = len(l.sums), append(l.sums, sum), append(l.definitions, Definition{name, l.inline(sum)})
		}
		body = expr.Sum(body, l.inline(rational.Quo(g.Coef, v.Den()).Mul(Placeholder(l.definitions[at].Name))))
	}
	if len(open) > 0 && body.Op == expr.Add {
		return join(body.Args)
	}
	return body
}

// condition says where some classes of a block apply.
func (s *Style) condition(b block, all []block, least []int, picked func([]int) bool) *expr.Node {
	// The classes of mechanisms are named before, and need not be left out again.
	voids := slices.DeleteFunc(slices.Clone(all), func(o block) bool {
		return b.void || !o.void || len(o.spans) > len(b.spans) || ends(o.spans) != ends(b.spans[:len(o.spans)])
	})
	g := newGrid[bool](b.periods)
	for k := range g.cells {
		point := g.point(k)
		if !slices.ContainsFunc(voids, func(o block) bool { return o.cells[o.place(point)] != nil }) {
			truth := picked(point)
			g.cells[k] = &truth
		}
	}
	var parts []*expr.Node
	for i, span := range b.spans {
		name := expr.Var(span.Name)
		from := s.Bound(span.From)
		to := s.Bound(span.To)
		isLeast := i < len(least) && span.From.Equal(rational.Whole(least[i]))
		switch {
		case span.Open && isLeast:
		case span.Open:
			parts = append(parts, expr.Relation(name, ">=", from))
		case span.From.Equal(span.To):
			parts = append(parts, expr.Relation(name, "==", from))
		case isLeast:
			parts = append(parts, expr.Relation(name, "<=", to))
		default:
			lower := expr.Relation(from, "<=", name)
			if end, ok := b.before(i); ok {
				lower = expr.Relation(s.Bound(end), "<", name)
			}
			parts = append(parts, lower, expr.Relation(name, "<=", to))
		}
	}
	return expr.All(append(parts, where(g, b.names()))...)
}

// before returns the bound that a variable must exceed, if the block's own is not always
// whole. Then n/2 < i reads better than (n + 1)/2 ≤ i.
func (b block) before(along int) (bound value, ok bool) {
	from := b.spans[along].From
	for k := 0; k < len(b.cells) && !from.Coef().IsInt() && from.Den().IsConst(); k++ {
		for shifted := 0; shifted <= along && b.cells[k] != nil; shifted++ { // the bound does not hold its own variable
			point := b.point(k)
			point[shifted] += b.periods[shifted]
			if at, err := piecewise.Where(b.names(), point).Substitute(from); err == nil && !at.Coef().IsInt() {
				return from.Sub(from.Coef().Den().Inv().Value()), true
			}
		}
	}
	return bound, false
}

// Bound writes the end of a span unfactored: 2n − 2, as in the file.
func (s *Style) Bound(v value) *expr.Node {
	c, num, den := v.Parts()
	if len(num) == 1 || !den.IsConst() {
		return s.Inline(v)
	}
	return expr.Over(s.setter().sum(num.Scale(c.Num())), expr.Number(c.Den()))
}
