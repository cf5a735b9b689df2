package typeset

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// grid holds something for each combination of remainders of the variables. A nil cell
// is one about which nothing need be said.
type grid[T any] struct { // any: cells are formulas or truth values
	periods []int
	cells   []*T
}

func newGrid[T any](periods []int) grid[T] {
	size := 1
	for _, p := range periods {
		size *= p
	}
	return grid[T]{periods, make([]*T, size)}
}

// place returns the cell of a point.
func (g grid[T]) place(point []int) (k int) {
	for i, p := range g.periods {
		k = k*p + rational.Mod(point[i], p)
	}
	return k
}

// point returns the remainders of a cell.
func (g grid[T]) point(k int) []int {
	point := make([]int, len(g.periods))
	for i, p := range slices.Backward(g.periods) {
		point[i], k = k%p, k/p
	}
	return point
}

// reduce shortens each period as far as the cells allow.
func (g grid[T]) reduce(equal func(a, b T) bool) grid[T] {
	for i := range g.periods {
		for p := 1; p < g.periods[i]; p++ {
			if g.periods[i]%p != 0 {
				continue
			}
			periods := slices.Clone(g.periods)
			periods[i] = p
			smaller, ok := newGrid[T](periods), true
			for k := 0; k < len(g.cells) && ok; k++ {
				if cell, to := g.cells[k], &smaller.cells[smaller.place(g.point(k))]; cell != nil {
					ok = *to == nil || equal(**to, *cell)
					*to = cell
				}
			}
			if ok {
				g = smaller
			}
		}
	}
	return g
}

// where returns the condition that picks the true cells, or nil if none is false.
func where(g grid[bool], names []string) *expr.Node {
	g = g.reduce(func(a, b bool) bool { return a == b })
	// Try one condition a variable, which is what a person would write.
	allowed := make([][]int, len(names))
	var tuples []*expr.Node
	for k, cell := range g.cells {
		if cell == nil || !*cell {
			continue
		}
		var parts []*expr.Node
		for i, r := range g.point(k) {
			allowed[i] = append(allowed[i], r)
			parts = append(parts, remainders(names[i], g.periods[i], []int{r}))
		}
		tuples = append(tuples, expr.All(parts...))
	}
	for k, cell := range g.cells {
		inside := cell != nil && !*cell
		for i, r := range g.point(k) {
			inside = inside && slices.Contains(allowed[i], r)
		}
		if inside {
			return expr.Either(tuples...)
		}
	}
	var parts []*expr.Node
	for i, list := range allowed {
		slices.Sort(list)
		parts = append(parts, remainders(names[i], g.periods[i], slices.Compact(list)))
	}
	return expr.All(parts...)
}

func remainders(name string, period int, list []int) *expr.Node {
	is := func(op string, period, r int) *expr.Node {
		return expr.Relation(expr.Apply("mod", expr.Var(name), expr.Int(period)), op, expr.Int(r))
	}
	if len(list) == period {
		return nil
	}
	if len(list) == period-1 && period > 2 {
		for r := range period {
			if !slices.Contains(list, r) {
				return is("!=", period, r)
			}
		}
	}
	// Whole classes of a shorter period come first: "n is even or n is a multiple of 3".
	var options []*expr.Node
	covered := make([]bool, period)
	for p := 2; p <= period; p++ {
		for r := 0; r < p && period%p == 0; r++ {
			all, news := true, false
			for k := r; k < period; k += p {
				all = all && slices.Contains(list, k)
				news = news || !covered[k]
			}
			for k := r; k < period && all; k += p {
				covered[k] = true
			}
			if all && news {
				options = append(options, is("==", p, r))
			}
		}
	}
	return expr.Either(options...)
}
