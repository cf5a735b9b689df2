package statics

import (
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// Mohr accumulates Maxwell–Mohr sums, class by class.
type Mohr struct {
	system *System
	sums   []mohrSum
}

// mohrSum is the share of the pairs of parts with two given factors.
type mohrSum struct {
	a, b    rational.Value
	byClass []rational.Value
}

// Mohr returns an empty sum.
func (s *System) Mohr() *Mohr { return &Mohr{system: s} }

// Add adds Σ q·q̄·l³/EF of two states, and returns m.
func (m *Mohr) Add(a, b State) *Mohr {
	s := m.system
	for _, p := range a {
		for _, q := range b {
			i := slices.IndexFunc(m.sums, func(x mohrSum) bool { return x.a.Equal(p.Factor) && x.b.Equal(q.Factor) })
			if i < 0 {
				i = len(m.sums)
				m.sums = append(m.sums, mohrSum{p.Factor, q.Factor, make([]rational.Value, len(s.List))})
			}
			byClass := m.sums[i].byClass
			for bar, class := range s.of {
				if x, y := p.Values[bar], q.Values[bar]; !x.IsZero() && !y.IsZero() {
					s.lu.Meter.Check()
					byClass[class] = byClass[class].Add(x.Mul(y).Scale(s.Weight(bar)))
				}
			}
		}
	}
	return m
}

// Total returns the sum with the given lengths.
func (m *Mohr) Total(lengths Lengths) (total rational.Value) {
	for _, sum := range m.sums {
		var terms []rational.Value
		for class, v := range sum.byClass {
			if !v.IsZero() {
				terms = append(terms, lengths[class].Pow(3).Div(m.system.List[class].Stiffness).Mul(v))
			}
		}
		total = total.Add(rational.Sum(terms).Mul(sum.a.Mul(sum.b)))
	}
	return total
}

// Unit returns the state under the unit forces of some terms of a find.
func (s *System) Unit(terms []family.Term) State {
	forces := make([]family.Force, len(terms))
	for i, term := range terms {
		forces[i] = family.Force{Joint: term.Target, Vector: term.Along}
	}
	return s.Balance(forces)
}
