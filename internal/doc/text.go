package doc

import (
	"encoding/csv"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/expr"
	"github.com/trussform/trussform/internal/markup"
)

// Text returns the document for a terminal.
func (d Document) Text() string {
	var b strings.Builder
	line := func(indent int, text string) {
		b.WriteString(strings.TrimRight(strings.Repeat("  ", indent)+text, " ") + "\n")
	}
	for i, block := range d {
		switch block := block.(type) {
		case Heading:
			if i > 0 && !(isHeading(d[i-1]) && d[i-1].(Heading).Level > 0) {
				b.WriteString("\n")
			}
			if !block.Silent {
				line(0, block.Text)
			}
		case Paragraph:
			line(block.Indent, block.Line.String())
		case Equation:
			text := block.Label
			if text == "" {
				text = expr.Text.Print(block.Left)
			}
			if text += " = " + expr.Text.Print(block.Right); block.When != nil {
				text += "   if " + expr.Text.Print(block.When)
			}
			line(block.Indent, text)
		case Table:
			cells, widths := block.cells(Line.String)
			for _, row := range cells {
				for k, cell := range row {
					pad := strings.Repeat(" ", widths[k]-utf8.RuneCountInString(cell))
					if row[k] = cell + pad; block.numeric(k) {
						row[k] = pad + cell
					}
				}
				line(block.Indent, strings.Join(row, "  "))
			}
		}
	}
	return b.String()
}

func isHeading(b Block) bool {
	_, ok := b.(Heading)
	return ok
}

// cells returns the head and the rows as strings, and the width of each column.
func (t Table) cells(render func(Line) string) (cells [][]string, widths []int) {
	widths = make([]int, len(t.Head))
	for _, row := range append([][]Line{t.Head}, t.Rows...) {
		texts := make([]string, len(row))
		for k, cell := range row {
			texts[k] = render(cell)
			widths[k] = max(widths[k], utf8.RuneCountInString(texts[k]))
		}
		cells = append(cells, texts)
	}
	return cells, widths
}

// numeric reports whether a column is mostly plain numbers, which are set flush right.
func (t Table) numeric(column int) bool {
	numbers := 0
	for _, row := range t.Rows[:min(len(t.Rows), 8)] {
		if cell := row[column]; len(cell) == 1 && cell[0].Math != nil && len(cell[0].Math.FreeNames()) == 0 {
			numbers++
		}
	}
	return 2*numbers > min(len(t.Rows), 8)
}

// Markdown returns the document as GitHub shows it, with formulas in Unicode.
func (d Document) Markdown() string {
	var parts []string
	render := func(l Line) string { return markup.Markdown(l.String()) }
	for _, block := range d {
		switch block := block.(type) {
		case Heading:
			if block.Text != "" {
				parts = append(parts, strings.Repeat("#", block.Level+1)+" "+markup.Markdown(block.Text))
			}
		case Table:
			cells, _ := block.cells(render)
			var rows []string
			for i, row := range cells {
				if rows = append(rows, "| "+strings.Join(row, " | ")+" |"); i == 0 {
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
			parts = append(parts, markup.Markdown(strings.TrimSpace(Document{block}.Text())))
		}
	}
	return strings.Join(parts, "\n\n") + "\n"
}

// CSV returns the tables of the document, with formulas in ASCII. Nothing but a plain
// number may start with a sign, so that no cell is a formula to a spreadsheet.
func (d Document) CSV() string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	for _, block := range d {
		if t, ok := block.(Table); ok {
			cells, _ := t.cells(func(l Line) string {
				text := l.render(func(s string) string { return s }, expr.Plain.Print)
				if len(l) != 1 || l[0].Math == nil {
					return markup.Cell(text)
				}
				if n := l[0].Math; text[0] == '-' && !(n.Op == expr.Neg && n.Args[0].Op == expr.Const) && !isFraction(n) {
					return "(" + text + ")"
				}
				return text
			})
			_ = w.WriteAll(cells) // a strings.Builder cannot fail
		}
	}
	return b.String()
}

func isFraction(n *expr.Node) bool {
	return n.Op == expr.Neg && n.Args[0].Op == expr.Div && n.Args[0].Args[0].Op == expr.Const && n.Args[0].Args[1].Op == expr.Const
}
