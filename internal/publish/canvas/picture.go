// Package canvas holds a drawing as plain shapes and texts, and writes it as SVG, TikZ,
// PNG or PDF. Each writer escapes the texts, so a name is never markup.
package canvas

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	_ "gonum.org/v1/plot" // fills the font cache
	"gonum.org/v1/plot/font"

	"github.com/trussform/trussform/internal/parallel/budget"
)

// Point is in typographic points, with y upwards.
type Point = r2.Vec

// Shape is a line through points, or with Radius a circle round the first. A colour with
// no alpha is not drawn.
type Shape struct {
	Points       []Point
	Closed       bool
	Radius       float64
	Stroke, Fill color.RGBA
	Width        float64
	Dash         []float64
}

// Text is one line, with the middle of its baseline At. An upright one reads from below.
type Text struct {
	Text    string
	At      Point
	Size    float64
	Colour  color.RGBA
	Upright bool
	// Backed gives it a white ground, so that it can stand on a bar.
	Backed bool
}

// Picture is shapes, and texts over them.
type Picture struct {
	Title  string
	Shapes []Shape
	Texts  []Text
	// Meter, if set, stops the painting with the budget.
	Meter *budget.Meter
}

// Black is the colour of ink.
func Black() color.RGBA { return color.RGBA{A: 255} }

// White is the colour of paper.
func White() color.RGBA { return color.RGBA{255, 255, 255, 255} }

// Face returns the font of all texts. It has Greek and Cyrillic, and Arial's widths.
func Face(size float64) font.Face {
	return font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, font.Length(size))
}

// Width returns the length of a text.
func (t Text) Width() float64 {
	face := Face(t.Size)
	return face.Width(t.Text).Points()
}

// Box returns the room that a text takes, with a little to spare for other fonts.
func (t Text) Box() r2.Box {
	// Estimates: half the width with 6% to spare, and the reach below and above the baseline in ems.
	const halfWidth, descent, ascent = 0.53, 0.27, 0.85
	half := t.Width()*halfWidth + 1
	low := -descent * t.Size
	high := ascent * t.Size
	if t.Upright {
		return r2.NewBox(t.At.X-high, t.At.Y-half, t.At.X-low, t.At.Y+half)
	}
	return r2.NewBox(t.At.X-half, t.At.Y+low, t.At.X+half, t.At.Y+high)
}

// Bounds returns a box that holds everything, with a margin.
func (p *Picture) Bounds() r2.Box {
	const margin = 8 // points, by eye
	b := r2.Box{Min: Point{X: math.Inf(1), Y: math.Inf(1)}, Max: Point{X: math.Inf(-1), Y: math.Inf(-1)}}
	add := func(at Point, room float64) {
		b.Min = Point{X: min(b.Min.X, at.X-room), Y: min(b.Min.Y, at.Y-room)}
		b.Max = Point{X: max(b.Max.X, at.X+room), Y: max(b.Max.Y, at.Y+room)}
	}
	for _, s := range p.Shapes {
		for _, at := range s.Points {
			add(at, margin+s.Radius+s.Width)
		}
	}
	for _, t := range p.Texts {
		box := t.Box()
		add(box.Min, margin)
		add(box.Max, margin)
	}
	return b
}

// canvas is what each format draws on. Points are measured from the lower left corner.
type canvas interface {
	shape(Shape)
	text(Text)
}

// replay draws the picture, scaled, with its corner at the origin.
func (p *Picture) replay(c canvas, scale float64) {
	corner := p.Bounds().Min
	move := func(at Point) Point { return r2.Scale(scale, r2.Sub(at, corner)) }
	draw := func(s Shape) {
		p.Meter.Check()
		moved := s
		moved.Points, moved.Dash, moved.Radius, moved.Width = nil, nil, s.Radius*scale, s.Width*scale
		for _, at := range s.Points {
			moved.Points = append(moved.Points, move(at))
		}
		for _, d := range s.Dash {
			moved.Dash = append(moved.Dash, d*scale)
		}
		c.shape(moved)
	}
	for _, s := range p.Shapes {
		draw(s)
	}
	for _, t := range p.Texts {
		p.Meter.Check()
		if t.Backed {
			draw(Shape{Points: t.Box().Vertices(), Closed: true, Fill: White()})
		}
		t.At, t.Size = move(t.At), t.Size*scale
		c.text(t)
	}
}

// File returns the picture in a format: png, pdf, tikz, or else svg.
func (p *Picture) File(format string) ([]byte, error) {
	switch format {
	case "png":
		return p.PNG()
	case "pdf":
		return p.PDF()
	case "tikz":
		return []byte(p.TikZ()), nil
	}
	return []byte(p.SVG()), nil
}
