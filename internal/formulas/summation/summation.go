// Package summation closes sums over an index as far as they close.
//
// Polynomials, and polynomials times powers, close completely. A rational function goes
// into partial fractions, which telescope or become harmonic numbers. The rest, such as
// terms with a length that depends on the index, stays as an explicit sum.
package summation

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

type value = rational.Value

// Total gathers sums over one index, so that parts of different sums can cancel or merge.
type Total struct {
	index  string
	whole  []string
	closed []value
	open   []part
	// Whole keeps together each body that does not close as polynomials and powers do, and puts
	// those with equally many terms under one Σ.
	Whole bool
}

type part struct{ body, from, to value }

// New returns an empty total. Whole names the other variables that are whole and large.
func New(index string, whole []string) *Total { return &Total{index: index, whole: whole} }

// Close returns one sum, closed as far as it closes.
func Close(body value, index string, from, to value, whole []string) (value, error) {
	t := New(index, whole)
	if err := t.Add(body, from, to); err != nil {
		return value{}, err
	}
	return t.Value(), nil
}

func (t *Total) at(v, x value) (value, error) {
	return eval.Own(map[string]value{t.index: x}).Substitute(v)
}

func (t *Total) i() value { return rational.Symbol(t.index) }

// Add adds the sum of body from one bound to the other.
func (t *Total) Add(body, from, to value) error {
	if body.IsZero() {
		return nil
	}
	const fewTerms = 8 // by taste: so many are simply added up
	if last, ok := to.Sub(from).Int(); ok && last < fewTerms {
		for k := 0; k <= last; k++ {
			term, err := t.at(body, from.Add(rational.Whole(k)))
			if err != nil {
				return err
			}
			t.closed = append(t.closed, term)
		}
		return nil
	}
	special := func(v *rational.Var) bool { return v.Name != t.index && algebra.Uses(t.index)(v) }
	isRoot := func(v *rational.Var) bool { return v.Square != nil && special(v) }
	if t.Whole && (body.Den().Degree(t.index) > 0 || body.Has(isRoot)) {
		t.open = append(t.open, part{body, from, to})
		return nil
	}
	for _, g := range body.Num().Collect(special) {
		p := part{rational.Quo(g.Coef.Mul(g.Mono.Poly()), body.Den()), from, to}
		above, _ := p.body.Num().CommonMonomial().Split(special)
		below, _ := p.body.Den().CommonMonomial().Split(special)
		factor := rational.Quo(above.Poly(), below.Poly())
		rest := p.body.Div(factor)
		next, err := t.at(factor, t.i().Add(factor.One()))
		if err != nil {
			return err
		}
		num, den := rest.In(t.index)
		switch ratio := next.Div(factor); {
		case ratio.Has(algebra.Uses(t.index)) || rest.Has(special) || len(den) > 1 && factor.Size() > 0:
			t.keep(p)
		case len(den) > 1:
			quo, rem := num.DivMod(den)
			err = t.telescope(algebra.Antidifference(value.Div, quo, ratio).At(t.i()), p)
			if err == nil {
				err = t.fractions(part{rem.At(t.i()).Div(den.At(t.i())), from, to})
			}
		default:
			err = t.telescope(algebra.Antidifference(value.Div, num.Scale(den[0].Inv()), ratio).At(t.i()).Mul(factor), p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// telescope adds F(to + 1) − F(from).
func (t *Total) telescope(f value, p part) error {
	high, err := t.at(f, p.to.Add(f.One()))
	if err != nil {
		return err
	}
	low, err := t.at(f, p.from)
	t.closed = append(t.closed, high.Sub(low))
	return err
}

// fractions adds a proper rational function, pole by pole.
func (t *Total) fractions(p part) error {
	if p.body.IsZero() {
		return nil
	}
	_, factors := factoring.Factor(p.body.Den())
	for _, f := range factors {
		line, _ := f.Poly.Value().In(t.index)
		if len(line) != 2 {
			continue
		}
		shift := line[0].Div(line[1])
		for k := f.Exp; k > 0; k-- {
			pole := t.i().Add(shift).Pow(k)
			c, err := t.at(p.body.Mul(pole), shift.Neg())
			if err != nil {
				return err
			}
			p.body = p.body.Sub(c.Div(pole))
			if err := t.fraction(c, shift, k, p); err != nil {
				return err
			}
		}
	}
	t.keep(p)
	return nil
}

// fraction adds the sum of c/(i + shift)ᵏ.
func (t *Total) fraction(c, shift value, k int, p part) error {
	one := c.One()
	half := rational.Frac(1, 2).Value()
	if !t.isWhole(shift) && !t.isWhole(shift.Add(half)) || !t.isWhole(p.from) || isFar(shift) {
		t.keep(part{c.Div(t.i().Add(shift).Pow(k)), p.from, p.to})
		return nil
	}
	low, high := p.from.Add(shift), p.to.Add(shift)
	if low.Add(high).Coef().Sign() < 0 {
		low, high, c = high.Neg(), low.Neg(), c.Mul(one.Neg().Pow(k))
	}
	if t.isWhole(shift) {
		return t.harmonics(c, low, high, k)
	}
	// The odd numbers are all numbers less the even ones.
	if err := t.harmonics(c.Scale(rational.Int(2).Pow(k)), low.Add(low), high.Add(high), k); err != nil {
		return err
	}
	return t.harmonics(c.Neg(), low.Add(half), high.Sub(half), k)
}

// isFar picks a shift that would take many fractions to bring to the start of a harmonic number.
func isFar(shift value) bool {
	const near = 4 // by taste
	return slices.ContainsFunc(shift.Num(), func(x rational.Term) bool { return len(x.Mono) == 0 && x.Coef.Abs().Cmp(rational.Int(near)) > 0 })
}

// harmonics adds the sum of c/jᵏ from low to high.
func (t *Total) harmonics(c, low, high value, k int) error {
	above, err := eval.Harmonic(high, k)
	if err != nil {
		return err
	}
	below, err := eval.Harmonic(low.Sub(c.One()), k)
	t.closed = append(t.closed, above.Sub(below).Mul(c))
	return err
}

func (t *Total) isWhole(v value) bool {
	return v.Den().IsConst() && !v.Has(func(x *rational.Var) bool { return !slices.Contains(t.whole, x.Name) }) &&
		!slices.ContainsFunc(v.Num(), func(x rational.Term) bool { return !x.Coef.IsInt() })
}

// core is what decides whether two open sums are of one kind: the roots in the body,
// or failing that its denominator.
func (t *Total) core(body value) rational.Poly {
	core := rational.Const(rational.Int(1))
	for _, v := range body.Vars() {
		if v.Square != nil && algebra.Uses(t.index)(v) {
			core = core.Mul(*v.Square)
		}
	}
	if !core.IsConst() {
		return core
	}
	_, factors := factoring.Factor(body.Den())
	for _, f := range factors {
		if f.Poly.Has(algebra.Uses(t.index)) {
			core = core.Mul(f.Poly.Pow(f.Exp))
		}
	}
	return core
}

// keep adds a sum that stays open. It shifts or mirrors the index to where the sum is
// simplest, which also makes the two halves of a symmetric truss one sum.
func (t *Total) keep(p part) {
	if p.body.IsZero() {
		return
	}
	best, cost := p, 1<<30
	for _, first := range []int{1, 0, 2, -1, 3} {
		start := rational.Whole(first)
		for _, old := range []value{t.i().Sub(start).Add(p.from), p.to.Add(start).Sub(t.i())} {
			body, err := t.at(p.body, old)
			if c := len(t.core(body)); err == nil && c < cost {
				best = part{body, start, p.to.Sub(p.from).Add(start)}
				cost = c
			}
		}
	}
	for k, old := range t.open {
		if !t.core(old.body).Equal(t.core(best.body)) {
			continue
		}
		if ends, ok := t.align(best, old); ok {
			t.open[k].body = old.body.Add(best.body)
			t.closed = append(t.closed, ends...)
			return
		}
	}
	t.open = append(t.open, best)
}

// align returns the terms by which p differs from the same body summed over the bounds of old.
func (t *Total) align(p, old part) (ends []value, ok bool) {
	for _, gap := range []part{{p.body, old.to, p.to}, {p.body.Neg(), old.from.Sub(p.body.One()), p.from.Sub(p.body.One())}} {
		count, ok := gap.to.Sub(gap.from).Int()
		if count < 0 {
			count = -count
			gap = part{gap.body.Neg(), gap.to, gap.from}
		}
		if !ok || count > 4 {
			return nil, false
		}
		for k := 1; k <= count; k++ {
			term, err := t.at(gap.body, gap.from.Add(rational.Whole(k)))
			if err != nil {
				return nil, false
			}
			ends = append(ends, term)
		}
	}
	return ends, true
}

// AddClosed adds a value that is no sum. Terms of it may then be taken into an open sum, as its first or last ones.
func (t *Total) AddClosed(v value) { t.closed = append(t.closed, v) }

// absorbEnds moves the ends of each open sum outwards, for as long as that leaves less beside it.
func (t *Total) absorbEnds() {
	const few = 6 // terms at each end
	closed := rational.Sum(t.closed)
	size := func(v value) int { return v.Size() + len(v.Vars()) }
	for k := range t.open {
		for _, step := range []int{-1, 1} {
			p, rest := t.open[k], closed
			for range few {
				end := &p.to
				if step < 0 {
					end = &p.from
				}
				*end = end.Add(rational.Whole(step))
				term, err := t.at(p.body, *end)
				if err != nil || bringsNewDivisor(term, closed) {
					break
				}
				if rest = rest.Sub(term); size(rest) < size(closed) {
					t.open[k], closed = p, rest
				}
			}
		}
	}
	t.closed = []value{closed}
}

// Value returns the total. Whatever does not depend on the index stands before each Σ.
func (t *Total) Value() value {
	t.absorbEnds()
	if t.Whole {
		return rational.Sum(append(t.together(), t.closed...))
	}
	terms := slices.Clone(t.closed)
	for _, p := range t.open {
		if p.body.IsZero() {
			continue
		}
		constant := t.content(p.body.Num()).Div(t.content(p.body.Den())).Shape().Scale(p.body.Coef())
		terms = append(terms, algebra.OpenSum(p.body.Div(constant), t.index, p.from, p.to).Mul(constant))
	}
	return rational.Sum(terms)
}

func (t *Total) content(p rational.Poly) value {
	var common rational.Poly
	for _, g := range p.Collect(algebra.Uses(t.index)) {
		common = rational.GCD(common, g.Coef)
	}
	return common.Value()
}

// bringsNewDivisor reports whether a term has a divisor, other than a monomial, that a value lacks. It then is no part of that value.
func bringsNewDivisor(term, v value) bool {
	divisor, _ := term.Den().Div(term.Den().CommonMonomial().Poly())
	_, divides := v.Den().Div(divisor)
	return !divides
}
