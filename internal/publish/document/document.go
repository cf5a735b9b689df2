// Package document is a small model of a document: headings, paragraphs, equations, tables
// and figures. A command says what it has to say once, and it comes out as text, LaTeX,
// HTML, Markdown, Word or CSV, in any language of package words. Each back end escapes all text, so a name is never markup.
package document

import (
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/publish/canvas"
)

// Block is one of Heading, Paragraph, Equation, Table and Figure.
type Block interface{ block() }

// Heading starts a part. Level 0 is the title. One with no text is only a gap.
type Heading struct {
	Level int
	// Text is a name, which no language changes. Line, if set, stands for it.
	Text string
	Line Line
	// NewPage starts one, where there are pages.
	NewPage bool
	// Silent leaves it out of plain text, where the equation after it bears the same name.
	Silent bool
}

// Paragraph is running text. In plain text it is one line, indented by Indent steps.
type Paragraph struct {
	Line   Line
	Indent int
}

// sentence returns an indented remark with a capital, as a page wants and a terminal does not.
func (p Paragraph) sentence() Line {
	if p.Indent == 0 || len(p.Line) == 0 {
		return p.Line
	}
	word, _, spaced := strings.Cut(p.Line[0].Text, " ")
	if !spaced || strings.TrimFunc(word, unicode.IsLower) != "" {
		return p.Line
	}
	return p.Line.capital()
}

// Equation is a displayed formula.
type Equation struct {
	// Label is the left side in plain text; elsewhere, and if it is empty, Left is.
	Label string
	// Role, if set, stands for Label, and is a word where that is a name.
	Role Line
	// Captioned shows the label in LaTeX too, since no heading names the equation.
	Captioned   bool
	Left, Right *expr.Node
	Rounded     *expr.Node // if set, the decimal that follows "≈"
	When        *expr.Node
	Indent      int
	// Number, if set, stands at the right in brackets. Closing is the punctuation after the formula.
	Number, Closing string
}

// Table has a row of headings. Every row has as many cells.
type Table struct {
	// Number and Caption, if set, stand above.
	Number  string
	Caption Line
	Head    []Line
	// Over, if set, has a name or "" for each column. Neighbours share one above their headings.
	Over   []string
	Rows   [][]Line
	Indent int
}

// Figure is a picture above its numbered caption.
type Figure struct {
	Number  string
	Caption Line
	Picture *canvas.Picture
}

func (Heading) block()   {}
func (Paragraph) block() {}
func (Equation) block()  {}
func (Table) block()     {}
func (Figure) block()    {}

// Document is blocks in order.
type Document []Block

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { *d = append(*d, blocks...) }

// Say appends a paragraph.
func (d *Document) Say(indent int, line Line) { d.Add(Paragraph{line, indent}) }

// Indented returns the document moved right by some steps, in plain text.
func (d Document) Indented(steps int) (moved Document) {
	for _, block := range d {
		switch b := block.(type) {
		case Paragraph:
			b.Indent += steps
			block = b
		case Equation:
			b.Indent += steps
			block = b
		case Table:
			b.Indent += steps
			block = b
		}
		moved.Add(block)
	}
	return moved
}
