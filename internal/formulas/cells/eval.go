package cells

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// Scope evaluates expressions on a path. A value equals, at every point of the cell, what
// expr.Env gives there, and each division in it has been shown to be by no zero. What holds
// no variable is left to expr.Env itself.
type Scope struct {
	*Path
	defs   map[string]*expr.Node
	known  map[string]*value // the definitions; nil while one is being worked out
	values map[string]value
}

// Scope returns a scope with names for some expressions, as in expr.Env.Defs.
func (p *Path) Scope(defs map[string]*expr.Node) Scope {
	return Scope{Path: p, defs: defs, known: map[string]*value{}}
}

// Bind returns the scope with a value for an index.
func (s Scope) Bind(name string, v value) Scope {
	bound := map[string]value{}
	maps.Copy(bound, s.values)
	bound[name] = v
	s.values = bound
	return s
}

// show writes a value for a message, or the start of a long one. A variable whose name was made
// unique by primes goes without them.
func show(x value) string {
	const longest = 80 // characters: a line
	text := []rune(strings.ReplaceAll(expr.Text.Print(expr.FromValue(x)), "'", ""))
	if len(text) > longest {
		return string(text[:longest/2]) + "…"
	}
	return string(text)
}

// Eval returns the value of n. A failure is placed in n, and is expr.ErrUndefined where no case applies.
func (s Scope) Eval(n *expr.Node) value {
	s.Adopt(s.ctx.Err())
	if s.Failed() {
		return value{}
	}
	v := s.eval(n)
	if s.Failed() {
		s.place(n)
		return value{}
	}
	return v
}

func (s Scope) place(n *expr.Node) {
	if n.Pos.Line > 0 && !errors.Is(s.failure.Err, expr.ErrUndefined) {
		s.failure.Err = source.At(n.Pos, s.failure.Err)
	}
}

func (s Scope) eval(n *expr.Node) value {
	switch n.Op {
	case expr.Const:
		return n.Value
	case expr.Name:
		return s.lookup(n.Name)
	case expr.Neg:
		return s.Eval(n.Args[0]).Neg()
	case expr.Add:
		if v, ok := expr.AsRatio(n, s.constant); ok {
			return v
		}
		return rational.Sum(s.EvalAll(n.Args))
	case expr.Mul:
		product := rational.Whole(1)
		for _, factor := range s.EvalAll(n.Args) {
			product = product.Mul(factor)
		}
		return product
	case expr.Div:
		return s.Divide(s.Eval(n.Args[0]), s.Eval(n.Args[1]))
	case expr.Pow:
		return s.power(s.Eval(n.Args[0]), s.Eval(n.Args[1]))
	case expr.Call:
		return s.call(n)
	case expr.Cases:
		for pair := range slices.Chunk(n.Args, 2) {
			if len(pair) == 1 || s.Holds(pair[1]) {
				return s.Eval(pair[0])
			}
		}
	}
	s.Fail(expr.ErrUndefined)
	return value{}
}

// constant returns the value of n if that is the same throughout the cell.
func (s Scope) constant(n *expr.Node) (value, bool) {
	v := s.Eval(n)
	return v, !s.Failed() && !v.Has(s.cell.varies)
}

// EvalAll returns the values of some expressions.
func (s Scope) EvalAll(nodes []*expr.Node) []value {
	values := make([]value, len(nodes))
	for i, n := range nodes {
		values[i] = s.Eval(n)
	}
	return values
}

func (s Scope) lookup(name string) value {
	if v, ok := s.values[name]; ok {
		return v
	}
	if s.defs[name] == nil {
		return s.delegate(expr.Name, name)
	}
	v, seen := s.known[name]
	if seen && v == nil {
		s.GiveUp("%s is defined by itself", name)
		return value{}
	}
	if seen {
		return *v
	}
	s.known[name], s.values = nil, nil // a definition sees no index
	defined := s.Eval(s.defs[name])
	s.known[name] = &defined
	if s.Failed() {
		delete(s.known, name)
	}
	return defined
}

