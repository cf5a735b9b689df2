// Package drawing makes the pictures: the scheme of a truss, its forces, its displaced shape,
// and the curves of a formula. Floats serve here, and nowhere decide anything.
package drawing

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// MaxBars is the size of the largest truss that is drawn. It is a round number, beyond what
// a page can show.
const MaxBars = 20000

// The colours differ in lightness too, and compression is dashed, so that print in grey still reads.
func red() color.RGBA    { return color.RGBA{225, 40, 30, 255} }
func blue() color.RGBA   { return color.RGBA{20, 60, 190, 255} }
func green() color.RGBA  { return color.RGBA{0, 125, 70, 255} }
func grey() color.RGBA   { return color.RGBA{105, 105, 105, 255} }
func violet() color.RGBA { return color.RGBA{130, 60, 160, 255} }
func brown() color.RGBA  { return color.RGBA{190, 120, 0, 255} }
func pale() color.RGBA   { return color.RGBA{190, 190, 190, 255} }

// Scheme says what to draw.
type Scheme struct {
	// Truss has numbers for all symbols. Written is the same truss with the symbols
	// that the user left open, for the labels; Write prints the size of one of its vectors.
	Truss, Written *family.Truss
	Write          func(model.Vec) string
	WriteValue     func(rational.Value) string
	Load           string
	Labels         bool
	// Turn is an angle in radians, by which a spatial truss is turned from its usual view.
	Turn float64
	// Bare leaves out the title and the notes, for a figure that gets a caption.
	Bare     bool
	Language words.Language
	// Forces has one for each bar, Motion a displacement for each joint, and Velocities
	// a mechanism's. Each may be nil.
	Forces             []float64
	Motion, Velocities []r3.Vec
	// Influences are drawn under the truss.
	Influences *Influences
	Notes      []document.Line
}

// drawing is a scheme at one scale.
type drawing struct {
	*sheet
	Scheme
	view
	scale  float64
	at     []point
	spokes [][]point // the directions in which something leaves each joint
}

// Vec returns a vector of numbers in floats.
func Vec(v model.Vec) r3.Vec {
	return r3.Vec{X: eval.Float64(v[0]), Y: eval.Float64(v[1]), Z: eval.Float64(v[2])}
}

// view is the angle by which a spatial truss is turned about z. It is 0 for a plane one.
type view float64

// viewOf turns a spatial truss so that as few of its bars as possible hide each other.
func viewOf(t *family.Truss, at []r3.Vec) view {
	if t.Dim == 2 {
		return 0
	}
	// In radians, by eye: the usual view, and others on both sides of it.
	best := view(0.5)
	for _, v := range []view{0.3, 0.7, 0.15, 0.9} {
		if v.sharpest(t, at) > clearlyBetter*best.sharpest(t, at) {
			best = v
		}
	}
	return best
}

// project gives a plane truss as it is, and a spatial one in axonometry with z upwards.
func (turn view) project(v r3.Vec) point {
	const tilt = 0.38 // radians above the horizon, by eye
	if turn == 0 {
		return point{X: v.X, Y: v.Y}
	}
	sin, cos := math.Sincos(float64(turn))
	return point{X: v.X*cos + v.Y*sin, Y: v.Z*math.Cos(tilt) + (v.Y*cos-v.X*sin)*math.Sin(tilt)}
}

// places returns the joints in floats, which among cosines is worth doing only once.
func places(t *family.Truss) (at []r3.Vec) {
	for _, j := range t.Joints {
		t.Family.Meter.Check()
		at = append(at, Vec(j.At))
	}
	return at
}

func (turn view) joints(at []r3.Vec) (flat []point) {
	for _, v := range at {
		flat = append(flat, turn.project(v))
	}
	return flat
}

