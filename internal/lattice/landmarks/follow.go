package landmarks

import (
	"context"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/parallel"
)

// A line that is not affine is run, in floats, at every order up to Horizon. Each decision in
// it, such as a comparison or a floor, keeps a tally of its answers at that order. While the
// pattern holds, a tally is a polynomial of low degree in each residue class; where its
// differences say otherwise, there is a landmark. If a bound or an index is not affine, one
// more tally notes which ends of the ranges lie before which. With two orders this goes along
// each with the other at its least, and along both together.
//
// Floats only choose the orders at which a formula is then checked exactly.

// Horizon is the order up to which an undecided line is followed.
const Horizon = 10000

const (
	// mostChanges is how many changes of one tally are worth a solve each. The line counts as
	// followed only up to the last of them.
	mostChanges = 120
	// mostWork bounds the rounds of one line's loops and sums, to some seconds.
	mostWork = 4e8
	// endRounds is how many rounds at each end of a range are run where there are too many in
	// all: with two orders, or in nested ranges.
	endRounds = 4
	// differences is one more than the degree of a tally of floors over a range that grows as n.
	differences = 4
)

// Followed is a line that could not be decided, and the order up to which it was followed.
type Followed struct {
	Line, UpTo int
	Why        string
}

// line is what the following needs of a statement.
type line struct {
	model.Line
	indices, values []*expr.Node
}

func linesOf(f *family.Family) (lines []line) {
	for _, l := range f.Nodes {
		indices := l.Ref.Indices
		if l.Alias != nil {
			indices = slices.Concat(indices, l.Alias.Indices)
		}
		lines = append(lines, line{l.Line, indices, l.At.Parts})
	}
	for _, l := range f.Bars {
		lines = append(lines, line{l.Line, slices.Concat(l.From.Indices, l.To.Indices), append([]*expr.Node{l.Stiffness}, l.Ref.Indices...)})
	}
	for _, l := range f.Supports {
		lines = append(lines, line{Line: l.Line, indices: l.Joint.Indices})
		for _, along := range l.Along {
			lines[len(lines)-1].values = slices.Concat(lines[len(lines)-1].values, along.Parts)
		}
	}
	for _, l := range f.Loads {
		lines = append(lines, line{l.Line, l.Target.Indices, l.Amount.Parts})
	}
	for _, l := range f.Finds {
		lines = append(lines, line{l.Line, l.Target.Indices, l.Along.Parts})
	}
	for k := range lines { // each runs at every position
		lines[k].Ranges = slices.Concat(f.Positions, lines[k].Ranges)
	}
	return lines
}

// watch is some lines compiled, and how to run them at one order.
type watch struct {
	*machine
	Followed
	run     func()
	changes [][]int
}

func (m *Map) follow(ctx context.Context) {
	f := m.family
	if len(f.Orders) == 0 {
		return
	}
	var watches []*watch
	named := false
	for _, l := range linesOf(f) {
		var gaps []pattern.Gap
		for _, gap := range m.pattern.Gaps {
			if gap.Line == l.Pos && gap.Undecided {
				gaps = append(gaps, gap)
			}
		}
		cause := Followed{Line: l.Pos.Line, Why: "a root may hide an absolute value"}
		if len(gaps) > 0 {
			cause.Why = gaps[0].Error()
		}
		w := watchDecisions(f, l, cause)
		if w.hasKinks || len(gaps) > 0 && len(w.tallies) > 0 {
			watches = append(watches, w)
		}
		if !named && slices.ContainsFunc(gaps, func(g pattern.Gap) bool { return !g.InValue }) {
			watches, named = append(watches, watchEnds(f, cause)), true
		}
	}
	_ = parallel.Each(len(watches), func(k int) error { return watches[k].follow(ctx, f, m.Period) }) // the caller looks at the context
	for _, w := range watches {
		m.changes = append(m.changes, w.changes...)
		if last := len(m.Followed) - 1; last >= 0 && m.Followed[last].Line == w.Line {
			m.Followed[last].UpTo = min(m.Followed[last].UpTo, w.UpTo)
		} else {
			m.Followed = append(m.Followed, w.Followed)
		}
	}
}

