package canvas

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/trussform/trussform/internal/formulas/markup"
)

type tikz struct{ strings.Builder }

// TikZ returns the picture as a tikzpicture, shrunk if need be to fit a page.
func (p *Picture) TikZ() string {
	const width, height = 440, 520 // points: within the 455 of the report's line, and with room for a caption
	size := p.Bounds().Size()
	scale := min(1, width/size.X, height/size.Y)
	var t tikz
	p.replay(&t, scale)
	needs := markup.Needs(t.String(), "tikz")
	return fmt.Sprintf("%s\\begin{tikzpicture}[x=1pt,y=1pt,line join=round,every node/.style={anchor=base,inner sep=0pt,font=\\sffamily\\fontsize{10}{12}\\selectfont}]\n"+
		"\\useasboundingbox (0,0) rectangle (%s,%s);\n%s\\end{tikzpicture}\n", needs, number(size.X*scale), number(size.Y*scale), t.String())
}

func tikzColour(c color.RGBA) string {
	switch c {
	case Black():
		return "black"
	case White():
		return "white"
	}
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", c.R, c.G, c.B)
}

func (t *tikz) shape(s Shape) {
	var options, points []string
	if s.Stroke.A != 0 {
		options = append(options, "draw="+tikzColour(s.Stroke), "line width="+number(s.Width)+"pt")
	}
	if s.Fill.A != 0 {
		options = append(options, "fill="+tikzColour(s.Fill))
	}
	if len(s.Dash) > 1 {
		options = append(options, fmt.Sprintf("dash pattern=on %spt off %spt", number(max(s.Dash[0], 0.1)), number(max(s.Dash[1], 0.1))))
	}
	for _, at := range s.Points {
		points = append(points, "("+number(at.X)+","+number(at.Y)+")")
	}
	if s.Closed {
		points = append(points, "cycle")
	}
	path := strings.Join(points, " -- ")
	if s.Radius > 0 {
		path += " circle (" + number(s.Radius) + ")"
	}
	fmt.Fprintf(t, "\\path[%s] %s;\n", strings.Join(options, ","), path)
}

func (t *tikz) text(x Text) {
	turn := ""
	if x.Upright {
		turn = ",rotate=90"
	}
	fmt.Fprintf(t, "\\node[text=%s,scale=%.3f%s] at (%s,%s) {%s};\n", tikzColour(x.Colour), max(x.Size/10, 0.01), turn, number(x.At.X), number(x.At.Y), markup.LaTeX(x.Text))
}
