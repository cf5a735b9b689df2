package typeset

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/closed"
	"github.com/trussform/trussform/internal/expr"
	"github.com/trussform/trussform/internal/rational"
)

// ValueKey names the quantity of a form that a formula is for. Any other quantity
// defines the Placeholder of its name.
const ValueKey = "value"

// Formula is a result as it is printed.
type Formula struct {
	// Branches are tried in turn. Those for mechanisms come first.
	Branches []Branch
	// Sequences define letters as calls of expr.Periodic or expr.Recurrent.
	Sequences []Definition
	Lengths   []Definition
}

// Branch is one case of a formula.
type Branch struct {
	When *expr.Node // nil for "always"
	Void bool       // the truss is a mechanism, and the rest is empty
	Body *expr.Node
	// Where defines the letters in Body.
	Where []Definition
	// Plain is the same formula with a letter for each sequence of numbers.
	Plain Skeleton
}

// Formula lays out a form. Least gives the least value of each order, which goes without saying.
func (s *Style) Formula(form closed.Form, least []int) *Formula {
	f := &Formula{}
	list := blocks(form)
	slices.SortStableFunc(list, func(a, b block) int {
		return map[bool]int{true: 0, false: 1}[a.void] - map[bool]int{true: 0, false: 1}[b.void]
	})
	for _, b := range list {
		for _, branch := range s.branches(b, list, least) {
			f.add(branch)
		}
	}
	var nodes []*expr.Node
	f.eachNode(func(n **expr.Node) {
		*n = s.nameSequences(*n, f)
		nodes = append(nodes, *n)
	})
	f.Lengths = s.Lengths(nodes...)
	return f
}

// Constant returns the formula of a value with no cases.
func (s *Style) Constant(v value) *Formula {
	return s.Formula(closed.Point(closed.Sample{Values: map[string]value{ValueKey: v}}), nil)
}

// add appends a branch, or widens an earlier one that says the same.
func (f *Formula) add(b Branch) {
	for i, old := range f.Branches {
		if old.When != nil && b.When != nil && old.flat().String() == b.flat().String() {
			f.Branches[i].When = either(old.When, b.When)
			return
		}
	}
	f.Branches = append(f.Branches, b)
}

// either returns "a or b", saying once what the two start with in common.
func either(a, b *expr.Node) *expr.Node {
	parts := func(n *expr.Node) []*expr.Node {
		if n.Op == expr.And {
			return n.Args
		}
		return []*expr.Node{n}
	}
	x, y, k := parts(a), parts(b), 0
	for k < min(len(x), len(y))-1 && x[k].String() == y[k].String() && !(x[k].Name == "<=" && x[k].Args[1].Op == expr.Name) {
		k++
	}
	return expr.All(append(slices.Clone(x[:k]), expr.Either(expr.All(x[k:]...), expr.All(y[k:]...)))...)
}

func (f *Formula) eachNode(visit func(**expr.Node)) {
	for i := range f.Branches {
		b := &f.Branches[i]
		visit(&b.Body)
		visit(&b.Plain.Body)
		for j := range b.Where {
			visit(&b.Where[j].Value)
		}
		for j := range b.Plain.Coefficients {
			visit(&b.Plain.Coefficients[j].Value)
		}
	}
}

func (s *Style) nameSequences(n *expr.Node, f *Formula) *expr.Node {
	return n.Rewrite(func(part *expr.Node) *expr.Node {
		if !part.IsCall(expr.Periodic) && !part.IsCall(expr.Recurrent) {
			return nil
		}
		at := slices.IndexFunc(f.Sequences, func(d Definition) bool { return d.Value.String() == part.String() })
		if at < 0 {
			letters := []string{"α", "β", "γ", "δ", "ε", "ζ", "η", "θ", "ρ"}
			if part.IsCall(expr.Recurrent) {
				letters = []string{"u", "v", "w"}
			}
			at, f.Sequences = len(f.Sequences), append(f.Sequences, Definition{s.Fresh(letters...), part})
		}
		return expr.Var(f.Sequences[at].Name)
	})
}

// branches lays out one block: as one formula, or class by class, whichever reads better.
func (s *Style) branches(b block, all []block, least []int) []Branch {
	g := b.grid.reduce(closed.Sample.Equal)
	condition := func(picked func(point []int) bool) *expr.Node { return s.condition(b, all, least, picked) }
	everywhere := func(point []int) bool { return b.cells[b.place(point)] != nil }
	if b.void {
		return []Branch{{When: condition(everywhere), Void: true}}
	}
	t := setter{s, Inside(b.spans)}
	var distinct []closed.Sample
	for _, cell := range g.cells {
		if cell != nil && !slices.ContainsFunc(distinct, cell.Equal) {
			distinct = append(distinct, *cell)
		}
	}
	var best []Branch
	cost := 1 << 30
	for _, joined := range joinClasses(g, b.names(), len(distinct)) {
		branch := t.branch(joined, b.points(everywhere))
		if branch.When = condition(everywhere); branch.cost() < cost {
			best, cost = []Branch{branch}, branch.cost()
		}
	}
	// Cases must be clearly shorter to win, since one formula is easier to use.
	var cases []Branch
	total := 0
	for _, sample := range distinct {
		picked := func(point []int) bool { return everywhere(point) && g.cells[g.place(point)].Equal(sample) }
		branch := t.branch(sample, b.points(picked))
		branch.When = condition(picked)
		if cases, total = append(cases, branch), total+branch.cost()+16; total > cost {
			return best
		}
	}
	return cases
}

