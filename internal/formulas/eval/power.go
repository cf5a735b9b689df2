package eval

import (
	"cmp"
	"errors"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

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
	return e.raise(base, exponent, false)
}

func (e *Env) raise(base, exponent rational.Value, integer bool) (rational.Value, error) {
	a := &arithmetic{env: e}
	power, err := algebra.Raise(a, base, exponent, integer)
	return power, cmp.Or(a.err, err)
}

// exponential returns a power whose exponent holds symbols.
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
	last := exponent.Num()[len(exponent.Num())-1]
	if len(last.Mono) > 0 || !exponent.Den().IsConst() {
		return e.raise(base, exponent, whole)
	}
	// The constant term is subject to the limits on size.
	constant, err := e.power(base, last.Coef.Value())
	if err != nil {
		return base, err
	}
	rest, err := e.raise(base, exponent.Sub(last.Coef.Value()), whole)
	return rest.Mul(constant), err
}

// isWhole reports whether x is a polynomial with whole coefficients in whole variables.
func (e *Env) isWhole(x rational.Value) bool {
	isOther := func(v *rational.Var) bool { return e.Whole[v.Name].Period == 0 }
	return x.Den().IsConst() && x.Coef().IsInt() && !x.Has(isOther)
}
