package document

import (
	"fmt"
	"html"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

const pageStyle = `body{font:17px/1.5 Georgia,serif;color:#1a1a1a;background:#fff;max-width:54em;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
h1,h2,h3{font-family:sans-serif;line-height:1.2}h2{border-bottom:1px solid #ccc;margin-top:1.6em}
math{font-family:"Latin Modern Math","STIX Two Math","Cambria Math","DejaVu Math TeX Gyre",math}
.equation{display:flex;align-items:center;gap:1em}.equation>div{flex:1;overflow:auto hidden;padding:.4em 0;text-align:center}.number{white-space:nowrap}
details{margin:-.7em 0 0 0;text-align:right;font:12px sans-serif;color:#666}@media print{details{display:none}}
pre{text-align:left;white-space:pre-wrap;background:#f4f4f4;padding:.5em;user-select:all}
caption{font-size:90%;text-align:left;padding:.3em 0}table{border-collapse:collapse;margin:1em auto;border-block:2px solid #333}th{border-bottom:1px solid #333}
td,th{padding:.25em .6em;text-align:left;overflow-wrap:normal}.wide{overflow-x:auto}
figure{margin:1.5em 0;text-align:center}figure svg{max-width:100%;height:auto}figcaption{font-size:90%}`

// HTMLLine returns a line as HTML with MathML.
func (e Edition) HTMLLine(l Line) string {
	return l.In(e.Language).render(html.EscapeString, func(n *expr.Node) string { return "<math>" + e.localised(notation.MathML.Print(n)) + "</math>" })
}

func (e Edition) htmlEquation(block Equation) string {
	text := `<math displaystyle="true">` + e.localised(notation.MathML.Print(expr.Relation(block.Left, "==", block.Right))) + "</math>"
	if block.Rounded != nil {
		text += " ≈ " + e.HTMLLine(Math(block.Rounded))
	}
	if block.When != nil {
		text += "&emsp;" + e.Language.Text("if") + " " + e.HTMLLine(Math(block.When))
	}
	text = "<div>" + text + html.EscapeString(block.Closing) + "</div>"
	if block.Number != "" {
		text += `<span class="number">(` + html.EscapeString(block.Number) + ")</span>"
	}
	return `<div class="equation">` + text + "</div>\n"
}

func (e Edition) htmlTable(t Table) string {
	cells, _ := t.flat().cells(e.HTMLLine)
	text := `<div class="wide"><table>` + "\n"
	if t.Caption != nil {
		text += "<caption>" + e.HTMLLine(e.caption(tableLabel, t.Number, t.Caption)) + "</caption>\n"
	}
	rows := []string{"<tr><th>" + strings.Join(cells[0], "</th><th>") + "</th></tr>\n"}
	for _, row := range cells[1:] {
		rows = append(rows, "<tr><td>"+strings.Join(row, "</td><td>")+"</td></tr>\n")
	}
	return text + strings.Join(rows, "") + "</table></div>\n"
}

// HTMLBody returns the blocks as elements. With sources, each numbered equation has its LaTeX under it.
func (e Edition) HTMLBody(sources bool) string {
	var b strings.Builder
	for _, block := range e.Blocks {
		switch block := block.(type) {
		case Heading:
			if block.Text != "" {
				fmt.Fprintf(&b, "<h%d>%s</h%[1]d>\n", block.Level+1, html.EscapeString(block.Text))
			}
		case Paragraph:
			fmt.Fprintf(&b, "<p>%s</p>\n", e.HTMLLine(block.sentence()))
		case Equation:
			b.WriteString(e.htmlEquation(block))
			if sources && block.Number != "" {
				block.Number, block.Closing = "", ""
				fmt.Fprintf(&b, "<details><summary>LaTeX</summary><pre>%s</pre></details>\n", html.EscapeString(strings.TrimSpace(e.latexEquation(block, fragmentWidth))))
			}
		case Table:
			b.WriteString(e.htmlTable(block))
		case Figure:
			fmt.Fprintf(&b, "<figure>%s<figcaption>%s</figcaption></figure>\n", block.Picture.SVG(), e.HTMLLine(e.caption(figureLabel, block.Number, block.Caption)))
		}
	}
	return b.String()
}

// title returns the text of the first heading of level 0.
func (e Edition) title() string {
	for _, block := range e.Blocks {
		if heading, ok := block.(Heading); ok && heading.Level == 0 {
			return heading.Text
		}
	}
	return ""
}

// HTML returns the document as one page that needs no script and no network.
func (e Edition) HTML() string {
	return `<!DOCTYPE html>
<html lang="` + e.Language.Code() + `">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>` + html.EscapeString(e.title()) + "</title>\n<style>\n" + pageStyle + "\n</style>\n</head>\n<body>\n" + e.HTMLBody(true) + "</body>\n</html>\n"
}

// MathML returns the equations of the edition as one element, which Word pastes as an equation.
func (e Edition) MathML() string {
	var rows []string
	for _, block := range e.Blocks {
		equation, ok := block.(Equation)
		if !ok {
			continue
		}
		row := notation.MathML.Print(expr.Relation(equation.Left, "==", equation.Right))
		if equation.When != nil {
			row += "<mtext>\u2003" + e.Language.Text("if") + "\u00a0</mtext>" + notation.MathML.Print(equation.When)
		}
		rows = append(rows, e.localised(row))
	}
	body := strings.Join(rows, "")
	if len(rows) > 1 {
		body = `<mtable columnalign="left"><mtr><mtd>` + strings.Join(rows, "</mtd></mtr><mtr><mtd>") + "</mtd></mtr></mtable>"
	}
	// Word knows no styles, and sets a name of several letters upright unless it is told otherwise.
	body = strings.NewReplacer(`style="font-style:italic"`, `mathvariant="italic"`, `<mspace width="0.1em"></mspace>`, "").Replace(body)
	return `<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">` + body + "</math>"
}
