package paste

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
)

// A left side has one name that nothing defines, the paper's letter for the result. It may be
// scaled, as in EFΔ, S/P or −S.

// force is the symbol of the load. A left side may be divided by it, and is never multiplied.
const force = "P"

// leftSide is what is learnt while one is read.
type leftSide struct {
	letter *expr.Node
}

// isLetterLike reports whether a word is short enough to be a letter, and no product with a slip in it.
func isLetterLike(text string) bool {
	text = strings.TrimRightFunc(text, isDigit)
	_, _, greek := markup.Greek(text)
	return greek || utf8.RuneCountInString(text) == 1 || among("del def", strings.ToLower(text))
}

// scaling parts a word such as EFΔ or ΔEF into known names and one letter. It returns nil if the word is just a name.
func (r *reader) scaling(n name) []string {
	parted := func(text string) ([]string, bool) {
		ways := r.ways(name{item: item{text: text}}, false)
		return append(ways, nil)[0], text == "" || len(ways) == 1
	}
	for from := range n.text[:min(len(n.text), 32)] {
		before, ok := parted(n.text[:from])
		first, _ := utf8.DecodeRuneInString(n.text[from:])
		for to := len(n.text); ok && to > from && (unicode.IsUpper(first) || unicode.Is(unicode.Greek, first) || slices.Contains(before, stiffness)); to-- {
			after, fits := parted(n.text[to:])
			// After the letter a short name is a subscript that has lost its place, as in Δn.
			fits = fits && (after == nil || after[0] == stiffness && n.index == "")
			if fits && len(before)+len(after) > 0 && isLetterLike(n.text[from:to]) && r.find(n.text[from:to]) == "" {
				return slices.Concat(before, []string{n.text[from:to]}, after)
			}
		}
	}
	return nil
}

// resultLetter takes an unknown name on a left side for that of the result.
func (c *cursor) resultLetter(n name) *expr.Node {
	if parts := c.scaling(n); parts != nil {
		items := asItems(parts, n.item)
		items[len(items)-1].text = strings.TrimPrefix(name{item{text: parts[len(parts)-1]}, n.index, n.primes, true}.String(), "_")
		c.push(items...)
		return c.atom()
	}
	stem := n.text
	for _, order := range c.Orders {
		stem = strings.TrimSuffix(stem, order)
	}
	if c.left.letter != nil || !isLetterLike(n.text) && !isLetterLike(stem) && !isLetterLike(strings.SplitN(n.text, "_", 2)[0]) {
		c.unknown(n)
	}
	if t := c.peek(); t.isGroup("(") {
		_, arguments, ok := loneName([]item{{kind: word, text: "x"}, t})
		if ok && !slices.ContainsFunc(arguments, func(a string) bool { return !c.isWhole(expr.Var(a)) }) {
			c.next() // Δ(n)
		} else {
			c.fail(t.pos, "this bracket may be a factor or another order; put a factor before %s, and write the formula for the order itself", n)
		}
	}
	c.left.letter = &expr.Node{Op: expr.Name, Name: n.String(), Pos: n.pos}
	return c.left.letter
}

// readLeft reads a side that may hold the letter of the result, and returns that letter or nil.
func (r *reader) readLeft(items []item, at item) (side, letter *expr.Node) {
	r.left = &leftSide{}
	side = r.expression(items, at)
	letter, r.left = r.left.letter, nil
	return side, letter
}

// solve returns what a letter is, if a side that holds it equals a value.
func (r *reader) solve(side *expr.Node, letter string, value *expr.Node) *expr.Node {
	holds := func(n *expr.Node) bool { return n.Mentions(letter) }
	at := slices.IndexFunc(side.Args, holds)
	switch {
	case side.Op == expr.Name:
		return value
	case at < 0 || slices.ContainsFunc(side.Args[at+1:], holds):
	case side.Op == expr.Neg:
		return r.solve(side.Args[0], letter, placed(expr.Negate(value), value.Pos))
	case side.Op == expr.Div && at == 0:
		return r.solve(side.Args[0], letter, placed(expr.Product(side.Args[1], value), value.Pos))
	case side.Op == expr.Mul:
		scale := expr.Product(slices.Delete(slices.Clone(side.Args), at, at+1)...)
		if value.Op == expr.Div {
			value, scale = value.Args[0], expr.Product(value.Args[1], scale)
		}
		if !side.Mentions(force) {
			return r.solve(side.Args[at], letter, node(expr.Div, value.Pos, value, scale))
		}
	}
	r.fail(side.Pos, "%q is unknown; if it is the result, this side must be a plain multiple of it, such as EF*%[1]s/P", letter)
	return value
}
