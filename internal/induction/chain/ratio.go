package chain

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// ratio is the smaller root μ of e·μ² + d·μ + e.
type ratio struct {
	typeset.Ratio
	// equation is that polynomial, in the symbol that stands for a root of μ.
	equation rational.Poly
	// The equation gives one power of one variable as a function of the rest, unless that is nil.
	eliminated *rational.Var
	degree     int
	function   value
}

// power returns μ to an affine exponent.
func (r *ratio) power(exponent value) value {
	x, _ := eval.Own().Eval(expr.Raise(expr.Var(r.Symbol), &expr.Node{Value: exponent.Scale(rational.Int(r.Parts))})) // the base is a positive symbol
	return x
}

// exponent returns that of μ in a monomial, at the values of env.
func (r *ratio) exponent(m rational.Monomial, env *eval.Env) (total rational.Rat) {
	own, _ := m.Split(algebra.Uses(r.Symbol))
	for _, f := range own {
		each := rational.Int(1)
		if atom := algebra.AtomOf(f.Var); atom != nil {
			x, _ := env.Eval(atom.Args[1]) // it is affine
			each = x.Coef()
		} else if rational.IsRoot(f.Var) {
			each = rational.Frac(1, 2)
		}
		total = total.Add(each.Mul(rational.Int(f.Exp)))
	}
	return total.Div(rational.Int(r.Parts))
}

// ratioOf returns the ratio of a stretch, which others may share.
func (s *Solved) ratioOf(d, e value) *ratio {
	// Dividing one by the other would multiply both up, to clear a root of a number from below the line.
	common := rational.Quo(rational.GCD(d.Num(), e.Num()), d.Den().Mul(e.Den())).Mul(rational.GCD(d.Den(), e.Den()).Value())
	common = common.Shape().Scale(d.Coef().GCD(e.Coef().Add(e.Coef())))
	d, e = d.Div(common), e.Div(common)
	if at := slices.IndexFunc(s.ratios, func(r *ratio) bool { return r.D.Mul(e).Equal(r.E.Mul(d)) }); at >= 0 {
		return s.ratios[at]
	}
	r := &ratio{Ratio: typeset.Ratio{Symbol: fmt.Sprint("ν'", len(s.ratios)), Parts: s.parts, D: d, E: e}}
	mu := r.power(d.One())
	equation := mu.Mul(mu).Add(mu.One()).Mul(e).Add(d.Mul(mu))
	r.equation = equation.Num()
	r.chooseEliminated(s.reduced(equation).Num(), func(v *rational.Var) bool {
		return v.Atom == nil && !slices.Contains(s.variables, v.Name) && !s.isRatio(v) && v.Name != r.Symbol
	}, s.isLength)
	s.ratios = append(s.ratios, r)
	return r
}

// chooseEliminated takes the variable that the equation gives with the least below the line, and of
// such a length, since papers keep a and h.
func (r *ratio) chooseEliminated(equation rational.Poly, mayGo func(*rational.Var) bool, isLength func(string) bool) {
	least := 1 << 30
	for _, v := range equation.Vars() {
		coefs := equation.Coefs(v.Name)
		top := len(coefs) - 1
		hasMiddle := slices.ContainsFunc(coefs[1:top], func(c rational.Poly) bool { return len(c) > 0 })
		if !mayGo(v) || hasMiddle || len(coefs[0]) == 0 {
			continue
		}
		cost := 4*len(coefs[top]) + 2*len(coefs[top].Vars())
		if !isLength(v.Name) {
			cost++
		}
		if cost < least {
			r.eliminated, r.degree, r.function, least = v, top, rational.Quo(coefs[0], coefs[top]).Neg(), cost
		}
	}
}

func (s *Solved) isRatio(v *rational.Var) bool {
	return slices.ContainsFunc(s.ratios, func(r *ratio) bool { return algebra.Uses(r.Symbol)(v) })
}

// reduced returns x with a variable eliminated for each ratio.
func (s *Solved) reduced(x value) value {
	for _, r := range s.ratios {
		if r.eliminated != nil && x.Has(rational.Named(r.eliminated.Name)) {
			x = r.without(x.Num()).Div(r.without(x.Den()))
		}
	}
	return x
}

func (r *ratio) without(f rational.Poly) value {
	var terms []value
	for k, coef := range f.Coefs(r.eliminated.Name) {
		if len(coef) > 0 {
			terms = append(terms, coef.Value().Mul(r.eliminated.Value().Pow(k%r.degree)).Mul(r.function.Pow(k/r.degree)))
		}
	}
	return rational.Sum(terms)
}

// vanishes reports whether f is zero by the equations of the ratios.
func (s *Solved) vanishes(f rational.Poly) bool {
	for _, r := range s.ratios {
		by, _ := r.equation.Value().In(r.Symbol)
		f = algebra.PseudoRemainder(f, rational.Symbol(r.Symbol).Vars()[0], by)
	}
	return len(f) == 0
}

// Ratios returns those that the values of s hold.
func (s *Solved) Ratios() (ratios []typeset.Ratio) {
	for _, r := range s.ratios {
		ratios = append(ratios, r.Ratio)
	}
	return ratios
}

// rebalanced moves into the steady part what the other has of the eliminated variable in disguise.
// That shows as a pole in μ, where the function that stands for the variable has one.
func (s *Solved) rebalanced(steady, dying value) (value, value) {
	const highest = 2 // power of the variable that is looked for
	const spare = 2   // terms that the rest may gain
	if len(s.ratios) != 1 || s.ratios[0].eliminated == nil {
		return steady, dying
	}
	r := s.ratios[0]
	for _, pole := range []int{0, 1, -1} {
		// The terms of the function that have no pole go over to the variable's side.
		symbols, function := r.eliminated.Value().Pow(r.degree), r.function
		for _, g := range r.function.Num().Collect(s.isSymbol) {
			term := rational.Quo(g.Coef.Mul(g.Mono.Poly()), r.function.Den())
			if _, finite := r.at(term, pole); finite && !term.Has(s.isRatio) {
				symbols, function = symbols.Sub(term), function.Sub(term)
			}
		}
		if _, finite := r.at(function, pole); finite {
			continue
		}
		for power := highest; power > 0; power-- {
			factor, finite := r.at(dying.Div(function.Pow(power)), pole)
			if rest := dying.Sub(factor.Mul(function.Pow(power))); finite && !factor.IsZero() && rest.Size() <= dying.Size()+spare {
				steady, dying = steady.Add(factor.Mul(symbols.Pow(power))), rest
			}
		}
	}
	return steady, dying
}

// at returns what x is in an endless truss, at a value of μ, or false for a pole.
func (r *ratio) at(x value, mu int) (value, bool) {
	x, err := x.Substitute(func(v *rational.Var) (value, bool, error) {
		return value{}, v.Name != r.Symbol && algebra.Uses(r.Symbol)(v), nil
	})
	var sides [2]value
	for side, f := range []rational.Poly{x.Num(), x.Den()} {
		for k, coef := range f.Coefs(r.Symbol) {
			if k%r.Parts != 0 && len(coef) > 0 {
				return value{}, false
			}
			if k == 0 || mu != 0 {
				sides[side] = sides[side].Add(coef.Value().Scale(rational.Int(mu).Pow(k / r.Parts)))
			}
		}
	}
	if err != nil || sides[1].IsZero() {
		return value{}, false
	}
	return sides[0].Div(sides[1]), true
}
