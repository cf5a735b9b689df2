package circle

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// A real value in z is a quotient of polynomials in t = tan ψ, where ψ is half the unit angle,
// since z = (1 + ιt)/(1 − ιt). That form is unique, and so all arithmetic is done in it. The chord
// of a circle brings in √(1 + t²), which is 1/cos ψ.
//
// For print, each factor by itself is written in sin ψ and cos ψ, or in the sines and cosines of
// their multiples, whichever has the fewest terms.

// realWriter writes the values of one formula.
type realWriter struct {
	at    *cells.Path
	unit  value
	style *typeset.Style
	// halves gives the angle of each tangent. An arc whose angle is a symbol has one more, for zⁿ.
	halves  map[string]value
	lengths map[string]value // by their squares
}

func newRealWriter(p *cells.Path, angle unitAngle, style *typeset.Style) *realWriter {
	return &realWriter{at: p, unit: angle.value(), style: style, halves: map[string]value{}, lengths: map[string]value{}}
}

func half(x value) value { return x.Scale(rational.Frac(1, 2)) }

// tangent returns the t of z to some power.
func (w *realWriter) tangent(exponent value) value {
	name := "t'" + exponent.String()
	w.halves[name] = half(w.unit.Mul(exponent))
	return rational.Symbol(name).Under(w.unit.Meter())
}

func secant(t value) value { return rational.Root(t.Mul(t).Add(t.One()).Num()).Value() }

// inTangents returns a value with no index in it, and with tangents for the powers of z.
func (w *realWriter) inTangents(x value) value {
	x, err := x.Substitute(func(v *rational.Var) (value, bool, error) {
		exponent, isPower := exponentOf(v)
		if v.Name == ratioName {
			exponent, isPower = x.One(), true
		}
		if !isPower {
			return value{}, false, nil
		}
		turn := rational.Imaginary().Mul(w.tangent(exponent))
		return x.One().Add(turn).Div(x.One().Sub(turn)), true, nil
	})
	w.at.Adopt(err)
	return x
}

// real is inTangents for what must be real.
func (w *realWriter) real(x value) value {
	if x.Has(algebra.Uses(index)) || x.Has(func(v *rational.Var) bool { return v.Atom != nil && algebra.AtomOf(v).IsCall("sum") }) {
		w.at.GiveUp("the joints lie on a curve, and the sum along it does not close")
		return value{}
	}
	x = w.inTangents(x)
	if x.Has(rational.IsImaginary) {
		w.at.GiveUp("the joints lie on a curve, and a value along it did not come out real")
		return value{}
	}
	return x
}

func (w *realWriter) isTangent(v *rational.Var) bool {
	return v.Square != nil && v.Square.Has(w.isTangent) || !w.halves[v.Name].IsZero()
}

// sign returns that of a polynomial at small tangents, which is to say at large orders.
func (w *realWriter) sign(p rational.Poly) int {
	if s := p.Sign(); s != 0 {
		return s
	}
	groups := p.Collect(w.isTangent)
	return groups[len(groups)-1].Coef.Sign()
}

// length returns the root of a square in z, by a name unless it is a multiple of a chord.
func (w *realWriter) length(square value) value {
	key := square.String()
	if known, ok := w.lengths[key]; ok {
		return known
	}
	square = w.real(square)
	root, err := square.SqrtWith(w.sign)
	isOther := func(v *rational.Var) bool {
		return rational.IsRoot(v) && !rational.IsNumericRoot(v) && (len(*v.Square) != 2 || len(v.Square.Vars()) != 1 || !secant(v.Square.Vars()[0].Value()).Equal(v.Value()) || !w.isTangent(v))
	}
	if err != nil || slices.ContainsFunc(root.Vars(), isOther) || !square.Has(w.isTangent) {
		root, err = w.style.Length(w.trigonometric(square), rational.Poly.Sign)
	}
	w.at.Adopt(err)
	w.lengths[key] = root
	return root
}

func function(name string, angle value) value {
	x, _ := eval.Own().Eval(expr.Apply(name, &expr.Node{Value: angle})) // of an angle that it knows
	return x
}

// trigonometric writes a value in tangents for print. Each product of symbols has its own coefficient.
func (w *realWriter) trigonometric(x value) value {
	if !x.Has(w.isTangent) {
		return x
	}
	isOther := func(v *rational.Var) bool { return w.style.IsLength(v.Name) || v.Role == rational.Placeholder }
	var sum value
	for _, g := range x.Num().Collect(isOther) {
		sum = sum.Add(w.product(rational.Quo(g.Coef, x.Den())).Mul(g.Mono.Poly().Value()))
	}
	return sum
}

