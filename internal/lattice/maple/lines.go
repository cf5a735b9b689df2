package maple

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
)

// item is a joint, a bar or a load: a record, with what later ones overwrite taken out.
type item struct {
	scope
	index  *expr.Node
	values []*expr.Node
	line   int
}

// items returns what is left in an array, each with the same entry of the other arrays.
func (w *worksheet) items(array string, others ...string) (list []item) {
	for _, r := range w.arrays[array] {
		w.pos = r.pos
		ways, err := w.read(array, r.index, r.scope)
		for _, kept := range ways {
			if kept.from != r || err != nil {
				continue
			}
			values := slices.Clone(r.values)
			for _, other := range others {
				values = append(values, expr.Apply(entry, expr.Var(other), r.index))
			}
			var whole []way
			whole, err = w.resolve(values, kept.scope)
			for _, one := range whole {
				list = append(list, item{one.scope, r.index, one.values, r.pos.Line})
			}
		}
		if err != nil {
			w.problems = append(w.problems, fmt.Sprintf("line %d is not imported: %v", r.pos.Line, err))
		}
	}
	return list
}

func (w *worksheet) dim() int {
	if len(w.arrays["z"]) > 0 {
		return 3
	}
	return 2
}

func (w *worksheet) bars() []item {
	if len(w.arrays["Nbeg"]) > 0 {
		return w.items("Nbeg", "Nend")
	}
	return w.items("N")
}

// ground returns, for each sample, the joints that only anchor a support. Such a joint has
// one bar; or, since these worksheets have an equation for each bar, it is numbered after
// the joints that have equations.
func (w *worksheet) ground(bars []item) []map[int]bool {
	ends := make([][][2]int, len(w.samples))
	for _, bar := range bars {
		w.each(bar.scope, func(env *eval.Env, sample int) bool {
			p, _ := env.Int(bar.values[0])
			q, _ := env.Int(bar.values[1])
			ends[sample] = append(ends[sample], [2]int{p, q})
			return true
		})
	}
	ground := make([]map[int]bool, len(w.samples))
	for sample, list := range ends {
		degree := map[int]int{}
		free := len(list) / w.dim()
		byNumber := len(list)%w.dim() == 0
		inner := false
		for _, e := range list {
			degree[e[0]]++
			degree[e[1]]++
			byNumber = byNumber && min(e[0], e[1]) <= free
		}
		ground[sample] = map[int]bool{}
		for joint, bars := range degree {
			ground[sample][joint] = bars == 1 || byNumber && joint > free && bars <= w.dim()
		}
		for _, e := range list {
			inner = inner || !ground[sample][e[0]] && !ground[sample][e[1]]
		}
		if !inner { // all would be supports, so none is
			ground[sample] = nil
		}
	}
	return ground
}

// sort parts items into those for which a joint is on the ground and those for which it is
// not. A short loop that has both is unrolled.
func (w *worksheet) sort(list []item, ground []map[int]bool, joint func(item) *expr.Node) (on, off []item) {
	for _, it := range list {
		var counts [2]int
		w.each(it.scope, func(env *eval.Env, sample int) bool {
			if k, _ := env.Int(joint(it)); ground[sample][k] {
				counts[0]++
			} else if sample > 0 || len(w.samples) == 1 {
				counts[1]++
			}
			return true
		})
		// At the least order a true joint can be left with one bar, so the others decide.
		switch rounds := it.unroll(0); {
		case counts[1] == 0 && counts[0] > 0:
			on = append(on, it)
		case counts[0] > 0 && rounds != nil:
			a, b := w.sort(rounds, ground, joint)
			on, off = append(on, a...), append(off, b...)
		default:
			off = append(off, it)
			if counts[0] >= len(w.samples) {
				w.problems = append(w.problems, fmt.Sprintf("line %d mixes the truss with what look like its supports; part them by hand", it.line))
			}
		}
	}
	return on, off
}

// unroll returns the item in each round of one of its loops, or nil unless that is a short one.
func (it item) unroll(depth int) (rounds []item) {
	const longest = 12 // rounds; a judgement of how many lines still read well
	if depth >= len(it.ranges) || !it.ranges[depth].Step.IsInt(1) {
		return nil
	}
	g := it.ranges[depth]
	last, err := new(eval.Env).Int(expr.Sum(g.To, expr.Negate(g.From)))
	for k := 0; err == nil && last < longest && k <= last; k++ {
		rounds = append(rounds, it.at(depth, expr.Sum(g.From, expr.Int(k))))
	}
	return rounds
}

// at returns the item in one round of one of its loops.
func (it item) at(depth int, value *expr.Node) item {
	with := map[string]*expr.Node{it.ranges[depth].Index: value}
	replace := func(list []*expr.Node) (out []*expr.Node) {
		for _, n := range list {
			out = append(out, tree.Replace(n, with))
		}
		return out
	}
	one := item{scope{when: replace(it.when)}, tree.Replace(it.index, with), replace(it.values), it.line}
	for _, g := range slices.Concat(it.ranges[:depth], it.ranges[depth+1:]) {
		g.From, g.To = tree.Replace(g.From, with), tree.Replace(g.To, with)
		one.ranges = append(one.ranges, g)
	}
	return one
}

