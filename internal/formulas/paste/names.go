package paste

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// The stiffness, whose halves are often written apart.
const stiffness, modulus, area = "EF", "E", "F"

// key returns what the spellings of a name have in common: mu_1, μ₁ and \mu_{1} are one.
func key(name string) string {
	stem, index, _ := strings.Cut(norm.NFKC.String(name), "_")
	letters := strings.TrimRightFunc(stem, isDigit)
	if letter, _, greek := markup.Greek(letters); greek && letters != expr.Pi {
		stem = norm.NFKC.String(letter) + stem[len(letters):]
	}
	return stem + strings.ReplaceAll(index, "_", "")
}

// name is a word with its subscript and primes.
type name struct {
	item
	index, primes string
	// closed says that the subscript had brackets, so that it is all one.
	closed bool
}

func (n name) String() string {
	if n.index == "" {
		return n.text + n.primes
	}
	return n.text + "_" + n.index + n.primes
}

// takeName returns the name at the start of some items, and how many of them it has.
func takeName(items []item) (n name, size int) {
	n.item, size = items[0], 1
	for size < len(items) {
		t, rest := items[size], items[size+1:]
		for t.is("_") && len(rest) > 0 && rest[0].is("_") { // Maple's a__1
			rest = rest[1:]
		}
		switch {
		case t.is("'"):
			n.primes += "'"
		case t.is("^") && len(rest) > 0 && (spell(rest[:1]) == "'" || spell(rest[:1]) == "*"):
			n.primes, rest = n.primes+"'", rest[1:]
		case t.is("_") && len(rest) > 0 && (rest[0].kind == group || rest[0].kind <= word) && (n.index == "" || !n.closed):
			n.index, n.closed, rest = n.index+spell(rest[:1]), rest[0].kind == group, rest[1:]
		default:
			return n, size
		}
		size = len(items) - len(rest)
	}
	return n, size
}

// bareName returns the name that some items are, if they are nothing else.
func bareName(items []item) (name, bool) {
	if len(items) == 0 || items[0].kind != word {
		return name{}, false
	}
	n, size := takeName(items)
	return n, size == len(items)
}

// loneName is bareName that also takes Maple's C[1], Mathematica's Subscript[C, 1], and A(n) with its arguments.
func loneName(items []item) (n name, arguments []string, ok bool) {
	last := len(items) - 1
	if last < 1 || !items[last].isGroup("(", "[") || items[last-1].is("_") {
		n, ok = bareName(items)
		return n, nil, ok
	}
	n, ok = bareName(items[:last])
	parts := cut(items[last].parts[0], func(t item) bool { return t.is(",") })
	switch {
	case n.text == "Subscript" && len(parts) == 2:
		n.text, n.index = spell(parts[0]), spell(parts[1])
	case items[last].text == "[":
		index := strings.Trim(spell(items[last].parts[0]), `"`)
		n.index += strings.TrimSuffix(strings.ReplaceAll(index, "_,", ","), "_") // Mathematica defines S[k_]
	default:
		for _, part := range parts {
			argument, isName := bareName(part)
			arguments, ok = append(arguments, argument.String()), ok && isName
		}
	}
	return n, arguments, ok && !isFunction(n.text)
}

// learn makes a name known. The first spelling of a key stands for all.
func (r *reader) learn(name string) string {
	if r.known[key(name)] == "" {
		r.known[key(name)] = name
	}
	return r.known[key(name)]
}

// learnOutside makes the names known that have a meaning outside the text.
func (r *reader) learnOutside() {
	for _, name := range slices.Concat(r.Orders, r.Symbols, slices.Sorted(maps.Keys(r.Defined))) {
		r.learn(name)
	}
	if r.known[stiffness] != "" {
		r.learn(modulus)
		r.learn(area)
	}
}

