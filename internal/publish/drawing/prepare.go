package drawing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
	"github.com/trussform/trussform/internal/rational"
)

// Options say what a picture of a family shows. An empty Load is the first load case.
type Options struct {
	Load                     string
	Labels, Forces, Deformed bool
	Language                 words.Language
}

// Prepare chooses what the family leaves open, a small order and pleasant proportions,
// and works out what the options ask for. A broken truss still has a scheme, since that is
// when one is needed: it comes back with the errors of the file, or with the
// *statics.Mechanism that keeps forces and displacements from being drawn.
func Prepare(ctx context.Context, f *family.Family, o Options) (*Scheme, error) {
	f = f.AtMiddle()
	point := SmallOrder(ctx, f)
	written, buildErr := f.Build(point...)
	if written == nil || len(written.Joints) == 0 {
		return nil, buildErr
	}
	if len(written.Bars) > MaxBars {
		return nil, fmt.Errorf("%s: %sthe truss has %d bars, and the limit for a picture is %d", f.File, f.When(point), len(written.Bars), MaxBars)
	}
	g := unspecial(ctx, proportions(f), f, point)
	t, err := g.Build(point...)
	if t == nil || len(t.Joints) != len(written.Joints) || err != nil && buildErr == nil {
		return nil, errors.Join(err, errors.New("no proportions were found for the picture; give the symbols values with --set"))
	}
	for _, j := range t.Joints {
		if size := r3.Norm(Vec(j.At)); size > largestCoordinate || size != 0 && size < smallestCoordinate {
			return nil, t.Errorf(j.Line.Pos, "the coordinates of %s are beyond the limits for a picture", j.Label)
		}
	}
	style := lattice.NewStyle(f)
	s := &Scheme{Truss: t, Written: written, Load: o.Load, Labels: o.Labels, Language: o.Language}
	s.WriteValue = func(v rational.Value) string {
		if algebra.IsNumeric(v) {
			return notation.Text.Print(notation.Digits(short(eval.Float64(v))))
		}
		return notation.Text.Print(style.Unname(style.Inline(v)))
	}
	s.Write = func(v model.Vec) string {
		size, _ := v.Dot(v).SqrtWith(func(p rational.Poly) int {
			number, _ := g.Env(point...).Substitute(p.Value())
			sign, _ := eval.Sign(number)
			return sign
		})
		if size.IsZero() {
			size, _ = v.Dot(v).AnyRoot()
		}
		return s.WriteValue(size)
	}
	if loads := f.LoadCases(); s.Load == "" && len(loads) > 0 {
		s.Load = loads[0]
	}
	s.Notes = []document.Line{describe(g, point, s.Load, o.Forces || o.Deformed)}
	if buildErr != nil {
		s.Load, s.Notes = "", append(s.Notes, document.Phrase("incomplete: the file has errors"))
		return s, buildErr
	}
	return s, s.analyse(ctx, o)
}

func (s *Scheme) analyse(ctx context.Context, o Options) error {
	t := s.Truss
	rigidity, err := lattice.Examine(ctx, t)
	if err != nil {
		return err
	}
	if m := rigidity.Mechanism; m != nil {
		for _, v := range m.Modes[0] {
			s.Velocities = append(s.Velocities, Vec(v))
		}
		s.Notes = append(s.Notes, document.Phrase("a mechanism with %s of freedom (%s); green arrows: velocities", document.Count(m.Freedoms, "degree"), document.Message(string(m.Cause))))
		if o.Forces || o.Deformed {
			return m
		}
	}
	if !o.Forces && !o.Deformed {
		return nil
	}
	const digits = 6 // as many as a label shows at most
	solution, err := lattice.Truss(ctx, t, []string{s.Load}, nil, digits)
	if err != nil {
		return err
	}
	// Huge values are capped, so that the arithmetic of the picture stays finite.
	float := func(n lattice.Number) float64 {
		return max(-largestResponse, min(largestResponse, eval.Float64(n.Value)))
	}
	r := solution.Responses[0]
	for i := 0; o.Forces && i < len(t.Bars); i++ {
		s.Forces = append(s.Forces, float(r.Forces.At(i)))
	}
	if o.Forces {
		s.Notes = append(s.Notes, document.Phrase("red, solid: tension; blue, dashed: compression; thin black: no force"))
	}
	for j := 0; o.Deformed && j < len(t.Joints); j++ {
		var u [3]float64
		for axis, c := range r.Displacements {
			u[axis] = float(c.At(j))
		}
		s.Motion = append(s.Motion, r3.Vec{X: u[0], Y: u[1], Z: u[2]})
	}
	return nil
}

