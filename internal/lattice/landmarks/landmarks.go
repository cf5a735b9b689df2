// Package landmarks finds the orders at which the pattern of a family can change.
//
// A formula can hold for hundreds of orders and then fail, because of one constant in the
// file: min(n, 400). Package pattern has cut each line into cells. A face of such a cell is a
// place along the truss that moves with the orders, and the pattern can change only where
// two of these places pass each other, or a cell comes or goes. So:
//
//  1. The faces of all cells are laid on the joint groups that they touch.
//  2. The bars carry each face over to the groups at their other ends, which may count at
//     another rate.
//  3. The indices are eliminated from each pair of faces on a group. What is left are
//     walls: affine forms in the orders alone, which cut the orders into chambers.
//
// A wall too many costs only a few more solves. A line that could not be cut into cells is
// followed by plain evaluation (follow.go), and is named in the output.
package landmarks

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

const (
	// crossings is how many bars a face is carried over: from one chord of a K lattice to the other.
	crossings = 2
	// longestPeriod is where periods are no longer multiplied together, but covered one by one.
	longestPeriod = 240
	// mostWalls keeps the chambers of two orders, each of which costs solves, to some thousands.
	mostWalls = 400
)

// Map says where the pattern of a family can change.
type Map struct {
	// Period is what the file's steps, mods and floors can bring in.
	Period int
	// Followed lists the lines that could not be decided.
	Followed []Followed

	family  *family.Family
	pattern *pattern.Pattern
	walls   forms
	changes [][]int // points at which a followed line changes its behaviour
}

// forms is a set of affine forms, each up to a factor.
type forms []value

func (s *forms) add(more ...value) {
	for _, v := range more {
		if v.Size() > 0 && !slices.ContainsFunc(*s, v.SameShape) {
			*s = append(*s, v.Shape())
		}
	}
}

func slope(v value, name string) rational.Rat {
	if coefs := v.Num().Coefs(name); len(coefs) == 2 {
		return coefs[1][0].Coef
	}
	return rational.Rat{}
}

// without returns where two of the forms meet, and those that do not hold the variables.
func (s forms) without(names []string) forms {
	for _, name := range names {
		var left, moving forms
		for _, v := range s {
			if slope(v, name).IsZero() {
				left.add(v)
				continue
			}
			v = v.Scale(slope(v, name).Inv())
			for _, w := range moving {
				left.add(v.Sub(w))
			}
			moving = append(moving, v)
		}
		s = left
	}
	return s
}

// Survey returns the map of a pattern. It fails if the context ends, or there are too many walls.
func Survey(ctx context.Context, f *family.Family, p *pattern.Pattern) (*Map, error) {
	m := walled(ctx, f, p)
	if len(m.walls) > mostWalls && len(f.Orders) > 1 {
		return nil, fmt.Errorf("the file's bounds and conditions cut the orders along more than %d lines", mostWalls)
	}
	m.follow(ctx)
	return m, ctx.Err()
}

func walled(ctx context.Context, f *family.Family, p *pattern.Pattern) *Map {
	m := &Map{family: f, pattern: p, Period: 1}
	faces := map[pattern.Group]*forms{}
	var groups []pattern.Group
	lay := func(part pattern.Part, c cells.Cell, joint pattern.Label) (laid []value) {
		if faces[joint.Group] == nil {
			faces[joint.Group], groups = &forms{}, append(groups, joint.Group)
		}
		// A joint's own variables must not be confused with those of its group.
		var own []string
		back := map[string]value{}
		for _, name := range joint.Group.JointVariables() {
			own = append(own, name+"'")
			back[name+"'"] = rational.Symbol(name)
		}
		pieces, _ := pattern.Over(ctx, cells.Piece{Cell: c}, own, joint.Indices)
		for _, piece := range pieces {
			for _, face := range piece.Cell.Shadow(slices.Concat(part.Variables, f.PositionNames())...).Pruned().Bounds() {
				face, _ = face.Substitute(rational.With(back))
				laid = append(laid, face)
			}
		}
		return laid
	}
	for _, part := range p.Parts() {
		m.noteCell(part.Cell)
		for _, joint := range part.Joints {
			laid := lay(part, part.Cell, joint)
			faces[joint.Group].add(laid...)
		}
	}
	for _, gap := range p.Gaps {
		if !gap.Undecided {
			m.noteCell(gap.Cell)
		}
	}
	for range crossings {
		for _, bar := range p.Bars {
			for end, from := range bar.Joints {
				to := bar.Joints[1-end]
				if from.Group == to.Group && from.Group.Indices == 1 && from.Indices[0].Sub(to.Indices[0]).Size() == 0 {
					continue // along a chord a face only moves by a panel
				}
				for _, face := range *faces[from.Group] {
					faces[to.Group].addDistant(carry(ctx, face, bar, from, to))
				}
			}
		}
	}
	for _, group := range groups {
		m.walls.add(faces[group].without(slices.Concat(group.JointVariables(), f.PositionNames()))...)
	}
	for _, step := range steps(f) {
		if k, err := f.Env().Int(step); err == nil {
			m.notePeriod(max(k, -k))
		}
	}
	return m
}

// carry returns where the bars that start on a face end.
func carry(ctx context.Context, face value, bar pattern.Part, from, to pattern.Label) (carried forms) {
	face, _ = face.Substitute(rational.With(from.Binding(from.Group.JointVariables())))
	if !face.Has(rational.Named(bar.Variables...)) {
		return nil
	}
	face = face.Shape()
	touches := false
	_ = cells.Split(ctx, bar.Cell, func(q *cells.Path) { // an affine form is always decided
		touches = q.Assume(face.Add(face.One())) && q.Assume(face.One().Sub(face))
	})
	if !touches {
		return nil
	}
	equations := forms{face}
	for k, name := range to.Group.JointVariables() {
		equations.add(to.Indices[k].Sub(rational.Symbol(name)))
	}
	return equations.without(bar.Variables)
}

