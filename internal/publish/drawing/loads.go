package drawing

import (
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
)

// loads draws the load case. It returns the steps that label it, which come after the names, and notes on its marks.
func (d *drawing) loads() (labels []func(), notes []document.Line) {
	load, written := d.Truss.Loads[d.Load], d.Written.Loads[d.Load]
	labels = slices.Concat(d.arrows(load.Forces, written.Forces, grey()), d.arrows(load.Settlements, written.Settlements, violet()), d.weights(load, written), d.lengthenings(written))
	if len(load.Weights) > 0 {
		notes = append(notes, document.Phrase("small arrows: weight per unit length"))
	}
	if len(load.Lengthenings) > 0 {
		notes = append(notes, document.Phrase("orange: bars with a free strain or a misfit"))
	}
	if len(load.Settlements) > 0 {
		notes = append(notes, document.Phrase("violet arrows: settlements"))
	}
	return labels, notes
}

// arrows draws vectors at their joints.
func (d *drawing) arrows(vectors, asWritten []family.Force, colour color.RGBA) (steps []func()) {
	totals := make([]r3.Vec, len(d.at))
	written := make([]model.Vec, len(d.at))
	greatest := 0.0
	for i, f := range vectors {
		totals[f.Joint] = r3.Add(totals[f.Joint], Vec(f.Vector))
		written[f.Joint] = written[f.Joint].Add(asWritten[i].Vector)
	}
	for _, v := range totals {
		greatest = max(greatest, r3.Norm(v))
	}
	for joint, v := range totals {
		direction, ok := d.flatDirection(v)
		if !ok {
			continue
		}
		out := d.clearest(joint, r2.Scale(-1, direction), direction)
		start := d.at[joint]
		if slices.ContainsFunc(d.spokes[joint], func(spoke point) bool { return r2.Dot(spoke, out) > hidingCosine }) {
			start = along(start, -5, across(out)) // beside the bar that it would hide
		}
		near := along(start, 3, out)
		far := along(start, shortestLoad+loadGrowth*r3.Norm(v)/greatest, out)
		if out == direction {
			d.arrow(near, far, colour)
		} else {
			d.arrow(far, near, colour)
		}
		d.spokes[joint] = append(d.spokes[joint], out)
		steps = append(steps, func() {
			const outward = 7 // the places within a right angle of the arrow
			t := text(d.Write(written[joint]), point{}, colour)
			d.label(t, around(t, far, out, 3)[:outward]) // an arrow with no label still reads
		})
	}
	return steps
}

func (d *drawing) middle(bar int) point {
	return r2.Scale(0.5, r2.Add(d.at[d.Truss.Bars[bar].From], d.at[d.Truss.Bars[bar].To]))
}

// labelOnce returns the steps that write each different text beside one of the bars that have it.
func (d *drawing) labelOnce(words map[int]string, colour color.RGBA) (steps []func()) {
	done := map[string]bool{}
	for _, bar := range slices.Sorted(maps.Keys(words)) {
		steps = append(steps, func() {
			t := text(words[bar], point{}, colour)
			done[t.Text] = done[t.Text] || d.label(t, around(t, d.middle(bar), point{Y: 1}, 4, 12))
		})
	}
	return steps
}

// weights draws a short arrow from the middle of each bar that has one.
func (d *drawing) weights(load, written family.LoadCase) []func() {
	totals, asWritten, words := map[int]r3.Vec{}, map[int]model.Vec{}, map[int]string{}
	for k, w := range load.Weights {
		totals[w.Bar], asWritten[w.Bar] = r3.Add(totals[w.Bar], Vec(w.Vector)), asWritten[w.Bar].Add(written.Weights[k].Vector)
	}
	for _, bar := range slices.Sorted(maps.Keys(totals)) {
		direction, ok := d.flatDirection(totals[bar])
		if !ok {
			continue
		}
		start, b := d.middle(bar), d.Truss.Bars[bar]
		if math.Abs(r2.Dot(direction, r2.Unit(r2.Sub(d.at[b.To], d.at[b.From])))) > hidingCosine {
			start = along(along(start, -5, across(direction)), -weightArrow/2, direction)
		}
		if d.Forces != nil { // then the middle of a bar has its number
			start = along(start, 0.6, r2.Sub(d.at[b.From], d.middle(bar)))
		}
		d.arrow(start, along(start, weightArrow, direction), grey())
		words[bar] = d.Write(asWritten[bar])
	}
	return d.labelOnce(words, grey())
}

// lengthenings puts a band under each bar that has one.
func (d *drawing) lengthenings(written family.LoadCase) []func() {
	totals, words := map[int]family.Lengthening{}, map[int]string{}
	for _, l := range written.Lengthenings {
		totals[l.Bar] = family.Lengthening{Strain: totals[l.Bar].Strain.Add(l.Strain), Misfit: totals[l.Bar].Misfit.Add(l.Misfit)}
	}
	var bands []canvas.Shape
	for _, bar := range slices.Sorted(maps.Keys(totals)) {
		b := d.Truss.Bars[bar]
		bands = append(bands, canvas.Shape{Points: []point{d.at[b.From], d.at[b.To]}, Stroke: color.RGBA{255, 200, 120, 255}, Width: bandWidth})
		var parts []string
		if strain := totals[bar].Strain; !strain.IsZero() {
			parts = append(parts, "ε = "+d.WriteValue(strain))
		}
		if misfit := totals[bar].Misfit; !misfit.IsZero() {
			parts = append(parts, "Δl = "+d.WriteValue(misfit))
		}
		if parts != nil {
			words[bar] = strings.Join(parts, ", ")
		}
	}
	d.Shapes = append(bands, d.Shapes...)
	return d.labelOnce(words, brown())
}