// withOurStiffness returns some tokens with EF for EA, as papers in English have it. No other
// reading is lost: E comes only in that product.
func (r *reader) withOurStiffness(tokens []item) []item {
	const theirArea = "A"
	hasOwn := slices.ContainsFunc(slices.Collect(maps.Values(r.known)), func(name string) bool { return strings.Contains(name, modulus+theirArea) })
	if r.known[stiffness] == "" || r.isOutside(modulus) || hasOwn {
		return tokens
	}
	tokens = slices.Clone(tokens)
	afterModulus := false
	for k, t := range tokens {
		if t.kind != word {
			afterModulus = afterModulus && (t.is("*", "{", "}") || t.kind == command && among(thinSpaces+" cdot", t.text))
			continue
		}
		if rest, found := strings.CutPrefix(t.text, theirArea); found && afterModulus {
			t.text = area + rest
		}
		if !r.isExcelFunction(t) {
			tokens[k].text = strings.ReplaceAll(t.text, modulus+theirArea, stiffness)
		}
		afterModulus = strings.HasSuffix(t.text, modulus) && !r.isExcelFunction(t)
	}
	return tokens
}

func (r *reader) isOutside(name string) bool {
	return slices.Contains(r.Orders, name) || slices.Contains(r.Symbols, name) || r.Defined[name] != nil
}

// learnIndices makes known what may be the index of a sum: "i =" or "i," after its sign.
func (r *reader) learnIndices(items []item, inSum bool) {
	const most = 8
	for k, t := range items {
		inSum = inSum || t.text == "Σ" || t.isWord("sum", "add")
		startsPart := k == 0 || items[k-1].is(",")
		if inSum && r.depth > 0 && t.kind == word && startsPart && k+1 < len(items) && items[k+1].is("=", ",") && r.known[key(t.text)] == "" && len(r.indices) < most {
			r.indices = append(r.indices, r.learn(t.text))
		}
		for _, part := range t.parts {
			r.depth++
			r.learnIndices(part, inSum)
			r.depth--
		}
	}
}

// find returns the known name that a spelling stands for, or "".
func (r *reader) find(spelling string) string {
	if r.isOutside(spelling) { // two of those may share a key
		return spelling
	}
	return r.known[key(spelling)]
}

// ways returns up to two ways to part a name into known ones, and functions. With digits, a
// digit after a name may stand alone, as the power that it was in print.
func (r *reader) ways(n name, digits bool) [][]string {
	const longest = 128 // bytes
	text := n.text + n.index + n.primes
	if len(text) > longest {
		return nil
	}
	tails := make([][][]string, len(text)+1) // the ways for each tail of the text
	tails[len(text)] = [][]string{nil}
	for from := len(text) - 1; from >= 0; from-- {
		if n.index != "" && (from == len(n.text) || from > len(n.text) && n.closed) {
			continue // a subscript stays with its letter
		}
		for to := len(text); to > from; to-- {
			if len(tails[to]) == 0 {
				continue
			}
			part := text[from:to]
			if from < len(n.text) && to > len(n.text) && n.index != "" {
				part = text[from:len(n.text)] + "_" + text[len(n.text):to]
			}
			isPower := digits && from > 0 && len(part) == 1 && part >= "2" && part <= "9" && !isDigit(rune(text[from-1]))
			isHalves := part == modulus && strings.HasPrefix(text[to:], area) && r.known[stiffness] != ""
			if r.find(part) == "" && !isPower && !among("cos sin sqrt pi", part) || isHalves {
				continue
			}
			for _, rest := range tails[to][:min(len(tails[to]), 2-len(tails[from]))] {
				tails[from] = append(tails[from], append([]string{part}, rest...))
			}
		}
	}
	return tails[0]
}

// part puts the names that run together in one back before the cursor.
func (c *cursor) part(n name) {
	ways := c.ways(n, false)
	if len(ways) == 0 {
		ways = c.ways(n, true)
	}
	switch len(ways) {
	case 0:
		c.unknown(n)
	case 1:
		c.push(asItems(ways[0], n.item)...)
	default:
		c.fail(n.pos, "%q is ambiguous: it may be %s or %s; put a space or * between the names", n, strings.Join(ways[0], "*"), strings.Join(ways[1], "*"))
	}
}

