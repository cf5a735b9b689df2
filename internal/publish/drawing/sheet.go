package drawing

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/trussform/trussform/internal/publish/canvas"
)

type point = canvas.Point

// cellSize is the side of the grid by which a sheet finds neighbours: about a short label.
const cellSize = 24.0

// sheet is a picture being drawn. It knows what room is taken, so that no label lands on another.
type sheet struct {
	canvas.Picture
	taken map[[2]int][]r2.Box // by cell
	ink   map[[2]int][]point  // points along the lines, which a label had better not cover
	// crowded counts the labels that found no room.
	crowded int
}

func newSheet(title string) *sheet {
	return &sheet{Picture: canvas.Picture{Title: title}, taken: map[[2]int][]r2.Box{}, ink: map[[2]int][]point{}}
}

func cellOf(at point) [2]int {
	return [2]int{int(math.Floor(at.X / cellSize)), int(math.Floor(at.Y / cellSize))}
}

func eachCell(b r2.Box, visit func(cell [2]int)) {
	low, high := cellOf(b.Min), cellOf(b.Max)
	for x := low[0]; x <= high[0]; x++ {
		for y := low[1]; y <= high[1]; y++ {
			visit([2]int{x, y})
		}
	}
}

func (s *sheet) reserve(b r2.Box) {
	eachCell(b, func(cell [2]int) { s.taken[cell] = append(s.taken[cell], b) })
}

func square(at point, half float64) r2.Box {
	return r2.NewBox(at.X-half, at.Y-half, at.X+half, at.Y+half)
}

// along returns the point a given way along a direction.
func along(from point, distance float64, direction point) point {
	return r2.Add(from, r2.Scale(distance, direction))
}

func across(direction point) point { return point{X: -direction.Y, Y: direction.X} }

// trace visits points along a line, a few points apart.
func trace(from, to point, visit func(point)) {
	const spacing, mostSteps = 3, 400 // closer than a label is high; a round bound on the work
	steps := min(mostSteps, 1+int(r2.Norm(r2.Sub(to, from))/spacing))
	for k := 0; k <= steps; k++ {
		visit(along(from, float64(k)/float64(steps), r2.Sub(to, from)))
	}
}

func (s *sheet) line(from, to point, colour color.RGBA, width float64, dash ...float64) {
	s.Meter.Check()
	s.Shapes = append(s.Shapes, canvas.Shape{Points: []point{from, to}, Stroke: colour, Width: width, Dash: dash})
	trace(from, to, func(at point) { s.ink[cellOf(at)] = append(s.ink[cellOf(at)], at) })
}

// arrow draws one that no label may cover.
func (s *sheet) arrow(from, to point, colour color.RGBA) {
	length := r2.Norm(r2.Sub(to, from))
	direction := r2.Scale(1/length, r2.Sub(to, from))
	head := min(6, length)
	neck := along(to, -head, direction)
	s.line(from, neck, colour, 1.1)
	s.Shapes = append(s.Shapes, canvas.Shape{
		Points: []point{to, along(neck, head/2.8, across(direction)), along(neck, -head/2.8, across(direction))}, Closed: true, Fill: colour,
	})
	trace(from, to, func(at point) { s.reserve(square(at, 1.5)) })
}

func text(words string, middle point, colour color.RGBA) canvas.Text {
	return canvas.Text{Text: words, At: point{X: middle.X, Y: middle.Y - midline*fontSize}, Size: fontSize, Colour: colour}
}

// label puts a text at the first of some places that is free and covers the least ink.
func (s *sheet) label(t canvas.Text, places []point) bool {
	best, least := t, math.MaxInt
	for rank, place := range places {
		s.Meter.Check()
		moved := t
		moved.At = r2.Add(t.At, place)
		box, cost, free := moved.Box(), rank, true
		eachCell(box, func(cell [2]int) {
			for _, other := range s.taken[cell] {
				free = free && (other.Min.X >= box.Max.X || other.Max.X <= box.Min.X || other.Min.Y >= box.Max.Y || other.Max.Y <= box.Min.Y)
			}
			for _, at := range s.ink[cell] {
				if box.Contains(at) {
					cost += inkCost
				}
			}
		})
		if free && cost < least {
			best, least = moved, cost
			best.Backed = cost > rank
		}
	}
	if least == math.MaxInt {
		return false
	}
	s.Texts = append(s.Texts, best)
	s.reserve(best.Box())
	return true
}

// around returns places for the middle of a text next to a point, starting in one direction.
func around(t canvas.Text, at, first point, gaps ...float64) (places []point) {
	size := t.Box().Size()
	for _, gap := range gaps {
		for _, turn := range []float64{0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6} {
			d := r2.Rotate(first, turn*math.Pi/6, point{})
			reach := min(size.X/2/math.Abs(d.X), size.Y/2/math.Abs(d.Y))
			places = append(places, along(at, gap+reach, d))
		}
	}
	return places
}
