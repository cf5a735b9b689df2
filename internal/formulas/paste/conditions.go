package paste

import (
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
)

// isParity picks "even" and "odd", and the Russian words with any ending.
func isParity(t item) bool {
	text := strings.TrimPrefix(strings.ReplaceAll(strings.ToLower(t.text), "ё", "е"), "не")
	return t.isWord("even", "odd") || t.kind == word && strings.HasPrefix(text, "четн")
}

// isCondition reports whether a statement that comes before the formula speaks of the orders.
func (r *reader) isCondition(items []item) bool {
	if slices.ContainsFunc(items, isEquals) {
		return slices.Contains(r.Orders, items[0].text) && len(items) > 1 && isEquals(items[1])
	}
	return slices.ContainsFunc(items, isParity) || slices.ContainsFunc(items, isRelation)
}

// endsCondition reports whether some items end in a short condition: "even k", "k is odd" or "k ≥ 2".
func (r *reader) endsCondition(items []item) bool {
	back := func(k int) item {
		if k > len(items) {
			return item{}
		}
		return items[len(items)-k]
	}
	isOrder := func(t item) bool { return t.kind == word && r.isOrder(r.find(t.text)) }
	switch {
	case isParity(back(1)):
		return isOrder(back(2)) || back(2).isWord("is") && isOrder(back(3))
	case back(1).kind == number:
		return isRelation(back(2)) && !isEquals(back(2)) && isOrder(back(3))
	}
	return isOrder(back(1)) && isParity(back(2))
}

func relation(a *expr.Node, op string, b *expr.Node) *expr.Node {
	return placed(expr.Relation(a, op, b), a.Pos)
}

func leaves(x, divisor, remainder *expr.Node) *expr.Node {
	return relation(call("mod", x.Pos, x, divisor), "==", remainder)
}

// condition reads some items, all of them, as something true or false.
func (r *reader) condition(items []item, at item) *expr.Node {
	defer r.deeper(at.pos)()
	items = r.joinLines(items)
	if r.err != nil {
		return &expr.Node{}
	}
	for _, op := range []expr.Op{expr.Or, expr.And} {
		words := map[expr.Op][]string{expr.Or: {"or", "или"}, expr.And: {"and", "и"}}[op]
		parts := cut(items, func(t item) bool { return t.isWord(words...) })
		if len(items) == 2 && items[0].isWord(words...) && items[1].kind == group {
			parts = commas(items[1])
		} else if len(parts) == 1 || len(parts[0]) == 0 {
			continue
		}
		n := node(op, at.pos)
		for _, part := range parts {
			n.Args = append(n.Args, r.condition(part, at))
		}
		return n
	}
	parity := slices.IndexFunc(items, isParity)
	switch {
	case len(items) == 1 && items[0].kind == group:
		return r.condition(items[0].parts[0], items[0])
	case len(items) > 1 && items[0].isWord("not"):
		return node(expr.Not, at.pos, r.condition(items[1:], at))
	case len(items) == 2 && items[0].isWord("eq", "ne") && items[1].kind == group && len(commas(items[1])) == 2:
		sides, op := commas(items[1]), map[bool]string{true: "==", false: "!="}[items[0].isWord("eq")]
		return relation(r.expression(sides[0], at), op, r.expression(sides[1], at))
	case len(items) == 2 && items[0].isWord("type") && items[1].kind == group && slices.ContainsFunc(items[1].parts[0], isParity): // Maple
		return r.condition(slices.Concat(commas(items[1])...), items[1])
	case len(items) == 2 && items[0].isWord("evenq") && items[1].kind == group: // Mathematica
		return leaves(r.expression(items[1].parts[0], items[1]), expr.Int(2), expr.Int(0))
	case len(items) == 2 && items[0].isWord("oddq") && items[1].kind == group:
		return leaves(r.expression(items[1].parts[0], items[1]), expr.Int(2), expr.Int(1))
	case parity >= 0:
		return r.parity(items, parity, at)
	case len(items) > 3 && isEquals(items[1]) && items[2].kind == number && (items[3].kind == number || slices.ContainsFunc(items, isDots)):
		return r.series(r.expression(items[:1], at), items[2:])
	case r.isResidueClass(items):
		order, period, offset := r.residueClass(items)
		return leaves(order, expr.Int(period), expr.Int((offset%period+period)%period))
	}
	return r.over(items, at).comparison()
}

func isDots(t item) bool { return t.is("…", "..") }

// isResidueClass recognises k = 2m and k = 2m + 1, with a letter m that means nothing else.
func (r *reader) isResidueClass(items []item) bool {
	hasRemainder := len(items) == 6 && items[4].is("+", "-") && items[5].kind == number
	if len(items) != 4 && !hasRemainder {
		return false
	}
	isFree := items[3].kind == word && len(items[3].text) == 1 && r.find(items[3].text) == ""
	return isFree && isEquals(items[1]) && items[2].kind == number && r.isOrder(r.find(items[0].text))
}