// asItems returns the parts of a word as items, each in its place.
func asItems(parts []string, whole item) (items []item) {
	for _, part := range parts {
		t := whole
		t.text = part
		if isDigit(rune(part[0])) {
			t.kind = number
		}
		items = append(items, t)
		whole.pos.Col += utf8.RuneCountInString(part)
		whole.blanks, whole.broken = 0, false
	}
	return items
}

func (r *reader) unknown(n name) {
	if r.style.excel && isCell(n.text) {
		r.fail(n.pos, "%s is a cell; write its symbol in its place, or add a definition such as \"; %[1]s = a\"", n.text)
	}
	latin := n
	latin.text = typo.Latin(n.text)
	if len(r.ways(latin, false)) > 0 {
		r.fail(n.pos, "unknown name %q%s", n, typo.Suggest(n.String(), []string{latin.String()}))
	}
	// The place is where the known names end.
	pos := n.pos
	for size := min(len(n.text), 64) - 1; size > 0; size-- {
		if len(r.ways(name{item: item{text: n.text[:size]}}, false)) > 0 {
			pos.Col += utf8.RuneCountInString(n.text[:size])
			break
		}
	}
	known := slices.Concat(r.Orders, r.Symbols, slices.Sorted(maps.Keys(r.Defined)))
	r.fail(pos, "unknown name in %q%s", n, typo.Choices(n.String(), known))
}

// joinHalves returns n with EF for E and F, which must come as that product alone.
func (r *reader) joinHalves(n *expr.Node, meanings map[string]*expr.Node) *expr.Node {
	if r.isOutside(modulus) || r.isOutside(area) || meanings[modulus] != nil || meanings[area] != nil || !n.Mentions(modulus, area) {
		return n
	}
	if r.imbalance(n) != 0 {
		r.fail(n.Pos, "E and F do not come as the product EF here; to divide by both, write /(E*F)")
	}
	var join func(*expr.Node) *expr.Node
	join = func(part *expr.Node) *expr.Node {
		args := make([]*expr.Node, len(part.Args))
		for k, a := range part.Args {
			args[k] = join(a)
		}
		joined := *part
		joined.Args = args
		switch {
		case part.Op == expr.Name && part.Name == modulus:
			joined.Name = stiffness
		case part.Op == expr.Name && part.Name == area, part.Op == expr.Pow && args[0].IsInt(1):
			return expr.Int(1)
		case part.Op == expr.Mul:
			return placed(expr.Product(args...), part.Pos)
		case part.Op == expr.Div && args[1].IsInt(1):
			return args[0]
		}
		return &joined
	}
	return join(n)
}

// imbalance returns the degree of n in E, less that in F.
func (r *reader) imbalance(n *expr.Node) (degree int) {
	switch n.Op {
	case expr.Name:
		return map[string]int{modulus: 1, area: -1}[n.Name]
	case expr.Div:
		return r.imbalance(n.Args[0]) - r.imbalance(n.Args[1])
	case expr.Pow:
		if k, err := eval.Own().Int(n.Args[1]); n.Args[0].Mentions(modulus, area) && len(n.Args[1].Args) <= 1 && err == nil {
			return k * r.imbalance(n.Args[0])
		}
	}
	for k, a := range n.Args {
		own := r.imbalance(a)
		switch {
		case n.Op == expr.Mul || n.Op == expr.Neg || n.Op == expr.Add && k == 0:
			degree += own
		case own != degree:
			r.fail(a.Pos, "E and F do not come as the product EF here")
		}
	}
	return degree
}

// placed returns a copy of n with a place.
func placed(n *expr.Node, pos source.Pos) *expr.Node {
	copied := *n
	copied.Pos = pos
	return &copied
}
