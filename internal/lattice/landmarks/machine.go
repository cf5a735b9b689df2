package landmarks

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// exactFloats is where floats stop telling whole numbers apart.
const exactFloats = 1 << 53

// machine compiles expressions to functions on floats, some hundred times as fast as exact evaluation.
type machine struct {
	defs    map[string]*expr.Node
	names   map[string]*float64 // the orders, symbols and definitions
	orders  []*float64
	prelude []func() // what is the same in all rounds, worked out once an order
	tallies []*float64
	work    int
	// hasKinks says that some root may be an absolute value, though the cells take it as smooth.
	hasKinks bool
}

// scope gives the places of the indices.
type scope map[string]*float64

func (s scope) with(name string) (scope, *float64) {
	inner := scope{}
	maps.Copy(inner, s)
	inner[name] = new(float64)
	return inner, inner[name]
}

func newMachine(f *family.Family) *machine {
	pi := math.Pi
	m := &machine{defs: f.Env().Defs, names: map[string]*float64{expr.Pi: &pi}}
	for _, o := range f.Orders {
		m.names[o.Name] = new(float64)
		m.orders = append(m.orders, m.names[o.Name])
	}
	return m
}

func (m *machine) tally() *float64 {
	m.tallies = append(m.tallies, new(float64))
	return m.tallies[len(m.tallies)-1]
}

func (m *machine) start(point []int) {
	for k, n := range point {
		*m.orders[k] = float64(n)
	}
	for _, tally := range m.tallies {
		*tally = 0
	}
	for _, step := range m.prelude {
		step()
	}
}

// rounding is the relative difference below which two floats count as equal.
const rounding = 1e-13

func compare(x, y float64) float64 {
	if math.Abs(x-y) <= rounding*max(1, math.Abs(x)) && !math.IsInf(x, 0) {
		return 0
	}
	return float64(cmp.Compare(x, y))
}

func floor(x float64) float64 { return math.Floor(x + rounding*max(1, math.Abs(x))) }

// loop runs the given number of rounds at each end of some ranges.
func (m *machine) loop(ranges []model.Range, rounds float64, body func(scope) func(), s scope) func() {
	if len(ranges) == 0 {
		return body(s)
	}
	g := ranges[0]
	from, to, step := m.compile(g.From, s), m.compile(g.To, s), m.compile(g.Step, s)
	s, index := s.with(g.Index)
	inner := m.loop(ranges[1:], rounds, body, s)
	return func() {
		first, stride := from(), step()
		last := floor((to() - first) / stride)
		for k := 0.0; k <= last && m.work < mostWork; k++ {
			if k == rounds {
				k = max(k, last+1-rounds)
			}
			*index = first + k*stride
			m.work++
			inner()
		}
	}
}

// ends runs a body at both bounds of some ranges, even if they are empty.
func (m *machine) ends(ranges []model.Range, s scope, body func(scope) func()) func() {
	if len(ranges) == 0 {
		return body(s)
	}
	bounds := m.compileAll([]*expr.Node{ranges[0].From, ranges[0].To}, s)
	s, index := s.with(ranges[0].Index)
	inner := m.ends(ranges[1:], s, body)
	return func() {
		for _, bound := range bounds {
			*index = bound()
			inner()
		}
	}
}

func (m *machine) compileAll(nodes []*expr.Node, s scope) (compiled []func() float64) {
	for _, n := range nodes {
		compiled = append(compiled, m.compile(n, s))
	}
	return compiled
}

