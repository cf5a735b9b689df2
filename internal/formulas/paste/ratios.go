package paste

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
)

// Papers define the ratio by which something dies away by an equation and a bound: λ + 1/λ = t, 0 < λ < 1.

// isRatioSum reports whether some items look like λ + 1/λ, in any notation.
func isRatioSum(items []item) bool {
	x, rest, found := strings.Cut(spell(items), "+")
	return found && x != "" && items[0].kind == word && slices.Contains([]string{"1/" + x, "1" + x, x + "^-1", x + "-1"}, rest)
}

// sortRatios finds such pairs among some statements. It makes each equation a definition, and takes its bound out.
func (r *reader) sortRatios(list []*statement) []*statement {
	for _, s := range slices.Clone(list) {
		plus := slices.IndexFunc(s.items, func(t item) bool { return t.is("+") })
		if !s.hasLeft || len(s.sides) != 2 || plus < 1 || plus >= len(s.sides[0]) {
			continue
		}
		letter, arguments, isName := loneName(s.items[:plus])
		if !isName || arguments != nil || r.isOutside(r.find(letter.String())) {
			continue
		}
		x := spell(s.items[:plus])
		positive := "0<" + x + "<1"
		at := slices.IndexFunc(list, func(o *statement) bool {
			bound := spell(o.items) // which has no brackets
			return o.isRemark && (bound == positive || bound == "-1<"+x+"<1" || bound == x+"<1" && o.items[0].isGroup("|"))
		})
		if at < 0 {
			continue
		}
		name := r.find(letter.String())
		if name == "" {
			name = r.learn(letter.String())
		}
		s.names, s.isRatio, s.isPositive = []string{name}, true, spell(list[at].items) == positive
		list = slices.Delete(list, at, at+1)
	}
	return list
}

// parseRatio gives a ratio its value, the root of its equation that lies between −1 and 1.
func (r *reader) parseRatio(s *statement) {
	left, total := r.expression(s.sides[0], s.sides[0][0]), r.expression(s.sides[1], s.items[len(s.items)-1])
	letter, one, two := expr.Var(s.names[0]), expr.Int(1), expr.Int(2)
	s.values = []*expr.Node{one}
	if r.err != nil {
		return
	}
	if !r.same(left, expr.Sum(letter, expr.Over(one, letter))) {
		r.fail(s.pos(), "only an equation like %[1]s + 1/%[1]s = … can define %[1]s; solve this one for it", s.names[0])
	}
	if s.isPositive && r.sign(total) < 0 {
		r.fail(s.pos(), "this equation has no root between 0 and 1")
	}
	d, e := one, expr.Over(two, total) // this serves whatever the signs
	if total.Op == expr.Div && r.sign(total.Args[0]) > 0 {
		d, e = total.Args[0], expr.Product(two, total.Args[1])
	}
	s.values[0] = algebra.RatioNode(d, e, expr.Raise(e, two))
}

// sign returns that of an expression in the names outside the text, or 0 if it is not known.
func (r *reader) sign(n *expr.Node) int {
	v, err := (&eval.Env{Defs: r.Defined, Roomy: true}).Eval(n)
	if err != nil || slices.ContainsFunc(n.FreeNames(), func(use *expr.Node) bool { return !r.isOutside(use.Name) }) {
		return 0
	}
	sign, known := eval.Sign(v)
	if !known {
		return 0
	}
	return sign
}
