package paste

import (
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
)

// A line of text does not show how far a divisor, an exponent or a sign reaches. This file asks
// the questions about that (see readings.go).

// factor is one of those that stand side by side.
type factor struct {
	value *expr.Node
	first item
	// dotted says that a dot or a cross stands before it.
	dotted bool
}

func productOf(list []factor) *expr.Node {
	if len(list) == 1 {
		return list[0].value
	}
	n := node(expr.Mul, list[0].value.Pos)
	for _, f := range list {
		n.Args = append(n.Args, f.value)
	}
	return n
}

// quotient reads what follows a slash. The factors after the first may be in the denominator or not.
func (c *cursor) quotient(above *expr.Node) *expr.Node {
	first := c.peek()
	list := c.moreFactors(factor{value: c.signed(c.power), first: first})
	for !c.style.code && c.peek().is("*") && !c.ahead(1).is("+", "-") {
		c.next()
		first = c.peek()
		list = append(list, c.moreFactors(factor{c.power(), first, true})...)
	}
	size := c.divisorSize(above, list)
	n := node(expr.Div, above.Pos, above, productOf(list[:size]))
	for _, f := range list[size:] {
		n = times(n, f.value)
	}
	return n
}

// divisorSize returns how many of the factors after a slash are in the denominator.
func (c *cursor) divisorSize(above *expr.Node, list []factor) int {
	if len(list) > 1 && above.Op == expr.Const && list[0].value.Op == expr.Const && list[1].first.blanks > 0 && !list[1].dotted {
		s := open
		if c.style.latex || c.style.word { // Maple's latex has 1/2\,a
			s = ruled
		}
		if c.otherWay(s, list[1].first.pos, "1/2 a") {
			return len(list)
		}
		return 1
	}
	for k := 1; k < len(list); k++ {
		t := list[k].first
		s, topic, ends := open, "a/2h", false
		switch {
		case list[k].dotted:
			s, topic, ends = ruled, "a/2·h", true
		case c.style.word:
			s, ends = ruled, t.blanks > 0
		case t.kind != word && t.kind != number && (t.blanks > 0 || k > 1):
			topic, ends = "a/2h (k + 1)", true
		}
		if c.otherWay(s, t.pos, topic) != ends {
			return k
		}
	}
	return len(list)
}

// exponent reads what follows the sign of a power. Without brackets it may run on: 2^2n, (a + h)^3/2, 2^n-1.
func (c *cursor) exponent(base *expr.Node) *expr.Node {
	isBare := c.peek().kind != group
	n := c.signed(c.power)
	if !isBare {
		return n
	}
	isTight := func(marks ...string) bool {
		sign, operand := c.peek(), c.ahead(1)
		return !c.style.latex && sign.is(marks...) && operand.kind == number && sign.blanks+operand.blanks == 0 && !c.ahead(2).is("^")
	}
	const why = "this may belong to the exponent"
	half := ruled
	if c.style.code {
		half = slipped
	}
	if base.Op == expr.Add && n.Op == expr.Const && isTight("/") && c.ahead(1).text == "2" && c.otherWay(half, c.peek().pos, why) {
		c.next()
		return node(expr.Div, n.Pos, n, c.atom())
	}
	if !c.mayBeWhole(base) || c.varies(base) { // a length or an order has only numbers for powers
		return n
	}
	for c.peek().blanks == 0 && c.startsWithOrder() && c.runsOn() {
		n = times(n, c.power())
	}
	if n.Op == expr.Const || c.style.code {
		return n
	}
	if isTight("/") && c.otherWay(slipped, c.peek().pos, why) {
		c.next()
		return node(expr.Div, n.Pos, n, c.atom())
	}
	if isTight("+", "-") && c.otherWay(slipped, c.peek().pos, why) {
		return node(expr.Add, n.Pos, n, c.signed(c.atom))
	}
	return n
}

// runsOn reports whether the name ahead is a part of the exponent before it, as it is in Word.
func (c *cursor) runsOn() bool {
	s := open
	if c.style.word || c.style.latex {
		s = ruled
	}
	return c.otherWay(s, c.peek().pos, "2^2n") != c.style.word
}

// startsWithOrder reports whether the name ahead, or the first of those that run together in it, is an order.
func (c *cursor) startsWithOrder() bool {
	if c.peek().kind != word {
		return false
	}
	n, _ := takeName(c.items)
	first := c.find(n.String())
	if ways := c.ways(n, false); first == "" && len(ways) > 0 {
		first = c.find(ways[0][0])
	}
	return c.isOrder(first) || slices.Contains(c.indices, first)
}

// mayBeWhole is isWhole that also allows the text's own letters, whose values are not known yet.
func (r *reader) mayBeWhole(n *expr.Node) bool {
	return !slices.ContainsFunc(n.FreeNames(), func(use *expr.Node) bool { return r.isOutside(use.Name) && !r.isWhole(use) })
}

