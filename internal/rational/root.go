package rational

import (
	"errors"
	"math/big"
	"slices"
)

// Square roots are variables that know their squares. Most are the root of a prime or
// of an irreducible polynomial, so that equal values look alike; for the rest, a value that
// does not look zero may still be, and the packages above decide.
//
// Symbols are positive, so √(a²) is a; but the sign of
// h − f is unknown, and √((h − f)²) stays a root: it is |h − f|.

// ErrNegativeRoot reports the square root of a negative quantity.
var ErrNegativeRoot = errors.New("square root of a negative number")

// ErrNestedRoot reports a root under a root, which Value cannot hold.
var ErrNestedRoot = errors.New("a square root under a square root is not supported")

// IsRoot reports whether v is a square root.
func IsRoot(v *Var) bool { return v.Square != nil }

// IsNumericRoot reports whether v is the square root of a number.
func IsNumericRoot(v *Var) bool { return v.Square != nil && v.Square.IsConst() }

// IsPrimeRoot reports whether v is the square root of a prime. Such roots are independent.
func IsPrimeRoot(v *Var) bool {
	if !IsNumericRoot(v) || len(*v.Square) == 0 {
		return false
	}
	square := (*v.Square)[0].Coef
	return square.IsInt() && square.Big().Num().ProbablyPrime(0)
}

// Root returns the variable √square, with no attempt to simplify it.
func Root(square Poly) *Var {
	return &Var{Name: "√(" + square.String() + ")", Square: &square, Meter: meterOf(square)}
}

// Imaginary returns √−1. Nothing that asks for a sign or an interval may be given a value with it.
func Imaginary() Value { return Root(Const(Int(-1))).Value() }

// IsImaginary reports whether v is √−1.
func IsImaginary(v *Var) bool { return IsNumericRoot(v) && v.Square.Equal(Const(Int(-1))) }

// Sqrt returns the square root of x.
func (x Value) Sqrt() (Value, error) { return x.SqrtWith(Poly.Sign) }

// AnyRoot is Sqrt, but takes a root under a root too, as when √3 and a rational share an
// axis. Such a root stays as it is, so two equal ones may not be recognised as equal.
func (x Value) AnyRoot() (Value, error) { return x.AnyRootWith(Poly.Sign) }

// AnyRootWith is AnyRoot, given the signs of polynomials as for SqrtWith.
func (x Value) AnyRootWith(sign func(Poly) int) (Value, error) {
	root, err := x.SqrtWith(sign)
	if err != ErrNestedRoot {
		return root, err
	}
	// √(num/den) = √(num·den)/|den|
	c, square := x.Num().Mul(x.Den()).reduceRoots().Primitive()
	scale, err := c.Abs().Value().Sqrt()
	size := x.Den().Value()
	if sign(x.Den()) <= 0 {
		size = Root(x.Den().Pow(2).reduceRoots()).Value()
	}
	return Root(square.Scale(Int(c.Sign()))).Value().Mul(scale).Div(size), err
}

// SqrtWith returns the square root of x, given the signs of polynomials: 1 for one that is
// never negative, −1 for one that is never positive, or 0 for unknown.
func (x Value) SqrtWith(sign func(Poly) int) (Value, error) {
	if x.IsZero() {
		return x, nil
	}
	c, num, den := x.Parts()
	if num.Has(IsRoot) || den.Has(IsRoot) {
		return Value{}, ErrNestedRoot
	}
	// √(num/den) = √(num·den)/|den|
	_, above := num.Factor()
	_, below := den.Factor()
	root, unsigned := Whole(1), one
	for i, f := range append(above, below...) {
		half := f.Exp / 2
		if i >= len(above) {
			half = -(f.Exp + 1) / 2
		}
		s := sign(f.Poly)
		positive := f.Poly.Scale(Int(s))
		if s == 0 {
			root = root.Mul(Root(f.Poly.Mul(f.Poly)).Value().Pow(half))
		} else {
			root = root.Mul(positive.Value().Pow(half))
		}
		switch {
		case f.Exp%2 == 0:
		case s == 0:
			unsigned = unsigned.Mul(f.Poly)
		default:
			root = root.Mul(Root(positive).Value())
			c = c.Mul(Int(s))
		}
	}
	if !unsigned.IsConst() {
		root = root.Mul(Root(unsigned.Scale(Int(c.Sign()))).Value())
	} else if c.Sign() < 0 {
		return Value{}, ErrNegativeRoot
	}
	for _, p := range c.Abs().Primes() {
		odd := Mod(p.Exp, 2)
		root = root.Scale(p.Prime.Pow((p.Exp - odd) / 2))
		if odd == 1 {
			root = root.Mul(Root(Const(p.Prime)).Value())
		}
	}
	return root, nil
}

// Sign returns the sign that p has whenever its variables are positive, or 0 if no
// simple test shows one.
func (p Poly) Sign() int {
	if len(p) == 0 {
		return 0
	}
	s := p[0].Coef.Sign()
	if !slices.ContainsFunc(p, func(t Term) bool { return t.Coef.Sign() != s }) || p.Scale(Int(s)).isDefinite() {
		return s
	}
	return 0
}

