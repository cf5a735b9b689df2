// Package statics solves the joint equations of one truss exactly.
//
// The unknowns are force densities q = S/l, so the equations hold coordinate
// differences and no square roots, and the Maxwell–Mohr sum is Σ q·q̄·l³/EF. Each axis is
// divided by the symbol that its coordinates are multiples of. In most families that
// leaves a matrix of plain numbers, and one rational solve is the symbolic answer.
package statics

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// System is the factored equilibrium matrix of a truss: a row for each joint and axis,
// and a column for each bar and then each link.
type System struct {
	Truss *family.Truss
	Classes

	lu    *sparse.LU
	scale model.Vec
	links []model.Vec // the force of each link when its unknown is 1
}

// Factor sets up and factors the equations. The error is that of a cancelled context, or
// names a pivot that could not be told from zero.
func Factor(ctx context.Context, t *family.Truss) (*System, error) {
	s := &System{Truss: t, Classes: Classify(t)}
	s.chooseScale()
	directions, links := s.scaled()
	// Counting first lets all rows share one block.
	room := make([]int32, t.Dim*len(t.Joints))
	total := 0
	count := func(joint int, v *model.Vec) {
		for axis := range t.Dim {
			if !v[axis].IsZero() {
				room[joint*t.Dim+axis]++
				total++
			}
		}
	}
	for i, class := range s.of {
		count(t.Bars[i].From, &directions[class])
		count(t.Bars[i].To, &directions[class])
	}
	for i, link := range t.Links {
		count(link.Joint, &links[i])
	}
	block := make([]sparse.Entry, total)
	rows := make([][]sparse.Entry, len(room))
	for r, n := range room {
		rows[r], block = block[:0:n], block[n:]
	}
	enter := func(row, col int, v rational.Value) {
		if !v.IsZero() {
			rows[row] = append(rows[row], sparse.Entry{Index: col, Value: v})
		}
	}
	for i, class := range s.of {
		for axis := range t.Dim {
			v := directions[class][axis].Scale(s.ratio[i])
			if s.flips[i]>>axis&1 == 1 {
				v = v.Neg()
			}
			enter(t.Bars[i].From*t.Dim+axis, i, v)
			enter(t.Bars[i].To*t.Dim+axis, i, v.Neg())
		}
	}
	for i, link := range t.Links {
		for axis := range t.Dim {
			enter(link.Joint*t.Dim+axis, len(t.Bars)+i, links[i][axis])
		}
	}
	var err error
	var settler sparse.Settler
	if slices.ContainsFunc(append(directions, links...), family.MayHideZero) {
		settler = settle
	}
	s.lu, err = sparse.FactorWith(ctx, rows, len(t.Bars)+len(t.Links), settler)
	if errors.Is(err, eval.ErrUndecided) {
		return s, t.Errorf(t.Family.Nodes[0].Pos, "the truss may or may not be rigid: %v", err)
	}
	if err == nil {
		s.lu.Meter = t.Family.Meter
	}
	return s, err
}

// settle decides whether v is zero, and keeps products of cosines from swelling.
func settle(v rational.Value) (rational.Value, error) {
	const short = 6 // terms; up to here a value reads best as the file's cosines give it
	if v.Size() > short {
		v = eval.Tidy(v)
	}
	return eval.Settle(v)
}

// HasTangledMatrix reports whether scaling the axes leaves cosines, nested roots or the like
// in the matrix of a truss.
func HasTangledMatrix(t *family.Truss) bool {
	if !slices.ContainsFunc(t.Joints, func(j family.Joint) bool { return family.MayHideZero(j.At) }) {
		return false
	}
	s := &System{Truss: t, Classes: Classify(t)}
	s.chooseScale()
	directions, _ := s.scaled()
	return slices.ContainsFunc(directions, family.MayHideZero)
}

// HasNumericMatrix reports whether scaling the axes leaves the matrix of a truss plain numbers.
func HasNumericMatrix(t *family.Truss) bool {
	s := &System{Truss: t, Classes: Classify(t)}
	s.chooseScale()
	directions, links := s.scaled()
	return !slices.ContainsFunc(append(directions, links...), func(v model.Vec) bool { return v[0].Size()+v[1].Size()+v[2].Size() > 0 })
}

func (s *System) chooseScale() {
	for axis := range s.scale {
		for _, class := range s.List {
			switch v := class.Direction[axis]; {
			case v.IsZero():
			case s.scale[axis].IsZero():
				s.scale[axis] = v.Shape()
			case !s.scale[axis].SameShape(v):
				s.scale[axis] = rational.Whole(1)
			}
		}
		if zero, decided := eval.IsZero(s.scale[axis]); zero || !decided {
			s.scale[axis] = rational.Whole(1)
		}
	}
	for _, link := range s.Truss.Links {
		axis := slices.IndexFunc(link.Along[:], func(v rational.Value) bool { return !v.IsZero() })
		s.links = append(s.links, link.Along.Scale(s.scale[axis].Div(link.Along[axis])))
	}
}

// scaled returns the directions of the classes and of the links, in scaled axes.
func (s *System) scaled() (directions, links []model.Vec) {
	divide := func(v model.Vec) model.Vec {
		return model.Vec{v[0].Div(s.scale[0]), v[1].Div(s.scale[1]), v[2].Div(s.scale[2])}
	}
	directions = make([]model.Vec, len(s.List))
	links = make([]model.Vec, len(s.links))
	for i, class := range s.List {
		directions[i] = divide(class.Direction)
	}
	for i, link := range s.links {
		links[i] = divide(link)
	}
	return directions, links
}

