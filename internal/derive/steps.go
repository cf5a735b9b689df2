package derive

import (
	"slices"

	"github.com/trussform/trussform/internal/closed"
	"github.com/trussform/trussform/internal/expr"
	"github.com/trussform/trussform/internal/guess"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/typeset"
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
	Recurrence guess.Recurrence
}

// Steps returns the sequences of a branch of a verified formula, at the first orders
// that the branch covers. Verification has shown these to be the exact values.
func Steps(f *typeset.Formula, branch int, orders []closed.Order) (steps []Step) {
	const shown, searched = 10, 5000
	var names []string
	var start []int
	for _, o := range orders {
		names, start = append(names, o.Name), append(start, o.Least)
	}
	covers := func(point []int) bool { return f.Choose(closed.Where(names, point)) == branch }
	// With two orders, a corner of the branch is looked for along the diagonals.
	first := slices.Clone(start)
	for k := 0; len(orders) == 2 && k < 2500 && !covers(first); k++ {
		first = []int{start[0] + k%50, start[1] + k/50}
	}
	for _, c := range f.Branches[branch].Plain.Coefficients {
		node := f.WriteOut(c.Value)
		for axis, o := range orders {
			if !node.Mentions(o.Name) {
				continue
			}
			step, point := Step{Coefficient: c, Along: o.Name}, slices.Clone(first)
			if len(orders) == 2 {
				step.Others = []typeset.Definition{{Name: names[1-axis], Value: expr.Int(first[1-axis])}}
			}
			term := func(n int) (value, error) {
				point[axis] = n
				return closed.Where(names, point).Eval(node)
			}
			for n := first[axis]; n < first[axis]+searched && len(step.At) < shown; n++ {
				if point[axis] = n; covers(point) {
					if v, err := term(n); err == nil {
						step.At, step.Terms = append(step.At, n), append(step.Terms, v)
					}
				}
			}
			if k := len(step.At); k > 0 && step.At[k-1]-step.At[0] == k-1 {
				step.Recurrence = RecurrenceOf(node, func(k int) (value, error) { return term(step.At[0] + k) })
			}
			steps = append(steps, step)
		}
	}
	return steps
}

// RecurrenceOf returns the shortest recurrence of a formula's values, or nil if it has none.
func RecurrenceOf(formula *expr.Node, term func(k int) (value, error)) guess.Recurrence {
	const spare = 8
	longest := 40
	formula.Walk(func(n *expr.Node) {
		if n.IsCall(expr.Periodic) || n.IsCall(expr.Recurrent) || n.Op == expr.Cases || n.IsCall("cos") || n.IsCall("sin") {
			longest = 700
		}
	})
	var terms []rational.Rat
	for count := 20; count <= longest; count *= 2 {
		for len(terms) < count {
			v, err := term(len(terms))
			if err != nil || v.Size() > 0 {
				return nil
			}
			terms = append(terms, v.Coef())
		}
		// A long period can hide behind a short run, so that is never trusted.
		if c, length, ok := guess.Shortest(terms, spare); ok && length == len(c) && (longest == 40 || count >= 160) {
			return c
		}
	}
	return nil
}
