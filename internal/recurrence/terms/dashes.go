package terms

import (
	"regexp"
	"strings"

	"github.com/trussform/trussform/internal/source"
)

var (
	// A blank before a dash and none after it make the sign of a term, as in "1 -a".
	numberAndDash = regexp.MustCompile(`^(\d+)(\s*[-−–—]\s+|[-−–]|\s*—)`)
	leadingDash   = regexp.MustCompile(`^([-–]\s|—)`)
)

const twoDashes = "the dash after each first number may be a minus, or part an index from its term; put a colon after an index, or each term in brackets"

// readDashes looks at a dash that every term has at its start, or after a first number, as in "1 — Pa".
// After rising numbers it may be a minus, or part an index from its term. Only a long dash is taken for the second.
func (l *layout) readDashes() error {
	if len(l.terms) < 2 {
		return nil
	}
	first := l.terms[0]
	followsIndex := func(t labelled) bool { return t.left == "" && len(t.numbers) > 0 && strings.HasPrefix(t.text, "— ") }
	if count(l.terms, followsIndex) == len(l.terms) { // k = 1 — Pa
		return source.Errorf(first.pos, twoDashes)
	}
	if count(l.terms, func(t labelled) bool { return leadingDash.MatchString(t.text) }) == len(l.terms) {
		l.notes = append(l.notes, Note{first.pos.Line, "the dash that starts each line is taken as a minus (warning); if it marks the items of a list, delete it"})
	}
	var numbers, sizes []int
	isLong, isEven := true, true
	for k, t := range l.terms {
		m := numberAndDash.FindStringSubmatch(t.text)
		if m == nil || t.left != "" || len(t.numbers) > 0 || k > 0 && integer(m[1]) <= numbers[k-1] {
			return nil
		}
		numbers, sizes = append(numbers, integer(m[1])), append(sizes, len(m[0]))
		isLong = isLong && strings.Contains(m[2], "—")
		isEven = isEven && (k < 2 || numbers[k]-numbers[k-1] == numbers[1]-numbers[0])
	}
	switch {
	case isLong:
		for k := range l.terms {
			l.terms[k].entry, l.terms[k].numbers = l.terms[k].from(sizes[k]), map[string]int{"0": numbers[k]}
		}
		l.notes = append(l.notes, Note{first.pos.Line, "the number before each dash is taken as an index; if the dash is a minus, put each term in brackets"})
	case isEven:
		return source.Errorf(first.pos, twoDashes)
	default:
		l.notes = append(l.notes, Note{first.pos.Line, "the dash after each first number is taken as a minus (warning); if that number is an index, put a colon after it"})
	}
	return nil
}
