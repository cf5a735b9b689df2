// Package piecewise holds formulas that come in cases. Each case applies on a range and a
// residue class of each whole variable: the orders of a family, then the indices of a bar group.
package piecewise

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// Sample is some named quantities. One that is not there is zero.
type Sample struct {
	// Void marks a point at which there are none, because the truss is a mechanism.
	Void   bool
	Values map[string]rational.Value
}

// Equal reports whether two samples hold the same quantities.
func (s Sample) Equal(o Sample) bool {
	for _, pair := range [2][2]Sample{{s, o}, {o, s}} {
		for key, v := range pair[0].Values {
			if !v.Equal(pair[1].Values[key]) {
				return false
			}
		}
	}
	return s.Void == o.Void
}

// Substitute returns s with the values of env put in.
func (s Sample) Substitute(env *eval.Env) (Sample, error) {
	out := Sample{s.Void, make(map[string]rational.Value, len(s.Values))}
	for key, v := range s.Values {
		var err error
		out.Values[key], err = env.Substitute(v)
		if err != nil {
			return out, err
		}
	}
	return out, nil
}

// Span is the values of one variable at which a case applies: those from From to To
// that leave the remainder Residue. The ends may depend on the variables before.
type Span struct {
	Name            string
	From, To        rational.Value
	Open            bool // there is no To
	Period, Residue int
}

// Case is formulas for the quantities, in the variables of its spans, outermost first.
// A void case has no spans for indices.
type Case struct {
	Spans []Span
	Sample
}

// Form is a piecewise formula. Where its cases overlap, as they may at a small order,
// they must agree.
type Form []Case

// Point returns the form of a single sample, with no variables.
func Point(s Sample) Form { return Form{{Sample: s}} }

// ErrNoCase reports a point that a form does not cover, or covers in two ways.
var ErrNoCase = errors.New("no case applies")

// Where returns an environment with whole values for some variables.
func Where(names []string, point []int) *eval.Env {
	env := eval.Own()
	for i, n := range point {
		env.Push(names[i], rational.Whole(n))
	}
	return env
}

// Bounds returns the ends of s, given values for the variables before it.
func (s Span) Bounds(env *eval.Env) (from, to rational.Rat, err error) {
	low, err := env.Substitute(s.From)
	if err != nil {
		return from, to, err
	}
	high, err := env.Substitute(s.To)
	return low.Coef(), high.Coef(), err
}

// Applies reports whether the first spans of c hold at a point, whose values env has.
func (c Case) Applies(env *eval.Env, point []int) bool {
	for i, s := range c.Spans[:min(len(point), len(c.Spans))] {
		if rational.Mod(point[i], s.Period) != s.Residue {
			return false
		}
		from, to, err := s.Bounds(env)
		if n := rational.Int(point[i]); err != nil || n.Cmp(from) < 0 || !s.Open && n.Cmp(to) > 0 {
			return false
		}
	}
	return true
}

// Restrict returns the form that is left when its first variables are given values.
func (f Form) Restrict(names []string, point []int) (inner Form) {
	env := Where(names, point)
	env.KeepSums = true // a hundred unlike fractions in symbols would take minutes
	for _, c := range f {
		if !c.Applies(env, point) {
			continue
		}
		// A case that fails here is dropped: at a small order, its piece may well be empty.
		sample, err := c.Substitute(env)
		spans := slices.Clone(c.Spans[min(len(point), len(c.Spans)):])
		for i := 0; i < len(spans) && err == nil; i++ {
			spans[i].From, err = env.Substitute(spans[i].From)
			if err == nil {
				spans[i].To, err = env.Substitute(spans[i].To)
			}
		}
		if err == nil {
			inner = append(inner, Case{spans, sample})
		}
	}
	return inner
}

// At returns the quantities at a point that gives all the variables values.
func (f Form) At(names []string, point []int) (Sample, error) {
	inner := f.Restrict(names, point)
	if len(inner) == 0 || slices.ContainsFunc(inner[1:], func(c Case) bool { return !c.Equal(inner[0].Sample) }) {
		return Sample{}, ErrNoCase
	}
	return inner[0].Sample, nil
}

// IsVoid reports whether f has no formula at all.
func (f Form) IsVoid() bool { return !slices.ContainsFunc(f, func(c Case) bool { return !c.Void }) }

// Period returns the period of f in the variable at a depth.
func (f Form) Period(depth int) int {
	period := 1
	for _, c := range f {
		if depth < len(c.Spans) {
			period = rational.LCM(period, c.Spans[depth].Period)
		}
	}
	return period
}

// ShapeKey names a quantity, a plain number, that is not fitted but must match: samples
// that differ in it belong to different cases.
const ShapeKey = "shape"

// Within returns f with a span of a new outermost variable.
func (f Form) Within(outer Span) Form {
	out := slices.Clone(f)
	for i, c := range out {
		out[i].Spans = append([]Span{outer}, c.Spans...)
	}
	return out
}

// Between returns f with the ends of its outermost variable set. An open one ignores to.
func (f Form) Between(from, to int, open bool) Form {
	out := slices.Clone(f)
	for i := range out {
		out[i].Spans = slices.Clone(out[i].Spans)
		s := &out[i].Spans[0]
		s.From = rational.Whole(from)
		s.To = rational.Whole(to)
		s.Open = open
		if open {
			s.To = rational.Value{}
		}
	}
	return out
}

// Shape returns the number under the ShapeKey.
func (s Sample) Shape() int {
	shape, _ := s.Values[ShapeKey].Int()
	return shape
}

// FirstPoint returns the least value of each variable of a case, given those before.
func (c Case) FirstPoint() (point []int) {
	env := eval.Own()
	for _, s := range c.Spans {
		from, _, _ := s.Bounds(env) // a case has its first point
		first, _ := from.Neg().Floor().Neg().Int()
		point = append(point, first+rational.Mod(s.Residue-first, s.Period))
		env.Set(s.Name, rational.Whole(point[len(point)-1]))
	}
	return point
}

// IsVoidAt reports whether a void case applies at some values of the first variables.
func (f Form) IsVoidAt(names []string, point []int) bool {
	env := Where(names, point)
	return slices.ContainsFunc(f, func(c Case) bool { return c.Void && c.Applies(env, point) })
}
