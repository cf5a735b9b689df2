package document

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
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
func (d Document) LaTeX() string {
	body := d.latexBody(false)
	needs := []string{"amsmath"}
	if strings.Contains(body, `\begin{longtable}`) {
		needs = append(needs, "array", "booktabs", "longtable")
	}
	if strings.Contains(body, `\begin{tikzpicture}`) {
		needs = append(needs, "tikz")
	}
	return markup.Needs(body, needs...) + body
}

// LaTeXDocument returns the document complete, for pdflatex.
func (d Document) LaTeXDocument() string {
	body := d.latexBody(true)
	fonts := `\usepackage[T1]{fontenc}` + "\n" + `\usepackage{lmodern}`
	if strings.Contains(body, "{T2A}") {
		fonts = `\usepackage[T2A,T1]{fontenc}`
	}
	return `\documentclass[a4paper]{article}
\usepackage[utf8]{inputenc}
` + fonts + `
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,booktabs,longtable,tikz}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\begin{document}
\raggedright
` + body + `\end{document}
`
}

func (d Document) latexBody(whole bool) string {
	var b strings.Builder
	lineWidth := fragmentWidth
	if whole {
		lineWidth = documentWidth
	}
	for i, block := range d {
		switch block := block.(type) {
		case Heading:
			format := []string{"\\begin{center}\\Large\\bfseries %s\\end{center}\n", "\n\\section*{\\raggedright %s}\n", "\n\\subsection*{\\raggedright %s}\n"}[min(block.Level, 2)]
			if !whole {
				format = "\n\\par\\medskip\\noindent\\textbf{%s}\\par\\nopagebreak\n"
			}
			if block.Text != "" {
				fmt.Fprintf(&b, format, latexText(block.Text))
			}
		case Paragraph:
			if i > 0 {
				if _, afterEquation := d[i-1].(Equation); !afterEquation {
					b.WriteString("\n")
				}
			}
			if whole {
				b.WriteString(latexLine(block.sentence(), lineWidth/3) + "\n")
			} else {
				b.WriteString(`{\raggedright\noindent ` + latexLine(block.sentence(), lineWidth/3) + "\\par}\n")
			}
		case Equation:
			if block.Captioned {
				b.WriteString("\n\\noindent " + latexText(block.Label) + ":\\nopagebreak\n")
			}
			b.WriteString(latexEquation(block, lineWidth))
		case Table:
			b.WriteString(latexTable(block, lineWidth))
		case Figure:
			if block.TikZ != "" {
				fmt.Fprintf(&b, "\n\\begin{center}\n%s\\par\\nopagebreak\\small %s\n\\end{center}\n", block.TikZ, latexText(block.Caption))
			}
		}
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

func latexLine(l Line, widest float64) string {
	return l.render(latexText, func(n *expr.Node) string {
		var parts []string
		for _, c := range expr.LaTeXChunks(n, widest) {
			parts = append(parts, c.Text)
		}
		return "$" + strings.Join(parts, `\allowbreak `) + "$"
	})
}

func latexEquation(e Equation, lineWidth float64) string {
	left := expr.LaTeX.Print(e.Left)
	room := lineWidth - expr.LaTeXWidth(e.Left) - 2
	chunks := expr.LaTeXChunks(e.Right, room)
	if e.When != nil {
		when := expr.LaTeXChunks(e.When, room-3)
		when[0] = expr.Chunk{Text: `\quad\text{if } ` + when[0].Text, Width: when[0].Width + 2}
		chunks = append(chunks, when...)
	}
	lines, used := []string{""}, 0.0
	for _, c := range chunks {
		if used > 0 && used+c.Width > room {
			lines, used = append(lines, ""), 1
			if c.Factor {
				lines[len(lines)-1], used = ` \times`, 2
			}
		}
		lines[len(lines)-1] += " " + c.Text
		used += c.Width
	}
	if len(lines) == 1 {
		return "\\[\n  " + left + " =" + lines[0] + "\n\\]\n"
	}
	return "\\begin{align*}\n  " + left + " ={}&" + strings.Join(lines, " \\\\\n  &\\quad{}") + "\n\\end{align*}\n"
}

func (l Line) latexWidth() (width float64) {
	for _, s := range l {
		width += letterWidth * float64(utf8.RuneCountInString(s.Text))
		if s.Math != nil {
			width += expr.LaTeXWidth(s.Math)
		}
	}
	return width
}

// latexTable sets a table that may break across pages. If it is too wide, its widest
// columns wrap; if that would squeeze them too much, it is cut into tables of fewer columns.
func latexTable(t Table, lineWidth float64) string {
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
		return latexTable(t.flat(), lineWidth) // there it can wrap
	}
	limit := lineWidth
	for limit > narrowest && total(limit) > lineWidth+1 {
		limit -= squeeze
	}
	if total(limit) > lineWidth+1 && len(widths) > 2 {
		half := (len(widths) + 1) / 2
		if groups := t.groups(); len(groups) > 2 && groups[(len(groups)+1)/2].from > 1 {
			half = groups[(len(groups)+1)/2].from
		}
		return latexTable(t.columns(1, half), lineWidth) + latexTable(t.columns(half, len(widths)), lineWidth)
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
	tall := false
	cells, _ := t.cells(func(l Line) string {
		cell := strings.ReplaceAll(latexLine(l, limit-1), `\frac`, `\dfrac`)
		tall = tall || strings.Contains(cell, `\dfrac`)
		return cell
	})
	var b strings.Builder
	fmt.Fprintf(&b, "\n\\begin{longtable}{%s}\n\\toprule\n%s%s \\\\\n\\midrule\n\\endhead\n\\bottomrule\n\\endfoot\n", spec, t.latexOver(), strings.Join(cells[0], " & "))
	for _, row := range cells[1:] {
		b.WriteString(strings.Join(row, " & ") + ` \\`)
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
