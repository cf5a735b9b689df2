package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// This file writes a real value in rotations (see package algebra) in sines and cosines.
//
// Rotations that change with an index give a sum of harmonics, each with the phase that makes it shortest:
// A·cos((i − 1/2)θ) + B·sin((i − 1/2)θ). The coefficients, and any other value, are written factor by factor. A factor is
// turned so that it is real: z − 1 is 2ι·sin(θ/2) times a rotation, and the rotations of all factors cancel. It is then
// written in multiple angles, or in powers of one sine and cosine, whichever has fewer terms.

var isRotation = algebra.Is(algebra.Rotation)

// withoutRotations returns a real value in sines and cosines.
func (t setter) withoutRotations(v value) (sum value) {
	v = algebra.InRotations(v)[0]
	if !slices.ContainsFunc(v.Vars(), isRotation) {
		return v
	}
	t.hasTurns = true
	isMoving := func(x *rational.Var) bool { return isRotation(x) && algebra.Uses(t.indices...)(x) }
	below, _ := v.Den().CommonMonomial().Split(isMoving)
	if rest, _ := v.Den().Div(below.Poly()); slices.ContainsFunc(rest.Vars(), isMoving) {
		return t.byFactors(v)
	}
	for _, g := range v.Num().Collect(isMoving) {
		angle := angleOf(g.Mono).Sub(angleOf(below))
		coef := v.Part(g.Coef.Mul(below.Poly()))
		switch {
		case angle.IsZero():
			sum = sum.Add(t.byFactors(coef))
		case angle.Coef().Sign() > 0: // the others are their conjugates
			for _, lengths := range coef.Num().Collect(t.atLeast(compound)) { // each has its own best phase
				own := coef.Part(lengths.Coef).Scale(rational.Int(2))
				sum = sum.Add(t.harmonic(own, angle).Mul(lengths.Mono.Poly().Value()))
			}
		}
	}
	return sum
}

func angleOf(rotations rational.Monomial) value { return algebra.Centre(rotations.Poly()) }

// harmonic returns the real part of coef·exp(ι·angle).
func (t setter) harmonic(coef, angle value) value {
	const farthest = 4 // half steps of the phase
	size := func(c value) int {
		re, im := realParts(c)
		return re.Size() + im.Size()
	}
	for _, unit := range slices.DeleteFunc(coef.Vars(), func(x *rational.Var) bool { return !isRotation(x) }) {
		start, from, least := coef, angle, size(coef)
		for k := -farthest; k <= farthest; k++ {
			phase := algebra.Args(unit)[0].Scale(rational.Frac(int64(k), 2))
			if k == 0 {
				continue
			}
			both := algebra.InRotations(start, algebra.Rotate(unchecked{}, phase))
			if shifted := both[0].Div(both[1]); size(shifted) < least {
				coef, angle, least = shifted, from.Add(phase), size(shifted)
			}
		}
	}
	re, im := realParts(coef)
	return t.byFactors(re).Mul(t.wave("cos", angle)).Sub(t.byFactors(im).Mul(t.wave("sin", angle)))
}

// realParts returns the real and the imaginary part of a value in rotations.
func realParts(c value) (re, im value) {
	conjugate, _ := c.Substitute(func(x *rational.Var) (value, bool, error) { // it is zero only if c is
		switch {
		case isRotation(x):
			return x.Value().Inv(), true, nil
		case rational.IsImaginary(x):
			return x.Value().Neg(), true, nil
		}
		return x.Value(), true, nil
	})
	half := rational.Frac(1, 2)
	return c.Add(conjugate).Scale(half), conjugate.Sub(c).Scale(half).Mul(rational.Imaginary())
}

// wave returns the sine or the cosine of an angle, as it is printed.
func (t setter) wave(function string, angle value) value {
	switch {
	case angle.IsZero() && function == "cos":
		return angle.One()
	case angle.IsZero():
		return value{}
	case angle.Coef().Sign() < 0 && function == "sin":
		return t.wave(function, angle.Neg()).Neg()
	case angle.Coef().Sign() < 0:
		return t.wave(function, angle.Neg())
	}
	angle, _ = angle.Substitute(func(x *rational.Var) (value, bool, error) { // only names change
		if algebra.KindOf(x) != algebra.Angle || algebra.IsNumeric(x.Value()) {
			return x.Value(), true, nil
		}
		name, _ := eval.AngleName(algebra.Symbols(x.Value())[0])
		return rational.Symbol(name), true, nil
	})
	return eval.Atom(expr.Apply(function, algebra.FromValue(angle)))
}

// byFactors writes a real value. Each product of lengths, sums and named quantities has its own coefficient.
func (t setter) byFactors(v value) (sum value) {
	v = algebra.InRotations(v)[0]
	for _, g := range v.Num().Collect(t.atLeast(compound)) {
		sum = sum.Add(t.factorByFactor(v.Part(g.Coef)).Mul(g.Mono.Poly().Value()))
	}
	return sum
}

