package paste

import (
	"slices"
	"strings"
)

// A comma between digits is a decimal one, unless it stands in a list: the arguments of a
// function, a subscript, or the orders in "k = 1,2,3". Where semicolons part the arguments, as in
// a Russian Excel, it is decimal there too.

// commaRole is what a comma between digits first means in some brackets.
type commaRole uint8

const (
	decimalComma commaRole = iota
	argumentComma
	indexComma
)

// joinDecimals returns some items with each number that has commas as one item.
func (r *reader) joinDecimals(items []item, role commaRole) (out []item) {
	for k := 0; k < len(items); k++ {
		t := items[k]
		if len(t.parts) > 0 {
			t.parts = r.joinInside(t, out, role)
		}
		if t.is(",") && role != indexComma && len(out) > 0 && k+1 < len(items) {
			if digits := r.acrossComma(out, t, items[k+1], role); digits != "" {
				out[len(out)-1].text = digits
				k++
				continue
			}
		}
		out = append(out, t)
	}
	return out
}

// joinInside does that for the parts of an item, which follows some others.
func (r *reader) joinInside(t item, before []item, role commaRole) (parts [][]item) {
	var last item
	if len(before) > 0 {
		last = before[len(before)-1]
	}
	isCall := t.kind == group && last.kind == word && (isFunction(last.text) || r.isExcelFunction(last) || last.isWord("eq", "ne", "subscript"))
	for _, part := range t.parts {
		hasSemicolon := isCall && slices.ContainsFunc(part, func(t item) bool { return t.is(";") })
		switch {
		case hasSemicolon:
			role = decimalComma
		case isCall:
			role = argumentComma
		case last.is("_") || last.kind == word && t.isGroup("[") && t.blanks == 0 && !slices.ContainsFunc(part, isOperator):
			role = indexComma
		}
		part = r.joinDecimals(part, role)
		for k := range part {
			if hasSemicolon && part[k].is(";") {
				part[k].text = ","
			}
		}
		parts = append(parts, part)
	}
	return parts
}

// acrossComma returns the number that the items on both sides of a comma make, or "" if they stay two.
func (r *reader) acrossComma(before []item, comma, right item, role commaRole) string {
	left := before[len(before)-1]
	if left.kind != number || right.kind != number || comma.blanks > 0 || strings.ContainsAny(left.text+right.text, ".") || r.endsInListOfOrders(before) {
		return ""
	}
	decimal := left.text + "." + right.text
	switch {
	case right.blanks > 0: // TeX sets 0,5 with a space
		if left.text == "0" && role == decimalComma && r.otherWay(ruled, comma.pos, "0, 5") {
			return decimal
		}
		return ""
	case role == argumentComma:
		if r.otherWay(ruled, comma.pos, "sqrt(0,5)") {
			return decimal
		}
		return ""
	case len(right.text) == len("000") && left.text[0] != '0' && r.otherWay(open, comma.pos, "1,250"):
		return left.text + right.text
	}
	return decimal
}

// endsInListOfOrders reports whether some items end as "k = 1,2" does.
func (r *reader) endsInListOfOrders(items []item) bool {
	const longest = 200 // items that are looked at
	for k := len(items) - 1; k > 0 && k > len(items)-longest; k-- {
		t := items[k]
		if isEquals(t) {
			return items[k-1].kind == word && r.isOrder(r.find(items[k-1].text))
		}
		if t.kind != number && !t.is(",", "…", "..") && !t.isGap() {
			return false
		}
	}
	return false
}
