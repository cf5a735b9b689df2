package cells

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// This file takes sines and cosines to rotations (see package algebra) and back, and says when a polynomial
// in rotations is not zero. There are two grounds for that.
//
//   - Where the angles are multiples of π, each rotation is a root of unity at every point of the cell. A
//     polynomial in one of them with rational coefficients is zero only where it has a factor Φ of some
//     wᴹ − 1, and w is a primitive M-th root. So w² + 1, with w = exp(2πι/n), is zero at n = 4 alone.
//   - Where the angles are multiples of a symbol, rotations by different multiples are linearly independent
//     functions of it. Where they are rational numbers, such rotations are linearly independent over the
//     algebraic numbers, by the theorem of Lindemann and Weierstrass.

// Round numbers that bound the time.
const (
	mostTurns     = 1000 // in a multiple of an angle, or its denominator
	mostUnityRoot = 12   // degree of a polynomial that is tested for roots of unity
)

// Rotation returns exp(ι·angle). Whole multiples of the order are divided out, so π(n + i)/n gives −exp(ιπi/n).
func (p *Path) Rotation(angle value) value {
	key := angle.String()
	if known, isKnown := p.turns[key]; isKnown {
		return known
	}
	angle = algebra.Replaced(angle, algebra.Angle, inRadians)
	parts := []value{angle}
	for _, v := range angle.Den().Vars() {
		if above, below := angle.In(v.Name); p.cell.IsVariable(v) && below[below.Degree()].Size() == 0 {
			quotient, _ := above.DivMod(below)
			parts = []value{quotient.At(v.Value()), angle.Sub(quotient.At(v.Value()))}
		}
	}
	var periodic value
	product := angle.One()
	for _, part := range parts {
		for _, t := range part.Num() {
			term := part.Part(rational.Poly{t})
			switch share := p.Divide(term, algebra.PiValue()); {
			case p.cell.isPolynomial(share):
				periodic = periodic.Add(share)
			case !algebra.IsReal(term) || max(term.Coef().Num().Abs().Cmp(rational.Int(mostTurns)), term.Coef().Den().Cmp(rational.Int(mostTurns))) > 0:
				p.GiveUp("the angle %s is not followed", Show(angle))
			default:
				product = product.Mul(algebra.Rotate(p, term))
			}
		}
	}
	share := p.Remainder(periodic, 2)
	product = product.Mul(algebra.CosPi(share).Add(rational.Imaginary().Mul(algebra.CosPi(share.Sub(rational.Frac(1, 2))))))
	if p.turns == nil {
		p.turns = map[string]value{}
	}
	if !p.Failed() {
		p.turns[key] = product
	}
	return product
}

// inRadians returns an acute angle as a number, if it was given as one.
func inRadians(angle *rational.Var) value {
	tangent := algebra.Args(angle)[0]
	if vars := tangent.Vars(); len(vars) == 1 && algebra.KindOf(vars[0]) == algebra.Tangent && tangent.Equal(vars[0].Value()) {
		return algebra.Args(vars[0])[0]
	}
	return angle.Value()
}

// byRotations returns the cos, sin, tan or cot of an angle.
func (p *Path) byRotations(function string, angle value) value {
	forward, backward := p.Rotation(angle), p.Rotation(angle.Neg())
	cos := forward.Add(backward).Scale(rational.Frac(1, 2))
	sin := backward.Sub(forward).Scale(rational.Frac(1, 2)).Mul(rational.Imaginary())
	x, err := algebra.OfCosAndSin(p, function, cos, sin)
	p.Adopt(err)
	return x
}

// byHarmonics substitutes in a polynomial. A power of a rotation goes as one angle, since (cos θ + ι·sin θ)ᵏ would be long.
func (p *Path) byHarmonics(f rational.Poly, with map[string]value) (sum value) {
	for _, h := range algebra.Harmonics(f) {
		sum = sum.Add(p.Substitute(h.Coef.Value(), with).Mul(p.Rotation(p.Substitute(h.Angle, with))))
	}
	return sum
}