// delegate has expr.Env take one step that needs no decision about the variables.
func (p *Path) delegate(op expr.Op, name string, args ...value) value {
	if (name == "sqrt" || op == expr.Pow && !args[1].Coef().IsInt()) && hidesSign(args[0]) {
		p.GiveUp("the sign of %s cannot be decided", show(args[0].Den().Value()))
		return value{}
	}
	n := &expr.Node{Op: op, Name: name}
	for _, v := range args {
		n.Args = append(n.Args, &expr.Node{Value: v})
	}
	v, err := (&expr.Env{Roomy: true}).Eval(n)
	if err != nil {
		p.GiveUp("%w", err)
		return value{}
	}
	return v
}

// hidesSign reports whether a nested root of x would take for positive a denominator that only
// looks so, as an open sum does.
func hidesSign(x value) bool {
	if !x.Has(rational.IsRoot) || x.Den().Sign() <= 0 {
		return false
	}
	sign, _ := expr.Sign(x.Den().Value())
	return sign <= 0
}

// Holds returns the truth of a condition. Nil always holds.
func (s Scope) Holds(n *expr.Node) bool {
	if n == nil {
		return true
	}
	switch n.Op {
	case expr.Not:
		return !s.Holds(n.Args[0])
	case expr.Or:
		return slices.ContainsFunc(n.Args, s.Holds)
	case expr.And:
		return !slices.ContainsFunc(n.Args, func(part *expr.Node) bool { return !s.Holds(part) })
	}
	x := s.Eval(n.Args[0]).Sub(s.Eval(n.Args[1]))
	var holds bool
	switch n.Name {
	case ">=", "<":
		holds = s.NonNegative(x) == (n.Name == ">=")
	case "<=", ">":
		holds = s.NonNegative(x.Neg()) == (n.Name == "<=")
	default:
		holds = (s.Sign(x) == 0) == (n.Name == "==")
	}
	if s.Failed() {
		s.place(n)
	}
	return holds
}

// Divide returns x/y, and fails where y is zero.
func (p *Path) Divide(x, y value) value {
	if !p.NonZero(y) {
		p.Fail(rational.ErrDivisionByZero)
	}
	if p.Failed() {
		return value{}
	}
	return x.Div(y)
}

// Sqrt returns the square root of x. A factor whose sign does not show stays under the root.
func (p *Path) Sqrt(x value) value {
	if !x.Has(p.cell.varies) {
		return p.delegate(expr.Call, "sqrt", x)
	}
	root, err := x.SqrtWith(func(f rational.Poly) int {
		switch v := f.Value(); {
		case !v.Has(p.cell.varies):
			sign, _ := expr.Sign(v)
			return sign
		case !p.cell.isPolynomial(v):
			sign, _ := p.cell.definite(f)
			return sign
		case p.NonNegative(v):
			return 1
		}
		return -1
	})
	switch {
	case errors.Is(err, rational.ErrNegativeRoot) && !p.NonZero(x):
		return value{}
	case errors.Is(err, rational.ErrNegativeRoot):
		p.Fail(err)
	case err != nil:
		p.GiveUp("%w", err)
	}
	return root
}

func (p *Path) power(base, exponent value) value {
	if exponent.Has(p.cell.varies) {
		return p.exponential(base, exponent)
	}
	r, plain := exponent.Rat()
	if plain && r.Sign() < 0 {
		return p.Divide(base.One(), p.power(base, exponent.Neg()))
	}
	switch {
	case plain && r.IsInt() || !base.Has(p.cell.varies):
		return p.delegate(expr.Pow, "", base, exponent)
	case plain && r.Add(r).IsInt():
		return p.delegate(expr.Pow, "", base, r.Floor().Value()).Mul(p.Sqrt(base))
	}
	p.GiveUp("%s is raised to the power %s", show(base), show(exponent))
	return value{}
}

