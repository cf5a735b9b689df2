package paste

import (
	"regexp"
	"slices"
	"strings"
)

// Excel's functions are rewritten as ours before anything is parsed.

// excelNames pairs the name of each function in a Russian Excel with the English one.
const excelNames = `КОРЕНЬ SQRT СТЕПЕНЬ POWER ОСТАТ MOD ЧАСТНОЕ QUOTIENT ЦЕЛОЕ INT ОТБР TRUNC ОКРУГЛВНИЗ ROUNDDOWN ОКРУГЛВВЕРХ ROUNDUP
ОКРВНИЗ FLOOR ОКРВВЕРХ CEILING МИН MIN МАКС MAX СУММ SUM СУММКВ SUMSQ ПРОИЗВЕД PRODUCT ПИ PI РАДИАНЫ RADIANS LOG LOG
ЕСЛИ IF ЕЧЕТН ISEVEN ЕНЕЧЕТ ISODD И AND ИЛИ OR НЕ NOT`

// excelName returns the English name of the function that a word may be, or "". Excel writes them
// in capitals; other text has words of its own that are spelt the same.
func (r *reader) excelName(t item) string {
	upper := strings.ToUpper(t.text)
	if t.kind != word || (upper != t.text || among("SUM LOG", upper)) && !r.style.excel || r.find(t.text) != "" {
		return ""
	}
	for pair := range slices.Chunk(strings.Fields(excelNames), 2) {
		if slices.Contains(pair, strings.ReplaceAll(upper, "Ё", "Е")) {
			return pair[1]
		}
	}
	return ""
}

func (r *reader) isExcelFunction(t item) bool { return r.excelName(t) != "" }

// withoutExcel returns some items with each call of those functions rewritten.
func (r *reader) withoutExcel(items []item) (out []item) {
	for _, t := range items {
		t.parts = slices.Clone(t.parts)
		for k, part := range t.parts {
			t.parts[k] = r.withoutExcel(part)
		}
		last := len(out) - 1
		if t.isGroup("(") && last >= 0 && r.isExcelFunction(out[last]) {
			t, out = r.excelCall(out[last], t), out[:last]
		}
		out = append(out, t)
	}
	return out
}

// excelCall returns a call as one bracket in our own words.
func (r *reader) excelCall(function, brackets item) item {
	const longestRepeated = 200 // characters of an argument that is written out several times
	name, args := r.excelName(function), commas(brackets)
	if len(brackets.parts[0]) == 0 {
		args = nil
	}
	pattern := excelPattern(name, args)
	if pattern == "" || len(args) > 0 && strings.Count(pattern, "X")+strings.Count(pattern, "Y") > 2 && len(spell(brackets.parts[0])) > longestRepeated {
		r.fail(function.pos, "%s cannot be read with these arguments", function.text)
		return brackets
	}
	tokens, _ := scan(pattern)
	tree := newReader(tokens, style{}, Names{}).tree()
	return item{kind: group, text: "(", pos: function.pos, blanks: function.blanks, parts: [][]item{filled(tree, args, function)}}
}

// excelPattern returns what a call means, or "". X, Y and Z are the first arguments, and N the next of any number.
func excelPattern(name string, args [][]item) string {
	each := func(term, between string) string {
		return strings.Join(slices.Repeat([]string{term}, len(args)), between)
	}
	isWhole := len(args) == 1 || len(args) == 2 && spell(args[1]) == "0" // no digits are kept after the point
	switch {
	case name == "PI" && len(args) == 0:
		return "pi"
	case among("SQRT POWER MOD MIN MAX AND OR", name), among("FLOOR CEILING", name) && len(args) == 1:
		return strings.ToLower(name) + "(" + each("N", ", ") + ")"
	case name == "SUM":
		return each("N", " + ")
	case name == "SUMSQ":
		return each("N^(2)", " + ")
	case name == "PRODUCT":
		return each("N", "*")
	case among("TRUNC ROUNDDOWN", name) && isWhole:
		return "cases(floor(X), X >= 0, ceil(X))"
	case name == "ROUNDUP" && isWhole:
		return "cases(ceil(X), X >= 0, floor(X))"
	case name == "IF" && len(args) == 3 && isExcelCondition(args[0]):
		return "cases(Y, X, Z)"
	case name == "IF" && len(args) == 3:
		return "cases(Y, X != 0, Z)"
	}
	return fixedExcelPattern(name, len(args))
}

func fixedExcelPattern(name string, arguments int) string {
	switch {
	case name == "INT" && arguments == 1:
		return "floor(X)"
	case name == "RADIANS" && arguments == 1:
		return "X*pi/180"
	case name == "ISEVEN" && arguments == 1:
		return "mod(X, 2) == 0"
	case name == "ISODD" && arguments == 1:
		return "mod(X, 2) == 1"
	case name == "NOT" && arguments == 1:
		return "not X"
	case name == "QUOTIENT" && arguments == 2:
		return "cases(floor(X/Y), X/Y >= 0, ceil(X/Y))"
	case name == "FLOOR" && arguments == 2:
		return "Y*floor(X/Y)"
	case name == "CEILING" && arguments == 2:
		return "Y*ceil(X/Y)"
	}
	return ""
}

// isExcelCondition tells a condition from a number, which Excel takes as true unless it is 0.
func isExcelCondition(items []item) bool {
	if len(items) == 1 && items[0].kind == group {
		return isExcelCondition(items[0].parts[0])
	}
	return slices.ContainsFunc(items, func(t item) bool { return isRelation(t) || t.isWord("and", "or", "not") })
}

// filled returns the items of a pattern at the place of a call, with the arguments put in.
func filled(pattern []item, args [][]item, at item) (out []item) {
	next := 0
	for _, t := range pattern {
		t.pos = at.pos
		place := slices.Index([]string{"X", "Y", "Z"}, t.text)
		if t.text == "N" {
			place, next = next, next+1
		}
		switch {
		case place >= 0:
			t.kind, t.text, t.parts = group, "(", [][]item{args[place]}
		case t.kind == group:
			t.parts = [][]item{filled(t.parts[0], args, at)}
		}
		out = append(out, t)
	}
	return out
}

// isCell reports whether a name is the address of a cell, such as B2.
func isCell(name string) bool { return regexp.MustCompile(`^[A-Z]{1,2}\d+$`).MatchString(name) }
