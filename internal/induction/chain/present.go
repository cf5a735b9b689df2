package chain

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/rational"
)

// unknowns is the layout.Unknowns of a chain. Its answers hold the constants of a solution as symbols.
type unknowns struct {
	*Solved
	sheet   *layout.Sheet
	letters []string // of the constants
}

// dyingMark multiplies each constant that has been put in before a sum, so that what dies away can still be told apart.
const dyingMark = "ε#"

func (u *unknowns) Sample(_ *cells.Path, answer value) piecewise.Sample {
	return piecewise.Sample{Values: map[string]value{Whole: answer}}
}

// owner returns the solution whose constants a value holds. With none, it is one that has no constants.
func (s *Solved) owner(v value) *solution {
	for _, x := range s.solutions {
		if slices.ContainsFunc(slices.Concat(x.constants, x.spanning), func(c constant) bool { return v.Has(rational.Named(c.name)) }) {
			return x
		}
	}
	return &solution{}
}

// Equal compares two samples by the equations of the ratios.
func (s *Solved) Equal(p *cells.Path, formula, truth piecewise.Sample) bool {
	a, b := unmarked(formula.Values[Whole]), unmarked(truth.Values[Whole])
	if len(s.positions) > 0 {
		pin(p, s.positions[len(s.positions)-1])
	}
	own, other := s.owner(a), s.owner(b)
	if own == other {
		return s.vanishes(own.explicit(p, a.Sub(b)).Num()) && !p.Failed()
	}
	a, b = own.explicit(p, a), other.explicit(p, b)
	return !p.Failed() && s.mayBeEqual(p, a, b) && s.areEqual(a, b)
}

// mayBeEqual compares two values at the first point of a path, where they are far shorter.
func (s *Solved) mayBeEqual(p *cells.Path, a, b value) (equal bool) {
	point, found := p.Cell().Point()
	if !found || isPoint(p.Cell()) {
		return true
	}
	at := p.Cell().At(point)
	return p.Try(func() { equal = s.areEqual(p.Substitute(a, at), p.Substitute(b, at)) }) == nil && equal
}

func unmarked(v value) value {
	v, _ = v.Substitute(rational.With(map[string]value{dyingMark: v.One()})) // it stands in the numerator
	return v
}

// Present keeps letters for the constants of a group. In a result it puts them in, and tells apart what a beam would have.
func (u *unknowns) Present(c piecewise.Case) (piecewise.Sample, error) {
	c.Sample = c.WithLoneValues()
	v := c.Values[Whole]
	x, values := u.owner(v), map[string]value{}
	c.Values = values
	switch isGroup := u.sheet.Question.Group != ""; {
	case v.Has(rational.Named(dyingMark)):
		steady, _ := v.Substitute(rational.With(map[string]value{dyingMark: {}}))
		steady, dying := u.rebalanced(steady, u.reduced(unmarked(v).Sub(steady)))
		v, values[typeset.SteadyKey] = steady.Add(dying), steady
	case !x.hasRatio:
		v = with(with(v, x.constants), x.spanning)
	case !isGroup:
		steady, dying := u.rebalanced(u.apart(x, v))
		v, values[typeset.SteadyKey] = steady.Add(dying), steady
		if v.Size() == 1 {
			delete(values, typeset.SteadyKey)
			v = with(v, x.spanning) // the result is that redundant
		}
	default:
		v = u.lettered(x, v, u.letter, c)
	}
	values[Whole] = v
	u.nameSpanning(x, values)
	return c.Sample, nil
}

// letter returns that of a constant, counted from 1.
func (u *unknowns) letter(k int) string {
	for len(u.letters) < k {
		u.letters = append(u.letters, u.sheet.Letters.Numbered("K"))
	}
	return u.letters[k-1]
}

// nameSpanning puts letters for the spanning redundants in some values, and defines them there.
func (u *unknowns) nameSpanning(x *solution, values map[string]value) {
	names, meanings := map[string]value{}, map[string]value{}
	for k, y := range x.spanning {
		name := u.sheet.Name(k, len(x.spanning))
		// The unknown is a force over a length, and the letter is that force.
		per, err := u.sheet.Letters.Length(x.sizes[k], rational.Poly.Sign)
		if err != nil {
			names[y.name] = y.value
			continue
		}
		names[y.name], meanings[name] = typeset.Placeholder(name).Div(per), y.value.Mul(per)
	}
	for key, v := range values {
		values[key], _ = v.Substitute(rational.With(names)) // they stand in the numerator
	}
	maps.Copy(values, meanings)
}

