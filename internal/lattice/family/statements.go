package family

import (
	"iter"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// longestText is the length in bytes at which a comma no longer carries free text, such as a
// title, on to the next line. It is a round bound on the work of joining the lines.
const longestText = 4096

// keywords are those that start a statement even where the line before goes on. Later ones do not,
// since such a line of an older file may begin with a name that is spelt like them.
func keywords() []string {
	return []string{"title", "source", "order", "symbol", "let", "length", "stiffness", "area", "node", "bar", "support", "load", "find", "claim"}
}

// statement is one logical line. For a title or a source, text is what follows the keyword.
type statement struct {
	tokens []notation.Token
	text   string
}

func startsStatement(tokens []notation.Token) bool {
	return len(tokens) > 1 && tokens[0].IsWord(keywords()...) && tokens[1].Kind == notation.Word
}

// statements joins the lines that go on. A bracket that is never closed is reported,
// and does not swallow the statements after it.
func statements(text string, errs *diagnostic.Errors) iter.Seq[statement] {
	return func(yield func(statement) bool) {
		var current statement
		var open []source.Pos
		flush := func() bool {
			s, unclosed := current, open
			current, open = statement{}, nil
			if len(unclosed) > 0 {
				errs.Add(source.Pos{}, source.Errorf(unclosed[len(unclosed)-1], "this bracket is never closed"))
			}
			return !errs.Full() && (len(s.tokens) == 0 || len(unclosed) > 0 || yield(s))
		}
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			tokens := notation.Scan(nil, line, number)
			if len(tokens) == 0 {
				continue
			}
			// "stiffness mu*EF" may well be the rest of a bar's line.
			if startsStatement(tokens) && (len(open) > 0 || !tokens[0].IsWord("stiffness", "area") || current.text != "") && !flush() {
				return
			}
			if current.text != "" || len(current.tokens) == 0 && tokens[0].IsWord("title", "source") {
				rest, _, _ := strings.Cut(line, "#")
				if current.text == "" {
					current.tokens, rest = tokens[:1], string([]rune(rest)[tokens[0].Pos.Col-1+len([]rune(tokens[0].Text)):])
				}
				words := strings.FieldsFunc(current.text+" "+rest, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
				current.text = strings.Join(words, " ")
				if (!strings.HasSuffix(current.text, ",") || len(current.text) > longestText) && !flush() {
					return
				}
				continue
			}
			for _, t := range tokens {
				if t.Is("(", "[") {
					open = append(open, t.Pos)
				} else if t.Is(")", "]") && len(open) > 0 {
					open = open[:len(open)-1]
				}
				if len(open) > notation.MaxDepth {
					errs.Add(t.Pos, source.Errorf(t.Pos, "nesting is deeper than the limit of %d", notation.MaxDepth))
					return
				}
			}
			if len(current.tokens) == 0 {
				current.tokens = tokens
			} else {
				current.tokens = append(current.tokens, tokens...)
			}
			last := tokens[len(tokens)-1]
			goesOn := last.Is(",", "+", "-", "*", "/", "^", "=", "..", "==", "!=", "<", "<=", ">", ">=") || last.IsWord("and", "or", "not", "mod")
			if !goesOn && len(open) == 0 && !flush() {
				return
			}
		}
		flush()
	}
}
