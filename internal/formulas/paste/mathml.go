package paste

import (
	"encoding/xml"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

// MathML says how a formula looks, as LaTeX does. So it is rewritten as LaTeX, and each character
// of that keeps the place of the element that it came from.

// mathStart matches the opening of MathML, with the declaration and comments that editors put before it.
const mathStart = `(?s)(<\?xml[^>]*>\s*|<!DOCTYPE[^>]*>\s*|<!--.*?-->\s*)*<(\w+:)?math[\s>]`

// element is one of MathML, or with no name a run of text.
type element struct {
	name, text string
	attributes map[string]string
	children   []*element
	pos        source.Pos
}

// rewriter makes a text with no MathML.
type rewriter struct {
	lines  [][]source.Pos // the place that each character of each line came from
	text   strings.Builder
	failed *source.Error
}

func (w *rewriter) write(text string, pos source.Pos) {
	w.text.WriteString(text)
	for _, r := range text {
		last := len(w.lines) - 1
		w.lines[last] = append(w.lines[last], pos)
		if r == '\n' {
			w.lines = append(w.lines, nil)
		}
	}
}

func (w *rewriter) fail(pos source.Pos, format string, args ...any) { // any: as in fmt
	if w.failed == nil {
		w.failed = source.Errorf(pos, format, args...)
	}
}

// after returns the place that follows a text.
func after(pos source.Pos, text string) source.Pos {
	for _, r := range text {
		pos.Col++
		if r == '\n' {
			pos = source.Pos{Line: pos.Line + 1, Col: 1}
		}
	}
	return pos
}

// scanAll is scan for a text that may have MathML in it.
func scanAll(text string) ([]item, style, error) {
	if !strings.Contains(text, "math") {
		tokens, st := scan(text)
		return tokens, st, nil
	}
	start, comments := regexp.MustCompile(mathStart), regexp.MustCompile(`^(?s)(\s*<!--.*?-->)*`)
	w, pos := &rewriter{lines: [][]source.Pos{nil}}, source.Pos{Line: 1, Col: 1}
	for text != "" && w.failed == nil {
		before := text
		if at := start.FindStringIndex(text); at != nil {
			before = text[:at[0]]
		}
		for _, r := range before {
			w.write(string(r), pos)
			pos = after(pos, string(r))
		}
		if text = text[len(before):]; text != "" {
			top, size := w.parse(text, pos)
			w.write(`\,`, pos)
			w.children(top)
			size += len(comments.FindString(text[size:]))
			pos, text = after(pos, text[:size]), text[size:]
		}
	}
	if w.failed != nil {
		return nil, style{}, w.failed
	}
	tokens, st := scan(w.text.String())
	for k, t := range tokens {
		line := w.lines[t.pos.Line-1]
		tokens[k].pos = line[min(t.pos.Col, len(line))-1]
	}
	return tokens, st, nil
}

// parse reads the first element of a text, and returns how many bytes it has.
func (w *rewriter) parse(text string, pos source.Pos) (top *element, size int) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict = false // leaves entities such as &minus; in the text
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	top = &element{}
	for open := []*element{top}; ; {
		token, err := decoder.RawToken()
		outer := open[len(open)-1]
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{name: t.Name.Local, attributes: map[string]string{}, pos: pos}
			for _, a := range t.Attr {
				e.attributes[a.Name.Local] = html.UnescapeString(a.Value)
			}
			outer.children, open = append(outer.children, e), append(open, e)
		case xml.CharData:
			outer.text += html.UnescapeString(string(t))
		case xml.EndElement:
			if t.Name.Local != outer.name {
				err = io.ErrUnexpectedEOF
			}
			open = open[:len(open)-1]
		}
		if err != nil || len(open) > notation.MaxDepth {
			w.fail(pos, "this MathML is damaged or cut short")
			return &element{}, len(text)
		}
		read := int(decoder.InputOffset())
		pos, size = after(pos, text[size:read]), read
		if len(open) == 1 && len(top.children) > 0 {
			return top, size
		}
	}
}

func (w *rewriter) children(e *element) {
	for _, child := range e.children {
		w.element(child)
	}
}

// fill writes a pattern, with the children of an element for ①, ② and ③.
func (w *rewriter) fill(e *element, pattern string, children int) {
	if len(e.children) != children {
		w.fail(e.pos, "this MathML is damaged or cut short")
		return
	}
	for _, r := range pattern {
		if r < '①' || r > '③' {
			w.write(string(r), e.pos)
			continue
		}
		w.element(e.children[r-'①'])
	}
}

