package paste

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
)

// cursor goes through a list of items. After an error it sees only the end.
type cursor struct {
	*reader
	items []item
	last  item // the one that was taken last
}

func (c *cursor) peek() item { return c.ahead(0) }

func (c *cursor) ahead(k int) item {
	if k < len(c.items) && c.err == nil {
		return c.items[k]
	}
	pos := c.last.pos
	pos.Line, pos.Col = max(pos.Line, 1), max(pos.Col+utf8.RuneCountInString(c.last.text), 1)
	return item{pos: pos}
}

func (c *cursor) next() item {
	t := c.peek()
	if t.kind != end {
		c.last, c.items = t, c.items[1:]
	}
	return t
}

func (c *cursor) accept(marks ...string) bool {
	found := c.peek().is(marks...)
	if found {
		c.next()
	}
	return found
}

func (c *cursor) push(items ...item) { c.items = slices.Concat(items, c.items) }

// shorten leaves just one character in the next number or word, as \frac12 needs.
func (c *cursor) shorten() {
	t := c.peek()
	_, size := utf8.DecodeRuneInString(t.text)
	if t.kind != number && t.kind != word || size == len(t.text) {
		return
	}
	rest, _ := scan(t.text[size:])
	for k := range rest {
		rest[k].pos.Line, rest[k].pos.Col, rest[k].blanks = t.pos.Line, t.pos.Col+rest[k].pos.Col, 0
	}
	t.text = t.text[:size]
	c.next()
	c.push(append([]item{t}, rest...)...)
}

// closings pairs the brackets. That of a set, \{, is a round one by the time it is seen.
const closings = "( ) [ ] { } ⌊ ⌋ ⌈ ⌉ | |"

func lookUp(pairs, key string) (value string, found bool) {
	for pair := range slices.Chunk(strings.Fields(pairs), 2) {
		if pair[0] == key {
			return pair[1], true
		}
	}
	return "", false
}

// tree returns the items of the whole text.
func (r *reader) tree() []item {
	c := &cursor{reader: r, items: respell(withoutWordArrays(r.tokens), r.style)}
	items := c.list(item{})
	if t := c.peek(); t.kind != end {
		r.fail(t.pos, "%q closes nothing", t.text)
	}
	return items
}

// list reads up to the bracket that closes one, and leaves that.
func (c *cursor) list(opening item) (items []item) {
	defer c.deeper(c.peek().pos)()
	for {
		t := c.peek()
		closesBar := t.is("|") && opening.is("|") && len(items) > 0 && items[len(items)-1].kind != mark
		if t.kind == end || t.is(")", "]", "}", "⌋", "⌉") || t.isCommand("end") || closesBar {
			break
		}
		items = c.item(items)
	}
	if at := slices.IndexFunc(items, func(t item) bool { return t.isCommand("over") }); at >= 0 {
		return []item{{kind: fraction, pos: items[at].pos, parts: [][]item{items[:at], items[at+1:]}}}
	}
	return items
}

// item appends what the next token starts.
func (c *cursor) item(items []item) []item {
	t := c.next()
	closing, opens := lookUp(closings, t.text)
	switch {
	case t.kind == command:
		return c.command(t, items)
	case t.is("^") && c.style.latex && c.peek().kind == number:
		if len(c.peek().text) > 1 && !c.otherWay(ruled, t.pos, "a^10") {
			c.shorten()
		}
	case t.kind == mark && opens:
		inner := c.list(t)
		if !c.accept(closing) {
			c.fail(t.pos, "this bracket is never closed")
		}
		isArgument := len(items) > 0 && items[len(items)-1].is("^", "_", "/", "√")
		if _, isName := bareName(inner); t.is("{") && !isArgument && (isName || len(inner) == 0) {
			return append(items, spaced(inner, t)...)
		}
		// Braces are not printed, so {2h}^2 looks like 2h².
		if t.is("{") && !isArgument && c.peek().is("^") && len(inner) > 1 && c.otherWay(ruled, t.pos, "{2h}^2") {
			return append(items, spaced(inner, t)...)
		}
		t.kind, t.parts = group, [][]item{inner}
	}
	return append(items, t)
}

// spaced gives the first of some items the blanks of another.
func spaced(items []item, like item) []item {
	if len(items) > 0 {
		items[0].blanks += like.blanks
	}
	return items
}

