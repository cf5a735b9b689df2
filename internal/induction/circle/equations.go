package circle

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// along is the index of the joints of a stretch, in their equations. No file can have that name.
const along = "j#"

// large is an order beyond the constants of a usual file.
const large = 240

// Errors for a state that is not of the kind that is sought.
var (
	ErrUnlikeLoads = errors.New("the joints lie on a curve, and the loads along it are no sums of cosines")
	errNoCosines   = errors.New("the joints lie on a curve, and the forces along it are no short sums of cosines")
)

// solution is the states on one cell of the orders, positions and places.
type solution struct {
	cell    cells.Cell
	members []member
	// states has the coefficients of the state that balances the forces, and then of each self-stress. A mechanism has no such
	// first state.
	states     [][]value
	redundants []guess.Member
}

// solve returns the solutions of a problem.
func (g *Guesser) solve(task problem) (solutions []solution, _ error) {
	if err := checkStarts(g.Pattern.Joints); err != nil {
		return nil, err
	}
	variables := task.cell.Variables()
	unused := slices.DeleteFunc(g.Family.PositionNames(), func(name string) bool { return rational.Symbol(name).Has(task.cell.IsVariable) })
	var layouts parallel.Memo[int, [4][]row]
	rowsFor := func(period int) ([4][]row, error) {
		return layouts.Get(period, func() (rows [4][]row, err error) {
			for k, parts := range [][]pattern.Part{g.Pattern.Joints, g.Pattern.Bars, g.Pattern.Links, task.forces} {
				if rows[k], err = rowsOf(g.Context(), parts, period, unused, ringsOf(rows[0])); err != nil {
					break
				}
			}
			return rows, err
		})
	}
	first := 0 // the trial that has served so far
	err := cells.Split(g.Context(), task.cell.With(along), func(p *cells.Path) {
		order := rational.Symbol(variables[0].Name)
		isLarge := task.orders.last == 0
		within := rational.Whole(task.orders.last).Sub(order)
		if isLarge {
			within = order.Sub(rational.Whole(task.orders.first))
		}
		if !p.Assume(within) {
			return
		}
		for k, t := range task.trials[first:] {
			p.Remainder(order, rational.LCM(t.period, g.classPeriod()))
			rows, err := rowsFor(t.period)
			p.Adopt(err)
			for kind := range rows {
				rows[kind] = slices.DeleteFunc(slices.Clone(rows[kind]), func(r row) bool { return !p.Inside(r.present) })
			}
			all := ringsOf(rows[0])
			members := membersOf(p, rows[1], rows[2], rows[3], all, t)
			if p.Failed() {
				return
			}
			if true {
			}
			s := solution{members: members}
			isMechanism := isLarge && g.isMechanism(p.Cell().Variables()[0])
			if isMechanism && !task.ofSelfStresses || s.find(p, system{rings: all, dim: g.Family.Dim, meter: g.Family.Meter}, rows[0], rows[3], isMechanism) {
				s.cell = p.Cell().Shadow(along)
				solutions, first = append(solutions, s), first+k
				return
			}
		}
		p.Adopt(errNoCosines)
	})
	return solutions, err
}

// system is the equations of the joints. Which members meet where is worked out at one typical point of the cell.
type system struct {
	rings
	dim     int
	typical *eval.Env
	pulls   map[string][]pull // by the group of the joints, and their other indices
	rows    []map[int]value
	meter   *budget.Meter // it stops the solution when no symbol is left to carry one
}

// pull is the force of a member on a run of joints.
type pull struct {
	member
	end       int // of the bar
	low, high mark
	stride    int
}

func (f pull) failure() error {
	if f.Name != "" {
		return ErrUnlikeLoads
	}
	return errNoCosines
}

// mark is the index of a joint, as a form and at the typical point.
type mark struct {
	form   value
	number int
}

func (s *system) number(form value) int {
	x, _ := s.typical.Substitute(form) // an affine form has no divisor
	number, _ := x.Int()
	return number
}

func (s *system) count(r row) int { return s.number(r.to.Sub(r.from))/r.step + 1 }

// add notes the pulls of a member on its joints.
func (s *system) add(m member) {
	for end, joint := range m.Joints {
		own, isLong := s.rings[joint.Group]
		key, rate, rest := joint.Group.Name, rational.Rat{}, value{}
		for k, index := range joint.Indices {
			if isLong && k == own.along {
				rate, rest = slope(index, m.variable)
			} else {
				multiple, other := slope(index, m.variable)
				key += fmt.Sprint(" ", s.number(other.Add(m.from.Scale(multiple))))
			}
		}
		low, high := m.from.Scale(rate).Add(rest), m.to.Scale(rate).Add(rest)
		if rate.Sign() < 0 {
			low, high = high, low
		}
		stride, _ := rate.Abs().Mul(rational.Int(m.step)).Int()
		s.pulls[key] = append(s.pulls[key], pull{m, end, mark{low, s.number(low)}, mark{high, s.number(high)}, max(stride, 1)})
	}
}

