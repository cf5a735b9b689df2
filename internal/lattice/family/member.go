package family

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// HasBar reports whether the truss of some orders has the bar group[index], without building it.
func (f *Family) HasBar(group string, orders, index []int) (bool, error) {
	for _, line := range f.Bars {
		if line.Ref.Group != group || len(line.Ref.Indices) != len(index) {
			continue
		}
		found, err := newLoop(f.Env(orders...), line.Line).reaches(0, line.Ref, index)
		if found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// reaches reports whether some round of the ranges from a depth on gives ref the index.
func (l *loop) reaches(depth int, ref model.Ref, index []int) (bool, error) {
	if depth == len(l.ranges) {
		holds, err := l.env.Holds(l.when)
		if err != nil || !holds {
			return false, err
		}
		label, err := l.label(ref)
		return err == nil && slices.Equal(label.Index.Ints(), index), err
	}
	g := l.ranges[depth]
	from, step, count, err := l.span(g)
	if err != nil {
		return false, err
	}
	first, end := 0, count
	// Mostly the loop's variable is itself an index, and then only one round can match.
	at := slices.IndexFunc(ref.Indices, func(n *expr.Node) bool { return n.Op == expr.Name && n.Name == g.Index })
	if at >= 0 {
		first = max(0, (index[at]-from)/step)
		end = min(count, first+1)
	}
	if end-first > MaxItems {
		return false, tooLarge(g.Pos, "bars")
	}
	for k := first; k < end; k++ {
		l.env.Push(g.Index, rational.Whole(from+k*step))
		found, err := l.reaches(depth+1, ref, index)
		l.env.Pop()
		if found || err != nil {
			return found, err
		}
	}
	return false, nil
}
