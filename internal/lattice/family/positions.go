package family

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// A position is a whole parameter whose range may depend on the orders, such as the joint under
// a moving load. It is no order: one truss has a value for it, and a formula runs over its range.

// MaxPositions is how many a file may have: one for a load, and one for what is measured.
const MaxPositions = 2

func (r *reader) position() {
	name := r.Word("the name of a position")
	r.Expect("=")
	g := model.Range{Index: name.Text, Pos: name.Pos, From: r.Expression()}
	r.Expect("..")
	g.To = r.Expression()
	r.useAll([]*expr.Node{g.From, g.To}, model.Line{}, wholeValue)
	if len(r.family.Positions) == MaxPositions {
		r.Fail(name.Pos, "a file may have at most %d positions", MaxPositions)
	}
	if name.Text == ForceSymbol || name.Text == StiffnessSymbol {
		r.Fail(name.Pos, "%q is already a symbol of every family", name.Text)
	}
	if r.declare(name, &declaration{}) {
		r.family.Positions = append(r.family.Positions, g)
		r.family.Declared = r.family.Positions
	}
}

// HasMovingParts reports whether a joint, a bar or a support depends on a position.
func (f *Family) HasMovingParts() bool {
	return len(f.Positions) > 0 && len(f.PositionsIn(f.Structure())) > 0
}

// Unplaced returns the family without the loads and finds that use a position.
func (f *Family) Unplaced() *Family {
	if len(f.Positions) == 0 {
		return f
	}
	g := *f
	g.Loads = slices.DeleteFunc(slices.Clone(f.Loads), func(l model.LoadLine) bool { return len(f.PositionsIn(l.Uses())) > 0 })
	g.Finds = slices.DeleteFunc(slices.Clone(f.Finds), func(l model.FindLine) bool { return len(f.PositionsIn(l.Uses())) > 0 })
	g.Positions = g.UsedPositions()
	return &g
}

// Places returns all values of the positions at some orders, in rising order.
func (f *Family) Places(orders ...int) (places [][]int, err error) {
	l, count := newLoop(f.Env(orders...), model.Line{Ranges: f.Positions}), 0
	err = l.count(&count, "positions")
	if err == nil {
		err = l.run(func() error {
			place := make([]int, len(f.Positions))
			for k, g := range f.Positions {
				place[k], _ = l.env.Int(expr.Var(g.Index)) // the loop has set it
			}
			places = append(places, place)
			return nil
		})
	}
	if err != nil {
		placed := source.At(f.Positions[0].Pos, err)
		placed.File, placed.Msg = f.File, f.When(orders)+placed.Msg
		return nil, placed
	}
	return places, nil
}

// At returns the family with its positions at one of their Places.
func (f *Family) At(place []int) *Family {
	g := *f
	g.Positions, g.Settings = nil, slices.Clip(f.Settings)
	for k, x := range place {
		g.Settings = append(g.Settings, model.Definition{Name: f.Positions[k].Index, Value: expr.Int(x)})
	}
	return &g
}

// AtMiddle returns the family with each position in the middle of its range, rounded down, but for
// those that are named.
func (f *Family) AtMiddle(except ...string) *Family {
	if len(f.Positions) == 0 {
		return f
	}
	g := *f
	g.Positions, g.Settings = nil, slices.Clip(f.Settings)
	for _, p := range f.Positions {
		if slices.Contains(except, p.Index) {
			g.Positions = append(g.Positions, p)
			continue
		}
		middle := expr.Apply("floor", expr.Over(expr.Sum(p.From, p.To), expr.Int(2)))
		sum, err := g.Env().Eval(expr.Sum(p.From, p.To))
		if err == nil {
			middle = halved(sum)
		}
		g.Settings = append(g.Settings, model.Definition{Name: p.Index, Value: middle})
	}
	return &g
}

// halved returns the floor of half a whole value, as simply as it can be written.
func halved(sum rational.Value) *expr.Node {
	var terms []rational.Value
	for _, t := range sum.Num() {
		t.Coef = t.Coef.Div(rational.Int(2))
		if len(t.Mono) == 0 {
			t.Coef = t.Coef.Floor()
		}
		if !t.Coef.IsInt() || !sum.Den().IsConst() {
			return expr.Apply("floor", expr.Over(algebra.FromValue(sum), expr.Int(2)))
		}
		terms = append(terms, t.Mono.Poly().Value().Scale(t.Coef))
	}
	return algebra.FromValue(rational.Sum(terms))
}

// setPosition reports whether a setting is that of a position, and if so takes it.
func (f *Family) setPosition(s model.Definition) (bool, error) {
	if !slices.Contains(f.PositionNames(), s.Name) {
		return false, nil
	}
	for _, use := range s.Value.FreeNames() {
		if slices.ContainsFunc(f.Symbols, func(symbol string) bool { return f.Uses(use, symbol) }) {
			return true, fmt.Errorf("%s is a position, and takes a whole number or a formula in the orders", s.Name)
		}
	}
	f.Positions = slices.DeleteFunc(slices.Clone(f.Positions), func(g model.Range) bool { return g.Index == s.Name })
	f.Settings = append(f.Settings, s)
	return true, nil
}

// outOfRange returns an error if some position has a value that it cannot have at some orders.
func (f *Family) outOfRange(orders []int) *source.Error {
	env := f.Env(orders...)
	for _, g := range f.Placed() {
		from, errFrom := env.Int(g.From)
		to, errTo := env.Int(g.To)
		at, err := env.Int(expr.Var(g.Index))
		switch {
		case errFrom != nil || errTo != nil:
			return source.At(g.Pos, cmp.Or(errFrom, errTo))
		case to < from:
			return source.Errorf(g.Pos, "the position %s has no value: its range is %d..%d", g.Index, from, to)
		case err != nil:
			return source.Errorf(g.Pos, "the position %s must be a whole number", g.Index)
		case at < from || at > to:
			return source.Errorf(g.Pos, "the position %s runs from %d to %d, and cannot be %d", g.Index, from, to, at)
		}
	}
	return nil
}

// makeRoom raises the least orders until the positions that have values lie in their ranges. If
// no order does that, Build will say so.
func (f *Family) makeRoom() {
	const mostSteps = 10000 // a round number
	placed := f.Placed()
	if len(placed) == 0 {
		return
	}
	bounds, middle := expr.Sum(model.Line{Ranges: placed}.Nodes()...), f.AtMiddle()
	point := f.Least()
	for range mostSteps {
		if middle.outOfRange(point) == nil {
			for k := range f.Orders {
				f.Orders[k].Least = point[k]
			}
			return
		}
		for k, o := range f.Orders {
			if f.Uses(bounds, o.Name) {
				point[k]++
			}
		}
	}
}

// Over returns the family with just the named positions, for a message about a formula in those.
func (f *Family) Over(positions []string) *Family {
	g := *f
	g.Positions = slices.DeleteFunc(slices.Clone(f.Positions), func(p model.Range) bool { return !slices.Contains(positions, p.Index) })
	return &g
}

// InRange reports whether the positions that have values lie in their ranges at some orders.
func (f *Family) InRange(orders ...int) bool { return f.outOfRange(orders) == nil }
