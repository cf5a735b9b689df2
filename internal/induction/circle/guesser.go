// Package circle is the guesser for a truss whose joints lie on circles.
//
// Such a truss cannot be fitted, since at each order its values lie in another number field. But with the rotation
// z = exp(ιθ) by the angle θ of one panel, every coordinate is a polynomial in z and zⁱ and their inverses, and so as a
// rule is every force. So the joints' equations are solved in symbols, by the method of undetermined coefficients:
//
//  1. Each line of the file is laid out as rows of like members, along one index (rows.go).
//  2. A row is cut wherever the pattern changes: at a support, a load, or the seam of a ring. A bar next to such a
//     place has an unknown force of its own. Along a stretch between them the force is a sum of powers iᵈ·zᵏⁱ with
//     unknown coefficients (members.go).
//  3. The equations of the joints must hold for each power by itself. That is a linear system of a fixed size,
//     whatever the order. If it has no solution, more single bars and more powers are tried (equations.go).
//
// In a dome under equal loads, for example, a rib's force is sought as A + B·zⁱ + C·z⁻ⁱ, and B and C come out zero.
//
// That is done for the large orders, at which no two changes meet, and the formulas are simply taken down to the small
// ones. Where the checker refuses one of those, it is solved for as well.
package circle

import (
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Guesser guesses the lemmas of a round truss.
type Guesser struct {
	*guess.Fitted
	refused []*checker.Refusal // each names its orders

	states   *States
	period   parallel.Memo[struct{}, int]
	peelings parallel.Memo[string, statics.Peeling]
}

// States keeps what has been solved, so that mending a small order does not solve the large ones again. Its zero is ready for use.
type States struct {
	solved parallel.Memo[stateKey, []solution]
}

// stateKey names a state over a range of the first order.
type stateKey struct {
	checker.Key
	orders orderRange
}

// orderRange has no end if its last is 0.
type orderRange struct{ first, last int }

// New returns a guesser that mends the lemmas at some orders. After the same refusal twice it solves the truss exactly.
func New(exact *guess.Fitted, refused []*checker.Refusal, states *States) *Guesser {
	return &Guesser{Fitted: exact, refused: refused, states: states}
}

// solvedUpTo returns the order up to which the state of a key is solved at the small ones too. The refusal of a
// load concerns no other state. Each further refusal doubles the range.
func (g *Guesser) solvedUpTo(key checker.Key) (last int) {
	const few = 2
	for _, r := range g.refused {
		if load, isOfLoad := g.blamedLoad(r); isOfLoad && (key.Kind != checker.Load || key.Of != load) {
			continue
		}
		late := 0
		if last > 0 {
			late = r.Orders[0] - g.Family.Orders[0].Least
		}
		last = max(last, max(r.Orders[0], g.lastChange())+few+late)
	}
	return last
}

// lastChange returns the last order at which a constant of the file changes the pattern, if that is small.
func (g *Guesser) lastChange() int {
	marks, _ := g.Landmarks(nil)
	return slices.Max(append(slices.DeleteFunc(marks, func(n int) bool { return n >= large }), 0))
}

func (g *Guesser) blamedLoad(r *checker.Refusal) (name string, ok bool) {
	for _, part := range g.Pattern.Loads {
		if r.Blames(checker.Key{Kind: checker.Load, Of: part.Name}) {
			return part.Name, true
		}
	}
	return "", false
}

// repeats returns how many of the first refusals were of the same states and orders as one more.
func (g *Guesser) repeats(first []*checker.Refusal, r *checker.Refusal) (count int) {
	load, _ := g.blamedLoad(r)
	for _, old := range first {
		if other, _ := g.blamedLoad(old); other == load && slices.Equal(old.Orders, r.Orders) {
			count++
		}
	}
	return count
}

// CanMend reports whether a guesser that also heeded a refusal would guess otherwise.
func (g *Guesser) CanMend(r *checker.Refusal) bool { return g.repeats(g.refused, r) <= 1 }

// Guess is that of a guess.Guesser.
func (g *Guesser) Guess(key checker.Key) (*guess.Lemma, error) {
	switch key.Kind {
	case checker.Turn:
		return g.steps(key)
	case checker.HoldAt:
		if g.Plan().Serves {
			return nil, nil
		}
	case checker.Load, checker.Unit, checker.UnitAt, checker.SelfStress, checker.Hold:
	default:
		return nil, nil
	}
	solutions, err := g.solutions(key)
	if err != nil {
		return nil, err
	}
	l, state := g.Blank(key), 0
	if key.Kind == checker.SelfStress {
		state, _ = strconv.Atoi(key.Of)
	}
	exact, isThere, err := g.exactly(key, l.Style)
	if err != nil || !isThere && !slices.ContainsFunc(solutions, func(s solution) bool { return state < len(s.states) }) {
		return nil, err
	}
	place, own := guess.Indices(g.Family, key)
	space, _, _ := guess.Space(g.Sampler, guess.Uses(key), slices.Concat(place, own)...)
	var regions []piecewise.Region
	for _, s := range solutions {
		more, err := s.regions(g.Context(), key.Group, state, own)
		if err != nil {
			return nil, err
		}
		regions = append(regions, more...)
	}
	if l.Form, err = (piecewise.Merger{Space: space, Orders: len(g.Family.Orders)}).Merge(g.Context(), regions); err != nil {
		return nil, err
	}
	l.Form = append(exact, l.Form...)
	return l, nil
}

// exactly returns the cases of a key at the orders that were refused twice, as where one alone is a mechanism. It
// also reports whether they have any force.
func (g *Guesser) exactly(key checker.Key, style *typeset.Style) (form piecewise.Form, isThere bool, _ error) {
	for k, r := range g.refused {
		point := r.Orders
		if g.repeats(g.refused[:k], r) == 0 || key.Kind == checker.Hold || key.Kind == checker.HoldAt {
			continue
		}
		own, err := g.At(g.AnyTable(key), point, false)
		if err == nil {
			own, err = samples.Named(own, style)
		}
		if err != nil {
			return nil, false, err
		}
		for depth, n := range slices.Backward(point) {
			own = own.Within(piecewise.Span{Name: g.Family.Orders[depth].Name, From: rational.Whole(n), To: rational.Whole(n), Period: 1})
		}
		form = append(form, own...)
		isThere = isThere || slices.ContainsFunc(own, func(c piecewise.Case) bool { return !c.Values[typeset.ValueKey].IsZero() })
	}
	return form, isThere, nil
}

// solutions returns those of the state of a key, which all groups share. All self-stresses come at once.
func (g *Guesser) solutions(key checker.Key) ([]solution, error) {
	last := g.solvedUpTo(key)
	solutions, err := g.solutionsAt(key, orderRange{first: max(large, last+1)})
	if err != nil || last == 0 {
		return solutions, err
	}
	small, err := g.solutionsAt(key, orderRange{last: last})
	return slices.Concat(solutions, small), err
}

func (g *Guesser) solutionsAt(key checker.Key, orders orderRange) ([]solution, error) {
	var place []string
	if key.Kind == checker.UnitAt || key.Kind == checker.HoldAt {
		place, _ = guess.Indices(g.Family, key)
	}
	key.Group = ""
	list := trials()
	switch key.Kind {
	case checker.SelfStress:
		key.Of = ""
	case checker.HoldAt: // a state that balances the unit force in full is a hold too, but a wide one is slow to check
		list = list[:2]
	}
	return g.states.solved.Get(stateKey{key, orders}, func() (all []solution, _ error) {
		space, _, _ := guess.Space(g.Sampler, guess.Uses(key))
		problems, err := g.problems(key, space, place)
		for k := 0; k < len(problems) && err == nil; k++ {
			var more []solution
			problems[k].trials, problems[k].orders = list, orders
			more, err = g.solve(problems[k])
			all = append(all, more...)
		}
		return all, err
	})
}

// problem is some forces that are to be balanced, at each point of a cell of the orders, positions and places.
type problem struct {
	cell   cells.Cell
	forces []pattern.Part
	// ofSelfStresses asks for those instead.
	ofSelfStresses bool
	trials         []trial
	orders         orderRange
}

// problems returns those of a key, whose cells do not overlap.
func (g *Guesser) problems(key checker.Key, space cells.Cell, place []string) (problems []problem, err error) {
	switch key.Kind {
	case checker.SelfStress:
		return []problem{{cell: space, ofSelfStresses: true}}, nil
	case checker.Hold:
		return g.holds(key, space)
	case checker.Load, checker.Unit:
		return []problem{{cell: space, forces: guess.Forces(g.Pattern, key)}}, nil
	}
	at := guess.PlaceOf(key)
	_, _, unused := guess.Space(g.Sampler, model.Result{})
	for _, joint := range g.Pattern.Joints {
		if joint.Label.Group.Name != at.Group || len(joint.Variables) != len(place) {
			continue
		}
		renamed, err := cells.Rename(g.Context(), []cells.Piece{{Cell: joint.Cell, Values: joint.Label.Indices}}, guess.Renaming(joint.Variables, place))
		if err != nil {
			return nil, err
		}
		for _, piece := range renamed {
			cell := piece.Cell.Shadow(unused...)
			force := pattern.Part{Cell: cell, Joints: []pattern.Label{{Group: joint.Label.Group, Indices: piece.Values}}, Vector: model.UnitVec(at.Axis)}
			problems = append(problems, problem{cell: cell, forces: []pattern.Part{force}})
		}
	}
	return problems, nil
}

// Redundants is that of a guess.Guesser.
func (g *Guesser) Redundants() (members guess.Members, _ error) {
	key := checker.Key{Kind: checker.SelfStress}
	solutions, err := g.solutions(key)
	// The large orders speak for those that were not solved.
	for _, s := range solutions {
		boxes, err := piecewise.SpansOf(g.Context(), s.cell)
		if err != nil {
			return nil, err
		}
		for _, spans := range boxes {
			if spans[0].From.Equal(rational.Whole(max(large, g.solvedUpTo(key)+1))) {
				spans[0].From = rational.Whole(max(g.Family.Orders[0].Least, g.solvedUpTo(key)+1))
			}
			members = append(members, guess.MembersCase{Spans: spans, List: s.redundants})
		}
	}
	return members, err
}

// classPeriod returns 2 if the even or the odd orders are mechanisms, as in a dome with no ribs, and else 1.
func (g *Guesser) classPeriod() int {
	period, _ := g.period.Get(struct{}{}, func() (int, error) {
		if g.isMechanism(cells.Variable{Period: 2}) != g.isMechanism(cells.Variable{Period: 2, Residue: 1}) {
			return 2, nil
		}
		return 1, nil
	})
	return period
}

// isMechanism examines one truss whose first order is in a class.
func (g *Guesser) isMechanism(class cells.Variable) bool {
	const beyondSmall = 4
	point := g.Shifted(beyondSmall)
	point[0] += rational.Mod(class.Residue-point[0], class.Period)
	return g.IsMechanism(point)
}
