package drawing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/canvas"
)

// level is one value of a coordinate, and a joint that has it.
type level struct {
	at    float64
	joint int
}

func (d *drawing) levels(axis int) (levels []level) {
	for joint, j := range d.Truss.Joints {
		levels = append(levels, level{eval.Float64(j.At[axis]), joint})
	}
	slices.SortStableFunc(levels, func(a, b level) int { return cmp.Compare(a.at, b.at) })
	return slices.CompactFunc(levels, func(a, b level) bool { return a.at == b.at })
}

// dimensions draws, for each axis, the first step and the whole extent.
func (d *drawing) dimensions() {
	dim, outline := d.Truss.Dim, d.Bounds()
	var all [3][]level
	var corner [3]float64
	for axis := range dim {
		all[axis] = d.levels(axis)
		corner[axis] = all[axis][0].at
	}
	page := func(c [3]float64) point {
		return r2.Scale(d.scale, d.project(r3.Sub(r3.Vec{X: c[0], Y: c[1], Z: c[2]}, Vec(d.Truss.Joints[0].At))))
	}
	for axis, levels := range all[:dim] {
		// The lines lie below and to the left; in space, the depth lies to the right.
		start, out := corner, point{Y: -1}
		if axis == dim-1 {
			out = point{X: -1}
		} else if axis == 1 {
			start[0], out = all[0][len(all[0])-1].at, point{X: 1}
		}
		end := func(l level) point {
			start[axis] = l.at
			return page(start)
		}
		clear := 0.0
		for _, vertex := range outline.Vertices() {
			clear = max(clear, min(r2.Dot(r2.Sub(vertex, end(levels[0])), out), r2.Dot(r2.Sub(vertex, end(levels[len(levels)-1])), out)))
		}
		for _, last := range slices.Compact([]int{min(1, len(levels)-1), len(levels) - 1}) {
			var span model.Vec
			span[0] = d.Written.Joints[levels[last].joint].At[axis].Sub(d.Written.Joints[levels[0].joint].At[axis])
			from, to, words := end(levels[0]), end(levels[last]), d.Write(span)
			// A nested root, as between the joints of an arc, is nobody's dimension.
			if r2.Norm(r2.Sub(to, from)) > shortestDimension && strings.Count(words, "√") < 2 {
				clear += d.dimension(along(from, clear, out), along(to, clear, out), out, words)
			}
		}
	}
	if dim == 3 {
		d.axes()
	}
}

// dimension draws one dimension line with its label, and returns the room that it takes.
func (d *drawing) dimension(from, to, out point, words string) float64 {
	d.line(from, to, grey(), 0.5)
	for _, end := range []point{from, to} {
		d.line(along(end, -6, out), along(end, 3, out), grey(), 0.5)
		d.line(along(end, -2, point{X: 1, Y: 1}), along(end, 2, point{X: 1, Y: 1}), grey(), 0.9)
	}
	t := text(words, point{}, grey())
	const places = 13 // the twelve at the narrow gap, and the first at the wide one
	d.label(t, around(t, r2.Scale(0.5, r2.Add(from, to)), out, 2, 7)[:places])
	size := t.Box().Size()
	return 10 + math.Abs(out.X)*size.X + math.Abs(out.Y)*size.Y
}

// axes draws the directions of x, y and z beside a spatial truss.
func (d *drawing) axes() {
	bounds := d.Bounds()
	origin := point{X: bounds.Max.X + 10, Y: bounds.Max.Y - 50}
	for axis, v := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		direction, _ := d.flatDirection(v)
		d.arrow(origin, along(origin, 24, direction), grey())
		t := text("xyz"[axis:axis+1], point{}, grey())
		d.label(t, around(t, along(origin, 24, direction), direction, 3))
	}
}

// caption writes the title above the drawing and the notes below it, wrapped to its width.
func (d *drawing) caption() {
	const leading = 1.35 // ems from line to line, by eye
	bounds := d.Bounds()
	width := min(max(bounds.Size().X, narrowestCaption), widestCaption)
	write := func(lines []string, top, size float64) {
		for k, words := range lines {
			at := point{X: min(bounds.Center().X, bounds.Min.X+widestCaption/2), Y: top - float64(k+1)*leading*size}
			d.Texts = append(d.Texts, canvas.Text{Text: words, At: at, Size: size, Colour: canvas.Black()})
		}
	}
	title := wrap(d.Title, fontSize+2, width)
	write(title, bounds.Max.Y+(float64(len(title))+0.3)*leading*(fontSize+2), fontSize+2)
	var lines []string
	for _, note := range d.Notes {
		lines = append(lines, wrap(note.Written(d.Language), fontSize, width)...)
	}
	write(lines, bounds.Min.Y, fontSize)
}

func wrap(words string, size, width float64) (lines []string) {
	for word := range strings.FieldsSeq(words) {
		if k := len(lines) - 1; k >= 0 && (canvas.Text{Text: lines[k] + " " + word, Size: size}).Width() <= width {
			lines[k] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
