package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// A long quotient with a sum D below the line is often a simple formula and a small correction,
// multiplied up by D. So it is also laid out in two parts, of which only the second has D. One way
// takes out the terms that D divides. The others divide by D, with each of its terms as the leading one.

// partsShare is the part of the width in one piece, in percent, that two must come under. It is taste.
const partsShare = 80

// inParts lays a value out in one part or two, each whole or as a skeleton. More parts may follow.
func (t setter) inParts(v value, points []map[string]value, more ...value) Skeleton {
	best := t.addUp(append([]value{v}, more...), points)
	if len(best.Coefficients) == 0 {
		return best
	}
	own := best
	if len(more) > 0 {
		own = t.addUp([]value{v}, points)
	}
	width := best.width() - own.width()*(100-partsShare)/100
	for _, first := range t.wholeParts(v) {
		if rest := v.Sub(first); !first.IsZero() && !rest.IsZero() {
			if sk := t.addUp(append([]value{first, rest}, more...), points); sk.width() < width {
				best, width = sk, sk.width()
			}
		}
	}
	return best
}

func (sk Skeleton) width() int {
	const perLetter = 6 // characters of "  A = "
	width := Width(sk.Body)
	for _, c := range sk.Coefficients {
		width += perLetter + Width(c.Value)
	}
	return width
}

// addUp writes the sum of some parts, whose letters differ.
func (t setter) addUp(parts []value, points []map[string]value) (sum Skeleton) {
	defer func(taken int) { t.Taken = t.Taken[:taken:taken] }(len(t.Taken))
	var bodies []*expr.Node
	for _, part := range parts {
		p := t.factor(part)
		sk := Skeleton{Body: t.simplest(part, t.print(p))}
		hasLetters := part.Has(func(v *rational.Var) bool { return v.Role == rational.Coefficient })
		if !hasLetters && t.isLong(p, sk.Body) || part.Den().Has(t.holdsRatio) && Width(sk.Body) > longestWhole {
			sk = t.skeleton(p, false, points)
		}
		for _, c := range sk.Coefficients {
			t.Taken = append(t.Taken, c.Name)
		}
		bodies, sum.Coefficients = append(bodies, sk.Body), append(sum.Coefficients, sk.Coefficients...)
	}
	sum.Body = expr.Sum(bodies...)
	return sum
}

// wholeParts returns some parts of v that are free of the longest sum of symbols below its line.
func (t setter) wholeParts(v value) (parts []value) {
	const mostTerms = 400 // of the numerator; a longer one is slow to lay out again
	var divisor rational.Poly
	_, factors := factoring.Factor(v.Den())
	for _, f := range factors {
		if len(f.Poly) > max(1, len(divisor)) && f.Poly.Has(t.atLeast(symbol)) {
			divisor = f.Poly
		}
	}
	if divisor == nil || len(v.Num()) > mostTerms {
		return nil
	}
	var multiples rational.Poly
	isOutside := func(x *rational.Var) bool { return t.kind(x) >= symbol && divisor.Degree(x.Name) == 0 }
	for _, g := range v.Num().Collect(isOutside) {
		if _, divides := g.Coef.Div(divisor); divides {
			multiples = multiples.Add(g.Coef.Mul(g.Mono.Poly()))
		}
	}
	parts = append(parts, rational.Quo(multiples, v.Den()))
	for _, x := range divisor.Vars() {
		if coefs := divisor.Coefs(x.Name); t.kind(x) < symbol || x.Square != nil || !coefs[len(coefs)-1].IsConst() {
			continue
		}
		above, _ := v.Num().Value().In(x.Name)
		below, _ := divisor.Value().In(x.Name)
		quotient, _ := above.DivMod(below)
		parts = append(parts, quotient.At(x.Value()).Mul(rational.Quo(divisor, v.Den())))
	}
	return slices.DeleteFunc(parts, value.IsZero)
}
