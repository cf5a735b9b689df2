package recurrence

import (
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/modular"
)

// Rational interpolation by the extended Euclidean algorithm (von zur Gathen and Gerhard,
// Modern Computer Algebra, §5.8). Run on the product of all (x − xᵢ) and the polynomial
// through the points, it passes through every quotient r/t that fits them. One that
// has terms to spare shows itself by a sudden drop in the degree of r. A term that
// breaks the pattern only brings the same factor into r and t, as in Berlekamp–Welch decoding.

// maxUnknowns bounds the size of a rational function; no formula worth printing is larger.
const maxUnknowns = 80

// screen runs the algorithm modulo the prime. It returns the lengths of the numerator and the denominator
// that leave the most terms to spare, and how many those are.
//
// Most sequences that are tried fail here, so it works in place, and with no division: only degrees
// and roots are wanted, and a constant factor changes neither.
func (s sequence) screen() (above, below, spare int) {
	size := len(s.xs) + 1
	room := make(residues, 4*size)
	r0, r1, t0, t1 := room[:1:size], room[size:size:2*size], room[2*size:2*size:3*size], room[3*size:3*size+1]
	r0[0], t1[0] = 1, 1
	for i, x := range s.xs { // r1/t1 passes through the points so far, and r0 vanishes at them
		s.meter.Check()
		if miss := r1.At(x).Sub(t1[0].Mul(s.ys[i])); miss != 0 {
			weight := r0.At(x)
			r1, t1[0] = difference(r1, weight, r0, miss, 0), t1[0].Mul(weight)
		}
		r0 = append(r0, 0)
		for k := len(r0) - 1; k > 0; k-- {
			r0[k] = r0[k-1].Sub(r0[k].Mul(x))
		}
		r0[0] = modular.Residue(0).Sub(r0[0].Mul(x))
	}
	for {
		degree := r1.Degree()
		if len(r1) == 0 {
			degree = t1.Degree() // the zero function counts as a constant
		}
		if drop := r0.Degree() - degree - 1; drop > spare {
			above, below, spare = len(r1), len(t1), drop
			for _, x := range s.xs {
				if t1.At(x) == 0 { // this term breaks the pattern
					above, below = max(0, above-1), below-1
				}
			}
		}
		if degree <= spare || len(r1) == 0 {
			return above, below, spare
		}
		for len(r0) >= len(r1) {
			s.meter.Check()
			lead, other, shift := r1[len(r1)-1], r0[len(r0)-1], len(r0)-len(r1)
			r0, t0 = difference(r0, lead, r1, other, shift), difference(t0, lead, t1, other, shift)
		}
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
}

type residues = rational.Dense[modular.Residue]

// difference returns a·p − b·q·x^shift, in the memory of p.
func difference(p residues, a modular.Residue, q residues, b modular.Residue, shift int) residues {
	for k := range p {
		p[k] = p[k].Mul(a)
	}
	for len(p) < len(q)+shift {
		p = append(p, 0)
	}
	for k, c := range q {
		p[k+shift] = p[k+shift].Sub(c.Mul(b))
	}
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// quotient returns the p/q through some points in which p is no longer than is given.
func quotient(meter *budget.Meter, xs, ys []rational.Rat, above int) (p, q poly) {
	p, before := throughPoints(meter, xs, ys)
	q = poly{rational.Int(1)}
	for earlier := poly(nil); len(p) > above; {
		meter.Check()
		times, rest := before.DivMod(p)
		before, p, earlier, q = p, rest, q, earlier.Sub(times.Mul(q))
	}
	return p, q
}

// interpolate fits one rational function, if one has enough spare terms.
func (s sequence) interpolate(enough int) Fit {
	above, below, spare := s.screen()
	if spare < enough {
		return Fit{}
	}
	unknowns := max(above, 1) + below - 1
	count := len(s.terms)
	if unknowns > maxUnknowns {
		return Fit{}
	}
	xs := make([]rational.Rat, unknowns)
	ys := make([]rational.Rat, unknowns)
	for i, t := range s.terms[count-unknowns:] {
		xs[i], ys[i] = rational.Int(t.At), t.Value
	}
	p, q := quotient(s.meter, xs, ys, above)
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

// throughPoints returns the polynomial of least degree through the points (xs, ys),
// and the product of all (x − xs[i]). The meter may be nil.
func throughPoints[T rational.Field[T]](meter *budget.Meter, xs, ys []T) (p, nodes rational.Dense[T]) {
	var zero T
	nodes = rational.Dense[T]{zero.One()}
	for i, x := range xs {
		meter.Check()
		if miss := ys[i].Sub(p.At(x)); !miss.IsZero() {
			p = p.Add(nodes.Scale(miss.Mul(nodes.At(x).Inv())))
		}
		nodes = nodes.Mul(rational.Dense[T]{zero.Sub(x), zero.One()})
	}
	return p, nodes
}