// residueClass reads such a class as order = period·m + offset.
func (r *reader) residueClass(items []item) (order *expr.Node, period, offset int) {
	period, err := strconv.Atoi(items[2].text)
	if err == nil && len(items) > 4 {
		offset, err = strconv.Atoi(spell(items[4:]))
	}
	if err != nil || period == 0 {
		r.fail(items[2].pos, "expected a whole number in this list of orders")
		period = 1
	}
	return r.expression(items[:1], items[0]), period, offset
}

// valueInClass reads the value of a case for k = 2m + 1, in which m stands for (k − 1)/2.
func (r *reader) valueInClass(value, class []item, at item) *expr.Node {
	order, period, offset := r.residueClass(class)
	letter := r.learn(class[3].text)
	defer delete(r.known, key(letter))
	meaning := expr.Over(expr.Sum(order, expr.Int(-offset)), expr.Int(period))
	return tree.Replace(r.expression(value, at), map[string]*expr.Node{letter: meaning})
}

// parity reads "n is even", "odd n" and their like.
func (r *reader) parity(items []item, at int, in item) *expr.Node {
	remainder := 0
	if t := items[at]; t.isWord("odd") || strings.HasPrefix(strings.ToLower(t.text), "не") {
		remainder = 1
	}
	rest := slices.DeleteFunc(slices.Delete(slices.Clone(items), at, at+1), func(t item) bool {
		return t.isWord(strings.Fields(parityWords)...) && r.find(t.text) == "" || t.is("-")
	})
	return leaves(r.expression(rest, in), expr.Int(2), expr.Int(remainder))
}

// comparison reads a chain such as 1 < n ≤ 15, a congruence, or "n is a multiple of 3".
func (c *cursor) comparison() *expr.Node {
	left := c.sum()
	if c.peek().isWord("is") && c.ahead(2).isWord("multiple") {
		for range strings.Fields("is a multiple of") {
			c.next()
		}
		n := leaves(left, c.sum(), expr.Int(0))
		c.finish()
		return n
	}
	var links []*expr.Node
	for isRelation(c.peek()) && !c.peek().is("∈") {
		op := c.next().text
		right := c.sum()
		if op == "=" || op == "≡" {
			op = "=="
		}
		link := relation(left, op, right)
		if t := c.peek(); t.isGroup("(") && op == "==" { // (mod 3), at which the sum has stopped
			link = leaves(node(expr.Add, left.Pos, left, expr.Negate(right)), c.expression(c.next().parts[0][1:], t), expr.Int(0))
		}
		links, left = append(links, link), right
	}
	if len(links) == 0 {
		c.fail(left.Pos, "this is neither an equation nor a condition on the orders")
		return left
	}
	c.finish()
	return expr.All(links...)
}

// remark reads which orders a text speaks of. It returns nil for "n ∈ ℕ".
func (r *reader) remark(items []item) *expr.Node {
	if len(items) == 3 && items[1].is("∈") && among("N ℕ Z ℤ", items[2].text) {
		r.expression(items[:1], items[0])
		return nil
	}
	if len(items) > 3 && isEquals(items[1]) && slices.ContainsFunc(items[2:], func(t item) bool { return t.is(",", "…", "..") }) {
		return r.series(r.expression(items[:1], items[0]), items[2:])
	}
	return r.condition(items, items[0])
}

// series reads "1, 2, …", "2, 4, …, 20", "1..10" or "1, 3, 5".
func (r *reader) series(x *expr.Node, items []item) *expr.Node {
	var before, after []int
	dots := false
	for _, t := range items {
		n, err := eval.Own().Int(r.expressionOrZero(t))
		switch {
		case isDots(t):
			dots = true
		case t.is(","):
		case t.kind != number || err != nil:
			r.fail(t.pos, "expected a whole number in this list of orders")
		case dots:
			after = append(after, n)
		default:
			before = append(before, n)
		}
	}
	if !dots {
		var each []*expr.Node
		for _, n := range before {
			each = append(each, relation(x, "==", expr.Int(n)))
		}
		return expr.Either(each...)
	}
	step := 1
	if len(before) > 1 {
		step = before[1] - before[0]
	}
	for k, n := range before {
		if step < 1 || n != before[0]+k*step {
			before = nil
		}
	}
	if len(before) == 0 || len(after) > 1 {
		r.fail(items[0].pos, "this list of orders has no even steps from a first one")
		return x
	}
	parts := []*expr.Node{relation(x, ">=", expr.Int(before[0]))}
	if len(after) == 1 {
		parts = append(parts, relation(x, "<=", expr.Int(after[0])))
	}
	if step > 1 {
		parts = append(parts, leaves(x, expr.Int(step), expr.Int(before[0]%step)))
	}
	return expr.All(parts...)
}

func (r *reader) expressionOrZero(t item) *expr.Node {
	if t.kind != number {
		return expr.Int(0)
	}
	return r.expression([]item{t}, t)
}