// exponential returns a power whose exponent varies. A negative base splits the cell by parity.
func (p *Path) exponential(base, exponent value) value {
	if base.Has(p.cell.varies) {
		base, exponent = p.Simplify(base), p.Simplify(exponent)
		if !exponent.Has(p.cell.varies) {
			return p.power(base, exponent)
		}
	}
	sign, known := expr.Sign(base)
	if !known && isRatio(base.Shape()) && p.cell.isPolynomial(exponent) {
		// Powers of one base multiply alike whatever its sign, if all are taken on one complex branch.
		sign, known = base.Coef().Sign(), true
	}
	if base.Has(p.cell.varies) || !known || sign == 0 || !p.cell.isPolynomial(exponent) {
		p.GiveUp("%s is raised to the power %s", show(base), show(exponent))
		return value{}
	}
	if sign > 0 {
		return p.delegate(expr.Pow, "", base, exponent)
	}
	parity := p.Remainder(exponent, 2)
	if !parity.IsInt() {
		p.Fail(errors.New("fractional power of a negative number"))
	}
	return p.delegate(expr.Pow, "", base.Neg(), exponent).Scale(rational.Int(1).Sub(parity.Add(parity)))
}

func (s Scope) call(n *expr.Node) value {
	switch n.Name {
	case "sum":
		return s.sum(n.Args[0], n.Args[1].Name, s.Eval(n.Args[2]), s.Eval(n.Args[3]))
	case expr.Periodic:
		k, whole := s.Remainder(s.Eval(n.Args[0]), len(n.Args)-1).Int()
		if !whole {
			s.Fail(errors.New("the index of a periodic table must be whole"))
			return value{}
		}
		return s.Eval(n.Args[1+k])
	}
	args := s.EvalAll(n.Args)
	if s.Failed() || !slices.ContainsFunc(args, func(v value) bool { return v.Has(s.cell.varies) }) {
		return s.delegate(expr.Call, n.Name, args...)
	}
	x := args[0]
	switch n.Name {
	case "sqrt":
		return s.Sqrt(x)
	case "abs":
		return s.Sqrt(x.Mul(x))
	case "min", "max":
		for _, y := range args[1:] {
			if s.NonNegative(y.Sub(x)) == (n.Name == "max") {
				x = y
			}
		}
		return x
	case "floor":
		return s.Floor(x)
	case "mod":
		return x.Sub(s.Floor(s.Divide(x, args[1])).Mul(args[1]))
	case "cos", "sin", "tan", "cot":
		pi := expr.Atom(expr.Var(expr.Pi))
		if turns := x.Div(pi); s.cell.isPolynomial(turns) {
			return s.delegate(expr.Call, n.Name, pi.Scale(s.Remainder(turns, 2)))
		}
	case "harmonic":
		if !s.NonNegative(x) {
			s.Fail(errors.New("there is no harmonic number of a negative number"))
		}
		order := &expr.Node{Value: append(args, x.One())[1]}
		if k, whole := order.Value.Int(); whole && k >= 1 && k <= expr.MaxDegree {
			return s.sum(expr.Over(expr.Int(1), expr.Raise(expr.Var("j"), order)), "j", x.One(), x)
		}
	}
	s.GiveUp("%s of %s is neither affine nor periodic", n.Name, show(x))
	return value{}
}

// Substitute returns v with values for some variables, under its roots and in its atoms too.
// The point that they make must lie in the cell that v came from.
func (p *Path) Substitute(v value, with map[string]value) value {
	if v.Size() == 0 || p.Failed() {
		return v
	}
	uses := expr.Uses(slices.Collect(maps.Keys(with))...)
	v, err := v.Substitute(func(x *rational.Var) (value, bool, error) {
		switch {
		case !uses(x):
			return value{}, false, nil
		case x.Square != nil:
			return p.Sqrt(p.Substitute(x.Square.Value(), with)), true, nil
		case x.Atom != nil:
			return Scope{Path: p, values: with}.Eval(expr.AtomOf(x)), true, nil
		}
		return with[x.Name], true, nil
	})
	if err != nil {
		p.GiveUp("%w", err)
	}
	return v
}
