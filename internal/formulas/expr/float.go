package expr

import (
	"math/big"
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// Sign returns the sign of x, if x is a number or keeps one sign for all positive symbols.
func Sign(x rational.Value) (int, bool) {
	c, num, den := x.Parts()
	if x.Size() == 0 {
		return c.Sign(), true
	}
	if IsNumeric(x) {
		return Approximate(x, 32).Sign(), true
	}
	// Roots and powers are positive, but other atoms may be anything.
	unsure := x.Has(func(v *rational.Var) bool { return v.Atom != nil && AtomOf(v).Op == Call })
	sign := func(p rational.Poly) int {
		if rest, _ := p.Div(p.CommonMonomial().Poly()); p.Sign() == 0 && IsNumeric(rest.Value()) { // as in P(3 − √2)
			return Approximate(rest.Value(), 32).Sign()
		}
		return p.Sign()
	}
	s := c.Sign() * sign(num) * sign(den)
	return s, s != 0 && !unsure
}

// magnitude bounds the bits that the coefficients of x can lose by cancelling.
func magnitude(x rational.Value) uint {
	c, num, den := x.Parts()
	bits := 0
	for _, t := range slices.Concat(num, den) {
		bits = max(bits, t.Coef.BitLen())
	}
	return uint(bits + c.BitLen())
}

// Approximate returns a numeric x, correct to the given number of bits. It doubles
// the working precision until two results agree. Atoms can hide an exact zero, as in
// cos(π/5) − cos(2π/5) − 1/2, and then no two ever do: that is returned as 0.
func Approximate(x rational.Value, bits uint) *big.Float {
	if c, plain := x.Rat(); plain {
		return new(big.Float).SetPrec(bits).SetRat(c.Big())
	}
	prec := bits + 32
	last := float(x, prec)
	if x.Size() == 1 {
		return last // a product cannot cancel
	}
	for limit := 16 * (prec + magnitude(x)); prec < limit; {
		prec *= 2
		next := float(x, prec)
		if next.Sign() != 0 && decimal.Agree(last, next, bits) {
			return next
		}
		last = next
	}
	return new(big.Float)
}

// Float64 returns a numeric x rounded, for pictures and cross-checks.
func Float64(x rational.Value) float64 {
	if c, plain := x.Rat(); plain {
		return c.Float64()
	}
	f, _ := Approximate(x, 56).Float64()
	return f
}

// Decimal returns a numeric x rounded to the given number of significant digits.
func Decimal(x rational.Value, digits int) string {
	if c, plain := x.Rat(); plain {
		return decimal.Rat(c, digits)
	}
	return decimal.Float(Approximate(x, decimal.Bits(digits)), digits)
}

func float(x rational.Value, prec uint) *big.Float {
	c, num, den := x.Parts()
	z := floatPoly(num.Scale(c), prec)
	below := floatPoly(den, prec)
	if below.Sign() == 0 {
		return below
	}
	return z.Quo(z, below)
}

func floatPoly(p rational.Poly, prec uint) *big.Float {
	sum := new(big.Float).SetPrec(prec)
	for _, t := range p {
		term := new(big.Float).SetPrec(prec).SetRat(t.Coef.Big())
		for _, f := range t.Mono {
			x := floatVar(f.Var, prec)
			for range f.Exp {
				term.Mul(term, x)
			}
		}
		sum.Add(sum, term)
	}
	return sum
}

func floatVar(v *rational.Var, prec uint) *big.Float {
	if v.Square != nil {
		square := Approximate(v.Square.Value(), prec)
		return new(big.Float).SetPrec(prec).Sqrt(square.Abs(square))
	}
	n := AtomOf(v)
	arg := func(i int) *big.Float {
		x, _ := Own().Eval(n.Args[i]) // it was evaluated to make the atom
		return Approximate(x, prec+64)
	}
	switch {
	case n.Op == Pow:
		return decimal.Pow(arg(0), arg(1), prec)
	case n.IsCall("ln"):
		return decimal.Log(arg(0), prec)
	case n.IsCall("cos"):
		return decimal.Cos(arg(0), prec)
	case n.Op == Name:
		return decimal.Pi(prec)
	}
	return new(big.Float) // no other atom is free of symbols
}