// isDefinite recognises a quadratic, such as a² + (h − f)², that is a sum of two or
// more squares, by completing them.
func (p Poly) isDefinite() bool {
	if slices.ContainsFunc(p, func(t Term) bool { return t.Mono.Degree() > 2 }) {
		return false
	}
	for squares := 0; ; squares++ {
		if p.IsConst() {
			return len(p) == 0 && squares > 1 || len(p) == 1 && p[0].Coef.Sign() > 0
		}
		c := p.Coefs(p[0].Mono[0].Var.Name)
		if len(c) != 3 || c[2][0].Coef.Sign() < 0 {
			return false
		}
		p = c[0].Sub(c[1].Mul(c[1]).Scale(c[2][0].Coef.Mul(Int(4)).Inv()))
	}
}

func (t Term) hasRootPower() bool {
	return slices.ContainsFunc(t.Mono, func(f Power) bool { return f.Exp > 1 && f.Var.Square != nil })
}

func (p Poly) hasRootPower() bool { return slices.ContainsFunc(p, Term.hasRootPower) }

// reduceRoots replaces each squared root by what stands under it.
func (p Poly) reduceRoots() Poly {
	if !p.hasRootPower() {
		return p
	}
	var terms []Term
	meter := meterOf(p)
	for _, t := range p {
		meter.Check()
		factor := Const(t.Coef)
		var mono Monomial
		for _, f := range t.Mono {
			if f.Var.Square != nil {
				factor = factor.Mul(f.Var.Square.Pow(f.Exp / 2))
				f.Exp = f.Exp % 2
			}
			if f.Exp > 0 {
				mono = append(mono, f)
			}
		}
		terms = append(terms, factor.Mul(mono.Poly())...)
	}
	return NewPoly(terms).reduceRoots() // what stood under a root may hold roots
}

// rationalise clears roots from a denominator where that is cheap: a root that is a
// factor of it, or a few roots of numbers. Each conjugate doubles the size, so others stay.
func rationalise(num, den Poly) (Poly, Poly) {
	const maxConjugates = 4 // so it grows at most sixteenfold
	if len(den) == 0 {
		panic("rational: division by zero")
	}
	if !den.Has(IsRoot) {
		return num, den
	}
	roots, _ := den.CommonMonomial().Split(IsRoot)
	num = num.Mul(roots.Poly()).reduceRoots()
	den = den.Mul(roots.Poly()).reduceRoots()
	left := slices.DeleteFunc(den.Vars(), func(v *Var) bool { return !IsRoot(v) })
	// A conjugate is the image of the denominator under an automorphism, and so not zero, only if
	// the rest is symbols. That of 2^(n/2) + √2 is zero at n = 1.
	dependent := func(v *Var) bool { return v.Atom != nil || IsRoot(v) && !IsPrimeRoot(v) && !IsImaginary(v) }
	if len(left) > maxConjugates || den.Has(dependent) {
		return num, den
	}
	for _, v := range left {
		if c := den.Coefs(v.Name); len(c) == 2 {
			conjugate := c[0].Sub(c[1].Mul(v.Poly()))
			num = num.Mul(conjugate).reduceRoots()
			den = den.Mul(conjugate).reduceRoots()
		}
	}
	return num, den
}

// PrimePower is a prime to a power, which is negative in a denominator.
type PrimePower struct {
	Prime Rat
	Exp   int
}

// Primes factors a positive x. A huge composite that resists stands in for a prime.
func (x Rat) Primes() []PrimePower {
	var found []PrimePower
	add := func(p Rat, e int) {
		if i := slices.IndexFunc(found, func(f PrimePower) bool { return f.Prime.Equal(p) }); i >= 0 {
			found[i].Exp += e
		} else {
			found = append(found, PrimePower{p, e})
		}
	}
	const trialLimit = 1000 // a round number; larger primes are left to divisor
	var large func(n Rat, e int)
	large = func(n Rat, e int) {
		if n.IsOne() {
			return
		}
		if n.Cmp(Int(trialLimit*trialLimit)) < 0 {
			add(n, e)
		} else if r, ok := n.Sqrt(); ok {
			large(r, 2*e)
		} else if d := divisor(n.Big().Num()); d != nil {
			large(FromBigInt(d), e)
			large(n.Div(FromBigInt(d)), e)
		} else {
			add(n, e)
		}
	}
	for i, n := range []Rat{x.Num(), x.Den()} {
		for p := 2; p < trialLimit && Int(p*p).Cmp(n) <= 0; p += 1 + p%2 {
			for n.divisibleBy(p) {
				add(Int(p), 1-2*i)
				n = n.Div(Int(p))
			}
		}
		large(n, 1-2*i)
	}
	return found
}

func (x Rat) divisibleBy(p int) bool {
	if x.big != nil {
		return new(big.Int).Rem(x.big.Num(), big.NewInt(int64(p))).Sign() == 0
	}
	return x.num%int64(p) == 0
}

// divisor looks for a proper divisor of n by Pollard's rho, with bounded effort.
func divisor(n *big.Int) *big.Int {
	// Round numbers that bound the time. Rho finds a prime p in about √p steps.
	const mostBits, tries, steps = 256, 3, 1 << 14
	if n.BitLen() > mostBits || n.ProbablyPrime(0) {
		return nil
	}
	var d big.Int
	for c := int64(1); c <= tries; c++ {
		slow := big.NewInt(2)
		fast := big.NewInt(2)
		step := big.NewInt(c)
		for range steps {
			for _, z := range []*big.Int{slow, fast, fast} {
				z.Mul(z, z).Add(z, step).Mod(z, n)
			}
			d.GCD(nil, nil, d.Sub(slow, fast), n)
			if d.Cmp(n) == 0 {
				break
			} else if d.BitLen() > 1 {
				return &d
			}
		}
		if d.Cmp(n) != 0 {
			break
		}
	}
	return nil
}
