package maple

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
)

// code is the statements of a worksheet, told from what else its text holds.
type code struct {
	tokens []notation.Token
	prose  []int // the lines that are prose or Maple's own output
	// doubts are the lines that may have been taken for the wrong one of the two.
	doubts []string
	// remarks are what was assumed of its names.
	remarks []string
}

// statementStart matches a line, in lower case, that begins as a statement does.
const statementStart = `^(for\s+\S+\s+(from|to|by|in|while)\b|(if|elif)\b.*\bthen\b|while\b.*\bdo\b|read\s*:?$|` +
	`(od|fi|end|else|elif|do|restart|next|break|read)\b\s*(do|if|proc)?\s*([:;]|$|.*:=)|` +
	`([\pL_][\pL\d_]*\s*(\[.*\]|\(.*\))?\s*,\s*)*[\pL_][\pL\d_]*\s*(\[.*\]|\(.*\))?\s*[:+*/-]=|[A-Za-z_][\w:-]*\(.*\)\s*([:;]$|[:;].*[:;]$))`

func blank(s string) string {
	return strings.Map(func(r rune) rune { return map[bool]rune{true: '\n', false: ' '}[r == '\n'] }, s)
}

// withoutComments blanks strings and comments, which may nest and span lines. It returns the line
// of a comment that is never closed, or 0.
func withoutComments(text string) (_ string, unclosed int) {
	var b strings.Builder
	passed := regexp.MustCompile("\"(?:[^\"\\\\\n]|\\\\.)*\"|`[^`\n]*`|#.*|\\(\\*\\)|\\(\\*")
	marks := regexp.MustCompile(`\(\*|\*\)`)
	for {
		at := passed.FindStringIndex(text)
		if at == nil {
			return b.String() + text, 0
		}
		b.WriteString(text[:at[0]])
		for depth := strings.Count(text[at[0]:at[1]]+"$", "(*$"); depth > 0 && text[at[0]] == '('; {
			mark := marks.FindStringIndex(text[at[1]:])
			if mark == nil {
				return b.String(), 1 + strings.Count(b.String(), "\n")
			}
			depth += map[byte]int{'(': 1, '*': -1}[text[at[1]+mark[0]]]
			at[1] += mark[1]
		}
		b.WriteString(blank(text[at[0]:at[1]]))
		text = text[at[1]:]
	}
}

func tokenise(input sheet.Text) (c code) {
	starts := regexp.MustCompile(statementStart)
	isStatement := func(line string) bool {
		return starts.MatchString(strings.ToLower(strings.Join(strings.Fields(line), " ")))
	}
	prompt := regexp.MustCompile(`^[\s\x{a0}\x{feff}]*(\[?\s*>[\s\x{a0}]*)*`)
	text, unclosed := withoutComments(input.Text)
	if unclosed > 0 {
		c.doubts = append(c.doubts, fmt.Sprintf("line %d: this (* is never closed, so all after it is a comment", unclosed))
	}
	hasPrompts := regexp.MustCompile(`(?m)^\s*>`).MatchString(text) && !input.OnlyInput
	number, open := 0, false // open: a statement has begun and not ended
	for line := range strings.SplitSeq(text, "\n") {
		number++
		prefix := prompt.FindString(line)
		prompted := strings.Contains(prefix, ">") || input.OnlyInput
		if !input.OnlyInput {
			line = blank(prefix) + line[len(prefix):]
		}
		if rest, found := afterProse(line, isStatement); found && !input.OnlyInput {
			if hasPrompts && !prompted && !strings.Contains(line[:len(line)-len(strings.TrimSpace(rest))], ">") {
				c.doubts = append(c.doubts, fmt.Sprintf("line %d: a statement that follows prose was imported; if it is prose too, delete it and import again", number))
			}
			line = rest
		}
		own := notation.Scan(nil, line, number)
		if len(own) == 0 {
			continue
		}
		last := own[len(own)-1]
		ends := last.Is(":", ";") || last.IsWord("do", "then", "else", "od", "fi", "end")
		wordy := own[0].Kind == notation.Word && unicode.Is(unicode.Cyrillic, []rune(own[0].Text)[0]) && !strings.Contains(line, ":=")
		// With prompts, a bare "n := 3" that has no end is Maple's echo.
		echo := hasPrompts && !prompted && !open && !ends && last.Kind != notation.Mark && !own[0].IsWord("for", "if")
		if wordy || echo || strings.HasPrefix(strings.TrimSpace(strings.ToLower(line)), "[maple") || !prompted && !open && !isStatement(line) {
			c.prose = append(c.prose, number)
			if !echo && strings.Contains(line, ":=") {
				c.doubts = append(c.doubts, fmt.Sprintf("line %d was taken for prose, although it has an assignment", number))
			}
			continue
		}
		// A new statement after one that lacks its ";" is not a part of it.
		if open && isStatement(line) && !c.tokens[len(c.tokens)-1].Is(",", "(", "[", "+", "-", "*", "/", ":=") && !own[0].IsWord("do") {
			c.tokens = append(c.tokens, notation.Token{Kind: notation.Mark, Text: ";", Pos: own[0].Pos})
		}
		c.tokens, open = append(c.tokens, own...), !ends
	}
	c.partTwins()
	return c
}

// afterProse returns a line with the words before its first statement blanked, if it starts with such words.
func afterProse(line string, isStatement func(string) bool) (rest string, found bool) {
	const longest = 400 // bytes of prose; bounds the work on a long line
	sign := strings.Index(line, ":=")
	if sign < 0 || sign > longest || isStatement(line) {
		return line, false
	}
	for at, r := range line[:sign] {
		before, _ := utf8.DecodeLastRuneInString(line[:at])
		prose := strings.TrimSpace(line[:at])
		if prose != "" && unicode.IsLetter(r) && !unicode.IsLetter(before) && !unicode.IsDigit(before) && isStatement(line[at:]) {
			first := notation.Scan(nil, prose, 1)
			isCode := len(first) == 0 || first[0].IsWord("then", "do", "else", "od", "fi", "end", "and", "or", "to", "by", "from", "local", "global") ||
				strings.ContainsAny(prose, "[]=+*^;") || strings.Count(prose, "(") != strings.Count(prose, ")")
			return blank(line[:at]) + line[at:], !isCode
		}
	}
	return line, false
}
