package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/rational"
)

// One denominator is the usual form, but it multiplies up the terms that do not need it:
// 3n³(2n(2n − 1)H + 1)/(2n − 1) is 6n⁴H + 3n³/(2n − 1). So a value is also written term by term,
// each over its own denominator, and that is kept if it is clearly shorter.

// termwiseShare is the part of the usual width, in percent, that it must come under. It is taste.
const termwiseShare = 88

// simplest returns the usual form of v, or a shorter one term by term.
func (t setter) simplest(v value, usual *expr.Node) *expr.Node {
	isApart := func(x *rational.Var) bool { return t.kind(x) == compound || isHarmonic(x) }
	if v.Den().IsConst() || !v.Num().Has(isApart) {
		return usual
	}
	terms := t.apart(v, isApart)
	if len(terms) < 2 {
		return usual
	}
	// A named force has a factor of its own: S₀ + X·s is how the force method writes it.
	hasNamed := v.Has(func(x *rational.Var) bool { return x.Role == rational.Placeholder })
	if !hasNamed && !slices.ContainsFunc(terms, func(term value) bool { return t.isRelieved(term, v) }) {
		return usual
	}
	best, width := usual, Width(usual)*termwiseShare/100
	if hasNamed {
		width = Width(usual) + signWidth
	}
	for _, common := range []value{t.commonFactor(terms), rational.Whole(1)} {
		if n := t.termwise(terms, common); Width(n) < width {
			best, width = n, Width(n)
		}
	}
	return best
}

// apart collects v by some variables. Terms whose factors differ only by a number are joined again.
func (t setter) apart(v value, pick func(*rational.Var) bool) (terms []value) {
	groups := v.Num().Collect(pick)
	slices.SortStableFunc(groups, func(a, b rational.Group) int { return t.compareApart(a.Mono, b.Mono) })
	var factors []value
	for _, g := range groups {
		factor := rational.Quo(g.Coef, v.Den())
		term := factor.Mul(g.Mono.Poly().Value())
		if at := slices.IndexFunc(factors, factor.SameShape); at >= 0 {
			terms[at] = terms[at].Add(term)
		} else {
			factors, terms = append(factors, factor), append(terms, term)
		}
	}
	return terms
}

// compareApart puts functions and lengths before the part that has none, and named quantities after it.
func (t setter) compareApart(a, b rational.Monomial) int {
	rank := func(m rational.Monomial) int {
		switch {
		case len(m) == 0:
			return 1
		case m[len(m)-1].Var.Role == rational.Placeholder || m[0].Var.Role == rational.Placeholder:
			return 2
		}
		return 0
	}
	if c := rank(a) - rank(b); c != 0 {
		return c
	}
	return t.compareMonomials(a, b)
}

// isRelieved reports whether a term is rid of more than a mere power of a symbol or an order below the line of v.
func (t setter) isRelieved(term, v value) bool {
	gone := rational.Quo(v.Den(), term.Den())
	return gone.Size() > 1 || gone.Has(isAngular)
}

// commonFactor returns what all terms share, above the line and below it.
func (t setter) commonFactor(terms []value) value {
	var above, below rational.Poly
	var number rational.Rat
	for _, term := range terms {
		above, below = rational.GCD(above, term.Num()), rational.GCD(below, term.Den())
		number = number.GCD(term.Coef().Num())
	}
	return rational.Quo(above, below).Shape().Scale(number)
}

// termwise writes a common factor times a sum of terms.
func (t setter) termwise(terms []value, common value) *expr.Node {
	var nodes []*expr.Node
	hasFactor := !common.Equal(common.One())
	for _, term := range terms {
		nodes = append(nodes, t.arrange(t.factor(term.Div(common)), hasFactor || !term.Has(t.atLeast(symbol))))
	}
	if hasFactor && !slices.ContainsFunc(nodes, func(n *expr.Node) bool { return n.Op != expr.Neg }) {
		return t.times(common.Neg(), negateTerms(expr.Sum(nodes...)))
	}
	return t.times(common, join(nodes))
}

// times writes a value times an expression, which stands last above the line.
func (t setter) times(factor value, n *expr.Node) *expr.Node {
	const stand = "(…)"
	return tree.Replace(t.print(t.factor(factor.Mul(Placeholder(stand)))), map[string]*expr.Node{stand: n})
}

// anew lays out an argument of a sum or a harmonic number. Terms that it has kept apart stay so, unless one fraction is a third shorter.
func (t setter) anew(n *expr.Node) *expr.Node {
	x, _ := eval.Own().Eval(n)
	if n.Op != expr.Add || x.Den().IsConst() {
		return t.inline(t.nameRoots(x))
	}
	var terms []*expr.Node
	for _, arg := range n.Args {
		term, _ := eval.Own().Eval(arg)
		terms = append(terms, t.arrange(t.factor(t.withSines(t.nameRoots(term))), true))
	}
	const mostTerms = 60 // beyond them one fraction cannot win, and is slow to factor
	if x.Size() > mostTerms {
		return join(terms)
	}
	if whole := t.inline(t.nameRoots(x)); 3*Width(whole) < 2*Width(join(terms)) {
		return whole
	}
	return join(terms)
}
