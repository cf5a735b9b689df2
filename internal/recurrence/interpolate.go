package recurrence

import (
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// Rational interpolation by the extended Euclidean algorithm (von zur Gathen and Gerhard,
// Modern Computer Algebra, §5.8). Run on the product of all (x − xᵢ) and the polynomial
// through the points, it passes through every quotient r/t that fits them. One that
// has terms to spare shows itself by a sudden drop in the degree of r. A term that
// breaks the pattern only brings the same factor into r and t, as in Berlekamp–Welch decoding.

// maxUnknowns bounds the size of a rational function; no formula worth printing is larger.
const maxUnknowns = 80

// euclid calls visit with each r and t, and the degree of the r before, while it returns true.
func euclid[T rational.Field[T]](meter *budget.Meter, xs, ys []T, visit func(r, t rational.Dense[T], before int) bool) {
	r1, r0 := rational.Interpolate(meter, xs, ys)
	var t0 rational.Dense[T]
	for t1 := (rational.Dense[T]{xs[0].One()}); visit(r1, t1, r0.Degree()) && len(r1) > 0; {
		meter.Check()
		q, r := r0.DivMod(r1)
		r0, r1, t0, t1 = r1, r, t1, t0.Sub(q.Mul(t1))
	}
}

// interpolate fits one rational function, if one has enough spare terms.
func (s sequence) interpolate(enough int) Fit {
	var num, den rational.Dense[rational.Residue]
	spare := 0
	euclid(s.meter, s.xs, s.ys, func(r, t rational.Dense[rational.Residue], before int) bool {
		degree := r.Degree()
		if len(r) == 0 {
			degree = t.Degree() // the zero function counts as a constant
		}
		if before-degree-1 > spare {
			num, den, spare = r, t, before-degree-1
		}
		return degree > spare
	})
	if spare < enough {
		return Fit{}
	}
	common := den.GCD(num)
	num, _ = num.DivMod(common)
	den, _ = den.DivMod(common)
	unknowns := max(len(num), 1) + den.Degree()
	count := len(s.terms)
	if unknowns > maxUnknowns {
		return Fit{}
	}
	xs := make([]rational.Rat, unknowns)
	ys := make([]rational.Rat, unknowns)
	for i, t := range s.terms[count-unknowns:] {
		xs[i], ys[i] = rational.Int(t.At), t.Value
	}
	var p, q rational.Dense[rational.Rat]
	euclid(s.meter, xs, ys, func(r, t rational.Dense[rational.Rat], _ int) bool {
		p, q = r, t
		return len(r) > len(num)
	})
	first := count
	for ; first > 0; first-- {
		s.meter.Check()
		t := s.terms[first-1]
		if below := q.At(rational.Int(t.At)); below.IsZero() || !p.At(rational.Int(t.At)).Equal(t.Value.Mul(below)) {
			break
		}
	}
	spare = min(spare, count-first-unknowns)
	if spare < enough {
		return Fit{}
	}
	return Fit{Classes: []rational.Value{s.polynomial(p).Div(s.polynomial(q))}, From: s.terms[first].At, Spare: spare}
}
