package drawing

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// MaxCurves is the most curves in one plot: four rounds of the six colours.
const MaxCurves = 24

// Series is one curve of a plot.
type Series struct {
	Name  document.Line
	Curve limit.Curve
	// Values, if set, stand for the curve: one for each order, or NaN.
	Values []float64
	// Least lists the orders at which the whole curve is least.
	Least []int
}

// Plot says what curves to draw over which orders.
type Plot struct {
	Title, Across, Up string
	Note              document.Line
	Language          words.Language
	// Bare makes it lower, with no title, no note and no legend for a lone curve: a figure that gets a caption.
	Bare   bool
	Orders []int
	Series []Series
	// Alike says that the series are many of one kind. They are drawn thin, and with no legend.
	Alike bool
}

// Draw returns the picture, with each curve's minimum and asymptote marked.
func (p Plot) Draw() (*canvas.Picture, error) {
	// In points: the line of a report, and heights by eye.
	const width, fullHeight, bareHeight = 440, 280, 160
	out, height := &canvas.Picture{Title: p.Language.Title(p.Title)}, vg.Length(fullHeight)
	p.Title = out.Title
	if p.Bare {
		p.Title, p.Note, height = "", nil, bareHeight
	}
	chart := plot.New()
	chart.Title.Text, chart.X.Label.Text, chart.Y.Label.Text = strings.Join(wrap(p.Title, fontSize+2, width-20), "\n"), p.Across, p.Up
	chart.Title.TextStyle.Font = canvas.Face(fontSize + 2).Font
	chart.Title.Padding = 8
	for _, axis := range []*plot.Axis{&chart.X, &chart.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Tick.Marker = canvas.Face(fontSize+1).Font, canvas.Face(fontSize).Font, ticks{axis == &chart.X, p.Language}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	chart.Add(grid)
	legend := plot.NewLegend()
	legend.TextStyle.Font = canvas.Face(fontSize).Font
	legend.Top = true
	legend.Left = true
	legend.ThumbnailWidth = 30
	legend.Padding = 3
	var trends []*plotter.Line
	for k, s := range p.Series {
		trend, err := p.add(chart, &legend, s, k)
		if err != nil {
			return nil, err
		}
		trends = append(trends, trend...)
	}
	// A level asymptote is kept in view. Others are cut off at its edge.
	low := chart.Y.Min
	high := min(chart.Y.Max, p.ceiling())
	for k, trend := range trends {
		chart.Add(trend)
		if _, _, least, most := trend.DataRange(); least == most {
			low, high = min(low, least), max(high, most)
		}
		if k == 0 {
			sample := *trend
			sample.Color = grey()
			legend.Add(document.Phrase("asymptote").Written(p.Language), &sample)
		}
	}
	const below, above = 12, 30 // the margins are these parts of the range, by eye
	chart.Y.Min, chart.Y.Max = low-(high-low)/below, high+(high-low)/above
	page := vgdraw.NewCanvas(canvas.Record(out), width, height)
	chart.Draw(page)
	// The legend stands below, where it cannot hide a curve.
	if !p.Bare || len(p.Series) > 1 {
		legend.Draw(vgdraw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: 45, Y: -height}, Max: vg.Point{X: width, Y: -4}}})
	}
	if p.Note != nil {
		out.Texts = append(out.Texts, text(p.Note.Written(p.Language), point{X: width / 2, Y: out.Bounds().Min.Y}, canvas.Black()))
	}
	return out, nil
}

// ceiling cuts off a steep start that would flatten the minima, where every curve has one.
func (p Plot) ceiling() (top float64) {
	for _, s := range p.Series {
		if len(s.Least) == 0 || s.Least[0] <= p.Orders[0] || s.Least[0] >= p.Orders[len(p.Orders)-1] {
			return math.Inf(1)
		}
		least, _ := s.Curve.Number(s.Least[0])
		last, _ := s.Curve.Number(p.Orders[len(p.Orders)-1])
		if eval.Float64(least) <= 0 {
			return math.Inf(1)
		}
		const overLeast, overLast = 4, 1.2 // by eye
		top = max(top, overLeast*eval.Float64(least), overLast*eval.Float64(last))
	}
	return top
}

