package document

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/publish/words"
)

// Span is a run of text, or an expression if Math is set.
type Span struct {
	Text string
	Math *expr.Node
	// say, if set, stands for both. It is called once the language is known.
	say func(words.Language) Line
}

// Line is spans in a row.
type Line []Span

func deferred(say func(words.Language) Line) Line { return Line{{say: say}} }

// Phrase returns a text of the catalogue in package words, with a line for each %s.
func Phrase(key string, args ...Line) Line {
	return deferred(func(language words.Language) (line Line) {
		rest, next := language.Text(key), 0
		for {
			at := placeholder.FindStringSubmatchIndex(rest)
			if at == nil {
				return line.Text(rest)
			}
			if at[2] >= 0 {
				next = int(rest[at[2]] - '1')
			}
			line = append(line.Text(rest[:at[0]]), args[next]...)
			rest, next = rest[at[1]:], next+1
		}
	})
}

var placeholder = regexp.MustCompile(`%(?:\[([1-9])\])?s`)

// Message returns a finished English text, such as that of an error, which is translated as far as it can be.
func Message(english string) Line {
	return deferred(func(language words.Language) Line { return Plain(language.Message(english)) })
}

// Title returns that of a family.
func Title(title string) Line {
	return deferred(func(language words.Language) Line { return Plain(language.Title(title)) })
}

// Count returns a number with a noun, as "3 bars".
func Count(n int, noun string) Line {
	return deferred(func(language words.Language) Line { return Plain(language.Count(n, noun)) })
}

// Int returns a whole number as text.
func Int(n int) Line { return Plain(strconv.Itoa(n)) }

// Join returns some lines with a text between them.
func Join(lines []Line, separator string) (joined Line) {
	for k, line := range lines {
		if k > 0 {
			joined = joined.Text(separator)
		}
		joined = append(joined, line...)
	}
	return joined
}

// Enumerate returns some lines as "a, b and c".
func Enumerate(lines []Line) Line {
	if len(lines) < 2 {
		return Join(lines, "")
	}
	return Phrase("%s and %s", Join(lines[:len(lines)-1], ", "), lines[len(lines)-1])
}

// Capital returns l with a capital first letter, if it starts with a phrase.
func (l Line) Capital() Line {
	if len(l) == 0 || l[0].say == nil {
		return l
	}
	return deferred(func(language words.Language) Line { return l.In(language).capital() })
}

func (l Line) capital() Line {
	if len(l) == 0 || l[0].Text == "" {
		return l
	}
	first, size := utf8.DecodeRuneInString(l[0].Text)
	return append(Plain(string(unicode.ToUpper(first))+l[0].Text[size:]), l[1:]...)
}

// In returns l as plain texts and expressions, in a language.
func (l Line) In(language words.Language) (said Line) {
	for _, s := range l {
		switch {
		case s.say != nil:
			said = append(said, s.say(language).In(language)...)
		case s.Math != nil || s.Text != "":
			said = append(said, Span{Text: s.Text, Math: withDecimalSign(s.Math, language)})
		}
	}
	return said
}

// Then returns l with another line added.
func (l Line) Then(more Line) Line { return slices.Concat(l, more) }

// Textf returns a line of text.
func Textf(format string, args ...any) Line { return Line{{Text: fmt.Sprintf(format, args...)}} } // any: as in fmt

// Plain returns a line of the text as it is.
func Plain(text string) Line { return Line{{Text: text}} }

// Math returns a line of one expression.
func Math(n *expr.Node) Line { return Line{{Math: n}} }

// Text returns l with text added.
func (l Line) Text(text string) Line { return append(l[:len(l):len(l)], Span{Text: text}) }

// Math returns l with an expression added.
func (l Line) Math(n *expr.Node) Line { return append(l[:len(l):len(l)], Span{Math: n}) }

// List returns l with the expressions added, with commas between, or semicolons among decimal commas.
func (l Line) List(nodes []*expr.Node) Line {
	return l.Then(deferred(func(language words.Language) Line {
		separator := ", "
		var lines []Line
		for _, n := range nodes {
			lines = append(lines, Math(n))
			if withDecimalSign(n, language) != n {
				separator = "; "
			}
		}
		return Join(lines, separator)
	}))
}

func (l Line) render(text func(string) string, math func(*expr.Node) string) string {
	var b strings.Builder
	for _, s := range l {
		if s.Math != nil {
			b.WriteString(math(s.Math))
		} else {
			b.WriteString(text(s.Text))
		}
	}
	return b.String()
}

// String returns the line as Unicode text, in English.
func (l Line) String() string { return l.Written(words.Language{}) }

// Written returns the line as Unicode text.
func (l Line) Written(language words.Language) string {
	return Edition{Language: language}.textLine(l.In(language))
}
