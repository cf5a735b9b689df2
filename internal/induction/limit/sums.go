package limit

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// An open sum has its terms g(j) at j = 0..N, with N linear in the order n. Put j = Nx, and expand g in n.
//
// If no divisor and no root of g tends to zero anywhere on 0 ≤ x ≤ 1, the expansion is uniform. The
// sum is then N∫g dx + (g(0) + g(N))/2, with an error of the size of g/n: the trapezoid rule.
//
// A root may tend to zero, and a divisor that is free of n does so at x = 0. The terms near j = n^θ
// then add up to a power of n that is convex in θ, so it is greatest among the first terms (θ = 0) or in
// the bulk (θ = 1). If the bulk outweighs the first terms, the integral converges and gives the leading
// term. Otherwise the sum is only bounded, which is enough where the rest of the formula outgrows it.

var (
	errSingular = errors.New("the formula holds a sum with a divisor that may tend to zero within its range, so it need not tend to an integral")
	errOpenSum  = errors.New("the formula holds a sum whose terms are more than quotients and square roots, or whose length is not linear in the order")
)

// sum expands an open sum, counting from whichever end tells more.
func (e expander) sum(n *expr.Node) (series, error) {
	from, errFrom := eval.Own().Eval(n.Args[2])
	to, errTo := eval.Own().Eval(n.Args[3])
	last := to.Sub(from)
	line, den := last.In(e.order)
	if errFrom != nil || errTo != nil || len(line) != 2 || len(den) != 1 || len(last.Vars()) != 1 || last.Coef().Sign() < 0 {
		return series{}, errOpenSum
	}
	j := rational.Symbol(e.variable)
	var best series
	var failure error
	for k, index := range []value{from.Add(j), to.Sub(j)} {
		body, err := eval.Own(map[string]value{n.Args[1].Name: index}).Eval(n.Args[0])
		if err != nil {
			return best, err
		}
		s, err := e.sumFromZero(body, last)
		if k == 0 || err == nil && (failure != nil || s.doubt < best.doubt) {
			best, failure = s, err
		}
	}
	return best, failure
}

// sumFromZero expands the sum of body from 0 to last. The index goes by the name of the variable.
func (e expander) sumFromZero(body, last value) (series, error) {
	varies := algebra.Uses(e.order, e.variable)
	isRoot := func(v *rational.Var) bool { return v.Square != nil && varies(v) }
	isOther := func(v *rational.Var) bool { return v.Atom != nil && varies(v) || isRoot(v) && v.Square.Has(isRoot) }
	if body.Has(isOther) || body.Den().Has(isRoot) {
		return series{}, errOpenSum
	}
	sum := monomial(value{}, 0)
	for _, g := range body.Num().Collect(isRoot) {
		term := rational.Quo(g.Coef.Mul(g.Mono.Poly()), body.Den())
		uniform := true
		_, divisors := factoring.Factor(term.Den())
		for _, f := range divisors {
			apart := e.staysApart(f.Poly, last)
			if !apart && f.Poly.Has(algebra.Uses(e.order)) {
				return sum, errSingular
			}
			uniform = uniform && apart
		}
		for _, f := range g.Mono {
			uniform = uniform && e.staysApart(*f.Var.Square, last)
		}
		part, err := e.riemann(term, last, uniform)
		if err != nil {
			return sum, err
		}
		sum = sum.add(part)
	}
	return sum, nil
}

// at expands a term of a sum, with a value put for its index.
func (e expander) at(term, index value) (series, error) {
	x, err := eval.Own(map[string]value{e.variable: index}).Substitute(term)
	if err != nil {
		return series{}, err
	}
	e.depth = min(e.depth, 4) // two powers of the order are all that the trapezoid rule gives
	e.known = map[string]series{}
	s, err := e.value(x)
	if err != nil {
		return s, err
	}
	return s.settle()
}

// staysApart reports whether the leading term of p certainly has no zero on 0 ≤ x ≤ 1.
func (e expander) staysApart(p rational.Poly, last value) bool {
	if !p.Has(algebra.Uses(e.variable)) {
		return true
	}
	s, err := e.at(p.Value(), last.Mul(rational.Symbol(e.variable)))
	if err != nil || len(s.terms) == 0 {
		return false
	}
	lead, _ := s.terms[s.top()].In(e.variable)
	return keepsSign(lead, rational.Rat{}, rational.Int(1), mostHalvings)
}

// mostHalvings bounds the work of keepsSign. It is arbitrary.
const mostHalvings = 6

