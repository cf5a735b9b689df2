package guess

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// Superposed guesses a state that has no law of its own as a sum over its loads.
//
// Under its own weight, a roof whose bars all differ in length has a force in each bar that adds up ever more unlike
// roots. But the force under a unit load at one joint has a plain law. So the force is the sum of that law, times
// the load, over the joints. What does not close stays a Σ.
type Superposed struct {
	Guesser
	// Units gives the unit forces at every joint.
	Units   *Book
	Sampler *samples.Sampler
	// IsDue picks the failures of the guesser that are worth this.
	IsDue func(error) bool
}

// Guess is that of a Guesser.
func (g *Superposed) Guess(key checker.Key) (*Lemma, error) {
	l, err := g.Guesser.Guess(key)
	if err == nil || key.Kind != checker.Load && key.Kind != checker.Unit || !g.IsDue(err) || len(g.Sampler.Pattern.Gaps) > 0 {
		return l, err
	}
	s := g.Sampler
	l = (&Fitted{Sampler: s}).Blank(key)
	space, _, unused := Space(s, Uses(key), l.Indices...)
	var regions []piecewise.Region
	for _, bar := range s.Pattern.Bars {
		if bar.Label.Group.Name != key.Group {
			continue
		}
		more, err := g.overBars(key, bar, l.Indices)
		if err != nil {
			return nil, err
		}
		for _, piece := range more {
			regions = append(regions, Region(piece.Cell.Shadow(unused...), piece.Values[0]))
		}
	}
	l.Form, err = piecewise.Merger{Space: space, Orders: len(s.Family.Orders)}.Merge(s.Context(), regions)
	l.Evidence = g.Units.Evidence()
	return l, err
}

// Region returns one with a single quantity, under typeset.ValueKey.
func Region(cell cells.Cell, v rational.Value) piecewise.Region {
	return piecewise.Region{Cell: cell, Sample: piecewise.Sample{Values: map[string]value{typeset.ValueKey: v}}}
}

// Forces returns the parts of the loads, or the unit forces, that the state of a key balances.
func Forces(p *pattern.Pattern, key checker.Key) []pattern.Part {
	parts := p.Loads
	if key.Kind == checker.Unit {
		parts = p.Terms
	}
	return slices.DeleteFunc(slices.Clone(parts), func(part pattern.Part) bool { return part.Name != key.Of })
}

// Renaming gives each of some names a new one.
func Renaming(old, names []string) map[string]string {
	renaming := map[string]string{}
	for k, name := range old {
		renaming[name] = names[k]
	}
	return renaming
}

// overBars returns the densities of a part of the bars, in some indices.
func (g *Superposed) overBars(key checker.Key, bar pattern.Part, indices []string) (densities []cells.Piece, _ error) {
	ctx := g.Sampler.Context()
	var shares []cells.Piece
	for _, load := range Forces(g.Sampler.Pattern, key) {
		more, err := g.share(bar, load)
		if err != nil {
			return nil, err
		}
		shares = append(shares, more...)
	}
	err := cells.Split(ctx, bar.Cell, func(p *cells.Path) {
		q := p.Gathered(p.Total(shares, 1)[0])
		densities = append(densities, p.Piece(q))
	})
	if err != nil {
		return nil, err
	}
	return cells.Rename(ctx, densities, Renaming(bar.Variables, indices))
}

// share returns the densities of a part of the bars under a part of the loads.
func (g *Superposed) share(bar, load pattern.Part) (pieces []cells.Piece, err error) {
	s, joint := g.Sampler, load.Joints[0]
	both, meet := bar.Cell.Meet(load.Cell)
	for axis, force := range load.Vector {
		if force.IsZero() || !meet || err != nil {
			continue
		}
		unit, errUnit := g.Units.Formula(checker.Key{Kind: checker.UnitAt, Of: joint.Group.Name + "." + "xyz"[axis:axis+1], Group: bar.Label.Group.Name})
		if errUnit != nil {
			return nil, errUnit
		}
		err = cells.Split(s.Context(), both, func(p *cells.Path) {
			scope, indices := s.Pattern.Scope(p), slices.Concat(bar.Label.Indices, joint.Indices)
			for k, name := range checker.Indices(&s.Family.Model, len(indices)) {
				scope = scope.Bind(name, indices[k])
			}
			if q := scope.Eval(unit); !q.IsZero() {
				pieces = append(pieces, p.Piece(q.Mul(force)))
			}
		})
	}
	for k := len(load.Variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = cells.Sum(s.Context(), pieces, load.Variables[k])
	}
	return pieces, err
}
