package circle

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// trial says how the forces are sought.
type trial struct {
	margin    int // single bars on each side of a change
	harmonics int // the greatest multiple of a joint's angle
	degree    int // in the index
	period    int
}

// trials go from the cheapest. A force spreads by one sector for each tier of a dome, a load
// that varies round the circle brings its own harmonic, and a lattice with no ribs alternates.
func trials() []trial {
	return []trial{{1, 1, 0, 1}, {2, 1, 1, 1}, {3, 2, 1, 1}, {3, 2, 1, 2}, {7, 3, 2, 2}}
}

// shortestStretch is the fewest members that tell the powers of a stretch apart.
const shortestStretch = 6

// member is a single bar or link, or a stretch of them. Its unknowns are the coefficients of some powers.
type member struct {
	row
	// angles has that of each harmonic, for one step of the index, and degrees the greatest power of the index.
	angles  []value
	degree  int
	column  int  // of its first unknown
	isAtEnd bool // of its row
	isLink  bool
}

func (m member) isSingle() bool { return m.from.Equal(m.to) }

func (m member) unknowns() int { return len(m.angles) * (m.degree + 1) }

// powers returns those of which its force density is a sum, at an index.
func (m member) powers(p *cells.Path, index value) (powers []value) {
	for _, angle := range m.angles {
		turn := p.Rotation(angle.Mul(index))
		for d := range m.degree + 1 {
			powers = append(powers, turn.Mul(index.Pow(d)))
		}
	}
	return powers
}

// cuts has, for each group of joints, the indices at which a new run of like joints starts.
type cuts map[pattern.Group][]value

func (c cuts) add(group pattern.Group, index value) {
	if !slices.ContainsFunc(c[group], index.Equal) {
		c[group] = append(c[group], index)
	}
}

// note adds the cuts that some runs of a row make among the joints. Each starts at one of some indices, and ends before the next.
func (c cuts) note(r row, starts []value, all rings) {
	for _, joint := range r.Joints {
		own, isLong := all[joint.Group]
		if !isLong {
			continue
		}
		rate, rest := slope(joint.Indices[own.along], r.variable)
		for k := 0; k+1 < len(starts); k++ {
			low, high := starts[k].Scale(rate).Add(rest), starts[k+1].Sub(rational.Whole(r.step)).Scale(rate).Add(rest)
			if rate.Sign() < 0 {
				low, high = high, low
			}
			c.add(joint.Group, low)
			c.add(joint.Group, high.Add(high.One()))
		}
	}
}

// whole returns the starts of a row as one run.
func (r row) whole() []value { return []value{r.from, r.to.Add(rational.Whole(r.step))} }

// starts cuts a row after its first member, before its last, and wherever one of its joints passes a cut.
func (r row) starts(p *cells.Path, c cuts, all rings) []value {
	step := rational.Whole(r.step)
	starts := r.whole()
	if r.from.Equal(r.to) {
		return starts
	}
	candidates := []value{r.from.Add(step), r.to}
	for _, joint := range r.Joints {
		own, isLong := all[joint.Group]
		if !isLong {
			continue
		}
		rate, rest := slope(joint.Indices[own.along], r.variable)
		for k := 0; k < len(c[joint.Group]) && !rate.IsZero(); k++ {
			cut := c[joint.Group][k]
			if rate.Sign() < 0 {
				cut = cut.Sub(cut.One())
			}
			steps := cut.Sub(rest).Scale(rate.Inv()).Sub(r.from).Div(step)
			candidates = append(candidates, r.from.Sub(p.Floor(steps.Neg()).Mul(step)))
		}
	}
	for _, x := range candidates {
		at, sign := 0, 1
		for ; at < len(starts) && sign > 0 && !p.Failed(); at++ {
			sign = p.Sign(x.Sub(starts[at]))
		}
		if sign < 0 && at > 1 {
			starts = slices.Insert(starts, at-1, x)
		}
	}
	return starts
}

// membersOf cuts the rows of the bars and links, given those of the forces too.
func membersOf(p *cells.Path, bars, links, forces []row, all rings, t trial) (members []member) {
	rows, c := slices.Concat(bars, links), cuts{}
	for _, r := range slices.Concat(rows, forces) {
		c.note(r, r.whole(), all)
	}
	starts := make([][]value, len(rows))
	for range t.margin {
		for k, r := range rows {
			starts[k] = r.starts(p, c, all)
		}
		for k, r := range rows {
			c.note(r, starts[k], all)
		}
	}
	column := 0
	for k, r := range rows {
		for at := 0; at+1 < len(starts[k]) && !p.Failed(); at++ {
			for _, m := range r.between(p, starts[k][at], starts[k][at+1], all, t) {
				m.column, m.isAtEnd, m.isLink = column, at == 0 || at+2 == len(starts[k]), k >= len(bars)
				members, column = append(members, m), column+m.unknowns()
			}
		}
	}
	return members
}

// between returns the members of a row from one index to before another: one stretch, or some single ones.
func (r row) between(p *cells.Path, from, next value, all rings, t trial) (members []member) {
	// Where the cell has k = 1, the rotations by k and by 1 must not count as two.
	from, next = p.Simplify(from), p.Simplify(next)
	step := rational.Whole(r.step)
	count := next.Sub(from).Div(step)
	if p.NonNegative(count.Sub(rational.Whole(2))) && canReach(p, count, shortestStretch) {
		r.from, r.to = from, next.Sub(step)
		var turn value
		for _, joint := range r.Joints {
			if own, isLong := all[joint.Group]; isLong {
				rate, _ := slope(joint.Indices[own.along], r.variable)
				turn = commonAngle(turn, own.angle.Scale(rate))
			}
		}
		m := member{row: r, angles: []value{{}}, degree: t.degree}
		for k := 1; k <= t.harmonics && !turn.IsZero(); k++ {
			m.angles = append(m.angles, turn.Scale(rational.Int(k)), turn.Scale(rational.Int(-k)))
		}
		return []member{m}
	}
	for index := from; p.Sign(next.Sub(index)) > 0 && !p.Failed(); index = index.Add(step) {
		single := r
		single.from, single.to = index, index
		members = append(members, member{row: single, angles: []value{{}}})
	}
	return members
}

// canReach reports whether an affine form is as great as a number somewhere on the path.
func canReach(p *cells.Path, form value, number int) (reaches bool) {
	_ = cells.Split(p.Context(), p.Cell(), func(q *cells.Path) { // only the context can fail it
		reaches = reaches || q.Assume(form.Sub(rational.Whole(number)))
	})
	return reaches
}
