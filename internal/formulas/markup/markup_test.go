package markup

import "testing"

func check(t *testing.T, escape func(string) string, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := escape(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestLaTeX(t *testing.T) {
	check(t, LaTeX, map[string]string{
		"50% & a_1": `50\% \& a\_1`,
		`\bf{x}`:    `\textbackslash{}bf\{x\}`,
		"L[1]":      "L{[}1{]}",
		"a\nb":      "a b",
		"α≤":        `\ensuremath{\alpha}\ensuremath{{}\le}`,
		"Ферма 2":   `{\fontencoding{T2A}\selectfont Ферма} 2`,
		"éüčç":      `\'{e}\"{u}\v{c}\c{c}`,
		"桁":         "(U+6841)",
	})
}

func TestMarkdown(t *testing.T) {
	check(t, Markdown, map[string]string{"a|b": `a\|b`, "*L[i]*": `\*L\[i\]\*`, "Ферма 2": "Ферма 2"})
}

func TestCell(t *testing.T) {
	check(t, Cell, map[string]string{"=1+1": "'=1+1", " -x": "' -x", "a=b": "a=b", "": "", " ": " "})
}

func TestGreek(t *testing.T) {
	for _, name := range []string{"λ", "lambda"} {
		if letter, command, ok := Greek(name); !ok || letter != "λ" || command != `\lambda` {
			t.Errorf("%s gives %q, %q, %v", name, letter, command, ok)
		}
	}
	for _, name := range []string{"", "a", "lamb"} {
		if letter, _, ok := Greek(name); ok {
			t.Errorf("%q is taken for %s", name, letter)
		}
	}
}
