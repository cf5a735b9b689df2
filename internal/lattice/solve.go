// Package lattice works out one truss completely. It chooses the method: exact statics for
// a determinate truss, the stiffness method for an indeterminate one with numbers, and
// the force method for an indeterminate one with symbols.
package lattice

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
)

// Column is a quantity for each joint or bar. It is exact, or else Floats times Unit.
type Column struct {
	Exact  statics.Column
	Floats []*big.Float
	Unit   rational.Value

	round bool // see statics.Classes.Round
}

// exact returns an exact number in the form in which it is shown.
func exact(v rational.Value, round bool) Number {
	if round {
		return Number{eval.Uniform(v), true}
	}
	return Number{eval.Tidy(v), true}
}

// At returns one quantity.
func (c Column) At(i int) Number {
	if c.Floats == nil {
		return exact(c.Exact.At(i), c.round)
	}
	x, _ := c.Floats[i].Rat(nil)
	return Number{Value: c.Unit.Scale(rational.FromBig(x))}
}

// Response is what one load case does.
type Response struct {
	Load          string
	Displacements []Column // by axis, for each joint
	Forces        Column
	Reactions     []Column // by axis, for each of Solution.Held
}

// Solution is the responses of a truss.
type Solution struct {
	Truss      *family.Truss
	Redundancy int
	Exact      bool
	// Negligible counts the numbers that are given as zero for being below stiffness.Depth.
	Negligible int
	Held       []int // the joints that have supports
	Responses  []Response
}

// Stress returns the stress in a bar, or false if it has no area.
func (s *Solution) Stress(r Response, bar int) (Number, bool) {
	area := s.Truss.Bars[bar].Area
	if area.IsZero() {
		return Number{}, false
	}
	force := r.Forces.At(bar)
	return Number{force.Value.Div(area), force.Exact}, true
}

// NeedsNumbers is the error of a truss that has too many redundants to be solved in symbols.
type NeedsNumbers struct {
	truss      *family.Truss
	redundancy int
}

func (e *NeedsNumbers) Error() string {
	f := e.truss.Family
	symbols := slices.DeleteFunc(f.Settable(), func(s string) bool { return s == family.ForceSymbol || s == family.StiffnessSymbol })
	if len(symbols) == 0 {
		symbols = f.Symbols
	}
	return fmt.Sprintf("%s: %sthe truss has %d redundants, and the stiffness method needs numbers: give %s values with --set",
		f.File, f.When(e.truss.Orders), e.redundancy, strings.Join(symbols, ", "))
}

// Truss solves the given load cases. Inexact numbers are right to the given digits.
// Lengths go by their names in the style, if one is given. The error may be a *statics.Mechanism.
func Truss(ctx context.Context, t *family.Truss, loads []string, style *typeset.Style, digits int) (*Solution, error) {
	s, err := rigid(ctx, t)
	if err != nil {
		return nil, err
	}
	out := &Solution{Truss: t, Redundancy: s.Redundancy, Exact: true}
	for _, link := range t.Links {
		out.Held = append(out.Held, link.Joint)
	}
	slices.Sort(out.Held)
	out.Held = slices.Compact(out.Held)
	// With hundreds of different lengths, an exact displacement has hundreds of terms.
	// The bound is a round number, not a measured one.
	const mostLengths = 100
	if out.Redundancy > 0 || s.system == nil || s.system.Directions() > mostLengths {
		if u, ok := unitsOf(t); ok {
			return out, out.byStiffness(ctx, u, loads, digits)
		}
	}
	a, err := analyse(ctx, s, style)
	for i := 0; i < len(loads) && err == nil; i++ {
		state, round := a.Compatible(loads[i]), a.Round()
		r := Response{Load: loads[i], Forces: Column{Exact: a.Forces(state, a.Lengths), round: round}, Reactions: make([]Column, t.Dim)}
		for _, c := range a.Displacements(loads[i]) {
			r.Displacements = append(r.Displacements, Column{Exact: c, round: round})
		}
		for axis, values := range a.Reactions(state, out.Held) {
			r.Reactions[axis].Exact = statics.Column{{Factor: rational.Whole(1), Values: values}}
		}
		out.Responses = append(out.Responses, r)
		err = ctx.Err()
	}
	return out, err
}