// force returns, for each unknown of a pull, its force on the joint with an index.
func (s *system) force(p *cells.Path, f pull, index value) (forces []model.Vec) {
	joint, at := f.Joints[f.end], f.from
	own, isLong := s.rings[joint.Group]
	var rate rational.Rat
	if isLong && !f.isSingle() {
		var rest value
		if rate, rest = slope(joint.Indices[own.along], f.variable); !rate.IsZero() {
			at = index.Sub(rest).Scale(rate.Inv())
		}
	}
	isHub := !f.isSingle() && rate.IsZero() // all members of the stretch meet at this joint
	if isHub {
		at = f.from.Add(rational.Symbol(along).Scale(rational.Int(f.step)))
	}
	vector := f.at(p, at).Vector.Scale(rational.Whole(1 - 2*f.end))
	// In x + ιy and x − ιy a joint on a circle has one power each.
	y := vector[1].Mul(rational.Imaginary())
	vector = model.Vec{vector[0].Add(y), vector[0].Sub(y), vector[2]}
	for _, power := range f.powers(p, at) {
		force := vector.Scale(power)
		if isHub {
			force = summed(p, force, f.to.Sub(f.from).Div(rational.Whole(f.step)))
		}
		forces = append(forces, force)
	}
	return forces
}

// summed adds up a vector over the index of the joints, from 0 to a last value.
func summed(p *cells.Path, vector model.Vec, last value) model.Vec {
	var terms []cells.Piece
	p.Adopt(cells.Split(p.Context(), p.Cell().From(along, 0), func(q *cells.Path) {
		if q.Assume(last.Sub(rational.Symbol(along))) {
			terms = append(terms, q.Piece(vector[:]...))
		}
	}))
	sums, err := cells.Sum(p.Context(), terms, along)
	p.Adopt(err)
	return model.Vec(p.Total(sums, len(vector)))
}

// balance adds the equations of one group of joints, run by run.
func (s *system) balance(p *cells.Path, pulls []pull) {
	var marks []mark
	period := 1
	for _, f := range pulls {
		marks, period = append(marks, f.low, mark{f.high.form.Add(rational.Whole(1)), f.high.number + 1}), rational.LCM(period, f.stride)
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return a.number - b.number })
	marks = slices.CompactFunc(marks, func(a, b mark) bool { return a.number == b.number })
	for k := 0; k+1 < len(marks); k++ {
		width := marks[k+1].number - marks[k].number
		for offset := range min(width, period) {
			index, number := rational.Symbol(along), marks[k].number+offset
			if width <= period {
				index = marks[k].form.Add(rational.Whole(offset))
			}
			isIdle := func(f pull) bool {
				return number < f.low.number || number > f.high.number || (number-f.low.number)%f.stride != 0
			}
			s.addEquations(p, slices.DeleteFunc(slices.Clone(pulls), isIdle), index)
		}
	}
}