// sharpest returns the sine of the sharpest angle between two bars at a joint.
func (turn view) sharpest(t *family.Truss, at []r3.Vec) float64 {
	flat := turn.joints(at)
	spokes := make([][]point, len(flat))
	nearest := 0.0
	for _, bar := range t.Bars {
		t.Family.Meter.Check()
		for _, ends := range [][2]int{{bar.From, bar.To}, {bar.To, bar.From}} {
			direction := r2.Unit(r2.Sub(flat[ends[1]], flat[ends[0]]))
			for _, other := range spokes[ends[0]] {
				if cos := r2.Dot(direction, other); cos > nearest && cos < 1-negligible {
					nearest = cos
				}
			}
			spokes[ends[0]] = append(spokes[ends[0]], direction)
		}
	}
	return negligible + math.Sqrt(1-nearest*nearest)
}

// Draw returns the picture, and the number of labels that found no room in it. A picture
// with labels grows until they fit.
func (s Scheme) Draw() (*canvas.Picture, int) {
	d := s.drawn()
	return &d.Picture, d.crowded
}

// Figure returns the picture with no title, and apart from it the notes that explain it.
func (s Scheme) Figure() (*canvas.Picture, []document.Line) {
	s.Bare = true
	d := s.drawn()
	return &d.Picture, d.Notes
}

// Sketch is a figure with what it takes to point at its parts. Points are those of its SVG.
type Sketch struct {
	Picture *canvas.Picture
	Notes   []document.Line
	Joints  []canvas.Point
	// Velocities has one for each joint of a mechanism.
	Velocities []canvas.Point
}

// Sketch returns the figure, with the places of its joints.
func (s Scheme) Sketch() Sketch {
	s.Bare = true
	d := s.drawn()
	sketch, bounds := Sketch{Picture: &d.Picture, Notes: d.Notes}, d.Bounds()
	for _, at := range d.at {
		sketch.Joints = append(sketch.Joints, point{X: at.X - bounds.Min.X, Y: bounds.Max.Y - at.Y})
	}
	velocities, _ := d.magnified(d.Velocities, shortestVelocity)
	for _, v := range velocities {
		sketch.Velocities = append(sketch.Velocities, point{X: v.X, Y: -v.Y})
	}
	return sketch
}

func (s Scheme) drawn() *drawing {
	t := s.Truss
	at := places(t)
	turn := viewOf(t, at)
	if t.Dim == 3 {
		turn = cmp.Or(turn+view(s.Turn), negligible)
	}
	flat := turn.joints(at)
	size := extent(flat).Size()
	var lengths []float64
	for _, bar := range t.Bars {
		if l := r2.Norm(r2.Sub(flat[bar.To], flat[bar.From])); l > 0 {
			lengths = append(lengths, l)
		}
	}
	slices.Sort(lengths)
	scale := min(schemeWidth/size.X, schemeHeight/size.Y)
	shortest := bareBar
	if s.Labels {
		shortest = barWithName
	} else if s.Forces != nil {
		shortest = barWithForce
	}
	if len(lengths) > 0 {
		scale = min(max(scale, shortest/lengths[len(lengths)/4]), largestScheme/max(size.X, size.Y))
	} else if math.IsInf(scale, 0) {
		scale = 1
	}
	for try := 0; ; try, scale = try+1, scale*enlargement {
		d := &drawing{sheet: newSheet(s.Language.Title(t.Family.Heading())), Scheme: s, view: turn, scale: scale, spokes: make([][]point, len(flat))}
		d.Meter = t.Family.Meter
		for _, at := range flat {
			d.at = append(d.at, r2.Scale(scale, r2.Sub(at, flat[0])))
		}
		d.draw()
		if d.crowded == 0 || try == mostEnlargements {
			return d
		}
	}
}

func extent(points []point) r2.Box {
	b := r2.Box{Min: points[0], Max: points[0]}
	for _, at := range points {
		b = r2.Box{Min: point{X: min(b.Min.X, at.X), Y: min(b.Min.Y, at.Y)}, Max: point{X: max(b.Max.X, at.X), Y: max(b.Max.Y, at.Y)}}
	}
	return b
}