// argument reads one of a LaTeX command.
func (c *cursor) argument() []item {
	defer c.deeper(c.peek().pos)()
	for c.peek().kind == lineEnd {
		c.next()
	}
	c.shorten()
	t := c.peek()
	if t.kind == end || t.kind == mark && !t.is("{", "(") {
		c.fail(t.pos, "expected an argument in braces")
		return nil
	}
	items := c.item(nil)
	if len(items) == 1 && items[0].isGroup("{") {
		return items[0].parts[0]
	}
	return items
}

// Commands that stand for one sign or word.
const commandSigns = `cdot * times * ast * centerdot * div / slash / le <= leq <= leqslant <= ge >= geq >= geqslant >= ne != neq != lt < gt >
equiv ≡ in ∈ forall ∀ ldots … dots … cdots … dotsc … dotsb … { ( } ) lbrace ( rbrace ) lbrack [ rbrack ] lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉
vert | lvert | rvert | prime ' circ ° degree ° coloneqq := _ _ % % bmod mod mod mod sum Σ land and wedge and lor or vee or`

// Commands that only choose a size, a font or a little space.
const (
	sizes = "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr mleft mright"
	looks = `displaystyle textstyle scriptstyle limits nolimits allowbreak nobreak nonumber notag hfill hm rm it bf mit sim noindent
mathrm mathit mathbf mathnormal mathbb mathop mathord mathinner boldsymbol bm operatorname boxed ensuremath textbf textit textrm
mathrel mathbin mathsf displaybreak smash`
	thinSpaces = ", ; ! : > thinspace enspace medspace thickspace"
)

func among(names, name string) bool { return slices.Contains(strings.Fields(names), name) }

