package referee

import (
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// ratio is λ = e/(d + √(d² − e²)), by which forces die away along a row of redundants. The formulas
// of a certificate spell it out at each use. The script gives it a name, and knows its equation.
type ratio struct {
	name       string
	e, d, root *expr.Node
}

// ratiosIn returns those that some formulas raise to a power that varies.
func ratiosIn(formulas []*expr.Node) (ratios []ratio) {
	for _, formula := range formulas {
		tree.Walk(exact(formula), func(n *expr.Node) {
			if n.Op != expr.Pow || len(n.Args[1].FreeNames()) == 0 {
				return
			}
			base, _ := unsigned(n.Args[0])
			r, _, isRatio := spelledRatio(base)
			if isRatio && !slices.ContainsFunc(ratios, func(known ratio) bool { return same(known.root, r.root) }) {
				r.name = "lambda " + strconv.Itoa(len(ratios)+1) // with a space, which no name of a family has
				ratios = append(ratios, r)
			}
		})
	}
	return ratios
}

// spelledRatio reads a quotient as a ratio, or as one with a minus sign.
func spelledRatio(n *expr.Node) (_ ratio, isNegated, isRatio bool) {
	if n.Op != expr.Div || n.Args[1].Op != expr.Add || len(n.Args[1].Args) < 2 {
		return ratio{}, false, false
	}
	terms := n.Args[1].Args
	last := len(terms) - 1
	_, _, sign := algebra.SpelledRoot(terms[last])
	e, isNegated := unsigned(n.Args[0])
	return ratio{e: e, d: expr.Sum(terms[:last]...), root: terms[last]}, isNegated, sign > 0
}

// withRatios returns a formula in which some ratios go by their names.
func withRatios(formula *expr.Node, ratios []ratio) *expr.Node {
	return tree.Rewrite(exact(formula), func(n *expr.Node) *expr.Node {
		spelled, isNegated, isRatio := spelledRatio(n)
		for _, r := range ratios {
			isThis := isRatio && same(spelled.root, r.root) && same(spelled.e, r.e) && same(spelled.d, r.d)
			switch {
			case isThis && isNegated:
				return expr.Negate(expr.Var(r.name))
			case isThis:
				return expr.Var(r.name)
			case n.IsCall("sqrt") && same(n, r.root):
				return expr.Sum(expr.Over(r.e, expr.Var(r.name)), expr.Negate(r.d))
			}
		}
		return nil
	})
}

func unsigned(n *expr.Node) (_ *expr.Node, wasNegated bool) {
	if n.Op == expr.Neg {
		return n.Args[0], true
	}
	return n, false
}

func same(a, b *expr.Node) bool { return notation.Plain.Print(a) == notation.Plain.Print(b) }
