// Package stiffness solves a truss by the stiffness method: each bar is a spring of
// rate EF/l between rigid joints. It needs numbers for all symbols, and takes any
// redundancy. Whether the truss is rigid is for package statics to decide, exactly, first.
package stiffness

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// layout numbers the freedoms of a truss so that the stiffness matrix is a thin band.
type layout struct {
	truss *family.Truss
	free  [][]model.Vec // the directions in which each joint may move
	first []int         // the number of each joint's first freedom
	reach []int         // the first column in each row of the matrix
}

func newLayout(t *family.Truss) *layout {
	l := &layout{truss: t, free: make([][]model.Vec, len(t.Joints)), first: make([]int, len(t.Joints))}
	axes := make([]model.Vec, t.Dim)
	for axis := range axes {
		axes[axis][axis] = rational.Whole(1)
	}
	for j := range l.free {
		l.free[j] = axes
	}
	for _, link := range t.Links {
		l.free[link.Joint] = restrain(l.free[link.Joint], link.Along)
	}
	neighbours := make([][]int, len(t.Joints))
	for _, bar := range t.Bars {
		neighbours[bar.From] = append(neighbours[bar.From], bar.To)
		neighbours[bar.To] = append(neighbours[bar.To], bar.From)
	}
	order := bandOrder(neighbours)
	size := 0
	for _, j := range order {
		l.first[j], size = size, size+len(l.free[j])
	}
	for _, j := range order {
		reach := l.first[j]
		for _, other := range neighbours[j] {
			reach = min(reach, l.first[other])
		}
		l.reach = append(l.reach, slices.Repeat([]int{reach}, len(l.free[j]))...)
	}
	return l
}

// restrain returns a basis of the combinations of free that are square to a link.
func restrain(free []model.Vec, link model.Vec) (left []model.Vec) {
	k := slices.IndexFunc(free, func(v model.Vec) bool { return !eval.Same(v.Dot(link), rational.Value{}) })
	for i, v := range free {
		if i != k {
			left = append(left, v.Sub(free[k].Scale(v.Dot(link).Div(free[k].Dot(link)))))
		}
	}
	return left
}

// bandOrder is the reverse Cuthill–McKee order: breadth first from a far end, reversed.
func bandOrder(neighbours [][]int) (order []int) {
	visited := make([]int, len(neighbours))
	sweep := func(start, pass int) []int {
		queue := []int{start}
		visited[start] = pass
		for i := 0; i < len(queue); i++ {
			for _, j := range neighbours[queue[i]] {
				if visited[j] < pass {
					visited[j], queue = pass, append(queue, j)
				}
			}
		}
		return queue
	}
	for j := range neighbours {
		if visited[j] == 0 {
			reached := sweep(j, 1)
			order = append(order, sweep(reached[len(reached)-1], 2)...)
		}
	}
	slices.Reverse(order)
	return order
}

// arithmetic brings exact values into a number type.
type arithmetic[T rational.Field[T]] struct {
	number func(rational.Value) T
	// spring returns a bar's length, and its EF/l³.
	spring func(bar int) (length, rate T)
}

// assembly is the factored stiffness matrix K = L·D·Lᵀ, in a number type.
type assembly[T rational.Field[T]] struct {
	*layout
	arithmetic[T]
	lower   [][]T // row i holds the columns from reach[i] to i − 1, then the diagonal
	inverse []T   // of D
	free    [][][]T
	offset  [][]T
	rate    []T // EF/l³ of each bar
	lengths []T
	// isLastSolve lets a solve free the factors, which take most of the memory, as it goes.
	isLastSolve bool
}

func (m *assembly[T]) vector(v model.Vec) []T {
	out := make([]T, m.truss.Dim)
	for axis := range out {
		if !v[axis].IsZero() {
			out[axis] = m.number(v[axis])
		}
	}
	return out
}

func dot[T rational.Field[T]](a, b []T) (sum T) {
	for i, x := range a {
		sum = sum.Add(x.Mul(b[i]))
	}
	return sum
}

