package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// mathLines fills lines of some width with chunks of Office Math. Russian print repeats the sign at a break.
func (w *wordWriter) mathLines(chunks []notation.Chunk, room float64) []string {
	lines, used := []string{""}, 0.0
	for _, c := range chunks {
		if used > 0 && used+c.Width > room {
			if c.Factor || c.Sign == "·" {
				c.Sign = "×"
			}
			if c.Sign != "" && w.Language.IsRussian() {
				lines[len(lines)-1] += notation.OMMLText(" " + c.Sign)
			}
			if c.Sign != "" {
				c.Lead = notation.OMMLText(c.Sign + " ")
			}
			lines, used = append(lines, ""), 1
		}
		lines[len(lines)-1] += w.localised(c.Lead + c.Text)
		used += c.Width
	}
	return lines
}

// line returns the runs of a line. A formula that is wider than the room takes several lines.
func (w *wordWriter) line(l Line, room float64) string {
	return l.render(wordText, func(n *expr.Node) string {
		lines := w.mathLines(notation.OMMLChunks(n, room), room)
		return tag("m:oMath", strings.Join(lines, "</m:oMath><w:r><w:br/></w:r><m:oMath>"))
	})
}

// displayed returns some lines as one equation that has a paragraph to itself.
func displayed(lines []string, alignment string) string {
	math := lines[0]
	if len(lines) > 1 {
		math = tag("m:eqArr", tag("m:e", strings.Join(lines, "</m:e><m:e>")))
	}
	return tag("m:oMathPara", tag("m:oMathParaPr", `<m:jc m:val="`+alignment+`"/>`), tag("m:oMath", math))
}

// equation writes a displayed one. If it has a number, they stand in a table with no rules:
// beside a tab, Word would set the formula small, as in running text.
func (w *wordWriter) equation(q Equation) {
	const (
		numberTwips = 3 * emTwips
		mostLines   = 8 // of one equation, within which no page can break
	)
	if q.Captioned {
		w.paragraph("", keepNext, wordText(q.Label+":"))
	}
	room := wordWidth - 1
	if q.Number != "" {
		room -= numberTwips / emTwips
	}
	chunks := notation.OMMLChunks(expr.Relation(q.Left, "==", q.Right), room)
	if len(chunks) > 1 { // the left side does not stand alone
		chunks = notation.OMMLChunks(expr.Relation(q.Left, "==", q.Right), max(room/2, room-notation.LaTeXWidth(q.Left)))
	}
	if q.Rounded != nil {
		rounded := notation.OMMLChunks(q.Rounded, room)
		rounded[0].Text, rounded[0].Width = notation.OMMLText(" ≈ ")+rounded[0].Text, rounded[0].Width+2
		chunks = append(chunks, rounded...)
	}
	if q.When != nil {
		when := notation.OMMLChunks(q.When, room-4)
		when[0].Text, when[0].Width = notation.OMMLText("    "+w.Language.Text("if")+" ")+when[0].Text, when[0].Width+3.5
		chunks = append(chunks, when...)
	}
	if q.Closing != "" {
		chunks[len(chunks)-1].Text += notation.OMMLText(q.Closing)
	}
	var formulas []string
	for lines := range slices.Chunk(w.mathLines(chunks, room), mostLines) {
		formulas = append(formulas, displayed(lines, "center"))
	}
	last := len(formulas) - 1
	for k, formula := range formulas {
		if k < last || q.Number == "" {
			w.paragraph("Equation", "", formula)
		}
	}
	if q.Number == "" {
		return
	}
	indent, width := "", 0.0
	for _, c := range chunks {
		width += c.Width
	}
	if width <= room-numberTwips/emTwips { // there is room to centre it on the page
		indent = fmt.Sprintf(`<w:ind w:left="%d"/>`, numberTwips)
	}
	widths := []int{textTwips - numberTwips, numberTwips}
	number := wordText("(") + w.counted("Equation", q.Number) + wordText(")")
	w.grid("EquationTable", widths, wordRow(false,
		wordCell(widths[:1], "", wordParagraph("Equation", indent, formulas[last])),
		wordCell(widths[1:], "", wordParagraph("Equation", setting("jc", "right"), number))))
}