func (t setter) factorByFactor(v value) value {
	written, turn := v.Coef().Value(), value{}
	_, num, den := v.Parts()
	for side, p := range []rational.Poly{num, den} {
		c, factors := factorsInRotations(p)
		written = written.Scale(c.Pow(1 - 2*side))
		for _, f := range withConjugatesJoined(factors) {
			exp := f.Exp * (1 - 2*side)
			written, turn = written.Mul(t.centred(f.Poly).Pow(exp)), turn.Add(algebra.Centre(f.Poly).Scale(rational.Int(exp)))
		}
	}
	written = written.Mul(t.wave("cos", turn).Add(t.wave("sin", turn).Mul(rational.Imaginary())))
	// A phase that all terms of a factor share is left in both the numerator and the denominator.
	iota := rational.Imaginary().Vars()[0].Name
	above, below := append(written.Num().Coefs(iota), nil), append(written.Den().Coefs(iota), nil)
	if len(below[0]) == 0 {
		above, below = above[1:], below[1:]
	}
	return t.withDoubleAngles(rational.Quo(above[0], below[0]))
}

// factorsInRotations spares the full search where the multiples of an angle are high, as under a load at a late joint.
func factorsInRotations(p rational.Poly) (rational.Rat, []rational.Factor) {
	const mostDegree = 32 // chosen by trial: beyond it the search takes seconds
	if slices.ContainsFunc(p.Vars(), func(z *rational.Var) bool { return isRotation(z) && p.Degree(z.Name) > mostDegree }) {
		return p.Factor()
	}
	return factoring.Factor(p)
}

// withConjugatesJoined multiplies together the factors whose harmonics do not come in pairs, as those of z − 2 and 2z − 1 do not.
func withConjugatesJoined(factors []rational.Factor) (out []rational.Factor) {
	rest := rational.Const(rational.Int(1))
	for _, f := range factors {
		list := algebra.Harmonics(f.Poly)
		first, last := list[0].Coef.Value(), list[len(list)-1].Coef.Value()
		re, im := realParts(first.Div(last))
		if re.Pow(2).Add(im.Pow(2)).Equal(re.One()) {
			out = append(out, f)
		} else {
			rest = rest.Mul(f.Poly.Pow(f.Exp))
		}
	}
	return append(out, rational.Factor{Poly: rest, Exp: 1})
}

// centred returns a polynomial in rotations, over the rotation by its centre, in its shortest form.
func (t setter) centred(f rational.Poly) value {
	list, centre := algebra.Harmonics(f), algebra.Centre(f)
	var linear value
	for _, h := range list {
		angle := h.Angle.Sub(centre)
		linear = linear.Add(t.wave("cos", angle).Add(t.wave("sin", angle).Mul(rational.Imaginary())).Mul(h.Coef.Value()))
	}
	if linear.Size() <= 1 {
		return linear
	}
	return slices.MinFunc([]value{t.inPowers(f, 2), t.inPowers(f, 1), t.inPowers(f, 0), linear}, func(a, b value) int { return weight(a) - weight(b) })
}

// inPowers is centred in the powers of one sine and cosine for each rotation: of so many halves of its angle, or with 0
// of the greatest angle that serves.
func (t setter) inPowers(f rational.Poly, halves int) value {
	groups := f.Collect(isRotation)
	terms := make([]value, len(groups))
	for k, g := range groups {
		terms[k] = g.Coef.Value()
	}
	var waves [][2]value
	for _, z := range slices.DeleteFunc(f.Vars(), func(x *rational.Var) bool { return !isRotation(x) }) {
		// The exponents are counted in halves from the centre.
		doubled := func(g rational.Group) int {
			return 2*g.Mono.Exp(z.Name) - groups[0].Mono.Exp(z.Name) - groups[len(groups)-1].Mono.Exp(z.Name)
		}
		step := rational.Int(halves)
		for _, g := range groups {
			step = step.GCD(rational.Int(doubled(g)).Abs())
		}
		unit, _ := step.Int()
		angle := algebra.Args(z)[0].Scale(rational.Frac(int64(max(unit, 1)), 2))
		sin, cos := t.wave("sin", angle), t.wave("cos", angle)
		for k, g := range groups {
			times, turn := doubled(g)/max(unit, 1), sin.Mul(rational.Imaginary())
			if times < 0 {
				times, turn = -times, turn.Neg()
			}
			terms[k] = terms[k].Mul(cos.Add(turn).Pow(times))
		}
		waves = append(waves, [2]value{sin, cos})
	}
	sum := rational.Sum(terms)
	for _, wave := range waves {
		sum = t.shorten(sum.Num(), wave[0], wave[1])
	}
	return sum
}

// weight counts the terms of a value and, for much less, the factors in them.
func weight(x value) (sum int) {
	const perTerm = 100
	for _, term := range x.Num() {
		sum += perTerm + term.Mono.Degree()
	}
	return sum
}

// withDoubleAngles joins a sine and a cosine that are factors to the same power: 2·sin θ·cos θ is sin 2θ.
func (t setter) withDoubleAngles(v value) value {
	exponent := func(wave value) int {
		return v.Num().CommonMonomial().Exp(wave.Vars()[0].Name) - v.Den().CommonMonomial().Exp(wave.Vars()[0].Name)
	}
	for _, x := range v.Vars() {
		if x.Atom == nil || !algebra.AtomOf(x).IsCall("sin") {
			continue
		}
		angle, err := eval.Own().Eval(algebra.AtomOf(x).Args[0])
		if err != nil {
			continue
		}
		if sin, cos := t.wave("sin", angle), t.wave("cos", angle); exponent(sin) != 0 && exponent(sin) == exponent(cos) {
			double := t.wave("sin", angle.Add(angle)).Scale(rational.Frac(1, 2))
			return t.withDoubleAngles(v.Mul(double.Div(sin.Mul(cos)).Pow(exponent(sin))))
		}
	}
	return v
}
