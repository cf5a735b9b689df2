package stiffness

import (
	"context"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// How near a truss is to a mechanism is measured bar by bar. Make one bar longer by e. Its ends then
// also move across it, relative to each other, by some g·e. In a determinate truss the determinant of the
// equations is linear in that bar's direction, and vanishes when the bar is turned by about 1/g radians.
// For two bars that meet ε short of a straight line, g is 1/ε.
//
// The ratio g has no unit. It is local, so it does not grow with the number of panels as the condition
// number does: in a girder it is about a panel's length over its height. All bars count as equal
// springs, since only the geometry matters, and a support link counts as one more bar.

const (
	// nearRatio is the g from which a truss is nearly a mechanism: a turn of 0.06°, far below what can be built.
	nearRatio = 1000
	// Bounds on the work, which keep it within a moment. The second counts products in the factoring.
	mostNearnessBars, mostNearnessProducts = 10000, 1000000
	// nearnessBits is the precision, and a pivot below 2^leastPivot has lost nearly all of it.
	nearnessBits, leastPivot = 192, -150
)

// Weakness is the place at which a rigid truss is nearly a mechanism.
type Weakness struct {
	// Bar is the one whose turn would make a mechanism. If it is −1, a support link at Joint is.
	Bar, Joint int
}

// NearMechanism looks for a weakness in a rigid truss. It finds none in one whose shape depends on
// symbols, or that is too large.
func NearMechanism(ctx context.Context, t *family.Truss) (_ Weakness, found bool) {
	if len(t.Bars) == 0 || len(t.Bars) > mostNearnessBars {
		return Weakness{}, false
	}
	shape, ok := shapeOf(t)
	if !ok {
		return Weakness{}, false
	}
	l := newLayout(shape)
	products := 0
	for i, reach := range l.reach {
		products += (i - reach) * (i - reach)
	}
	if products > mostNearnessProducts {
		return Weakness{}, false
	}
	bar, ratio := greatestRatio(ctx, l)
	if ratio < nearRatio || ctx.Err() != nil {
		return Weakness{}, false
	}
	if bar >= len(t.Bars) {
		return Weakness{Bar: -1, Joint: shape.Bars[bar].From}, true
	}
	return Weakness{Bar: bar}, true
}

// shapeOf returns a truss in plain numbers, with each link as a bar to a fixed joint. A symbol that only
// scales the whole truss drops out.
func shapeOf(t *family.Truss) (_ *family.Truss, ok bool) {
	isNumeric := func(v model.Vec) bool {
		return algebra.IsNumeric(v[0]) && algebra.IsNumeric(v[1]) && algebra.IsNumeric(v[2])
	}
	scale := rational.Whole(1)
	if first := t.Offset(0); !isNumeric(first) {
		scale = scale.Div(first[slices.IndexFunc(first[:], func(c rational.Value) bool { return !algebra.IsNumeric(c) })])
	}
	shape := &family.Truss{Family: t.Family, Dim: t.Dim, Bars: slices.Clone(t.Bars)}
	for _, j := range t.Joints {
		at := j.At.Sub(t.Joints[0].At).Scale(scale)
		if !isNumeric(at) {
			return nil, false
		}
		shape.Joints = append(shape.Joints, family.Joint{At: at})
	}
	for _, link := range t.Links {
		if !isNumeric(link.Along) {
			return nil, false
		}
		ground := len(shape.Joints)
		shape.Joints = append(shape.Joints, family.Joint{At: shape.Joints[link.Joint].At.Add(link.Along)})
		shape.Bars = append(shape.Bars, family.Bar{From: link.Joint, To: ground})
		for axis := range t.Dim {
			shape.Links = append(shape.Links, family.Link{Joint: ground, Along: model.UnitVec(axis)})
		}
	}
	return shape, true
}

// greatestRatio returns the bar with the greatest g. Where the precision is spent, g is infinite.
func greatestRatio(ctx context.Context, l *layout) (bar int, ratio float64) {
	number := memoised(func(v rational.Value) float { return float{eval.Approximate(v, nearnessBits)} })
	unitSpring := func(bar int) (length, rate float) {
		var square float
		for _, c := range l.truss.Offset(bar) {
			square = square.Add(number(c).Mul(number(c)))
		}
		return float{}, square.Inv()
	}
	m := factor(ctx, l, arithmetic[float]{number, unitSpring})
	if m == nil {
		return 0, math.Inf(1)
	}
	inverse := m.inverseInBand()
	for i := range l.truss.Bars {
		if g := swing(m, inverse, i); g > ratio {
			bar, ratio = i, g
		}
	}
	if slices.ContainsFunc(m.inverse, func(x float) bool { return x.exponent() > -leastPivot }) {
		ratio = math.Inf(1)
	}
	return bar, ratio
}

// swing returns the g of a bar. To lengthen a unit spring by 1 is to push its ends apart with unit forces.
func swing(m *assembly[float], inverse func(i, j int) float, bar int) float64 {
	b, d := m.truss.Bars[bar], m.offset[bar]
	relative := make([]float, len(d)) // the motion of one end from the other, times the length
	for _, p := range []int{b.From, b.To} {
		for _, q := range []int{b.From, b.To} {
			for row := range m.free[p] { // a joint is free along all axes, or along none
				for col := range m.free[q] {
					term := inverse(m.first[p]+row, m.first[q]+col).Mul(d[col])
					if p == q {
						relative[row] = relative[row].Add(term)
					} else {
						relative[row] = relative[row].Sub(term)
					}
				}
			}
		}
	}
	// The part along the bar is at most 1, which is nothing beside nearRatio.
	square := dot(relative, relative).Mul(m.rate[bar])
	if square.IsZero() {
		return 0
	}
	g, _ := square.Float64()
	return math.Sqrt(g)
}

// inverseInBand returns the entries of Z = K⁻¹ that lie within the band of K, at the cost of one more
// factoring. They follow from Z·L = L⁻ᵀ·D⁻¹, whose lower triangle is D⁻¹, column by column from the last.
func (m *assembly[T]) inverseInBand() func(i, j int) T {
	z := make([][]T, len(m.lower))
	below := make([][]int, len(m.lower)) // the rows of each column of L
	for i, row := range m.lower {
		z[i] = make([]T, len(row))
		for j := m.reach[i]; j < i; j++ {
			below[j] = append(below[j], i)
		}
	}
	at := func(i, j int) T {
		row, col := max(i, j), min(i, j)
		return z[row][col-m.reach[row]]
	}
	for j, rows := range slices.Backward(below) {
		entry := func(i int, start T) T {
			for _, k := range rows {
				start = start.Sub(at(i, k).Mul(m.lower[k][j-m.reach[k]]))
			}
			return start
		}
		var zero T
		for _, i := range rows {
			z[i][j-m.reach[i]] = entry(i, zero)
		}
		z[j][j-m.reach[j]] = entry(j, m.inverse[j])
	}
	return at
}