// joined writes the children of an element with a text between them.
func (w *rewriter) joined(e *element, between string) {
	for k, child := range e.children {
		if k > 0 {
			w.write(between, child.pos)
		}
		w.element(child)
	}
}

func (w *rewriter) element(e *element) {
	if !among("mi mn mo mtext annotation annotation-xml", e.name) && strings.TrimSpace(e.text) != "" {
		w.fail(e.pos, "this MathML is damaged or cut short")
	}
	switch e.name {
	case "math", "mrow", "mstyle", "mpadded", "mtd", "semantics":
		w.children(e)
	case "annotation", "annotation-xml", "mphantom", "maligngroup", "malignmark", "none":
	case "mi", "mn", "mo", "mtext":
		w.token(e)
	case "mspace":
		w.write(mathSpace(e), e.pos)
	case "mfrac":
		if thickness := e.attributes["linethickness"]; thickness != "" && strings.Trim(thickness, "0.ptxem") == "" {
			w.fail(e.pos, "the MathML element %s cannot be read here", e.name)
		}
		w.fill(e, `\frac{①}{②}`, 2)
	case "msqrt":
		w.write(`\sqrt{`, e.pos)
		w.children(e)
		w.write("}", e.pos)
	case "mroot":
		w.fill(e, `\sqrt[②]{①}`, 2)
	case "msup":
		w.fill(e, scriptBase(e)+"^{②}", 2)
	case "msub", "munder":
		w.fill(e, scriptBase(e)+"_{②}", 2)
	case "msubsup", "munderover":
		w.fill(e, scriptBase(e)+"_{②}^{③}", 3)
	case "mover":
		if len(e.children) == 2 && e.children[1].name != "mo" { // no accent
			w.fail(e.pos, "the MathML element %s cannot be read here", e.name)
		}
		w.fill(e, `\bar{①}`, 2)
	case "mfenced":
		w.fenced(e)
	case "mtable":
		w.write(`\begin{matrix}`, e.pos)
		w.joined(e, `\\ `)
		w.write(`\end{matrix}`, e.pos)
	case "mtr":
		w.joined(e, " & ")
	case "mlabeledtr": // its first cell is the number of the equation
		row := *e
		if len(e.children) > 0 {
			row.children = slices.Concat(e.children[1:], []*element{{name: "mo", text: "#", pos: e.pos}}, e.children[:1])
		}
		w.joined(&row, " & ")
	default:
		w.fail(e.pos, "the MathML element %s cannot be read here", e.name)
	}
}

// scriptBase returns the pattern for what has a script. That may be a closing bracket alone, which braces would cut off.
func scriptBase(e *element) string {
	for len(e.children) > 0 {
		e = e.children[0]
		if len(e.children) > 1 {
			return "{①}"
		}
	}
	return "①"
}

func (w *rewriter) token(e *element) {
	text := strings.Join(strings.Fields(e.text), " ")
	if e.name == "mtext" || e.name == "mo" && strings.ContainsFunc(text, isLetter) || isFunction(text) {
		text = " " + text + " "
	}
	if text == "" && e.text != "" {
		text = strings.ReplaceAll(e.text, "\n", " ")
	}
	w.write(asLaTeX(text), e.pos)
	w.children(e)
}

// asLaTeX escapes the characters that mean something else there. A # stands before the number of an equation.
func asLaTeX(text string) string {
	return strings.NewReplacer("{", `\{`, "}", `\}`, "%", `\%`, "#", `\quad `, "*", "·", `\`, `\backslash `, "~", `\backslash `, "\u2061", " ").Replace(text)
}

func mathSpace(e *element) string {
	width := e.attributes["width"]
	switch {
	case e.attributes["linebreak"] == "newline":
		return `\\ `
	case strings.HasSuffix(width, "em") && width[0] >= '1' && width[0] <= '9':
		return `\quad `
	}
	return " "
}

func (w *rewriter) fenced(e *element) {
	attribute := func(name, otherwise string) string {
		if value, given := e.attributes[name]; given {
			return asLaTeX(value)
		}
		return otherwise
	}
	w.write(attribute("open", "("), e.pos)
	w.joined(e, attribute("separators", ",")+" ")
	w.write(attribute("close", ")"), e.pos)
}
