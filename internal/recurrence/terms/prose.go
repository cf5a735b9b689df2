package terms

import (
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/paste"
)

// Unknown names are symbols, so the words of a gloss must be told from them first. Those are left
// unknown, and the reader of formulas then passes over a harmless gloss and refuses any other.

var (
	tiedBefore    = regexp.MustCompile(`[*/^] *$`)
	tiedAfter     = regexp.MustCompile(`^ *[*/^_]`)
	operandBefore = regexp.MustCompile(`[\pL\d)\]}] +$`)
	wordBefore    = regexp.MustCompile(`(\pL{2,}) +$`)
	wordAfter     = regexp.MustCompile(`^ +(\pL{2,})`)
	lineEnds      = regexp.MustCompile(`^[ .]*(\n|$)`)
	russianWord   = regexp.MustCompile(`\p{Cyrillic}{2}`)
)

// proseOf returns the words of a text that stand as prose does wherever they come.
func proseOf(text string) (prose []string) {
	const near = 40 // bytes that are looked at on each side
	text = spelled(text)
	starred := strings.Contains(text, "*")
	isSymbol, isListed := map[string]bool{}, map[string]bool{}
	for _, m := range wordPattern.FindAllStringSubmatchIndex(text, -1) {
		from, to := m[8], m[9] // the stem
		if from < 0 || isSymbol[text[from:to]] || len(prose) > mostSymbols {
			continue
		}
		stem := text[from:to]
		switch {
		case !standsAsProse(text[max(0, from-near):from], stem, text[to:min(len(text), to+near)], starred):
			isSymbol[stem] = true
		case !isListed[stem]:
			prose, isListed[stem] = append(prose, stem), true
		}
	}
	return slices.DeleteFunc(prose, func(stem string) bool { return isSymbol[stem] })
}

// standsAsProse judges one word by what is round it. Starred says that the text gives products a star.
func standsAsProse(before, stem, after string, starred bool) bool {
	if stem[0] == '\\' || tiedBefore.MatchString(before) || tiedAfter.MatchString(after) || (word{stem: stem}).isGreek() {
		return false
	}
	neighbours := slices.Concat(wordBefore.FindStringSubmatch(before), wordAfter.FindStringSubmatch(after))
	isInRun := slices.ContainsFunc(neighbours, func(w string) bool {
		return isLongWord(strings.TrimSpace(w)) || paste.IsKnownWord(w)
	})
	followsOperand := operandBefore.MatchString(before)
	endsLine := followsOperand && lineEnds.MatchString(after)
	switch {
	case isLongWord(stem):
		return isInRun || starred && followsOperand || russianWord.MatchString(stem) || paste.IsKnownWord(stem) || paste.IsUnit(stem)
	case endsLine && (starred || paste.IsUnit(stem) && !mayBeProduct(stem)):
		return !isFunction(stem)
	}
	return isInRun && paste.IsKnownWord(stem)
}

// mayBeProduct picks the units that Mathematica may as well print as a last factor.
func mayBeProduct(unit string) bool { return unit == "m" || unit == "Pa" }

// isLongWord reports whether a word is unlike a letter, a product of letters or a function.
func isLongWord(stem string) bool {
	return wordLike.MatchString(stem) && !(word{stem: stem}).isGreek() && !isFunction(stem)
}

// wordyNames returns the symbols that may as well be words or units.
func wordyNames(names []string, text string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		stem, _, _ := strings.Cut(name, "_")
		return !isLongWord(stem) && !(paste.IsUnit(name) && strings.Count(text, " "+name+"\n") == strings.Count(text, name))
	})
}