func (d *drawing) draw() {
	d.bars()
	d.supports()
	loadLabels, loadNotes := d.loads()
	d.Notes = slices.Concat(d.Notes, loadNotes, d.displaced())
	d.velocities()
	for _, at := range d.at {
		d.Shapes = append(d.Shapes, canvas.Shape{Points: []point{at}, Radius: jointRadius, Stroke: canvas.Black(), Fill: canvas.White(), Width: 0.8})
		d.reserve(square(at, 3))
	}
	d.names()
	for _, label := range loadLabels {
		label()
	}
	if d.Forces == nil && d.Motion == nil && d.Influences == nil {
		d.dimensions()
	}
	d.influences()
	d.setDecimalSigns()
	if !d.Bare {
		d.caption()
	}
}

func (d *drawing) bars() {
	greatest := 0.0
	for _, f := range d.Forces {
		greatest = max(greatest, math.Abs(f))
	}
	for i, bar := range d.Truss.Bars {
		from, to := d.at[bar.From], d.at[bar.To]
		if from != to {
			d.spokes[bar.From] = append(d.spokes[bar.From], r2.Unit(r2.Sub(to, from)))
			d.spokes[bar.To] = append(d.spokes[bar.To], r2.Unit(r2.Sub(from, to)))
		}
		switch {
		case d.Forces == nil && d.Motion != nil:
			d.line(from, to, pale(), 1)
		case d.Forces == nil:
			d.line(from, to, canvas.Black(), barWidth)
		case d.Forces[i] > 0:
			d.line(from, to, red(), stressedWidth+forceWidth*d.Forces[i]/greatest)
		case d.Forces[i] < 0:
			d.line(from, to, blue(), stressedWidth-forceWidth*d.Forces[i]/greatest, 7, 2.5)
		default:
			d.line(from, to, canvas.Black(), 0.5)
		}
	}
}

// clearest returns the direction that has most room at a joint; of equals, the first.
func (d *drawing) clearest(joint int, directions ...point) point {
	room := func(direction point) float64 {
		const roomEnough = 0.72 // about the cosine of half a right angle
		const grades = 20       // cosines are rounded, so that near ties go to the first direction
		nearest := roomEnough
		for _, spoke := range d.spokes[joint] {
			nearest = max(nearest, r2.Dot(spoke, direction))
		}
		return -math.Round(nearest * grades)
	}
	best := directions[0]
	for _, direction := range directions {
		if room(direction) > room(best) {
			best = direction
		}
	}
	return best
}

// flatDirection returns a vector's direction on the page, or false if it has none there.
func (d *drawing) flatDirection(v r3.Vec) (point, bool) {
	flat := d.project(v)
	return r2.Unit(flat), r2.Norm(flat) > 0
}

func (d *drawing) supports() {
	links := make([][]point, len(d.at))
	for _, link := range d.Truss.Links {
		if direction, ok := d.flatDirection(Vec(link.Along)); ok {
			if direction.Y > 0 || direction.Y == 0 && direction.X > 0 {
				direction = r2.Scale(-1, direction)
			}
			links[link.Joint] = append(links[link.Joint], direction)
		}
	}
	for joint, directions := range links {
		if len(directions) == d.Truss.Dim {
			d.support(joint, d.clearest(joint, point{Y: -1}, point{X: -1}, point{X: 1}, point{Y: 1}), true)
			continue
		}
		for _, direction := range directions {
			d.support(joint, d.clearest(joint, direction, r2.Scale(-1, direction)), false)
		}
	}
}