// takesMinus reports whether the minus just read belongs to the base of the power ahead, as in
// -1^k, and if so puts both in brackets. Excel reads every leading minus so.
func (c *cursor) takesMinus(isLeading bool) bool {
	minus, size := c.last, 1
	if c.peek().kind == word && c.ahead(1).isGroup("(") {
		size++
	}
	if !c.ahead(size).is("^") {
		return false
	}
	base := c.peek()
	alternates := base.kind == number && (c.ahead(2).kind != number || c.ahead(3).kind == word && c.ahead(3).blanks == 0)
	takes := false
	switch {
	case alternates && base.text == "1" && !isLeading:
		takes = c.otherWay(slipped, minus.pos, "this subtracts a power of 1, but a power of -1 may be meant")
	case alternates && base.text == "1" && c.style.program:
		takes = c.otherWay(slipped, minus.pos, "a program reads -1^n as -(1^n), but (-1)^n may be meant")
	case alternates && base.text == "1": // nobody means a power of 1
		takes = !c.otherWay(open, minus.pos, "-1^k")
	case isLeading && c.style.excel:
		takes = c.otherWay(open, minus.pos, "=-a^2")
	case isLeading && alternates:
		takes = c.otherWay(slipped, minus.pos, "this minus may belong to the base of the power")
	}
	if takes {
		inner := append([]item{minus}, c.items[:size]...)
		c.items = c.items[size:]
		c.push(item{kind: group, text: "(", pos: minus.pos, parts: [][]item{inner}})
	}
	return takes
}

// bracketed reads a group. Round a fraction of the orders, square brackets may also mean its whole
// part, as in older print, and braces what is left.
func (c *cursor) bracketed(t item) *expr.Node {
	n := c.expression(t.parts[0], t)
	if t.text != "[" && !t.isBrace || !c.mayBeWhole(n) || !c.mayBeFraction(n) {
		return n
	}
	floor := call("floor", t.pos, n)
	switch {
	case t.isBrace && c.otherWay(ruled, t.pos, "{k/2}"):
		return node(expr.Add, t.pos, n, node(expr.Neg, t.pos, floor))
	case !t.isBrace && c.otherWay(open, t.pos, "[k/2]"):
		return floor
	}
	return n
}

func (r *reader) mayBeFraction(n *expr.Node) (may bool) {
	tree.Walk(n, func(part *expr.Node) {
		_, isInteger := part.Value.Int()
		isOwnLetter := part.Op == expr.Name && !r.isOutside(part.Name)
		may = may || part.Op == expr.Div || part.IsCall("sqrt") || part.Op == expr.Const && !isInteger || isOwnLetter
	})
	return may
}

// radical reads what follows the sign √, which has no bar to show where it ends.
func (c *cursor) radical(sign item) *expr.Node {
	t, after := c.peek(), c.ahead(1)
	switch {
	case t.kind == word && after.kind != end && !c.style.word && c.otherWay(damaged, sign.pos, "the bar of this root is lost, and with it where the root ends"):
		return c.sum()
	case t.kind == number && after.kind == word && after.blanks == 0 && c.otherWay(ruled, sign.pos, "√2a"):
		return times(c.atom(), c.power())
	case t.kind == word && c.style.word:
		return c.power()
	}
	return c.atom()
}

// isMixedNumber reports whether a whole number and the fraction after it are to be added, as in 2½.
func (c *cursor) isMixedNumber(whole *expr.Node, t item) bool {
	isNumber := func(items []item) bool { return len(items) == 1 && items[0].kind == number }
	isBuilt := t.kind == fraction && isNumber(t.parts[0]) && isNumber(t.parts[1])
	isOneSign := t.isGroup("(") && len(t.parts[0]) == 3 && t.parts[0][1].is("/") && t.parts[0][1].pos == t.pos
	return whole.Op == expr.Const && (isBuilt || isOneSign) && c.otherWay(ruled, t.pos, "2½")
}

// startsSpacedFraction reports whether a proper fraction follows a whole number after a blank, as in 1 1/2.
func (c *cursor) startsSpacedFraction(whole *expr.Node) bool {
	above, slash, below := c.peek(), c.ahead(1), c.ahead(2)
	if whole.Op != expr.Const || above.broken || !slash.is("/") || slash.blanks+below.blanks > 0 || c.ahead(3).is("^") {
		return false
	}
	_, isWhole := whole.Value.Int()
	numerator, errAbove := strconv.Atoi(above.text)
	denominator, errBelow := strconv.Atoi(below.text)
	return isWhole && errAbove == nil && errBelow == nil && numerator < denominator
}