// addEquations adds one for each axis and each power of the index.
func (s *system) addEquations(p *cells.Path, pulls []pull, index value) {
	varies := algebra.Uses(along)
	byPower := map[string]map[int]value{}
	for _, f := range pulls {
		for k, force := range s.force(p, f, index) {
			for axis, x := range algebra.InRotations(force[:]...) {
				below, _ := x.Den().CommonMonomial().Split(varies)
				for _, term := range x.Num().Collect(varies) {
					share := x.Part(term.Coef.Mul(below.Poly()))
					turn, others := term.Mono.Split(algebra.Is(algebra.Rotation))
					if share.Has(varies) || others.Degree() != others.Exp(along) {
						p.Adopt(f.failure())
					}
					key := fmt.Sprint(axis, others, algebra.Centre(turn.Poly()).Sub(algebra.Centre(below.Poly())))
					if byPower[key] == nil {
						byPower[key] = map[int]value{}
					}
					byPower[key][f.column+k] = byPower[key][f.column+k].Add(share)
				}
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(byPower)) {
		s.rows = append(s.rows, byPower[key])
	}
}

// find sets the states, and reports whether the members balance some forces and have as many self-stresses as the truss.
func (x *solution) find(p *cells.Path, s system, joints, forces []row, isMechanism bool) bool {
	const deep = 40 // beyond the usual constants of a file
	cell, order := p.Cell(), p.Cell().Variables()[0].Name
	if _, last, open, ok := piecewise.Range(cell, order); ok && !open { // the stretches are longest there
		if top := cell.From(order, last); !top.Empty() {
			cell = top
		}
	}
	point, _ := cell.Deeper(deep).Point()
	s.typical, s.pulls = eval.Own(p.Cell().At(point)), map[string][]pull{}
	unknowns, excess := 0, 0
	for _, m := range x.members {
		s.add(m)
		unknowns, excess = unknowns+m.unknowns(), excess+s.count(m.row)
	}
	for _, r := range joints {
		excess -= s.dim * s.count(r)
	}
	for _, r := range forces {
		s.add(member{row: r, angles: []value{{}}, column: unknowns})
	}
	for _, key := range slices.Sorted(maps.Keys(s.pulls)) {
		s.balance(p, s.pulls[key])
	}
	if p.Failed() {
		return false
	}
	matrix, side, back := s.matrix(unknowns)
	lu, err := sparse.Factor(p.Context(), matrix, unknowns)
	if p.Adopt(err); err != nil {
		return false
	}
	if null := unknowns - lu.Rank(); isMechanism && null <= excess || !isMechanism && null != excess {
		return false
	}
	state, isBalanced := lu.Solve(side)
	x.states = append([][]value{state}, lu.Null()...)
	// At a small order, a force may be zero only because zⁿ = 1.
	isZero := func(q value) bool {
		q, _ = q.Num().Value().Substitute(rational.With(back)) // only names change
		return len(algebra.Reduce(p.Simplify(q).Num())) == 0
	}
	if !isBalanced || !x.chooseRedundants(p, isZero) {
		return false
	}
	for _, state := range x.states {
		for k := range state {
			state[k], _ = state[k].Substitute(rational.With(back)) // only names change
		}
	}
	return true
}

// matrix returns the equations with a plain symbol for each rotation, and what those stand for. A denominator in plain
// symbols is kept free of ι.
func (s *system) matrix(unknowns int) (matrix [][]sparse.Entry, side []value, back map[string]value) {
	var entries []value
	for _, row := range s.rows {
		for _, column := range slices.Sorted(maps.Keys(row)) {
			entries = append(entries, row[column])
		}
	}
	entries, back = algebra.InRotations(entries...), map[string]value{}
	plain := func(v *rational.Var) (value, bool, error) {
		if algebra.KindOf(v) != algebra.Rotation {
			return v.Value(), true, nil
		}
		back[v.Name+"#"] = v.Value()
		return (&rational.Var{Name: v.Name + "#", Meter: s.meter}).Value(), true, nil
	}
	matrix, side = make([][]sparse.Entry, len(s.rows)), make([]value, len(s.rows))
	for k, row := range s.rows {
		for _, column := range slices.Sorted(maps.Keys(row)) {
			x, _ := entries[0].Substitute(plain) // only names change
			entries = entries[1:]
			if column == unknowns {
				side[k] = x.Neg()
			} else if !x.IsZero() {
				matrix[k] = append(matrix[k], sparse.Entry{Index: column, Value: x})
			}
		}
	}
	return matrix, side, back
}

// chooseRedundants makes each self-stress 1 in one member at the end of a row, the last that can be spared, and
// all other states 0 there. The true densities are real, so then all those are.
func (x *solution) chooseRedundants(p *cells.Path, isZero func(value) bool) bool {
	for k := 1; k < len(x.states); k++ {
		own, at := x.states[k], len(x.members)-1
		for at >= 0 && (!x.members[at].isAtEnd || !x.members[at].isSingle() || isZero(own[x.members[at].column])) {
			at--
		}
		if at < 0 {
			return false
		}
		m := x.members[at]
		inverse := own[m.column].Inv()
		for j := range own {
			own[j] = own[j].Mul(inverse)
		}
		for _, other := range slices.Concat(x.states[:k], x.states[k+1:]) {
			multiple := other[m.column]
			for j := range other {
				other[j] = other[j].Sub(own[j].Mul(multiple))
			}
		}
		part := m.at(p, m.from)
		if m.isLink {
			part.Label = part.Joints[0]
		}
		x.redundants = append(x.redundants, guess.Member{Group: part.Label.Group.Name, Indices: part.Label.Indices, IsLink: m.isLink, Force: part.Vector})
	}
	return true
}

// regions returns the densities of a group in one state, in some indices. A self-stress that the cell lacks is zero there.
func (x solution) regions(ctx context.Context, group string, state int, indices []string) (regions []piecewise.Region, _ error) {
	if x.states == nil {
		return []piecewise.Region{{Cell: x.cell, Sample: piecewise.Sample{Void: true}}}, nil
	}
	for _, m := range x.members {
		if m.isLink || m.Label.Group.Name != group || len(m.Label.Indices) != len(indices) {
			continue
		}
		err := cells.Split(ctx, x.cell.With(indices...), func(p *cells.Path) {
			index := m.from
			for k, form := range m.Label.Indices {
				own, from, to := rational.Symbol(indices[k]), form, form
				if m.variable != "" && form.Has(rational.Named(m.variable)) {
					from, to, index = m.from, m.to, own
				}
				if !p.Assume(own.Sub(from)) || !p.Assume(to.Sub(own)) {
					return
				}
			}
			if !m.isSingle() && !p.Remainder(index.Sub(m.from), m.step).IsZero() {
				return
			}
			var density value
			for k, power := range m.powers(p, index) {
				if state < len(x.states) {
					density = density.Add(power.Mul(x.states[state][m.column+k]))
				}
			}
			regions = append(regions, guess.Region(p.Cell(), algebra.InRotations(density)[0]))
		})
		if err != nil {
			return nil, err
		}
	}
	return regions, nil
}
