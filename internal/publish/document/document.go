// Package document is a small model of a document: headings, paragraphs, equations, tables
// and figures. A command says what it has to say once, and it comes out as text, LaTeX,
// HTML, Markdown or CSV. Each back end escapes all text, so a name is never markup.
package document

import (
	"fmt"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// Span is a run of text, or an expression if Math is set.
type Span struct {
	Text string
	Math *expr.Node
}

// Line is spans in a row.
type Line []Span

// Textf returns a line of text.
func Textf(format string, args ...any) Line { return Line{{Text: fmt.Sprintf(format, args...)}} } // any: as in fmt

// Plain returns a line of the text as it is.
func Plain(text string) Line { return Line{{Text: text}} }

// Math returns a line of one expression.
func Math(n *expr.Node) Line { return Line{{Math: n}} }

// Text returns l with text added.
func (l Line) Text(text string) Line { return append(l[:len(l):len(l)], Span{Text: text}) }

// Math returns l with an expression added.
func (l Line) Math(n *expr.Node) Line { return append(l[:len(l):len(l)], Span{Math: n}) }

// List returns l with the expressions added, with commas between.
func (l Line) List(nodes []*expr.Node) Line {
	for i, n := range nodes {
		if i > 0 {
			l = l.Text(", ")
		}
		l = l.Math(n)
	}
	return l
}

func (l Line) render(text func(string) string, math func(*expr.Node) string) string {
	var b strings.Builder
	for _, s := range l {
		if s.Math != nil {
			b.WriteString(math(s.Math))
		} else {
			b.WriteString(text(s.Text))
		}
	}
	return b.String()
}

// String returns the line as Unicode text.
func (l Line) String() string { return l.render(func(s string) string { return s }, expr.Text.Print) }

// Block is one of Heading, Paragraph, Equation, Table and Figure.
type Block interface{ block() }

// Heading starts a part. Level 0 is the title. One with no text is only a gap.
type Heading struct {
	Level int
	Text  string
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
	if !spaced || word == "" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
		return p.Line
	}
	return append(Plain(strings.ToUpper(word[:1])+p.Line[0].Text[1:]), p.Line[1:]...)
}

// Equation is a displayed formula.
type Equation struct {
	// Label is the left side in plain text; elsewhere, and if it is empty, Left is.
	Label string
	// Captioned shows the label in LaTeX too, since no heading names the equation.
	Captioned   bool
	Left, Right *expr.Node
	When        *expr.Node
	Indent      int
}

// Table has a row of headings. Every row has as many cells.
type Table struct {
	Head []Line
	// Over, if set, has a name or "" for each column. Neighbours share one above their headings.
	Over   []string
	Rows   [][]Line
	Indent int
}

// Figure is a picture, in the forms that the back ends can show.
type Figure struct{ Caption, SVG, TikZ string }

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
