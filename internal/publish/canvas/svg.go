package canvas

import (
	"encoding/xml"
	"fmt"
	"image/color"
	"strconv"
	"strings"
)

func number(x float64) string {
	s := strings.TrimRight(strings.TrimRight(strconv.FormatFloat(x, 'f', 2, 64), "0"), ".")
	if s == "-0" {
		return "0"
	}
	return s
}

type svg struct {
	strings.Builder
	height float64
}

// SVG returns the picture as a file, which can also stand inside an HTML page.
func (p *Picture) SVG() string {
	const pixels = 4.0 / 3 // to a point
	size := p.Bounds().Size()
	s := &svg{height: size.Y}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %s %s" font-family="Liberation Sans,Arial,Helvetica,sans-serif" text-anchor="middle" stroke-linejoin="round">`+"\n",
		number(size.X*pixels), number(size.Y*pixels), number(size.X), number(size.Y))
	s.WriteString("<title>" + escape(p.Title) + "</title>\n" + `<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	p.replay(s, 1)
	return s.String() + "</svg>\n"
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a strings.Builder cannot fail
	return b.String()
}

func paint(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func (s *svg) shape(shape Shape) {
	var points []string
	for _, at := range shape.Points {
		points = append(points, number(at.X)+","+number(s.height-at.Y))
	}
	switch at := shape.Points[0]; {
	case shape.Radius > 0:
		fmt.Fprintf(s, `<circle cx="%s" cy="%s" r="%s"`, number(at.X), number(s.height-at.Y), number(shape.Radius))
	case shape.Closed:
		fmt.Fprintf(s, `<polygon points="%s"`, strings.Join(points, " "))
	case len(points) == 2:
		to := shape.Points[1]
		fmt.Fprintf(s, `<line x1="%s" y1="%s" x2="%s" y2="%s"`, number(at.X), number(s.height-at.Y), number(to.X), number(s.height-to.Y))
	default:
		fmt.Fprintf(s, `<polyline points="%s"`, strings.Join(points, " "))
	}
	fmt.Fprintf(s, ` fill="%s"`, paint(shape.Fill))
	if shape.Stroke.A != 0 {
		fmt.Fprintf(s, ` stroke="%s" stroke-width="%s"`, paint(shape.Stroke), number(shape.Width))
	}
	if len(shape.Dash) > 0 {
		var dashes []string
		for _, d := range shape.Dash {
			dashes = append(dashes, number(d))
		}
		fmt.Fprintf(s, ` stroke-dasharray="%s"`, strings.Join(dashes, " "))
	}
	s.WriteString("/>\n")
}

func (s *svg) text(t Text) {
	x := number(t.At.X)
	y := number(s.height - t.At.Y)
	turn := ""
	if t.Upright {
		turn = fmt.Sprintf(` transform="rotate(-90 %s %s)"`, x, y)
	}
	// The length is given, so that a wider stand-in font cannot make labels overlap.
	fmt.Fprintf(s, `<text x="%s" y="%s" font-size="%s" fill="%s" textLength="%s" lengthAdjust="spacingAndGlyphs"%s>%s</text>`+"\n",
		x, y, number(t.Size), paint(t.Colour), number(t.Width()), turn, escape(t.Text))
}
