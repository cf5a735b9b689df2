package paste

import (
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

func node(op expr.Op, pos source.Pos, args ...*expr.Node) *expr.Node {
	return &expr.Node{Op: op, Args: args, Pos: pos}
}

func call(function string, pos source.Pos, args ...*expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: function, Args: args, Pos: pos}
}

// over returns a cursor for the inside of an item.
func (r *reader) over(items []item, at item) *cursor {
	return &cursor{reader: r, items: r.joinLines(items), last: item{pos: at.pos}}
}

// expression reads some items, all of them, as a number.
func (r *reader) expression(items []item, at item) *expr.Node {
	defer r.deeper(at.pos)()
	c := r.over(items, at)
	n := c.sum()
	c.finish()
	return n
}

func (c *cursor) finish() {
	t := c.peek()
	if t.kind != end {
		c.fail(t.pos, "unexpected %s", describe(t))
	}
}

func describe(t item) string {
	if t.kind == end {
		return "the end"
	}
	return strconv.Quote(t.text)
}

func (c *cursor) sum() *expr.Node {
	sum := node(expr.Add, c.peek().pos)
	for len(sum.Args) == 0 || c.peek().is("+", "-") {
		term := c.signed(c.product)
		if c.peek().isWord("mod") || c.peek().is("%") {
			sum, term = c.remainder(sum, term)
		}
		sum.Args = append(sum.Args, term)
	}
	if len(sum.Args) == 1 {
		return sum.Args[0]
	}
	return sum
}

// remainder reads "mod m" after the last term of a sum. To Maple and in print it applies to the
// whole sum; to Python and in a family file, to that term.
func (c *cursor) remainder(before, term *expr.Node) (sum, last *expr.Node) {
	t, sign := c.next(), term
	divisor := c.factors()
	if len(before.Args) > 0 && term.Op == expr.Neg {
		term = term.Args[0]
	}
	if len(before.Args) > 0 && t.kind == word && (term.Op == expr.Const || c.otherWay(open, t.pos, "a + k mod 2")) {
		before.Args = append(before.Args, sign)
		return node(expr.Add, before.Pos), c.extend(call("mod", t.pos, before, divisor))
	}
	last = c.extend(call("mod", t.pos, term, divisor))
	if term != sign {
		last = node(expr.Neg, sign.Pos, last)
	}
	return before, last
}

func (c *cursor) signed(operand func() *expr.Node) *expr.Node {
	const bar = 3 // dashes in a row: no longer signs, but a line that Maple has drawn
	pos, negative := c.peek().pos, false
	isLeading := c.last.kind == end || isOperator(c.last)
	endsInMinus := false
	for signs := 1; c.peek().is("+", "-"); signs++ {
		isLeading = isLeading || signs > 1
		endsInMinus = c.next().is("-")
		negative = negative != endsInMinus
		if signs == bar {
			c.fail(pos, "a formula drawn over several lines cannot be read; write it in one, as Maple's lprint does")
		}
	}
	if endsInMinus && c.takesMinus(isLeading) {
		negative = !negative
	}
	if negative {
		return node(expr.Neg, pos, operand())
	}
	return operand()
}

func (c *cursor) product() *expr.Node { return c.extend(c.factors()) }

// extend reads the rest of a product.
func (c *cursor) extend(n *expr.Node) *expr.Node {
	defer func(depth int) { c.depth = depth }(c.depth)
	for {
		switch t := c.peek(); {
		case c.accept("*"):
			n = times(n, c.signed(c.factors))
		case c.accept("/"):
			c.deeper(t.pos)
			n = c.quotient(n)
		default:
			return n
		}
	}
}

func times(a, b *expr.Node) *expr.Node {
	if a.Op == expr.Mul {
		return node(expr.Mul, a.Pos, append(slices.Clip(a.Args), b)...)
	}
	return node(expr.Mul, a.Pos, a, b)
}

func (c *cursor) startsFactor() bool {
	t := c.peek()
	if t.kind == word {
		return c.find(t.text) == t.text || !t.isWord("mod", "and", "or", "is") && !isParity(t)
	}
	return t.kind == number || t.is("√", "∛") || t.kind >= group && !(t.isGroup("(") && len(t.parts[0]) > 0 && t.parts[0][0].isWord("mod") && !isCall(t.parts[0]))
}

func isAmpersand(t item) bool { return t.is("&") }

func isCall(items []item) bool { return len(items) > 1 && items[1].isGroup("(", "[") }

// factors reads those that stand side by side.
func (c *cursor) factors() *expr.Node {
	first := c.peek()
	return productOf(c.moreFactors(factor{value: c.power(), first: first}))
}

