package paste

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/source/typo"
)

// A paper explains its letters in words: "where c = √(a² + h²) is the length of a brace", "EF —
// жёсткость", "the coefficients are C = …". Such a gloss is passed over, and the reading lists it.
// It has no numbers or signs, and is refused unless its words are known (vocabulary.go). Any other
// prose stays, and is read as a condition or refused.

// Words that link a letter to its gloss.
const linkingVerbs = "is are denotes denote being означает обозначает это есть"

func isLinkingVerb(t item) bool { return t.blanks > 0 && t.isWord(strings.Fields(linkingVerbs)...) }

// isPlainWord reports whether an item is a word of a language, and no name or product of names.
func (r *reader) isPlainWord(t item) bool {
	const shortest = 4 // letters
	_, _, greek := markup.Greek(t.text)
	if t.kind != word || greek || isFunction(t.text) || r.find(t.text) != "" {
		return false
	}
	_, size := utf8.DecodeRuneInString(t.text)
	isLower := !strings.ContainsFunc(t.text[size:], func(r rune) bool { return !unicode.IsLower(r) })
	isProduct := len(r.ways(name{item: item{text: typo.Latin(t.text)}}, false)) > 0
	isRussian := strings.ContainsFunc(typo.Latin(t.text), markup.IsCyrillic) && len(t.text) > size
	return isLower && !isProduct && (isRussian || utf8.RuneCountInString(t.text) >= shortest || t.isWord("the"))
}

// isLanguage is isPlainWord that also takes the short words of the vocabulary, such as "we".
func (r *reader) isLanguage(t item) bool {
	isShort := t.isWord(strings.Fields(englishWords)...) && t.text[1:] == strings.ToLower(t.text[1:])
	return r.isPlainWord(t) || isShort && r.find(t.text) == "" && len(r.ways(name{item: t}, false)) == 0
}

// withoutGaps returns some items from the first that is no gap.
func withoutGaps(items []item) []item {
	for len(items) > 0 && (items[0].isGap() || items[0].is("&")) {
		items = items[1:]
	}
	return items
}

// afterLink returns what follows the dash or the verb that some items start with.
func afterLink(items []item) (rest []item, found bool) {
	rest = withoutGaps(items)
	if len(rest) > 0 && isLinkingVerb(rest[0]) {
		return rest[1:], true
	}
	for len(rest) > 0 && rest[0].is("-") { // TeX has --- for a dash
		rest, found = rest[1:], true
	}
	return rest, found
}

// afterNames returns what follows the list of names that some items start with, such as "2a, h and c".
func (r *reader) afterNames(items []item) (rest []item, found bool) {
	const most = 12
	for range most {
		items = withoutGaps(items)
		if len(items) > 0 && isNotation(items[0]) {
			return withoutGaps(items[1:]), true
		}
		if len(items) > 1 && items[0].kind == number && items[1].blanks == 0 && r.isMeasure(items[1]) {
			items = items[1:]
		}
		if len(items) == 0 || items[0].kind != word || r.isPlainWord(items[0]) || isProse(items[0]) || isLinkingVerb(items[0]) {
			break
		}
		_, size := takeName(items)
		rest, found = withoutGaps(items[size:]), true
		if len(rest) == 0 || !rest[0].is(",") && !rest[0].isWord("and", "и") {
			break
		}
		items = rest[1:]
	}
	return rest, found
}

// isMeasure picks a name whose multiple may be glossed, as in "2a is the length of a panel". "2P is the load" would change the claim.
func (r *reader) isMeasure(t item) bool {
	return t.kind == word && r.isOutside(r.find(t.text)) && !among(force+" "+stiffness, t.text)
}

// isNotation picks the [x] or [·] with which a paper says what its brackets mean.
func isNotation(t item) bool {
	return t.isGroup("[", "⌊", "⌈") && t.blanks > 0 && slices.Contains([]string{"", "x", "*", ".", "…"}, spell(t.parts[0]))
}

