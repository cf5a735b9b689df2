package document

import (
	"encoding/csv"
	"regexp"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// CSV returns the tables of the document, with formulas in ASCII. Nothing but a plain
// number may start with a sign, so that no cell is a formula to a spreadsheet.
func (e Edition) CSV() string {
	var b strings.Builder
	e.writeCSV(csv.NewWriter(&b), csvCell)
	return b.String()
}

// Spreadsheet returns the tables as CSV that a spreadsheet opens unharmed. A byte order mark
// says that it is UTF-8, and a fraction is written =22/3, which is a number and not a date.
// With decimalComma, 1.5 is written 1,5 and semicolons part the cells, as Russian and most
// European settings expect; there 1.5 would be the first of May.
func (e Edition) Spreadsheet(decimalComma bool) string {
	fraction := regexp.MustCompile(`^-?\d+/\d+$`)
	decimal := regexp.MustCompile(`^-?\d+\.\d+(e[-+]?\d+)?$`)
	var b strings.Builder
	b.WriteString("\uFEFF")
	w := csv.NewWriter(&b)
	w.UseCRLF = true
	if decimalComma {
		w.Comma = ';'
	}
	e.writeCSV(w, func(l Line) string {
		text := csvCell(l)
		switch {
		case fraction.MatchString(text):
			return "=" + text
		case decimalComma && decimal.MatchString(text):
			return strings.Replace(text, ".", ",", 1)
		}
		return text
	})
	return b.String()
}

func (e Edition) writeCSV(w *csv.Writer, cell func(Line) string) {
	for _, block := range e.Blocks {
		if t, ok := block.(Table); ok {
			cells, _ := t.flat().cells(cell)
			_ = w.WriteAll(cells) // a strings.Builder cannot fail
		}
	}
}

func csvCell(l Line) string {
	text := l.render(func(s string) string { return s }, notation.Plain.Print)
	if len(l) != 1 || l[0].Math == nil {
		return markup.Cell(text)
	}
	if n := l[0].Math; text[0] == '-' && !(n.Op == expr.Neg && n.Args[0].Op == expr.Const) && !isFraction(n) {
		return "(" + text + ")"
	}
	return text
}

func isFraction(n *expr.Node) bool {
	return n.Op == expr.Neg && n.Args[0].Op == expr.Div && n.Args[0].Args[0].Op == expr.Const && n.Args[0].Args[1].Op == expr.Const
}
