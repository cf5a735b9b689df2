package chain

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// Letters are the names that a formula may define.
type Letters struct {
	// Constant returns that of a constant, counted from 1.
	Constant func(int) string
	// Spanning are those of a lone spanning redundant, and then of each of several.
	Spanning []string
	// Length returns the root of a square, by its name if it has one.
	Length func(square value) (value, error)
}

// Formula returns the part Whole of a gauge, under typeset.ValueKey, for people. In a gauge with indices
// the constants keep letters. In any other they are put in, and what a beam would have is told apart.
func (s *Solved) Formula(g Gauge, letters Letters) (piecewise.Form, error) {
	readings, err := s.read(g, Whole)
	if err != nil {
		return nil, err
	}
	// The last variable is the one along which pieces are joined.
	indices := g.Indices
	if len(indices) == 0 && len(g.Positions) > 0 {
		indices = g.Positions[len(g.Positions)-1:]
		s = s.over(g, indices...)
	} else {
		s = s.over(g)
	}
	regions, err := s.regions(readings)
	if err != nil {
		return nil, err
	}
	return s.form(s.widened(regions, indices), func(x *solution, c piecewise.Case) piecewise.Sample {
		values := c.Values
		v := values[Whole]
		switch {
		case !x.hasRatio:
			v = with(with(v, x.constants), x.spanning)
		case len(g.Indices) == 0:
			steady, dying := s.rebalanced(s.apart(x, v))
			v, values[typeset.SteadyKey] = steady.Add(dying), steady
			if v.Size() == 1 {
				delete(values, typeset.SteadyKey)
			}
		default:
			v = s.lettered(x, v, letters, c)
		}
		values[typeset.ValueKey] = v
		if len(x.spanning) == 1 && len(g.Indices) == 0 && v.Size() == 1 {
			values[typeset.ValueKey] = with(v, x.spanning) // the result is that redundant
		}
		s.nameSpanning(x, values, letters)
		return c.Sample
	}), s.ctx.Err()
}

// lettered gives letters to the constants in v, and defines them among the values of a case. A letter is
// a pure number, and serves all constants that are its multiples.
func (s *Solved) lettered(x *solution, v value, letters Letters, own piecewise.Case) value {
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
		name := letters.Constant(at + 1)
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

// nameSpanning puts letters for the spanning redundants in some values, and defines them there.
func (s *Solved) nameSpanning(x *solution, values map[string]value, letters Letters) {
	names, meanings := map[string]value{}, map[string]value{}
	for k, y := range x.spanning {
		name := letters.Spanning[min(len(x.spanning)-1, 1)+k]
		// The unknown is a force over a length, and the letter is that force.
		per, err := letters.Length(x.sizes[k])
		if err != nil {
			names[y.name] = y.value
			continue
		}
		names[y.name], meanings[name] = typeset.Placeholder(name).Div(per), y.value.Mul(per)
	}
	for key, v := range values {
		values[key], _ = v.Substitute(rational.With(names)) // v is linear in them
	}
	for name, v := range meanings {
		values[name] = v
	}
}

// Lemma returns the form of each of some parts of a gauge, under typeset.ValueKey, with the constants as symbols.
func (s *Solved) Lemma(g Gauge, parts ...string) (map[string]piecewise.Form, error) {
	readings, err := s.read(g, parts...)
	if err != nil {
		return nil, err
	}
	regions, err := s.over(g).regions(readings)
	forms := map[string]piecewise.Form{}
	for _, part := range parts {
		forms[part] = s.form(regions, func(_ *solution, c piecewise.Case) piecewise.Sample {
			return piecewise.Sample{Values: map[string]value{typeset.ValueKey: c.Values[part]}}
		})
	}
	return forms, err
}

// ShortLemma is Lemma for people, and for one part: each case takes over those beside it at which it is right too.
func (s *Solved) ShortLemma(g Gauge, part string) (piecewise.Form, error) {
	readings, err := s.read(g, part)
	if err != nil {
		return nil, err
	}
	for k, r := range readings {
		if !r.Void {
			readings[k].Values = map[string]value{Whole: r.Values[part]}
		}
	}
	s = s.over(g)
	regions, err := s.regions(readings)
	if err != nil {
		return nil, err
	}
	return s.form(s.widened(regions, g.Indices), func(_ *solution, c piecewise.Case) piecewise.Sample {
		return piecewise.Sample{Values: map[string]value{typeset.ValueKey: c.Values[Whole]}}
	}), s.ctx.Err()
}

// Constant returns the value of one that a Lemma holds.
func (s *Solved) Constant(name string) (value, bool) {
	for _, x := range s.solutions {
		for _, c := range slices.Concat(x.constants, x.spanning) {
			if c.name == name {
				return c.value, true
			}
		}
	}
	return value{}, false
}

// Trace adds up the part Whole of the gauge that was the load, over all its places: Dunkerley's sum.
func (s *Solved) Trace(g Gauge) (piecewise.Form, error) {
	readings, err := s.read(g, Whole)
	var pieces []cells.Piece
	var voids []cells.Cell
	for _, r := range readings {
		if r.Void {
			voids = append(voids, r.cell.Shadow(g.Indices...))
			continue
		}
		steady, dying := s.apart(r.solution, r.Values[Whole])
		if !r.hasRatio {
			steady, dying = steady.Add(dying), value{}
		}
		if len(r.spanning) > 0 {
			steady, dying = value{}, with(steady.Add(dying), r.spanning)
		}
		pieces = append(pieces, cells.Piece{Cell: r.cell, Values: []value{steady, dying}})
	}
	if err == nil {
		pieces, err = cells.Sum(s.ctx, pieces, g.Indices[0])
	}
	if err != nil {
		return nil, err
	}
	readings = nil
	err = cells.Split(s.ctx, s.orders, func(p *cells.Path) {
		sample := piecewise.Sample{Void: slices.ContainsFunc(voids, p.Inside)}
		if total := p.Total(pieces, 2); !sample.Void {
			steady, dying := s.rebalanced(p.Simplify(total[0]), p.Simplify(total[1]))
			sample.Values = map[string]value{typeset.ValueKey: steady.Add(dying), typeset.SteadyKey: steady}
		}
		readings = append(readings, reading{p.Cell(), sample, &solution{cell: p.Cell(), void: sample.Void}})
	})
	if err != nil {
		return nil, fmt.Errorf("the sum over the masses could not be built: %w", err)
	}
	regions, err := s.regions(readings)
	return s.form(s.widened(regions, nil), func(_ *solution, c piecewise.Case) piecewise.Sample { return c.Sample }), err
}
