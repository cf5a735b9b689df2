package typeset

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// These limits are taste, set by trial. Lower ones give shorter lines and more letters to look up.
const (
	longestWhole = 60 // characters of a formula that needs no skeleton
	longFactor   = 28 // characters beyond which a second factor gets letters too
	moreLetters  = 2  // that may be spent on keeping the dimensions out of the coefficients
	// mostScaleBits bounds a number drawn out of the coefficients' values. A larger one is
	// likelier to come from the points that were tried than from the formula.
	mostScaleBits = 16
)

// Skeleton is a formula with letters for the coefficients that depend on the orders.
type Skeleton struct {
	Body         *expr.Node
	Coefficients []Coefficient
}

// Coefficient is one letter of a skeleton.
type Coefficient struct {
	Definition
	// Of is the monomial that it multiplies, such as a³.
	Of *expr.Node
}

// isLong reports whether a formula reads better as a skeleton.
func (t setter) isLong(p product, whole *expr.Node) bool {
	if at := t.main(p); at >= 0 {
		terms, sums := t.terms(p.factors[at].Poly), 0
		for _, g := range terms {
			if len(g.Coef) > 1 && g.Coef.Has(t.varies) {
				sums++
			}
		}
		return len(terms) >= 3 && sums >= 2 || sums > 0 && Width(whole) > longestWhole
	}
	return false
}

// varies picks the variables that change with the orders and indices.
func (t setter) varies(v *rational.Var) bool { return t.kind(v) > numeric && t.kind(v) < symbol }

// main returns the largest factor above the line that is a sum over symbols, or −1.
func (t setter) main(p product) int {
	best := -1
	for i, f := range p.factors {
		if f.Exp == 1 && len(f.Poly) > 1 && f.Poly.Has(t.atLeast(symbol)) && (best < 0 || len(f.Poly) > len(p.factors[best].Poly)) {
			best = i
		}
	}
	return best
}

// skeleton gives letters to the coefficients of the main factor, and of any other long
// factor. With plain set, each coefficient is free of symbols, and so a sequence of numbers.
func (t setter) skeleton(p product, plain bool, points []map[string]value) Skeleton {
	defer func(taken int) { t.Taken = t.Taken[:taken:taken] }(len(t.Taken)) // each skeleton starts again from A
	main := t.main(p)
	outer := product{coef: p.coef}
	common := rational.Whole(1)
	sums := []rational.Factor{{Poly: rational.Const(rational.Int(1)), Exp: 1}}
	for i, f := range p.factors {
		switch {
		case i == main:
			sums[0] = f
		case !f.Poly.Has(t.atLeast(symbol)) && f.Poly.Has(t.varies):
			common = common.Mul(f.Poly.Value().Pow(f.Exp))
		case len(f.Poly) > 1 && f.Poly.Has(t.varies) && Width(t.sum(f.Poly)) > longFactor:
			sums = append(sums, f)
		default:
			outer.factors = append(outer.factors, f)
		}
	}
	var sk Skeleton
	for i, f := range sums {
		groups := f.Poly.Collect(t.atLeast(symbol))
		slices.SortFunc(groups, func(a, b rational.Group) int { return t.compareMonomials(a.Mono, b.Mono) })
		if len(f.Poly) > 1 {
			terms := t.terms(f.Poly)
			slices.SortStableFunc(groups, func(a, b rational.Group) int { return t.placeAmong(terms, a) - t.placeAmong(terms, b) })
			// Papers keep the dimensions out of the coefficients, unless that takes many more letters.
			if !plain && (len(groups) == len(terms) || len(groups) > len(terms)+moreLetters) {
				groups = terms
			}
		}
		coefs := make([]value, len(groups))
		for j, g := range groups {
			coefs[j] = g.Coef.Value()
			if i == 0 {
				coefs[j] = coefs[j].Mul(common)
			}
		}
		scale := t.commonValue(coefs, points)
		outer.coef = outer.coef.Mul(scale.Pow(f.Exp))
		if len(sums) == 1 && slices.ContainsFunc(coefs, func(c value) bool { return c.Has(t.varies) }) {
			// A whole factor goes with the coefficients: papers have 2, 6, 12 and not twice 1, 3, 6.
			whole := outer.coef.Num().Abs()
			scale = scale.Div(whole)
			outer.coef = outer.coef.Div(whole)
		}
		names := t.letters(groups, coefs, i)
		var body rational.Poly
		for j, g := range groups {
			c := coefs[j].Scale(scale.Inv())
			if names[j] != "" {
				sk.Coefficients = append(sk.Coefficients, Coefficient{Definition{names[j], t.inline(c)}, t.inline(g.Mono.Poly().Value())})
				c = rational.Coefficient.Var(names[j]).Value()
			}
			body = body.Add(c.Num().Mul(g.Mono.Poly()))
		}
		if len(body) > 1 {
			outer.factors = append(outer.factors, rational.Factor{Poly: body, Exp: f.Exp})
		} else {
			rest := t.factor(body.Value())
			outer.coef = outer.coef.Mul(rest.coef)
			outer.factors = append(outer.factors, rest.factors...)
		}
	}
	sk.Body = t.print(outer)
	return sk
}

