package eval

import (
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// A Value takes its roots and atoms for independent unknowns. They need not be:
// 4cos(π/5) − 1 − √5 and √(3 + 2√2) − 1 − √2 are zero. So a value is called non-zero only when
// an interval that holds it leaves zero out, and zero only when algebra shows it (prover.go).
// What neither settles is undecided.

// ErrUndecided is wrapped by the error for a value that could not be told from zero.
var ErrUndecided = errors.New("cannot be decided")

// Undecided returns the error for an x that IsZero leaves undecided.
func Undecided(x rational.Value) error {
	const longest = 200 // characters: a few lines of a terminal
	text := []rune(notation.Plain.Print(algebra.FromValue(x)))
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return fmt.Errorf("it %w whether %s is zero; write it in a simpler form", ErrUndecided, string(text))
}

// IsZero decides whether x is zero. With symbols, zero means zero for all their positive
// values at which x is defined, and non-zero means that x is not zero for some such values.
// If decided is false, so is zero, and nothing is known.
func IsZero(x rational.Value) (zero, decided bool) { return new(prover).isZero(x) }

// Same reports whether x = y is certain. Use IsZero to tell "different" from "undecided".
func Same(x, y rational.Value) bool {
	if x.Equal(y) {
		return true
	}
	if !MayHideZero(x) && !MayHideZero(y) {
		return false
	}
	zero, _ := IsZero(x.Sub(y))
	return zero
}

// Settle returns x, or a plain 0 if x is zero in disguise. The error wraps ErrUndecided.
func Settle(x rational.Value) (rational.Value, error) {
	zero, decided := IsZero(x)
	switch {
	case !decided:
		return x, Undecided(x)
	case zero:
		return rational.Value{}, nil
	}
	return x, nil
}

// checkDivisor returns an error unless x is certainly not zero.
func checkDivisor(x rational.Value) error {
	x, err := Settle(x)
	if err == nil && x.IsZero() {
		return rational.ErrDivisionByZero
	}
	return err
}

// MayHideZero reports whether x holds more than symbols, π and square roots of primes. Those
// are independent, so that whatever is made of them is zero only if it looks zero.
func MayHideZero(x rational.Value) bool {
	return x.Size() > 0 && x.Has(func(v *rational.Var) bool {
		return v.Atom != nil && !isPi(v) || v.Square != nil && !rational.IsPrimeRoot(v)
	})
}

func isPi(v *rational.Var) bool { return algebra.KindOf(v) == algebra.Pi }

// isPositive picks variables that are positive for all positive symbols, on a glance.
func isPositive(v *rational.Var) bool {
	n := algebra.AtomOf(v)
	switch {
	case v.Square != nil:
		return len(*v.Square) > 0 && v.Square.Sign() > 0 && allPositive(*v.Square)
	case n == nil || isPi(v) || isCosine(v) || isRadianTangent(v):
		return true
	case algebra.IsRatio(v):
		_, e := RatioParts(v)
		return polySign(e.Num()) > 0
	case algebra.KindOf(v) != algebra.Power:
		return false
	}
	sign, known := Sign(algebra.Args(v)[0])
	return known && sign > 0
}

func allPositive(p rational.Poly) bool {
	return !p.Has(func(v *rational.Var) bool { return !isPositive(v) })
}

func (p *prover) isZero(x rational.Value) (zero, decided bool) {
	if !MayHideZero(x) {
		return x.IsZero(), true
	}
	_, num, den := x.Parts()
	if len(num) == 1 && len(den) == 1 && allPositive(num) && allPositive(den) {
		return false, true
	}
	// Long numbers make near misses, and those are quicker to see than to fail to prove.
	if apart(x, firstBits) || magnitude(x) > firstBits && apart(x, firstBits+magnitude(x)) {
		return false, true
	}
	if p.vanishes(num) {
		// 0/0 is not zero.
		zero, decided = p.isZero(den.Value())
		return decided && !zero, decided && !zero
	}
	for prec := range precisions(x, 2*firstBits) {
		if apart(x, prec) {
			return false, true
		}
	}
	return false, false
}

// apart reports whether an interval at some trial point shows that x is not zero.
func apart(x rational.Value, prec uint) bool {
	names := algebra.Symbols(x)
	for trial := range algebra.TrialPoints {
		if NewEncloser(prec, trialPoint(names, trial)).Enclose(x).Sign() != 0 {
			return true
		}
		if len(names) == 0 {
			break
		}
	}
	return false
}

// Sign returns the sign of x, if x is a number or keeps one sign for all positive symbols.
// It returns false for a number that IsZero leaves undecided.
func Sign(x rational.Value) (int, bool) {
	c, num, den := x.Parts()
	if x.Size() == 0 {
		return c.Sign(), true
	}
	if algebra.IsNumeric(x) {
		z, settled := narrow(x, 1)
		return z.Sign(), settled
	}
	if s := c.Sign() * polySign(num) * polySign(den); s != 0 {
		return s, true
	}
	if !x.Has(mayCancel) {
		return 0, false
	}
	zero, _ := IsZero(x)
	return 0, zero
}

// mayCancel picks the variables whose relations the prover knows.
func mayCancel(v *rational.Var) bool { return v.Tied || v.Square != nil && !rational.IsPrimeRoot(v) }

// polySign returns the sign that p has for all positive symbols, or 0 if no simple test shows one.
func polySign(p rational.Poly) int {
	isNumber := func(v *rational.Var) bool { return (v.Square != nil || v.Atom != nil) && algebra.IsNumeric(v.Value()) }
	unsure := func(v *rational.Var) bool { return v.Square == nil && !isPositive(v) || mayVanish(v) }
	if s := p.Sign(); s != 0 && !p.Has(unsure) {
		return s
	}
	if !p.Has(isNumber) {
		return 0
	}
	// The coefficients may be numbers such as 3 − √2.
	sign := 0
	for _, g := range p.Collect(func(v *rational.Var) bool { return !isNumber(v) }) {
		s, known := Sign(g.Coef.Value())
		if !known || s*sign < 0 || g.Mono.Poly().Has(unsure) {
			return 0
		}
		if s != 0 {
			sign = s
		}
	}
	return sign
}

// mayVanish picks the roots that may be zero on a whole range of the symbols, as √(|a − b| + a − b) is.
func mayVanish(v *rational.Var) bool {
	hasBranches := func(inner *rational.Var) bool {
		return inner.Square != nil && algebra.SignsOf(inner.Value()) != algebra.Positive
	}
	return v.Square != nil && v.Square.Value().Has(hasBranches) && polySign(*v.Square) <= 0
}
