package document

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/markup"
)

// The page is A4 with margins of 25 mm. Word measures in twips, of which a point has 20.
const (
	pageWidth, pageHeight, pageMargin = 11906, 16838, 1418
	textTwips                         = pageWidth - 2*pageMargin
	emTwips                           = 240 // of the text, which is in 12 points
	// wordWidth is that of the text in ems, less a margin for the error of our estimates.
	wordWidth = float64(textTwips)/emTwips - 2
)

// Word returns the document as a .docx file (ECMA-376), with equations in Word's own form.
// The same document gives the same bytes.
func (e Edition) Word() ([]byte, error) {
	w := wordWriter{Edition: e, counts: map[string]int{}}
	for i, block := range e.Blocks {
		switch block := block.(type) {
		case Heading:
			w.heading(block)
		case Paragraph:
			w.paragraph("", w.keptWith(i+1), w.line(block.sentence(), wordWidth))
		case Equation:
			w.equation(block)
		case Table:
			w.table(block)
		case Figure:
			if err := w.figure(block); err != nil {
				return nil, err
			}
		}
	}
	w.leaveTable()
	return w.archive()
}

// wordWriter gathers the body of a Word file. Word refuses elements that are out of the schema's order.
type wordWriter struct {
	Edition
	body       strings.Builder
	pictures   [][]byte
	counts     map[string]int // the last number of each sequence
	afterTable bool
	newPage    bool // before the next paragraph
}

const keepNext = "<w:keepNext/>"

func tag(name string, children ...string) string {
	return "<" + name + ">" + strings.Join(children, "") + "</" + name + ">"
}

func setting(name, value string) string { return "<w:" + name + ` w:val="` + value + `"/>` }

func wordText(s string) string {
	return `<w:r><w:t xml:space="preserve">` + markup.XML(s) + "</w:t></w:r>"
}

// wordParagraph returns one in a style, which is Normal if empty.
func wordParagraph(style, properties, runs string) string {
	if style != "" {
		properties = setting("pStyle", style) + properties
	}
	return tag("w:p", tag("w:pPr", properties), runs)
}

// wordField returns a field with its present value.
func wordField(code, value string) string {
	mark := func(kind string) string { return `<w:r><w:fldChar w:fldCharType="` + kind + `"/></w:r>` }
	return mark("begin") + `<w:r><w:instrText xml:space="preserve"> ` + markup.XML(code) + " </w:instrText></w:r>" +
		mark("separate") + wordText(value) + mark("end")
}

func (w *wordWriter) paragraph(style, properties, runs string) {
	if w.newPage {
		properties += "<w:pageBreakBefore/>"
	}
	w.body.WriteString(wordParagraph(style, properties, runs))
	w.afterTable, w.newPage = false, false
}

// leaveTable puts a paragraph after a table, which Word would otherwise join to the next.
// It puts one before the first too, or LibreOffice would lose a formula in its first cell.
func (w *wordWriter) leaveTable() {
	if w.afterTable || w.newPage || w.body.Len() == 0 {
		w.paragraph("Gap", "", "")
	}
}

// keptWith keeps a paragraph on the page of the equation that it leads to.
func (w *wordWriter) keptWith(next int) string {
	if next < len(w.Blocks) {
		if _, ok := w.Blocks[next].(Equation); ok {
			return keepNext
		}
	}
	return ""
}

func (w *wordWriter) heading(h Heading) {
	w.newPage = w.newPage || h.NewPage
	if h.Text != "" {
		w.paragraph([]string{"Title", "Heading1", "Heading2", "Heading3"}[min(h.Level, 3)], "", wordText(h.Text))
	}
}

// counted returns a number as a field of a sequence, which Word renumbers when an author adds to it.
// What stands before its last digits, as in A1, is text.
func (w *wordWriter) counted(sequence, number string) string {
	prefix := strings.TrimRight(number, "0123456789")
	n, err := strconv.Atoi(number[len(prefix):])
	if err != nil {
		return wordText(number)
	}
	code := "SEQ " + sequence + ` \* ARABIC`
	if n != w.counts[sequence]+1 {
		code += fmt.Sprintf(` \r %d`, n)
	}
	w.counts[sequence] = n
	if prefix == "" {
		return wordField(code, number)
	}
	return wordText(prefix) + wordField(code, number[len(prefix):])
}

// captionRuns returns a caption with its label. Sequence is the name that Word counts it under.
func (w *wordWriter) captionRuns(label, sequence, number string, caption Line) string {
	runs := w.line(caption, wordWidth)
	if number == "" {
		return runs
	}
	if w.Language.IsRussian() { // the names of Word's own labels in that language
		sequence = cmp.Or(map[string]string{"Figure": "Рисунок", "Table": "Таблица"}[sequence], sequence)
	}
	before, after, _ := strings.Cut(w.Language.Text(label), "%s")
	return wordText(before) + w.counted(sequence, number) + wordText(after+". ") + runs
}

const wordDrawing = `<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent cx="%[1]d" cy="%[2]d"/>` +
	`<wp:docPr id="%[3]d" name="Picture %[3]d" descr="%[4]s"/>` +
	`<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>` +
	`<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>` +
	`<pic:nvPicPr><pic:cNvPr id="%[3]d" name="image%[3]d.png"/><pic:cNvPicPr/></pic:nvPicPr>` +
	`<pic:blipFill><a:blip r:embed="image%[3]d"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>` +
	`<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="%[1]d" cy="%[2]d"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>` +
	`</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`

func (w *wordWriter) figure(f Figure) error {
	const (
		dpi     = 400                                    // journals ask for 300, and an author may enlarge it
		tallest = 0.8 * (pageHeight - 2*pageMargin) / 20 // points; the rest is for the caption
		emus    = 12700                                  // to a point
	)
	size := f.Picture.Bounds().Size()
	scale := min(1, textTwips/20/size.X, tallest/size.Y)
	data, err := f.Picture.PNGAt(dpi * scale)
	if err != nil {
		return err
	}
	w.pictures = append(w.pictures, data)
	description := markup.XML(f.Caption.Written(w.Language))
	w.paragraph("Figure", "", fmt.Sprintf(wordDrawing, int(size.X*scale*emus), int(size.Y*scale*emus), len(w.pictures), description))
	w.paragraph("Caption", "", w.captionRuns(figureLabel, "Figure", f.Number, f.Caption))
	return nil
}
