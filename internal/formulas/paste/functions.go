package paste

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// synonyms gives the functions of other programs, and of Russian print, the names by which they go here.
const synonyms = `tg tan ctg cot sec sec csc csc cosec csc log ln ceil ceil ceiling ceil irem mod modp mod iquo quotient quotient quotient
harmonicnumber harmonic add sum σ sum pow power power power rational rational fraction rational integer same
piecewise piecewise cases cases`

const angles = "cos sin tan cot sec csc"

// function returns the name here of a function, or "".
func function(text string) string {
	lower := strings.ToLower(text)
	if ours, found := lookUp(synonyms, lower); found && text != "σ" {
		return ours
	}
	if notation.IsFunction(lower) {
		return lower
	}
	return ""
}

func isFunction(text string) bool { return function(text) != "" }

func ceiling(n *expr.Node) *expr.Node {
	return node(expr.Neg, n.Pos, call("floor", n.Pos, node(expr.Neg, n.Pos, n)))
}

// special reads a word that is no name of the family or the text, but a function or a constant. It returns nil for any other.
func (c *cursor) special() *expr.Node {
	t := c.peek()
	whole, _ := takeName(c.items)
	if c.find(whole.String()) != "" && !(t.text == "S" && c.ahead(1).isGroup("(") && c.style.code) {
		return nil
	}
	switch f := function(t.text); {
	case t.isWord(expr.Pi):
		return &expr.Node{Op: expr.Name, Name: expr.Pi, Pos: c.next().pos}
	case t.isWord("undefined", "nan", "indeterminate"):
		return node(expr.Undefined, c.next().pos)
	case t.text == "S" && c.ahead(1).isGroup("(") && c.left == nil: // SymPy's exact number
		c.next()
		return c.atom()
	case t.text == "H" && c.ahead(1).is("_") && c.left == nil && c.ahead(2).kind != end:
		return c.harmonic()
	case f == "sum" && (c.ahead(1).is("_") || c.ahead(1).is("^")):
		return c.bigSum()
	case among(angles, f):
		return c.trigonometric(f)
	case f != "" && c.ahead(1).isGroup("(", "[", "{"):
		return c.apply(f, c.next().pos, c.next())
	}
	return nil
}

func commas(t item) [][]item { return cut(t.parts[0], func(t item) bool { return t.is(",") }) }

// tuple returns the members of (a, b) or {a, b}, or the items themselves as the only one.
func tuple(items []item) [][]item {
	items = slices.DeleteFunc(slices.Clone(items), item.isGap)
	if len(items) == 1 && items[0].kind == group {
		return commas(items[0])
	}
	return [][]item{items}
}

func (c *cursor) apply(f string, pos source.Pos, brackets item) *expr.Node {
	parts := commas(brackets)
	switch f {
	case "sum":
		return c.sumOf(parts, brackets)
	case "piecewise", "cases":
		return c.piecewise(f, parts, brackets)
	}
	var args []*expr.Node
	for _, part := range parts {
		args = append(args, c.expression(part, brackets))
	}
	least, most := notation.Arity(f)
	if least == 0 {
		least = 1
		if among("quotient power rational", f) {
			least = 2
		}
		most = least
	}
	if len(args) < least || len(args) > most {
		c.fail(pos, "%s takes %s, not %d", f, diagnostic.Count(least, "argument"), len(args))
		return args[0]
	}
	switch f {
	case "same":
		return args[0]
	case "ceil":
		return ceiling(args[0])
	case "power":
		return node(expr.Pow, pos, args...)
	case "rational":
		return node(expr.Div, pos, args...)
	case "quotient":
		return call("floor", pos, node(expr.Div, pos, args...))
	}
	return call(f, pos, args...)
}

// sumOf reads the arguments "body, i, 1, n", "body, i = 1..n" or "body, (i, 1, n)".
func (c *cursor) sumOf(parts [][]item, at item) *expr.Node {
	limits := parts[1:]
	if len(limits) == 1 {
		limits = tuple(limits[0])
	}
	if len(limits) == 1 {
		limits = cut(limits[0], func(t item) bool { return t.is("=", "..") })
	}
	if len(limits) != 3 {
		c.fail(at.pos, "write a sum as sum(TERM, i = 1..n)")
		return &expr.Node{Pos: at.pos}
	}
	return call("sum", at.pos, c.expression(parts[0], at), c.index(limits[0], at), c.expression(limits[1], at), c.expression(limits[2], at))
}

func (c *cursor) index(items []item, at item) *expr.Node {
	index := c.expression(items, at)
	if index.Op != expr.Name || index.Name == expr.Pi {
		c.fail(index.Pos, "expected the index of the sum")
	}
	return index
}

// bigSum reads Σ with its limits below and above, and the term after it.
func (c *cursor) bigSum() *expr.Node {
	sign := c.next()
	var below [][]item
	var above *expr.Node
	for range 2 {
		if c.accept("^") {
			above = c.atom()
		} else if c.accept("_") && c.peek().kind == group {
			below = cut(c.next().parts[0], isEquals)
		}
	}
	if len(below) != 2 || above == nil {
		c.fail(sign.pos, `write a sum as \sum_{i=1}^{n}`)
		return &expr.Node{Pos: sign.pos}
	}
	return call("sum", sign.pos, c.signed(c.product), c.index(below[0], sign), c.expression(below[1], sign), above)
}

