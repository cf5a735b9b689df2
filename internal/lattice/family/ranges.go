package family

import (
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// loop runs over the ranges of one line.
type loop struct {
	env     *eval.Env
	indices []string
	ranges  []model.Range
	when    *expr.Node
	rounds  int // at the most, once counted
}

func newLoop(env *eval.Env, line model.Line) *loop {
	l := &loop{env: env, ranges: slices.Clone(line.Ranges)}
	for _, g := range line.Ranges {
		l.indices = append(l.indices, g.Index)
	}
	for i, g := range l.ranges {
		l.ranges[i].From, l.ranges[i].To, l.ranges[i].Step = l.fold(g.From), l.fold(g.To), l.fold(g.Step)
	}
	l.when = l.fold(line.If)
	return l
}

// fold evaluates ahead of the loop all that does not change in it.
func (l *loop) fold(n *expr.Node) *expr.Node {
	if len(l.indices) == 0 {
		return n
	}
	return l.env.Fold(n, l.indices)
}

func (l *loop) foldAll(list []*expr.Node) []*expr.Node {
	folded := make([]*expr.Node, len(list))
	for i, n := range list {
		folded[i] = l.fold(n)
	}
	return folded
}

func (l *loop) foldRef(ref model.Ref) model.Ref {
	ref.Indices = l.foldAll(ref.Indices)
	return ref
}

// span returns the first value of a range, its step and its number of values.
func (l *loop) span(g model.Range) (from, step, count int, err error) {
	numbers := [3]int{2: 1}
	for i, n := range []*expr.Node{g.From, g.To, g.Step} {
		if n == nil {
			continue
		}
		numbers[i], err = l.env.Int(n)
		if err != nil {
			return 0, 0, 0, err
		}
		if max(numbers[i], -numbers[i]) > math.MaxInt32 {
			return 0, 0, 0, tooLarge(n.Pos, "joints or bars")
		}
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	if step == 0 {
		return 0, 0, 0, source.Errorf(g.Step.Pos, "the step is zero")
	}
	if to != from && (to < from) != (step < 0) {
		return from, step, 0, nil
	}
	return from, step, (to-from)/step + 1, nil
}

func tooLarge(pos source.Pos, what string) error {
	err := source.Errorf(pos, "this range takes the truss beyond the limit of %d %s", MaxItems, what)
	err.TooLarge = true
	return err
}

// each calls visit with every combination of values of the given ranges.
func (l *loop) each(ranges []model.Range, visit func() error) error {
	if len(ranges) == 0 {
		return visit()
	}
	from, step, count, err := l.span(ranges[0])
	for k := 0; err == nil && k < count; k++ {
		l.env.Meter.Check()
		l.env.Push(ranges[0].Index, rational.Whole(from+k*step))
		err = l.each(ranges[1:], visit)
		l.env.Pop()
	}
	return err
}

// count adds the rounds of the loop to a total without running the innermost range, so
// that a huge one is refused before any work starts.
func (l *loop) count(total *int, what string) error {
	if len(l.ranges) == 0 {
		*total++
	}
	for depth, g := range l.ranges {
		rounds := 0
		if depth == len(l.ranges)-1 {
			rounds = *total
		}
		err := l.each(l.ranges[:depth], func() error {
			_, _, count, err := l.span(g)
			rounds += count
			if err == nil && rounds > MaxItems {
				err = tooLarge(g.Pos, what)
			}
			return err
		})
		if err != nil {
			return err
		}
		if depth == len(l.ranges)-1 {
			*total = rounds
		}
	}
	return nil
}

// run calls visit in each round in which the line's condition holds.
func (l *loop) run(visit func() error) error {
	return l.each(l.ranges, func() error {
		if holds, err := l.env.Holds(l.when); err != nil || !holds {
			return err
		}
		return visit()
	})
}

func (l *loop) label(ref model.Ref) (Label, error) {
	label := Label{ref.Group, Index{size: int32(len(ref.Indices))}}
	for i, n := range ref.Indices {
		k, err := l.env.Int(n)
		if err == nil && int(int32(k)) != k {
			err = source.Errorf(n.Pos, "this number is beyond the limit for an index")
		}
		if err != nil {
			return label, err
		}
		label.Index.at[i] = int32(k)
	}
	return label, nil
}

func (l *loop) vec(parts []*expr.Node) (v model.Vec, err error) {
	for i := 0; i < len(parts) && err == nil; i++ {
		v[i], err = l.env.Eval(parts[i])
	}
	return v, err
}
