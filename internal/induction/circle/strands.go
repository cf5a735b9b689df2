package circle

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/inequality"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// guess says how the forces are sought.
type guess struct {
	margin    int // single bars on each side of a change
	harmonics int // the greatest multiple of a joint's angle
	degree    int // in the index
	period    int
}

// guesses go from the cheapest. A force spreads by one sector for each tier of a dome, a load
// that varies round the circle brings its own harmonic, and a lattice with no ribs alternates.
func guesses() []guess {
	return []guess{{1, 1, 0, 1}, {2, 1, 1, 1}, {3, 2, 1, 1}, {3, 2, 1, 2}, {7, 3, 2, 2}}
}

// index is the variable along every strand.
const index = "i'"

// strand is the members of a part whose index runs from one affine form of the order to another,
// in steps. The other indices are fixed. Once it is a single member, its values have no index.
type strand struct {
	pattern.Part
	from, to value
	class    cells.Variable
	// along is the place of the index among those of the label, or −1.
	along int
}

func (s strand) isSingle() bool { return s.from.Equal(s.to) }

// with returns the strand with values for some variables.
func (s strand) with(p *cells.Path, values map[string]value) strand {
	s.Label.Indices, s.Joints = p.SubstituteAll(s.Label.Indices, values), slices.Clone(s.Joints)
	for k := range s.Joints {
		s.Joints[k].Indices = p.SubstituteAll(s.Joints[k].Indices, values)
	}
	s.Vector, s.Stiffness = model.Vec(p.SubstituteAll(s.Vector[:], values)), p.Substitute(s.Stiffness, values)
	return s
}

// between returns a stretch of the strand.
func (s strand) between(p *cells.Path, from, to value) strand {
	s.from, s.to = from, to
	if s.isSingle() {
		return s.with(p, map[string]value{index: from})
	}
	return s
}

// variables returns the index, unless the strand is single.
func (s strand) variables() []string {
	if s.isSingle() {
		return nil
	}
	return []string{index}
}

// cell returns the orders of a path, with the indices of the strand.
func (c *Circle) cell(p *cells.Path, s strand) (cell cells.Cell) {
	if s.isSingle() {
		return p.Cell()
	}
	all, _ := p.Cell().With(index).InClass(index, s.class.Period, s.class.Residue)
	p.Adopt(cells.Split(c.ctx, all, func(q *cells.Path) {
		q.Assume(rational.Symbol(index).Sub(s.from))
		q.Assume(s.to.Sub(rational.Symbol(index)))
		cell = q.Cell()
	}))
	return cell
}

// strands returns those of some parts, each in one class of its index modulo a period.
func (c *Circle) strands(p *cells.Path, parts []pattern.Part, period int) (list []strand) {
	for _, part := range parts {
		if !p.Inside(part.Cell.Shadow(part.Variables...).Pruned()) {
			continue
		}
		if cell, meet := p.Cell().Meet(part.Cell); meet {
			list = append(list, c.unroll(p, strand{Part: part, along: -1}, cell, part.Variables, period)...)
		}
	}
	return list
}

// unroll takes the values of each short index one by one, until one long index is left, or none.
func (c *Circle) unroll(p *cells.Path, s strand, cell cells.Cell, variables []string, period int) (list []strand) {
	const mostRounds = 12 // tiers of a dome
	for k, name := range variables {
		from, to, open, ok := cell.Range(name)
		if open && len(variables) > 1 && k+1 == len(variables) || !ok || !open && to-from > mostRounds {
			p.GiveUp("the joints lie on a curve, and line %d has more than one long range", s.Line.Line)
		}
		if open || p.Failed() {
			continue
		}
		for at := from; at <= to; at++ {
			p.Adopt(cells.Split(c.ctx, cell, func(q *cells.Path) {
				if gap := rational.Symbol(name).Sub(rational.Whole(at)); q.Assume(gap) && q.Assume(gap.Neg()) {
					fixed := s.with(p, map[string]value{name: rational.Whole(at)})
					list = append(list, c.unroll(p, fixed, q.Cell().Shadow(name), slices.Delete(slices.Clone(variables), k, k+1), period)...)
				}
			}))
		}
		return list
	}
	if len(variables) == 0 || p.Failed() {
		return []strand{s}
	}
	name := variables[0]
	s.along = slices.IndexFunc(s.Label.Indices, func(x value) bool { return x.Equal(rational.Symbol(name)) })
	s = s.with(p, map[string]value{name: rational.Symbol(index)})
	period = rational.LCM(period, cell.Variables()[1].Period)
	for residue := range period {
		class, isThere := cell.InClass(name, period, residue)
		if !isThere {
			continue
		}
		if from, to, _, ok := inequality.Extent(p, class); ok {
			s.class = cells.Variable{Name: index, Period: period, Residue: residue}
			list = append(list, s.between(p, from, to))
		}
	}
	return list
}

// change is a place round the circle at which the pattern changes. Its share of the whole way is
// exact for large orders; the constant parts of the indices there lie between two bounds.
type change struct {
	share       rational.Rat
	least, most rational.Rat
}

// layout knows where the joints of each group lie along the way, and where the pattern changes.
type layout struct {
	order string
	// along is the long index of each group of joints, and start and length are its multiples of the order.
	along         map[pattern.Group]int
	start, length map[pattern.Group]rational.Rat
	changes       []change
}

