package typeset

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// A value may hold a symbol ν for a root of the ratio μ by which something dies away, and powers such as
// νⁿ on both sides of its line. In print the ratio is λ = ±μ, positive where that is known, and each
// power is λ to one exponent that is not negative, so that none overflows in floats.

// SteadyKey names the part of a form's value that does not die away. It is printed apart from the rest.
const SteadyKey = "steady"

// Ratio is the smaller root μ of E·μ² + D·μ + E.
type Ratio struct {
	D, E value
	// Symbol to the power Parts stands for it.
	Symbol string
	Parts  int
}

// namedRatio is a ratio with its letter, and the definitions that this needs, its own last.
type namedRatio struct {
	Ratio
	letter      string
	negative    bool // μ is −λ
	definitions []Definition
}

// IsRatio reports whether a definition is that of a ratio.
func (d Definition) IsRatio() bool {
	_, _, ok := eval.SpelledRatio(d.Value)
	return ok
}

// AddRatio gives a ratio a letter.
func (s *Style) AddRatio(r Ratio) {
	// With λ = −μ, λ + 1/λ = 2d/e.
	d, e := r.D, r.E.Add(r.E)
	if sign, _ := eval.Sign(d); sign < 0 {
		d, e = d.Neg(), e.Neg()
	}
	named := namedRatio{Ratio: r, letter: s.Fresh("λ", "κ", "ρ"), negative: s.setter().sign(e.Num()) > 0}
	if !named.negative {
		e = e.Neg()
	}
	part := func(v value, letters ...string) *expr.Node {
		if v.Size() <= 1 || algebra.IsNumeric(v) && len(v.Num()) == 1 {
			return s.Inline(v)
		}
		name := s.Fresh(letters...)
		named.definitions = append(named.definitions, Definition{name, s.Inline(v)})
		return expr.Var(name)
	}
	above, below := part(e, "e", "u", "ε"), part(d, "s", "w", "σ")
	square := expr.Raise(above, expr.Int(2))
	if e.Size() <= 1 && !e.Has(rational.IsRoot) {
		square = s.Inline(e.Mul(e))
	}
	named.definitions = append(named.definitions, Definition{named.letter, algebra.RatioNode(below, above, square)})
	s.ratios = append(slices.Clip(s.ratios), named)
}

func (s *Style) isRatio(v *rational.Var) bool {
	return slices.ContainsFunc(s.ratios, func(r namedRatio) bool { return r.letter == v.Name })
}

func (s *Style) holdsRatio(v *rational.Var) bool {
	return slices.ContainsFunc(s.ratios, func(r namedRatio) bool { return algebra.Uses(r.letter, r.Symbol)(v) })
}

// Written returns a value with its ratios and lengths written out, with no regard for looks.
func (s *Style) Written(v value) *expr.Node {
	return s.Unname(algebra.FromValue(s.setter().withLetters(s.Readable(v))))
}

// withLetters returns v with the letters of its ratios in place of their symbols.
func (t setter) withLetters(v value) value {
	for _, r := range t.ratios {
		if uses := algebra.Uses(r.Symbol); v.Has(uses) {
			// Both sides are divided by the power that is largest below the line.
			above, below := r.groups(v.Num()), r.groups(v.Den())
			shift := slices.MinFunc(below, func(a, b ratioGroup) int { return t.compareExponents(a.exponent, b.exponent) }).exponent
			all := slices.Concat(above, below)
			v = t.lettered(r, above, all, shift).Div(t.lettered(r, below, all, shift))
		}
	}
	return v
}

// servesOneClass reports whether a sample holds a power such as λ^((i − 1)/3). A ratio may be negative,
// so that has no value at other i, and cannot stand in one formula with them even beside a zero.
func (t setter) servesOneClass(sample piecewise.Sample) bool {
	isFraction := func(term rational.Term) bool { return len(term.Mono) > 0 && !term.Coef.IsInt() }
	return t.withLetters(sample.Values[ValueKey]).Has(func(x *rational.Var) bool {
		atom := algebra.AtomOf(x)
		if atom == nil || atom.Op != expr.Pow || !t.holdsRatio(x) {
			return false
		}
		exponent, err := eval.Own().Eval(atom.Args[1])
		return err != nil || slices.ContainsFunc(exponent.Num(), isFraction)
	})
}

// ratioGroup is the terms of a polynomial whose exponents of ν differ by numbers.
type ratioGroup struct {
	exponent value           // the least
	coefs    []rational.Poly // of each power of ν beyond that
}

func (r namedRatio) groups(f rational.Poly) (groups []ratioGroup) {
	isPower := func(v *rational.Var) bool { return v.Name != r.Symbol && algebra.Uses(r.Symbol)(v) }
	for _, g := range f.Collect(isPower) {
		coefs := g.Coef.Coefs(r.Symbol)
		low := slices.IndexFunc(coefs, func(c rational.Poly) bool { return len(c) > 0 })
		exponent := rational.Whole(low)
		for _, power := range g.Mono {
			own := rational.Frac(1, 2).Value() // of √ν
			if power.Var.Atom != nil {
				own, _ = eval.Own().Eval(algebra.AtomOf(power.Var).Args[1])
			}
			exponent = exponent.Add(own.Scale(rational.Int(power.Exp)))
		}
		groups = append(groups, ratioGroup{exponent, coefs[low:]})
	}
	return groups
}