// startsStatement reports whether some items begin an equation, a remark, or the gloss of a name.
func (r *reader) startsStatement(items []item) bool {
	if size := slices.IndexFunc(items[:min(len(items), 16)], isEquals); size > 0 && !r.isPlainWord(items[0]) {
		isApart := func(t item) bool { return t.kind == word && t.blanks > 0 || t.is(",", ";", ":", ".") }
		if !slices.ContainsFunc(items[1:size], isApart) {
			return true
		}
	}
	rest, isNames := r.afterNames(items)
	_, isLinked := afterLink(rest)
	return startsEquation(items) || startsRemark(items) || isNames && isLinked && (rest[0].blanks > 0 || rest[0].is("-") && len(rest) > 1 && rest[1].blanks > 0)
}

// startsCondition reports whether some items begin as "for even k" does.
func (r *reader) startsCondition(items []item) bool {
	return len(items) > 3 && isProse(items[0]) && (r.endsCondition(items[:3]) || r.endsCondition(items[:4]))
}

// phrase returns the words that some items start with, and what follows them. It returns no words
// if they run into a formula, or are a condition on the orders.
func (r *reader) phrase(items []item) (words, rest []item) {
	const longest = 80 // items
	size := 0
	for ; size < min(len(items), longest) && r.continuesPhrase(items[size], items[size+1:]); size++ {
		if items[size].kind == word && (r.startsStatement(items[size:]) || r.startsCondition(items[size:])) {
			break
		}
	}
	words, rest = items[:size], items[size:]
	for len(words) > 0 && words[len(words)-1].isGap() {
		words = words[:len(words)-1]
		rest = items[len(words):]
	}
	after := withoutGaps(rest)
	isWhole := len(after) == 0 || after[0].is(",", ";", ".", ":") || r.startsStatement(after) || r.startsCondition(after) || after[0].isGroup("(") && isLabel(after[0])
	if !isWhole || !r.isGloss(words) {
		return nil, items
	}
	return words, rest
}

func (r *reader) continuesPhrase(t item, rest []item) bool {
	next := append(slices.Clip(withoutGaps(rest[:min(len(rest), 4)])), item{})[0]
	switch {
	case t.is(","):
		isUnit := among(units, next.text) && r.find(next.text) == "" && !r.startsStatement(rest)
		return r.isLanguage(next) && !isProse(next) && !r.startsStatement(withoutGaps(rest)) || isUnit
	case t.is("-", "'"): // cross-section, Young's
		return t.blanks == 0 && next.kind == word && next.blanks == 0
	case t.isGroup("("):
		return r.isAside(t)
	case t.isGroup("["): // a citation
		return t.blanks > 0 && strings.Trim(spell(t.parts[0]), "0123456789,-") == "" && (next.kind == word || next.is(",", ":"))
	}
	return t.kind == word || t.isGap()
}

// isAside reports whether a bracket holds only a gloss.
func (r *reader) isAside(t item) bool {
	inner := t.parts[0]
	if isReference(inner) {
		return true
	}
	if len(inner) == 0 || t.blanks == 0 || slices.ContainsFunc(inner, func(t item) bool { return t.kind != word }) {
		return false
	}
	if len(r.ways(name{item: inner[0]}, false)) > 0 {
		return false
	}
	if len(inner) == 1 && among(units, inner[0].text) {
		return len(inner[0].text) > 1 // m may be a letter that the text defines
	}
	isSeveral := len(inner) > 1 || strings.ContainsFunc(spell(inner), markup.IsCyrillic)
	return (isSeveral || inner[0].isFormOf(compressionWords+" "+tensionWords+" "+magnitudeWords)) && r.isGloss(inner)
}

// isReference reports whether some items only point to a figure or a table, as "see Fig. 2a" does.
func isReference(items []item) bool {
	for k, t := range items {
		isPart := k > 0 && items[k-1].kind == number && t.kind == word && isLetterLike(t.text)
		if !isPart && t.kind != number && !t.is(".", ",") && !t.isFormOf(figureWords) && !t.isWord("see", "см", "and", "и") {
			return false
		}
	}
	return hasFormOf(items, figureWords)
}

// isGloss reports whether some items are words of a language, and no condition on the orders.
func (r *reader) isGloss(words []item) bool {
	isCondition := func(t item) bool { return isParity(t) || t.isWord("multiple") }
	isTelling := func(t item) bool { return r.isPlainWord(t) || r.isLanguage(t) && !isProse(t) && !isLinkingVerb(t) }
	return slices.ContainsFunc(words, isTelling) && !slices.ContainsFunc(words, isCondition)
}

