// Package markup keeps a title or a name plain text inside LaTeX, Markdown and CSV.
package markup

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// greekNames pairs the letters that TeX has a command for with those commands.
const greekNames = `α alpha β beta γ gamma δ delta ε varepsilon ε epsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa
λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi φ phi ϕ phi χ chi ψ psi ω omega
Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega`

// Greek looks up a Greek letter by itself or by its name, and returns it with its TeX command.
func Greek(name string) (letter, command string, ok bool) {
	if len(name) < 2 || !strings.Contains(greekNames, name) {
		return "", "", false
	}
	for pair := range slices.Chunk(strings.Fields(greekNames), 2) {
		if slices.Contains(pair, name) {
			return pair[0], `\` + pair[1], true
		}
	}
	return "", "", false
}

// texSigns pairs the signs that our own messages use with math that prints them.
const texSigns = `− - · \cdot × \times ≥ \ge ≤ \le ≠ \ne ≈ \approx ± \pm √ \surd → \to ∞ \infty ° ^\circ ∑ \Sigma ~ \sim < < > > | |
⁰ ^0 ¹ ^1 ² ^2 ³ ^3 ⁴ ^4 ⁵ ^5 ⁶ ^6 ⁷ ^7 ⁸ ^8 ⁹ ^9 ⁿ ^n ⁱ ^i ʲ ^j ᵏ ^k ᵐ ^m ⁺ ^+ ⁻ ^- ⁽ ^( ⁾ ^)
₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ₅ _5 ₆ _6 ₇ _7 ₈ _8 ₉ _9
Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o`

// IsCyrillic reports whether r is a letter that TeX's T2A font encoding has.
func IsCyrillic(r rune) bool {
	return r >= 'А' && r <= 'я' || strings.ContainsRune("ЁёЄєІіЇїЎўҐґЂђЈјЉљЊњЋћЏџ", r)
}

// LaTeX returns text that pdflatex sets as s. Cyrillic needs the T2A encoding loaded. A
// character that its fonts lack prints as its code point, so the document still compiles.
func LaTeX(s string) string {
	var b strings.Builder
	for runes := []rune(s); len(runes) > 0; {
		n := 1
		if IsCyrillic(runes[0]) {
			for n < len(runes) && IsCyrillic(runes[n]) {
				n++
			}
			b.WriteString(`{\fontencoding{T2A}\selectfont ` + string(runes[:n]) + "}")
		} else {
			b.WriteString(latexRune(runes[0]))
		}
		runes = runes[n:]
	}
	return b.String()
}

func latexRune(r rune) string {
	switch {
	case strings.ContainsRune("#$%&_{}", r):
		return `\` + string(r)
	case r == '\\':
		return `\textbackslash{}`
	case r == '^':
		return `\textasciicircum{}`
	case r == '[' || r == ']' || r == '*': // or they would be options of a \\ before them
		return "{" + string(r) + "}"
	case unicode.IsSpace(r) || unicode.IsControl(r):
		return " "
	case r < unicode.MaxASCII && !strings.ContainsRune("~<>|", r):
		return string(r)
	case strings.ContainsRune("–—‘’“”«»„…№§ßæÆøØłŁœŒđĐı", r):
		return string(r)
	}
	if _, command, ok := Greek(string(r)); ok {
		return `\ensuremath{` + command + "}"
	}
	for pair := range slices.Chunk(strings.Fields(texSigns), 2) {
		if pair[0] == string(r) {
			return `\ensuremath{{}` + pair[1] + "}"
		}
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 {
		const accents, commands = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328", "`'^~=u.\"rHvck"
		if at := strings.IndexRune(accents, parts[1]); at >= 0 && parts[0] < unicode.MaxASCII {
			return `\` + commands[at/2:at/2+1] + "{" + string(parts[0]) + "}"
		}
		return LaTeX(string(parts[0]))
	}
	return fmt.Sprintf("(U+%04X)", r)
}

// Markdown returns text that shows as s in a Markdown table.
func Markdown(s string) string {
	var b strings.Builder
	for _, r := range s {
		if strings.ContainsRune("\\`*_|<>[]$&", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// Cell returns s so that a spreadsheet cannot take it for a formula.
func Cell(s string) string {
	if trimmed := strings.TrimSpace(s); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + s
	}
	return s
}
