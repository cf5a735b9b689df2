package words

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The packages that compute know no language: their errors and reasons are finished English texts. To
// translate one, we cut each line into clauses, and match runs of clauses against the keys of
// messages*.txt, the longest run and the most definite key first. What matches no key stays as it is.
//
// In those keys %d is a whole number, %q a quoted name, and %s a name or a formula. These are copied.
// Only %v is text, which is translated in turn. So a joint that is called "support" keeps its name.

// messageFiles is how the names of the files with errors and reasons start.
const messageFiles = "messages"

const quoted = `"(?:[^"\\]|\\.)*"`

var (
	verb      = regexp.MustCompile(`%(?:\[([1-9])\])?([sdqv])`)
	quotation = regexp.MustCompile(quoted)
	clauseEnd = regexp.MustCompile(`[;:.] `)
	twoWords  = regexp.MustCompile(`\b[a-z]{2,} [a-z]{2,}\b`)
	cyrillic  = regexp.MustCompile(`\p{Cyrillic}`)
	counted   = regexp.MustCompile(`^(\d+) ([a-z ]+?)s?$`)
)

// Message translates a finished English message, such as the text of an error, as far as it can.
func (l Language) Message(english string) string {
	const longest = 4000 // bytes; a longer line is mostly the user's own text, and slow to match
	if l.code == "" {
		return english
	}
	lines := strings.Split(english, "\n")
	for k, line := range lines {
		isCited := strings.HasPrefix(line, " ") // the user's text, or the caret under it
		if !isCited && len(line) <= longest {
			lines[k] = l.clauses(line)
		}
	}
	return strings.Join(lines, "\n")
}

// masked returns a text with its quotations blanked, so that nothing is found within them.
func masked(text string) string {
	return quotation.ReplaceAllStringFunc(text, func(q string) string { return `"` + strings.Repeat("_", len(q)-2) + `"` })
}

func (l Language) clauses(text string) string {
	const longestRun = 4 // no key has more clauses
	ends := append(clauseEnd.FindAllStringIndex(masked(text), -1), []int{len(text), len(text)})
	var b strings.Builder
	for start := 0; len(ends) > 0; {
		last := min(longestRun, len(ends)) - 1
		said, ok := l.match(text[start:ends[last][0]])
		for !ok && last > 0 {
			last--
			said, ok = l.match(text[start:ends[last][0]])
		}
		b.WriteString(said + text[ends[last][0]:ends[last][1]])
		start, ends = ends[last][1], ends[last+1:]
	}
	return b.String()
}

// match translates a text that one key covers. Otherwise it returns the text.
func (l Language) match(text string) (string, bool) {
	// One word by itself may be the name of a file or of a result.
	if l.Has(text) && !verb.MatchString(text) && (strings.Contains(text, " ") || slices.Contains(l.messages, text)) {
		return l.Text(text), true
	}
	if m := counted.FindStringSubmatch(text); m != nil && l.Has("count: "+m[2]) {
		n, err := strconv.Atoi(m[1])
		if err == nil {
			return l.Count(n, m[2]), true
		}
	}
	for _, key := range l.messages {
		parts, ok := l.partsOf(text, key)
		if ok && !splitsEnglish(key, parts) {
			return fill(l.Text(key), parts), true
		}
	}
	return text, false
}

// splitsEnglish reports whether a key such as "%v and %v" would put one Russian word into an English sentence.
func splitsEnglish(key string, parts map[int]string) bool {
	isOneWord := !twoWords.MatchString(key)
	return isOneWord && slices.ContainsFunc(slices.Collect(maps.Values(parts)), func(part string) bool { return twoWords.MatchString(masked(part)) && !cyrillic.MatchString(part) })
}

// partsOf returns what stands in a text for each argument of a key, ready for the translation.
func (l Language) partsOf(text, key string) (map[int]string, bool) {
	literals := verb.Split(key, -1)
	if slices.ContainsFunc(literals, func(literal string) bool { return !strings.Contains(text, literal) }) {
		return nil, false
	}
	blank := masked(text)
	if strings.Contains(key, `"`) { // the key's own quotations must be seen
		blank = text
	}
	verbs := verbsOf(key)
	pattern := "^" + regexp.QuoteMeta(literals[0])
	for k, v := range verbs {
		pattern += cmp.Or(map[byte]string{'d': `(-?\d+)`, 'q': "(" + quoted + ")"}[v.kind], "(.+?)") + regexp.QuoteMeta(literals[k+1])
	}
	at := regexp.MustCompile(pattern + "$").FindStringSubmatchIndex(blank)
	if at == nil {
		return nil, false
	}
	parts := map[int]string{}
	for k, v := range verbs {
		from, to := at[2*k+2], at[2*k+3]
		part := blank[from:to]
		isEnclosed := from > 0 && text[from-1] == '('
		if clauseEnd.MatchString(part) && !isEnclosed || v.kind == 's' && twoWords.MatchString(part) {
			return nil, false
		}
		parts[v.argument] = text[from:to]
	}
	for _, v := range verbs {
		if part := parts[v.argument]; v.kind == 'v' {
			parts[v.argument] = cmp.Or(l.texts[part], l.clauses(part))
		}
	}
	return parts, true
}

// placeholder is a verb of a format, with the argument that it takes, from 0.
type placeholder struct {
	argument int
	kind     byte
}

func verbsOf(format string) (verbs []placeholder) {
	next := 0
	for _, m := range verb.FindAllStringSubmatch(format, -1) {
		if m[1] != "" {
			next = int(m[1][0] - '1')
		}
		verbs = append(verbs, placeholder{next, m[2][0]})
		next++
	}
	return verbs
}

func fill(format string, parts map[int]string) string {
	literals := verb.Split(format, -1)
	text := literals[0]
	for k, v := range verbsOf(format) {
		text += parts[v.argument] + literals[k+1]
	}
	return text
}

// byDefiniteness puts first the key that has more text of its own.
func byDefiniteness(a, b string) int {
	return cmp.Compare(len(verb.ReplaceAllString(b, "")), len(verb.ReplaceAllString(a, "")))
}