// Freedoms returns the number of independent ways in which the truss can move with no
// bar changing its length. It is zero unless the truss is a mechanism.
func (s *System) Freedoms() int { return s.Truss.Dim*len(s.Truss.Joints) - s.lu.Rank() }

// Redundancy returns the degree of static indeterminacy.
func (s *System) Redundancy() int { return len(s.Truss.Bars) + len(s.Truss.Links) - s.lu.Rank() }

// Part is a column of values that all carry one factor, such as P/h.
type Part struct {
	Factor rational.Value
	Values []rational.Value
}

// Column is a list of quantities, each the sum of its entries in some parts. Keeping
// the factors out leaves the solver only numbers.
type Column []Part

// At returns one quantity.
func (c Column) At(i int) (v rational.Value) {
	for _, p := range c {
		if !p.Values[i].IsZero() {
			v = v.Add(p.Factor.Mul(p.Values[i]))
		}
	}
	return v
}

// part returns the values of the part with the shape of factor, adding one if need be.
func (c *Column) part(factor rational.Value, size int) []rational.Value {
	i := slices.IndexFunc(*c, func(p Part) bool { return p.Factor.SameShape(factor) })
	if i < 0 {
		i = len(*c)
		*c = append(*c, Part{factor.Shape(), make([]rational.Value, size)})
	}
	return (*c)[i].Values
}

// State is a set of forces in equilibrium: the density of each bar, then the unknown of each link.
type State = Column

// Balance returns a state in equilibrium with the forces. In a determinate truss it is
// the only one. The truss must not be a mechanism.
func (s *System) Balance(forces []family.Force) State {
	dim := s.Truss.Dim
	var byAxis [3]Column
	for _, f := range forces {
		for axis, v := range f.Vector[:dim] {
			if !v.IsZero() {
				b := byAxis[axis].part(v, dim*len(s.Truss.Joints))
				row := f.Joint*dim + axis
				b[row] = b[row].Sub(v.Coef().Value())
			}
		}
	}
	var state State
	for axis, sides := range byAxis {
		for _, side := range sides {
			x, _ := s.lu.Solve(side.Values)
			state = append(state, Part{side.Factor.Div(s.scale[axis]), x})
		}
	}
	return state
}

// Length returns the length of a bar.
func (s *System) Length(bar int, lengths Lengths) rational.Value {
	return lengths[s.of[bar]].Scale(s.ratio[bar])
}

// Forces returns the force in each bar, tension positive.
func (s *System) Forces(state State, lengths Lengths) Column {
	var forces Column
	s.spread(state, &forces, len(s.Truss.Bars), func(class int) rational.Value { return lengths[class] }, func(bar int) rational.Rat { return s.ratio[bar] })
	return forces
}

// mostParts is a round bound on the parts of a column, beyond which they would be long and nearly empty.
const mostParts = 16

// spread adds to a column each bar's density times a value of its class and a number of its own.
func (s *System) spread(state State, into *Column, size int, ofClass func(int) rational.Value, ofBar func(int) rational.Rat) {
	for _, p := range state {
		targets := make([][]rational.Value, len(s.List))
		factors := make([]rational.Value, len(s.List))
		for bar, class := range s.of {
			if p.Values[bar].IsZero() {
				continue
			}
			s.lu.Meter.Check()
			if targets[class] == nil {
				factor := ofClass(int(class)).Mul(p.Factor)
				shape := rational.Whole(1)
				if len(*into) < mostParts {
					shape = factor.Shape()
				}
				targets[class] = into.part(shape, size)
				factors[class] = factor.Div(shape)
			}
			targets[class][bar] = targets[class][bar].Add(p.Values[bar].Scale(ofBar(bar)).Mul(factors[class]))
		}
	}
}

// stretches returns l·Δl of each bar in a state, and zero for each link.
func (s *System) stretches(state State, lengths Lengths) (stretches Column) {
	s.spread(state, &stretches, len(s.Truss.Bars)+len(s.Truss.Links),
		func(class int) rational.Value { return lengths[class].Pow(3).Div(s.List[class].Stiffness) }, s.Weight)
	return stretches
}

// displacements returns the motion of every joint, axis by axis, for stretches that are
// compatible. It solves the transposed equations, which is Maxwell–Mohr for all joints at once.
func (s *System) displacements(stretches Column) []Column {
	t := s.Truss
	byAxis := make([]Column, t.Dim)
	for _, p := range stretches {
		y := s.lu.SolveTransposed(p.Values)
		for axis := range byAxis {
			values := make([]rational.Value, len(t.Joints))
			for j := range values {
				values[j] = y[j*t.Dim+axis]
			}
			byAxis[axis] = append(byAxis[axis], Part{p.Factor.Div(s.scale[axis]).Neg(), values})
		}
	}
	return byAxis
}

// Reactions returns the forces of the supports on some joints, given in rising order,
// as a list for each axis.
func (s *System) Reactions(state State, joints []int) [][]rational.Value {
	byAxis := make([][]rational.Value, s.Truss.Dim)
	for axis := range byAxis {
		byAxis[axis] = make([]rational.Value, len(joints))
	}
	for i, link := range s.Truss.Links {
		if k, found := slices.BinarySearch(joints, link.Joint); found {
			for axis, v := range s.links[i].Scale(state.At(len(s.Truss.Bars) + i)) {
				if axis < len(byAxis) {
					byAxis[axis][k] = byAxis[axis][k].Add(v)
				}
			}
		}
	}
	return byAxis
}
