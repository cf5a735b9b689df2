// Package typo finds the name that a misspelt one was meant to be.
package typo

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Cyrillic letters that look like Latin ones, and those Latin letters.
const (
	cyrillicTwins = "асеорхуікпАВСЕНКМОРТХУ"
	latinTwins    = "aceopxyiknABCEHKMOPTXY"
)

// Latin returns name with each Cyrillic look-alike replaced by its Latin twin.
func Latin(name string) string {
	return strings.Map(func(r rune) rune {
		if at := strings.IndexRune(cyrillicTwins, r); at >= 0 {
			return rune(latinTwins[at/2])
		}
		return r
	}, name)
}

// Suggest returns a remark to follow "unknown name", such as `; did you mean "lower"?`,
// or "" if no known name is close.
func Suggest(name string, known []string) string {
	const longest = 64       // bytes; a round bound on the work of distance, which is quadratic
	const lettersPerSlip = 4 // one slip is forgiven, and one more for each so many letters; a judgement
	if len(name) > longest {
		return ""
	}
	best, least := "", 1+len([]rune(name))/lettersPerSlip
	for _, k := range known {
		if k == name || len(k) > longest {
			continue
		}
		if Latin(k) == Latin(name) {
			return twinRemark(name, k)
		}
		d := distance([]rune(strings.ToLower(Latin(name))), []rune(strings.ToLower(Latin(k))))
		if d < len([]rune(name)) && (d < least || d == least && (best == "" || k < best)) {
			best, least = k, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// Choices is Suggest, but lists the known names when none is close.
func Choices(name string, known []string) string {
	const mostListed = 30 // a few lines of a terminal
	if hint := Suggest(name, known); hint != "" || len(known) == 0 || len(known) > mostListed {
		return hint
	}
	return "; there are: " + strings.Join(known, ", ")
}

func twinRemark(name, known string) string {
	script := func(r rune) string {
		if unicode.Is(unicode.Cyrillic, r) {
			return "Cyrillic"
		}
		return "Latin"
	}
	want := []rune(known)
	for i, r := range []rune(name) {
		if r != want[i] {
			return fmt.Sprintf(": its %q is %s, where %q has the %s letter; did you mean %[3]q?", string(r), script(r), known, script(want[i]))
		}
	}
	return ""
}

// distance counts the insertions, deletions, changes and swaps between two words.
func distance(a, b []rune) int {
	var before, last []int
	for i := 0; i <= len(a); i++ {
		row := slices.Repeat([]int{i}, len(b)+1)
		for j := 1; j <= len(b); j++ {
			row[j] = row[j-1] + 1
			if i == 0 {
				continue
			}
			row[j] = min(row[j], last[j]+1, last[j-1]+1)
			if a[i-1] == b[j-1] {
				row[j] = min(row[j], last[j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
		before, last = last, row
	}
	return last[len(b)]
}