// InWaves returns f·exp(−ι·centre) as a sum of sines and cosines.
func (p *Path) InWaves(f rational.Poly, centre value) (sum value) {
	for _, h := range algebra.Harmonics(f) {
		angle, iota := h.Angle.Sub(centre), rational.Imaginary()
		if angle.Coef().Sign() < 0 {
			angle, iota = angle.Neg(), iota.Neg()
		}
		turn := angle.One()
		if !angle.IsZero() {
			cos := algebra.NewWave("cos", angle, p.byRotations("cos", angle))
			sin := algebra.NewWave("sin", angle, p.byRotations("sin", angle))
			turn = cos.Add(sin.Mul(iota))
		}
		sum = sum.Add(turn.Mul(h.Coef.Value()))
	}
	return sum
}

// withChordDrawnOut writes x as outside²·inside, where outside is positive and inside has waves for rotations.
// The square of a chord, 2 − z − 1/z, gives the outside 2·sin(θ/2), if the sign of that sine shows.
func (p *Path) withChordDrawnOut(x value) (outside, inside value) {
	outside = p.Divide(p.chordOf(x.Num()), p.chordOf(x.Den()))
	x = algebra.InRotations(p.Divide(x, outside.Pow(2)))[0]
	centre := algebra.Centre(x.Den())
	inside = p.Divide(p.InWaves(x.Num(), centre), p.InWaves(x.Den(), centre))
	if inside.Has(rational.IsImaginary) {
		p.Adopt(errors.New("a value under a root may not be real"))
	}
	return outside, inside
}

// chordOf returns the positive sine or cosine whose square divides g, or 1 if none shows.
func (p *Path) chordOf(g rational.Poly) value {
	square := rational.Const(rational.Int(1))
	_, factors := g.Factor()
	for _, f := range factors {
		if len(f.Poly) > 1 && !f.Poly.Has(func(v *rational.Var) bool { return algebra.KindOf(v) != algebra.Rotation }) {
			square = square.Mul(f.Poly.Pow(f.Exp / 2))
		}
	}
	if chord := p.InWaves(square, algebra.Centre(square)); len(square) == 2 && chord.Size() == 1 {
		wave := chord.Vars()[slices.IndexFunc(chord.Vars(), algebra.Is(algebra.Wave))]
		sign := 0
		if p.Try(func() { sign = p.signOfWave(wave) }) == nil && sign != 0 {
			return algebra.Args(wave)[0].Scale(rational.Int(sign))
		}
	}
	return rational.Whole(1)
}

// isSymbolicAngle picks the acute angles whose tangent is a symbol.
func isSymbolicAngle(v *rational.Var) bool {
	if algebra.KindOf(v) != algebra.Angle {
		return false
	}
	names := algebra.Symbols(v.Value())
	return len(names) == 1 && algebra.Args(v)[0].Equal(rational.Symbol(names[0]))
}

// signOfWave returns that of a sine or a cosine.
func (p *Path) signOfWave(wave *rational.Var) int {
	angle, half := algebra.Args(wave)[1], rational.Frac(1, 2)
	var shift value // in half turns, to make it a sine
	if algebra.AtomOf(wave).IsCall("cos") {
		shift = half.Value()
	}
	if at := slices.IndexFunc(angle.Vars(), isSymbolicAngle); at >= 0 {
		times := p.Divide(angle, angle.Vars()[at].Value())
		if p.Sign(times) > 0 && p.NonNegative(angle.One().Sub(shift).Sub(times.Scale(half))) {
			return 1
		}
		return 0
	}
	halfTurns := p.Divide(angle, algebra.PiValue()).Add(shift)
	whole := p.Floor(halfTurns)
	if p.Sign(halfTurns.Sub(whole)) == 0 {
		return 0
	}
	return 1 - 2*p.Remainder(whole, 2).Sign()
}

// rotationsNonZero reports whether f is shown not to be zero, by one of the two grounds. It may narrow the cell to where f is zero.
func (p *Path) rotationsNonZero(f rational.Poly) bool {
	isOther := func(v *rational.Var) bool {
		return algebra.KindOf(v) != algebra.Rotation && algebra.KindOf(v) != algebra.Plain && !rational.IsNumericRoot(v)
	}
	if f.Has(isOther) {
		return false
	}
	// A symbol that an angle holds too is no free coefficient: exp(ιφ) is algebraic in tan φ.
	isFree := func(v *rational.Var) bool {
		return p.cell.isSymbol(v) && !f.Has(func(w *rational.Var) bool { return w.Name != v.Name && algebra.Uses(v.Name)(w) })
	}
	misses := func(g rational.Group) bool {
		return p.shows(func() bool { return p.missesRootsOfUnity(g.Coef) || p.hasLoneHarmonic(g.Coef) })
	}
	return p.shows(func() bool { return p.hasLoneHarmonic(f) }) || slices.ContainsFunc(f.Collect(isFree), misses)
}

