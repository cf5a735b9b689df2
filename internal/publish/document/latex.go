package document

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// The widths of text, in ems, less a margin for the error of our estimates.
const (
	// fragmentWidth is that of LaTeX's article class; what fits there fits most pages.
	fragmentWidth = 32.0
	// documentWidth is that of A4 with margins of 25 mm, which is 45 em.
	documentWidth = 42.0
)

// letterWidth is an estimate of the mean width of a letter, in ems.
const letterWidth = 0.53

// LaTeX returns the document as a fragment, with a comment that names the packages it needs.
func (e Edition) LaTeX() string {
	body := e.latexBody(false)
	needs := []string{"amsmath"}
	if strings.Contains(body, `\begin{longtable}`) {
		needs = append(needs, "array", "booktabs", "longtable")
	}
	if strings.Contains(body, `\begin{tikzpicture}`) {
		needs = append(needs, "tikz")
	}
	if e.Language.IsRussian() {
		return strings.TrimSuffix(markup.Needs("", needs...), "\n") + ` and \usepackage[T2A]{fontenc}` + "\n" + body
	}
	return markup.Needs(body, needs...) + body
}

// LaTeXDocument returns the document complete, for pdflatex.
func (e Edition) LaTeXDocument() string {
	body := e.latexBody(true)
	fonts := `\usepackage[T1]{fontenc}` + "\n" + `\usepackage{lmodern}`
	if strings.Contains(body, "{T2A}") {
		fonts = `\usepackage[T2A,T1]{fontenc}`
	}
	if e.Language.IsRussian() {
		fonts = `\usepackage[T2A]{fontenc}` + "\n" + `\usepackage[russian,shorthands=off]{babel}`
	}
	return `\documentclass[a4paper]{article}
\usepackage[utf8]{inputenc}
` + fonts + `
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,booktabs,longtable,tikz}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\emergencystretch}{4em}
\setlength{\LTpre}{1ex}
\setlength{\LTpost}{1ex}
\setlength{\LTcapwidth}{\textwidth}
\begin{document}
\sloppy
` + body + `\end{document}
`
}

func (e Edition) latexBody(whole bool) string {
	var b strings.Builder
	lineWidth := fragmentWidth
	if whole {
		lineWidth = documentWidth
	}
	for i, block := range e.Blocks {
		switch block := block.(type) {
		case Heading:
			format := []string{"\\begin{center}\\Large\\bfseries %s\\end{center}\n", "\n\\section*{\\raggedright %s}\n", "\n\\subsection*{\\raggedright %s}\n"}[min(block.Level, 2)]
			if !whole {
				format = "\n\\par\\medskip\\noindent\\textbf{%s}{\\raggedright\\par}\\nopagebreak\n"
			}
			if block.NewPage && whole {
				b.WriteString("\n\\clearpage")
			}
			if block.Text != "" {
				fmt.Fprintf(&b, format, latexText(block.Text))
			}
		case Paragraph:
			if i > 0 {
				if _, afterEquation := e.Blocks[i-1].(Equation); !afterEquation {
					b.WriteString("\n")
				}
			}
			if whole {
				b.WriteString(e.latexLine(block.sentence(), lineWidth/3) + "\n")
			} else {
				b.WriteString(`{\raggedright\noindent ` + e.latexLine(block.sentence(), lineWidth/3) + "\\par}\n")
			}
		case Equation:
			if block.Captioned {
				b.WriteString("\n\\noindent " + latexText(block.Label) + ":\\nopagebreak\n")
			}
			b.WriteString(e.latexEquation(block, lineWidth))
		case Table:
			b.WriteString(e.latexTable(block, lineWidth))
		case Figure:
			caption := e.latexLine(e.caption(figureLabel, block.Number, block.Caption), lineWidth/3)
			fmt.Fprintf(&b, "\n\\begin{figure}[!htb]\n\\centering\n%s\\par\\small %s\n\\end{figure}\n", block.Picture.TikZ(), caption)
		}
	}
	if e.Language.IsRussian() { // the whole document is then in that encoding
		return regexp.MustCompile(`\{\\fontencoding\{T2A\}\\selectfont (\pL+)\}|(?m:^% Needs.*\n)`).ReplaceAllString(b.String(), "$1")
	}
	return b.String()
}

// latexText escapes text, and lets a very long word break.
func latexText(s string) string {
	const longest = 28 // letters; about half a line
	var b strings.Builder
	for word := range strings.SplitAfterSeq(s, " ") {
		for runes := []rune(word); len(runes) > 0; runes = runes[min(len(runes), longest):] {
			b.WriteString(markup.LaTeX(string(runes[:min(len(runes), longest)])))
			if len(runes) > longest {
				b.WriteString(`\allowbreak{}`)
			}
		}
	}
	return b.String()
}

func (e Edition) latexLine(l Line, widest float64) string {
	return l.render(latexText, func(n *expr.Node) string {
		var parts []string
		for _, c := range notation.LaTeXChunks(n, widest) {
			parts = append(parts, c.Text)
		}
		return "$" + e.localised(strings.Join(parts, `\allowbreak `)) + "$"
	})
}

