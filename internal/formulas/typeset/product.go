package typeset

import (
	"cmp"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// Values at which signs are judged where no span is known. They are arbitrary, except that
// an outer variable must be well above an inner one, so that n − i is positive.
const (
	typicalOrder = 1000 // each later variable is a quarter of the one before
	typicalIndex = 7    // of a sum
)

// setter lays values out for one piece of a formula.
type setter struct {
	*Style
	// inside gives the variables values well inside the piece. A factor is turned so
	// that it is positive there: 2n − i, and not i − 2n.
	inside map[string]value
}

func (s *Style) setter() setter {
	inside := map[string]value{}
	for i, name := range s.Variables {
		inside[name] = rational.Whole(typicalOrder >> (2 * min(i, 4)))
	}
	return setter{s, s.withRatiosInside(inside)}
}

// Inline returns v as one expression, with no skeleton.
func (s *Style) Inline(v value) *expr.Node {
	if c, plain := v.Rat(); plain {
		return expr.Number(c)
	}
	return s.setter().inline(s.nameRoots(s.Readable(v)))
}

// Decimal is Inline with the numbers rounded to the given significant digits.
func (s *Style) Decimal(v value, digits int) *expr.Node {
	if algebra.IsNumeric(v) {
		return notation.Digits(eval.Decimal(v, digits))
	}
	t := s.setter()
	v = t.withSines(s.nameRoots(v))
	isSymbolic := s.atLeast(tabled)
	if len(v.Den().Collect(isSymbolic)) > 1 {
		return t.inline(v)
	}
	groups := v.Num().Collect(isSymbolic)
	slices.SortFunc(groups, func(a, b rational.Group) int { return s.compareMonomials(a.Mono, b.Mono) })
	var terms []*expr.Node
	for _, g := range groups {
		term := rational.Quo(g.Coef.Mul(g.Mono.Poly()), v.Den())
		above, _ := term.Num().CommonMonomial().Split(isSymbolic)
		below, _ := term.Den().CommonMonomial().Split(isSymbolic)
		shape := rational.Quo(above.Poly(), below.Poly())
		terms = append(terms, Times(notation.Digits(eval.Decimal(term.Div(shape), digits)), t.inline(shape)))
	}
	return expr.Sum(terms...)
}

// Times returns number·shape, with the number going above the line of a quotient.
func Times(number, shape *expr.Node) *expr.Node {
	if shape.Op == expr.Div {
		return expr.Over(expr.Product(number, shape.Args[0]), shape.Args[1])
	}
	return expr.Product(number, shape)
}

// product is a value in factors. Those below the line have negative exponents.
type product struct {
	coef    rational.Rat
	factors []rational.Factor
}

func (t setter) inline(v value) *expr.Node {
	if c, plain := v.Rat(); plain {
		return expr.Number(c)
	}
	v = t.withSines(v)
	return t.simplest(v, t.print(t.factor(v)))
}

func (t setter) factor(v value) product {
	c, num, den := v.Parts()
	p := product{coef: c}
	for i, side := range []rational.Poly{num, den} {
		_, factors := factoring.Factor(side)
		for _, f := range t.regroup(factors) {
			f.Exp *= 1 - 2*i
			t.include(&p, f, v)
		}
	}
	return p
}

// regroup multiplies back the factors that read better whole: a³ + c³, 4ⁿ − 1.
// Polynomials in the orders stay factored.
func (t setter) regroup(factors []rational.Factor) (out []rational.Factor) {
	for len(factors) > 0 {
		first := factors[0]
		alike := func(f rational.Factor) bool {
			return f.Exp == first.Exp && slices.EqualFunc(f.Poly.Vars(), first.Poly.Vars(), func(a, b *rational.Var) bool { return a.Name == b.Name })
		}
		var group []rational.Factor
		whole := rational.Const(rational.Int(1))
		terms := 0
		for _, f := range factors {
			if alike(f) {
				group = append(group, f)
				whole = whole.Mul(f.Poly)
				terms = terms + len(f.Poly)
			}
		}
		factors = slices.DeleteFunc(factors, alike)
		if len(whole) < terms-1 && first.Poly.Has(t.atLeast(ofOrders)) {
			group = []rational.Factor{{Poly: whole, Exp: first.Exp}}
		}
		out = append(out, group...)
	}
	return out
}

// include multiplies p by a factor of v, as a length's name if it is one.
func (t setter) include(p *product, f rational.Factor, v value) {
	for _, l := range t.lengths {
		if len(f.Poly) == 1 || !l.declared && !v.Has(rational.Named(l.Name)) {
			continue
		}
		own, exp := f.Poly.Value(), 2
		if l.rational {
			root, _ := l.square.Sqrt()
			l.square, exp = root, 1
		}
		if ratio := own.Div(l.square); own.Size() == l.square.Size() && ratio.Size() <= 1 && !ratio.Has(t.atLeast(symbol)) {
			rest := t.factor(ratio.Mul(rational.Symbol(l.Name).Pow(exp)).Pow(f.Exp))
			p.coef = p.coef.Mul(rest.coef)
			for _, g := range rest.factors {
				t.include(p, g, v)
			}
			return
		}
	}
	if t.sign(f.Poly) < 0 {
		f.Poly, p.coef = f.Poly.Scale(rational.Int(-1)), p.coef.Mul(rational.Int(-1).Pow(f.Exp))
	}
	at := slices.IndexFunc(p.factors, func(g rational.Factor) bool { return g.Poly.Equal(f.Poly) })
	if at < 0 {
		p.factors = append(p.factors, f)
		return
	}
	p.factors[at].Exp += f.Exp
	if p.factors[at].Exp == 0 {
		p.factors = slices.Delete(p.factors, at, at+1)
	}
}

// sign returns the sign that the first term of p has inside the piece.
func (t setter) sign(p rational.Poly) int {
	if s := p.Sign(); s != 0 {
		return s
	}
	first := slices.MinFunc(p.Collect(t.atLeast(symbol)), func(a, b rational.Group) int { return t.compareMonomials(a.Mono, b.Mono) }).Coef
	top := slices.MinFunc(first.Collect(t.atLeast(ofOrders)), func(a, b rational.Group) int { return t.compareByGrowth(a.Mono, b.Mono) }).Coef
	candidates := []rational.Poly{top}
	if first.Has(isHarmonic) || first.Has(isAngular) {
		candidates = []rational.Poly{first, top} // those grow too slowly to decide
	}
	for _, q := range candidates {
		if q.Has(t.hasSymbolicAngle) {
			continue
		}
		if v, err := eval.Own(t.inside).Substitute(q.Value()); err == nil {
			if s, known := eval.Sign(v); known && s != 0 {
				return s
			}
		}
	}
	return top[0].Coef.Sign()
}

// place is where a factor stands in a product, from left to right.
type place int

const (
	rootsOfNumbers place = iota
	sumsOfNumbers
	lead
	letters
	earlyFactors
	earlySymbols
	earlyLengths
	tables
	orders
	sumsOfOrders
	functionsOfOrders
	sumsOfFunctions
	lateFactors
	lateSymbols
	lengthsBelow
	sumsOfSymbols
	lateLengths
	trail
)

func (t setter) placeOfSum(p rational.Poly) place {
	switch {
	case p.Has(t.atLeast(symbol)):
		return sumsOfSymbols
	case p.Has(t.atLeast(ofOrders)):
		return sumsOfFunctions
	case p.Has(t.varies):
		return sumsOfOrders
	}
	return sumsOfNumbers
}

func (t setter) placeOfPower(p power, asTerm, below bool) place {
	late := asTerm || below
	isFactor := slices.Contains(t.Factors, p.name)
	switch {
	case p.name != "" && p.name == t.Lead && !asTerm:
		return lead
	case p.name != "" && p.name == t.Trail || p.node.IsCall("sum") || p.node.IsCall(expr.Integral) || p.node.IsCall("ln") && p.kind != ofOrders || p.role == rational.Placeholder:
		return trail
	case p.kind == symbol && p.isAngular:
		return lateLengths
	case isFactor && late:
		return lateFactors
	case isFactor:
		return earlyFactors
	case p.kind == symbol && late:
		return lateSymbols
	case p.kind == compound && asTerm:
		return lateLengths
	case p.kind == compound && below:
		return lengthsBelow
	case p.name != "" && t.isRatio(&rational.Var{Name: p.name}):
		return functionsOfOrders
	case p.role == rational.Coefficient:
		return letters
	}
	return [...]place{numeric: rootsOfNumbers, tabled: tables, whole: orders, ofOrders: functionsOfOrders, symbol: earlySymbols, compound: earlyLengths}[p.kind]
}

// print writes a product. In a term of a sum the symbols come last, as in (n + 1)a³;
// otherwise they come first, as in P a n(n + 1).
func (t setter) print(p product) *expr.Node { return t.arrange(p, false) }

func (t setter) arrange(p product, asTerm bool) *expr.Node {
	type placed struct {
		rank place
		node *expr.Node
	}
	var sides [2][]placed
	var singles [2]rational.Monomial
	for _, f := range p.factors {
		side := 0
		if f.Exp < 0 {
			side, f.Exp = 1, -f.Exp
		}
		if len(f.Poly) == 1 {
			singles[side] = append(singles[side], rational.Power{Var: f.Poly[0].Mono[0].Var, Exp: f.Exp})
			continue
		}
		rank := t.placeOfSum(f.Poly)
		sides[side] = append(sides[side], placed{rank, expr.Raise(t.sum(f.Poly), expr.Int(f.Exp))})
	}
	var nodes [2]*expr.Node
	singles = withTangents(singles)
	var sign rational.Rat
	singles[0], sign = t.withRatiosJoined(singles[0])
	p.coef = p.coef.Mul(sign)
	for side, number := range []rational.Rat{p.coef.Num(), p.coef.Den()} {
		slices.SortFunc(singles[side], func(a, b rational.Power) int { return t.compareVars(a.Var, b.Var) })
		for _, part := range t.powers(singles[side]) {
			sides[side] = append(sides[side], placed{t.placeOfPower(part, asTerm, side == 1), part.node})
		}
		slices.SortStableFunc(sides[side], func(a, b placed) int { return cmp.Compare(a.rank, b.rank) })
		factors := []*expr.Node{expr.Number(number)}
		for _, f := range sides[side] {
			factors = append(factors, f.node)
		}
		nodes[side] = expr.Product(factors...)
	}
	if top := nodes[0]; top.Op == expr.Neg && top.Args[0].Op == expr.Add && !asTerm && nodes[1].IsInt(1) {
		return negateTerms(top.Args[0])
	}
	return expr.Over(nodes[0], nodes[1])
}

func negateTerms(sum *expr.Node) *expr.Node {
	terms := make([]*expr.Node, len(sum.Args))
	for i, term := range sum.Args {
		terms[i] = expr.Negate(term)
	}
	return join(terms)
}

// power is one factor of a monomial, ready to print.
type power struct {
	name string // of its variable, if it has just one
	role rational.Role
	kind kind
	node *expr.Node

	isAngular bool
}

// powers prints a monomial. Roots of numbers merge into one, and so do the powers with
// one exponent: (−1)ⁿ·2ⁿ·2ⁿ is (−4)ⁿ.
func (t setter) powers(m rational.Monomial) (out []power) {
	underRoot := rational.Int(1)
	var bases []value
	var exponents []*expr.Node
	for _, f := range m {
		atom, k := algebra.AtomOf(f.Var), t.kind(f.Var)
		if square, ok := radicand(f.Var); ok {
			underRoot = underRoot.Mul(square.Pow(f.Exp))
			continue
		}
		if k != ofOrders || t.holdsRatio(f.Var) || atom.Op != expr.Pow {
			out = append(out, power{f.Var.Name, f.Var.Role, k, expr.Raise(t.variable(f.Var), expr.Int(f.Exp)), isAngular(f.Var)})
			continue
		}
		base, _ := eval.Own().Eval(atom.Args[0])
		if at := slices.IndexFunc(exponents, func(e *expr.Node) bool { return notation.Plain.Print(e) == notation.Plain.Print(atom.Args[1]) }); at >= 0 {
			bases[at] = bases[at].Mul(base.Pow(f.Exp))
		} else if base.Coef().Sign() < 0 && !algebra.IsNumeric(base) { // a whole ratio, as in (−b/a)²ⁿ
			bases = append(bases, base)
			exponents = append(exponents, expr.Product(expr.Int(f.Exp), atom.Args[1]))
		} else {
			bases = append(bases, base.Pow(f.Exp))
			exponents = append(exponents, atom.Args[1])
		}
	}
	if !underRoot.IsOne() {
		out = append(out, power{kind: numeric, node: expr.Apply("sqrt", expr.Number(underRoot))})
	}
	for i, base := range bases {
		if at := slices.IndexFunc(bases[i+1:], func(b value) bool { return b.Equal(base) || b.Inv().Equal(base) }); at >= 0 {
			first, other := exponents[i], exponents[i+1+at]
			switch {
			case bases[i+1+at].Equal(base): // (−1)ⁿ(−1)ⁱ
			case !algebra.IsNumeric(base) && !first.Mentions(t.indices...): // (b/a)ⁿ⁻ⁱ
				other = expr.Negate(other)
			case base.Coef().IsInt() && algebra.IsNumeric(base):
				other = expr.Negate(other)
			default:
				first, base = expr.Negate(first), base.Inv()
			}
			joined, _ := eval.Own().Eval(expr.Sum(first, other))
			bases[i+1+at] = base
			exponents[i+1+at] = t.inline(joined)
			continue
		}
		node := t.inline(base)
		if algebra.IsNumeric(base) && node.Op == expr.Neg && node.Args[0].Op == expr.Div && node.Args[0].Args[0].Op == expr.Add {
			node = expr.Over(negateTerms(node.Args[0].Args[0]), node.Args[0].Args[1])
		}
		out = append(out, power{kind: ofOrders, node: expr.Raise(node, exponents[i])})
	}
	return out
}

func (t setter) variable(v *rational.Var) *expr.Node {
	atom := algebra.AtomOf(v)
	switch {
	case rational.IsRoot(v) && absolute(v) != nil:
		return expr.Apply("abs", t.sum(absolute(v)))
	case atom == nil && eval.AngleOf(v) != nil:
		return expr.Apply("tan", eval.AngleOf(v))
	case atom == nil && !rational.IsRoot(v):
		return expr.Var(v.Label())
	case atom != nil && (atom.IsCall(expr.Integral) || atom.IsCall("ln")):
		return t.within(atom)
	case isAngular(v):
		return t.angular(v)
	case atom != nil && (atom.IsCall("sum") || atom.IsCall("harmonic")):
		if index := atom.Args[min(1, len(atom.Args)-1)]; atom.IsCall("sum") {
			if !slices.Contains(t.Variables, index.Name) {
				t.Variables = append(t.Variables, index.Name)
			}
			t.inside = maps.Clone(t.inside)
			t.inside[index.Name] = rational.Whole(typicalIndex)
		}
		args := make([]*expr.Node, len(atom.Args))
		for i, arg := range atom.Args {
			args[i] = t.anewOrByTerms(arg)
		}
		return expr.Apply(atom.Name, args...)
	}
	return algebra.FromVar(v)
}

// anewOrByTerms keeps the terms of a Σ apart where one fraction of them all would not fit on a line.
func (t setter) anewOrByTerms(n *expr.Node) *expr.Node {
	const line = 90 // characters, by taste
	whole := t.anew(n)
	if n.Op != expr.Add || whole.Op == expr.Add || Width(whole) <= line {
		return whole
	}
	var terms []*expr.Node
	for _, term := range n.Args {
		terms = append(terms, t.anew(term))
	}
	return expr.Sum(terms...)
}