// hasLoneHarmonic reports whether the angles of f are multiples of one symbol, or of 1, and one of them differs from all others.
func (p *Path) hasLoneHarmonic(f rational.Poly) bool {
	list := algebra.Harmonics(f)
	span := list[0].Angle.Sub(list[len(list)-1].Angle)
	unit := span.One()
	for _, v := range span.Vars() {
		if p.cell.isSymbol(v) || isSymbolicAngle(v) {
			unit = v.Value()
		}
	}
	var multiples []value
	for _, h := range list {
		multiple := p.Divide(h.Angle.Sub(list[0].Angle), unit)
		if multiple.Has(func(v *rational.Var) bool { return !p.cell.IsVariable(v) }) || h.Coef.Has(algebra.Uses(algebra.Symbols(unit)...)) {
			return false
		}
		multiples = append(multiples, multiple)
	}
	for k, own := range multiples {
		isEqual := func(other value) bool { return p.Sign(own.Sub(other)) == 0 }
		if !slices.ContainsFunc(slices.Concat(multiples[:k], multiples[k+1:]), isEqual) && p.NonZero(list[k].Coef.Value()) {
			return true
		}
	}
	return false
}

// missesRootsOfUnity reports whether a polynomial in rotations by multiples of π, with numbers for coefficients, is shown not to be zero.
func (p *Path) missesRootsOfUnity(f rational.Poly) bool {
	for relation, found := algebra.Outermost(f, rational.IsRoot); found; relation, found = algebra.Outermost(f, rational.IsRoot) {
		f = relation.Norm(f)
	}
	isOfPi := func(v *rational.Var) bool {
		return algebra.KindOf(v) == algebra.Rotation && !p.Divide(algebra.Args(v)[0], algebra.PiValue()).Has(func(x *rational.Var) bool { return !p.cell.IsVariable(x) })
	}
	if len(f) == 0 || f.Has(func(v *rational.Var) bool { return !isOfPi(v) }) {
		return false
	}
	_, factors := f.Factor()
	return !slices.ContainsFunc(factors, func(factor rational.Factor) bool { return len(factor.Poly) > 1 && p.mayMeetRootOfUnity(factor.Poly) })
}

// mayMeetRootOfUnity is false only if f is a polynomial in one rotation w, and none of its cyclotomic factors is zero.
func (p *Path) mayMeetRootOfUnity(f rational.Poly) bool {
	list := algebra.Harmonics(f)
	lowest := list[len(list)-1].Angle
	unit := list[0].Angle.Sub(lowest).Shape()
	var step rational.Rat
	for _, h := range list[:len(list)-1] {
		if h.Angle.Equal(lowest) || !h.Angle.Sub(lowest).SameShape(unit) {
			return true
		}
		step = step.GCD(h.Angle.Sub(lowest).Coef())
	}
	w := rational.Auxiliary.Var("w")
	var g rational.Poly
	for _, h := range list {
		exp, small := h.Angle.Sub(lowest).Coef().Div(step).Abs().Int()
		if !small || exp > mostUnityRoot || h.Angle.Sub(lowest).Coef().Sign()*list[0].Angle.Sub(lowest).Coef().Sign() < 0 {
			return true
		}
		g = g.Add(h.Coef.Mul(w.Poly().Pow(exp)))
	}
	turns := p.Divide(unit.Scale(step), algebra.PiValue().Scale(rational.Int(2))) // of w, or of 1/w, which is as good
	// The degree of the M-th cyclotomic polynomial is at least √(M/2).
	for m := 1; m <= 2*g.Degree(w.Name)*g.Degree(w.Name); m++ {
		common := rational.GCD(g, w.Poly().Pow(m).Sub(rational.Const(rational.Int(1))))
		if common.IsConst() {
			continue
		}
		times := turns.Scale(rational.Int(m))
		whole := p.Floor(times)
		if k, plain := whole.Rat(); p.Sign(times.Sub(whole)) == 0 && (!plain || k.GCD(rational.Int(m)).IsOne()) {
			return true
		}
		for ; !common.IsConst(); common = rational.GCD(g, common) {
			g, _ = g.Div(common)
		}
	}
	return false
}