// watchDecisions runs the rounds of a line, and all that it works out in them.
func watchDecisions(f *family.Family, l line, cause Followed) *watch {
	w := &watch{machine: newMachine(f), Followed: cause}
	rounds := math.Inf(1)
	if len(f.Orders) > 1 || len(l.Ranges) > 1 {
		rounds = endRounds
	}
	w.run = w.loop(l.Ranges, rounds, func(scope scope) func() {
		holds, others := w.compile(l.If, scope), w.compileAll(slices.Concat(l.indices, l.values), scope)
		return func() {
			if holds() != 0 {
				for _, other := range others {
					other()
				}
			}
		}
	}, nil)
	return w
}

// watchEnds tallies the order in which the first and last indices of all lines lie.
func watchEnds(f *family.Family, cause Followed) *watch {
	w := &watch{machine: newMachine(f), Followed: cause}
	var ends []float64
	var lines []func()
	for _, l := range linesOf(f) {
		lines = append(lines, w.ends(l.Ranges, nil, func(scope scope) func() {
			indices := w.compileAll(l.indices, scope)
			return func() {
				for _, index := range indices {
					ends = append(ends, index())
				}
			}
		}))
	}
	w.tallies = nil // the lines' own decisions are watched elsewhere
	tally := w.tally()
	w.run = func() {
		ends = ends[:0]
		for _, run := range lines {
			run()
		}
		for i, x := range ends {
			if !(math.Abs(x)*rounding < 0.1) { // beyond it, neighbours compare as equal
				w.work = mostWork
			}
			for j, y := range ends[:i] {
				*tally += float64(i*len(ends)+j) * compare(x, y)
			}
		}
	}
	return w
}

func (w *watch) follow(ctx context.Context, f *family.Family, period int) error {
	w.UpTo = math.MaxInt
	for _, ray := range [][][]int{{{1}}, {{1, 0}, {0, 1}, {1, 1}}}[len(f.Orders)-1] {
		at := func(step int) []int {
			point := f.Least()
			for k := range point {
				point[k] += step * ray[k]
			}
			return point
		}
		lowest := slices.Min(f.Least())
		history, steps := make([][]float64, len(w.tallies)), 0
		for w.work = 0; steps <= max(Horizon-lowest, Horizon/2) && w.work < mostWork; steps++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.start(at(steps))
			w.run()
			for k, tally := range w.tallies {
				history[k] = append(history[k], *tally)
			}
		}
		if w.work >= mostWork {
			steps-- // the last order was cut short
		}
		reached := steps - 1
		for _, tally := range history {
			changes := breaks(tally[:steps], period)
			if len(changes) > mostChanges {
				changes = changes[:mostChanges]
				reached = min(reached, changes[mostChanges-1])
			}
			for _, step := range changes {
				w.changes = append(w.changes, at(step))
			}
		}
		w.UpTo = min(w.UpTo, lowest+reached)
	}
	return nil
}

// breaks returns the places at which a tally leaves the polynomials that it followed, for the
// stride that explains it best.
func breaks(tally []float64, period int) (fewest []int) {
	for k, stride := range []int{1, 2, 3, 4, 6, 12} {
		if k > 0 {
			stride *= period
		}
		if k > 0 && 2*differences*stride > len(tally) {
			break // it would explain a short tally by having no differences
		}
		rest := slices.Clone(tally)
		for range differences {
			for i := len(rest) - 1; i >= stride; i-- {
				rest[i] -= rest[i-stride]
			}
		}
		// The first places have no differences, and a break echoes for as many after it.
		echo := differences * stride
		found := []int{min(echo, len(rest))}
		for i := echo; i < len(rest); i++ {
			isFirst := !slices.ContainsFunc(rest[max(echo, i-echo):i], func(x float64) bool { return x != 0 })
			lasts := i+echo < len(rest) && rest[i+echo] != 0
			if isFirst && rest[i] != 0 || !isFirst && lasts {
				found = append(found, i)
			}
		}
		if k == 0 || len(found) < len(fewest) {
			fewest = found
		}
		if len(fewest) == 1 {
			break
		}
	}
	return fewest
}