// factor returns nil if a pivot vanishes, which means too little precision or a cancelled context.
func factor[T rational.Field[T]](ctx context.Context, l *layout, a arithmetic[T]) *assembly[T] {
	t := l.truss
	m := &assembly[T]{layout: l, arithmetic: a, free: make([][][]T, len(t.Joints))}
	for i, reach := range l.reach {
		m.lower = append(m.lower, make([]T, i+1-reach))
	}
	for j, free := range l.free {
		for _, v := range free {
			m.free[j] = append(m.free[j], m.vector(v))
		}
	}
	var zero T
	for i := range t.Bars {
		bar, d := &t.Bars[i], m.vector(t.Offset(i))
		length, rate := a.spring(i)
		m.offset = append(m.offset, d)
		m.rate = append(m.rate, rate)
		m.lengths = append(m.lengths, length)
		var dofs []int
		var stretch []T
		for k, v := range m.free[bar.From] {
			dofs = append(dofs, l.first[bar.From]+k)
			stretch = append(stretch, zero.Sub(dot(v, d)))
		}
		for k, v := range m.free[bar.To] {
			dofs = append(dofs, l.first[bar.To]+k)
			stretch = append(stretch, dot(v, d))
		}
		for p, row := range dofs {
			scaled := stretch[p].Mul(rate)
			for q, col := range dofs {
				if at := col - l.reach[row]; col <= row {
					m.lower[row][at] = m.lower[row][at].Add(scaled.Mul(stretch[q]))
				}
			}
		}
	}
	var before []T
	for i, row := range m.lower {
		from := l.reach[i]
		for j := from; j < i; j++ {
			shared := max(from, l.reach[j])
			row[j-from] = row[j-from].Sub(dot(row[shared-from:j-from], m.lower[j][shared-l.reach[j]:]))
		}
		before = append(before[:0], row[:i-from]...)
		for j, x := range before {
			row[j] = kept(x.Mul(m.inverse[from+j]))
		}
		pivot := row[i-from].Sub(dot(before, row))
		if pivot.IsZero() || ctx.Err() != nil {
			return nil
		}
		row[i-from] = zero // only its inverse is needed
		m.inverse = append(m.inverse, kept(pivot.Inv()))
	}
	return m
}

// push is a force on a joint.
type push[T rational.Field[T]] struct {
	joint  int
	vector []T
}

func (m *assembly[T]) unit(term family.Term) push[T] {
	return push[T]{term.Target, m.vector(term.Along)}
}

// solve returns the value of each freedom under the forces.
func (m *assembly[T]) solve(forces ...push[T]) []T {
	m.truss.Family.Meter.Check()
	x := make([]T, len(m.lower))
	for _, f := range forces {
		for k, v := range m.free[f.joint] {
			x[m.first[f.joint]+k] = x[m.first[f.joint]+k].Add(dot(v, f.vector))
		}
	}
	for i, row := range m.lower {
		x[i] = kept(x[i].Sub(dot(row[:len(row)-1], x[m.reach[i]:])))
	}
	for i := range x {
		x[i] = kept(x[i].Mul(m.inverse[i]))
	}
	for i, row := range slices.Backward(m.lower) {
		x[i] = kept(x[i])
		if m.isLastSolve {
			m.lower[i] = nil
		}
		for j, c := range row[:len(row)-1] {
			x[m.reach[i]+j] = x[m.reach[i]+j].Sub(c.Mul(x[i]))
		}
	}
	return x
}

// motion returns the displacement of each joint under the forces.
func (m *assembly[T]) motion(forces ...push[T]) [][]T {
	x, motion := m.solve(forces...), make([][]T, len(m.free))
	for j, free := range m.free {
		motion[j] = make([]T, m.truss.Dim)
		for k, v := range free {
			addScaled(motion[j], v, x[m.first[j]+k])
		}
	}
	return motion
}

func addScaled[T rational.Field[T]](sum, v []T, by T) {
	for i, c := range v {
		sum[i] = kept(sum[i].Add(c.Mul(by)))
	}
}

// response is everything that a load case does.
type response[T rational.Field[T]] struct {
	motion, reaction [][]T // by joint
	force            []T   // by bar
}

// forces returns those of a load case, with its weights.
func (m *assembly[T]) forces(c family.LoadCase) (forces []push[T]) {
	for _, f := range c.Forces {
		forces = append(forces, push[T]{f.Joint, m.vector(f.Vector)})
	}
	for _, w := range c.Weights {
		half := scaled(m.vector(w.Vector.Scale(rational.Frac(1, 2).Value())), m.lengths[w.Bar])
		forces = append(forces, push[T]{m.truss.Bars[w.Bar].From, half}, push[T]{m.truss.Bars[w.Bar].To, half})
	}
	return forces
}

func scaled[T rational.Field[T]](v []T, by T) []T {
	product := make([]T, len(v))
	addScaled(product, v, by)
	return product
}

