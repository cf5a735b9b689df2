package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// A value knows an acute angle by its tangent t and the root √(1 + t²). For print they become
// sin/cos and 1/cos. Since sin² + cos² = 1, each factor then has several forms, and the shortest is kept.

// isSecant picks the root √(1 + t²) of an angle's tangent.
func isSecant(v *rational.Var) bool {
	if v.Square == nil {
		return false
	}
	vars := v.Square.Vars()
	return len(vars) == 1 && eval.AngleOf(vars[0]) != nil && v.Square.Equal(secantSquared(vars[0]))
}

func secantSquared(tangent *rational.Var) rational.Poly {
	return tangent.Poly().Pow(2).Add(rational.Const(rational.Int(1)))
}

// hasAngle reports whether a variable is, or holds, the tangent of an acute angle.
func hasAngle(v *rational.Var) bool {
	return eval.AngleOf(v) != nil || v.Square != nil && v.Square.Has(hasAngle)
}

// withoutAngles returns v less its factors that hold nothing but acute angles.
func withoutAngles(v value) value {
	if !v.Has(hasAngle) {
		return v
	}
	c, num, den := v.Parts()
	rest := c.Value()
	for side, p := range []rational.Poly{num, den} {
		_, factors := factoring.Factor(p)
		for _, f := range factors {
			if slices.ContainsFunc(f.Poly.Vars(), func(x *rational.Var) bool { return !hasAngle(x) }) {
				rest = rest.Mul(f.Poly.Value().Pow(f.Exp * (1 - 2*side)))
			}
		}
	}
	return rest
}

// WithSines returns v with the sines, cosines and tangents of its acute angles as they are printed.
func (s *Style) WithSines(v value) value { return s.setter().withSines(v) }

// withSines returns v with the sines, cosines and tangents of its acute angles, as atoms.
func (t setter) withSines(v value) value {
	var tangents []*rational.Var
	for _, x := range v.Vars() {
		if isSecant(x) {
			x = x.Square.Vars()[0]
		}
		if eval.AngleOf(x) != nil && !slices.ContainsFunc(tangents, rational.Named(x.Name)) {
			tangents = append(tangents, x)
		}
	}
	for _, tangent := range tangents {
		of := func(function string) value {
			// The variable's name must differ from that of the tangent which it replaces.
			n := expr.Apply(function, eval.AngleOf(tangent))
			if function == "tan" {
				return algebra.NewAtom("printed "+notation.Plain.Print(n), algebra.Opaque, n)
			}
			return eval.Atom(n)
		}
		sin, cos := of("sin"), of("cos")
		put := func(x, tan value) value {
			x, _ = x.Substitute(func(y *rational.Var) (value, bool, error) {
				switch {
				case y.Name == tangent.Name:
					return tan, true, nil
				case y.Square != nil && y.Square.Equal(secantSquared(tangent)):
					return cos.Inv(), true, nil
				}
				return y.Value(), true, nil
			})
			return x
		}
		p := t.factor(v) // which finds the squares of lengths, while they can still be recognised
		inSines, inTangents := p.coef.Value(), p.coef.Value()
		for _, f := range p.factors {
			x := put(f.Poly.Value(), sin.Div(cos))
			inSines = inSines.Mul(t.shorten(x.Num(), sin, cos).Div(x.Den().Value()).Pow(f.Exp))
			inTangents = inTangents.Mul(put(f.Poly.Value(), of("tan")).Pow(f.Exp))
		}
		v = inSines
		below := inTangents.Den().CommonMonomial().Poly().Has(isAngular) // which is better as a cotangent
		if !below && inTangents.Size() <= inSines.Size() && Width(t.print(t.factor(inTangents))) < Width(t.print(t.factor(inSines))) {
			v = inTangents
		}
	}
	return v
}

// shorten returns p with few terms. Parts cannot mix that differ in another symbol, or in the
// parity of a power of the sine or the cosine, so each is shortened alone.
func (t setter) shorten(p rational.Poly, sin, cos value) value {
	s, c := sin.Vars()[0], cos.Vars()[0]
	isOther := func(v *rational.Var) bool { return t.kind(v) >= symbol && v.Name != s.Name && v.Name != c.Name }
	var sum value
	for _, g := range p.Collect(isOther) {
		var parts [4]rational.Poly
		for _, term := range g.Coef {
			parity := term.Mono.Exp(s.Name)%2*2 + term.Mono.Exp(c.Name)%2
			parts[parity] = append(parts[parity], term)
		}
		for _, part := range parts {
			if len(part) == 0 {
				continue
			}
			forms := []rational.Poly{mostlyIn(part, c, s), mostlyIn(part, s, c), part}
			best := slices.MinFunc(forms, func(a, b rational.Poly) int { return len(a) - len(b) })
			sum = sum.Add(best.Mul(g.Mono.Poly()).Value())
		}
	}
	return sum
}

// mostlyIn writes p in one of the sine and the cosine, but for a power of the other as a factor.
func mostlyIn(p rational.Poly, kept, other *rational.Var) rational.Poly {
	square := rational.Const(rational.Int(1)).Sub(kept.Poly().Pow(2))
	var sum rational.Poly
	for k, c := range p.Coefs(other.Name) {
		sum = sum.Add(c.Mul(square.Pow(k / 2)).Mul(other.Poly().Pow(k % 2)))
	}
	for len(sum) > 0 {
		rest, divides := sum.Div(square)
		if !divides {
			break
		}
		sum = rest.Mul(other.Poly().Pow(2))
	}
	return sum
}