// addDistant leaves out a face that lies within a few joints of a parallel one. The orders
// round each landmark are checked anyway.
func (s *forms) addDistant(faces []value) {
	const near = 3
	for _, face := range faces {
		isNear := func(old value) bool {
			gap, parallel := old.Sub(face.Shape()).Int()
			return parallel && max(gap, -gap) <= near
		}
		if !slices.ContainsFunc(*s, isNear) {
			s.add(face)
		}
	}
}

func (m *Map) noteCell(c cells.Cell) {
	var indices []string
	for _, v := range c.Variables() {
		m.notePeriod(v.Period)
		if !slices.Contains(m.family.OrderNames(), v.Name) {
			indices = append(indices, v.Name)
		}
	}
	m.walls.add(forms(c.Pruned().Bounds()).without(indices)...)
}

func (m *Map) notePeriod(period int) {
	switch {
	case period < 2 || period > family.MaxItems:
	case rational.LCM(m.Period, period) > longestPeriod:
		m.Period = max(m.Period, period)
	default:
		m.Period = rational.LCM(m.Period, period)
	}
}

func steps(f *family.Family) (list []*expr.Node) {
	for _, l := range linesOf(f) {
		for _, g := range l.Ranges {
			if g.Step != nil {
				list = append(list, g.Step)
			}
		}
	}
	return list
}

// With returns the map with more walls, and more points at which the pattern changes.
func (m *Map) With(walls []value, points ...[]int) *Map {
	more := *m
	more.walls, more.changes = slices.Clone(m.walls), slices.Concat(m.changes, points)
	more.walls.add(walls...)
	return &more
}

// Along returns, in rising order, the values of an order at or just after which the pattern
// can change, given the values of those before it.
func (m *Map) Along(ctx context.Context, before []int) (marks []int) {
	f := m.family
	order, walls := f.Orders[len(before)], m.walls
	switch {
	case len(f.Orders) == 2 && len(before) == 0:
		walls = m.corners()
	case len(before) == 1 && len(m.Followed) > 0:
		// With one order fixed, a product of the two is affine.
		g, _ := f.With(model.Definition{Name: f.Orders[0].Name, Value: expr.Int(before[0])})
		if p, err := pattern.Read(ctx, &g.Model); err == nil {
			walls = slices.Concat(walls, walled(ctx, g, p).walls)
		}
	}
	for _, wall := range walls {
		if len(before) == 1 {
			wall, _ = wall.Substitute(rational.With(map[string]value{f.Orders[0].Name: rational.Whole(before[0])}))
		}
		if root, ok := zero(wall, order.Name); ok {
			mark, _ := root.Floor().Int()
			marks = append(marks, mark)
		}
	}
	for _, point := range m.changes {
		if slices.Equal(point[:len(before)], before) {
			marks = append(marks, point[len(before)])
		}
	}
	marks = slices.DeleteFunc(marks, func(mark int) bool { return mark < order.Least })
	slices.Sort(marks)
	return slices.Compact(marks)
}

// zero returns where an affine form in one variable vanishes.
func zero(v value, name string) (rational.Rat, bool) {
	line, _ := v.In(name)
	if len(line) != 2 {
		return rational.Rat{}, false
	}
	return line[0].Div(line[1]).Neg().Rat()
}

// corners returns the walls that hold the first of two orders alone, and the same for each
// point within the orders where two walls meet.
func (m *Map) corners() (corners forms) {
	first, second := m.family.Orders[0], m.family.Orders[1]
	edge := rational.Symbol(second.Name).Sub(rational.Whole(second.Least))
	walls := append(slices.Clone(m.walls), edge)
	for i, v := range walls {
		if slope(v, second.Name).IsZero() {
			corners.add(v)
			continue
		}
		for _, w := range walls[:i] {
			for _, corner := range (forms{v, w}).without([]string{second.Name}) {
				n, _ := zero(corner, first.Name)
				there, _ := v.Substitute(rational.With(map[string]value{first.Name: n.Value()}))
				if height, _ := zero(there, second.Name); height.Cmp(rational.Int(second.Least)) >= 0 {
					corners.add(corner)
				}
			}
		}
	}
	return corners
}

// Chambers returns points in every chamber between the walls and on every wall: the first,
// and a run well inside that meets each residue class of the given period. To those it adds the
// points at which a followed line changes.
func (m *Map) Chambers(ctx context.Context, period int) (points [][]int, err error) {
	const margin = 5 // so that what a wall has brought in has had a few panels to show
	err = cells.Split(ctx, m.pattern.Bare, func(p *cells.Path) {
		for _, wall := range m.walls {
			p.Sign(wall)
		}
		c := p.Cell().Pruned()
		first, _ := c.Point()
		inside, ok := c.Deeper(margin).Point()
		if !ok {
			return
		}
		points = append(points, first, inside)
		for k := 1; k < period; k++ {
			for axis := range inside {
				next := slices.Clone(inside)
				next[axis] += k
				points = append(points, next)
			}
		}
	})
	points = append(points, m.changes...)
	slices.SortFunc(points, slices.Compare)
	return slices.CompactFunc(points, slices.Equal), err
}

// Of returns the landmarks of a family's first order, or none if the context ends.
func Of(ctx context.Context, f *family.Family) []int {
	p, err := pattern.Read(ctx, &f.Model)
	if err != nil {
		return nil
	}
	m := walled(ctx, f, p)
	m.follow(ctx)
	return m.Along(ctx, nil)
}
