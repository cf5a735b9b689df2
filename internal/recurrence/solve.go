package recurrence

import (
	"context"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
	"github.com/trussform/trussform/internal/rational/galois"
	"github.com/trussform/trussform/internal/rational/metering"
	"github.com/trussform/trussform/internal/rational/sparse"
)

type poly = rational.Dense[rational.Rat]

// solution is a recurrence being solved, factor by factor of its characteristic
// polynomial. Roots of 1 give polynomials on residue classes; real roots of degree one
// and two give powers; any other factor stays as a recurrence with its first terms.
type solution struct {
	name           string
	characteristic poly
	terms          []rational.Rat
	from           int
	parts          [][]rational.Value // each by its own classes
	periodic       []poly             // the part that the roots of 1 give, by classes
}

// solve returns the closed form by classes, given the terms from index from on. It
// also returns the polynomials that the roots of 1 give, by their own classes.
func solve(meter *budget.Meter, c Recurrence, terms []rational.Rat, from int, name string) (classes []rational.Value, periodic []poly) {
	s := &solution{name: name, characteristic: c.characteristic(), terms: c.extend(terms, 2*len(c)), from: from}
	rest, period, repeats := s.characteristic, 1, 0
	const perTotient = 5 // up to MaxPeriod, no number is so many times its totient
	for d := 1; d <= min(MaxPeriod, perTotient*rest.Degree()); d++ {
		if totient(d) > rest.Degree() {
			continue
		}
		meter.Check()
		phi := galois.Cyclotomic(d)
		for e := 1; rational.LCM(period, d) <= MaxPeriod; e++ {
			quo, rem := rest.DivMod(phi)
			if len(rem) > 0 {
				break
			}
			rest = quo
			period = rational.LCM(period, d)
			repeats = max(repeats, e)
		}
	}
	if cyclic, _ := s.characteristic.DivMod(rest); repeats > 0 {
		s.polynomials(cyclic, period, repeats)
	}
	x := metering.Under(rational.Symbol("x"), meter).Vars()[0]
	_, factors := factoring.Factor(rational.FromDense(rest, x))
	for _, f := range factors {
		meter.Check()
		whole := f.Poly.Pow(f.Exp).Dense()
		if roots := realRoots(f.Poly.Dense()); roots != nil {
			s.powers(whole, roots, f.Exp)
		} else {
			s.leave(whole)
		}
	}
	period = 1
	for _, part := range s.parts {
		period = rational.LCM(period, len(part))
	}
	classes = make([]rational.Value, period)
	for r := range classes {
		for _, part := range s.parts {
			classes[r] = classes[r].Add(part[r%len(part)])
		}
	}
	return classes, s.periodic
}

func totient(d int) int {
	for _, f := range rational.Int(d).Primes() {
		p, _ := f.Prime.Int()
		d = d / p * (p - 1)
	}
	return d
}

// component returns the first terms of the part of the sequence that belongs to a
// factor. It applies, as a shift operator, the polynomial that is 1 modulo the factor
// and 0 modulo the rest.
func (s *solution) component(factor poly) []rational.Rat {
	rest, _ := s.characteristic.DivMod(factor)
	_, small := rest.DivMod(factor)
	terms := make([]rational.Rat, factor.Degree())
	for j, c := range rest.Mul(galois.InverseMod(small, factor)) {
		for k := range terms {
			terms[k] = terms[k].Add(c.Mul(s.terms[k+j]))
		}
	}
	return terms
}

func (s *solution) polynomials(factor poly, period, repeats int) {
	terms := fromCharacteristic(factor).extend(s.component(factor), period*repeats)
	classes := make([]rational.Value, period)
	s.periodic = make([]poly, period)
	for first := range period {
		var xs, ys []rational.Rat
		for k := first; k < len(terms); k += period {
			xs = append(xs, rational.Int(s.from+k))
			ys = append(ys, terms[k])
		}
		p, _ := throughPoints(nil, xs, ys)
		r := rational.Mod(s.from+first, period)
		s.periodic[r] = p
		classes[r] = sequence{name: s.name}.polynomial(p)
	}
	s.parts = append(s.parts, classes)
}

func realRoots(f poly) []rational.Value {
	if f.Degree() == 1 {
		return []rational.Value{f[0].Div(f[1]).Neg().Value()}
	}
	if f.Degree() > 2 {
		return nil
	}
	middle := f[1].Div(f[2]).Div(rational.Int(-2))
	radius, err := middle.Mul(middle).Sub(f[0].Div(f[2])).Value().Sqrt()
	if err != nil {
		return nil
	}
	return []rational.Value{middle.Value().Add(radius), middle.Value().Sub(radius)}
}

// powers solves for the coefficients of nʲ·rootⁿ. A negative root is (−1)ⁿ times a positive one.
func (s *solution) powers(factor poly, roots []rational.Value, repeats int) {
	terms := s.component(factor)
	matrix := make([][]rational.Value, len(terms))
	side := make([]rational.Value, len(terms))
	for k, u := range terms {
		side[k] = u.Value()
		for _, root := range roots {
			for j := range repeats {
				matrix[k] = append(matrix[k], root.Pow(s.from+k).Mul(rational.Whole(s.from+k).Pow(j)))
			}
		}
	}
	lu, _ := sparse.Factor(context.Background(), sparse.FromDense(matrix), len(terms))
	coefs, _ := lu.Solve(side)
	for i, root := range roots {
		sign, _ := eval.Sign(root)
		power, _ := eval.Own().Eval(expr.Raise(algebra.FromValue(root.Scale(rational.Int(sign))), expr.Var(s.name)))
		v := rational.Dense[rational.Value](coefs[i*repeats : (i+1)*repeats]).At(rational.Symbol(s.name)).Mul(power)
		if sign > 0 {
			s.parts = append(s.parts, []rational.Value{v})
		} else {
			s.parts = append(s.parts, []rational.Value{v, v.Neg()})
		}
	}
}

// leave keeps a component as a recurrence, scaled to start with whole numbers.
func (s *solution) leave(factor poly) {
	terms := s.component(factor)
	var scale rational.Rat
	for _, u := range terms {
		scale = scale.GCD(u)
	}
	if scale.IsZero() {
		return
	}
	scale = scale.Den().Inv()
	args := []*expr.Node{expr.Var(s.name), expr.Int(s.from)}
	for _, c := range fromCharacteristic(factor) {
		args = append(args, expr.Number(c))
	}
	for _, u := range terms {
		args = append(args, expr.Number(u.Div(scale)))
	}
	s.parts = append(s.parts, []rational.Value{eval.Atom(expr.Apply(expr.Recurrent, args...)).Scale(scale)})
}