// respell does what needs no brackets to be matched: it drops looks, and gives signs their plain spelling.
func respell(tokens []item, st style) (out []item) {
	tokens = withoutInnerBraces(tokens)
	blanks := 0
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		sign, isSign := lookUp(commandSigns, t.text)
		letter, _, greek := markup.Greek(t.text)
		switch {
		case t.is("~") || t.kind == lineEnd && st.latex || t.kind == command && (among(thinSpaces, t.text) || strings.TrimSpace(t.text) == ""):
			blanks++
			if t.kind == lineEnd { // in LaTeX it may part two statements, and nothing else
				out = append(out, item{kind: wideGap, text: "\n", pos: t.pos})
			}
			continue
		case t.kind == command && (among(sizes, t.text) || among(looks, t.text)):
			if among(sizes, t.text) && k+1 < len(tokens) && tokens[k+1].is(".") {
				k++
			}
			blanks += t.blanks
			continue
		case t.isCommand("{", "lbrace") && opensRows(tokens[k+1:]):
			t.text = "brace"
		case t.is("$") || t.isCommand("quad", "qquad", "(", ")", "[", "]", "eqno", "leqno", "par"):
			t.kind = wideGap
		case t.isCommand(`\`, "cr", "newline") || t.is("@") && st.word:
			t.kind = rowEnd
		case t.kind == command && isSign:
			t.kind, t.text, t.isBrace = mark, sign, t.isCommand("{", "lbrace")
			if first, _ := utf8.DecodeRuneInString(sign); isLetter(first) {
				t.kind = word
			}
		case t.kind == command && greek && t.text != expr.Pi:
			t.kind, t.text = word, letter
		case t.kind == command && (greek || isFunction(t.text) && t.text != "sqrt" && t.text != "cases"):
			t.kind = word
		}
		t.blanks, blanks = t.blanks+blanks, 0
		out = append(out, t)
		if t.isGap() {
			blanks++
		}
	}
	return out
}

func opensRows(tokens []item) bool {
	at := slices.IndexFunc(tokens, func(t item) bool { return !t.is("{") && t.kind != lineEnd })
	return at >= 0 && tokens[at].isCommand("begin")
}

// withoutInnerBraces drops the braces of MathType's \left( { … } \right), which may end in the middle of a sum.
func withoutInnerBraces(tokens []item) (out []item) {
	var open []int
	dropped := map[int]bool{}
	for k, t := range tokens {
		if t.is("{") {
			open = append(open, k)
		} else if t.is("}") && len(open) > 0 {
			first := open[len(open)-1]
			open = open[:len(open)-1]
			isCut := k+2 < len(tokens) && first >= 2 && (tokens[first-1].is(".") || tokens[k+2].is("."))
			dropped[first] = isCut && tokens[first-2].isCommand("left") && tokens[k+1].isCommand("right")
			dropped[k] = dropped[first]
		}
	}
	for k, t := range tokens {
		if !dropped[k] {
			out = append(out, t)
		}
	}
	return out
}

func (c *cursor) command(t item, items []item) []item {
	switch t.text {
	case "frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac":
		t.kind, t.parts = fraction, [][]item{c.skipGaps().argument(), c.skipGaps().argument()}
	case "sqrt":
		var degree [][]item
		if c.skipGaps().peek().is("[") {
			degree = append(c.item(nil), item{})[0].parts
		}
		t.kind, t.parts = root, append([][]item{c.argument()}, degree...)
	case "text", "mbox", "hbox", "textnormal", "intertext", "shortintertext":
		return append(items, spaced(c.argument(), item{blanks: 1})...)
	case "pmod":
		return slices.Concat(items, []item{{kind: group, text: "(", pos: t.pos, parts: [][]item{append([]item{{kind: word, text: "mod", pos: t.pos}}, c.argument()...)}}})
	case "bar", "overline", "hat", "tilde", "widetilde":
		return append(items, spaced(accented(c.argument(), t), t)...)
	case "tag":
		c.accept("*")
		c.number = "(" + spell(c.argument()) + ")"
		t.kind = wideGap
	case "label", "hspace", "vspace", "phantom", "vphantom", "hphantom":
		c.accept("*")
		c.skipBraces()
		t.kind = wideGap
	case "begin":
		return c.environment(t, items)
	case "over", "brace":
	default:
		c.fail(t.pos, "unknown LaTeX command \\%s", t.text)
	}
	return append(items, t)
}

func (c *cursor) skipGaps() *cursor {
	for c.peek().kind == wideGap && c.peek().text == "\n" {
		c.next()
	}
	return c
}

// skipBraces passes over an argument that is no mathematics, and returns its text.
func (c *cursor) skipBraces() (text string) {
	if !c.accept("{") {
		c.fail(c.peek().pos, "expected an argument in braces")
	}
	for depth := 1; c.peek().kind != end; {
		t := c.next()
		if t.is("{") {
			depth++
		} else if t.is("}") {
			depth--
		}
		if depth == 0 {
			break
		}
		text += t.text
	}
	return text
}

// accented returns a name with a prime for its accent. Over 1, n a line means a range, and a
// tilde is how Maple marks a symbol with assumptions.
func accented(items []item, accent item) []item {
	if at := slices.IndexFunc(items, func(t item) bool { return t.is(",") }); at >= 0 {
		items[at].text = ".."
		return items
	}
	if accent.text == "tilde" {
		return items
	}
	return append(items, item{kind: mark, text: "'", pos: accent.pos})
}

// environment reads from \begin to \end. After "=", rows in a brace are cases; any others are just lines.
func (c *cursor) environment(begin item, items []item) []item {
	name := strings.TrimSuffix(c.skipBraces(), "*")
	if c.peek().is("[") && among("t b c", c.ahead(1).text) && c.ahead(2).is("]") { // how it is aligned
		c.items = c.items[3:]
	}
	if name == "array" || strings.HasPrefix(name, "alignat") || name == "alignedat" {
		c.skipBraces()
	}
	inner := c.list(begin)
	if !c.next().isCommand("end") {
		c.fail(begin.pos, "this \\begin has no \\end")
	}
	c.skipBraces()
	braced := name == "cases" || name == "dcases"
	if last := len(items) - 1; last >= 0 && items[last].isCommand("brace") {
		items, braced = items[:last], true
	}
	before := slices.DeleteFunc(slices.Clone(items), func(t item) bool { return t.isGap() || t.is("&") })
	if braced && (len(before) == 0 && !startsEquation(inner) || len(before) > 0 && !before[len(before)-1].is(",", ".", ";") && !isProse(before[len(before)-1])) {
		begin.kind, begin.parts = cases, cut(inner, func(t item) bool { return t.kind == rowEnd })
		return append(items, begin)
	}
	gap := []item{{kind: rowEnd, pos: begin.pos}}
	return slices.Concat(items, gap, inner, gap)
}

// cut parts some items at those that are picked.
func cut(items []item, picked func(item) bool) (parts [][]item) {
	for {
		at := slices.IndexFunc(items, picked)
		if at < 0 {
			return append(parts, items)
		}
		parts, items = append(parts, items[:at]), items[at+1:]
	}
}

// spell returns the text of some items, with no blanks and no brackets.
func spell(items []item) string {
	var b strings.Builder
	for _, t := range items {
		if t.kind <= mark {
			b.WriteString(t.text)
		}
		for _, part := range t.parts {
			b.WriteString(spell(part))
		}
	}
	return b.String()
}
