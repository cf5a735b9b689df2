package paste

import (
	"regexp"
	"slices"
	"strings"
)

// This file tells the number of an equation from a last factor, and the colon that divides from one that ends a statement.

// labelPattern matches the number of an equation: 2, 3a, 2.14, A.1, II.3, 3,а, a letter or a star.
const labelPattern = `^(((\pL|[IVX]+)\.?)?\d+([.\-]\d+)*([.,]?\pL|\*|'+)?|[a-dа-г]|\*+)$`

func isLabel(t item) bool {
	const longest = 12 // bytes
	text := spell(t.parts[0])
	return len(text) <= longest && (t.text == "(" || text != "*") && regexp.MustCompile(labelPattern).MatchString(text)
}

// isNumber judges a bracket such as (2) or (3a) at the end of a statement, of which it is given the
// items so far. One that stands far off is a number. Nobody writes a whole factor so, nor (1c); but
// one that has a known letter, a minus or a leading 0, or no gap before it, may be either.
func (r *reader) isNumber(t, last item, before []item) bool {
	const why, whyFactor = "this may be the number of the equation", "this is taken as the number of the equation, but may be a factor"
	inner := t.parts[0]
	isKnown := func(t item) bool { return t.kind == word && r.known[key(t.text)] != "" }
	isPlain := !slices.ContainsFunc(inner, func(t item) bool { return isKnown(t) || t.is("-") || strings.HasPrefix(t.text, "0") })
	isUsual := !slices.ContainsFunc(inner, func(t item) bool { return isKnown(t) && !among("a b c d", t.text) })
	isLettered := isUsual && len(inner) == 2 && isKnown(inner[1])
	isApart := t.blanks > 0 && !hasSpacedFactors(before) && !hasSpacedFactors(inner)
	switch {
	case last.kind == end:
		return true
	case last.kind == word && t.isGroup("[") && t.blanks == 0: // Maple's C[1]
		return false
	case before[len(before)-1].kind == lineEnd && !isPlain: // a long formula may go on there
		return !r.otherWay(slipped, t.pos, whyFactor)
	case before[len(before)-1].isGap() || t.blanks > 1 || isPlain && t.blanks > 0:
		return true
	case inner[0].kind != number:
		return false
	case isPlain:
		return r.otherWay(damaged, t.pos, why)
	case isLettered && (inner[0].text == "1" || isApart):
		r.factorAt = t.pos
		return !r.otherWay(slipped, t.pos, whyFactor)
	case isUsual && t.blanks > 0:
		return r.otherWay(ruled, t.pos, " (3a)")
	}
	return r.otherWay(slipped, t.pos, why)
}

func isOperand(t item) bool {
	return t.kind == number || t.kind == word || t.kind >= group && !t.isGap()
}

// hasSpacedFactors reports whether blanks part some factors, as they do in Mathematica.
func hasSpacedFactors(items []item) bool {
	for k := 1; k < len(items); k++ {
		if items[k].blanks > 0 && isOperand(items[k]) && isOperand(items[k-1]) {
			return true
		}
	}
	return false
}

// withDivisions returns a tree with a slash for each colon that stands between two operands.
func (r *reader) withDivisions(items []item) []item {
	items = slices.Clone(items)
	for k := range items {
		t := &items[k]
		t.parts = slices.Clone(t.parts)
		for at, part := range t.parts {
			t.parts[at] = r.withDivisions(part)
		}
		if t.is(":") && k > 0 && isOperand(items[k-1]) && !r.isLanguage(items[k-1]) && r.startsDivisor(items[k+1:]) {
			t.text = "/"
		}
	}
	return items
}

// startsDivisor reports whether the items after a colon are an operand, and no statement or gloss.
func (r *reader) startsDivisor(items []item) bool {
	const farthest = 32 // items that are looked at
	rest := withoutGaps(items)
	if len(rest) == 0 {
		return false
	}
	first, isAfterGap := rest[0], len(rest) < len(items)
	size := slices.IndexFunc(rest, func(t item) bool { return t.is(",", ";", ".", ":") || t.isGap() || isProse(t) })
	if size < 0 {
		size = len(rest)
	}
	isStatement := slices.ContainsFunc(rest[:min(size, farthest)], func(t item) bool { return isRelation(t) || isEquals(t) || isParity(t) })
	switch {
	case !first.isGroup("(", "["):
		return !isAfterGap && !isStatement && (isOperand(first) || first.is("√", "∛")) && !r.isLanguage(first) && !isProse(first)
	case r.isAside(first):
		return false
	case isLabel(first) && (isAfterGap || first.blanks > 1):
		return !r.otherWay(damaged, first.pos, "this may be the number of the equation")
	}
	return true
}