// text writes an expression, and notes the symbols in it.
func (w *worksheet) text(n *expr.Node) string {
	n = w.simplify(n)
	for _, use := range n.FreeNames() {
		if !w.isWhole(use.Name) && !slices.Contains(w.declared, use.Name) {
			w.declared = append(w.declared, use.Name)
		}
	}
	tree.Walk(n, func(part *expr.Node) {
		if part.Op != expr.Call || !slices.Contains([]string{"cos", "sin", "tan", "cot"}, part.Name) {
			return
		}
		for _, use := range part.FreeNames() {
			if !w.isWhole(use.Name) && !slices.Contains(w.angles, use.Name) {
				w.angles = append(w.angles, use.Name)
				w.remark("%s is taken as an angle between 0 and 90°", use.Name)
			}
		}
	})
	return notation.Plain.Print(n)
}

func (w *worksheet) vector(parts []*expr.Node) string {
	var texts []string
	for _, n := range parts {
		texts = append(texts, w.text(n))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// tail writes the ranges and the conditions that are needed.
func (w *worksheet) tail(s scope) (text string) {
	for i, g := range s.ranges {
		text += []string{"  for ", ", "}[min(i, 1)] + g.Index + " = " + w.text(g.From) + ".." + w.text(w.rounded(g.To))
		if !g.Step.IsInt(1) {
			text += " step " + w.text(g.Step)
		}
	}
	for k := len(s.when) - 1; k >= 0; k-- {
		if rest := (scope{s.ranges, slices.Delete(slices.Clone(s.when), k, k+1)}); len(s.ranges)+len(w.orders) == 0 || !w.occurs(rest.and(not(s.when[k]))) {
			s = rest
		}
	}
	if len(s.when) > 0 {
		text += " if " + w.text(expr.All(s.when...))
	}
	return text
}

// rounded rounds a bound down if it can be a fraction, as in "to n/2".
func (w *worksheet) rounded(bound *expr.Node) *expr.Node {
	divides := false
	tree.Walk(w.simplify(bound), func(n *expr.Node) { divides = divides || n.Op == expr.Div })
	if divides && !bound.IsCall("floor") {
		return expr.Apply("floor", bound)
	}
	return bound
}

// sections are the lines of the family file, by kind.
type sections struct{ nodes, bars, supports, loads []string }

func (w *worksheet) lines() (out sections) {
	axes := []string{"x", "y", "z"}[:w.dim()]
	bars := w.bars()
	ground := w.ground(bars)
	_, joints := w.sort(w.items("x", axes[1:]...), ground, func(it item) *expr.Node { return it.index })
	for _, it := range joints {
		out.nodes = append(out.nodes, fmt.Sprintf("node J[%s] = %s%s", w.text(it.index), w.vector(it.values), w.tail(it.scope)))
	}
	for end := range 2 {
		var links []item
		links, bars = w.sort(bars, ground, func(it item) *expr.Node { return it.values[1-end] })
		for _, it := range links {
			out.supports = append(out.supports, w.supports(it, it.values[end], it.values[1-end], axes)...)
		}
	}
	for _, it := range bars {
		out.bars = append(out.bars, fmt.Sprintf("bar B[%s] = J[%s], J[%s]%s", w.text(it.index), w.text(it.values[0]), w.text(it.values[1]), w.tail(it.scope)))
	}
	for _, array := range slices.Sorted(maps.Keys(w.arrays)) {
		if name, _, _ := strings.Cut(array, "_"); isLoad(name) {
			for _, it := range w.items(array) {
				out.loads = append(out.loads, w.loads(array, it)...)
			}
		}
	}
	return out
}

// supports writes a bar to the ground as a link along that bar.
func (w *worksheet) supports(it item, joint, anchor *expr.Node, axes []string) (lines []string) {
	var offset []*expr.Node
	for _, axis := range axes {
		offset = append(offset, expr.Sum(expr.Apply(entry, expr.Var(axis), joint), expr.Negate(expr.Apply(entry, expr.Var(axis), anchor))))
	}
	ways, err := w.resolve(offset, it.scope)
	if err != nil {
		w.problems = append(w.problems, fmt.Sprintf("the support on line %d is not imported: %v", it.line, err))
	}
	for _, one := range ways {
		var along []string
		for axis, n := range one.values {
			if !w.simplify(n).IsInt(0) {
				along = append(along, axes[axis])
			}
		}
		if len(along) != 1 {
			along = []string{w.vector(one.values)}
		}
		lines = append(lines, fmt.Sprintf("support J[%s] along %s%s  # bar %s, to the ground joint %s",
			w.text(joint), along[0], w.tail(one.scope), w.text(it.index), w.text(anchor)))
	}
	return lines
}

// loads writes entries of a right-hand side. Joint j has its equations just below dim·j,
// and a positive entry is a force against the axis.
func (w *worksheet) loads(name string, it item) (lines []string) {
	dim := w.dim()
	force := expr.Negate(it.values[0])
	if len(slices.DeleteFunc(force.FreeNames(), func(use *expr.Node) bool { return w.isWhole(use.Name) })) == 0 {
		force = expr.Product(force, expr.Var(family.ForceSymbol))
	}
	for axis := 0; axis < dim && !w.simplify(force).IsInt(0); axis++ {
		row := expr.Sum(it.index, expr.Int(dim-1-axis))
		if in := it.and(expr.Relation(expr.Apply("mod", row, expr.Int(dim)), "==", expr.Int(0))); w.occurs(in) {
			parts := slices.Repeat([]*expr.Node{expr.Int(0)}, dim)
			parts[axis] = force
			lines = append(lines, fmt.Sprintf("load %s = %s at J[%s]%s", name, w.vector(parts), w.text(expr.Over(row, expr.Int(dim))), w.tail(in)))
		}
	}
	return lines
}
