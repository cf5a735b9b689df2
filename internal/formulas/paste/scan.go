package paste

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/source"
)

type kind uint8

// The kinds of item. Those from group on are made by the tree.
const (
	end kind = iota
	number
	word
	mark
	command // of LaTeX, without its backslash
	lineEnd
	group    // its text is the opening bracket
	fraction // of two parts
	root     // of one part, and perhaps a degree
	cases    // a part for each row
	wideGap  // \quad, and the marks round a formula
	rowEnd   // \\
)

// item is a token, or a part of the tree.
type item struct {
	kind  kind
	text  string
	pos   source.Pos
	parts [][]item
	// blanks counts those before it, and broken says that a line of print ends there.
	blanks int
	broken bool
	// isBrace says that a bracket is a brace that is printed, and not one that only groups.
	isBrace bool
}

func (t item) is(marks ...string) bool { return t.kind == mark && slices.Contains(marks, t.text) }

func (t item) isCommand(names ...string) bool {
	return t.kind == command && slices.Contains(names, t.text)
}

func (t item) isGroup(openings ...string) bool {
	return t.kind == group && slices.Contains(openings, t.text)
}

// isWord ignores case, and the dots of ё.
func (t item) isWord(words ...string) bool {
	return t.kind == word && slices.Contains(words, strings.ReplaceAll(strings.ToLower(t.text), "ё", "е"))
}

func (t item) isGap() bool { return t.kind == lineEnd || t.kind == rowEnd || t.kind == wideGap }

// style is what shows of where a text is from.
type style struct {
	latex   bool
	word    bool // Word's linear form, in which a/2h is over 2h
	excel   bool // it starts with "="
	code    bool // products have a star
	program bool // it is code with a mark that only Maple, Mathematica or Python has
	powers  bool // it has the sign of a power, and so has not lost those
	print   bool // none of those, and no fraction bar is left
}

// Patterns are anchored, and are tried at each place in the text.
const (
	namedLetterPattern = `^\\\[([A-Z][A-Za-z]+)\]` // Mathematica's \[Mu]
	numberPattern      = `^(\d+(\{,\}\d+|\.\d+)?|\.\d+)(e[-+]?\d+|E\d+)?`
	wordNumberPattern  = `^#\(+[\pL.]{0,2}\d[\d.]*\pL? ?\)`                         // Word's equation number
	excelScalePattern  = `^(E[-+]\d+|%)`                                            // elsewhere E is the modulus, and % a remainder
	rowSkipPattern     = `^\*?( *\[ *-?[\d.,]* *(pt|mm|cm|ex|em|in|\\[a-z]+) *\])?` // the space under a row, \\[4pt]
)

const programPattern = `:=|\*\*|;\s*$|[A-Z][a-z]+\[`

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐᵖˢ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₘₚₛₓ"
)

// plain returns a character without its font. A PDF gives those of the Symbol font private codes.
func plain(r rune) rune {
	switch {
	case r == '∆' || r == 0xF044:
		return 'Δ'
	case r >= 0xF020 && r <= 0xF03E:
		return r - 0xF000
	case r == 'ℎ' || r >= 0x1D400 && r <= 0x1D7FF || r >= 0xFF01 && r <= 0xFF5E:
		r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
	}
	return r
}

