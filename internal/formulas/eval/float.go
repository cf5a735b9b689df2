package eval

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/rational/interval"
)

const (
	// firstBits is the precision of a first look, which settles nearly all values.
	firstBits = 96
	// spareBits is how much may cancel, beyond what the size of the numbers explains, before a
	// value is given up. It is a round number, some 600 digits, that bounds the time.
	spareBits = 1 << 11
)

// magnitude returns the bits of the longest numbers in x, with those under roots and in atoms.
func magnitude(x rational.Value) uint {
	c, num, den := x.Parts()
	bits, inner := 0, uint(0)
	for _, t := range slices.Concat(num, den) {
		bits = max(bits, t.Coef.BitLen())
	}
	for _, v := range x.Vars() {
		if v.Square != nil {
			inner = max(inner, magnitude(v.Square.Value()))
		}
		tree.Walk(algebra.AtomOf(v), func(n *expr.Node) { inner = max(inner, uint(n.Value.Coef().BitLen())) })
	}
	return uint(bits+c.BitLen()) + inner
}

// precisions doubles a precision, as far as it is worth trying on x.
func precisions(x rational.Value, first uint) iter.Seq[uint] {
	return func(yield func(uint) bool) {
		if !yield(first) {
			return
		}
		last := 2*first + spareBits + 8*magnitude(x)
		for prec := 2 * first; prec <= 2*last && yield(prec); {
			prec *= 2
		}
	}
}

// narrow returns an interval round a numeric x that is exactly zero or has the given number
// of certain bits. Failing that, it returns the narrowest that it found, and false.
func narrow(x rational.Value, bits uint) (z interval.Interval, settled bool) {
	tested := false
	for prec := range precisions(x, bits+firstBits) {
		z = NewEncloser(prec, nil).Enclose(x)
		if z.Vanishes() || decimal.CertainBits(z) >= int(bits) {
			return z, true
		}
		if z.Known() && z.IsZero() && !tested && prec > magnitude(x) {
			tested = true
			if new(prover).vanishes(x.Num()) {
				return interval.Interval{}, true
			}
		}
	}
	return z, false
}

// Approximate returns a numeric x, correct to the given number of bits. A value that IsZero
// leaves undecided comes out as 0, so the result is no test for zero.
func Approximate(x rational.Value, bits uint) *big.Float {
	if c, plain := x.Rat(); plain {
		return new(big.Float).SetPrec(bits).SetRat(c.Big())
	}
	z, _ := narrow(x, bits)
	if z.IsZero() {
		return new(big.Float)
	}
	return z.Middle()
}

// Float64 returns a numeric x rounded, for pictures and cross-checks.
func Float64(x rational.Value) float64 {
	if c, plain := x.Rat(); plain {
		return c.Float64()
	}
	f, _ := Approximate(x, 56).Float64()
	return f
}

// Decimal is Rounded for a place that cannot refuse. A value that cannot be told from zero
// is given with the decimal places to which it vanishes, as 0e-900.
func Decimal(x rational.Value, digits int) string {
	text, _ := Rounded(x, digits)
	return text
}

// Rounded returns a numeric x rounded half away from zero to the given number of significant
// digits, all of them certain. With an error, which wraps ErrUndecided, the text is the
// most that is known.
func Rounded(x rational.Value, digits int) (string, error) {
	if c, plain := x.Rat(); plain {
		return decimal.Rat(c, digits), nil
	}
	z, settled := narrow(x, decimal.Bits(digits))
	switch {
	case !z.Known():
		return "NaN", fmt.Errorf("the value of %s %w", notation.Plain.Print(algebra.FromValue(x)), ErrUndecided)
	case !settled:
		return fmt.Sprintf("0e%d", max(-notation.MaxDigits, int(math.Ceil(float64(z.Exponent())*math.Log10(2))))), Undecided(x)
	}
	text, alike := decimal.Interval(z, digits)
	if alike {
		return text, nil
	}
	// The interval holds the point at which the last digit changes, and x may be that point.
	lo, hi := z.Bounds()
	below, above := decimal.Float(lo, digits), decimal.Float(hi, digits)
	tie := fromText(below).Add(fromText(above)).Div(rational.Int(2))
	side, known := Sign(x.Sub(tie.Value()))
	switch {
	case !known:
		return above, Undecided(x.Sub(tie.Value()))
	case side < 0:
		return below, nil
	case side > 0:
		return above, nil
	}
	return decimal.Rat(tie, digits), nil
}

func fromText(number string) rational.Rat {
	x, _ := new(big.Rat).SetString(number)
	return rational.FromBig(x)
}