// describe says which truss is drawn. The symbols' values matter only where numbers are shown.
func describe(g *family.Family, point []int, load string, withNumbers bool) document.Line {
	var values []*expr.Node
	for k, n := range point {
		values = append(values, expr.Relation(expr.Var(g.Orders[k].Name), "==", expr.Int(n)))
	}
	for _, whole := range []bool{true, false} {
		for _, s := range g.Settings {
			if g.IsWhole(s.Name) == whole && (whole || withNumbers) {
				values = append(values, eval.Equality(s.Name, s.Value))
			}
		}
	}
	line := document.Line{}.List(values)
	switch {
	case load == "":
		return line
	case len(values) > 0:
		line = line.Text(", ")
	}
	return line.Then(document.Phrase("load case %s", document.Plain(load)))
}

// SmallOrder returns the orders of a picture. It prefers those at which the truss is sound.
func SmallOrder(ctx context.Context, f *family.Family) []int {
	at := func(step int) []int {
		point := f.Least()
		for i := range point {
			point[i] = max(point[i], min(point[i]+2, 3)) + step
		}
		return point
	}
	for step := 0; step < 3 && len(f.Orders) > 0; step++ {
		t, err := unspecial(ctx, proportions(f), f, at(step)).Build(at(step)...)
		if err != nil {
			break
		}
		if r, err := lattice.Examine(ctx, t); err != nil || r.Mechanism == nil {
			return at(step)
		}
	}
	return at(0)
}

// proportions gives the open symbols the values that make the least cramped picture.
func proportions(f *family.Family) *family.Family {
	dimensions := slices.DeleteFunc(slices.Clone(f.Symbols), func(s string) bool { return !f.IsDimension(s) })
	// The tangents of angles shape a truss too.
	dimensions = append(dimensions, slices.DeleteFunc(slices.Clone(f.Symbols), func(s string) bool { return slices.Contains(f.Settable(), s) })...)
	values := map[string]rational.Rat{}
	for i, symbol := range dimensions {
		values[symbol] = rational.Int([]int{3, 2, 1}[i%3])
	}
	with := func() *family.Family {
		return f.WithNumbers(func(symbol string) rational.Rat {
			if v, ok := values[symbol]; ok {
				return v
			}
			return rational.Int(1)
		})
	}
	point := f.Least()
	for i := range point {
		point[i] += 2
	}
	// Round bounds on the work, since each trial builds a truss.
	const mostBars, mostSymbols = 2000, 6
	first, err := with().Build(point...)
	if first != nil && len(first.Bars) > mostBars && err == nil {
		return with()
	}
	best := pleasantness(first, err)
	for _, symbol := range dimensions[min(1, len(dimensions)):min(mostSymbols, len(dimensions))] {
		for _, halves := range []int64{8, 2, 5, 1, 12, 18, 30} {
			old := values[symbol]
			values[symbol] = rational.Frac(halves, 2)
			// The usual values stay unless others are clearly better.
			if score := pleasantness(with().Build(point...)); score > clearlyBetter*best {
				best = score
			} else {
				values[symbol] = old
			}
		}
	}
	return with()
}

// unspecial returns g, which is f with numbers, unless those alone make it a mechanism, as round
// numbers may. Then it moves one dimension a little.
func unspecial(ctx context.Context, g, f *family.Family, point []int) *family.Family {
	isRigid := func(g *family.Family) bool {
		t, err := g.Build(point...)
		if err != nil || len(t.Bars) > MaxBars || t.Excess() < 0 {
			return false
		}
		r, err := lattice.Examine(ctx, t)
		return err == nil && r.Mechanism == nil
	}
	if induction.IsRound(ctx, f) || isRigid(g) { // among cosines the test is slow
		return g
	}
	for k, s := range slices.Backward(g.Settings) {
		if !slices.Contains(f.Symbols, s.Name) || !f.IsDimension(s.Name) {
			continue
		}
		moved := *g
		moved.Settings = slices.Clone(g.Settings)
		x, _ := eval.Own().Eval(s.Value) // it is a number
		moved.Settings[k].Value = algebra.FromValue(x.Scale(rational.Frac(5, 4)))
		if isRigid(&moved) {
			return &moved
		}
	}
	return g
}

// pleasantness is the sine of the sharpest angle between bars, less for a tall plane truss.
func pleasantness(t *family.Truss, err error) float64 {
	if err != nil {
		return 0
	}
	at := places(t)
	turn := viewOf(t, at)
	score := turn.sharpest(t, at)
	size := extent(turn.joints(at)).Size()
	if t.Dim == 3 {
		return score
	}
	return score / max(1, 2*size.Y/(size.X+negligible))
}