func (e Edition) latexEquation(block Equation, lineWidth float64) string {
	const numberWidth = 3 // ems, with its gap
	left, tag := notation.LaTeX.Print(block.Left), ""
	room := lineWidth - notation.LaTeXWidth(block.Left) - 2
	if block.Number != "" {
		room, tag = room-numberWidth, ` \tag{`+latexText(block.Number)+"}"
	}
	chunks := notation.LaTeXChunks(block.Right, room)
	if block.Rounded != nil {
		chunks = append(chunks, notation.Chunk{Text: `\approx ` + notation.LaTeX.Print(block.Rounded), Width: notation.LaTeXWidth(block.Rounded) + 2})
	}
	if block.When != nil {
		when := notation.LaTeXChunks(block.When, room-3)
		when[0] = notation.Chunk{Text: `\quad\text{` + e.Language.Text("if") + ` } ` + when[0].Text, Width: when[0].Width + 2}
		chunks = append(chunks, when...)
	}
	lines, used := []string{""}, 0.0
	for _, c := range chunks {
		if used > 0 && used+c.Width > room {
			sign := ""
			if c.Factor {
				sign = ` \times`
			}
			if repeated := cmp.Or(sign, leadingSign(c.Text)); repeated != "" && e.Language.IsRussian() {
				lines[len(lines)-1] += repeated + "{}"
			}
			lines, used = append(lines, sign), 1+min(1, float64(len(sign)))
		}
		lines[len(lines)-1] += " " + c.Text
		used += c.Width
	}
	if len(lines) == 1 {
		return "\\[\n  " + left + " =" + e.localised(lines[0]) + block.Closing + tag + "\n\\]\n"
	}
	return "\\begin{align*}\n  " + left + " ={}&" + e.localised(strings.Join(lines, " \\\\\n  &\\quad{}")) + block.Closing + tag + "\n\\end{align*}\n"
}

// leadingSign returns the sign that a chunk starts with, which Russian print repeats at the end of the line before.
func leadingSign(chunk string) string {
	for _, sign := range []string{"+", "-", `\cdot`} {
		if strings.HasPrefix(chunk, sign+" ") {
			return " " + sign
		}
	}
	return ""
}

func (l Line) latexWidth() (width float64) {
	for _, s := range l {
		width += letterWidth * float64(utf8.RuneCountInString(s.Text))
		if s.Math != nil {
			width += notation.LaTeXWidth(s.Math)
		}
	}
	return width
}

// latexTable sets a table that may break across pages. If it is too wide, its widest
// columns wrap; if that would squeeze them too much, it is cut into tables of fewer columns.
func (e Edition) latexTable(t Table, lineWidth float64) string {
	// In ems.
	const (
		gap       = 1.2 // twice LaTeX's \tabcolsep of 6 pt
		narrowest = 9.0 // a wrapped column; a judgement
		squeeze   = 0.5 // the step by which columns are narrowed
	)
	widths := make([]float64, len(t.Head))
	for _, row := range append([][]Line{t.Head}, t.Rows...) {
		for k, cell := range row {
			widths[k] = max(widths[k], cell.latexWidth())
		}
	}
	total := func(limit float64) (sum float64) {
		for _, w := range widths {
			sum += min(w, limit) + gap
		}
		for _, g := range t.groups() { // a long name widens its columns
			excess := Plain(g.name).latexWidth() + gap
			for _, w := range widths[g.from:g.to] {
				excess -= min(w, limit) + gap
			}
			sum += max(0, excess)
		}
		return sum
	}
	if slices.ContainsFunc(t.Over, func(name string) bool { return Plain(name).latexWidth() > lineWidth/2 }) {
		return e.latexTable(t.flat(), lineWidth) // there it can wrap
	}
	limit := lineWidth
	for limit > narrowest && total(limit) > lineWidth+1 {
		limit -= squeeze
	}
	if total(limit) > lineWidth+1 && len(widths) > 2 {
		first, second := t.halves()
		return e.latexTable(first, lineWidth) + e.latexTable(second, lineWidth)
	}
	spec := ""
	for k, w := range widths {
		switch {
		case w > limit:
			spec += fmt.Sprintf(`>{\raggedright\arraybackslash}p{%.1fem}`, limit)
		case t.numeric(k):
			spec += "r"
		default:
			spec += "l"
		}
	}
	const unbroken = 8 // rows that a page break does not part, by taste
	tall := false
	cells, _ := t.cells(func(l Line) string {
		cell := strings.ReplaceAll(e.latexLine(l, limit-1), `\frac`, `\dfrac`)
		tall = tall || strings.Contains(cell, `\dfrac`)
		return cell
	})
	var b strings.Builder
	head := "\\toprule\n" + t.latexOver() + strings.Join(cells[0], " & ") + " \\\\\n\\midrule\n"
	fmt.Fprintf(&b, "\n\\begin{longtable}{%s}\n", spec)
	if t.Caption != nil {
		fmt.Fprintf(&b, "\\caption*{\\small %s} \\\\\n%s\\endfirsthead\n", e.latexLine(e.caption(tableLabel, t.Number, t.Caption), lineWidth/3), head)
	}
	b.WriteString(head + "\\endhead\n\\bottomrule\n\\endfoot\n")
	for _, row := range cells[1:] {
		b.WriteString(strings.Join(row, " & ") + ` \\`)
		if t.Caption != nil && len(t.Rows) <= unbroken {
			b.WriteString("*")
		}
		if tall {
			b.WriteString(` \addlinespace`)
		}
		b.WriteString("\n")
	}
	return b.String() + "\\end{longtable}\n"
}

// latexOver returns the row of names over the headings, each with a rule under it.
func (t Table) latexOver() string {
	var names []string
	rules := ""
	for _, g := range t.groups() {
		names = append(names, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, g.to-g.from, latexText(g.name)))
		if g.name != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, g.from+1, g.to)
		}
	}
	if rules == "" {
		return ""
	}
	return strings.Join(names, " & ") + " \\\\\n" + rules + "\n"
}
