package pattern

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// mostGaps is how many gaps of one line are worth knowing.
const mostGaps = 8

type reader struct {
	*Pattern
	ctx context.Context
	// conditions are values in the symbols that the stiffnesses and areas so far need to be positive.
	conditions []value
}

// round is one line being read on one cell.
type round struct {
	cells.Scope
	*reader
	Part
}

// Read returns the pattern of a family. The only error is that of a context that has ended.
func Read(ctx context.Context, f *model.Model) (*Pattern, error) {
	p := readFamily(ctx, f, false)
	if slices.ContainsFunc(p.Gaps, func(g Gap) bool { return g.NeedsRotations }) {
		p = readFamily(ctx, f, true)
	}
	return p, ctx.Err()
}

func readFamily(ctx context.Context, f *model.Model, isRound bool) *Pattern {
	r := &reader{Pattern: &Pattern{Model: f, Definitions: f.Definitions(), Round: isRound}, ctx: ctx}
	for _, name := range f.Symbols {
		r.Definitions[name] = &expr.Node{Value: (&rational.Var{Name: name, Meter: f.Meter}).Value()}
	}
	for _, o := range f.Orders {
		r.Orders = r.Orders.From(o.Name, o.Least)
	}
	r.Bare = r.Orders
	r.readPositions()
	for _, line := range f.Nodes {
		if line.Alias == nil {
			r.Joints = r.define(r.Joints, "joint", r.read(line.Line, func(s *round) { s.joint(line) }))
		}
	}
	for _, line := range f.Nodes {
		if line.Alias != nil {
			parts := r.read(line.Line, func(s *round) { s.alias(line) })
			r.Aliases = r.define(slices.Concat(r.Joints, r.Aliases), "joint", parts)[len(r.Joints):]
		}
	}
	for _, line := range f.Bars {
		r.Bars = r.define(r.Bars, "bar", r.read(line.Line, func(s *round) { s.bar(line) }))
	}
	for _, line := range f.Supports {
		for _, along := range line.Along {
			r.Links = append(r.Links, r.read(line.Line, func(s *round) { s.link(line, along) })...)
		}
	}
	for _, line := range f.Loads {
		r.readLoad(line)
	}
	for _, line := range f.Finds {
		r.Terms = append(r.Terms, r.read(line.Line, func(s *round) { s.term(line) })...)
	}
	return r.Pattern
}

func (r *reader) note(line source.Pos, err error, inValue bool) {
	if failure := (*cells.Failure)(nil); errors.As(err, &failure) {
		r.Gaps = append(r.Gaps, Gap{line, failure, inValue})
	}
}

// read runs a line on the cells of its ranges.
func (r *reader) read(line model.Line, fill func(*round)) (parts []Part) {
	var variables []string
	for _, g := range line.Ranges {
		variables = append(variables, g.Index+"'")
	}
	gaps := len(r.Gaps)
	err := cells.Split(r.ctx, r.Orders.With(variables...), func(p *cells.Path) {
		s := &round{r.Pattern.Scope(p), r, Part{Line: line.Pos, Variables: variables}}
		failure := p.Try(func() {
			if s.enter(line.Ranges) && s.Holds(line.If) {
				fill(s)
				s.Part.Cell = p.Cell()
				if !p.Failed() {
					parts = append(parts, s.Part)
				}
			}
		})
		if failure != nil && (failure.Undecided || len(r.Gaps) >= gaps+mostGaps) {
			p.Adopt(failure)
		} else if failure != nil {
			r.note(line.Pos, failure, false)
		}
	})
	r.note(line.Pos, err, false)
	if err != nil {
		return parts[:min(len(parts), mostGaps)]
	}
	return parts
}

