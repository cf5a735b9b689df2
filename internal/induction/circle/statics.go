package circle

import (
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// member is a strand of bars or of links, with the powers whose coefficients are its unknowns.
type member struct {
	strand
	basis  []value
	column int // of the first
}

// state is the coefficients of all members.
type state []value

// density returns that of a member in a state.
func (m member) density(x state) (q value) {
	for k, power := range m.basis {
		q = q.Add(x[m.column+k].Mul(power))
	}
	return q
}

// system is the equations of the joints, for one class of the order and one guess.
type system struct {
	*Circle
	path   *cells.Path
	orders cells.Cell

	bars, links          []member
	joints, loads, terms []strand
	unknowns             int
	// causes name the columns after the unknowns: the shares of the load cases, and the finds that have unit forces.
	causes []string
	shares []share

	states     map[string]state
	selfStress []state
	redundants []member // each carries one self-stress, and nothing of the other states
}

func unitCause(name string) string { return "find " + name }

// setUp cuts the truss into members. That settles the class of the order.
func (c *Circle) setUp(p *cells.Path, g guess) *system {
	p.Remainder(rational.Symbol(c.order.Name), g.period)
	s := &system{Circle: c, path: p, joints: c.strands(p, c.pattern.Joints, 1), loads: c.strands(p, c.pattern.Loads, 1), terms: c.strands(p, c.pattern.Terms, 1)}
	period := g.period
	for _, own := range slices.Concat(s.joints, s.loads, c.strands(p, slices.Concat(c.pattern.Bars, c.pattern.Links), 1)) {
		if !own.isSingle() {
			period = rational.LCM(period, own.class.Period)
		}
	}
	bars, links := c.strands(p, c.pattern.Bars, period), c.strands(p, c.pattern.Links, period)
	if p.Failed() {
		return s
	}
	l := c.newLayout(p, s.joints, slices.Concat(bars, links, s.loads, s.terms))
	members := func(list []strand) (members []member) {
		for _, whole := range list {
			for _, part := range l.cut(p, whole, g.margin) {
				m := member{part, c.powers(p, part, g, c.rateOf(p, whole, s.joints)), s.unknowns}
				members, s.unknowns = append(members, m), s.unknowns+len(m.basis)
			}
		}
		return members
	}
	s.bars, s.links = members(bars), members(links)
	s.orders = p.Cell()
	return s
}

// rateOf returns by how many unit angles the joints of a strand turn from one index to the next.
func (c *Circle) rateOf(p *cells.Path, s strand, joints []strand) (steps rational.Rat) {
	for _, joint := range s.Joints {
		for _, own := range joints {
			if own.Label.Group != joint.Group || own.isSingle() {
				continue
			}
			stride, _ := slope(joint.Indices[own.along], index)
			for _, x := range own.Vector {
				for _, g := range x.Num().Collect(isPowerOfIndex) {
					below, _ := x.Den().CommonMonomial().Split(isPowerOfIndex)
					steps = steps.GCD(rate(g.Mono).Sub(rate(below)).Mul(stride).Abs())
				}
			}
		}
	}
	return steps
}

func isPowerOfIndex(v *rational.Var) bool {
	exponent, isPower := exponentOf(v)
	return isPower && exponent.Has(rational.Named(index))
}

func (s *system) closed(x value) value {
	x, err := s.Circle.closed(x)
	s.path.Adopt(err)
	return x
}

// push is some forces on the joints of a cell, one for each column from the first.
type push struct {
	cells.Piece
	column int
}

// gather adds to the pushes a vector, times each of some factors, at one joint of a strand.
func (s *system) gather(pushes map[pattern.Group][]push, own strand, joint pattern.Label, vector model.Vec, factors []value, column int) {
	// In x + ιy and x − ιy a joint on a circle has one power each.
	iota := rational.Imaginary()
	x, y := s.closed(vector[0]), s.closed(vector[1]).Mul(iota)
	vector = model.Vec{x.Add(y), x.Sub(y), s.closed(vector[2])}
	var values []value
	for _, factor := range factors {
		scaled := vector.Scale(factor)
		values = append(values, scaled[:]...)
	}
	for _, piece := range s.spread(own, joint, values) {
		pushes[joint.Group] = append(pushes[joint.Group], push{piece, column})
	}
}

// pushes returns all forces on the joints.
func (s *system) pushes() map[pattern.Group][]push {
	pushes := map[pattern.Group][]push{}
	for _, m := range slices.Concat(s.bars, s.links) {
		pull := m.Vector
		for _, joint := range m.Joints {
			s.gather(pushes, m.strand, joint, pull, m.basis, m.column)
			pull = model.Vec{}.Sub(pull)
		}
	}
	add := func(own strand, cause string, force model.Vec) {
		if !slices.Contains(s.causes, cause) {
			s.causes = append(s.causes, cause)
		}
		s.gather(pushes, own, own.Joints[0], force, []value{rational.Whole(-1)}, s.unknowns+slices.Index(s.causes, cause))
	}
	for _, load := range s.loads {
		add(load, s.shareOf(load).cause(), load.Vector)
	}
	for _, term := range s.terms {
		if term.Quantity == model.Displacement {
			add(term, unitCause(term.Name), s.direction(term))
		}
	}
	return pushes
}

// direction returns that of a term, with the length 1.
func (s *system) direction(term strand) model.Vec {
	square := s.closed(term.Vector.Dot(term.Vector))
	length, err := square.Sqrt()
	if err != nil || square.IsZero() || square.Has(algebra.Uses(ratioName, index)) {
		s.path.GiveUp("the joints lie on a curve, and the direction on line %d changes its length along it", term.Line.Line)
		return model.Vec{}
	}
	return term.Vector.Scale(length.Inv())
}

// equations returns a row for each axis and each power on each cell of the joints.
func (s *system) equations() (rows []map[int]value) {
	pushes := s.pushes()
	for _, joint := range s.pattern.Joints {
		cell, meet := s.orders.Meet(joint.Cell)
		if !meet || s.path.Failed() {
			continue
		}
		varies := algebra.Uses(joint.Variables...)
		s.path.Adopt(cells.Split(s.ctx, cell, func(p *cells.Path) {
			here := slices.DeleteFunc(slices.Clone(pushes[joint.Label.Group]), func(own push) bool { return !p.Inside(own.Cell) })
			byPower := map[string]map[int]value{}
			for _, own := range here {
				for k, x := range own.Values {
					x = s.closed(p.Simplify(x))
					below, _ := x.Den().CommonMonomial().Split(varies)
					for _, g := range x.Num().Collect(varies) {
						key := fmt.Sprint(k%len(model.Vec{}), rational.Quo(g.Mono.Poly(), below.Poly()))
						if byPower[key] == nil {
							byPower[key] = map[int]value{}
						}
						column, share := own.column+k/len(model.Vec{}), rational.Quo(g.Coef.Mul(below.Poly()), x.Den())
						if share.Has(varies) {
							p.GiveUp("the joints lie on a curve, and line %d divides by what changes along it", joint.Line.Line)
						}
						byPower[key][column] = byPower[key][column].Add(share)
					}
				}
			}
			if p.Cell().Variables()[0] != s.orders.Variables()[0] {
				p.GiveUp("the joints lie on a curve, and the pattern has a period that was not foreseen")
			}
			for _, key := range slices.Sorted(maps.Keys(byPower)) {
				rows = append(rows, byPower[key])
			}
		}))
	}
	return rows
}

// solve reports whether the guess balances every cause, and has as many self-stresses as the truss.
func (s *system) solve(redundancy int) bool {
	equations := s.equations()
	rows := make([][]sparse.Entry, len(equations))
	for k, equation := range equations {
		for _, column := range slices.Sorted(maps.Keys(equation)) {
			if column < s.unknowns && !equation[column].IsZero() {
				rows[k] = append(rows[k], sparse.Entry{Index: column, Value: equation[column]})
			}
		}
	}
	lu, err := sparse.Factor(s.ctx, rows, s.unknowns)
	s.path.Adopt(err)
	if s.path.Failed() || s.unknowns-lu.Rank() != redundancy {
		return false
	}
	s.states = map[string]state{}
	for k, cause := range s.causes {
		side := make([]value, len(equations))
		for row, equation := range equations {
			side[row] = equation[s.unknowns+k]
		}
		x, balanced := lu.Solve(side)
		if !balanced {
			return false
		}
		s.states[cause] = x
	}
	for _, x := range lu.Null() {
		s.selfStress = append(s.selfStress, x)
	}
	return s.chooseRedundants()
}

// chooseRedundants makes each self-stress 1 in a single member, the last that can be spared, and
// all other states 0 there. The true densities are real, so then all those are.
func (s *system) chooseRedundants() bool {
	members := slices.Concat(s.bars, s.links)
	for k, own := range s.selfStress {
		at := len(members) - 1
		for at >= 0 && (!members[at].isSingle() || own[members[at].column].IsZero()) {
			at--
		}
		if at < 0 {
			return false
		}
		column := members[at].column
		inverse := own[column].Inv()
		for j := range own {
			own[j] = own[j].Mul(inverse)
		}
		for _, other := range slices.Concat(s.selfStress[:k], s.selfStress[k+1:], slices.Collect(maps.Values(s.states))) {
			multiple := other[column]
			for j := range other {
				other[j] = other[j].Sub(own[j].Mul(multiple))
			}
		}
		s.redundants = append(s.redundants, members[at])
	}
	return true
}