// support draws a pin as a triangle, and a single link as a short bar, each on hatched ground.
func (d *drawing) support(joint int, direction point, pinned bool) {
	const reach, half = 14.0, 7.0
	at, side := d.at[joint], across(direction)
	foot := along(at, reach, direction)
	d.line(along(foot, -half-2, side), along(foot, half+2, side), canvas.Black(), 0.9)
	for k := -half; k <= half+2; k += 4 {
		d.line(along(foot, k, side), along(along(foot, k-3, side), 3.5, direction), canvas.Black(), 0.5)
	}
	if pinned {
		d.Shapes = append(d.Shapes, canvas.Shape{Points: []point{at, along(foot, -half, side), along(foot, half, side)}, Closed: true, Stroke: canvas.Black(), Fill: canvas.White(), Width: 0.9})
	} else {
		d.line(at, foot, canvas.Black(), 0.9)
		d.Shapes = append(d.Shapes, canvas.Shape{Points: []point{along(foot, -2, direction)}, Radius: 2, Stroke: canvas.Black(), Fill: canvas.White(), Width: 0.8})
	}
	d.reserve(square(along(at, reach-4, direction), half+2))
	d.spokes[joint] = append(d.spokes[joint], direction)
}

// magnified returns vectors on the page, scaled so that the longest has the given length.
func (d *drawing) magnified(vectors []r3.Vec, length float64) (flat []point, factor float64) {
	greatest := 0.0
	for _, v := range vectors {
		greatest = max(greatest, r3.Norm(v))
	}
	if greatest > 0 {
		factor = length / greatest
	}
	for _, v := range vectors {
		flat = append(flat, r2.Scale(factor, d.project(v)))
	}
	return flat, factor
}

func (d *drawing) velocities() {
	flat, _ := d.magnified(d.Velocities, longestVelocity)
	for joint, v := range flat {
		if r2.Norm(v) > 0 {
			d.arrow(d.at[joint], along(d.at[joint], max(shortestVelocity, r2.Norm(v)), r2.Unit(v)), green())
		}
	}
}

// displaced draws the displaced shape, and returns a note on its scale.
func (d *drawing) displaced() []document.Line {
	if d.Motion == nil {
		return nil
	}
	size := extent(d.at).Size()
	flat, factor := d.magnified(d.Motion, min(longestMotion, motionShare*max(size.X, size.Y)))
	for _, bar := range d.Truss.Bars {
		d.line(r2.Add(d.at[bar.From], flat[bar.From]), r2.Add(d.at[bar.To], flat[bar.To]), green(), barWidth)
	}
	return []document.Line{document.Phrase("green: the displaced shape, with displacements drawn to the scale %s : 1", document.Math(notation.Digits(decimal.Float64(factor/d.scale, 2))))}
}

func (d *drawing) names() {
	for joint := 0; d.Labels && joint < len(d.at); joint++ {
		t := text(d.Truss.Joints[joint].String(), point{}, canvas.Black())
		if !d.label(t, around(t, d.at[joint], point{Y: 1}, 4.5, 9, 15)) {
			d.crowded++
		}
	}
	for i, bar := range d.Truss.Bars {
		label, colour := "", grey()
		if d.Labels {
			label = bar.String()
		}
		if d.Forces != nil {
			label = strings.TrimPrefix(label+": "+notation.Text.Print(notation.Digits(short(d.Forces[i]))), ": ")
			colour = canvas.Black()
		}
		if label == "" {
			continue
		}
		var places []point
		for _, share := range []float64{0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8} {
			places = append(places, along(d.at[bar.From], share, r2.Sub(d.at[bar.To], d.at[bar.From])))
		}
		t := text(label, point{}, colour)
		t.Size--
		if !d.label(t, places) {
			d.crowded++
		}
	}
}

// setDecimalSigns gives the numbers in the labels commas, if the language has those.
func (d *drawing) setDecimalSigns() {
	if !d.Language.IsRussian() {
		return
	}
	decimalPoint := regexp.MustCompile(`(\d)\.(\d)`)
	for k, t := range d.Texts {
		d.Texts[k].Text = decimalPoint.ReplaceAllString(t.Text, "$1,$2")
	}
}

// short rounds a force to three digits, but keeps a whole part of ordinary size whole.
func short(x float64) string {
	if size := math.Abs(x); size >= 999.5 && size < 1e6 {
		return fmt.Sprintf("%.0f", x)
	}
	return decimal.Float64(x, 3)
}