func isLetter(r rune) bool {
	return unicode.IsLetter(r) && !strings.ContainsRune(superscripts+subscripts, r)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

type scanner struct {
	text   string // what is left
	pos    source.Pos
	blanks int
	latex  bool
	excel  bool
	items  []item

	namedLetter, numeral, wordNumber, rowSkip, excelScale *regexp.Regexp
}

func scan(text string) ([]item, style) {
	s := &scanner{
		text: strings.Map(plain, text), pos: source.Pos{Line: 1, Col: 1}, blanks: 1,
		namedLetter: regexp.MustCompile(namedLetterPattern), numeral: regexp.MustCompile(numberPattern), wordNumber: regexp.MustCompile(wordNumberPattern),
		rowSkip: regexp.MustCompile(rowSkipPattern), excelScale: regexp.MustCompile(excelScalePattern),
	}
	s.latex = regexp.MustCompile(`\\[a-zA-Z,;!\\(]|[_^]\{`).MatchString(text)
	s.excel = !s.latex && strings.HasPrefix(strings.TrimSpace(text), "=")
	for s.text != "" {
		s.token()
	}
	isWordSign := func(r rune) bool { return strings.ContainsRune("〖〗▒█■├┤Ⓒ\u2061", r) }
	st := style{latex: s.latex, excel: s.excel, word: strings.ContainsFunc(text, isWordSign), code: strings.Contains(text, "*")}
	st.program = st.code && !st.excel && !st.latex && regexp.MustCompile(programPattern).MatchString(text)
	st.powers = strings.Contains(text, "^") || strings.Contains(text, "**")
	st.print = !st.latex && !st.code && !slices.ContainsFunc(s.items, func(t item) bool { return t.is("/") })
	return s.items, st
}

// take removes some bytes from the text, and returns them.
func (s *scanner) take(bytes int) string {
	taken := s.text[:bytes]
	s.text = s.text[bytes:]
	s.pos = after(s.pos, taken)
	return taken
}

// run returns the number of bytes, from a place on, whose characters pass a test.
func (s *scanner) run(from int, test func(rune) bool) int {
	return len(s.text) - len(strings.TrimLeftFunc(s.text[from:], test))
}

// emit adds an item for some bytes of the text.
func (s *scanner) emit(k kind, text string, bytes int) {
	s.items = append(s.items, item{kind: k, text: text, pos: s.pos, blanks: s.blanks})
	s.blanks = 0
	s.take(bytes)
}

// emitText adds the items of another text, all at the present place.
func (s *scanner) emitText(text string, bytes int) {
	inner := *s
	inner.text, inner.items = text, nil
	for inner.text != "" {
		inner.token()
	}
	for _, t := range inner.items {
		t.pos = s.pos
		s.items = append(s.items, t)
	}
	s.blanks = 0
	s.take(bytes)
}

func (s *scanner) token() {
	const tab = 4 // blanks
	r, size := utf8.DecodeRuneInString(s.text)
	startsLine := len(s.items) == 0 || s.items[len(s.items)-1].kind == lineEnd
	in := func(set string) func(rune) bool { return func(r rune) bool { return strings.ContainsRune(set, r) } }
	switch {
	case r == '\n':
		s.emit(lineEnd, "\n", size)
		s.blanks = 1
	case r == '\t' || r == '\u2003':
		s.blanks += tab
		s.take(size)
	case unicode.IsSpace(r) || r == '>' && startsLine: // Maple's prompt
		s.blanks++
		s.take(size)
	case unicode.Is(unicode.Cf, r) || r == '▒' || r == '├' || r == '$' && s.excel:
		s.take(size)
	case r == '"' && !s.latex && strings.Contains(s.text[size:], `"`) && (len(s.items) == 0 || !s.items[len(s.items)-1].is("[")): // Word's plain text
		n := size + strings.Index(s.text[size:], `"`)
		s.blanks++
		s.emitText(s.text[size:n], n+size)
		s.blanks++
	case r == '#' && s.wordNumber.MatchString(s.text):
		s.blanks += tab
		s.take(size)
	case r == '#' || r == '%' && (s.latex || startsLine && strings.HasPrefix(s.text, "% ")):
		s.take(s.run(0, func(r rune) bool { return r != '\n' }))
	case strings.HasPrefix(s.text, "(* ") && strings.Contains(s.text[2:], "*)"):
		s.take(strings.Index(s.text[2:], "*)") + len("(**)"))
	case r == '\\':
		s.command()
	case in(superscripts)(r):
		n := s.run(0, in(superscripts))
		s.emitText("^("+norm.NFKC.String(s.text[:n])+")", n)
	case in(subscripts)(r):
		n := s.run(0, in(subscripts))
		s.emitText("_("+norm.NFKC.String(s.text[:n])+")", n)
	case in("¼½¾⅓⅔⅙⅛")(r):
		s.emitText("("+norm.NFKC.String(string(r))+")", size)
	case isDigit(r) || r == '.' && s.numeral.MatchString(s.text) && (s.blanks > 0 || s.items[len(s.items)-1].kind == mark):
		digits := s.numeral.FindString(s.text)
		if s.excel {
			digits += s.excelScale.FindString(s.text[len(digits):])
		}
		s.emit(number, strings.NewReplacer("{,}", ".", "%", "e-2").Replace(digits), len(digits))
	case r == 'π':
		s.emit(word, expr.Pi, size)
	case isLetter(r):
		n := s.run(0, func(r rune) bool {
			return isLetter(r) && r != 'π' || isDigit(r) || unicode.IsMark(r) || r == '$' && s.excel
		})
		if among("math np numpy sp sympy sym", s.text[:n]) && strings.HasPrefix(s.text[n:], ".") { // a module of Python
			s.take(n + 1)
			return
		}
		s.emit(word, strings.ReplaceAll(s.text[:n], "$", ""), n)
	default:
		s.mark(r, size)
	}
}

func (s *scanner) command() {
	if named := s.namedLetter.FindStringSubmatch(s.text); named != nil {
		name, capital := strings.CutPrefix(strings.TrimPrefix(named[1], "Curly"), "Capital")
		if !capital {
			name = strings.ToLower(name)
		}
		if _, _, greek := markup.Greek(name); greek {
			s.emit(command, name, len(named[0]))
			return
		}
	}
	n := s.run(1, func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) })
	if n == 1 {
		_, size := utf8.DecodeRuneInString(s.text[1:])
		n += size
	}
	if s.text[1:n] == "\n" { // Maple and Python go on in the next line
		s.take(n)
		return
	}
	name := s.text[1:n]
	if name == `\` {
		n += len(s.rowSkip.FindString(s.text[n:]))
	}
	s.emit(command, name, n)
}

// Signs with their plain spellings, the longer first.
const spellings = `... … .. .. := := == == != != <> != <= <= >= >= ** ^ && and || or ≔ := ≥ >= ⩾ >= ≤ <= ⩽ <= ≠ != ⋯ … ‥ ..
− - – - — - ‐ - ‑ - ‒ - ― - · * × * ⋅ * ∙ * ∗ * • * ÷ / ∕ / ⁄ / ■ █ 〖 { 〗 } ′ ' ’ ' ʹ ' ∑ Σ`

func (s *scanner) mark(r rune, size int) {
	for pair := range slices.Chunk(strings.Fields(spellings), 2) {
		if !strings.HasPrefix(s.text, pair[0]) || pair[0] == "&&" && s.latex {
			continue
		}
		k := mark
		if first, _ := utf8.DecodeRuneInString(pair[1]); isLetter(first) {
			k = word
		}
		s.emit(k, pair[1], len(pair[0]))
		return
	}
	s.emit(mark, string(r), size)
	s.items[len(s.items)-1].isBrace = r == '{' && !s.latex
}
