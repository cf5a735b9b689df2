package cells

import (
	"maps"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// This file makes a generator of a sum that does not close. Its index is named by how deep the sums in it are
// nested, and its constant factor stands outside. So a sum that is printed and read again is the same generator.

func isOpenSum(v *rational.Var) bool {
	return algebra.KindOf(v) == algebra.Sum && len(algebra.Args(v)) > 1
}

// openSum is what such a generator stands for.
type openSum struct {
	index          string
	body, from, to value
}

func openSumOf(v *rational.Var) openSum {
	args := algebra.Args(v)
	return openSum{index: args[1].Vars()[0].Name, body: args[0], from: args[2], to: args[3]}
}

// termWith returns the term of the sum, with values for some other names.
func (s openSum) termWith(others map[string]value) term {
	return func(p *Path, index value) value {
		with := map[string]value{}
		maps.Copy(with, others)
		with[s.index] = index
		return p.Substitute(s.body, with)
	}
}

// depthOf returns how deep the sums in x are nested.
func depthOf(x value) (depth int) {
	for _, v := range x.Vars() {
		if isOpenSum(v) {
			depth = max(depth, 1+depthOf(openSumOf(v).body))
		}
	}
	return depth
}

// leftOpen returns the sum of a body as a multiple of a generator.
func (p *Path) leftOpen(body value, name string, from, to value) value {
	if body.IsZero() {
		return body
	}
	above, below := contentOf(body.Num(), name), contentOf(body.Den(), name)
	num, _ := body.Num().Div(above)
	den, _ := body.Den().Div(below)
	factor, rest := body.Part(above.Mul(den)), body.Part(num.Mul(below))
	factor, rest = factor.Scale(rest.Coef()), rest.Shape()
	if own := p.cell.fresh("σ" + strings.Repeat("'", depthOf(rest))); own != name {
		return factor.Mul(p.sumIn(own, openSum{index: name, body: rest}.termWith(nil), from, to))
	}
	return factor.Mul(algebra.OpenSum(rest, name, from, to))
}

// contentOf returns the greatest factor of f that does not hold an index.
func contentOf(f rational.Poly, name string) (content rational.Poly) {
	for _, g := range f.Collect(algebra.Uses(name)) {
		content = rational.GCD(content, g.Coef)
	}
	return content
}

// exchanged takes from a body the inner sums that are better summed the other way round, and returns their total
// and the rest. So Σᵢ Σⱼ √(a² + j²), for 1 ≤ j ≤ i ≤ n, becomes Σⱼ (n + 1 − j)·√(a² + j²).
func (p *Path) exchanged(body value, name string, from, to value) (total, rest value) {
	holds := func(index string) func(*rational.Var) bool {
		return func(v *rational.Var) bool { return v.Name != index && algebra.Uses(index)(v) }
	}
	rest = body
	for _, g := range body.Num().Collect(holds(name)) {
		if g.Mono.Degree() != 1 || !isOpenSum(g.Mono[0].Var) || body.Den().Has(holds(name)) {
			continue
		}
		inner, weight := openSumOf(g.Mono[0].Var), body.Part(g.Coef)
		closes := !weight.Den().Has(algebra.Uses(name)) && !inner.body.Den().Has(algebra.Uses(name))
		if inner.body.Has(holds(name)) || !closes && !inner.body.Has(holds(inner.index)) {
			continue
		}
		var terms []Piece
		other := p.cell.With(name).fresh("j")
		p.terms(name, func(q *Path, _ value) value {
			weighted := func(r *Path, j value) value { return inner.termWith(nil)(r, j).Mul(weight) }
			terms = append(terms, q.terms(other, weighted, inner.from, inner.to)...)
			return value{}
		}, from, to)
		terms, err := Sum(p.ctx, terms, name)
		p.Adopt(err)
		terms, err = Sum(p.ctx, terms, other)
		p.Adopt(err)
		total, rest = total.Add(p.Total(terms, 1)[0]), rest.Sub(weight.Mul(g.Mono.Poly().Value()))
	}
	return total, rest
}