func (s *Solution) byStiffness(ctx context.Context, u units, loads []string, digits int) error {
	t := s.Truss
	var questions []stiffness.Question
	for _, load := range loads {
		questions = append(questions, stiffness.Question{Load: load})
	}
	answers, err := stiffness.Precise(ctx, u.truss, digits, questions...)
	for i, a := range answers {
		force, answer := u.force(loads[i]), a.Numbers
		s.Negligible += a.Negligible
		r := Response{Load: loads[i], Reactions: make([]Column, t.Dim)}
		for range t.Dim {
			r.Displacements = append(r.Displacements, Column{Floats: answer[:len(t.Joints)], Unit: force.Div(u.stiffness)})
			answer = answer[len(t.Joints):]
		}
		r.Forces = Column{Floats: answer[:len(t.Bars)], Unit: force}
		for k, x := range answer[len(t.Bars):] {
			r.Reactions[k%t.Dim] = Column{Floats: append(r.Reactions[k%t.Dim].Floats, x), Unit: force}
		}
		s.Responses = append(s.Responses, r)
	}
	s.Exact = false
	return err
}

// units is a truss of numbers, with the symbols that were drawn out of it: P out of a
// load case, and EF out of all stiffnesses.
type units struct {
	truss     *family.Truss
	loads     map[string]rational.Value
	stiffness rational.Value
}

func (u units) force(load string) rational.Value {
	if unit := u.loads[load]; !unit.IsZero() {
		return unit
	}
	return rational.Whole(1)
}

func unitsOf(t *family.Truss) (units, bool) {
	copied, ok := *t, true
	numeric := map[rational.Value]bool{} // by shape
	isNumeric := func(v rational.Value) bool {
		if _, seen := numeric[v.Shape()]; !seen {
			numeric[v.Shape()] = algebra.IsNumeric(v)
		}
		return numeric[v.Shape()]
	}
	// strip divides by a unit, which the first value that has symbols sets.
	strip := func(v rational.Value, unit *rational.Value) rational.Value {
		if v.IsZero() || !ok {
			return v
		}
		if unit.IsZero() {
			symbolic := func(p rational.Poly) rational.Poly {
				m, _ := p.CommonMonomial().Split(func(x *rational.Var) bool { return !algebra.IsNumeric(x.Value()) })
				return m.Poly()
			}
			*unit = rational.Quo(symbolic(v.Num()), symbolic(v.Den()))
		}
		v = v.Div(*unit)
		ok = isNumeric(v)
		return v
	}
	u := units{truss: &copied, loads: map[string]rational.Value{}}
	one := rational.Whole(1)
	for i := 0; i < len(t.Joints) && ok; i++ {
		for _, v := range t.Joints[i].At {
			strip(v, &one)
		}
	}
	for _, link := range t.Links {
		for _, v := range link.Along {
			strip(v, &one)
		}
	}
	if !ok {
		return u, false
	}
	copied.Bars = slices.Clone(t.Bars)
	copied.Loads = map[string]family.LoadCase{}
	for i := range copied.Bars {
		copied.Bars[i].Stiffness = strip(t.Bars[i].Stiffness, &u.stiffness)
	}
	for name, load := range t.Loads {
		var unit rational.Value
		ofForce := func(v rational.Value) rational.Value { return strip(v, &unit) }
		copied.Loads[name] = load.Map(ofForce, func(move rational.Value) rational.Value { return ofForce(move.Mul(u.stiffness)) })
		u.loads[name] = unit
	}
	return u, ok
}
