// Package tree walks and rewrites expressions. The checker does neither.
package tree

import "github.com/trussform/trussform/internal/formulas/expr"

// Walk calls visit for n and everything in it, outermost first.
func Walk(n *expr.Node, visit func(*expr.Node)) {
	if n == nil {
		return
	}
	visit(n)
	for _, a := range n.Args {
		Walk(a, visit)
	}
}

// Rewrite returns n with parts replaced. Where replace returns nil, the part is kept
// and its arguments are offered in turn.
func Rewrite(n *expr.Node, replace func(*expr.Node) *expr.Node) *expr.Node {
	if n == nil {
		return nil
	}
	if r := replace(n); r != nil {
		return r
	}
	copied := *n
	copied.Args = make([]*expr.Node, len(n.Args))
	for i, a := range n.Args {
		copied.Args[i] = Rewrite(a, replace)
	}
	return &copied
}

// Replace returns n with names replaced by expressions.
func Replace(n *expr.Node, with map[string]*expr.Node) *expr.Node {
	return Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.Op != expr.Name {
			return nil
		}
		return with[part.Name]
	})
}

// Indexed returns the name of a joint or a bar, as L[i − 1]. It is for people, and has no value.
func Indexed(group string, indices ...*expr.Node) *expr.Node {
	if len(indices) == 0 {
		return expr.Var(group)
	}
	return expr.Apply(expr.Index, append([]*expr.Node{expr.Var(group)}, indices...)...)
}
