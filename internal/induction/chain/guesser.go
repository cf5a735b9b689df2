package chain

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Guesser adds the redundants of a chain to the states that are fitted.
type Guesser struct {
	*guess.Fitted

	fits   parallel.Memo[string, piecewise.Form]
	solved parallel.Memo[string, *Solved]

	mu       sync.Mutex
	style    *typeset.Style // it names the lengths that change with the orders
	evidence search.Evidence
}

// New returns one whose formulas take the names of their lengths from a style.
func New(states *guess.Fitted, style *typeset.Style) *Guesser {
	return &Guesser{Fitted: states, style: style.Clone()}
}

// Refusal says at once why the equations have no solution of the kind that is sought, or is nil.
func (g *Guesser) Refusal() error {
	if g.Family.HasMovingParts() {
		return search.Failf("the redundancy grows with the order, and a position may then move only loads and finds; give %s a value with --set", g.Family.PositionNames()[0])
	}
	if g.IsWide {
		return ErrWide
	}
	return nil
}

// Evidence lists the orders on which the coefficients were fitted.
func (g *Guesser) Evidence() search.Evidence {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.evidence
}

// causes returns what the Of of a Redundant can be.
func (g *Guesser) causes() []string {
	causes := g.Family.LoadCases()
	for _, group := range g.Family.JointGroups() {
		for _, axis := range "xyz"[:g.Family.Dim] {
			causes = append(causes, group+"."+string(axis))
		}
	}
	return causes
}

// stem returns what the names of the constants under a cause start with. No name of the family does.
func (g *Guesser) stem(cause string) string {
	stem := "K"
	for slices.ContainsFunc(g.Family.Names(), func(name string) bool { return len(name) > len(stem) && name[:len(stem)] == stem }) {
		stem += "K"
	}
	if loads := g.Family.LoadCases(); len(loads) != 1 || loads[0] != cause {
		stem += fmt.Sprint(slices.Index(g.causes(), cause)+1, "_")
	}
	return stem
}

// under returns the redundants under a load case, or under a unit force at any joint.
func (g *Guesser) under(cause string) (*Solved, error) {
	return g.solved.Get(cause, func() (*Solved, error) {
		e, err := g.equations()
		if err != nil {
			return nil, err
		}
		gaps, err := g.gaps(checker.Key{Kind: checker.Redundant, Of: cause})
		if err != nil {
			return nil, err
		}
		return e.Solve(g.Context(), gaps, g.stem(cause))
	})
}

// letters returns a style that has those of a solution.
func (g *Guesser) letters(solved *Solved) *typeset.Style {
	g.mu.Lock()
	style := g.style.Clone()
	g.mu.Unlock()
	for _, r := range solved.Ratios() {
		style.AddRatio(r)
	}
	return style
}

// Guess is that of a guess.Guesser.
func (g *Guesser) Guess(key checker.Key) (*guess.Lemma, error) {
	switch key.Kind {
	case checker.Redundant:
		return g.redundants(key)
	case checker.Constant:
		return g.constant(key.Of)
	}
	return g.Fitted.Guess(key)
}

