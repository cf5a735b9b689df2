package document

import (
	"fmt"
	"html"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
)

const pageStyle = `body{font:17px/1.5 Georgia,serif;color:#1a1a1a;background:#fff;max-width:54em;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
h1,h2,h3{font-family:sans-serif;line-height:1.2}h2{border-bottom:1px solid #ccc;margin-top:1.6em}
math{font-family:"Latin Modern Math","STIX Two Math","Cambria Math","DejaVu Math TeX Gyre",math}
.equation{overflow-x:auto;padding:.4em 0 .4em 2em}
details{margin:-1.2em 0 0 0;text-align:right;font:13px sans-serif;color:#555}
pre{text-align:left;white-space:pre-wrap;background:#f4f4f4;padding:.5em;user-select:all}
table{border-collapse:collapse;margin:1em 0;border-block:2px solid #333}th{border-bottom:1px solid #333}
td,th{padding:.25em .6em;text-align:left;overflow-wrap:normal}.wide{overflow-x:auto}
figure{margin:1.5em 0;text-align:center}figure svg{max-width:100%;height:auto}figcaption{font-size:90%}`

// HTML returns the document as one page that needs no script and no network.
func (d Document) HTML() string {
	var b strings.Builder
	title := ""
	line := func(l Line) string {
		return l.render(html.EscapeString, func(n *expr.Node) string { return "<math>" + expr.MathML.Print(n) + "</math>" })
	}
	for _, block := range d {
		switch block := block.(type) {
		case Heading:
			if block.Level == 0 {
				title = block.Text
			}
			fmt.Fprintf(&b, "<h%d>%s</h%[1]d>\n", block.Level+1, html.EscapeString(block.Text))
		case Paragraph:
			fmt.Fprintf(&b, "<p>%s</p>\n", line(block.sentence()))
		case Equation:
			equation := expr.Relation(block.Left, "==", block.Right)
			when := ""
			if block.When != nil {
				when = "&emsp;if " + line(Math(block.When))
			}
			fmt.Fprintf(&b, "<div class=\"equation\"><math displaystyle=\"true\">%s</math>%s</div>\n<details><summary>LaTeX</summary><pre>%s</pre></details>\n",
				expr.MathML.Print(equation), when, html.EscapeString(strings.TrimSpace(latexEquation(block, fragmentWidth))))
		case Table:
			cells, _ := block.flat().cells(line)
			b.WriteString("<div class=\"wide\"><table>\n<tr><th>" + strings.Join(cells[0], "</th><th>") + "</th></tr>\n")
			for _, row := range cells[1:] {
				b.WriteString("<tr><td>" + strings.Join(row, "</td><td>") + "</td></tr>\n")
			}
			b.WriteString("</table></div>\n")
		case Figure:
			if at := strings.Index(block.SVG, "<svg"); at >= 0 {
				fmt.Fprintf(&b, "<figure>%s<figcaption>%s</figcaption></figure>\n", block.SVG[at:], html.EscapeString(block.Caption))
			}
		}
	}
	return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>` + html.EscapeString(title) + "</title>\n<style>\n" + pageStyle + "\n</style>\n</head>\n<body>\n" + b.String() + "</body>\n</html>\n"
}