// enter narrows the cell to the rounds of some ranges, and reports whether it has any.
func (s *round) enter(ranges []model.Range) bool {
	for k, g := range ranges {
		from, to, variable := s.whole(g.From), s.whole(g.To), rational.Symbol(s.Variables[k])
		index := variable
		if g.Step != nil { // then the variable counts the rounds
			step := s.whole(g.Step)
			index = from.Add(step.Mul(variable))
			from, to = value{}, s.Divide(to.Sub(from), step)
			if step.Size() > 0 {
				to = s.Floor(to)
			}
		}
		if !s.Assume(variable.Sub(from)) || !s.Assume(to.Sub(variable)) {
			return false
		}
		s.Scope = s.Bind(g.Index, index)
	}
	return true
}

// whole returns a bound or an index.
func (s *round) whole(n *expr.Node) value {
	x, affine := s.Linear(s.Eval(n))
	if !affine {
		s.GiveUp("%w", source.Errorf(n.Pos, "%s is not affine in the orders and indices", cells.Show(x)))
	}
	if !s.IsWhole(x) {
		s.Fail(source.Errorf(n.Pos, "%s is not a whole number", cells.Show(x)))
	}
	return x
}

func (s *round) label(ref model.Ref) Label {
	label := Label{Group: Group{ref.Group, len(ref.Indices)}}
	for _, n := range ref.Indices {
		label.Indices = append(label.Indices, s.whole(n))
	}
	return label
}

// touch adds a joint to the part, and returns its place.
func (s *round) touch(ref model.Ref) model.Vec {
	var joint Part
	failure := s.Try(func() { joint = Find(s.Path, s.label(ref), "joint", s.Pattern.Joints, s.Aliases) })
	if failure != nil {
		// A joint that is missing from an incomplete pattern may well be there.
		failure.Undecided = failure.Undecided || slices.ContainsFunc(s.Gaps, func(g Gap) bool { return g.Undecided && !g.InValue })
		s.Adopt(failure)
		return model.Vec{}
	}
	s.Part.Joints = append(s.Part.Joints, joint.Joints[0])
	return joint.Vector
}

// values runs a step that the indices do not depend on, so the part is kept even if it is undecided.
func (s *round) values(step func()) {
	if s.Failed() {
		return
	}
	if failure := s.Try(step); failure != nil && failure.Undecided {
		s.note(s.Line, failure, true)
	} else if failure != nil {
		s.Adopt(failure)
	}
}

func (s *round) vector(v model.Vector) (vec model.Vec) {
	for axis, n := range v.Parts {
		s.values(func() { vec[axis] = s.Eval(n) })
	}
	return vec
}

// length returns that of a vector that must not be zero.
func (s *round) length(v model.Vec, zero func() error) (length value) {
	if slices.ContainsFunc(s.Gaps, func(g Gap) bool { return g.InValue }) {
		return length.One() // the vector may be missing
	}
	s.values(func() {
		if s.IsZeroVector(v[:]) {
			s.Fail(zero())
		}
		length = s.Sqrt(v.Dot(v))
	})
	return length
}

func (s *round) direction(v model.Vector) (along model.Vec, length value) {
	along = s.vector(v)
	return along, s.length(along, func() error { return source.Errorf(v.Pos, "a direction cannot be the zero vector") })
}

// positive returns a stiffness or an area. Its sign may be left to the symbols, if some suit all bars.
func (s *round) positive(n *expr.Node, what string) (v value) {
	s.values(func() {
		v = s.Eval(n)
		var condition value
		if s.NonZero(v) {
			condition = s.withSignsForVariables(v)
		}
		switch {
		case s.Failed() || algebra.SignsOf(condition).Weak() > 0 || slices.ContainsFunc(s.conditions, condition.Equal):
		case s.Model.SeemsNeverPositive(condition):
			s.Fail(source.Errorf(n.Pos, "the %s is not positive", what))
		case s.Model.SeemsNeverPositive(append(s.conditions, condition)...):
			s.GiveUp("no values of the symbols were found that make the %s of every bar positive", what)
		default:
			s.conditions = append(s.conditions, condition)
		}
	})
	return v
}

