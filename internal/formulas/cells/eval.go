package cells

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// Scope evaluates expressions on a path. A value equals the expression at every point of the cell,
// for all positive symbols at which the expression is defined.
type Scope struct {
	*Path
	// Rotations makes sines and cosines of any angle values in rotations. Without it, only constant and periodic angles are taken.
	Rotations bool

	defs   map[string]*expr.Node
	known  map[string]*value // the definitions; nil while one is being worked out
	values map[string]value
}

// Scope returns a scope with names for some expressions. Any other name is a variable of the cell, or a symbol.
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

// Show writes a value for a message, or the start of a long one. A variable whose name was made
// unique by primes goes without them.
func Show(x value) string {
	const longest = 80 // characters: a line
	text := []rune(strings.ReplaceAll(x.String(), "'", ""))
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
	if s.Rotations {
		return algebra.InRotations(v)[0]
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
		if v, ok := s.asRatio(n); ok {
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

// asRatio returns a sum d ± √(d² − e²) in terms of its ratio, if it is one.
func (s Scope) asRatio(sum *expr.Node) (v value, ok bool) {
	failure := s.Try(func() { v, ok = algebra.AsRatio(s.Path, sum, s.constant) })
	return v, ok && failure == nil
}

// constant returns the value of n if that is the same throughout the cell.
func (s Scope) constant(n *expr.Node) (value, bool) {
	v := s.Eval(n)
	return v, !s.Failed() && !v.Has(s.cell.Varies)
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
	if s.defs[name] == nil && name == expr.Pi {
		return algebra.PiValue()
	}
	if s.defs[name] == nil {
		return rational.Symbol(name)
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

func (s Scope) call(n *expr.Node) value {
	switch n.Name {
	case "sum":
		term := func(p *Path, index value) value {
			inner := s
			inner.Path, inner.known = p, map[string]*value{}
			return inner.Bind(n.Args[1].Name, index).Eval(n.Args[0])
		}
		return s.sumOf(term, s.Eval(n.Args[2]), s.Eval(n.Args[3]))
	case expr.Periodic:
		k, whole := s.Remainder(s.Eval(n.Args[0]), len(n.Args)-1).Int()
		if !whole {
			s.Fail(errors.New("the index of a periodic table must be whole"))
			return value{}
		}
		return s.Eval(n.Args[1+k])
	}
	args := s.EvalAll(n.Args)
	if s.Failed() {
		return value{}
	}
	if s.Rotations && n.IsTrigonometric() {
		return s.byRotations(n.Name, args[0])
	}
	return s.apply(n.Name, args)
}

// Substitute returns v with values for some variables, under its roots and in its atoms too.
// The point that they make must lie in the cell that v came from, where its denominator is not zero.
func (p *Path) Substitute(v value, with map[string]value) value {
	if v.Size() == 0 || len(with) == 0 || p.Failed() {
		return v
	}
	uses := algebra.Uses(slices.Collect(maps.Keys(with))...)
	becomesNumber := func(x *rational.Var) bool {
		return algebra.KindOf(x) == algebra.Rotation && uses(x) && algebra.IsNumeric(p.Substitute(algebra.Args(x)[0], with))
	}
	if slices.ContainsFunc(v.Vars(), becomesNumber) {
		return p.Divide(p.byHarmonics(v.Num(), with), p.byHarmonics(v.Den(), with))
	}
	v, err := v.Substitute(func(x *rational.Var) (value, bool, error) {
		switch {
		case !uses(x):
			return value{}, false, nil
		case x.Square != nil:
			return p.Sqrt(p.Substitute(x.Square.Value(), with)), true, nil
		case algebra.KindOf(x) == algebra.Rotation:
			return p.Rotation(p.Substitute(algebra.Args(x)[0], with)), true, nil
		case algebra.KindOf(x) == algebra.Wave:
			return p.byRotations(algebra.AtomOf(x).Name, p.Substitute(algebra.Args(x)[1], with)), true, nil
		case isOpenSum(x):
			s := openSumOf(x)
			return p.sumOf(s.termWith(with), p.Substitute(s.from, with), p.Substitute(s.to, with)), true, nil
		case x.Atom != nil:
			return Scope{Path: p, values: with}.Eval(algebra.AtomOf(x)), true, nil
		}
		return with[x.Name], true, nil
	})
	if err != nil {
		p.GiveUp("%w", err)
	}
	return v
}
