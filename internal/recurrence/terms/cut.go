package terms

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/source"
)

// A text of formulas is cut into entries at the separators that stand outside all brackets.
// A formula may go on over lines, and a list in brackets is opened.

// entry is a formula, a label or a heading, as it was typed.
type entry struct {
	text string
	pos  source.Pos
	// row is the same for the entries of one line, or of one list within a list.
	row int
	// end is the separator after it.
	end rune
}

// from returns the entry without its first bytes, and without blanks at its ends.
func (e entry) from(bytes int) entry {
	rest := strings.TrimLeftFunc(e.text[bytes:], isBlank)
	e.pos = advance(e.pos, e.text[:len(e.text)-len(rest)])
	e.text = strings.TrimRightFunc(rest, isBlank)
	return e
}

func advance(pos source.Pos, over string) source.Pos {
	for _, r := range over {
		pos.Col++
		if r == '\n' {
			pos = source.Pos{Line: pos.Line + 1, Col: 1}
		}
	}
	return pos
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '"' }

var (
	// surroundings are comments, prompts, the rules of tables, and the marks round formulas.
	surroundings = regexp.MustCompile(`(?m)(^|\s)#(\s.*|\pL\p{Ll}.*)?$|^\s*%.*|^sep=.$|^\x60\x60\x60.*|^\s*>|^[-|:= ]{3,}$|(In|Out)\[\d+\](//\w+)?:?=|\$|` +
		`\\(begin|end)\{(tabular|array|align|aligned|equation|gather|eqnarray|split|multline)\*?\}(\{[lcr| ]*\})?|\\hline|\\q?quad|\\[()\]]|\\\[\s`)
	displayStart   = regexp.MustCompile(`\\\[(\\|[^A-Z]|[A-Z][^a-z])`) // and not Mathematica's \[Mu]
	printedLabel   = regexp.MustCompile(`"(\pL+ ?= ?)",`)              // from Maple's print("n=", n)
	alignedSign    = regexp.MustCompile(`&\s*[=+]\s*&?`)
	listStart      = regexp.MustCompile(`^([^=,;\n]*=\s*)?(\\left)?\\?[\[{(]`)
	listEnd        = regexp.MustCompile(`(\\right)?\\?[\]})]$`)
	mathElement    = regexp.MustCompile(`^<(mml:)?math[^>]*>?`)
	mathEnd        = regexp.MustCompile(`</(mml:)?math>`)
	equationNumber = regexp.MustCompile(`^\(\d+(\.\d+)*\)$`)
	ellipsis       = regexp.MustCompile(`^(\.*|…|\\[lc]?dots)$`)
)

const operators = "+-−–*/^·×⋅="

// cut returns the entries of a text.
func (c commas) cut(text string) []entry {
	blank := func(s string) string {
		return strings.Map(func(r rune) rune {
			if r == '\n' {
				return r
			}
			return ' '
		}, s)
	}
	text = surroundings.ReplaceAllStringFunc(text, blank)
	text = displayStart.ReplaceAllStringFunc(text, func(s string) string { return "  " + s[2:] })
	text = alignedSign.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, "&", " ") })
	text = printedLabel.ReplaceAllString(text, " $1  ")
	whole := entry{text: text, pos: source.Pos{Line: 1, Col: 1}}
	entries := c.cutAt(whole, "\n\t;&:")
	if len(entries) == 1 && len(c.opened(entries[0])) == 0 {
		return c.cutAt(entries[0], " ")
	}
	const deepest = 2 // a list of pairs
	for range deepest {
		entries = c.withListsOpened(entries)
	}
	return entries
}

