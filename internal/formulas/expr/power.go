package expr

import (
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/rational"
)

// maxFactoredBits bounds a number that is split into primes, as a base or under a root.
// It is a round number that bounds the time.
const maxFactoredBits = 4096

func (e *Env) power(base, exponent rational.Value) (rational.Value, error) {
	r, plain := exponent.Rat()
	if base.Has(mayCancel) && (!plain || !r.IsInt() || r.Sign() < 0) {
		var err error
		base, err = Settle(base)
		if err != nil {
			return base, err
		}
	}
	if !plain {
		return e.exponential(base, exponent)
	}
	if base.IsZero() && r.Sign() < 0 {
		return base, rational.ErrDivisionByZero
	}
	k, ok := r.Floor().Int()
	if ok && k != 0 && !e.Own {
		if err := e.checkSize(base, max(k, -k)); err != nil {
			return base, err
		}
	}
	if !ok {
		return base, errors.New("the exponent is beyond the limit")
	}
	fraction := r.Sub(r.Floor())
	if fraction.IsZero() {
		return base.Pow(k), nil
	}
	switch s, known := Sign(base); {
	case known && s < 0:
		return base, errors.New("fractional power of a negative number")
	case base.IsZero():
		return base, nil
	case fraction.Equal(rational.Frac(1, 2)):
		root, err := e.sqrt(base)
		return root.Mul(base.Pow(k)), err
	}
	c, plain := base.Rat()
	if !plain || c.BitLen() > maxFactoredBits {
		return Atom(Raise(FromValue(base), Number(fraction))).Mul(base.Pow(k)), nil
	}
	// Prime by prime, so that 8^(1/3) is 2.
	z := base.Pow(k)
	for _, p := range c.Primes() {
		own := fraction.Mul(rational.Int(p.Exp))
		whole, _ := own.Floor().Int()
		z = z.Scale(p.Prime.Pow(whole))
		own = own.Sub(own.Floor())
		switch {
		case own.Equal(rational.Frac(1, 2)):
			z = z.Mul(rational.Root(rational.Const(p.Prime)).Value())
		case !own.IsZero():
			z = z.Mul(Atom(Raise(Number(p.Prime), Number(own))))
		}
	}
	return z, nil
}

// exponential returns a power whose exponent holds symbols. It is a product of atoms
// pⁿ with p prime or irreducible, so that 4ⁿ and (2ⁿ)² are one value, as are (b/a)ⁿ and bⁿ/aⁿ.
func (e *Env) exponential(base, exponent rational.Value) (rational.Value, error) {
	s, known := Sign(base)
	if known && s == 0 {
		return base, nil
	}
	whole := e.isWhole(exponent)
	if known && s < 0 || !known && whole && base.Coef().Sign() < 0 {
		r, err := e.remainder(exponent, 2)
		if err == nil && !r.IsInt() {
			err = errors.New("fractional power of a negative number")
		}
		if err != nil {
			return base, err
		}
		z, err := e.exponential(base.Neg(), exponent)
		return z.Scale(rational.Int(1).Sub(r.Add(r))), err
	}
	if base.Equal(base.One()) {
		return base, nil
	}
	if !exponent.Den().IsConst() {
		return Atom(Raise(FromValue(base), FromValue(exponent))), nil
	}
	z := base.One()
	factors := splitBase(base, whole)
	for _, t := range exponent.Num() {
		if len(t.Mono) == 0 {
			factor, err := e.power(base, t.Coef.Value())
			if err != nil {
				return z, err
			}
			z = z.Mul(factor)
			continue
		}
		raise := func(base *Node, times rational.Rat) error {
			k, small := times.Num().Int()
			if !small || max(k, -k) > MaxDigits {
				return fmt.Errorf("the exponent %s is beyond the limit", FromValue(exponent))
			}
			z = z.Mul(Atom(Raise(base, Over(FromPoly(t.Mono.Poly()), Number(times.Den())))).Pow(k))
			return nil
		}
		for _, f := range factors {
			if err := raise(FromValue(f.base), t.Coef.Mul(rational.Int(f.exp))); err != nil {
				return z, err
			}
		}
	}
	return z, nil
}

// baseFactor is a factor of the base of a power.
type baseFactor struct {
	base rational.Value
	exp  int
}

// splitBase returns the primes and the irreducible polynomials of a base. Only a whole exponent can be
// shared out among factors whose signs do not show; for any other such a base stays in one piece.
func splitBase(base rational.Value, wholeExponent bool) (factors []baseFactor) {
	unsplit := []baseFactor{{base, 1}}
	if vars := base.Vars(); len(vars) == 1 && IsRatio(vars[0]) { // (λ²)ⁿ is a power of λⁿ
		sign, _ := Sign(vars[0].Value())
		if exp := base.Num().Degree(vars[0].Name); (wholeExponent || sign > 0) && base.Equal(vars[0].Value().Pow(exp)) {
			return []baseFactor{{vars[0].Value(), exp}}
		}
	}
	isCompound := func(v *rational.Var) bool { return v.Square != nil || v.Atom != nil }
	if base.Has(isCompound) || base.Coef().BitLen() > maxFactoredBits {
		return unsplit
	}
	number, num, den := base.Parts()
	for i, side := range []rational.Poly{num, den} {
		c, polys := side.Factor()
		number = number.Mul(c.Pow(1 - 2*i))
		for _, f := range polys {
			if !wholeExponent && f.Poly.Sign() <= 0 {
				return unsplit
			}
			factors = append(factors, baseFactor{f.Poly.Value(), f.Exp * (1 - 2*i)})
		}
	}
	if number.Sign() < 0 {
		return unsplit
	}
	for _, p := range number.Primes() {
		factors = append(factors, baseFactor{p.Prime.Value(), p.Exp})
	}
	return factors
}

// isWhole reports whether x is a polynomial with whole coefficients in whole variables.
func (e *Env) isWhole(x rational.Value) bool {
	isOther := func(v *rational.Var) bool { return e.Whole[v.Name].Period == 0 }
	return x.Den().IsConst() && x.Coef().IsInt() && !x.Has(isOther)
}
