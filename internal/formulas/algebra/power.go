package algebra

import (
	"fmt"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// Round numbers that bound the time.
const (
	// MaxFactoredBits bounds a number that is split into primes, as a base or under a root.
	MaxFactoredBits = 4096
	// maxMultiple bounds the coefficients of an exponent.
	maxMultiple = 10000
)

// Raise returns a power of a base that is real and not zero. Integer says that each term of the exponent
// is an integer; otherwise the base should be positive, or the value is the principal complex one.
//
// The result is a product of generators pᵐ, with p a prime or an irreducible polynomial and m one
// monomial of the exponent. So 4ⁿ⁺¹ is 4·(2ⁿ)², and (b/a)ⁿ is bⁿ/aⁿ.
func Raise(a Arithmetic, base, exponent rational.Value, integer bool) (rational.Value, error) {
	if base.Equal(base.One()) {
		return base, nil
	}
	if !exponent.Den().IsConst() {
		return powerAtom(base, exponent), nil
	}
	product := base.One()
	for _, t := range exponent.Num() {
		if t.Coef.Num().Abs().Cmp(rational.Int(maxMultiple)) > 0 {
			return product, fmt.Errorf("the exponent %s is beyond the limit", exponent)
		}
		if len(t.Mono) == 0 {
			product = product.Mul(rationalPower(a, base, t.Coef))
			continue
		}
		for _, f := range splitBase(base, integer) {
			multiple := t.Coef.Mul(rational.Int(f.exp))
			atom := powerAtom(f.base, t.Mono.Poly().Value().Scale(multiple.Den().Inv()))
			product = product.Mul(integerPower(a, atom, multiple.Num()))
		}
	}
	return product, nil
}

// powerAtom returns a power as one generator.
func powerAtom(base, exponent value) value {
	name := bracketed(base) + "^" + bracketed(exponent)
	return NewAtom(name, Power, expr.Raise(FromValue(base), FromValue(exponent)), base, exponent)
}

func bracketed(x value) string {
	if strings.ContainsAny(x.String(), "+-*/^") {
		return "(" + x.String() + ")"
	}
	return x.String()
}

// integerPower returns base to a small integer, which may be negative.
func integerPower(a Arithmetic, base value, exponent rational.Rat) value {
	k, _ := exponent.Int()
	if k < 0 {
		return a.Divide(base.One(), base.Pow(-k))
	}
	return base.Pow(k)
}

// rationalPower takes a number prime by prime, so that 8^(1/3) is 2.
func rationalPower(a Arithmetic, base value, exponent rational.Rat) value {
	if c, plain := base.Rat(); plain && c.Sign() > 0 && c.BitLen() <= MaxFactoredBits && !exponent.IsInt() {
		product := base.One()
		for _, p := range c.Primes() {
			product = product.Mul(mixedPower(a, p.Prime.Value(), exponent.Mul(rational.Int(p.Exp))))
		}
		return product
	}
	return mixedPower(a, base, exponent)
}

// mixedPower returns an integer power of the base, times a root or a generator for the fraction that is left.
func mixedPower(a Arithmetic, base value, exponent rational.Rat) value {
	power := integerPower(a, base, exponent.Floor())
	switch fraction := exponent.Sub(exponent.Floor()); {
	case fraction.IsZero():
		return power
	case fraction.Equal(rational.Frac(1, 2)):
		return power.Mul(a.Sqrt(base))
	default:
		return power.Mul(powerAtom(base, fraction.Value()))
	}
}

// baseFactor is a factor of the base of a power.
type baseFactor struct {
	base value
	exp  int
}

// splitBase returns the primes and the irreducible polynomials of a base. Only an integer exponent
// can be shared out among factors that are not shown to be positive.
func splitBase(base value, integer bool) (factors []baseFactor) {
	unsplit := []baseFactor{{base, 1}}
	if vars := base.Vars(); len(vars) == 1 && IsRatio(vars[0]) { // (λ²)ⁿ is a power of λⁿ
		ratio, exp := vars[0].Value(), base.Num().Degree(vars[0].Name)
		if base.Equal(ratio.Pow(exp)) && (integer || SignsOf(ratio) == Positive) {
			return []baseFactor{{ratio, exp}}
		}
	}
	if base.Has(func(v *rational.Var) bool { return KindOf(v) != Plain }) || base.Coef().BitLen() > MaxFactoredBits {
		return unsplit
	}
	number, num, den := base.Parts()
	numberAbove, above := num.Factor()
	numberBelow, below := den.Factor()
	number = number.Mul(numberAbove).Div(numberBelow)
	for _, f := range below {
		above = append(above, rational.Factor{Poly: f.Poly, Exp: -f.Exp})
	}
	for _, f := range above {
		if !integer && SignsOfPoly(f.Poly).Weak() <= 0 {
			return unsplit
		}
		factors = append(factors, baseFactor{f.Poly.Value(), f.Exp})
	}
	if number.Sign() < 0 {
		return unsplit
	}
	for _, p := range number.Primes() {
		factors = append(factors, baseFactor{p.Prime.Value(), p.Exp})
	}
	return factors
}

// Antidifference returns the polynomial F with ratio·F(i + 1) − F(i) = p(i), so that F(i)·ratioⁱ sums
// p(i)·ratioⁱ. Unless the ratio is plainly 1, it divides by ratio − 1.
func Antidifference(divide func(x, y rational.Value) rational.Value, p rational.Dense[rational.Value], ratio rational.Value) (f rational.Dense[rational.Value]) {
	one := ratio.One()
	for top := p.Degree(); top >= 0; top-- {
		if p.Degree() < top {
			continue
		}
		degree := top
		if ratio.Equal(one) {
			degree++
		}
		power := append(make(rational.Dense[value], degree), one)
		shifted := rational.Dense[value]{ratio}
		for range degree {
			shifted = shifted.Mul(rational.Dense[value]{one, one})
		}
		step := shifted.Sub(power)
		c := divide(p[top], step[top])
		f = f.Add(power.Scale(c))
		p = p.Sub(step.Scale(c))
	}
	return f
}
