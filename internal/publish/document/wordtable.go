package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// cellGap is the room between the contents of two cells, in ems.
const cellGap = 0.8

func rule(side string, eighths int) string {
	return fmt.Sprintf(`<w:%s w:val="single" w:sz="%d" w:space="0" w:color="000000"/>`, side, eighths)
}

func twips(name string, widths []int) string {
	sum := 0
	for _, width := range widths {
		sum += width
	}
	return fmt.Sprintf(`<w:%s w:w="%d" w:type="dxa"/>`, name, sum)
}

// wordCell returns a cell across the columns of some widths.
func wordCell(widths []int, borders, paragraphs string) string {
	properties := twips("tcW", widths)
	if len(widths) > 1 {
		properties += setting("gridSpan", strconv.Itoa(len(widths)))
	}
	if borders != "" {
		properties += tag("w:tcBorders", borders)
	}
	return tag("w:tc", tag("w:tcPr", properties, setting("vAlign", "center")), paragraphs)
}

// wordRow returns a row. One of the head is repeated on each page.
func wordRow(head bool, cells ...string) string {
	properties := "<w:cantSplit/>"
	if head {
		properties += "<w:tblHeader/>"
	}
	return tag("w:tr", tag("w:trPr", properties), strings.Join(cells, ""))
}

func (w *wordWriter) grid(style string, widths []int, rows string) {
	w.leaveTable()
	columns := ""
	for _, width := range widths {
		columns += fmt.Sprintf(`<w:gridCol w:w="%d"/>`, width)
	}
	look := "0600" // no bands
	if strings.Contains(rows, "<w:tblHeader/>") {
		look = "0620"
	}
	properties := tag("w:tblPr", setting("tblStyle", style), twips("tblW", widths), setting("jc", "center"), `<w:tblLayout w:type="fixed"/>`, setting("tblLook", look))
	w.body.WriteString(tag("w:tbl", properties, tag("w:tblGrid", columns), rows))
	w.afterTable = true
}

// wordWidths returns those of the columns, in ems. The widest are narrowed until the table fits
// the page, but not so far that they could not be read.
func (t Table) wordWidths() (widths []float64, fits bool) {
	const narrowest, squeeze = 9.0, 0.25 // as in LaTeX
	const page = float64(textTwips) / emTwips
	natural := make([]float64, len(t.Head))
	for _, row := range append([][]Line{t.Head}, t.Rows...) {
		for k, cell := range row {
			natural[k] = max(natural[k], cell.latexWidth(), 1)
		}
	}
	for _, g := range t.groups() { // a long name widens its columns
		share := min(narrowest, Plain(g.name).latexWidth()/float64(g.to-g.from))
		for k := g.from; k < g.to; k++ {
			natural[k] = max(natural[k], share)
		}
	}
	for limit := page; limit >= narrowest; limit -= squeeze {
		total := 0.0
		widths = widths[:0]
		for _, width := range natural {
			widths = append(widths, min(width, limit)+cellGap)
			total += min(width, limit) + cellGap
		}
		if total <= page {
			return widths, true
		}
	}
	return widths, false
}

// table writes one. If it is too wide, it is cut into tables that each repeat the first column.
func (w *wordWriter) table(t Table) {
	const keptRows = 12 // a shorter table stays on one page
	ems, fits := t.wordWidths()
	if !fits {
		first, second := t.halves()
		w.table(first)
		w.table(second)
		return
	}
	if t.Caption != nil || t.Number != "" {
		w.paragraph("Caption", keepNext, w.captionRuns(tableLabel, "Table", t.Number, t.Caption))
	}
	var widths []int
	for _, width := range ems {
		widths = append(widths, int(width*emTwips))
	}
	var rows strings.Builder
	if slices.ContainsFunc(t.Over, func(name string) bool { return name != "" }) {
		var cells []string
		for _, g := range t.groups() {
			border, alignment := "", "center"
			if g.name != "" {
				border = rule("bottom", 4)
			}
			if g.to-g.from == 1 {
				alignment = t.alignment(g.from)
			}
			cells = append(cells, wordCell(widths[g.from:g.to], border, wordParagraph("TableText", keepNext+setting("jc", alignment), wordText(g.name))))
		}
		rows.WriteString(wordRow(true, cells...))
	}
	for i, row := range append([][]Line{t.Head}, t.Rows...) {
		border, keep := "", ""
		if i == 0 {
			border = rule("bottom", 4)
		}
		if i == 0 || i < len(t.Rows) && len(t.Rows) < keptRows {
			keep = keepNext
		}
		var cells []string
		for k, cell := range row {
			alignment := t.alignment(k)
			runs := w.cellRuns(cell, ems[k]-cellGap+0.01, alignment)
			cells = append(cells, wordCell(widths[k:k+1], border, wordParagraph("TableText", keep+setting("jc", alignment), runs)))
		}
		rows.WriteString(wordRow(i == 0, cells...))
	}
	w.grid("RuledTable", widths, rows.String())
	w.paragraph("Gap", `<w:spacing w:after="200"/>`, "")
}

func (t Table) alignment(column int) string {
	if t.numeric(column) {
		return "right"
	}
	return "left"
}

// cellRuns returns the contents of a cell. A plain number is text, as an author would type it.
func (w *wordWriter) cellRuns(cell Line, room float64, alignment string) string {
	if len(cell) != 1 || cell[0].Math == nil {
		return w.line(cell, room)
	}
	n := cell[0].Math
	if text := notation.Text.Print(n); strings.Trim(text, "−-0123456789.,") == "" && n.Op != expr.Add {
		return wordText(strings.Replace(text, "-", "−", 1))
	}
	return displayed(w.mathLines(notation.OMMLChunks(n, room), room), alignment)
}
