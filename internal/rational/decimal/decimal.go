// Package decimal prints numbers to a given count of significant digits.
package decimal

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// MaxDigits is the most significant digits that can be asked for.
const MaxDigits = 10000

// Bits returns a precision that carries the digits, with a guard against rounding twice.
func Bits(digits int) uint { return uint(float64(digits)*math.Log2(10)) + 40 }

// Agree reports whether x and y have the given number of leading bits in common.
func Agree(x, y *big.Float, bits uint) bool {
	diff := new(big.Float).Sub(x, y)
	return diff.Sign() == 0 || y.Sign() != 0 && diff.MantExp(nil) < y.MantExp(nil)-int(bits)
}

// Rat returns x rounded half away from zero, in a form that JSON and spreadsheets read.
// Trailing zeros are dropped.
func Rat(x rational.Rat, digits int) string {
	if k, ok := x.Int(); ok {
		if s := strconv.Itoa(k); len(s) <= digits {
			return s
		}
	}
	return round(x.Big().Num(), x.Big().Denom(), digits)
}

// Float is Rat for a float.
func Float(x *big.Float, digits int) string {
	if x.Sign() == 0 {
		return "0"
	}
	shift := int(x.MinPrec()) - x.MantExp(nil)
	num, _ := new(big.Float).SetMantExp(x, shift).Int(nil)
	den := big.NewInt(1)
	if shift < 0 {
		return round(num.Lsh(num, uint(-shift)), den, digits)
	}
	return round(num, den.Lsh(den, uint(shift)), digits)
}

// Float64 is Rat for a finite machine float.
func Float64(x float64, digits int) string { return Float(big.NewFloat(x), digits) }

// Within rounds a number that is known to lie within a distance of x, if all such numbers
// round alike. It is the quick way, and fails seldom.
func Within(x, distance float64, digits int) (string, bool) {
	const most = 14
	if digits > most || !(math.Abs(x) > 2*distance) || math.IsInf(x, 0) || math.Abs(x) < 1e-290 {
		return "", false
	}
	var a, b [32]byte
	low := strconv.AppendFloat(a[:0], math.Abs(x)-distance, 'e', digits-1, 64)
	high := strconv.AppendFloat(b[:0], math.Abs(x)+distance, 'e', digits-1, 64)
	if string(low) != string(high) {
		return "", false
	}
	mantissa, power, _ := bytes.Cut(low, []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	mantissa = append(mantissa[:1], mantissa[min(2, len(mantissa)):]...)
	s := place(string(bytes.TrimRight(mantissa, "0")), exponent, digits)
	if x < 0 {
		return "-" + s, true
	}
	return s, true
}

func round(num, den *big.Int, digits int) string {
	if num.Sign() == 0 {
		return "0"
	}
	// Divide out a few digits too many, and round the text.
	scale := digits + 3 - int(float64(num.BitLen()-den.BitLen())*math.Log10(2))
	q := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(scale, -scale))), nil)
	if scale >= 0 {
		q.Quo(q.Mul(q, num), den)
	} else {
		q.Quo(num, q.Mul(q, den))
	}
	text := q.Abs(q).Append(nil, 10)
	exponent := len(text) - scale - 1
	up := text[digits] >= '5'
	text = text[:digits]
	for i := digits - 1; up && i >= 0; i-- {
		up = text[i] == '9'
		if up {
			text[i] = '0'
		} else {
			text[i]++
		}
	}
	if up {
		text, exponent = []byte{'1'}, exponent+1
	}
	s := place(strings.TrimRight(string(text), "0"), exponent, digits)
	if num.Sign() < 0 {
		return "-" + s
	}
	return s
}

// place puts the point into s. It never pads with a zero that is not a right digit.
func place(s string, exponent, digits int) string {
	switch {
	case exponent < -5 || exponent >= digits:
		return strings.TrimSuffix(s[:1]+"."+s[1:], ".") + "e" + strconv.Itoa(exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + s
	case len(s) <= exponent+1:
		return s + strings.Repeat("0", exponent+1-len(s))
	}
	return s[:exponent+1] + "." + s[exponent+1:]
}

// Interval returns x rounded to the given significant digits, if all of x rounds alike.
func Interval(x interval.Interval, digits int) (string, bool) {
	if !x.Known() {
		return "", false
	}
	lo, hi := x.Bounds()
	text := Float(lo, digits)
	return text, text == Float(hi, digits)
}

// CertainBits returns how many leading bits of x are certain. It is 0 if x may be zero.
func CertainBits(x interval.Interval) int {
	if x.IsZero() {
		return 0
	}
	lo, hi := x.Bounds()
	width := new(big.Float).SetPrec(lo.Prec()).SetMode(big.ToPositiveInf).Sub(hi, lo)
	if width.Sign() == 0 {
		return math.MaxInt32
	}
	return max(0, min(lo.MantExp(nil), hi.MantExp(nil))-width.MantExp(nil)-1)
}
