package limit

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// series is how a quantity behaves at large orders, in falling powers of σ. The order is σ², so
// that a root of it is a power of σ too. A coefficient may be a polynomial in the logarithm of the order.
type series struct {
	terms map[int]value
	// doubt is the highest power that is not known: what the terms leave out is smaller than the
	// next higher one, by some positive power of σ. All terms are above it.
	doubt int
}

// noDoubt is the doubt of a series that leaves nothing out.
const noDoubt = math.MinInt32

var errNoLead = errors.New("the leading terms cancel, and those after them are not known")

// logarithm stands for the logarithm of the order.
func logarithm() *rational.Var { return rational.Auxiliary.Var("ln") }

func monomial(c value, power int) series {
	if c.IsZero() {
		return series{doubt: noDoubt}
	}
	return series{map[int]value{power: c}, noDoubt}
}

func (s series) isZero() bool { return len(s.terms) == 0 && s.doubt == noDoubt }

// top returns a power that the quantity does not outgrow, but for logarithms.
func (s series) top() int {
	if len(s.terms) == 0 {
		return s.doubt + 1
	}
	return slices.Max(slices.Collect(maps.Keys(s.terms)))
}

// cut returns s with nothing known at a power or below.
func (s series) cut(doubt int) series {
	z := series{maps.Clone(s.terms), max(s.doubt, doubt)}
	maps.DeleteFunc(z.terms, func(power int, c value) bool { return power <= z.doubt || c.IsZero() })
	return z
}

func (s series) add(t series) series {
	terms := map[int]value{}
	maps.Copy(terms, s.terms)
	for power, c := range t.terms {
		terms[power] = terms[power].Add(c)
	}
	return series{terms, s.doubt}.cut(t.doubt)
}

// mul returns s·t, to at most so many powers.
func (s series) mul(t series, depth int) series {
	z := series{map[int]value{}, noDoubt}
	if s.isZero() || t.isZero() {
		return z
	}
	for _, pair := range [][2]series{{s, t}, {t, s}} {
		if pair[0].doubt != noDoubt {
			z.doubt = max(z.doubt, pair[0].doubt+pair[1].top())
		}
	}
	last := s.top() + t.top() - depth
	for p, a := range s.terms {
		for q, b := range t.terms {
			if p+q <= last {
				z.doubt = max(z.doubt, p+q)
			} else if p+q > z.doubt {
				z.terms[p+q] = z.terms[p+q].Add(a.Mul(b))
			}
		}
	}
	return z.cut(noDoubt)
}

// settle returns s with a first term that is certainly not zero, or with none.
func (s series) settle() (series, error) {
	s = s.cut(noDoubt)
	for len(s.terms) > 0 {
		c := s.terms[s.top()]
		kept, err := settled(c.Num(), rational.Named(logarithm().Name))
		if err != nil {
			return s, err
		}
		if len(kept) > 0 {
			s.terms[s.top()] = rational.Quo(kept, c.Den())
			break
		}
		delete(s.terms, s.top())
	}
	return s, nil
}

// split writes s as lead·σ^power·(1 + small).
func (s series) split(depth int) (lead value, power int, small series, err error) {
	s, err = s.settle()
	if err != nil {
		return lead, power, small, err
	}
	if len(s.terms) == 0 {
		return lead, power, small, errNoLead
	}
	lead, power = s.terms[s.top()], s.top()
	if lead.Has(algebra.Uses(logarithm().Name)) {
		return lead, power, small, errNoExpansion
	}
	small = s.mul(monomial(lead.Inv(), -power), depth).add(monomial(lead.One().Neg(), 0))
	return lead, power, small, nil
}

// into puts a series that tends to zero into the power series with the given coefficients.
func (s series) into(coefficient func(k int) value, depth int) series {
	sum, power := monomial(coefficient(0), 0), s
	for k := 1; !power.isZero(); k++ {
		if len(power.terms) == 0 {
			return sum.cut(power.doubt)
		}
		if power.top() <= -depth {
			return sum.cut(power.top())
		}
		sum = sum.add(power.mul(monomial(coefficient(k), 0), depth))
		power = power.mul(s, depth)
	}
	return sum
}

// inverse returns 1/s.
func (s series) inverse(depth int) (series, error) {
	lead, power, small, err := s.split(depth)
	if err != nil {
		return s, err
	}
	geometric := small.into(func(k int) value { return rational.Whole(1 - 2*(k%2)) }, depth)
	return geometric.mul(monomial(lead.Inv(), -power), depth), nil
}

// sqrt returns √s, by the binomial series.
func (s series) sqrt(depth int) (series, error) {
	lead, power, small, err := s.split(depth)
	if err != nil {
		return s, err
	}
	if power%2 != 0 {
		return s, errNoExpansion
	}
	root, err := apply("sqrt", lead)
	binomial := func(k int) value {
		c := rational.Int(1)
		for j := 1; j <= k; j++ {
			c = c.Mul(rational.Frac(int64(3-2*j), int64(2*j)))
		}
		return c.Value()
	}
	return small.into(binomial, depth).mul(monomial(root, power/2), depth), err
}

// log returns ln s.
func (s series) log(depth int) (series, error) {
	lead, power, small, err := s.split(depth)
	if err != nil {
		return s, err
	}
	constant, err := ln(lead)
	return small.into(func(k int) value {
		if k == 0 {
			return constant.Add(logarithm().Value().Scale(rational.Frac(int64(power), 2)))
		}
		return rational.Frac(int64(2*(k%2)-1), int64(k)).Value()
	}, depth), err
}

func apply(function string, x value) (value, error) {
	return eval.Own().Eval(expr.Apply(function, algebra.FromValue(x)))
}

// ln returns the logarithm of x, with that of a number split into primes so that equal ones cancel.
func ln(x value) (value, error) {
	if x.Size() > 0 || x.Coef().Sign() <= 0 {
		return apply("ln", x)
	}
	var sum value
	for _, p := range x.Coef().Primes() {
		term, err := apply("ln", p.Prime.Value())
		if err != nil {
			return x, err
		}
		sum = sum.Add(term.Scale(rational.Int(p.Exp)))
	}
	return sum, nil
}
