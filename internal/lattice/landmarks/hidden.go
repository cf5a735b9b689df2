package landmarks

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
)

// Some decisions are not written as such. A root of a square is an absolute value, a divisor
// can vanish, and 0ˣ is 1 at x = 0 alone. Those on polynomials are decided with the cells. The
// others are watched here.

// has reports whether a test holds anywhere in n, or in the definitions that it uses.
func (m *machine) has(n *expr.Node, s scope, test func(*expr.Node) bool) (found bool) {
	seen := map[string]bool{}
	var visit func(*expr.Node)
	visit = func(part *expr.Node) {
		found = found || test(part)
		if part.Op == expr.Name && s[part.Name] == nil && !seen[part.Name] {
			seen[part.Name] = true
			tree.Walk(m.defs[part.Name], visit)
		}
	}
	tree.Walk(n, visit)
	return found
}

// varies reports whether n depends on an order or an index.
func (m *machine) varies(n *expr.Node, s scope) bool {
	return m.has(n, s, func(part *expr.Node) bool {
		return part.Op == expr.Name && (s[part.Name] != nil || slices.Contains(m.orders, m.names[part.Name]))
	})
}

// isTranscendental reports whether n holds a part that varies, and is no polynomial even in a residue class.
func (m *machine) isTranscendental(n *expr.Node, s scope) bool {
	return m.has(n, s, func(part *expr.Node) bool {
		if part.Op == expr.Pow {
			base := part.Args[0]
			alternates := base.Op == expr.Neg && base.Args[0].IsInt(1)
			return !alternates && m.varies(part.Args[1], s)
		}
		return (part.IsCall("ln") || part.IsCall("harmonic") || part.IsCall("sum")) && m.varies(part, s)
	})
}

func (m *machine) isRoot(n *expr.Node, s scope) bool {
	isFraction := func(part *expr.Node) bool {
		_, whole := part.Value.Int()
		return part.Op == expr.Div || part.Op == expr.Const && !whole
	}
	return n.IsCall("sqrt") || n.Op == expr.Pow && m.has(n.Args[1], s, isFraction)
}

// watchHidden makes the compiled arguments of n tally the decision that n hides, if any.
func (m *machine) watchHidden(n *expr.Node, s scope, args []func() float64) {
	watch := func(k int, decide func(float64) bool) {
		arg, tally := args[k], m.tally()
		args[k] = func() float64 {
			x := arg()
			if decide(x) {
				*tally++
			}
			return x
		}
	}
	switch {
	case m.isRoot(n, s) && m.isTranscendental(n.Args[0], s):
		// Where the root is |f| and f changes sign, what stands under it stops falling.
		m.hasKinks = true
		var before float64
		watch(0, func(x float64) bool {
			falls := x < before && compare(x, before) != 0
			before = x
			return falls
		})
	case n.Op == expr.Div && m.isTranscendental(n.Args[1], s):
		watch(1, func(x float64) bool { return x == 0 })
	case n.Op == expr.Pow && m.varies(n.Args[1], s) && (n.Args[0].IsInt(0) || m.varies(n.Args[0], s)):
		watch(1, func(x float64) bool { return compare(x, 0) == 0 })
	}
}
