package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// mostAngleUses is how often an angle such as π/(4n) is written out before it gets a letter, by taste.
const mostAngleUses = 3

func isAngular(v *rational.Var) bool { return v.Atom != nil && algebra.AtomOf(v).IsTrigonometric() }

// hasSymbolicAngle picks the sines and cosines of a multiple of a symbol. They have no typical value.
func (s *Style) hasSymbolicAngle(v *rational.Var) bool {
	return isAngular(v) && algebra.Holds(v, func(name string) bool { return !slices.Contains(s.Variables, name) })
}

// angular writes a cosine or its like. Eval makes all of numbers cosines, and a steep one reads better as a sine.
func (t setter) angular(v *rational.Var) *expr.Node {
	n := algebra.AtomOf(v)
	angle, err := eval.Own().Eval(n.Args[0])
	pi := algebra.PiValue()
	switch share := angle.Div(pi); {
	case err != nil || !v.Tied && angle.Den().IsConst():
		return n
	case v.Tied && share.Coef().Cmp(rational.Frac(1, 4)) > 0:
		return expr.Apply("sin", algebra.FromValue(pi.Scale(rational.Frac(1, 2)).Sub(angle)))
	case v.Tied:
		return n
	}
	return expr.Apply(n.Name, t.inline(angle))
}

// withTangents joins a sine on one side of the line and the same power of its cosine on the other.
func withTangents(sides [2]rational.Monomial) [2]rational.Monomial {
	for side, function := range []string{"tan", "cot"} {
		own, other := slices.Clone(sides[side]), slices.Clone(sides[1-side])
		var joined rational.Monomial
		for k, sine := range own {
			atom := algebra.AtomOf(sine.Var)
			if atom == nil || !atom.IsCall("sin") {
				continue
			}
			cosine := notation.Plain.Print(expr.Apply("cos", atom.Args...))
			isCosine := func(f rational.Power) bool {
				return f.Exp == sine.Exp && notation.Plain.Print(algebra.FromVar(f.Var)) == cosine
			}
			if at := slices.IndexFunc(other, isCosine); at >= 0 {
				own[k].Exp, other[at].Exp = 0, 0
				joined = append(joined, rational.Power{Var: eval.Atom(expr.Apply(function, atom.Args...)).Vars()[0], Exp: sine.Exp})
			}
		}
		isGone := func(f rational.Power) bool { return f.Exp == 0 }
		sides[side], sides[1-side] = slices.DeleteFunc(own, isGone), slices.DeleteFunc(other, isGone)
		sides[0] = append(sides[0], joined...)
	}
	return sides
}

// nameAngle gives a letter to the unit of the angles that have an order below the line, if there are many.
func (s *Style) nameAngle(f *Formula) {
	var unit value
	uses := 0
	angleOf := func(n *expr.Node) (value, bool) {
		if !n.IsTrigonometric() {
			return value{}, false
		}
		angle, err := eval.Own().Eval(n.Args[0])
		return angle, err == nil && !angle.Den().IsConst()
	}
	note := func(n *expr.Node) {
		angle, ok := angleOf(n)
		if !ok {
			return
		}
		own := rational.Quo(angle.Num().CommonMonomial().Poly(), angle.Den())
		own, _ = own.Substitute(func(v *rational.Var) (value, bool, error) { return own.One(), slices.Contains(s.indices, v.Name), nil })
		if uses == 0 || own.SameShape(unit) {
			unit, uses = own.Shape().Scale(unit.Coef().GCD(angle.Coef().Abs())), uses+1
		}
	}
	for _, b := range f.Branches {
		tree.Walk(b.Flat(), note)
	}
	if uses <= mostAngleUses {
		return
	}
	name := s.Fresh("φ", "θ", "ψ", "β")
	rename := func(n **expr.Node) {
		*n = tree.Rewrite((*n), func(part *expr.Node) *expr.Node {
			angle, ok := angleOf(part)
			if !ok || !angle.Div(unit).Den().IsConst() {
				return nil
			}
			return expr.Apply(part.Name, Times(s.Inline(angle.Div(unit)), expr.Var(name)))
		})
	}
	f.eachNode(rename)
	f.Sequences = append(f.Sequences, Definition{name, s.Inline(unit)})
}

// Among returns some branches of the formula at one value of an order, with its sines and cosines kept.
func (f *Formula) Among(branches []int, order string, n int) *Formula {
	env := eval.Own(map[string]value{order: rational.Whole(n)})
	one := &Formula{Sequences: slices.Clone(f.Sequences), Lengths: slices.Clone(f.Lengths)}
	put := func(node **expr.Node) { *node = withOrder(*node, order, env) }
	for _, at := range branches {
		b := f.Branches[at]
		b.Where, b.Plain.Coefficients = slices.Clone(b.Where), slices.Clone(b.Plain.Coefficients)
		b.When = without(b.When, func(condition *expr.Node) bool {
			holds, err := env.Holds(condition)
			return holds && err == nil && !slices.ContainsFunc(condition.FreeNames(), func(use *expr.Node) bool { return use.Name != order })
		})
		put(&b.When)
		one.Branches = append(one.Branches, b)
	}
	one.eachNode(put)
	for _, list := range [][]Definition{one.Lengths, one.Sequences} {
		for k := range list {
			put(&list[k].Value)
		}
	}
	return one
}

// withOrder puts in the value of an order, and works out the plain numbers that result.
func withOrder(n *expr.Node, order string, env *eval.Env) *expr.Node {
	if !n.Mentions(order) {
		return n
	}
	isPlain := !slices.ContainsFunc(n.FreeNames(), func(use *expr.Node) bool { return use.Name != order })
	tree.Walk(n, func(part *expr.Node) { isPlain = isPlain && !part.IsTrigonometric() })
	if x, err := env.Eval(n); isPlain && err == nil {
		return algebra.FromValue(x)
	}
	copied := *n
	copied.Args = nil
	number := rational.Int(1)
	for _, a := range n.Args {
		a = withOrder(a, order, env)
		if c, plain := a.Value.Rat(); n.Op == expr.Mul && a.Op == expr.Const && plain {
			number = number.Mul(c)
		} else {
			copied.Args = append(copied.Args, a)
		}
	}
	if n.Op == expr.Mul {
		return expr.Product(append([]*expr.Node{expr.Number(number)}, copied.Args...)...)
	}
	if n.Op == expr.Add {
		return withNumbersAdded(copied.Args)
	}
	return &copied
}

// withNumbersAdded returns a sum of terms, with all its plain numbers in the place of the first.
func withNumbersAdded(terms []*expr.Node) *expr.Node {
	var kept []*expr.Node
	var total rational.Rat
	first := -1
	for _, term := range terms {
		x, err := eval.Own().Eval(term)
		c, plain := x.Rat()
		if err != nil || !plain {
			kept = append(kept, term)
			continue
		}
		total = total.Add(c)
		if first < 0 {
			first = len(kept)
		}
	}
	if !total.IsZero() {
		kept = slices.Insert(kept, first, expr.Number(total))
	}
	return expr.Sum(kept...)
}