// cutAt cuts at commas and at some other separators.
func (c commas) cutAt(whole entry, separators string) (entries []entry) {
	text := []rune(whole.text)
	pos, start, row := whole.pos, 0, 0
	add := func(to, next int, end rune) {
		e := entry{string(text[start:to]), pos, row, end}.from(0)
		isNumberOfEquation := equationNumber.MatchString(e.text) && len(entries) > 0
		isEmptyCell := e.text == "" && end == '\t' && len(entries) > 0 && entries[len(entries)-1].row == row
		if isEmptyCell || !ellipsis.MatchString(e.text) && !isNumberOfEquation {
			entries = append(entries, e)
		}
		pos, start = advance(pos, string(text[start:next])), next
		if end == '\n' {
			row++
		}
	}
	depth, quoted, ruled := 0, false, false
	for at := 0; at < len(text); at++ {
		r := text[at]
		if at == 0 || text[at-1] == '\n' {
			quoted, ruled = false, r == '|'
		}
		switch {
		case r == '\\' && at+1 < len(text) && text[at+1] == '\\' && depth == 0:
			add(at, at+2, '\n')
			at++
		case r == '\\' && at+1 < len(text) && strings.ContainsRune(",;: \n", text[at+1]): // a space of LaTeX, or a line that goes on
			at++
		case r == '<' && mathElement.MatchString(string(text[at:min(len(text), at+len("<mml:math"))])):
			rest := string(text[at:])
			if end := mathEnd.FindStringIndex(rest); end != nil {
				at += utf8.RuneCountInString(rest[:end[1]]) - 1
			} else {
				at = len(text) - 1
			}
		case r == '"':
			quoted = !quoted
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth = max(0, depth-1)
		case depth > 0 || quoted:
		case c.partsAt(text, at), r == '|' && (ruled || isSpaced(text, at)), strings.ContainsRune(separators, r) && endsEntry(text[start:at], r, text[at+1:]):
			add(at, at+1, r)
		}
	}
	add(len(text), len(text), '\n')
	return entries
}

func isSpaced(text []rune, at int) bool {
	return at > 0 && at+1 < len(text) && text[at-1] == ' ' && text[at+1] == ' '
}

// endsEntry reports whether a separator ends the entry before it, which an operator on either side prevents.
func endsEntry(before []rune, separator rune, after []rune) bool {
	last := ' '
	for k := len(before) - 1; k >= 0 && isBlank(last); k-- {
		last = before[k]
	}
	const near = 80 // characters that are looked at
	ahead := string(after[:min(near, len(after))])
	next := strings.TrimLeftFunc(ahead, isBlank)
	first, _ := utf8.DecodeRuneInString(next)
	switch separator {
	case ':':
		isLabel := !strings.ContainsAny(string(before), operators) && !strings.HasPrefix(strings.TrimLeft(ahead, " \t")+"\n", "\n")
		return !strings.HasPrefix(ahead, "=") && !isLabel && !divides(string(before), ahead)
	case ';', '&':
		return true
	case ' ':
		if strings.HasPrefix(next, "- ") || strings.HasPrefix(next, "− ") {
			return false
		}
	}
	goesOn := strings.ContainsRune("*/^·×⋅:", first) || strings.HasPrefix(next, "+ ") || strings.HasPrefix(next, "= ")
	isDash := len(before) == 1 && strings.ContainsRune("-–", last) // an empty cell
	return isDash || !strings.ContainsRune(operators+":", last) && !goesOn
}

// divides reports whether a colon between two texts is the sign of division. Such a colon has a formula
// before it, no equation after it, and a blank on both sides or on none.
func divides(before, after string) bool {
	line, _, _ := strings.Cut(after, "\n")
	isEven := strings.HasSuffix(before, " ") == strings.HasPrefix(line, " ")
	isFormula := strings.ContainsAny(spelled(before), "+*^·=") && !orderLabel.MatchString(strings.TrimSpace(before))
	return isEven && isFormula && strings.TrimSpace(line) != "" && !strings.Contains(line, "=")
}

// opened returns the members of an entry that is a list in brackets, with or without a name, or nil.
func (c commas) opened(e entry) []entry {
	start := listStart.FindString(e.text)
	if start == "" {
		return nil
	}
	e = e.from(len(start))
	end := listEnd.FindString(e.text)
	e.text = strings.TrimSuffix(e.text, end)
	depth := 0
	for _, r := range e.text {
		if strings.ContainsRune("([{", r) {
			depth++
		} else if strings.ContainsRune(")]}", r) {
			depth--
		}
		if depth < 0 { // as in (a + b)(c + d)
			return nil
		}
	}
	if members := c.cutAt(e, ";"); end != "" && len(members) > 1 {
		return members
	}
	return nil
}

// withListsOpened puts the members of each list in its place, as a row of their own.
func (c commas) withListsOpened(entries []entry) (all []entry) {
	row := 0
	for k, e := range entries {
		members := c.opened(e)
		if members != nil || k > 0 && e.row != entries[k-1].row {
			row++
		}
		if members == nil {
			members = []entry{e}
		}
		for _, m := range members {
			m.row = row
			all = append(all, m)
		}
	}
	return all
}

// rowsOf groups entries by their rows.
func rowsOf(entries []entry) (rows [][]entry) {
	for len(entries) > 0 {
		size := slices.IndexFunc(entries, func(e entry) bool { return e.row != entries[0].row })
		if size < 0 {
			size = len(entries)
		}
		rows, entries = append(rows, entries[:size:size]), entries[size:]
	}
	return rows
}
