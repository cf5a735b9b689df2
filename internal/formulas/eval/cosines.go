package eval

import (
	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/cyclotomic"
	"github.com/trussform/trussform/internal/rational/galois"
	"github.com/trussform/trussform/internal/rational/metering"
)

// isCosine picks the cosines of rational multiples of π. Eval keeps their angles acute.
func isCosine(v *rational.Var) bool { return algebra.KindOf(v) == algebra.Cosine }

// lead returns the first coefficient of p from the field that is not zero, or nil.
func lead(c algebra.CosineField, p rational.Poly) cyclotomic.Number {
	for _, g := range p.Collect(c.Outside) {
		if x := c.Reduce(c.Number(g.Coef)); len(x) > 0 {
			return x
		}
	}
	return nil
}

// quotient returns x with its numerator and denominator multiplied by a number, and reduced.
func quotient(c algebra.CosineField, x rational.Value, by cyclotomic.Number) rational.Value {
	coef, num, den := x.Parts()
	return metering.Under(rational.Quo(c.Times(num, by), c.Times(den, by)).Scale(coef), x.Meter())
}

// Canonical returns x with its cosines of rational multiples of π in a basis: no products of
// them, and none in the denominator where a number can clear them. A number made of cosines
// alone thus has one form. It does not look under roots. Its cost grows as the cube of the
// common denominator of the angles.
func Canonical(x rational.Value) rational.Value {
	c, ok := algebra.FieldOf(x.Vars())
	if !ok || lead(c, x.Den()) == nil {
		return x
	}
	// Making the leading coefficient 1 also clears a factor that all coefficients share.
	return quotient(c, x, galois.Inv(c.Field, lead(c, x.Den())))
}

// An inverse has up to order/4 terms. Above this round order it is worked out only for
// a value that is not much shorter.
const smallOrder = 200

// Uniform is Canonical where that is cheap and short, and otherwise Tidy.
func Uniform(x rational.Value) rational.Value {
	if c, ok := algebra.FieldOf(x.Vars()); ok && c.Order() <= smallOrder {
		return Canonical(x)
	}
	return Tidy(x)
}

// Cosines returns how many different cosines of rational multiples of π some values hold.
func Cosines(values ...rational.Value) int {
	seen := map[string]bool{}
	for _, x := range values {
		for _, v := range x.Vars() {
			if isCosine(v) {
				seen[v.Name] = true
			}
		}
	}
	return len(seen)
}

// TidySquare is Tidy for what will stand under a root, where equal values should look alike.
// It writes a multiple of 1 − cos θ with 2sin²(θ/2), so that the chord of a circle needs no root.
func TidySquare(x rational.Value) rational.Value {
	if !x.Has(isCosine) {
		return x
	}
	// A slope of tan θ gives (cos²θ + sin²θ)/cos²θ, whose root shows only while the divisor is left alone.
	if common := x.Num().CommonMonomial().Poly(); len(x.Den()) == 1 && x.Den().Has(isCosine) {
		if rest := algebra.ReduceCosines(rational.Quo(x.Num(), common).Num()); !rest.Has(isCosine) && !rest.Has(rational.IsRoot) {
			return metering.Under(rational.Quo(rest.Mul(common), x.Den()), x.Meter())
		}
	}
	const oneAngle = 2 // its cosine and its sine
	if Cosines(x) > oneAngle {
		x = Uniform(x)
	} else {
		x = Tidy(x)
	}
	c, ok := algebra.FieldOf(x.Vars())
	if !ok || c.Order() > smallOrder || x.Size() == 1 || x.Den().Has(isCosine) {
		return x
	}
	groups := x.Num().Collect(c.Outside)
	if len(groups) > 1 {
		return x
	}
	number := c.Reduce(c.Number(groups[0].Coef))
	// With θ = π − φ this finds 1 + cos φ too, which may need twice the order.
	for k := 1; k < c.Order(); k++ {
		chord := cyclotomic.Number{0: rational.Int(2)} // squared: 2 − 2cos θ, with θ = πk/order
		switch {
		case k%2 == 0:
			chord.AddScaled(c.TwiceCos(k/2), rational.Int(-1))
		case c.Order()%2 == 1:
			chord.AddScaled(c.TwiceCos((c.Order()-k)/2), rational.Int(1))
		default:
			continue
		}
		if ratio, found := galois.Ratio(number, c.Reduce(chord)); found {
			sine := algebra.CosPi(rational.Frac(int64(c.Order()-k), int64(2*c.Order())))
			return rational.Quo(groups[0].Mono.Poly(), x.Den()).Mul(sine.Pow(2)).Scale(ratio.Mul(rational.Int(4)))
		}
	}
	return x
}

// Tidy returns x, or a shorter form that the relations between its cosines give.
func Tidy(x rational.Value) rational.Value {
	if x.Size() <= 1 || !x.Has(isCosine) {
		return x
	}
	c, ok := algebra.FieldOf(x.Vars())
	if !ok || lead(c, x.Den()) == nil {
		return x
	}
	by := cyclotomic.Number{0: rational.Int(1)}
	if c.Order() <= max(smallOrder, 8*x.Size()) {
		by = galois.Inv(c.Field, lead(c, x.Den()))
	}
	if y := quotient(c, x, by); y.Size() < x.Size() {
		return y
	}
	return x
}

// IsLong reports whether a value has so many cosines that it reads better in decimals.
func IsLong(x rational.Value) bool {
	return Cosines(x) > 1 || x.Has(algebra.IsRatio) || x.Has(func(v *rational.Var) bool { return v.Square != nil && v.Square.Has(isCosine) })
}
