package algebra

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Signs is the set of signs that a value may have. It may hold more than the value really takes.
// A value that may not be real has AnySign.
type Signs uint8

// The sets of signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive

	NonNegative = Zero | Positive
	NonPositive = Zero | Negative
	AnySign     = Negative | Zero | Positive
)

// SignsOfInt returns the set with the one sign of k.
func SignsOfInt(k int) Signs {
	switch {
	case k < 0:
		return Negative
	case k > 0:
		return Positive
	}
	return Zero
}

// Weak returns 1 for a value that is never negative, −1 for one that is never positive, and otherwise 0.
func (s Signs) Weak() int {
	switch s {
	case Positive, NonNegative:
		return 1
	case Negative, NonPositive:
		return -1
	}
	return 0
}

// IsStrict reports whether the value is positive throughout, or negative throughout.
func (s Signs) IsStrict() bool { return s == Positive || s == Negative }

// Plus returns the signs of a sum.
func (s Signs) Plus(t Signs) Signs {
	switch {
	case s == Zero:
		return t
	case t == Zero:
		return s
	case s.Weak()*t.Weak() <= 0:
		return AnySign
	}
	return s & t // it may be zero only where both may
}

// Times returns the signs of a product, or of a quotient.
func (s Signs) Times(t Signs) Signs {
	switch {
	case s == Zero || t == Zero:
		return Zero
	case s.Weak()*t.Weak() == 0:
		return AnySign
	}
	return SignsOfInt(s.Weak()*t.Weak()) | (s|t)&Zero
}

// SignsOf returns the signs that x may have when every name in it is positive.
func SignsOf(x rational.Value) Signs {
	c, num, den := x.Parts()
	if x.Size() == 0 {
		return SignsOfInt(c.Sign())
	}
	return SignsOfInt(c.Sign()).Times(SignsOfPoly(num)).Times(SignsOfPoly(den))
}

// SignsOfPoly is SignsOf for a polynomial. It adds up the signs of the terms, in which numbers
// such as 3 − √2 count as coefficients.
func SignsOfPoly(f rational.Poly) Signs {
	total := Zero
	for _, g := range f.Collect(func(v *rational.Var) bool { return !isNumber(v) }) {
		term := signsOfNumber(g.Coef)
		for _, factor := range g.Mono {
			term = term.Times(SignsOfVar(factor.Var, SignsOfPoly))
		}
		total = total.Plus(term)
	}
	if total == AnySign {
		return signsOfQuadratic(f)
	}
	return total
}

// SignsOfVar returns the signs of a symbol or a generator, given a way to find those of a radicand.
func SignsOfVar(v *rational.Var, radicand func(rational.Poly) Signs) Signs {
	switch KindOf(v) {
	case Plain, Pi, Cosine, Tangent:
		return Positive
	case Root:
		if signs := radicand(*v.Square); signs.Weak() > 0 {
			return signs
		}
		if isSquare(*v.Square) {
			return NonNegative
		}
	case Ratio:
		return SignsOf(Args(v)[1])
	case Angle:
		return SignsOf(Args(v)[0])
	case Power:
		if SignsOf(Args(v)[0]) == Positive && IsReal(Args(v)[1]) {
			return Positive
		}
	}
	return AnySign
}

// isSquare recognises the square of a polynomial in symbols and integer variables.
func isSquare(f rational.Poly) bool {
	if len(f) == 0 || f.Has(func(v *rational.Var) bool { return KindOf(v) != Plain }) {
		return false
	}
	c, factors := f.Factor()
	return c.Sign() > 0 && !slices.ContainsFunc(factors, func(factor rational.Factor) bool { return factor.Exp%2 == 1 })
}

// IsReal reports whether x is surely real, whatever integers its variables are.
func IsReal(x rational.Value) bool {
	return !slices.ContainsFunc(x.Vars(), func(v *rational.Var) bool {
		switch KindOf(v) {
		case Plain, Ratio, Wave:
			return false
		case Root:
			return !isNumber(v) || signsOfNumber(*v.Square).Weak() <= 0
		case Logarithm:
			return SignsOf(Args(v)[0]) != Positive
		case Sum:
			return !IsReal(Args(v)[0])
		}
		return SignsOfVar(v, SignsOfPoly) != Positive
	})
}

// signsOfNumber narrows an interval round a polynomial that holds no symbol.
func signsOfNumber(f rational.Poly) Signs {
	const firstBits, mostBits = 96, 1 << 13 // round numbers: the first settles nearly all, and the last bounds the time
	if len(f) == 0 {
		return Zero
	}
	if f.IsConst() || len(f) == 1 && len(f[0].Mono) == 1 && KindOf(f[0].Mono[0].Var) == Pi {
		return SignsOfInt(f[0].Coef.Sign())
	}
	for bits := uint(firstBits); bits <= mostBits; bits *= 4 {
		if sign := NewEncloser(bits, nil).Poly(f).Sign(); sign != 0 {
			return SignsOfInt(sign)
		}
		if f.Has(rational.IsImaginary) || f.Has(IsRound) { // no interval holds it
			break
		}
		if bits == firstBits && len(Reduce(f)) == 0 {
			return Zero
		}
	}
	return AnySign
}

// signsOfQuadratic completes the squares of a polynomial of degree two in symbols. For example,
// a² + h² − 2hf + f² is a² + (f − h)², which is positive since a is.
func signsOfQuadratic(f rational.Poly) Signs {
	tooHigh := func(t rational.Term) bool { return t.Mono.Degree() > 2 }
	if slices.ContainsFunc(f, tooHigh) || f.Has(func(v *rational.Var) bool { return KindOf(v) != Plain }) {
		return AnySign
	}
	total := Zero
	for !f.IsConst() {
		x := f[0].Mono[0].Var
		coefs := f.Coefs(x.Name)
		if len(coefs) != 3 {
			return AnySign
		}
		weight := coefs[2][0].Coef
		line := x.Poly().Add(coefs[1].Scale(weight.Add(weight).Inv()))
		f = f.Sub(line.Mul(line).Scale(weight))
		square := NonNegative
		if !slices.ContainsFunc(line, func(t rational.Term) bool { return t.Coef.Sign() < 0 }) {
			square = Positive
		}
		total = total.Plus(square.Times(SignsOfInt(weight.Sign())))
	}
	return total.Plus(signsOfNumber(f))
}