// product writes a value factor by factor.
func (w *realWriter) product(x value) value {
	coef, num, den := x.Parts()
	written := coef.Value()
	for side, p := range []rational.Poly{num, den} {
		c, factors := factoring.Factor(p)
		written = written.Scale(c.Pow(1 - 2*side))
		for _, f := range w.paired(factors) {
			written = written.Mul(w.shortest(w.homogeneous(f.Poly)).Pow(f.Exp * (1 - 2*side)))
		}
	}
	for _, angle := range w.halves {
		sin, cos := function("sin", angle), function("cos", angle)
		degree := func(of value) int {
			name := of.Vars()[0].Name
			return written.Num().CommonMonomial().Exp(name) - written.Den().CommonMonomial().Exp(name)
		}
		if degree(sin) == degree(cos) {
			written = written.Mul(half(function("sin", angle.Add(angle))).Div(sin.Mul(cos)).Pow(degree(sin)))
		}
	}
	return written
}

// paired multiplies each factor by its mirror image in t, if that is there too: (1 − t)(1 + t) is cos 2ψ.
func (w *realWriter) paired(factors []rational.Factor) (out []rational.Factor) {
	for len(factors) > 0 {
		f := factors[0]
		factors = factors[1:]
		image, _ := f.Poly.Value().Substitute(func(v *rational.Var) (value, bool, error) {
			return v.Value().Neg(), v.Square == nil && w.isTangent(v), nil
		})
		if at := slices.IndexFunc(factors, func(g rational.Factor) bool { return g.Exp == f.Exp && g.Poly.Value().SameShape(image) }); at >= 0 {
			f.Poly = f.Poly.Mul(factors[at].Poly)
			factors = slices.Delete(factors, at, at+1)
		}
		out = append(out, f)
	}
	return out
}

// The sine and the cosine of a half angle, while a factor is being written.
func sineOf(name string) value   { return rational.Auxiliary.Var("s" + name).Value() }
func cosineOf(name string) value { return rational.Auxiliary.Var("c" + name).Value() }

func (w *realWriter) homogeneous(p rational.Poly) value {
	x, _ := p.Value().Substitute(func(v *rational.Var) (value, bool, error) {
		if v.Square != nil && w.isTangent(v) {
			return cosineOf(v.Square.Vars()[0].Name).Inv(), true, nil
		}
		return sineOf(v.Name).Div(cosineOf(v.Name)), w.isTangent(v), nil
	})
	return x
}

// shortest returns a polynomial in sines and cosines of half angles in its shortest form.
func (w *realWriter) shortest(form value) value {
	isOwn := func(v *rational.Var) bool { return v.Role == rational.Auxiliary }
	above, _ := form.Num().CommonMonomial().Split(isOwn)
	lone, atoms := rational.Quo(above.Poly(), form.Den()), map[string]value{}
	for name, angle := range w.halves {
		atoms[sineOf(name).Vars()[0].Name], atoms[cosineOf(name).Vars()[0].Name] = function("sin", angle), function("cos", angle)
	}
	form = form.Div(lone)
	lone, _ = lone.Substitute(rational.With(atoms))
	if !form.Has(isOwn) {
		return form.Mul(lone)
	}
	// A root is a variable whose square is known, so taking one for the sine or the cosine removes its even powers.
	without := func(isSine bool, multiple int) value {
		roots, atoms := map[string]value{}, map[string]value{}
		for name, angle := range w.halves {
			gone, kept, functions := sineOf(name), cosineOf(name), []string{"sin", "cos"}
			if !isSine {
				gone, kept, functions = kept, gone, []string{"cos", "sin"}
			}
			root := rational.Root(form.One().Sub(kept.Mul(kept)).Num())
			roots[gone.Vars()[0].Name] = root.Value()
			angle = angle.Scale(rational.Int(multiple))
			atoms[root.Name], atoms[kept.Vars()[0].Name] = function(functions[0], angle), function(functions[1], angle)
		}
		x := form
		if multiple == 2 {
			x = w.doubled(form)
		}
		x, _ = x.Substitute(rational.With(roots))
		x, _ = x.Substitute(rational.With(atoms))
		return x
	}
	candidates := []value{without(false, 1), without(true, 1)}
	if !w.doubled(form).IsZero() {
		candidates = append(candidates, without(false, 2), without(true, 2))
	}
	candidates = append(candidates, w.linear(form))
	return slices.MinFunc(candidates, func(a, b value) int { return weight(a) - weight(b) }).Mul(lone)
}

// weight counts the terms of a value and, for much less, the factors in them.
func weight(x value) (sum int) {
	const perTerm = 100
	_, factors := factoring.Factor(x.Num())
	for _, f := range factors {
		for _, t := range f.Poly {
			sum += perTerm + t.Mono.Degree()
		}
	}
	return sum
}

