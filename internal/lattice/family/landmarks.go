package family

import (
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// A formula can hold for hundreds of orders and then fail, because of one constant in
// the file: min(n, 400). This file finds where that can happen.
//
// Every bound of a range, index of a joint and zero of a condition is a position along
// the truss that moves with the order. The pattern can change only where two positions
// pass each other, or where a condition on the order alone changes its truth. Those
// orders are the landmarks. Finding too many costs only a few more solves, so both
// sides of every min, max and abs are taken as if both applied.

// Landmarks says where, along one order, the file's constants can change a pattern.
type Landmarks struct {
	Orders []int // rising
	Period int   // that the file's steps, mods and floors can bring in
}

// maxAlternatives bounds the work on one expression or line.
const maxAlternatives = 400

// valueSet holds distinct values, by their keys.
type valueSet map[string]rational.Value

func (s valueSet) add(values ...rational.Value) {
	for _, v := range values {
		if len(s) < 10*maxAlternatives {
			s[v.String()] = v
		}
	}
}

func (s valueSet) list() (values []rational.Value) {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		values = append(values, s[key])
	}
	return values
}

type surveyor struct {
	env      *expr.Env
	order    string
	period   int
	switches valueSet // of the current line: the pattern can change where one is zero
	known    map[string]survey
	pools    map[string]valueSet // positions that can be compared with each other
	marks    map[int]bool
}

// survey is what a let brings to each line that uses it.
type survey struct{ values, switches []rational.Value }

// Landmarks surveys the order after those whose values are given. Later orders are
// surveyed like indices that start at their least values.
func (f *Family) Landmarks(before ...int) Landmarks {
	s := &surveyor{env: f.Env(before...), order: f.Orders[len(before)].Name, period: 1,
		known: map[string]survey{}, pools: map[string]valueSet{}, marks: map[int]bool{}}
	var later []Range
	for _, o := range f.Orders[len(before)+1:] {
		later = append(later, Range{Index: o.Name, From: expr.Int(o.Least)})
	}
	survey := func(line Line, refs []Ref, at []*expr.Node, others ...*expr.Node) {
		line.Ranges = slices.Concat(later, line.Ranges)
		s.line(line, refs, at, others)
	}
	for _, n := range f.Nodes {
		survey(n.Line, []Ref{n.Ref}, n.At.Parts)
		if n.Alias != nil {
			survey(n.Line, []Ref{*n.Alias}, nil)
		}
	}
	for _, b := range f.Bars {
		survey(b.Line, []Ref{b.From, b.To}, nil, append(slices.Clone(b.Ref.Indices), b.Stiffness)...)
	}
	for _, l := range f.Supports {
		for _, v := range l.Along {
			survey(l.Line, []Ref{l.Joint}, nil, v.Parts...)
		}
	}
	for _, l := range f.Loads {
		survey(l.Line, []Ref{l.Joint}, nil, l.Force.Parts...)
	}
	for _, l := range f.Finds {
		survey(l.Line, []Ref{l.Target}, nil, l.Along.Parts...)
	}
	for _, pool := range s.pools {
		positions := pool.list()
		for _, p := range positions {
			for i := 0; i < len(positions) && p.Size() > 0; i++ {
				s.mark(p.Sub(positions[i]))
			}
		}
	}
	return Landmarks{slices.Sorted(maps.Keys(s.marks)), s.period}
}

func (s *surveyor) line(line Line, refs []Ref, at, others []*expr.Node) {
	s.switches = valueSet{}
	pools := map[string]valueSet{"index": {}}
	for _, ref := range refs {
		for _, n := range ref.Indices {
			pools["index"].add(s.alternatives(n)...)
		}
	}
	for axis, n := range at {
		for _, v := range s.alternatives(n) {
			isSymbol := func(x *rational.Var) bool { return x.Name != s.order && !line.hasIndex(x.Name) }
			for _, g := range v.Num().Collect(isSymbol) {
				key := "xyz"[axis:axis+1] + g.Mono.String()
				if pools[key] == nil {
					pools[key] = valueSet{"0": {}}
				}
				if !v.Den().Has(isSymbol) {
					pools[key].add(rational.Quo(g.Coef, v.Den()))
				}
			}
		}
	}
	for _, n := range append(others, line.If) {
		s.alternatives(n)
	}
	for _, g := range slices.Backward(line.Ranges) {
		s.eliminate(g, pools)
	}
	for _, v := range s.switches {
		s.mark(v)
	}
	for key, pool := range pools {
		if s.pools[key] == nil {
			s.pools[key] = valueSet{}
		}
		s.pools[key].add(pool.list()...)
	}
}

// eliminate replaces an index, everywhere, by each place at which something happens to it.
func (s *surveyor) eliminate(g Range, pools map[string]valueSet) {
	places := valueSet{}
	places.add(slices.Concat(s.alternatives(g.From), s.alternatives(g.To))...)
	for _, step := range s.alternatives(g.Step) {
		s.notePeriod(step)
	}
	for _, v := range s.switches.list() {
		if num, _ := v.In(g.Index); len(num) == 2 {
			places.add(num[0].Div(num[1]).Neg())
		} else {
			for _, root := range zeros(v, g.Index) {
				places.add(rational.Whole(root))
			}
		}
	}
	list := places.list()
	list = list[:min(len(list), maxAlternatives/10)]
	for _, set := range append(slices.Collect(maps.Values(pools)), s.switches) {
		for _, v := range set.list() {
			if !v.Has(expr.Uses(g.Index)) {
				continue
			}
			delete(set, v.String())
			for _, place := range list {
				env := new(expr.Env)
				env.Set(g.Index, place)
				if w, err := env.Substitute(v); err == nil {
					set.add(w)
				}
			}
		}
	}
	for i, p := range list {
		for _, q := range list[:i] {
			s.switches.add(p.Sub(q))
		}
	}
}

