package terms

import (
	"html"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// Labels are written in too many ways to list: Delta[3] :=, Δ₃ =, EF\Delta_{3} =, "k = 3, Δ =", "3)".
// But those of one text are all alike, except for one number. That number is the index.

// labelled is a term, or a definition, with what stood before it.
type labelled struct {
	entry
	// left is the label as it was typed, and shape the same without its numbers and brackets.
	left, shape string
	// numbers holds those of the label: by their letters, as k = 3 is, or else by their places.
	numbers map[string]int
}

var (
	orderLabel  = regexp.MustCompile(`^(?:\pL{2,}\s+)*([nkmijNкп])\s*:?=\s*([-−]?\d+)(?:\.0*)?(?:$|\s+(?:[^-−+*/^\s]|[-−]\S))`)
	itemLabel   = regexp.MustCompile(`^\(?(\d+)[.)]\s`)
	leadingWord = regexp.MustCompile(`^(?i:where|with|and|где|здесь|и)\s+`)
	labelNumber = regexp.MustCompile(`(?:([nkmijN])=|[\pL_(\[{,']|^)([-−]?\d+)(?:\.0*)?`)
	labelMarks  = regexp.MustCompile(`\\(left|right|[,;! ])|[\s\p{Zs}]`)
	mathEquals  = regexp.MustCompile(`<(mml:)?mo[^<>]*>:?=</(mml:)?mo>`)
	tag         = regexp.MustCompile(`<[^<>]*>`)
	labelBraces = regexp.MustCompile(`[_()\[\]{}\\]`)
)

// withLabels parts each entry from its label. An order such as k = 3 holds until the next one.
func withLabels(entries []entry) (list []labelled) {
	orders, hasOwnOrder := map[string]int{}, false
	for _, e := range entries {
		e = e.from(len(leadingWord.FindString(e.text)))
		for m := orderLabel.FindStringSubmatchIndex(e.text); m != nil; m = orderLabel.FindStringSubmatchIndex(e.text) {
			orders[typo.Latin(e.text[m[2]:m[3]])] = integer(e.text[m[4]:m[5]])
			e = e.from(len(e.text) - len(strings.TrimLeft(e.text[m[5]:], ".0")))
			hasOwnOrder = true
		}
		if e.text == "" {
			continue
		}
		l := labelled{entry: e, numbers: maps.Clone(orders)}
		if left, size := leftSide(e.text); size > 0 {
			l.entry = e.from(size)
			l.text = mathElement.FindString(e.text) + l.text
			l.setLabel(left)
		}
		// Under a label, a line that starts with a sign goes on with the formula above it.
		if k := len(list) - 1; k >= 0 && l.left == "" && !hasOwnOrder && list[k].goesOnWith(e) {
			list[k].text, list[k].end = list[k].text+"\n"+e.text, e.end
			continue
		}
		list, hasOwnOrder = append(list, l), false
	}
	return list
}

func (l labelled) goesOnWith(next entry) bool {
	hasLabel := l.left != "" || len(l.numbers) > 0
	return hasLabel && l.end == '\n' && strings.IndexAny(next.text, "+-−–") == 0
}

// integer reads digits with a sign. Too many give a number that is beyond every limit.
func integer(text string) int {
	n, _ := strconv.ParseInt(strings.Replace(text, "−", "-", 1), 10, 31)
	return int(n)
}

// leftSide returns the label that a text starts with, and its size with the sign after it.
func leftSide(text string) (left string, size int) {
	if m := itemLabel.FindStringSubmatch(text); m != nil {
		return m[1], len(m[0])
	}
	if mathElement.MatchString(text) {
		if at := mathEquals.FindStringIndex(text); at != nil {
			return html.UnescapeString(tag.ReplaceAllString(text[:at[0]], "")), at[1]
		}
		return "", 0
	}
	depth := 0
	for at, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case depth == 0 && strings.HasPrefix(text[at:], ":="):
			return strings.TrimSpace(text[:at]), at + len(":=")
		case depth == 0 && r == ':' && divides(text[:at], text[at+1:]):
			return "", 0
		case depth == 0 && strings.ContainsRune("=:≔", r) && !strings.HasSuffix(text[:at], `\`):
			return strings.TrimSpace(text[:at]), at + len(string(r))
		}
	}
	return "", 0
}

func (l *labelled) setLabel(left string) {
	l.left = left
	bare := labelMarks.ReplaceAllString(spelled(left), "")
	end := 0
	for place, m := range labelNumber.FindAllStringSubmatchIndex(bare, -1) {
		if m[4] == 0 && m[1] < len(bare) { // a factor, as in 2EFΔ
			continue
		}
		key := strconv.Itoa(place)
		if m[2] >= 0 {
			key = bare[m[2]:m[3]]
		}
		l.numbers[key] = integer(bare[m[4]:m[5]])
		l.shape, end = l.shape+bare[end:m[4]]+"#", m[1]
	}
	l.shape = labelBraces.ReplaceAllString(l.shape+bare[end:], "")
}

// name returns the label without its numbers.
func (l labelled) name() string { return strings.Trim(l.shape, "#,") }

// varying returns the keys of the numbers that differ among labels, the letters first.
func varying(list []labelled) (keys []string) {
	for _, l := range list {
		for key, n := range l.numbers {
			if first, ok := list[0].numbers[key]; (!ok || n != first) && !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	slices.Sort(keys)
	slices.Reverse(keys)
	return keys
}

func isLetterKey(key string) bool { return !isDigit(rune(key[0])) }

// indexKey returns the key of the number that is the index, or "" if the labels give none.
func indexKey(list []labelled) (string, error) {
	keys := varying(list)
	if keys == nil {
		return "", nil
	}
	index, seen := keys[0], map[int]bool{}
	for _, l := range list {
		n, ok := l.numbers[index]
		if !ok {
			return "", source.Errorf(l.pos, "this term has no index before it, as the others have")
		}
		for _, other := range keys[1:] {
			if isLetterKey(other) == isLetterKey(index) && l.numbers[other] != n {
				return "", source.Errorf(l.pos, "two numbers change from label to label; keep the one that is the index")
			}
		}
		if seen[n] {
			return "", source.Errorf(l.pos, "the index %d comes twice", n)
		}
		seen[n] = true
	}
	return index, nil
}
