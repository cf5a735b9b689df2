package typeset

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// Widths in characters. The two allowances are taste, set by trial.
const (
	signWidth = 3 // " + "
	// A part with no function of the orders is written out if that is at most so much longer.
	writtenOutAllowance = 2
	// A part with no length is split by its symbols if that is at most so much longer.
	splitAllowance = 12
)

// slowGrowth ranks harmonic numbers and recurrences as if they were powers of this base:
// just above the polynomials. It only sorts terms.
const slowGrowth = 1.001

// Width returns the number of characters that n takes as text.
func Width(n *expr.Node) int { return utf8.RuneCountInString(notation.Text.Print(n)) }

// sum writes a polynomial of several terms that have no common factor.
func (t setter) sum(p rational.Poly) *expr.Node {
	var terms []*expr.Node
	for _, g := range t.terms(p) {
		terms = append(terms, t.term(g.Coef.Mul(g.Mono.Poly())))
	}
	return join(terms)
}

func (t setter) term(p rational.Poly) *expr.Node {
	if p.IsConst() {
		return algebra.FromPoly(p)
	}
	return t.arrange(t.factor(t.withSines(p.Value())), true)
}

// join adds terms up, and starts with a positive one if there is any.
func join(terms []*expr.Node) *expr.Node {
	if at := slices.IndexFunc(terms, func(term *expr.Node) bool { return term.Op != expr.Neg }); at > 0 {
		first := terms[at]
		terms = slices.Insert(slices.Delete(terms, at, at+1), 0, first)
	}
	return expr.Sum(terms...)
}

// terms parts a polynomial into the terms to print, in order. It collects by the most
// prominent kind of variable that p has: lengths, then symbols, then functions of the orders.
func (t setter) terms(p rational.Poly) []rational.Group {
	k := compound
	for k > numeric && !p.Has(t.atLeast(k)) {
		k--
	}
	groups := p.Collect(t.atLeast(k))
	if isWhole := rational.Named(t.Variables...); k == whole && p.Has(t.isRatio) && p.Has(isWhole) {
		groups = p.Collect(isWhole)
	}
	if k == compound {
		// What is left of a sum that closed is easier to read symbol by symbol.
		groups = t.loosen(groups, t.atLeast(symbol))
	}
	slices.SortStableFunc(groups, func(a, b rational.Group) int {
		switch {
		case k == ofOrders:
			return t.compareByGrowth(a.Mono, b.Mono)
		case k == numeric: // 1 + √2
			return t.compareMonomials(b.Mono, a.Mono)
		case k == whole && p.Has(t.isRatio) && !p.Has(rational.Named(t.Variables...)): // 1 + λ
			return a.Mono.Degree() - b.Mono.Degree()
		case k <= whole:
			return cmp.Or(b.Mono.Degree()-a.Mono.Degree(), t.compareMonomials(a.Mono, b.Mono))
		case k == symbol && a.Mono.Degree() == 1 && b.Mono.Degree() == 1: // nf + h
			return cmp.Or(b.Coef[0].Mono.Degree()-a.Coef[0].Mono.Degree(), t.compareMonomials(a.Mono, b.Mono))
		}
		return t.compareMonomials(a.Mono, b.Mono)
	})
	if at := slices.IndexFunc(groups, func(g rational.Group) bool { return len(g.Mono) == 0 && len(g.Coef) > 1 }); at >= 0 && k > numeric && len(groups) > 1 {
		// The free part is written out, unless it has factors to show.
		if free := groups[at].Coef; k != compound && (k != ofOrders || Width(t.sum(free)) <= Width(t.term(free))+writtenOutAllowance) {
			groups = slices.Replace(groups, at, at+1, t.terms(free)...)
		}
	}
	return groups
}

// loosen splits each group by its symbols, where that is no longer than its factors.
func (t setter) loosen(groups []rational.Group, pick func(*rational.Var) bool) (out []rational.Group) {
	for _, g := range groups {
		whole := g.Coef.Mul(g.Mono.Poly())
		parts := whole.Collect(pick)
		if len(parts) > 1 {
			width := 0
			for _, part := range parts {
				width += signWidth + Width(t.term(part.Coef.Mul(part.Mono.Poly())))
			}
			if len(g.Mono) > 0 || min(Width(t.term(whole))+splitAllowance, 2*Width(t.term(whole))) < width {
				common, _ := whole.CommonMonomial().Split(pick)
				rest, _ := whole.Div(common.Poly())
				parts = []rational.Group{{Mono: common, Coef: rest}}
			}
		}
		out = append(out, parts...)
	}
	return out
}

// compareMonomials puts a³ before b³, both before any length, and 1 last.
func (s *Style) compareMonomials(a, b rational.Monomial) int {
	compoundA, restA := a.Split(s.atLeast(compound))
	compoundB, restB := b.Split(s.atLeast(compound))
	lexical := func(a, b rational.Monomial) int {
		vars := rational.Poly{{Mono: a}, {Mono: b}}.Vars()
		slices.SortFunc(vars, s.compareVars)
		for _, v := range vars {
			if c := b.Exp(v.Name) - a.Exp(v.Name); c != 0 {
				return c
			}
		}
		return 0
	}
	if c := min(len(compoundA), 1) - min(len(compoundB), 1); c != 0 {
		return c
	}
	if len(compoundA) == 1 && len(compoundB) == 1 && compoundA[0].Var.Name == compoundB[0].Var.Name { // a⁶, a³c³, c⁶
		return cmp.Or(compoundA[0].Exp-compoundB[0].Exp, lexical(restA, restB))
	}
	return cmp.Or(lexical(compoundA, compoundB), lexical(restA, restB))
}

// compareByGrowth puts the fastest growth first; of equal ones, the plain before the periodic.
func (s *Style) compareByGrowth(a, b rational.Monomial) int {
	growth := func(m rational.Monomial) float64 {
		rate := 1.0
		for _, f := range m {
			if atom := algebra.AtomOf(f.Var); atom.IsCall("harmonic") || atom.IsCall(expr.Recurrent) {
				rate *= slowGrowth
			} else if atom.Op == expr.Pow {
				if base, err := eval.Own().Eval(atom.Args[0]); err == nil && algebra.IsNumeric(base) {
					rate *= math.Pow(math.Abs(eval.Float64(base)), float64(f.Exp))
				}
			}
		}
		return rate
	}
	return cmp.Or(cmp.Compare(growth(b), growth(a)), len(a)-len(b), len(a.String())-len(b.String()), cmp.Compare(a.String(), b.String()))
}