// moreFactors reads those that follow one. Here it shows if a PDF has lost a power or a bar.
func (c *cursor) moreFactors(first factor) []factor {
	defer func(depth int) { c.depth = depth }(c.depth)
	isOutermost := c.depth == 1
	list := []factor{first}
	for c.startsFactor() {
		t, last := c.peek(), &list[len(list)-1].value
		isBare := t.kind == number && !c.ahead(1).is("^")
		startsDivisor := isBare && t.blanks > 0 && c.ahead(1).kind == word && c.ahead(1).blanks == 0 && c.last.kind == group
		isFactor := c.style.powers && t.blanks > 0 && (*last).Op != expr.Const
		switch {
		case len(list) == 1 && c.startsSpacedFraction(*last) && !c.otherWay(ruled, t.pos, "1 1/2"):
			above := c.atom()
			c.next()
			*last = node(expr.Add, (*last).Pos, *last, node(expr.Div, t.pos, above, c.atom()))
		case (t.broken && !(isBare && (*last).Op == expr.Name && c.ahead(1).kind != word) || startsDivisor) && c.otherWay(damaged, t.pos, "a fraction bar seems to be lost here"),
			isOutermost && t.blanks > 0 && c.style.print && c.otherWay(slipped, t.pos, "a fraction bar seems to be lost"):
			c.deeper(t.pos)
			first.value = node(expr.Div, first.value.Pos, productOf(list), c.factors())
			return []factor{first}
		case isBare && !isFactor && c.otherWay(damaged, t.pos, "this number seems to be a power that has lost its place"),
			isNegativeNumber(*last) && t.kind != number && !c.style.latex && c.otherWay(damaged, t.pos, "this seems to be a power that has lost its place"):
			*last = node(expr.Pow, (*last).Pos, *last, c.atom())
		case c.isMixedNumber(*last, t):
			*last = node(expr.Add, (*last).Pos, *last, c.atom())
		default:
			list = append(list, factor{value: c.power(), first: t})
		}
	}
	return list
}

func isNegativeNumber(n *expr.Node) bool { return n.Op == expr.Neg && n.Args[0].Op == expr.Const }

func (c *cursor) power() *expr.Node {
	defer c.deeper(c.peek().pos)()
	base := c.atom()
	if c.peek().is("^") && spell([]item{c.ahead(1)}) == "°" {
		c.next()
		c.next()
		c.push(item{kind: mark, text: "°"})
	}
	if c.accept("°") {
		base = node(expr.Div, base.Pos, times(base, expr.Var(expr.Pi)), expr.Int(180))
	}
	if !c.accept("^") {
		return base
	}
	if c.style.excel && c.ahead(1).is("^") && c.otherWay(open, c.ahead(1).pos, "=a^b^c") { // Excel goes from the left
		base = node(expr.Pow, base.Pos, base, c.atom())
		if !c.accept("^") {
			return base
		}
	}
	return node(expr.Pow, base.Pos, base, c.exponent(base))
}

func (c *cursor) atom() *expr.Node {
	defer c.deeper(c.peek().pos)()
	if c.peek().kind == word {
		return c.word()
	}
	t := c.next()
	switch {
	case t.kind == number:
		x, err := notation.ParseNumber(t.text)
		if err != nil {
			c.fail(t.pos, "%v", err)
		}
		return &expr.Node{Value: x.Value(), Pos: t.pos}
	case t.isGroup("|"):
		return call("abs", t.pos, c.expression(t.parts[0], t))
	case t.isGroup("⌊"):
		return call("floor", t.pos, c.expression(t.parts[0], t))
	case t.isGroup("⌈"):
		return ceiling(c.expression(t.parts[0], t))
	case t.kind == group:
		return c.bracketed(t)
	case t.kind == fraction:
		return node(expr.Div, t.pos, c.expression(t.parts[0], t), c.expression(t.parts[1], t))
	case t.kind == root && len(t.parts) == 2:
		return node(expr.Pow, t.pos, c.expression(t.parts[0], t), node(expr.Div, t.pos, expr.Int(1), c.expression(t.parts[1], t)))
	case t.kind == root:
		return call("sqrt", t.pos, c.expression(t.parts[0], t))
	case t.kind == cases:
		return c.rows(t)
	case t.is("√") && c.peek().isGroup("(") && len(cut(c.peek().parts[0], isAmpersand)) == 2: // Word's √(3&x)
		parts := cut(c.next().parts[0], isAmpersand)
		return node(expr.Pow, t.pos, c.expression(parts[1], t), node(expr.Div, t.pos, expr.Int(1), c.expression(parts[0], t)))
	case t.is("∛"):
		return node(expr.Pow, t.pos, c.radical(t), expr.Over(expr.Int(1), expr.Int(3)))
	case t.is("√"):
		return call("sqrt", t.pos, c.radical(t))
	}
	c.fail(t.pos, "expected a number, a name or \"(\", found %s", describe(t))
	return &expr.Node{Pos: t.pos}
}

// word reads a name or a function.
func (c *cursor) word() *expr.Node {
	if n := c.special(); n != nil {
		return n
	}
	n, size := takeName(c.items)
	// Maple's C[1] and Mathematica's Subscript[C, 1].
	if indexed, _, ok := loneName(c.items[:min(size+1, len(c.items))]); ok && c.ahead(size).isGroup("[") && c.find(indexed.String()) != "" {
		n, size = indexed, size+1
	}
	for range size {
		c.next()
	}
	known := c.find(n.String())
	if known == modulus && !c.isOutside(modulus) && c.peek().kind == word && c.peek().text[:1] == area && c.known[stiffness] != "" {
		c.items = slices.Clone(c.items)
		c.items[0].text, c.items[0].pos = modulus+c.items[0].text, n.pos
		return c.atom()
	}
	switch {
	case known != "":
		return c.letter(known, n.pos)
	case c.left != nil && len(c.ways(n, false)) == 0:
		return c.resultLetter(n)
	}
	c.part(n)
	return c.atom()
}

// letter returns a known name. One that is defined as A(n) may be used so.
func (c *cursor) letter(known string, pos source.Pos) *expr.Node {
	if t := c.peek(); c.takes[known] != nil && t.isGroup("(") {
		_, arguments, _ := loneName([]item{{kind: word, text: known}, t})
		if !slices.Equal(arguments, c.takes[known]) {
			c.fail(t.pos, "%s can be used only with the arguments of its definition; put * before a factor", known)
		}
		c.next()
	}
	return &expr.Node{Op: expr.Name, Name: known, Pos: pos}
}