// slope returns the multiple of a variable in an affine form, and the rest.
func slope(form value, name string) (rational.Rat, value) {
	line, _ := form.In(name)
	line = append(line, value{}, value{})
	return line[1].Coef(), line[0]
}

func (c *Circle) newLayout(p *cells.Path, joints, others []strand) *layout {
	l := &layout{order: c.order.Name, along: map[pattern.Group]int{}, start: map[pattern.Group]rational.Rat{}, length: map[pattern.Group]rational.Rat{}}
	ends := map[pattern.Group][]rational.Rat{}
	for _, s := range joints {
		first, _ := slope(s.from, l.order)
		last, _ := slope(s.to, l.order)
		if !first.Equal(last) {
			l.along[s.Label.Group], ends[s.Label.Group] = s.along, append(ends[s.Label.Group], first, last)
		}
	}
	for group, list := range ends {
		l.start[group] = slices.MinFunc(list, rational.Rat.Cmp)
		l.length[group] = slices.MaxFunc(list, rational.Rat.Cmp).Sub(l.start[group])
	}
	for _, s := range slices.Concat(joints, others) {
		for _, joint := range s.Joints {
			if along, isLong := l.along[joint.Group]; isLong {
				l.note(joint.Group, p.Substitute(joint.Indices[along], map[string]value{index: s.from}))
				l.note(joint.Group, p.Substitute(joint.Indices[along], map[string]value{index: s.to}))
			}
		}
	}
	return l
}

// note adds a change at a joint of a group.
func (l *layout) note(group pattern.Group, at value) {
	multiple, rest := slope(at, l.order)
	share, offset := multiple.Sub(l.start[group]).Div(l.length[group]), rest.Coef().Div(l.length[group])
	k, found := slices.BinarySearchFunc(l.changes, share, func(c change, share rational.Rat) int { return c.share.Cmp(share) })
	if !found {
		l.changes = slices.Insert(l.changes, k, change{share, offset, offset})
	}
	l.changes[k].least = slices.MinFunc([]rational.Rat{l.changes[k].least, offset}, rational.Rat.Cmp)
	l.changes[k].most = slices.MaxFunc([]rational.Rat{l.changes[k].most, offset}, rational.Rat.Cmp)
}

// near returns, in rising order, the ranges of a strand's index in which it touches a joint near a change.
func (l *layout) near(p *cells.Path, s strand, margin int) (ranges [][2]value) {
	for _, joint := range s.Joints {
		along, isLong := l.along[joint.Group]
		if !isLong {
			continue
		}
		rate, rest := slope(joint.Indices[along], index)
		for k := 0; k < len(l.changes) && !rate.IsZero(); k++ {
			c, length := l.changes[k], l.length[joint.Group]
			at := func(offset rational.Rat) value {
				place := rational.Symbol(l.order).Scale(c.share.Mul(length).Add(l.start[joint.Group])).Add(offset.Mul(length).Value())
				return p.Floor(place.Sub(rest).Scale(rate.Inv()))
			}
			first, last := at(c.least), at(c.most)
			if rate.Sign() < 0 {
				first, last = last, first
			}
			ranges = append(ranges, [2]value{first.Sub(rational.Whole(margin - 1)), last.Add(rational.Whole(margin))})
		}
	}
	slices.SortStableFunc(ranges, func(a, b [2]value) int { return p.Sign(a[0].Sub(b[0])) })
	return ranges
}

// cut returns a strand as single members near the changes, and stretches between them.
func (l *layout) cut(p *cells.Path, s strand, margin int) (list []strand) {
	const mostSingles = 200
	if s.isSingle() {
		return []strand{s}
	}
	step, next := rational.Whole(s.class.Period), s.from
	isBefore := func(x, end value) bool { return p.NonNegative(end.Sub(x)) && !p.Failed() }
	for _, near := range append(l.near(p, s, margin), [2]value{s.to, s.to}) {
		// The last member before the range.
		last := next.Add(p.Floor(near[0].Sub(next).Sub(step.One()).Div(step)).Mul(step))
		if !isBefore(last, s.to) {
			last = s.to
		}
		if last.Sub(next).Size() > 0 && isBefore(next, last) {
			list, next = append(list, s.between(p, next, last)), last.Add(step)
		}
		for ; isBefore(next, near[1]) && isBefore(next, s.to); next = next.Add(step) {
			list = append(list, s.between(p, next, next))
			if len(list) > mostSingles {
				p.GiveUp("the joints lie on a curve, and the pattern changes too often")
			}
		}
	}
	return list
}

// powers returns those that a force along a strand is a sum of.
func (c *Circle) powers(p *cells.Path, s strand, g guess, rate rational.Rat) (basis []value) {
	if s.isSingle() {
		return []value{rational.Whole(1)}
	}
	i := rational.Symbol(index)
	for k := -g.harmonics; k <= g.harmonics; k++ {
		if k != 0 && rate.IsZero() {
			continue
		}
		power := p.Scope(nil).Eval(&expr.Node{Op: expr.Pow, Args: []*expr.Node{expr.Var(ratioName), {Value: i.Scale(rate.Mul(rational.Int(k)))}}})
		for d := range g.degree + 1 {
			basis = append(basis, power.Mul(i.Pow(d)))
		}
	}
	return basis
}