// points samples a curve, leaving out the orders at which the truss is a mechanism.
func (p Plot) points(c limit.Curve) (xys plotter.XYs, err error) {
	for _, n := range p.Orders {
		v, err := c.Number(n)
		if errors.Is(err, limit.ErrSymbols) {
			return nil, err
		}
		if y := eval.Float64(v); err == nil && math.Abs(y) < largestOrdinate {
			xys = append(xys, plotter.XY{X: float64(n), Y: y})
		}
	}
	return xys, nil
}

func (p Plot) add(chart *plot.Plot, legend *plot.Legend, s Series, k int) (trend []*plotter.Line, err error) {
	colour := []color.RGBA{blue(), red(), green(), violet(), brown(), canvas.Black()}[k%6]
	var xys plotter.XYs
	for k, y := range s.Values {
		if !math.IsNaN(y) {
			xys = append(xys, plotter.XY{X: float64(p.Orders[k]), Y: y})
		}
	}
	if s.Values == nil {
		xys, err = p.points(s.Curve)
	}
	if err != nil {
		return nil, err
	}
	if len(xys) == 0 {
		return nil, fmt.Errorf("%s has no value at these orders", s.Name)
	}
	if p.Alike {
		chart.Add(&plotter.Line{XYs: xys, LineStyle: vgdraw.LineStyle{Color: blue(), Width: 0.5}})
		chart.Add(&plotter.Scatter{XYs: xys, GlyphStyle: vgdraw.GlyphStyle{Color: canvas.Black(), Radius: 1.2, Shape: vgdraw.CircleGlyph{}}})
		return nil, nil
	}
	curve := &plotter.Line{XYs: xys, LineStyle: vgdraw.LineStyle{Color: colour, Width: 1.4, Dashes: [][]vg.Length{nil, {8, 2.5}, {3.5, 2}, {14, 3}}[k%4]}}
	chart.Add(curve)
	thumbnails, name := []plot.Thumbnailer{curve}, s.Name
	const mostDots = 25 // by eye: more would hide the dashes
	if len(xys) <= mostDots || len(xys) < len(p.Orders) {
		chart.Add(&plotter.Scatter{XYs: xys, GlyphStyle: vgdraw.GlyphStyle{Color: colour, Radius: 1.5, Shape: vgdraw.CircleGlyph{}}})
	}
	for _, xy := range xys {
		if len(s.Least) > 0 && len(s.Least) < 3 && int(xy.X) == s.Least[0] {
			mark := &plotter.Scatter{XYs: plotter.XYs{xy}, GlyphStyle: vgdraw.GlyphStyle{Color: colour, Radius: 3.5, Shape: vgdraw.CircleGlyph{}}}
			chart.Add(mark)
			thumbnails = append(thumbnails, mark)
			name = document.Phrase("%s: minimum %s at %s", name, document.Math(notation.Digits(decimal.Float64(xy.Y, 4))), document.Textf("%s = %d", p.Across, s.Least[0]))
		}
	}
	legend.Add(name.Written(p.Language), thumbnails...)
	if s.Values != nil {
		return nil, nil
	}
	s.Curve.Formula = s.Curve.Trend()
	if s.Curve.Formula != nil {
		if xys, err := p.points(s.Curve); err == nil && len(xys) > 1 {
			trend = append(trend, &plotter.Line{XYs: xys, LineStyle: vgdraw.LineStyle{Color: colour, Width: 0.6, Dashes: []vg.Length{1.2, 1.8}}})
		}
	}
	return trend, nil
}

// ticks puts marks at round numbers, with a true minus and no needless zeros.
type ticks struct {
	whole    bool
	language words.Language
}

func (t ticks) Ticks(low, high float64) (marks []plot.Tick) {
	const mostSteps = 8  // by eye
	const mostMarks = 20 // ends the loop where floats cannot tell k from k + 1
	step := math.Pow(10, math.Floor(math.Log10((high-low)/mostSteps)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > mostSteps {
			step *= factor
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	for k := math.Ceil(low / step); k*step <= high && len(marks) < mostMarks; k++ {
		// Far from zero, neighbouring marks differ only in late digits.
		const usualDigits, allDigits, farSteps = 6, 15, 1e4
		digits := usualDigits
		if math.Abs(k) > farSteps {
			digits = allDigits
		}
		marks = append(marks, plot.Tick{Value: k * step, Label: document.Math(notation.Digits(decimal.Float64(k*step, digits))).Written(t.language)})
	}
	return marks
}
