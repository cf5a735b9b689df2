package drawing

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
)

// Influences are some results of one truss at each value of a position.
type Influences struct {
	Position string
	Places   []int
	// Joints has, for each place, the joints that the position points at, or is nil if those are not known.
	Joints [][]int
	Lines  []Influence
}

// Influence is one line, with a value for each place.
type Influence struct {
	Name   string
	Values []float64
}

// PrepareInfluences returns the scheme of a family above the influence lines of some results. What the
// family leaves open is chosen as by Prepare. Places may be nil for all, and so may the scale for 1.
func PrepareInfluences(ctx context.Context, f *family.Family, results []model.Result, position string, places []int, scale *expr.Node) (*Scheme, error) {
	s, err := Prepare(ctx, f, Options{Load: results[0].Load})
	if err != nil {
		return nil, err
	}
	// The scheme has values for everything. Only the position is set free again.
	g, orders := *s.Truss.Family, s.Truss.Orders
	g.Settings = slices.DeleteFunc(slices.Clone(g.Settings), func(d model.Definition) bool { return d.Name == position })
	g.Positions = f.Over([]string{position}).Positions
	all, err := g.Places(orders...)
	if err != nil {
		return nil, err
	}
	if places == nil {
		places = slices.Concat(all...)
	}
	const mostPlaces = 1000 // a round number; each takes a solve
	if len(places) > mostPlaces {
		return nil, fmt.Errorf("an influence line has at most the limit of %d points; give %s a range with a step", mostPlaces, position)
	}
	in := &Influences{Position: position, Places: places}
	for _, r := range results {
		name := r.Name()
		if scale != nil {
			name = notation.Text.Print(typeset.Times(expr.Var(name), scale))
		}
		in.Lines = append(in.Lines, Influence{name, make([]float64, len(places))})
	}
	touched := make([][][]int, len(places))
	err = parallel.Each(len(places), func(k int) error {
		t, err := g.At(places[k : k+1]).Build(orders...)
		if err != nil {
			return err
		}
		touched[k] = touchedJoints(t, results)
		return in.fill(ctx, k, t, results, scale)
	})
	in.Joints = moving(touched)
	s.Influences, s.Notes = in, []document.Line{describe(&g, orders, "", true)}
	return s, err
}

func (in *Influences) fill(ctx context.Context, place int, t *family.Truss, results []model.Result, scale *expr.Node) error {
	const digits = 6
	numbers, err := lattice.Results(ctx, t, results, nil, 0, digits)
	if err != nil {
		return err
	}
	factor, err := t.Family.Env(t.Orders...).Eval(expr.Product(scale))
	if err != nil || !algebra.IsNumeric(factor) {
		return fmt.Errorf("%sthe scale is no number", t.Family.When(t.Orders))
	}
	for k, n := range numbers {
		in.Lines[k].Values[place] = max(-largestResponse, min(largestResponse, eval.Float64(n.Value.Mul(factor))))
	}
	return nil
}

// touchedJoints lists the joints of each load, then of each term of the results, and then of each link.
func touchedJoints(t *family.Truss, results []model.Result) (joints [][]int) {
	ends := func(bar int) []int { return []int{t.Bars[bar].From, t.Bars[bar].To} }
	for _, r := range results {
		load := t.Loads[r.Load]
		for _, f := range slices.Concat(load.Forces, load.Settlements) {
			joints = append(joints, []int{f.Joint})
		}
		for _, l := range load.Lengthenings {
			joints = append(joints, ends(l.Bar))
		}
		for _, term := range t.Finds[r.Find] {
			if term.Quantity == model.BarForce {
				joints = append(joints, ends(term.Target))
			} else {
				joints = append(joints, []int{term.Target})
			}
		}
	}
	for _, link := range t.Links {
		joints = append(joints, []int{link.Joint})
	}
	return joints
}

// moving returns the first of the touched things that is elsewhere at each place, or nil.
func moving(touched [][][]int) (joints [][]int) {
	for k := range touched[0] {
		joints = nil
		for place, things := range touched {
			if k < len(things) && (place == 0 || len(joints) > 0 && !slices.Equal(things[k], joints[len(joints)-1])) {
				joints = append(joints, things[k])
			}
		}
		if len(joints) == len(touched) {
			return joints
		}
	}
	return nil
}

// abscissae puts each place under its joints, or else spreads the places evenly.
func (d *drawing) abscissae() (xs []float64) {
	in, span := d.Influences, extent(d.at)
	for _, joints := range in.Joints {
		if slices.Max(joints) < len(d.at) {
			xs = append(xs, (d.at[joints[0]].X+d.at[joints[len(joints)-1]].X)/2)
		}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(xs)))
	backward := slices.Clone(xs)
	slices.Reverse(backward)
	if len(sorted) == len(in.Places) && (slices.Equal(xs, sorted) || slices.Equal(backward, sorted)) {
		return xs
	}
	xs = nil
	for k := range in.Places {
		xs = append(xs, span.Min.X+max(span.Size().X, narrowestCaption)*float64(k+1)/float64(len(in.Places)+1))
	}
	return xs
}

func (d *drawing) influences() {
	if d.Influences == nil {
		return
	}
	xs, span := d.abscissae(), extent(d.at)
	left, right := min(span.Min.X, slices.Min(xs)), max(span.Max.X, slices.Max(xs))
	for _, line := range d.Influences.Lines {
		name := text(line.Name, point{Y: d.Bounds().Min.Y - 4}, canvas.Black())
		name.At.X = left + name.Width()/2
		d.label(name, []point{{}})
		d.influence(line, xs, left, right, name.At.Y-2*fontSize)
	}
	y := d.Bounds().Min.Y
	d.label(text(d.Influences.Position+" =", point{X: min(left, slices.Min(xs)-22), Y: y}, grey()), []point{{}})
	for k, x := range xs {
		d.label(text(notation.Text.Print(expr.Int(d.Influences.Places[k])), point{X: x, Y: y}, grey()), []point{{}})
	}
}

// influence draws one line below a height, with positive values upwards.
func (d *drawing) influence(line Influence, xs []float64, left, right, top float64) {
	high, low := max(0, slices.Max(line.Values)), min(0, slices.Min(line.Values))
	scale := 0.0
	if high > low {
		scale = influenceHeight / (high - low)
	}
	base := top - high*scale
	var tips []point
	for k, x := range xs {
		tips = append(tips, point{X: x, Y: base + scale*line.Values[k]})
	}
	outline := slices.Concat([]point{{X: xs[0], Y: base}}, tips, []point{{X: xs[len(xs)-1], Y: base}})
	d.Shapes = append(d.Shapes, canvas.Shape{Points: outline, Closed: true, Fill: color.RGBA{222, 231, 250, 255}})
	d.line(point{X: left, Y: base}, point{X: right, Y: base}, canvas.Black(), 0.7)
	for k, tip := range tips {
		d.line(point{X: tip.X, Y: base}, tip, blue(), 0.4)
		d.line(tips[max(0, k-1)], tip, blue(), 1.4)
	}
	// The greatest values are written first, and the others where there is room.
	order := make([]int, len(xs))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(line.Values[b]), math.Abs(line.Values[a])) })
	for _, k := range order {
		t := text(notation.Text.Print(notation.Digits(short(line.Values[k]))), point{}, blue())
		t.Size--
		d.label(t, []point{along(tips[k], math.Copysign(fontSize, line.Values[k]), point{Y: 1})})
	}
}