// doubled returns a polynomial whose terms are of even degree in the sine and cosine of twice each angle, or zero for any other.
func (w *realWriter) doubled(form value) (sum value) {
	for _, g := range form.Num().Collect(func(v *rational.Var) bool { return v.Role == rational.Auxiliary }) {
		term := g.Coef.Value()
		for name := range w.halves {
			sin, cos := sineOf(name), cosineOf(name)
			sines, cosines := g.Mono.Exp(sin.Vars()[0].Name), g.Mono.Exp(cos.Vars()[0].Name)
			if (sines+cosines)%2 == 1 {
				return value{}
			}
			term = term.Mul(half(sin).Pow(sines % 2)).Mul(half(sin.One().Sub(cos)).Pow(sines / 2)).Mul(half(sin.One().Add(cos)).Pow(cosines / 2))
		}
		sum = sum.Add(term)
	}
	return sum
}

// linear returns a polynomial as a sum of sines and cosines of multiple angles.
func (w *realWriter) linear(form value) (sum value) {
	with, angles := map[string]value{}, map[string]value{}
	iota := rational.Imaginary()
	for name, angle := range w.halves {
		turn := rational.Symbol("w" + name)
		with[cosineOf(name).Vars()[0].Name] = half(turn.Add(turn.Inv()))
		with[sineOf(name).Vars()[0].Name] = half(turn.Inv().Sub(turn)).Mul(iota)
		angles["w"+name] = angle
	}
	x, _ := form.Substitute(rational.With(with))
	isTurn := rational.Named(slices.Collect(maps.Keys(angles))...)
	angleOf := func(m rational.Monomial) (angle value) {
		for _, f := range m {
			angle = angle.Add(angles[f.Var.Name].Scale(rational.Int(f.Exp)))
		}
		return angle
	}
	for _, g := range x.Num().Collect(isTurn) {
		// The terms come in conjugate pairs, so the real part of each is enough.
		angle, parts := angleOf(g.Mono).Sub(angleOf(x.Den().CommonMonomial())), g.Coef.Coefs(iota.Vars()[0].Name)
		parts = append(parts, nil)
		sign := rational.Int(1)
		if angle.Coef().Sign() < 0 {
			angle, sign = angle.Neg(), sign.Neg()
		}
		sum = sum.Add(parts[0].Value().Mul(function("cos", angle))).Sub(parts[1].Value().Scale(sign).Mul(function("sin", angle)))
	}
	return sum
}

// along writes a real sum of powers of the index, times a factor in tangents, with the first of
// the names for that index. Each harmonic takes the phase that makes it shortest.
func (w *realWriter) along(density, factor value, names []string) (sum value) {
	const farthest = 2 // half steps, times the harmonic
	if !density.Has(algebra.Uses(index)) {
		return w.trigonometric(w.real(density).Mul(factor))
	}
	i := rational.Symbol(names[0])
	below, _ := density.Den().CommonMonomial().Split(isPowerOfIndex)
	for _, g := range density.Num().Collect(isPowerOfIndex) {
		harmonic, _ := rate(g.Mono).Sub(rate(below)).Int()
		c, _ := rational.Quo(g.Coef.Mul(below.Poly()), density.Den()).Substitute(rational.With(map[string]value{index: i}))
		if harmonic == 0 {
			sum = sum.Add(w.trigonometric(w.real(c).Mul(factor)))
		}
		if harmonic <= 0 {
			continue // the conjugates are in the real parts of the others
		}
		t, iota := w.tangent(c.One()), rational.Imaginary()
		c = w.inTangents(c).Mul(factor).Scale(rational.Int(2))
		var best value
		for _, k := range phases(farthest * harmonic) {
			shifted := c.Mul(c.One().Sub(iota.Mul(t)).Div(secant(t)).Pow(k))
			parts := append(shifted.Num().Coefs(iota.Vars()[0].Name), nil)
			angle := w.unit.Mul(i.Scale(rational.Int(harmonic)).Add(half(rational.Whole(k))))
			term := w.trigonometric(rational.Quo(parts[0], shifted.Den())).Mul(function("cos", angle))
			term = term.Sub(w.trigonometric(rational.Quo(parts[1], shifted.Den())).Mul(function("sin", angle)))
			if best.IsZero() || term.Size() < best.Size() {
				best = term
			}
		}
		sum = sum.Add(best)
	}
	return sum
}

// phases returns 0, −1, 1, −2, 2 and so on.
func phases(most int) []int {
	list := []int{0}
	for k := 1; k <= most; k++ {
		list = append(list, -k, k)
	}
	return list
}
