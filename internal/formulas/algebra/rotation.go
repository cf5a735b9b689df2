package algebra

import (
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// The cosine of an angle such as 2πi/n lies in another number field at every order. But with ι = √−1 it
// is a polynomial in the rotation z = exp(ι·2πi/n) and its inverse: (z + 1/z)/2. So a rotation is a
// generator, one for each term of an angle. The addition formulas then are the rules for powers, and a
// sum of cosines is a geometric sum.
//
// Under a square root a value must be plainly real. There it is written in waves, which are generators
// for a sine or a cosine, and are defined by their values in rotations.

// Rotate returns exp(ι·angle) for an angle of one term.
func Rotate(a Arithmetic, angle rational.Value) rational.Value {
	unit := angle.Shape().Scale(angle.Coef().Den().Inv())
	return integerPower(a, rotationBy(unit), angle.Coef().Num())
}

// rotationBy returns a generator. Its name ends in that of the shape of its angle.
func rotationBy(unit value) value {
	name := "rotation(" + unit.Coef().String() + " of " + unit.Shape().String() + ")"
	return NewAtom(name, Rotation, expr.Apply("rotation", FromValue(unit)), unit)
}

// IsRound picks rotations and waves.
func IsRound(v *rational.Var) bool { return KindOf(v) == Rotation || KindOf(v) == Wave }

// InRotations returns the values with no wave outside a root, and with one rotation for all multiples of
// an angle. So exp(ιπ/n) becomes the square of exp(ιπ/(2n)), if both are there.
func InRotations(values ...rational.Value) []rational.Value {
	units := map[string]rational.Rat{}
	plain, isMixed := make([]value, len(values)), false
	for k, x := range values {
		plain[k] = Replaced(x, Wave, func(v *rational.Var) value { return Args(v)[0] })
		for _, v := range plain[k].Vars() {
			if KindOf(v) == Rotation {
				shape, unit := v.Name[strings.Index(v.Name, " of "):], Args(v)[0].Coef()
				old, isKnown := units[shape]
				units[shape], isMixed = old.GCD(unit), isMixed || isKnown && !old.Equal(unit)
			}
		}
	}
	for k := 0; k < len(plain) && isMixed; k++ {
		plain[k] = Replaced(plain[k], Rotation, func(v *rational.Var) value {
			shape, unit := Args(v)[0].Shape(), units[v.Name[strings.Index(v.Name, " of "):]]
			times, _ := Args(v)[0].Coef().Div(unit).Int() // the denominators of angles are small
			return rotationBy(shape.Scale(unit)).Pow(times)
		})
	}
	return plain
}

// Replaced puts equal values for the generators of one kind, outside the roots.
func Replaced(x rational.Value, kind Kind, by func(*rational.Var) rational.Value) rational.Value {
	if !x.Has(Is(kind)) {
		return x
	}
	equal, err := x.Substitute(func(v *rational.Var) (value, bool, error) {
		if KindOf(v) == kind {
			return by(v), true, nil
		}
		return v.Value(), true, nil
	})
	if err != nil {
		return x
	}
	return equal
}

// Harmonic is a coefficient that has no rotation, times exp(ι·Angle).
type Harmonic struct {
	Angle rational.Value
	Coef  rational.Poly
}

// Harmonics returns those that add up to f. The first has the highest power of some rotation, and the last the lowest.
func Harmonics(f rational.Poly) (list []Harmonic) {
	for _, g := range f.Collect(Is(Rotation)) {
		h := Harmonic{Coef: g.Coef}
		for _, factor := range g.Mono {
			h.Angle = h.Angle.Add(Args(factor.Var)[0].Scale(rational.Int(factor.Exp)))
		}
		list = append(list, h)
	}
	return list
}

// Centre returns the angle midway between the first and the last harmonic of f. The harmonics of a real value come in
// pairs about it.
func Centre(f rational.Poly) rational.Value {
	list := Harmonics(f)
	return list[0].Angle.Add(list[len(list)-1].Angle).Scale(rational.Frac(1, 2))
}

// NewWave returns the cos or the sin of an angle as a generator, given its value in rotations.
func NewWave(function string, angle, inRotations rational.Value) rational.Value {
	return NewAtom(callName("wave "+function, angle), Wave, expr.Apply(function, FromValue(angle)), inRotations, angle)
}