// clamped returns the density in each bar if the joints that settle follow the ground, and all others stand still.
func (m *assembly[T]) clamped(c family.LoadCase) []T {
	densities, ground := make([]T, len(m.truss.Bars)), map[int]model.Vec{}
	for _, s := range c.Settlements {
		ground[s.Joint] = ground[s.Joint].Add(s.Vector)
	}
	for i := 0; i < len(densities) && len(ground) > 0; i++ {
		bar := &m.truss.Bars[i]
		densities[i] = dot(m.offset[i], m.vector(ground[bar.To].Sub(ground[bar.From]))).Mul(m.rate[i])
	}
	for _, l := range c.Lengthenings {
		amounts, length := m.vector(model.Vec{l.Strain, l.Misfit}), m.lengths[l.Bar]
		densities[l.Bar] = densities[l.Bar].Sub(amounts[0].Mul(length).Add(amounts[1]).Mul(length).Mul(m.rate[l.Bar]))
	}
	return densities
}

// respond clamps the joints, and then lets them go under the forces and the pulls of the bars.
func (m *assembly[T]) respond(c family.LoadCase) response[T] {
	t := m.truss
	var zero T
	forces, clamped := m.forces(c), m.clamped(c)
	released := slices.Clip(forces)
	for i := 0; i < len(clamped) && !c.IsOfForces(); i++ {
		released = append(released, push[T]{t.Bars[i].From, scaled(m.offset[i], clamped[i])}, push[T]{t.Bars[i].To, scaled(m.offset[i], zero.Sub(clamped[i]))})
	}
	r := response[T]{motion: m.motion(released...), reaction: make([][]T, len(t.Joints))}
	for _, link := range t.Links {
		r.reaction[link.Joint] = make([]T, t.Dim)
	}
	// A reaction is what the load and the bars leave unbalanced at a held joint.
	unbalance := func(joint int, v []T, by T) {
		if r.reaction[joint] != nil {
			addScaled(r.reaction[joint], v, by)
		}
	}
	for _, f := range forces {
		unbalance(f.joint, f.vector, zero.Sub(zero.One()))
	}
	for i := range t.Bars {
		from, to, d := t.Bars[i].From, t.Bars[i].To, m.offset[i]
		density := dot(d, r.motion[to]).Sub(dot(d, r.motion[from])).Mul(m.rate[i]).Add(clamped[i])
		r.force = append(r.force, kept(density.Mul(m.lengths[i])))
		unbalance(from, d, zero.Sub(density))
		unbalance(to, d, density)
	}
	for _, s := range c.Settlements {
		addScaled(r.motion[s.Joint], m.vector(s.Vector), zero.One())
	}
	return r
}

func (m *assembly[T]) influences(terms []family.Term) []T {
	shares := make([][]T, len(terms)) // of each freedom of its joint in a term
	for i, term := range terms {
		for _, v := range m.free[term.Target] {
			shares[i] = append(shares[i], dot(v, m.vector(term.Along)))
		}
	}
	matrix := make([]T, 0, len(terms)*len(terms))
	for _, own := range terms {
		x := m.solve(m.unit(own))
		for i, term := range terms {
			matrix = append(matrix, dot(shares[i], x[m.first[term.Target]:]))
		}
	}
	return matrix
}

// answer works out a question, as one flat list.
func (m *assembly[T]) answer(q Question) (out []T) {
	t := m.truss
	if q.influences {
		return m.influences(q.Terms)
	}
	r := m.respond(t.Loads[q.Load])
	if q.Terms == nil {
		for axis := range t.Dim {
			for _, u := range r.motion {
				out = append(out, u[axis])
			}
		}
		return append(append(out, r.force...), slices.Concat(r.reaction...)...)
	}
	var sum T
	for _, term := range q.Terms {
		switch along := m.vector(term.Along); term.Quantity {
		case model.BarForce:
			sum = sum.Add(r.force[term.Target])
		case model.Reaction:
			sum = sum.Add(dot(along, r.reaction[term.Target]))
		case model.Displacement:
			sum = sum.Add(dot(along, r.motion[term.Target]))
		case model.Squares:
			u := dot(along, r.motion[term.Target])
			sum = sum.Add(u.Mul(u))
		case model.Flexibility:
			sum = sum.Add(dot(along, m.motion(m.unit(term))[term.Target]))
		}
	}
	return []T{sum}
}