// withoutGlosses returns the top of the tree with a semicolon for each gloss.
func (r *reader) withoutGlosses(items []item) (out []item) {
	isStart := true // of a statement
	for len(items) > 0 {
		t := items[0]
		if g, rest, found := r.glossAt(items, isStart || r.endsCondition(out) && r.isLanguage(t), out); found {
			r.weigh(g)
			r.glosses = append(r.glosses, inWords(items[:len(items)-len(rest)]))
			out, items, isStart = append(out, item{kind: mark, text: ";", pos: t.pos}), rest, true
			continue
		}
		isStart = t.is(",", ";", ".", ":") || isProse(t) || t.kind == lineEnd && !endsOpen(out) || isStart && t.isGap()
		out, items = append(out, t), items[1:]
	}
	return out
}

// endsGloss is endsHere that also allows the number of the equation to follow.
func endsGloss(last item, rest []item) bool {
	return endsHere(last, rest) || rest[0].isGroup("(", "[") && isLabel(rest[0])
}

// endsOpen reports whether some items end in a sign that needs more after it.
func endsOpen(items []item) bool { return len(items) > 0 && isOperator(items[len(items)-1]) }

// glossAt returns the gloss that some items start with, if they do, and what follows it.
func (r *reader) glossAt(items []item, isStart bool, before []item) (g gloss, rest []item, found bool) {
	t := items[0]
	if t.isGap() || isProse(t) || endsOpen(before) {
		return g, nil, false
	}
	hasFormula := slices.ContainsFunc(before, func(t item) bool { return !t.isGap() && !isProse(t) })
	if t.isGroup("(") && isReference(t.parts[0]) {
		return g, items[1:], isStart || endsGloss(t, items[1:])
	}
	if names, isNames := r.afterNames(items); isStart && isNames && hasFormula { // EF is the stiffness
		if t.kind == number {
			t = items[1]
		}
		known := r.find(t.text)
		isOfFamily := known != "" && known != r.Letter
		if isOfFamily && len(names) > 1 && isEquals(names[0]) && names[1].isWord("const", "constant") && endsGloss(t, names[2:]) {
			return g, names[2:], true
		}
		linked, isLinked := afterLink(names)
		if len(names) > 0 && names[0].is(":") {
			linked, isLinked = names[1:], true
		}
		if isLinked || len(names) > 0 && names[0].isWord("the") {
			words, rest := r.phrase(linked)
			return gloss{words: words, isOfFamily: isOfFamily}, rest, words != nil
		}
	}
	if isStart { // the coefficients are C = …
		words, rest := r.phrase(items)
		after := withoutGaps(rest)
		if len(after) > 0 && after[0].is(":", ",") {
			after = withoutGaps(after[1:])
		}
		return gloss{words: words, leads: true}, rest, words != nil && len(after) > 0 && (r.startsStatement(after) || r.startsCondition(after))
	}
	if t.isGroup("(", "[") {
		return gloss{words: t.parts[0]}, items[1:], r.isAside(t) && endsHere(t, items[1:])
	}
	linked, isLinked := afterLink(items) // c = … is the length
	if !isLinked {
		return g, nil, false
	}
	words, rest := r.phrase(linked)
	words = withoutGaps(words)
	// After a minus, one Latin word is more likely a term with a slip in it.
	isSure := len(words) > 0 && (t.kind == word || r.isPlainWord(words[0]) && (len(words) > 1 || strings.ContainsFunc(words[0].text, markup.IsCyrillic)))
	return gloss{words: words, leads: startsEquation(rest)}, rest, isSure
}

// inWords returns some items as they were written, but for the dash before them.
func inWords(items []item) string {
	var b strings.Builder
	for _, t := range items {
		if t.blanks > 0 {
			b.WriteByte(' ')
		}
		switch {
		case t.isGroup("(") && t.blanks > 0:
			b.WriteString("(" + inWords(t.parts[0]) + ")")
		case !t.isGap():
			b.WriteString(spell([]item{t}))
		}
	}
	return strings.TrimLeft(strings.Join(strings.Fields(b.String()), " "), "- ")
}
