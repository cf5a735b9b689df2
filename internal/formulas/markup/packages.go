package markup

import "strings"

// FontEncodings returns the options of the package fontenc that some LaTeX needs, or "" if
// the default encoding will do. That one lacks the ogonek, the crossed d and some quotes.
func FontEncodings(latex string) string {
	switch {
	case strings.Contains(latex, `\fontencoding{T2A}`):
		return "T2A,T1"
	case strings.Contains(latex, `\k{`) || strings.ContainsAny(latex, `«»„đĐ`):
		return "T1"
	}
	return ""
}

// Needs returns the comment that heads a LaTeX fragment: it names the given packages, and
// the font encodings of its text.
func Needs(fragment string, packages ...string) string {
	line := `% Needs \usepackage{` + strings.Join(packages, ",") + "}"
	if encodings := FontEncodings(fragment); encodings != "" {
		line += ` and \usepackage[` + encodings + `]{fontenc}`
	}
	return line + "\n"
}
