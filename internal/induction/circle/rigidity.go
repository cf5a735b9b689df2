package circle

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// The elimination order of a round truss has integer steps, so it can be fitted, on trusses that are not solved. Where
// there is none, as in a closed ring, every joint stands in the first step, and has a hold along each axis.

// steps returns the lemma of the elimination order of a group.
func (g *Guesser) steps(key checker.Key) (l *guess.Lemma, err error) {
	l = g.Blank(key)
	if !g.Plan().Serves {
		l.Form = piecewise.Point(piecewise.Sample{Values: map[string]value{typeset.ValueKey: rational.Whole(1)}})
		return l, nil
	}
	l.Form, l.Evidence, err = g.Fit(g.ofPeeling(l.Indices, func(t *family.Truss, peeling statics.Peeling) []search.Entry {
		return guess.StepEntries(t, key.Group, peeling)
	}))
	return l, err
}

func (g *Guesser) ofPeeling(indices []string, read func(*family.Truss, statics.Peeling) []search.Entry) *samples.Table {
	return &samples.Table{Indices: indices, Inspect: func(t *family.Truss) ([]search.Entry, error) {
		peeling, err := g.peelings.Get(fmt.Sprint(t.Orders), func() (statics.Peeling, error) {
			peeling, ok := statics.Peel(g.Context(), t, g.Plan().Plan)
			if !ok {
				return peeling, g.NoElimination()
			}
			return peeling, nil
		})
		return read(t, peeling), err
	}}
}

// holds returns the problems of one hold: a unit force on the joint at which the elimination comes to a halt.
func (g *Guesser) holds(key checker.Key, space cells.Cell) (problems []problem, _ error) {
	if !g.Plan().Serves {
		return nil, nil
	}
	law, err := guess.FitMembers(g.Sampler, g.ofPeeling(nil, func(t *family.Truss, peeling statics.Peeling) []search.Entry {
		var list []statics.Redundant
		for _, hold := range peeling.Holds {
			list = append(list, statics.Redundant{Label: t.Joints[hold.Target].Label, IsLink: true, Force: hold.Along})
		}
		return []search.Entry{guess.MembersEntry(nil, list)}
	}))
	number, _ := strconv.Atoi(key.Of)
	if err != nil || !slices.ContainsFunc(law, func(c guess.MembersCase) bool { return len(c.List) >= number }) {
		return nil, err
	}
	err = cells.Split(g.Context(), space, func(p *cells.Path) {
		var forces []pattern.Part
		if list := law.On(p); len(list) >= number {
			m := list[number-1]
			joint := pattern.Label{Group: pattern.Group{Name: m.Group, Indices: len(m.Indices)}, Indices: m.Indices}
			forces = []pattern.Part{{Cell: p.Cell(), Joints: []pattern.Label{joint}, Vector: m.Force}}
		}
		problems = append(problems, problem{cell: p.Cell(), forces: forces})
	})
	return problems, err
}
