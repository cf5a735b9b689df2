package notation

import (
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/source"
)

// Kind says what a Token is.
type Kind uint8

// The kinds of Token. A character that is none of the others is a Mark, so scanning
// never fails; the parser says what it expected there.
const (
	End Kind = iota
	Numeral
	Word
	Mark
)

// Token is a number, a word or a mark. Typographic marks arrive as their ASCII forms.
type Token struct {
	Kind  Kind
	Text  string
	Pos   source.Pos
	Space bool // whether white space comes before it
}

// Is reports whether t is one of the marks.
func (t Token) Is(marks ...string) bool { return t.Kind == Mark && slices.Contains(marks, t.Text) }

// IsWord reports whether t is one of the lower-case words, in any case.
func (t Token) IsWord(words ...string) bool {
	return t.Kind == Word && slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, t.Text) })
}

const (
	superscripts   = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐ"
	unsuperscripts = "0123456789+-()nijkm"
)

// translate maps r from one alphabet to the same place in another.
func translate(r rune, from, to string) (rune, bool) {
	at := strings.IndexRune(from, r)
	if at < 0 {
		return r, false
	}
	return []rune(to)[len([]rune(from[:at]))], true
}

func isSuperscript(r rune) bool { return r > unicode.MaxASCII && strings.ContainsRune(superscripts, r) }
func isDigit(r rune) bool       { return r >= '0' && r <= '9' }
func isBlank(r rune) bool       { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

func isLetter(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && !isSuperscript(r)
}

// asciiMark gives the plain spelling of a mark.
func asciiMark(r rune) string {
	switch r {
	case '−', '–', '—', '‐', '‑', '‒', '―':
		return "-"
	case '·', '×', '⋅', '∙', '∗', '•':
		return "*"
	case '÷', '∕', '⁄':
		return "/"
	case '≥', '⩾':
		return ">="
	case '≤', '⩽':
		return "<="
	case '≠':
		return "!="
	case '…', '‥':
		return ".."
	}
	return string(r)
}

// Scan appends the tokens of one line, which has the given number, up to any # comment.
func Scan(tokens []Token, text string, line int) []Token {
	s := []rune(text)
	space := true
	tokens = slices.Grow(tokens, min(len(s)/2, 64))
	for i := 0; i < len(s) && s[i] != '#'; {
		t := Token{Kind: Mark, Pos: source.Pos{Line: line, Col: i + 1}, Space: space}
		start := i
		skip := func(in func(rune) bool) {
			for i < len(s) && in(s[i]) {
				i++
			}
		}
		digitAt := func(j int) bool { return j < len(s) && isDigit(s[j]) }
		switch r := s[i]; {
		case isBlank(r):
			i, space = i+1, space || unicode.IsSpace(r)
			continue
		case isSuperscript(r):
			skip(isSuperscript)
			tokens = appendSuperscript(tokens, string(s[start:i]), t)
			space = false
			continue
		case isDigit(r) || r == '.' && digitAt(i+1):
			skip(isDigit)
			if i < len(s) && s[i] == '.' && (i+1 == len(s) || s[i+1] != '.') {
				i++
				skip(isDigit)
			}
			if i+1 < len(s) && (s[i] == 'e' || s[i] == 'E') {
				if sign := asciiMark(s[i+1]); digitAt(i+1) || (sign == "+" || sign == "-") && digitAt(i+2) {
					s[i+1], i = rune(sign[0]), i+2
					skip(isDigit)
				}
			}
			t.Kind, t.Text = Numeral, string(s[start:i])
		case r == 'π' && (i+2 >= len(s) || !unicode.Is(unicode.Greek, s[i+1])):
			t.Kind, t.Text, i = Word, expr.Pi, i+1
		case isLetter(r):
			skip(func(r rune) bool { return isLetter(r) || isDigit(r) || r >= '₀' && r <= '₉' || unicode.IsMark(r) })
			t.Kind, t.Text = Word, string(s[start:i])
		default:
			t.Text, i = asciiMark(r), i+1
			if i < len(s) {
				switch pair := t.Text + string(s[i]); pair {
				case "..", "==", "!=", "<=", ">=", ":=", "<>":
					t.Text, i = pair, i+1
				case "**":
					t.Text, i = "^", i+1
				}
			}
			if t.Text == ".." {
				skip(func(r rune) bool { return r == '.' })
			}
		}
		tokens, space = append(tokens, t), false
	}
	return tokens
}

// appendSuperscript spells ⁿ⁺¹ as ^(n+1).
func appendSuperscript(tokens []Token, run string, at Token) []Token {
	plain := strings.Map(func(r rune) rune {
		r, _ = translate(r, superscripts, unsuperscripts)
		return r
	}, run)
	for _, t := range Scan(nil, "^("+plain+")", at.Pos.Line) {
		t.Pos, t.Space = at.Pos, false
		tokens = append(tokens, t)
	}
	return tokens
}

// ScanText returns the tokens of a text of any number of lines.
func ScanText(text string) []Token {
	var tokens []Token
	for i, line := range strings.Split(text, "\n") {
		tokens = Scan(tokens, line, i+1)
	}
	return tokens
}