// harmonic reads H with a subscript, and perhaps an order in brackets above.
func (c *cursor) harmonic() *expr.Node {
	n := call("harmonic", c.next().pos)
	c.next()
	n.Args = append(n.Args, c.atom())
	if above := c.ahead(1); c.peek().is("^") && above.kind == group && len(above.parts[0]) == 1 && above.parts[0][0].isGroup("(") {
		c.next()
		n.Args = append(n.Args, c.atom())
	}
	return n
}

// trigonometric reads cos and its like. In print a power comes before the angle, which often has no brackets: cos² πn.
func (c *cursor) trigonometric(f string) *expr.Node {
	t := c.next()
	var exponent *expr.Node
	if c.accept("^") {
		exponent = c.atom()
	}
	angle := c.angle()
	of := func(f string) *expr.Node { return call(f, t.pos, angle) }
	n := of(f)
	switch f {
	case "sec":
		n = node(expr.Div, t.pos, expr.Int(1), of("cos"))
	case "csc":
		n = node(expr.Div, t.pos, expr.Int(1), of("sin"))
	}
	if exponent != nil {
		return node(expr.Pow, t.pos, n, exponent)
	}
	return n
}

// angle reads the argument of a function. With no brackets it runs until it has a symbol, or π and another name.
func (c *cursor) angle() *expr.Node {
	if t := c.peek(); t.isGroup("[") { // the function's own brackets, which mean no whole part
		return c.expression(c.next().parts[0], t)
	}
	if c.peek().kind == group {
		return c.atom()
	}
	angle := c.power()
	isWhole := func() bool {
		hasPi := false
		tree.Walk(angle, func(n *expr.Node) { hasPi = hasPi || n.Op == expr.Name && n.Name == expr.Pi })
		return !c.isWhole(angle) && !angle.Mentions(c.indices...) || hasPi && (len(angle.FreeNames()) > 0 || angle.Op == expr.Div && c.last.is("°"))
	}
	for c.startsFactor() && !isWhole() {
		angle = times(angle, c.power())
	}
	if c.peek().is("/") && !c.otherWay(open, c.peek().pos, "cos πk/2") {
		c.next()
		return node(expr.Div, angle.Pos, angle, c.power())
	}
	return angle
}

// piecewise reads our cases(value, condition, …), Maple's piecewise(condition, value, …), SymPy's pairs, or Mathematica's list of pairs.
func (c *cursor) piecewise(f string, parts [][]item, at item) *expr.Node {
	n := node(expr.Cases, at.pos)
	var flat [][]item
	switch {
	case f == "cases":
		flat = parts
	case at.text == "[":
		for _, pair := range tuple(parts[0]) {
			flat = append(flat, tuple(pair)...)
		}
		flat = append(flat, parts[1:]...)
	case len(tuple(parts[0])) == 2:
		for _, pair := range parts {
			flat = append(flat, tuple(pair)...)
		}
	default:
		for pair := range slices.Chunk(slices.Clone(parts), 2) {
			slices.Reverse(pair)
			flat = append(flat, pair...)
		}
	}
	for pair := range slices.Chunk(flat, 2) {
		if c.addCase(n, pair[0], slices.Concat(pair[1:]...), at) {
			return n
		}
	}
	if f == "piecewise" && (at.text == "[" || len(tuple(parts[0])) != 2) {
		n.Args = append(n.Args, expr.Int(0)) // as both systems have it
	}
	return n
}

// addCase reports whether the case that it adds is the last, which has no condition.
func (c *cursor) addCase(n *expr.Node, value, condition []item, at item) bool {
	if c.isResidueClass(condition) {
		n.Args = append(n.Args, c.valueInClass(value, condition, at))
	} else {
		n.Args = append(n.Args, c.expression(value, at))
	}
	if len(condition) == 0 || isOtherwise(condition) {
		return true
	}
	n.Args = append(n.Args, c.condition(condition, at))
	return false
}

func isOtherwise(condition []item) bool {
	return among("true otherwise else иначе впротивномслучае востальныхслучаях остальных", strings.ToLower(spell(condition)))
}

// rows reads the cases of LaTeX: on each row a value, and after & or a comma its condition.
func (c *cursor) rows(t item) *expr.Node {
	n := node(expr.Cases, t.pos)
	isFiller := func(t item) bool {
		return t.is("&", ",", ";", ".") || t.isGap() || isProse(t) && !t.isWord("and", "и")
	}
	isClosed := false
	for _, row := range t.parts {
		for len(row) > 0 && isFiller(row[0]) {
			row = row[1:]
		}
		at := slices.IndexFunc(row, func(t item) bool { return isFiller(t) && t.text != "\n" })
		if at < 0 {
			at = len(row)
		}
		if len(row) > 0 && isClosed {
			c.fail(row[0].pos, "this case comes after one that has no condition")
		}
		if len(row) > 0 {
			isClosed = c.addCase(n, row[:at], slices.DeleteFunc(slices.Clone(row[at:]), isFiller), t)
		}
	}
	if len(n.Args) == 0 {
		c.fail(t.pos, "there are no cases")
	}
	return n
}
