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
// pⁿ with p prime, so that 4ⁿ and (2ⁿ)² are one value.
func (e *Env) exponential(base, exponent rational.Value) (rational.Value, error) {
	s, known := Sign(base)
	if known && s == 0 {
		return base, nil
	}
	if known && s < 0 {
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
		if base.Size() > 0 || base.Coef().BitLen() > maxFactoredBits {
			if err := raise(FromValue(base), t.Coef); err != nil {
				return z, err
			}
			continue
		}
		for _, p := range base.Coef().Primes() {
			if err := raise(Number(p.Prime), t.Coef.Mul(rational.Int(p.Exp))); err != nil {
				return z, err
			}
		}
	}
	return z, nil
}