// joinClasses returns the ways to write the classes as one formula.
func joinClasses(g grid[closed.Sample], names []string, distinct int) (ways []closed.Sample) {
	if distinct == 1 {
		return nil
	}
	first := *g.cells[slices.IndexFunc(g.cells, func(c *closed.Sample) bool { return c != nil })]
	for _, join := range []func(grid[value], []string) (value, bool){withWaves, withTables} {
		joined, ok := closed.Sample{Values: map[string]value{}}, true
		for key, model := range first.Values {
			values := newGrid[value](g.periods)
			for k, cell := range g.cells {
				if cell == nil {
					continue
				}
				v := cell.Values[key]
				// Different sums below the line would only multiply up.
				ratio := rational.Quo(v.Den(), model.Den())
				values.cells[k], ok = &v, ok && (ratio.Size() <= 1 || v.IsZero() || model.IsZero() || len(expr.Symbols(ratio)) == 1)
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

// cost measures how much a branch gives a person to read.
func (b Branch) cost() int {
	cost, tables := 0, map[string]bool{}
	for _, d := range append([]Definition{{Value: b.Body}}, b.Where...) {
		cost += Width(d.Value.Rewrite(func(n *expr.Node) *expr.Node {
			if !n.IsCall(expr.Periodic) {
				return nil
			}
			if !tables[n.String()] {
				cost, tables[n.String()] = cost+24+3*len(n.Args), true
			}
			return expr.Var("p")
		}))
	}
	return cost
}

func (t setter) branch(sample closed.Sample, points []map[string]value) (b Branch) {
	p := t.factor(t.nameRoots(sample.Values[ValueKey]))
	b.Body = t.print(p)
	b.Plain = t.skeleton(p, true, points)
	if t.isLong(p, b.Body) {
		short := t.skeleton(p, false, points)
		b.Body = short.Body
		for _, c := range short.Coefficients {
			b.Where = append(b.Where, c.Definition)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(sample.Values)) {
		if name != ValueKey && b.flat().Mentions(name) {
			b.Where = append(b.Where, Definition{name, t.inline(t.nameRoots(sample.Values[name]))})
		}
	}
	return b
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
		name, from, to := expr.Var(span.Name), s.bound(span.From), s.bound(span.To)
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
			parts = append(parts, expr.Relation(from, "<=", name), expr.Relation(name, "<=", to))
		}
	}
	return expr.All(append(parts, where(g, b.names()))...)
}

// bound writes the end of a span unfactored: 2n − 2, as in the file.
func (s *Style) bound(v value) *expr.Node {
	c, num, den := v.Parts()
	if len(num) == 1 || !den.IsConst() {
		return s.Inline(v)
	}
	return expr.Over(s.setter().sum(num.Scale(c.Num())), expr.Number(c.Den()))
}

// flat returns the body with its letters written out.
func (b Branch) flat() *expr.Node {
	if b.Void {
		return &expr.Node{Op: expr.Undefined}
	}
	n := b.Body
	for i := range b.Where {
		n = inline(n, b.Where[i:i+1])
	}
	return n
}

// WriteOut returns an expression of f with its sequences and lengths written out.
func (f *Formula) WriteOut(n *expr.Node) *expr.Node { return inline(inline(n, f.Sequences), f.Lengths) }

// Node returns the whole formula as one expression in the family's own symbols.
func (f *Formula) Node() *expr.Node { return inline(f.Named(), f.Lengths) }

// Named is Node with the lengths still going by their names.
func (f *Formula) Named() *expr.Node {
	var args []*expr.Node
	for _, b := range f.Branches {
		if args = append(args, inline(b.flat(), f.Sequences)); b.When == nil {
			break
		}
		args = append(args, b.When)
	}
	if len(args)%2 == 0 { // the last branch is all that is left
		args = args[:len(args)-1]
	}
	if len(args) == 1 {
		return args[0]
	}
	return &expr.Node{Op: expr.Cases, Args: args}
}

// Choose returns the branch that applies at the values of env, or −1.
func (f *Formula) Choose(env *expr.Env) int {
	return slices.IndexFunc(f.Branches, func(b Branch) bool {
		holds, err := env.Holds(b.When)
		return holds && err == nil
	})
}

// WithSequences returns an expression of f with its sequences written out.
func (f *Formula) WithSequences(n *expr.Node) *expr.Node { return inline(n, f.Sequences) }
