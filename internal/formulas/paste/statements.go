package paste

import (
	"slices"
	"strings"
)

// Words that lead to a definition or a remark, and say nothing themselves.
const prose = `where here with and for if when all any every then respectively
где здесь при для если и всех любых любого соответственно`

func isProse(t item) bool {
	return t.kind == word && t.blanks > 0 && t.isWord(strings.Fields(prose)...)
}

func isEquals(t item) bool { return t.is("=", ":=") }

func isRelation(t item) bool { return t.is("=", "==", "!=", "<", "<=", ">", ">=", "≡", "∈") }

func isOperator(t item) bool {
	return t.is("+", "-", "*", "/", "^", "_", "√", "∛", ":=", "..") || isRelation(t)
}

// joinLines drops the gaps from an expression, and one of two signs that stand on both sides of
// a line's end, as Russian typesetting has them. A copy often turns that end into a blank.
func (r *reader) joinLines(items []item) (out []item) {
	gap, broken := false, false
	for k, t := range items {
		if t.isGap() || t.is("&") {
			gap, broken = true, broken || t.kind == lineEnd
			continue
		}
		repeats := len(out) > 0 && t.is("+", "-", "*", "=") && out[len(out)-1].is(t.text)
		repeats = repeats && (gap || t.blanks > 0)
		if repeats && t.is("-") && !gap { // the second may also be the sign of what follows
			negates := r.style.code && k+1 < len(items) && items[k+1].blanks == 0
			repeats = r.otherWay(ruled, t.pos, "a - -h") == negates
		}
		if repeats {
			continue
		}
		if gap {
			t.blanks++
		}
		t.broken = t.broken || broken
		out, gap, broken = append(out, t), false, false
	}
	return out
}

// startsEquation reports whether some items begin with a name and "=".
func startsEquation(items []item) bool {
	items = slices.DeleteFunc(slices.Clone(items[:min(len(items), 16)]), func(t item) bool { return t.is("&") })
	for len(items) > 0 && items[0].isGap() {
		items = items[1:]
	}
	at := slices.IndexFunc(items, isEquals)
	if at < 0 {
		return false
	}
	left := slices.DeleteFunc(items[:at], func(t item) bool { return t.kind == wideGap && t.text == "\n" })
	_, _, isName := loneName(left)
	return isName || isRatioSum(left)
}

// startsRemark reports whether some items begin with a bound on a name, as k ≥ 1 or 1 < k.
func startsRemark(items []item) bool {
	return len(items) >= 2 && (items[0].is("∀") || items[0].kind <= word && isRelation(items[1]) && !isEquals(items[1]))
}

// statements cuts the top of the tree into equations and remarks.
func (r *reader) statements(items []item) (list [][]item) {
	if rest := withoutGaps(items); len(rest) > 0 && rest[0].is("=") { // as in a cell of Excel
		items = rest[1:]
	}
	items = r.withoutGlosses(r.withDivisions(unwrap(withoutArrows(items))))
	var current []item
	var last item // of the current statement, but for gaps
	flush := func() {
		if current = r.joinLines(current); len(current) > 0 {
			list = append(list, current)
		}
		current, last = nil, item{}
	}
	for k, t := range items {
		rest := items[k+1:]
		isOpen := isOperator(last) || last.kind == word && isFunction(last.text)
		switch {
		case t.is(",") && isSeries(current, rest):
			current = append(current, t)
		case t.is(",", ";", ".", ":", "∀") || isProse(t) && r.known[key(t.text)] != t.text:
			flush()
		case t.isGroup("(", "[") && !isOpen && endsHere(last, rest) && isLabel(t) && r.isNumber(t, last, current):
			r.number = "(" + spell(t.parts[0]) + ")"
			if startsEquation(rest) {
				flush()
			}
		case t.isGap() && !isOpen && last.kind != end && (startsEquation(rest) || startsRemark(rest)):
			flush()
		case t.isGap() || t.is("&"):
			current = append(current, t)
		case t.blanks > 0 && r.endsCondition(current) && startsEquation(items[k:]): // for even k S = …
			flush()
			current, last = []item{t}, t
		default:
			current, last = append(current, t), t
		}
	}
	flush()
	return list
}

// withoutArrows rewrites Maple's S := k -> … as S(k) := ….
func withoutArrows(items []item) (out []item) {
	for len(items) > 0 {
		size := 0
		switch {
		case len(items) < 4 || !isEquals(items[0]) || items[1].kind != word && !items[1].isGroup("("):
		case items[2].is("→", "↦"):
			size = 3
		case items[2].is("-") && items[3].is(">") && items[3].blanks == 0:
			size = 4
		}
		if size == 0 {
			out, items = append(out, items[0]), items[1:]
			continue
		}
		arguments := items[1]
		if arguments.kind == word {
			arguments = item{kind: group, text: "(", pos: arguments.pos, parts: [][]item{{arguments}}}
		}
		out, items = append(out, arguments, items[0]), items[size:]
	}
	return out
}

// unwrap takes the brackets off what holds statements, such as (k = 1, 2, …).
func unwrap(items []item) (out []item) {
	for k, t := range items {
		isArgument := k > 0 && (items[k-1].is("_") || items[k-1].kind == word && isFunction(items[k-1].text))
		if !t.isGroup("(", "{", "[") || isArgument || !slices.ContainsFunc(t.parts[0], func(t item) bool { return isRelation(t) || isEquals(t) || isParity(t) }) {
			out = append(out, t)
			continue
		}
		stop := []item{{kind: mark, text: ";", pos: t.pos}}
		out = slices.Concat(out, stop, unwrap(spaced(t.parts[0], item{blanks: 1})), stop)
	}
	return out
}

// isSeries reports whether a comma goes on with k = 1, 2, ….
func isSeries(before, after []item) bool {
	before = slices.DeleteFunc(slices.Clone(before[:min(len(before), 64)]), item.isGap)
	isMember := func(t item) bool { return t.kind == number || t.is(",", "…", "..") }
	if len(before) < 3 || before[0].kind != word || !isEquals(before[1]) || slices.ContainsFunc(before[2:], func(t item) bool { return !isMember(t) }) {
		return false
	}
	return len(after) > 0 && isMember(after[0]) && (len(after) == 1 || isMember(after[1]) || after[1].isGap() || after[1].blanks > 0 || after[1].is(".", ";"))
}

// endsHere reports whether a statement or a line ends before some items, or has not begun.
func endsHere(last item, rest []item) bool {
	return len(rest) == 0 || rest[0].isGap() || rest[0].is(",", ";", ".", ":") || isProse(rest[0]) || rest[0].blanks > 0 && startsEquation(rest) ||
		last.kind == end && slices.ContainsFunc(rest, isEquals) && rest[0].blanks > 0
}
