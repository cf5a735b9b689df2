package canvas

import (
	"bytes"
	"image/color"
	"math"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// PNG returns the picture at print resolution, or less if that would be huge.
func (p *Picture) PNG() ([]byte, error) {
	const dpi = 200 // a judgement of what prints well
	return p.PNGAt(dpi)
}

// PNGAt returns the picture with so many dots to the inch, or fewer if that would be huge.
func (p *Picture) PNGAt(dpi float64) ([]byte, error) {
	const (
		mostPixels  = 24e6    // about 100 MB of memory
		longestSide = 16000.0 // below the 2¹⁴ pixels that is a common limit of viewers
	)
	size := p.Bounds().Size()
	scale := min(dpi/72, math.Sqrt(mostPixels/(size.X*size.Y)), longestSide/max(size.X, size.Y))
	c := vgimg.NewWith(vgimg.UseWH(vg.Length(size.X*scale+1), vg.Length(size.Y*scale+1)), vgimg.UseDPI(72))
	p.replay(raster{c}, scale)
	var b bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(&b)
	return b.Bytes(), err
}

type raster struct{ vg.Canvas }

func vgPoint(at Point) vg.Point { return vg.Point{X: vg.Length(at.X), Y: vg.Length(at.Y)} }

func (r raster) shape(s Shape) {
	var path vg.Path
	path.Move(vgPoint(Point{X: s.Points[0].X + s.Radius, Y: s.Points[0].Y}))
	if s.Radius > 0 {
		path.Arc(vgPoint(s.Points[0]), vg.Length(s.Radius), 0, 2*math.Pi)
	}
	for _, at := range s.Points[1:] {
		path.Line(vgPoint(at))
	}
	if s.Closed {
		path.Close()
	}
	if s.Fill.A != 0 {
		r.SetColor(s.Fill)
		r.Fill(path)
	}
	if s.Stroke.A != 0 {
		var dashes []vg.Length
		for _, d := range s.Dash {
			// The rasteriser rounds the ends of each dash, which would close the gaps.
			dashes = append(dashes, vg.Length(max(0.5, d+s.Width*float64(2*(len(dashes)%2)-1))))
		}
		r.SetColor(s.Stroke)
		r.SetLineWidth(vg.Length(s.Width))
		r.SetLineDash(dashes, 0)
		r.Stroke(path)
	}
}

func (r raster) text(t Text) {
	r.Push()
	defer r.Pop()
	r.SetColor(t.Colour)
	r.Translate(vgPoint(t.At))
	if t.Upright {
		r.Rotate(math.Pi / 2)
	}
	r.FillString(Face(t.Size), vg.Point{X: vg.Length(-t.Width() / 2)}, t.Text)
}

// PDF returns the picture as one page. It goes to fpdf directly, since gonum's PDF canvas
// has Western letters only.
func (p *Picture) PDF() ([]byte, error) {
	const longestSide = 14400 // the format's own limit
	size := p.Bounds().Size()
	scale := min(1, longestSide/max(size.X, size.Y))
	page := pdf{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X * scale, Ht: size.Y * scale}}), size.Y * scale}
	page.SetCreationDate(time.Unix(0, 0).UTC()) // the same picture is the same file
	page.SetModificationDate(time.Unix(0, 0).UTC())
	page.SetAutoPageBreak(false, 0)
	page.AddUTF8FontFromBytes("sans", "", liberationsansregular.TTF)
	page.AddPage()
	page.SetLineJoinStyle("round")
	p.replay(page, scale)
	var b bytes.Buffer
	err := page.Output(&b)
	return b.Bytes(), err
}

type pdf struct {
	*fpdf.Fpdf
	height float64
}

func (p pdf) shape(s Shape) {
	style := ""
	use := func(c color.RGBA, letter string, set func(r, g, b int)) {
		if c.A != 0 {
			set(int(c.R), int(c.G), int(c.B))
			style += letter
		}
	}
	use(s.Fill, "F", p.SetFillColor)
	use(s.Stroke, "D", p.SetDrawColor)
	p.SetLineWidth(s.Width)
	p.SetDashPattern(s.Dash, 0)
	if at := s.Points[0]; s.Radius > 0 {
		p.Circle(at.X, p.height-at.Y, s.Radius, style)
		return
	}
	p.MoveTo(s.Points[0].X, p.height-s.Points[0].Y)
	for _, at := range s.Points[1:] {
		p.LineTo(at.X, p.height-at.Y)
	}
	if s.Closed {
		p.ClosePath()
	}
	p.DrawPath(style)
}

func (p pdf) text(t Text) {
	text := []rune(t.Text)
	for i, r := range text {
		if r > math.MaxUint16 { // beyond fpdf's tables
			text[i] = '?'
		}
	}
	p.SetFont("sans", "", t.Size)
	p.SetTextColor(int(t.Colour.R), int(t.Colour.G), int(t.Colour.B))
	p.TransformBegin()
	if t.Upright {
		p.TransformRotate(90, t.At.X, p.height-t.At.Y)
	}
	p.Text(t.At.X-t.Width()/2, p.height-t.At.Y, string(text))
	p.TransformEnd()
}
