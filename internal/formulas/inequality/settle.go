package inequality

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// Where the changes of sign cannot be isolated, a bound on them may still be found, and the
// caller can take the points before it one by one.
//
// A polynomial keeps its sign from t on if, written in powers of n − t, its coefficients have one
// sign. A sum of terms p(n)·bⁿ keeps the sign of the term with the greatest base from t on if
// that outweighs the rest at t, and the share of each other term falls from t on. The last is
// again the sign of a polynomial.

// highestSettled bounds the degrees that Settles takes. Its work grows only as their square.
const highestSettled = 600

// Settles returns a whole t from 1 to most, beyond which x keeps the sign that it has at t.
// X is as for Breaks, and may also hold powers such as 2ⁿ.
func Settles(ctx context.Context, x value, name string, most int) (t int, ok bool) {
	s := settler{ctx, name, most, 1}
	ok = eachWithoutRoots(ctx, x, name, highestSettled, s.sum)
	return s.from, ok
}

type settler struct {
	ctx  context.Context
	name string
	most int
	from int // all that was looked at keeps its sign from here on
}

// until doubles the bound until it meets a condition.
func (s *settler) until(holds func(t value) bool) bool {
	for !holds(rational.Whole(s.from)) {
		s.from *= 2
		if s.from > s.most || s.ctx.Err() != nil {
			return false
		}
	}
	return true
}

func shifted(f rational.Dense[value], by value) (g rational.Dense[value]) {
	g = slices.Clone(f)
	for low := range g {
		for k := len(g) - 2; k >= low; k-- {
			g[k] = g[k].Add(g[k+1].Mul(by))
		}
	}
	return g
}

func (s *settler) polynomial(f rational.Dense[value]) bool {
	return len(f) == 0 || s.until(func(t value) bool {
		g := shifted(f, t)
		first, _ := eval.Sign(g[0])
		return first != 0 && !slices.ContainsFunc(g, func(c value) bool {
			sign, known := eval.Sign(c)
			return !known || sign == -first
		})
	})
}

// exponentialTerm is factor(n)·baseⁿ.
type exponentialTerm struct {
	base   value
	factor rational.Dense[value]
}

func (s *settler) sum(f rational.Poly) bool {
	terms, ok := s.terms(f)
	if !ok || len(terms) == 0 {
		return ok
	}
	top, one := terms[0], rational.Whole(1)
	for k, term := range terms {
		fall := term.factor.Mul(shifted(top.factor, one)).Scale(top.base).Sub(shifted(term.factor, one).Mul(top.factor).Scale(term.base))
		if !s.polynomial(term.factor) || k > 0 && !s.polynomial(fall) {
			return false
		}
	}
	return s.until(func(t value) bool {
		var lead value
		for k, term := range terms {
			weight := term.factor.At(t).Mul(term.base.Pow(s.from))
			sign, _ := eval.Sign(weight)
			if k > 0 {
				sign = -sign
			}
			lead = lead.Add(weight.Scale(rational.Int(sign)))
		}
		sign, known := eval.Sign(lead)
		return known && sign > 0
	})
}

// terms returns the terms of f by falling base.
func (s *settler) terms(f rational.Poly) (terms []exponentialTerm, ok bool) {
	uses := algebra.Uses(s.name)
	for _, g := range f.Collect(func(v *rational.Var) bool { return v.Name != s.name && uses(v) }) {
		if slices.ContainsFunc(g.Mono, func(p rational.Power) bool { return !s.isGeometric(p.Var) }) {
			return nil, false
		}
		base, err := eval.Own(map[string]value{s.name: rational.Whole(1)}).Substitute(g.Mono.Poly().Value())
		if err != nil || !algebra.IsNumeric(base) {
			return nil, false
		}
		factor, _ := g.Coef.Value().In(s.name)
		at := slices.IndexFunc(terms, func(t exponentialTerm) bool { return eval.Same(t.base, base) })
		if at < 0 {
			terms = append(terms, exponentialTerm{base, factor})
		} else {
			terms[at].factor = terms[at].factor.Add(factor)
		}
	}
	terms = slices.DeleteFunc(terms, func(t exponentialTerm) bool { return len(t.factor) == 0 })
	ok = true
	slices.SortFunc(terms, func(a, b exponentialTerm) int {
		sign, known := eval.Sign(b.base.Sub(a.base))
		ok = ok && known
		return sign
	})
	return terms, ok
}

// isGeometric recognises a positive number raised to a multiple of the variable.
func (s *settler) isGeometric(v *rational.Var) bool {
	if algebra.KindOf(v) != algebra.Power {
		return false
	}
	base, exponent := algebra.Args(v)[0], algebra.Args(v)[1]
	return !base.Has(algebra.Uses(s.name)) && algebra.SignsOf(base) == algebra.Positive && exponent.SameShape(rational.Symbol(s.name))
}
