package maple

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/summation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// Bounds on the effort to tidy a worksheet's values. Both are judgements, not measurements.
const (
	mostCandidates = 4  // ways whose value is tried for all the others
	largestStep    = 20 // the size of a counter's step whose sum is put in closed form
)

// A read such as x[2n + 2] may fall in any earlier assignment to x. Each candidate gives a
// condition, in symbols, under which it does. Running the loops for some sample orders then
// shows which candidates occur, and which conditions can go unsaid.

// way is one way in which some reads turn out.
type way struct {
	scope
	values []*expr.Node
	from   *record // the assignment that the last read fell in
}

// each calls visit in every round of a scope, at each sample of the orders, until it returns false.
func (w *worksheet) each(s scope, visit func(env *eval.Env, sample int) bool) {
	var rounds func(env *eval.Env, sample, depth int) bool
	rounds = func(env *eval.Env, sample, depth int) bool {
		w.spend(1)
		if w.err != nil {
			return false
		}
		if depth == len(s.ranges) {
			holds, _ := env.Holds(expr.All(s.when...))
			return !holds || visit(env, sample)
		}
		g := s.ranges[depth]
		from, errFrom := env.Int(g.From)
		to, errTo := env.Int(expr.Apply("floor", g.To))
		step, errStep := env.Int(g.Step)
		if err := errors.Join(errFrom, errTo, errStep); err != nil || step == 0 || max(to, -to, from, -from, step, -step) > maxWork {
			w.fail("the bounds of the loop over %s must be whole numbers within the limit of %d rounds", g.Index, maxWork)
		}
		goOn := w.err == nil
		for k := from; goOn && (step > 0 && k <= to || step < 0 && k >= to); k += step {
			env.Push(g.Index, rational.Whole(k))
			goOn = rounds(env, sample, depth+1)
			env.Pop()
		}
		return goOn
	}
	for sample, point := range w.samples {
		env := new(eval.Env)
		for i, o := range w.orders {
			env.Set(o.Name, rational.Whole(point[i]))
		}
		if !rounds(env, sample, 0) {
			return
		}
	}
}

func (w *worksheet) occurs(s scope) (found bool) {
	w.each(s, func(*eval.Env, int) bool {
		found = true
		return false
	})
	return found
}

func not(n *expr.Node) *expr.Node {
	if opposite := map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}[n.Name]; n.Op == expr.Compare {
		return expr.Relation(n.Args[0], opposite, n.Args[1])
	}
	return &expr.Node{Op: expr.Not, Args: []*expr.Node{n}}
}

// needed drops the conditions that always hold in a scope.
func (w *worksheet) needed(conditions []*expr.Node, in scope) []*expr.Node {
	return slices.DeleteFunc(conditions, func(c *expr.Node) bool { return !w.occurs(in.and(not(c))) })
}

// covers returns the conditions under which a record assigns an index, and its values there.
func (w *worksheet) covers(r *record, index *expr.Node, in scope) (conditions, values []*expr.Node, err error) {
	with, rest := map[string]*expr.Node{}, index
	own, _ := new(eval.Env).Eval(r.index)
	same := notation.Plain.Print(r.index) == notation.Plain.Print(index)
	for _, g := range r.ranges {
		same = same && slices.ContainsFunc(in.ranges, func(h model.Range) bool { return h.Index == g.Index })
	}
	// The index with the longer stride is solved for first: i + n·j is a quotient and a remainder.
	ranges := slices.Clone(r.ranges)
	stride := func(g model.Range) rational.Value {
		num, den := own.In(g.Index)
		if len(num) != 2 || len(den) != 1 {
			return rational.Value{}
		}
		return num[1].Div(den[0])
	}
	if len(ranges) == 2 && stride(ranges[0]).Equal(own.One()) {
		ranges[0], ranges[1] = ranges[1], ranges[0]
	}
	for k, g := range ranges {
		with[g.Index] = expr.Var(g.Index)
		if same {
			continue
		}
		if len(ranges) > 2 || stride(g).IsZero() || k == 1 && !stride(g).Equal(own.One()) {
			return nil, nil, fmt.Errorf("the index on line %d is not linear in its loop", r.pos.Line)
		}
		base := map[string]*expr.Node{g.Index: expr.Int(0)}
		if k == 0 && len(ranges) == 2 {
			base[ranges[1].Index] = ranges[1].From
		} else if k == 1 {
			base[ranges[0].Index] = with[ranges[0].Index]
		}
		with[g.Index] = w.simplify(expr.Over(expr.Sum(rest, expr.Negate(tree.Replace(r.index, base))), algebra.FromValue(stride(g))))
		if k < len(ranges)-1 {
			with[g.Index] = expr.Apply("floor", with[g.Index])
		}
	}
	if len(ranges) == 0 {
		conditions = append(conditions, expr.Relation(index, "==", r.index))
	}
	for _, g := range r.ranges {
		k := with[g.Index]
		from := tree.Replace(g.From, with)
		to := tree.Replace(g.To, with)
		conditions = append(conditions, expr.Relation(expr.Apply("mod", expr.Sum(k, expr.Negate(from)), g.Step), "==", expr.Int(0)))
		if g.Step.Op == expr.Neg {
			from, to = to, from
		}
		conditions = append(conditions, expr.Relation(k, ">=", from), expr.Relation(k, "<=", to))
	}
	for _, c := range r.when {
		conditions = append(conditions, tree.Replace(c, with))
	}
	for _, v := range r.values {
		values = append(values, tree.Replace(v, with))
	}
	return conditions, values, nil
}