// compile returns an expression as a function. Truth is 1, and so is nil.
func (m *machine) compile(n *expr.Node, s scope) func() float64 {
	switch {
	case n == nil:
		return func() float64 { return 1 }
	case n.Op == expr.Const:
		x := eval.Float64(n.Value)
		return func() float64 { return x }
	case n.Op == expr.Name:
		place := cmp.Or(s[n.Name], m.name(n.Name, s))
		return func() float64 { return *place }
	case len(s) > 0 && !n.Mentions(slices.Collect(maps.Keys(s))...):
		place := new(float64)
		m.hoist(place, n)
		return func() float64 { return *place }
	case n.IsCall("sum"):
		return m.sum(n.Args[0], model.Range{Index: n.Args[1].Name, From: n.Args[2], To: n.Args[3]}, s)
	case n.IsCall("harmonic"):
		term := expr.Raise(expr.Var("j'"), expr.Negate(append(n.Args[1:len(n.Args):len(n.Args)], expr.Int(1))[0]))
		return m.sum(term, model.Range{Index: "j'", From: expr.Int(1), To: n.Args[0]}, s)
	}
	args := m.compileAll(n.Args, s)
	m.watchHidden(n, s, args)
	if n.IsCall(expr.Periodic) {
		return func() float64 {
			return args[1+max(0, min(len(args)-2, int(modulo(args[0](), float64(len(args)-1)))))]()
		}
	}
	result := args[0]
	if len(args) == 1 {
		f := m.unary(n)
		return func() float64 { return f(args[0]()) }
	}
	for _, next := range args[1:] {
		left, f := result, m.binary(n)
		result = func() float64 { return f(left(), next()) }
	}
	return result
}

func modulo(x, y float64) float64 { return x - y*floor(x/y) }

func (m *machine) hoist(place *float64, n *expr.Node) {
	work := m.compile(n, nil)
	m.prelude = append(m.prelude, func() { *place = work() })
}

// name returns the place of an order, a definition or a symbol, which gets some positive value.
func (m *machine) name(name string, s scope) *float64 {
	if m.names[name] == nil && s[name] == nil {
		x := math.Sqrt(float64(2 + len(m.names)))
		m.names[name] = &x
		if def := m.defs[name]; def != nil {
			m.hoist(&x, def)
		}
	}
	return m.names[name]
}

func (m *machine) sum(term *expr.Node, over model.Range, s scope) func() float64 {
	var total float64
	run := m.loop([]model.Range{over}, math.Inf(1), func(s scope) func() {
		add := m.compile(term, s)
		return func() { total += add() }
	}, s)
	return func() float64 {
		total = 0
		run()
		return total
	}
}

// noting returns a function that adds its argument to a new tally, and passes it on.
func (m *machine) noting() func(float64) float64 {
	tally := m.tally()
	return func(answer float64) float64 {
		if math.Abs(answer) < exactFloats {
			*tally += answer
		}
		return answer
	}
}

func (m *machine) unary(n *expr.Node) func(float64) float64 {
	switch {
	case n.Op == expr.Neg:
		return func(x float64) float64 { return -x }
	case n.Op == expr.Not:
		return func(x float64) float64 { return 1 - x }
	case n.Name == "abs":
		note := m.noting()
		return func(x float64) float64 { return x * note(compare(x, 0)) }
	case n.Name == "floor":
		note := m.noting()
		return func(x float64) float64 { return note(floor(x)) }
	}
	functions := map[string]func(float64) float64{"sqrt": math.Sqrt, "cos": math.Cos, "sin": math.Sin, "tan": math.Tan, "cot": func(x float64) float64 { return 1 / math.Tan(x) }, "ln": math.Log}
	if f := functions[n.Name]; f != nil {
		return f
	}
	return func(x float64) float64 { return x }
}

func (m *machine) binary(n *expr.Node) func(x, y float64) float64 {
	switch n.Op {
	case expr.Add:
		return func(x, y float64) float64 { return x + y }
	case expr.Mul, expr.And:
		return func(x, y float64) float64 { return x * y }
	case expr.Or:
		return math.Max
	case expr.Div:
		return func(x, y float64) float64 { return x / y }
	case expr.Pow:
		return math.Pow
	}
	note := m.noting()
	if n.Name == "mod" {
		return func(x, y float64) float64 { return x - y*note(floor(x/y)) }
	}
	// The answers when x is below, at and above y. For min and max, 1 picks x.
	answers := map[string][3]float64{
		"==": {0, 1, 0}, "!=": {1, 0, 1}, "<": {1, 0, 0}, "<=": {1, 1, 0}, ">": {0, 0, 1}, ">=": {0, 1, 1}, "min": {1, 1, 0}, "max": {0, 1, 1},
	}[n.Name]
	return func(x, y float64) float64 {
		answer := note(answers[int(compare(x, y))+1])
		switch {
		case n.Op == expr.Compare:
			return answer
		case answer == 1:
			return x
		}
		return y
	}
}
