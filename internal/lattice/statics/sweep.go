package statics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// Where the redundants are many, self-stresses are wanted that each keep to a panel or a span, so that
// only neighbours act on each other. The bars and links are taken in a sweep along the truss. Each one
// that depends on those before it is a redundant, and its self-stress is the one that reaches back least.
//
// Elimination finds that if, of two columns that lead in one row, the newer stays there and the older goes
// on to be reduced. A column that comes to zero is then made of the newest that can make it.

// Sparse is a state with few members. Its entries are columns, as in a State.
type Sparse []sparse.Entry

// stress is a self-stress, and the places in the sweep of its first member and of its redundant.
type stress struct {
	Sparse
	first, last int
	redundant   int // a column, in which it is 1
}

// column returns the entries of a bar or a link in the equations. Rows count joints in a given order.
func (s *System) column(col int, rank []int) (entries Sparse) {
	t := s.Truss
	add := func(joint int, v rational.Value, axis int) {
		if !v.IsZero() {
			entries = append(entries, sparse.Entry{Index: rank[joint]*t.Dim + axis, Value: v.Div(s.scale[axis])})
		}
	}
	for axis := range t.Dim {
		if link := col - len(t.Bars); link >= 0 {
			add(t.Links[link].Joint, s.links[link][axis], axis)
			continue
		}
		offset := t.Offset(col)[axis]
		add(t.Bars[col].From, offset, axis)
		add(t.Bars[col].To, offset.Neg(), axis)
	}
	slices.SortFunc(entries, func(a, b sparse.Entry) int { return a.Index - b.Index })
	return entries
}

// less returns x − factor·y.
func (x Sparse) less(factor rational.Value, y Sparse) (z Sparse) {
	for len(x) > 0 || len(y) > 0 {
		var e sparse.Entry
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Index < y[0].Index:
			e, x = x[0], x[1:]
		case len(x) == 0 || y[0].Index < x[0].Index:
			e, y = sparse.Entry{Index: y[0].Index, Value: y[0].Value.Mul(factor).Neg()}, y[1:]
		default:
			e, x, y = sparse.Entry{Index: x[0].Index, Value: x[0].Value.Sub(y[0].Value.Mul(factor))}, x[1:], y[1:]
		}
		if !eval.Same(e.Value, rational.Value{}) {
			z = append(z, e)
		}
	}
	return z
}

// At returns the entry of a column.
func (x Sparse) At(col int) rational.Value {
	if k, found := slices.BinarySearchFunc(x, col, func(e sparse.Entry, col int) int { return e.Index - col }); found {
		return x[k].Value
	}
	return rational.Value{}
}

// State returns x with its zeros.
func (s *System) State(x Sparse) State {
	values := make([]rational.Value, len(s.Truss.Bars)+len(s.links))
	for _, e := range x {
		values[e.Index] = e.Value
	}
	return State{{rational.Whole(1), values}}
}

// sweep returns the self-stresses in the order of their redundants.
func (s *System) sweep(fromFar bool) (stresses []stress) {
	type reduced struct {
		rows   Sparse // a combination of columns
		oldest int    // the place of the first of them
	}
	columns, rank := s.sweepOrder(fromFar)
	entries := make([]Sparse, len(columns))
	leading := make([]reduced, s.Truss.Dim*len(rank))
	for place, col := range columns {
		s.lu.Meter.Check()
		entries[place] = s.column(col, rank)
		x := reduced{entries[place], place}
		for len(x.rows) > 0 && leading[x.rows[len(x.rows)-1].Index].rows != nil {
			y := &leading[x.rows[len(x.rows)-1].Index]
			if y.oldest < x.oldest {
				*y, x = x, *y
			}
			x.rows = x.rows.less(x.rows[len(x.rows)-1].Value.Div(y.rows[len(y.rows)-1].Value), y.rows)
		}
		if len(x.rows) > 0 {
			leading[x.rows[len(x.rows)-1].Index] = x
		} else {
			stresses = append(stresses, s.within(stress{nil, x.oldest, place, col}, stresses, columns, entries))
		}
	}
	return stresses
}

