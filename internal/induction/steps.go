package induction

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Step is what a paper shows of one coefficient along one order: its sequence, and the
// recurrence that the sequence satisfies.
type Step struct {
	typeset.Coefficient
	Along string
	// Others holds the values at which the other order is held.
	Others []typeset.Definition
	At     []int
	Terms  []value
	// Recurrence is empty if there is none with constant coefficients.
	Recurrence recurrence.Recurrence
}

// Steps returns the sequences of a branch of a verified formula, at the first orders
// that the branch covers. Verification has shown these to be the exact values.
func Steps(f *typeset.Formula, branch int, orders []search.Order) (steps []Step) {
	// Papers show about ten terms. The others are round numbers that bound the search for
	// orders that the branch covers: along one order, and in a square of two.
	const shown, searched, side = 10, 5000, 50
	var names []string
	var start []int
	for _, o := range orders {
		names = append(names, o.Name)
		start = append(start, o.Least)
	}
	covers := func(point []int) bool { return f.Choose(piecewise.Where(names, point)) == branch }
	// With two orders, a corner of the branch is looked for along the diagonals.
	first := slices.Clone(start)
	for k := 0; len(orders) == 2 && k < side*side && !covers(first); k++ {
		first = []int{start[0] + k%side, start[1] + k/side}
	}
	// A ratio keeps its letter in the terms.
	bare := typeset.Formula{Sequences: f.Sequences, Lengths: slices.DeleteFunc(slices.Clone(f.Lengths), typeset.Definition.IsRatio)}
	for _, c := range f.Branches[branch].Plain.Coefficients {
		node := bare.WriteOut(c.Value)
		for axis, o := range orders {
			if !node.Mentions(o.Name) {
				continue
			}
			step := Step{Coefficient: c, Along: o.Name}
			point := slices.Clone(first)
			if len(orders) == 2 {
				step.Others = []typeset.Definition{{Name: names[1-axis], Value: expr.Int(first[1-axis])}}
			}
			term := func(n int) (value, error) {
				point[axis] = n
				return piecewise.Where(names, point).Eval(node)
			}
			for n := first[axis]; n < first[axis]+searched && len(step.At) < shown; n++ {
				point[axis] = n
				if covers(point) {
					if v, err := term(n); err == nil {
						step.At = append(step.At, n)
						step.Terms = append(step.Terms, v)
					}
				}
			}
			if k := len(step.At); k > 0 && step.At[k-1]-step.At[0] == k-1 {
				step.Recurrence = recurrence.Of(nil, node, func(k int) (value, error) { return term(step.At[0] + k) })
			}
			steps = append(steps, step)
		}
	}
	return steps
}