// regions returns the redundants of a solution as pieces in the Index, with a change to each.
func (s *Solved) regions(change func(*solution, value) value) (pieces []cells.Piece, _ error) {
	k := rational.Symbol(Index)
	for _, x := range s.solutions {
		if x.void {
			continue
		}
		err := cells.Split(s.ctx, x.cell.From(Index, 1), func(p *cells.Path) {
			if p.NonNegative(x.links.Sub(k)) {
				v := x.at(p, k)
				pieces = append(pieces, p.Piece(change(x, v)))
				return
			}
			for m, y := range x.spanning {
				if p.NonNegative(x.links.Add(rational.Whole(m + 1)).Sub(k)) {
					pieces = append(pieces, p.Piece(change(x, rational.Symbol(y.name))))
					return
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return pieces, nil
}

func (g *Guesser) redundants(key checker.Key) (*guess.Lemma, error) {
	solved, err := g.under(key.Of)
	if err != nil {
		return nil, err
	}
	l := g.Blank(key)
	l.Style, l.Equal, l.Evidence = g.letters(solved), solved.Equal, g.Evidence()
	l.Style.AddIndices(l.Indices...)
	pieces, err := solved.regions(func(_ *solution, v value) value { return v })
	if err == nil {
		pieces, err = cells.Rename(g.Context(), pieces, map[string]string{Index: l.Indices[len(l.Indices)-1]})
	}
	if err != nil {
		return nil, err
	}
	var regions []piecewise.Region
	for _, piece := range pieces {
		regions = append(regions, guess.Region(piece.Cell, piece.Values[0]))
	}
	space, _, _ := guess.Space(g.Sampler, guess.Uses(key), l.Indices...)
	isSame := func(_ *cells.Path, a, b piecewise.Sample) bool { return a.Equal(b) }
	l.Form, err = piecewise.Merger{Space: space, Orders: len(g.Family.Orders), Equal: isSame}.Merge(g.Context(), regions)
	return l, err
}

func (g *Guesser) constant(name string) (*guess.Lemma, error) {
	causes := g.causes()
	slices.SortStableFunc(causes, func(a, b string) int { return len(g.stem(b)) - len(g.stem(a)) }) // the bare stem starts all others
	at := slices.IndexFunc(causes, func(cause string) bool { return strings.HasPrefix(name, g.stem(cause)) })
	if at < 0 {
		return nil, nil
	}
	solved, err := g.under(causes[at])
	if err != nil {
		return nil, err
	}
	x := solved.owner(rational.Symbol(name))
	for _, c := range slices.Concat(x.constants, x.spanning) {
		if c.name == name {
			style := g.letters(solved)
			style.AddIndices(solved.positions...)
			return &guess.Lemma{Style: style, Form: piecewise.Point(piecewise.Sample{Values: map[string]value{Whole: c.value}})}, nil
		}
	}
	return nil, nil
}

// Spelling returns the Redundant of a checker.Spelling.
func (g *Guesser) Spelling() func(*cells.Path, checker.Key, []rational.Value) rational.Value {
	var spelt parallel.Memo[string, []cells.Piece]
	return func(p *cells.Path, key checker.Key, indices []value) value {
		pieces, err := spelt.Get(key.Of, func() ([]cells.Piece, error) {
			solved, err := g.under(key.Of)
			if err != nil {
				return nil, err
			}
			if len(indices) == 1 && !strings.Contains(key.Of, ".") {
				return solved.regions(func(_ *solution, v value) value { return v })
			}
			return solved.regions(solved.marked)
		})
		p.Adopt(err)
		place, _ := guess.Indices(g.Family, key)
		where := map[string]value{Index: indices[len(place)]}
		for k, name := range place {
			where[name] = indices[k]
		}
		return p.TotalAt(pieces, where, 1)[0]
	}
}

// marked puts in the constants of a solution, which change with the place of a unit force, and marks what dies away.
func (s *Solved) marked(x *solution, v value) value {
	steady, dying := s.apart(x, v)
	if len(x.spanning) > 0 {
		steady, dying = value{}, with(steady.Add(dying), x.spanning)
	}
	if !x.hasRatio {
		return steady.Add(dying)
	}
	return steady.Add(dying.Mul(rational.Symbol(dyingMark)))
}

// Sheet returns that of a question, with its Unknowns.
func (g *Guesser) Sheet(q checker.Question) (*layout.Sheet, layout.Unknowns, error) {
	cause := q.Load
	for _, term := range g.Pattern.Terms {
		if axis := slices.IndexFunc(term.Vector[:], func(x value) bool { return !x.IsZero() }); cause == "" && term.Name == q.Find {
			cause = term.Joints[0].Group.Name + "." + "xyz"[axis:axis+1]
		}
	}
	solved, err := g.under(cause)
	if err != nil {
		return nil, nil, err
	}
	if q.Load == "" { // the place of the unit force has been summed over
		own := *solved
		own.positions = nil
		solved = &own
	}
	sheet := layout.NewSheet(g.Sampler, q, g.letters(solved))
	return sheet, &unknowns{Solved: solved, sheet: sheet}, nil
}

// Direct returns a result with no help from the checker, for a file that it does not take: the factor of each redundant in
// the result is fitted too.
func (g *Guesser) Direct(r model.Result) (*layout.Sheet, layout.Unknowns, piecewise.Form, error) {
	gauge, err := g.result(r)
	if err != nil {
		return nil, nil, nil, err
	}
	sheet, u, err := g.Sheet(checker.Question{Result: r})
	if err != nil {
		return nil, nil, nil, err
	}
	solved, _ := g.under(r.Load) // the sheet has it
	var regions []piecewise.Region
	for _, x := range solved.solutions {
		cell, meet := gauge.Places.Meet(x.cell)
		if !meet || err != nil {
			continue
		}
		err = cells.Split(g.Context(), cell, func(p *cells.Path) {
			own, found := gauge.Own.On(p, len(cell.Variables()))
			if x.void || own.Void {
				regions = append(regions, piecewise.Region{Cell: p.Cell(), Sample: piecewise.Sample{Void: true}})
			} else if found {
				v := x.read(p, own, gauge.Along, Whole)
				regions = append(regions, guess.Region(p.Cell(), v))
			}
		})
	}
	if err != nil {
		return nil, nil, nil, err
	}
	form, err := sheet.Merger(u).Merge(g.Context(), regions)
	return sheet, u, form, err
}
