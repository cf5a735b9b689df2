package terms

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/source/typo"
)

// The reader of formulas must be told the symbols, and here nothing declares them. Where products are
// written with a star, a word is one name. In print and LaTeX it is a product of letters, as Pa³ is,
// but for the name of a Greek letter and a stiffness such as EF.

var (
	superscript   = regexp.MustCompile(`[⁰¹²³⁴-⁹⁺⁻ⁿⁱʲᵏᵐ]+`)
	subscript     = regexp.MustCompile(`[₀-₉ₙᵢⱼₖₘ]+`)
	mathSubscript = regexp.MustCompile(`<(?:mml:)?msub(?:sup)?>(?:\s|<[^<>]*>)*([^<\s]+)(?:\s|<[^<>]*>)*([^<\s]+)`)
	// wordPattern takes a number or a tag too, so that the letters in those are not taken for words.
	wordPattern = regexp.MustCompile(`\d[\d.]*(?:e[-+]?\d+|E\d+)?|<[^<>]*>|(?:math|np|numpy|sp|sympy)\.|\\\[(\w+)\]|Subscript\[\s*(\pL+)\s*,\s*(\w+)\s*\]|` +
		`(\\[a-zA-Z]+|\pL[\pL\d]*)(?:\s*_+\s*(\{[^{}]*\}|\([^()]*\)|\d+|\pL[\pL\d]*)|(\[\d+\]))?`)
	stiffness     = regexp.MustCompile(`^E[AFIJ]$`)
	letterPattern = regexp.MustCompile(`^E[AFIJ]|^\pL`)
	// Three small letters in a row are a word or a function, and so is a unit such as mm.
	wordLike = regexp.MustCompile(`\p{Ll}{3}|\p{Cyrillic}{2}|^[mc]m$`)
)

// spelled returns a text with plain letters, and with signs before its subscripts and powers.
func spelled(text string) string {
	text = superscript.ReplaceAllString(text, "^($0)")
	text = subscript.ReplaceAllString(text, "_{$0}")
	text = mathSubscript.ReplaceAllString(html.UnescapeString(text), " ${1}_{$2}")
	return norm.NFKC.String(strings.ReplaceAll(text, "∆", "Δ"))
}

// word is a run of letters and digits, with its subscript.
type word struct{ stem, index string }

func (w word) String() string {
	if w.index == "" {
		return w.stem
	}
	return w.stem + "_" + w.index
}

func (w word) isGreek() bool {
	_, _, greek := markup.Greek(strings.TrimRightFunc(w.stem, isDigit))
	return greek
}

// wordsOf returns the words of a text, without the commands of LaTeX that are no letters.
func wordsOf(text string) (words []word) {
	for _, m := range wordPattern.FindAllStringSubmatch(spelled(text), -1) {
		stem, isCommand := strings.CutPrefix(cmp.Or(strings.ToLower(m[1]), m[2], m[4]), `\`)
		w := word{stem, strings.Trim(cmp.Or(m[3], m[5], m[6]), "{}()[] ")}
		if stem != "" && (!isCommand || w.isGreek()) {
			words = append(words, w)
		}
	}
	return words
}

// isFunction reports whether the reader of formulas knows a word as the name of a function.
func isFunction(name string) bool {
	if notation.IsFunction(strings.ToLower(name)) {
		return true
	}
	return len(name) > 1 && slices.ContainsFunc([]string{"(1)", "(1, 1)"}, func(arguments string) bool {
		_, err := paste.Formula(name+arguments, nil)
		return err == nil
	})
}

// symbols gathers the names in some formulas.
type symbols struct {
	names []string
	// starred says that products have a star, and powered that powers have their sign.
	starred, powered bool
}

// symbolsOf returns the names in some formulas, but for words of prose, and the words that were parted into several.
func symbolsOf(text string, prose []string) (names, parted []string) {
	s := symbols{starred: strings.Contains(text, "*"), powered: strings.ContainsAny(spelled(text), "^*")}
	var words []word
	seen := map[word]bool{}
	for _, w := range wordsOf(text) {
		if !seen[w] && !slices.Contains(prose, w.stem) && len(words) <= mostSymbols {
			words, seen[w] = append(words, w), true
		}
	}
	// The short words come first, since a long one may be made of them.
	slices.SortStableFunc(words, func(a, b word) int { return a.size() - b.size() })
	for _, w := range words {
		// A Cyrillic letter beside its Latin look-alike stays unknown, and the reader will say so.
		latin := word{typo.Latin(w.stem), w.index}
		isLookAlike := latin != w && seen[latin]
		if !isLookAlike && !isFunction(w.stem) && s.learn(w) {
			parted = append(parted, w.String())
		}
	}
	return s.names, parted
}

// halves defines a stiffness such as EF as a product, if E and F are among the names too.
func halves(names []string) (meanings []typeset.Definition) {
	for _, name := range names {
		if stiffness.MatchString(name) && slices.Contains(names, name[:1]) && slices.Contains(names, name[1:]) {
			meanings = append(meanings, typeset.Definition{Name: name, Value: expr.Product(expr.Var(name[:1]), expr.Var(name[1:]))})
		}
	}
	return meanings
}

// mostSymbols bounds the work on a text that is not formulas at all. Words beyond it stay unknown.
const mostSymbols = 100

func (w word) size() int {
	if w.isGreek() {
		return 0
	}
	return utf8.RuneCountInString(w.stem)
}

// learn makes a word readable, and reports whether it is a product.
func (s *symbols) learn(w word) (isProduct bool) {
	if n, err := paste.Formula(w.String(), s.names); err == nil && (n.Op == expr.Name || !stiffness.MatchString(w.String())) {
		return n.Op != expr.Name
	}
	if s.starred || w.isGreek() || wordLike.MatchString(w.stem) {
		s.names = append(s.names, w.String())
		return false
	}
	parts := 0
	for rest := w.stem; rest != ""; parts++ {
		letter := word{stem: letterPattern.FindString(rest)}
		tail := rest[len(letter.stem):]
		rest = strings.TrimLeftFunc(tail, func(r rune) bool { return !unicode.IsLetter(r) })
		// In text from a PDF a digit is a power that has lost its place, and the reader will say so.
		if digits := tail[:len(tail)-len(rest)]; s.powered || digits < "2" {
			letter.stem += digits
		}
		if rest == "" {
			letter.index = w.index
		}
		if n, err := paste.Formula(letter.String(), s.names); err != nil || n.Op != expr.Name {
			s.names = append(s.names, letter.String())
		}
	}
	return parts > 1
}