// keepsSign reports whether p certainly has no zero from a to b, by Descartes' rule: it maps the
// positive numbers onto that range, and looks for coefficients of one sign.
func keepsSign(p rational.Dense[value], a, b rational.Rat, halvings int) bool {
	one := rational.Whole(1)
	var mapped rational.Dense[value]
	weight := rational.Dense[value]{one}
	for _, c := range slices.Backward(p) {
		mapped = mapped.Mul(rational.Dense[value]{a.Value(), b.Value()}).Add(weight.Scale(c))
		weight = weight.Mul(rational.Dense[value]{one, one})
	}
	if len(mapped) < len(p) {
		return false
	}
	first, _ := eval.Sign(mapped[0])
	differs := func(c value) bool {
		sign, _ := eval.Sign(c)
		return sign != first && !c.IsZero()
	}
	if first == 0 || differs(mapped[mapped.Degree()]) {
		return false
	}
	middle := a.Add(b).Div(rational.Int(2))
	return !slices.ContainsFunc(mapped, differs) || halvings > 0 && keepsSign(p, a, middle, halvings-1) && keepsSign(p, middle, b, halvings-1)
}

// riemann expands the sum of a quotient times some roots.
func (e expander) riemann(term, last value, uniform bool) (series, error) {
	x := rational.Symbol(e.variable)
	bulk, err := e.at(term.Mul(last), last.Mul(x))
	if err != nil {
		return bulk, err
	}
	top := bulk.top()
	doubt, ends := top-4, []value{{}, last}
	if !uniform {
		first, err := e.at(term, x)
		if err != nil || first.top() >= top {
			return series{doubt: first.top()}, err
		}
		doubt, ends = top-1, nil
	}
	sum := bulk.cut(doubt)
	for power, c := range sum.terms {
		sum.terms[power], err = integrate(c, e.variable)
		if err != nil {
			return sum, err
		}
	}
	for _, index := range ends {
		end, err := e.at(term.Scale(rational.Frac(1, 2)), index)
		if err != nil {
			return sum, err
		}
		sum = sum.add(end)
	}
	return sum.cut(doubt), nil
}

// integrate returns an integral from 0 to 1 that is known to converge. Polynomials and the partial
// fractions with linear divisors close, and the rest stays an integral.
func integrate(f value, variable string) (value, error) {
	x := rational.Symbol(variable)
	f, err := withSigns(f, variable)
	if err != nil {
		return f, err
	}
	if f.Has(func(v *rational.Var) bool { return v.Square != nil && algebra.Uses(variable)(v) }) {
		return openIntegral(f, variable), nil
	}
	num, den := f.In(variable)
	quotient, remainder := num.DivMod(den)
	var sum value
	for k, c := range quotient {
		sum = sum.Add(c.Scale(rational.Frac(1, int64(k+1))))
	}
	rest := remainder.At(x).Div(den.At(x))
	_, divisors := factoring.Factor(rest.Den())
	for _, d := range divisors {
		line, _ := d.Poly.Value().In(variable)
		for k := d.Exp; k > 0 && len(line) == 2; k-- {
			low := line[0].Div(line[1])
			high, pole := low.Add(x.One()), x.Add(low).Pow(k)
			c, err := eval.Own(map[string]value{variable: low.Neg()}).Substitute(rest.Mul(pole))
			if err != nil || low.IsZero() || high.IsZero() {
				return sum, errSingular
			}
			rest = rest.Sub(c.Div(pole))
			if k > 1 {
				sum = sum.Add(c.Mul(low.Pow(1 - k).Sub(high.Pow(1 - k))).Scale(rational.Frac(1, int64(k-1))))
				continue
			}
			log, err := ln(high.Div(low))
			if err != nil {
				return sum, err
			}
			sum = sum.Add(c.Mul(log))
		}
	}
	return sum.Add(openIntegral(rest, variable)), nil
}

// withSigns takes out of the roots of f what keeps its sign on 0 < x < 1, so that |x − 2| is 2 − x.
func withSigns(f value, variable string) (value, error) {
	sign := func(p rational.Poly) int {
		if !p.Has(algebra.Uses(variable)) || p.Sign() != 0 {
			return p.Sign()
		}
		line, _ := p.Value().In(variable)
		one := rational.Whole(1)
		inner, rest := line.DivMod(rational.Dense[value]{one, one.Neg()})
		if rest.At(one).IsZero() { // 1 − x is positive within the range
			line = inner
		}
		if !keepsSign(line, rational.Rat{}, rational.Int(1), mostHalvings) {
			return 0
		}
		s, _ := eval.Sign(line[0])
		return s
	}
	return f.Substitute(func(v *rational.Var) (value, bool, error) {
		if v.Square == nil || !algebra.Uses(variable)(v) {
			return v.Value(), true, nil
		}
		root, err := v.Square.Value().SqrtWith(sign)
		if err != nil { // a root under a root stays as it is
			return v.Value(), true, nil
		}
		return root, true, nil
	})
}

// openIntegral returns the integral of f, with what does not depend on the variable before the sign.
func openIntegral(f value, variable string) value {
	if f.IsZero() {
		return f
	}
	content := func(p rational.Poly) value {
		var common rational.Poly
		for _, g := range p.Collect(algebra.Uses(variable)) {
			common = rational.GCD(common, g.Coef)
		}
		return common.Value()
	}
	constant := content(f.Num()).Div(content(f.Den())).Shape().Scale(f.Coef())
	return eval.UnitIntegral(f.Div(constant), variable).Mul(constant)
}
