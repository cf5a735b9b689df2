package markup

import (
	"html"
	"strings"
	"unicode"
)

// XML escapes text for an element or an attribute. Tabs and line ends become spaces, and
// other controls, and all that XML forbids, become the replacement character.
func XML(s string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, s))
}
