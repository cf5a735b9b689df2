package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Recorder is a canvas for gonum/plot that adds what is drawn to a Picture. So curves go
// through the same writers as schemes, and get the same escaping.
type Recorder struct {
	picture *Picture
	pen     pen
	saved   []pen
}

type pen struct {
	colour color.RGBA
	width  float64
	dash   []float64
	origin Point
	angle  float64
}

// Record returns a canvas that draws on p.
func Record(p *Picture) *Recorder { return &Recorder{picture: p, pen: pen{colour: Black(), width: 1}} }

// SetLineWidth implements vg.Canvas.
func (r *Recorder) SetLineWidth(w vg.Length) { r.pen.width = w.Points() }

// SetLineDash implements vg.Canvas.
func (r *Recorder) SetLineDash(pattern []vg.Length, _ vg.Length) {
	r.pen.dash = nil
	for _, d := range pattern {
		r.pen.dash = append(r.pen.dash, d.Points())
	}
}

// SetColor implements vg.Canvas.
func (r *Recorder) SetColor(c color.Color) {
	r.pen.colour = Black()
	if c != nil {
		r.pen.colour = color.RGBAModel.Convert(c).(color.RGBA)
	}
}

// Rotate implements vg.Canvas.
func (r *Recorder) Rotate(angle float64) { r.pen.angle += angle }

// Translate implements vg.Canvas.
func (r *Recorder) Translate(at vg.Point) { r.pen.origin = r.place(at) }

// Scale implements vg.Canvas. Plots of lines and text never scale.
func (r *Recorder) Scale(_, _ float64) {}

// DrawImage implements vg.Canvas. Plots of lines and text have no images.
func (r *Recorder) DrawImage(vg.Rectangle, image.Image) {}

// Push implements vg.Canvas.
func (r *Recorder) Push() { r.saved = append(r.saved, r.pen) }

// Pop implements vg.Canvas.
func (r *Recorder) Pop() { r.pen, r.saved = r.saved[len(r.saved)-1], r.saved[:len(r.saved)-1] }

func (r *Recorder) place(at vg.Point) Point {
	return r2.Add(r.pen.origin, r2.Rotate(Point{X: at.X.Points(), Y: at.Y.Points()}, r.pen.angle, Point{}))
}

// Stroke implements vg.Canvas.
func (r *Recorder) Stroke(path vg.Path) {
	if r.pen.width > 0 {
		r.add(path, Shape{Stroke: r.pen.colour, Width: r.pen.width, Dash: r.pen.dash})
	}
}

// Fill implements vg.Canvas.
func (r *Recorder) Fill(path vg.Path) { r.add(path, Shape{Fill: r.pen.colour}) }

func (r *Recorder) add(path vg.Path, style Shape) {
	shape := style
	flush := func() {
		if len(shape.Points) > 1 || shape.Radius > 0 {
			r.picture.Shapes = append(r.picture.Shapes, shape)
		}
		shape = style
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			flush()
			shape.Points = []Point{r.place(part.Pos)}
		case vg.ArcComp: // glyphs draw only whole circles
			shape.Points, shape.Radius = []Point{r.place(part.Pos)}, part.Radius.Points()
		case vg.CloseComp:
			shape.Closed = shape.Radius == 0
		default:
			shape.Points = append(shape.Points, r.place(part.Pos))
		}
	}
	flush()
}

// FillString implements vg.Canvas.
func (r *Recorder) FillString(face font.Face, at vg.Point, text string) {
	at.X += face.Width(text) / 2
	r.picture.Texts = append(r.picture.Texts, Text{Text: text, At: r.place(at), Size: face.Font.Size.Points(), Colour: r.pen.colour, Upright: math.Abs(r.pen.angle) > 1})
}
