package document

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// Text returns the document for a terminal.
func (e Edition) Text() string {
	var b strings.Builder
	line := func(indent int, text string) {
		b.WriteString(strings.TrimRight(strings.Repeat("  ", indent)+text, " ") + "\n")
	}
	for i, block := range e.Blocks {
		switch block := block.(type) {
		case Heading:
			if i > 0 && !(isHeading(e.Blocks[i-1]) && e.Blocks[i-1].(Heading).Level > 0) {
				b.WriteString("\n")
			}
			if !block.Silent && block.Text != "" {
				line(0, block.Text)
			}
		case Paragraph:
			line(block.Indent, e.textLine(block.Line))
		case Equation:
			text := block.Label
			if text == "" {
				text = notation.Text.Print(block.Left)
			}
			text += " = " + e.textLine(Math(block.Right))
			if block.Rounded != nil {
				text += " ≈ " + e.textLine(Math(block.Rounded))
			}
			if block.When != nil {
				text += "   " + e.Language.Text("if") + " " + e.textLine(Math(block.When))
			}
			text += block.Closing
			if block.Number != "" {
				text += "   (" + block.Number + ")"
			}
			line(block.Indent, text)
		case Table:
			if block.Caption != nil {
				line(block.Indent, e.textLine(e.caption(tableLabel, block.Number, block.Caption)))
			}
			cells, widths := block.cells(e.textLine)
			if block.Over != nil {
				line(block.Indent, block.textOver(widths))
			}
			for _, row := range cells {
				for k, cell := range row {
					pad := strings.Repeat(" ", widths[k]-utf8.RuneCountInString(cell))
					row[k] = cell + pad
					if block.numeric(k) {
						row[k] = pad + cell
					}
				}
				line(block.Indent, strings.Join(row, "  "))
			}
		}
	}
	return b.String()
}

func (e Edition) textLine(l Line) string {
	return l.render(func(s string) string { return s }, func(n *expr.Node) string { return e.localised(notation.Text.Print(n)) })
}

// textOver returns the line of names over the headings. It widens the columns to hold them.
func (t Table) textOver(widths []int) string {
	var names []string
	for _, g := range t.groups() {
		room := 2 * (g.to - g.from - 1)
		for _, w := range widths[g.from:g.to] {
			room += w
		}
		spare := room - utf8.RuneCountInString(g.name)
		if g.name != "" {
			spare -= 2 // a wider gap tells the groups apart
		}
		if spare < 0 {
			widths[g.from], room = widths[g.from]-spare, room-spare
		}
		names = append(names, fmt.Sprintf("%*s", room, g.name))
	}
	return strings.Join(names, "  ")
}

func isHeading(b Block) bool {
	_, ok := b.(Heading)
	return ok
}

// Markdown returns the document as GitHub shows it, with formulas in Unicode.
func (e Edition) Markdown() string {
	var parts []string
	render := func(l Line) string { return markup.Markdown(e.textLine(l)) }
	for _, block := range e.Blocks {
		switch block := block.(type) {
		case Heading:
			if block.Text != "" {
				parts = append(parts, strings.Repeat("#", block.Level+1)+" "+markup.Markdown(block.Text))
			}
		case Table:
			cells, _ := block.flat().cells(render)
			var rows []string
			for i, row := range cells {
				rows = append(rows, "| "+strings.Join(row, " | ")+" |")
				if i == 0 {
					rule := "|"
					for k := range row {
						if block.numeric(k) {
							rule += " ---: |"
						} else {
							rule += " --- |"
						}
					}
					rows = append(rows, rule)
				}
			}
			parts = append(parts, strings.Join(rows, "\n"))
		case Paragraph, Equation:
			parts = append(parts, markup.Markdown(strings.TrimSpace(Edition{[]Block{block}, e.Language}.Text())))
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}