// read returns the ways in which a read of an array turns out in a scope; the last assignment wins.
func (w *worksheet) read(array string, index *expr.Node, in scope) (ways []way, err error) {
	index = w.simplify(index)
	for _, r := range slices.Backward(w.arrays[array]) {
		if index.Op == expr.Const && r.index.Op == expr.Const && len(r.ranges) == 0 && !index.Value.Equal(r.index.Value) {
			continue
		}
		conditions, values, err := w.covers(r, index, in)
		if err != nil {
			return nil, err
		}
		if !w.occurs(in.and(conditions...)) {
			continue
		}
		conditions = w.needed(conditions, in)
		ways = append(ways, way{in.and(conditions...), values, r})
		if len(conditions) == 0 {
			return ways, nil
		}
		in = in.and(not(expr.All(conditions...)))
	}
	if !w.occurs(in) {
		return ways, nil
	}
	if !w.zeroed[array] {
		return nil, fmt.Errorf("%s[%s] has no value", array, notation.Plain.Print(index))
	}
	return append(ways, way{in, []*expr.Node{expr.Int(0)}, nil}), nil
}

// resolve replaces all reads in some values.
func (w *worksheet) resolve(values []*expr.Node, in scope) (ways []way, err error) {
	var inner *expr.Node
	for _, v := range values {
		tree.Walk(v, func(part *expr.Node) {
			if part.IsCall(entry) && !reads(part.Args[1]) {
				inner = part
			}
		})
	}
	if inner == nil {
		return []way{{scope: in, values: values}}, nil
	}
	options, err := w.read(inner.Args[0].Name, inner.Args[1], in)
	for _, option := range w.merge(options, in) {
		var replaced []*expr.Node
		for _, v := range values {
			v, err := w.bounded(tree.Rewrite(v, func(part *expr.Node) *expr.Node {
				if part.IsCall(entry) && notation.Plain.Print(part) == notation.Plain.Print(inner) {
					return option.values[0]
				}
				return nil
			}))
			if err != nil {
				return nil, err
			}
			replaced = append(replaced, v)
		}
		more, err := w.resolve(replaced, option.scope)
		if err != nil || w.err != nil {
			return nil, err
		}
		ways = append(ways, more...)
	}
	return ways, err
}

// merge returns one way in place of several, if its value is right for them all.
func (w *worksheet) merge(ways []way, in scope) []way {
	for _, one := range ways[:min(len(ways), mostCandidates)] {
		differs := func(other way) (differs bool) {
			w.each(other.scope, func(env *eval.Env, _ int) bool {
				v, err := env.Eval(expr.Sum(one.values[0], expr.Negate(other.values[0])))
				differs = err != nil || !v.IsZero()
				return !differs
			})
			return differs
		}
		if len(ways) > 1 && !slices.ContainsFunc(ways, differs) {
			return []way{{scope: in, values: one.values}}
		}
	}
	return ways
}

// unchain turns x[i] := x[i − 1] + step into the first entry plus the sum of the steps.
func (w *worksheet) unchain(array string, index, value *expr.Node, in scope) *expr.Node {
	if len(in.ranges) != 1 || len(in.when) > 0 || !in.ranges[0].Step.IsInt(1) {
		return value
	}
	g := in.ranges[0]
	before := func(i *expr.Node) *expr.Node {
		return w.simplify(tree.Replace(index, map[string]*expr.Node{g.Index: expr.Sum(i, expr.Int(-1))}))
	}
	const previous = "§previous"
	step := tree.Rewrite(value, func(part *expr.Node) *expr.Node {
		if part.IsCall(entry) && part.Args[0].Name == array && notation.Plain.Print(w.simplify(part.Args[1])) == notation.Plain.Print(before(expr.Var(g.Index))) {
			return expr.Var(previous)
		}
		return nil
	})
	if !step.Mentions(previous) || reads(step) {
		return value
	}
	v, errStep := new(eval.Env).Eval(expr.Sum(step, expr.Negate(expr.Var(previous))))
	from, errFrom := new(eval.Env).Eval(g.From)
	if errStep != nil || errFrom != nil || v.Has(algebra.Uses(previous)) || v.Den().Has(algebra.Uses(g.Index)) || v.Size() > largestStep {
		return value
	}
	total, err := summation.Close(v, g.Index, from, rational.Symbol(g.Index), nil)
	if err != nil || total.Has(func(x *rational.Var) bool { return x.Atom != nil }) {
		return value
	}
	return expr.Sum(expr.Apply(entry, expr.Var(array), before(g.From)), algebra.FromValue(total))
}