func (t setter) compareExponents(a, b value) int {
	gap, _ := eval.Own(t.inside).Substitute(a.Sub(b))
	return gap.Coef().Sign()
}

// lettered adds up some groups, with the exponents lowered by a shift. Of all those that differ by whole
// numbers only the least gets a power of its own, so that they can still cancel.
func (t setter) lettered(r namedRatio, groups, all []ratioGroup, shift value) value {
	inMu := func(exponent value) value { return exponent.Scale(rational.Frac(1, int64(r.Parts))) }
	var terms []value
	for _, g := range groups {
		for k, coef := range g.coefs {
			if len(coef) == 0 {
				continue
			}
			exponent := g.exponent.Add(rational.Whole(k)).Sub(shift)
			least := exponent
			for _, other := range all {
				if gap, whole := inMu(other.exponent.Sub(shift).Sub(least)).Int(); whole && gap < 0 {
					least = other.exponent.Sub(shift)
				}
			}
			terms = append(terms, coef.Value().Mul(t.ratioPower(r, inMu(exponent.Sub(least)))).Mul(t.ratioPower(r, inMu(least))))
		}
	}
	return rational.Sum(terms)
}

// withRatiosJoined writes λ·λ²ⁿ as λ²ⁿ⁺¹. It returns the sign that this brings where the base is −λ.
func (t setter) withRatiosJoined(m rational.Monomial) (_ rational.Monomial, sign rational.Rat) {
	sign = rational.Int(1)
	for _, r := range t.ratios {
		plain := slices.IndexFunc(m, func(f rational.Power) bool { return f.Var.Name == r.letter })
		raised := slices.IndexFunc(m, func(f rational.Power) bool {
			atom := algebra.AtomOf(f.Var)
			return atom != nil && atom.Op == expr.Pow && atom.Args[0].Mentions(r.letter)
		})
		if plain < 0 || raised < 0 {
			continue
		}
		exponent, _ := eval.Own().Eval(algebra.AtomOf(m[raised].Var).Args[1])
		exponent = exponent.Scale(rational.Int(m[raised].Exp)).Add(rational.Whole(m[plain].Exp))
		m = slices.Clone(m)
		base := algebra.AtomOf(m[raised].Var).Args[0]
		if base.Op == expr.Neg {
			sign = sign.Mul(rational.Int(-1).Pow(m[plain].Exp))
		}
		m[raised] = rational.Power{Var: eval.Atom(expr.Raise(base, t.Bound(exponent))).Vars()[0], Exp: 1}
		m = slices.Delete(m, plain, plain+1)
	}
	return m, sign
}

// ratioPower returns μ to a whole exponent.
func (t setter) ratioPower(r namedRatio, exponent value) value {
	base, sign := rational.Symbol(r.letter), rational.Int(1)
	if k, plain := exponent.Int(); plain {
		if r.negative {
			base = base.Neg()
		}
		return base.Pow(k)
	}
	node := expr.Var(r.letter)
	for _, term := range exponent.Num() {
		isEven := term.Coef.Div(rational.Int(2)).IsInt()
		switch {
		case !r.negative || isEven:
		case len(term.Mono) == 0 && term.Coef.IsInt():
			sign = sign.Neg()
		default:
			return eval.Atom(expr.Raise(expr.Negate(node), t.Bound(exponent)))
		}
	}
	return eval.Atom(expr.Raise(node, t.Bound(exponent))).Scale(sign)
}

// ratioDefinitions returns those that some names need, and adds to the names the lengths that those use.
func (s *Style) ratioDefinitions(names map[string]bool) (used []Definition) {
	for _, r := range s.ratios {
		if !names[r.letter] {
			continue
		}
		used = append(used, r.definitions...)
		for _, d := range r.definitions {
			for _, use := range d.Value.FreeNames() {
				names[use.Name] = true
			}
		}
	}
	return used
}

// steadyApart lays out a value as the part that a beam would have, and the part that dies away. If no
// symbol's power is in both, each has its own letters in one skeleton.
func (t setter) steadyApart(v, steady value, points []map[string]value) Skeleton {
	dying := v.Sub(steady)
	if steady.IsZero() || dying.IsZero() {
		return t.addUp([]value{v}, points)
	}
	isSymbol := t.atLeast(symbol)
	shapes := func(x value) (list []string) {
		below, _ := x.Den().CommonMonomial().Split(isSymbol)
		for _, g := range x.Num().Collect(isSymbol) {
			if g.Coef.Has(t.varies) || x.Den().Has(t.varies) {
				list = append(list, rational.Quo(g.Mono.Poly(), below.Poly()).String())
			}
		}
		return list
	}
	own := shapes(steady)
	isPlain := len(v.Den().Collect(isSymbol)) == 1 && len(own) > 1
	if isPlain && !slices.ContainsFunc(shapes(dying), func(shape string) bool { return slices.Contains(own, shape) }) {
		return t.addUp([]value{v}, points)
	}
	return t.inParts(steady, points, dying)
}

// withRatiosInside returns a point with a small value for each ratio, at which 1 − λ is positive.
func (s *Style) withRatiosInside(point map[string]value) map[string]value {
	point = maps.Clone(point)
	for _, r := range s.ratios {
		point[r.letter] = rational.Frac(1, 100).Value()
	}
	return point
}