// within works a self-stress out from where it begins and ends. Without the redundants of those
// that lie wholly inside, its columns have just that one.
func (s *System) within(x stress, earlier []stress, columns []int, entries []Sparse) stress {
	var places []int
	var rows [][]sparse.Entry
	rowOf := map[int]int{}
	for place := x.first; place <= x.last; place++ {
		k, isRedundant := slices.BinarySearchFunc(earlier, place, func(other stress, place int) int { return other.last - place })
		if isRedundant && earlier[k].first >= x.first {
			continue
		}
		for _, e := range entries[place] {
			if _, seen := rowOf[e.Index]; !seen {
				rowOf[e.Index], rows = len(rows), append(rows, nil)
			}
			rows[rowOf[e.Index]] = append(rows[rowOf[e.Index]], sparse.Entry{Index: len(places), Value: e.Value})
		}
		places = append(places, place)
	}
	var settler sparse.Settler
	if s.Tangled() {
		settler = settle
	}
	lu, err := sparse.FactorWith(context.Background(), rows, len(places), settler) // the values carry the meter
	if err != nil {
		panic(err) // the whole truss has been factored with such pivots
	}
	null := lu.Null()[0]
	for k, v := range null {
		if !eval.Same(v, rational.Value{}) {
			x.Sparse = append(x.Sparse, sparse.Entry{Index: columns[places[k]], Value: v.Div(null[len(null)-1])})
		}
	}
	slices.SortFunc(x.Sparse, func(a, b sparse.Entry) int { return a.Index - b.Index })
	return x
}

// sweepOrder sorts the columns and the joints by their distance along the bars from one end.
func (s *System) sweepOrder(fromFar bool) (columns, rank []int) {
	t := s.Truss
	distance := s.distances(0)
	if fromFar {
		distance = s.distances(slices.Index(distance, slices.Max(distance)))
	}
	joints := make([]int, len(t.Joints))
	for j := range joints {
		joints[j] = j
	}
	slices.SortStableFunc(joints, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	rank = make([]int, len(joints))
	for place, j := range joints {
		rank[j] = place
	}
	ends := func(col int) []int {
		if link := col - len(t.Bars); link >= 0 {
			return []int{rank[t.Links[link].Joint], rank[t.Links[link].Joint]}
		}
		from, to := rank[t.Bars[col].From], rank[t.Bars[col].To]
		return []int{max(from, to), min(from, to)}
	}
	for col := range len(t.Bars) + len(t.Links) {
		columns = append(columns, col)
	}
	slices.SortStableFunc(columns, func(a, b int) int { return slices.Compare(ends(a), ends(b)) })
	return columns, rank
}

// distances returns the shortest way along the bars from a joint to each. The lengths are those at some
// dimensions, in whole millionths, so that like ways tie exactly. They only choose an order.
func (s *System) distances(from int) []int64 {
	const bits, unit = 64, 1e6
	t := s.Truss
	encloser := eval.NewEncloser(bits, algebra.TrialPoint(t.Family.Symbols, 0))
	lengths := make([]float64, len(s.List))
	for k, class := range s.List {
		lengths[k] = 1
		if square := encloser.Enclose(class.Direction.Dot(class.Direction)); square.Sign() > 0 {
			x, _ := square.Middle().Float64()
			lengths[k] = math.Sqrt(x)
		}
	}
	bars := make([][]int, len(t.Joints))
	for k, bar := range t.Bars {
		bars[bar.From], bars[bar.To] = append(bars[bar.From], k), append(bars[bar.To], k)
	}
	distance := slices.Repeat([]int64{-1}, len(t.Joints))
	distance[from] = 0
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, k := range bars[queue[0]] {
			other := t.Bars[k].From + t.Bars[k].To - queue[0]
			way := distance[queue[0]] + 1 + int64(unit*lengths[s.of[k]]*s.ratio[k].Float64())
			if distance[other] < 0 || way < distance[other] {
				distance[other], queue = way, append(queue, other)
			}
		}
	}
	return distance
}

// StartsInside reports whether the first joint lies well away from both ends of the truss.
func (s *System) StartsInside() bool {
	first := s.distances(0)
	farthest := slices.Max(first)
	return 4*slices.Max(s.distances(slices.Index(first, farthest))) > 5*farthest
}