// placeAmong returns the first of the printed terms that has the lengths of a group, so that
// letters are numbered as they are read.
func (t setter) placeAmong(terms []rational.Group, g rational.Group) int {
	lengths := func(g rational.Group) string {
		picked, _ := g.Mono.Split(t.atLeast(compound))
		return picked.String()
	}
	return slices.IndexFunc(terms, func(term rational.Group) bool { return lengths(term) == lengths(g) })
}

// commonValue returns the number that leaves the coefficients whole and coprime at the
// points. That is why papers print n(2n² + 1)/3: its values are 1, 6, 19.
func (t setter) commonValue(coefs []value, points []map[string]value) rational.Rat {
	var common, fixed rational.Rat
	exact := true
	for _, c := range coefs {
		fixed = fixed.GCD(c.Coef())
		exact = exact && !c.Has(t.hasSymbolicAngle)
		for k := 0; k < len(points) && exact; k++ {
			v, err := eval.Own(points[k]).Substitute(c.Num().Value())
			exact = exact && err == nil
			common = common.GCD(v.Coef())
		}
		if c.Size() == 0 { // a plain number stays in the skeleton, and should stay whole
			common = common.GCD(c.Coef())
		}
	}
	if !exact || common.IsZero() || !common.Div(fixed).IsInt() || common.Div(fixed).BitLen() > mostScaleBits {
		return fixed
	}
	return common
}

// letters names the coefficients that vary: A for a³ and C for c³ if that is unambiguous,
// and otherwise C₁, C₂ and so on.
func (t setter) letters(groups []rational.Group, coefs []value, factor int) []string {
	names := make([]string, len(groups))
	capitals := factor == 0
	harmonic := slices.ContainsFunc(coefs, func(c value) bool { return c.Has(isHarmonic) }) // which prints as H
	for i, g := range groups {
		if !coefs[i].Has(t.varies) {
			continue
		}
		names[i] = "A"
		if len(g.Mono) > 0 {
			top := slices.MaxFunc(g.Mono, func(a, b rational.Power) int { return a.Exp - b.Exp })
			if lengths, _ := g.Mono.Split(t.atLeast(compound)); len(lengths) > 0 {
				top = lengths[0]
			}
			names[i] = strings.ToUpper(top.Var.Name)
			capitals = capitals && !isAngular(top.Var)
			if top.Var.Atom != nil {
				names[i] = "S"
			}
		}
		capitals = capitals && utf8.RuneCountInString(names[i]) == 1 && t.IsFree(names[i]) && !(harmonic && names[i] == "H") && slices.Index(names, names[i]) == i
	}
	stem, k := string("CDKQRT"[factor%6]), 0
	for i, name := range names {
		for fresh := capitals; name != "" && !fresh; fresh = t.IsFree(names[i]) {
			k++
			names[i] = numbered(stem, k)
		}
		t.Taken = append(t.Taken, names[i])
	}
	return names
}