// withSignsForVariables returns a value in the symbols alone that has the sign of x, which is not zero.
func (s *round) withSignsForVariables(x value) value {
	c, factors := x.Num().Mul(x.Den()).Factor()
	product := c.Value()
	for _, f := range factors {
		factor := f.Poly.Value()
		if factor.Has(s.Path.Cell().Varies) {
			factor = rational.Whole(s.Sign(factor))
		}
		product = product.Mul(factor.Pow(f.Exp))
	}
	return product
}

func (s *round) joint(line model.NodeLine) {
	s.Label = s.label(line.Ref)
	s.Part.Joints = []Label{s.Label}
	s.Vector = s.vector(line.At)
}

func (s *round) alias(line model.NodeLine) {
	s.Label = s.label(line.Ref)
	failure := s.Try(func() { s.Vector = s.touch(*line.Alias) })
	if failure != nil && line.Alias.Group == line.Ref.Group {
		// An earlier round of this line may have given that name, and the rounds are read at once.
		s.GiveUp("a chain of second names is not followed")
	} else if failure != nil {
		s.Adopt(failure)
	}
}

func (s *round) bar(line model.BarLine) {
	s.Label = s.label(line.Ref)
	from := s.touch(line.From)
	s.Vector = s.touch(line.To).Sub(from)
	s.Length = s.length(s.Vector, func() error { return fmt.Errorf("bar %s has zero length", s.Label.At(s.Path.Cell())) })
	s.Stiffness = s.positive(line.Stiffness, "stiffness")
	if !s.Stiffness.IsZero() { // else it is undecided, or the line has failed
		s.values(func() { s.Compliance = s.Divide(s.Length.One(), s.Stiffness) })
	}
	if line.Area != nil {
		s.positive(line.Area, "area")
	}
}

func (s *round) link(line model.SupportLine, along model.Vector) {
	s.touch(line.Joint)
	s.Vector, _ = s.direction(along)
}

func (s *round) term(line model.FindLine) {
	s.Name, s.Quantity = line.Name, line.Quantity
	if line.Quantity == model.BarForce {
		s.Label = s.label(line.Target)
		s.Part.Joints = Find(s.Path, s.Label, "bar", s.Bars).Joints
		return
	}
	s.touch(line.Target)
	if along, length := s.direction(line.Along); !length.IsZero() {
		s.Vector = along.Scale(s.Divide(length.One(), length))
	}
}

// define adds the parts of a line to those before, indexed by their labels, each of which must be new.
func (r *reader) define(known []Part, what string, parts []Part) []Part {
	for _, part := range parts {
		variables := part.Label.Group.JointVariables()
		if what == "bar" {
			variables = part.Label.Group.BarVariables()
		}
		pieces, err := Over(r.ctx, part.piece(), variables, part.Label.Indices)
		for k := len(part.Variables) - 1; k >= 0 && err == nil; k-- {
			pieces, err = cells.Solve(r.ctx, pieces, part.Variables[k])
		}
		label := Label{Group: part.Label.Group}
		for _, name := range variables {
			label.Indices = append(label.Indices, rational.Symbol(name))
		}
		twice := func(c cells.Cell) error {
			return &cells.Failure{Cell: c, Err: fmt.Errorf("%s %s is defined twice", what, label.At(c))}
		}
		if failure := (*cells.Failure)(nil); errors.As(err, &failure) && errors.Is(err, cells.ErrSeveral) {
			err = twice(failure.Cell)
		}
		r.note(part.Line, err, false)
		for _, piece := range pieces {
			for _, old := range known {
				if old.Label.Group != label.Group {
					continue
				}
				if both, meet := piece.Cell.Meet(old.Cell); meet {
					r.note(part.Line, twice(both), false)
				}
			}
			defined := part.withPiece(piece)
			defined.Label, defined.Variables = label, variables
			known = append(known, defined)
		}
	}
	return known
}