func (s *surveyor) notePeriod(v rational.Value) {
	const longest = 240 // beyond this the periods are covered one by one, not together
	if p, ok := v.Coef().Abs().Num().Int(); ok && p > 0 && v.Size() == 0 {
		if p > MaxItems || rational.LCM(s.period, p) > longest {
			s.period = max(s.period, p)
		} else {
			s.period = rational.LCM(s.period, p)
		}
	}
}

// alternatives returns the smooth expressions that n can equal, and notes its switches.
func (s *surveyor) alternatives(n *expr.Node) []rational.Value {
	if n == nil {
		return nil
	}
	if def := s.env.Defs[n.Name]; n.Op == expr.Name && def != nil {
		if _, ok := s.known[n.Name]; !ok {
			outer := s.switches
			s.switches = valueSet{}
			s.known[n.Name] = survey{values: []rational.Value{rational.Symbol(n.Name)}}
			values := s.alternatives(def)
			s.known[n.Name] = survey{values, s.switches.list()}
			s.switches = outer
		}
		s.switches.add(s.known[n.Name].switches...)
		return s.known[n.Name].values
	}
	if len(n.Args) > 2 && (n.Op == expr.Add || n.Op == expr.Mul) { // two at a time, to merge equal outcomes early
		half := len(n.Args) / 2
		n = &expr.Node{Op: n.Op, Args: []*expr.Node{{Op: n.Op, Args: n.Args[:half]}, {Op: n.Op, Args: n.Args[half:]}}}
	}
	args := make([][]rational.Value, len(n.Args))
	for i, a := range n.Args {
		args[i] = s.alternatives(a)
	}
	if n.Op == expr.Compare || n.IsCall("min") || n.IsCall("max") || n.IsCall("mod") {
		all := slices.Concat(args...)
		all = all[:min(len(all), maxAlternatives/4)]
		for i, p := range all {
			for _, q := range all[:i] {
				s.switches.add(p.Sub(q))
			}
		}
		if n.IsCall("mod") {
			for _, m := range args[1] {
				s.notePeriod(m)
			}
			all = append(all, rational.Value{})
		}
		return all
	}
	if n.IsCondition() || n.IsCall("sum") {
		return []rational.Value{{}}
	}
	out := valueSet{}
	for _, values := range combinations(args) {
		s.smooth(n, values, out)
	}
	return out.list()
}

// smooth adds to out what n can equal, given one value for each argument.
func (s *surveyor) smooth(n *expr.Node, values []rational.Value, out valueSet) {
	switch {
	case len(values) == 1 && expr.IsNumeric(values[0]):
	case n.IsCall("abs"):
		s.switches.add(values[0])
		out.add(values[0], values[0].Neg())
		return
	case n.IsCall("floor"):
		x := values[0]
		s.switches.add(x, x.Sub(x.One()))
		for _, t := range x.Num() {
			s.notePeriod(t.Coef.Den().Value())
		}
		out.add(x)
		return
	case n.IsCall("sqrt"):
		s.switches.add(values[0])
	case n.Op == expr.Div:
		s.switches.add(values[1])
	}
	folded := &expr.Node{Op: n.Op, Name: n.Name, Value: n.Value}
	for _, v := range values {
		folded.Args = append(folded.Args, &expr.Node{Value: v})
	}
	if v, err := s.env.Eval(folded); err == nil {
		out.add(v)
	} else { // such as (−1)ⁱ or cos(πi/2)
		out.add(rational.Whole(1), rational.Whole(-1))
	}
}

func combinations(args [][]rational.Value) [][]rational.Value {
	all := [][]rational.Value{nil}
	for _, options := range args {
		var next [][]rational.Value
		for _, start := range all {
			for _, v := range options[:min(len(options), max(0, maxAlternatives-len(next)))] {
				next = append(next, append(slices.Clone(start), v))
			}
		}
		all = next
	}
	return all
}

func (s *surveyor) mark(v rational.Value) {
	for _, n := range zeros(v, s.order) {
		s.marks[n] = true
	}
}

// zeros returns the positive whole numbers at or just after which v, a function of the
// named variable alone, changes sign.
func zeros(v rational.Value, name string) (found []int) {
	if !slices.Equal(expr.Symbols(v), []string{name}) {
		return nil
	}
	if p := v.Num(); !p.Has(func(x *rational.Var) bool { return x.Name != name }) && p.Degree(name) <= 1 {
		if d := p.Dense(); len(d) == 2 {
			if root := -d[0].Div(d[1]).Float64(); root >= 1 {
				return []int{int(min(root, math.MaxInt32))}
			}
		}
		return nil
	}
	sign := func(n int) (int, bool) {
		env := new(expr.Env)
		env.Set(name, rational.Whole(n))
		if w, err := env.Substitute(v.Num().Value()); err == nil {
			return expr.Sign(w)
		}
		return 0, false
	}
	for low := 1; low < MaxItems; low += 1 + low/8 {
		from, to := low, low+1+low/8
		first, ok := sign(from)
		if last, alsoOK := sign(to); !ok || !alsoOK || first == last {
			continue
		}
		for to-from > 1 {
			if s, _ := sign((from + to) / 2); s == first {
				from = (from + to) / 2
			} else {
				to = (from + to) / 2
			}
		}
		found = append(found, from)
	}
	return found
}