// lettered gives letters to the constants in v, and defines them among the values of a case. A letter is
// a pure number, and serves all constants that are its multiples.
func (s *Solved) lettered(x *solution, v value, letter func(int) string, own piecewise.Case) value {
	const short = 2 // terms of a constant that is put in
	var defined []value
	names := map[string]value{}
	for _, c := range x.constants {
		if c.value.Size() <= short && !c.value.Has(s.isRatio) {
			names[c.name] = c.value
			continue
		}
		pure := s.withWholePowers(s.pure(c.value), own.Spans)
		at := slices.IndexFunc(defined, pure.SameShape)
		if at < 0 {
			at, defined = len(defined), append(defined, pure)
		}
		name := letter(at + 1)
		own.Values[name], names[c.name] = defined[at], rational.Coefficient.Var(name).Value().Mul(c.value.Div(defined[at]))
	}
	v, _ = v.Substitute(rational.With(names)) // v is linear in them
	return v
}

// pure returns a constant without its factors that are numbers, symbols or powers, and positive as a rule.
func (s *Solved) pure(v value) value {
	// A power with a position in it stays, or what multiplies the letter would grow along the truss.
	isFactor := func(x *rational.Var) bool {
		return !slices.Contains(s.variables, x.Name) && !algebra.Uses(s.positions...)(x)
	}
	above, _ := v.Num().CommonMonomial().Split(isFactor)
	below, _ := v.Den().CommonMonomial().Split(isFactor)
	v = v.Div(rational.Quo(above.Poly(), below.Poly())).Shape()
	endless := v
	for _, r := range s.ratios {
		endless, _ = r.at(endless, 0)
	}
	if endless.Coef().Sign() < 0 {
		return v.Neg()
	}
	return v
}

// withWholePowers multiplies a constant by a root of each ratio, so that its exponents are whole within some
// spans. With a load at any k it can hold μ^(k/2), which has no value if μ is negative and k odd.
func (s *Solved) withWholePowers(v value, spans []piecewise.Span) value {
	if len(s.positions) == 0 || v.IsZero() {
		return v
	}
	member := eval.Own()
	for _, span := range spans {
		from, _, _ := span.Bounds(member)
		first, _ := from.Neg().Floor().Neg().Int()
		member.Set(span.Name, rational.Whole(first+rational.Mod(span.Residue-first, span.Period)))
	}
	for _, r := range s.ratios {
		exponent := r.exponent(v.Num()[0].Mono, member).Sub(r.exponent(v.Den()[0].Mono, member))
		v = v.Div(r.power(exponent.Sub(exponent.Floor()).Value()))
	}
	return v
}

// isSymbol picks the variables that are neither whole nor ratios.
func (s *Solved) isSymbol(v *rational.Var) bool {
	return !s.isRatio(v) && !slices.Contains(s.variables, v.Name)
}

func (s *Solved) areEqual(x, y value) bool {
	cross := x.Num().Value().Mul(y.Den().Value()).Sub(y.Num().Value().Mul(x.Den().Value()))
	return s.vanishes(cross.Num()) && !s.vanishes(x.Den())
}

// explicit returns a value on a path, with all constants put in.
func (x *solution) explicit(p *cells.Path, v value) value {
	v = settled(p, v)
	for _, list := range [][]constant{x.constants, x.spanning} {
		list = slices.Clone(list)
		for k, c := range list {
			if v.Has(rational.Named(c.name)) {
				list[k].value = settled(p, c.value)
			}
		}
		if p.Failed() {
			return value{}
		}
		v = with(v, list)
	}
	return v
}

// settled returns a value on a path, with the numbers put in if that is one point.
func settled(p *cells.Path, v value) value {
	cell := p.Cell()
	if !isPoint(cell) {
		return p.Simplify(v)
	}
	point, _ := cell.Point()
	numbers := map[string]value{}
	for k, x := range point {
		numbers[cell.Variables()[k].Name] = rational.Whole(x)
	}
	return p.Simplify(p.Substitute(v, numbers))
}

// pin gives a variable one value on each path, if it has only a few. Two formulas may agree at those alone.
func pin(p *cells.Path, name string) {
	from, to, open, ok := piecewise.Range(p.Cell(), name)
	for ok && !open && to-from <= mostSingles && from < to && p.NonNegative(rational.Symbol(name).Sub(rational.Whole(from+1))) {
		from++
	}
}
