package stiffness

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Rough is the stiffness method in gonum's machine floats. It shares no code with the
// exact statics or with Precise, and so guards against a bug in either.
type Rough struct {
	truss *family.Truss
	at    [][]float64
	lu    mat.LU
	scale float64 // of the links' rows, to match the springs
}

// NewRough factors a small truss with numbers for all its symbols. The links enter
// through Lagrange multipliers, which are their reactions.
func NewRough(t *family.Truss) *Rough {
	r := &Rough{truss: t}
	for _, j := range t.Joints {
		r.at = append(r.at, r.floats(j.At))
	}
	dofs := t.Dim * len(t.Joints)
	k := mat.NewDense(dofs+len(t.Links), dofs+len(t.Links), nil)
	for i, bar := range t.Bars {
		along, spring := r.spring(i)
		r.scale = max(r.scale, spring)
		for _, p := range []int{bar.From, bar.To} {
			for _, q := range []int{bar.From, bar.To} {
				block := k.Slice(p*t.Dim, (p+1)*t.Dim, q*t.Dim, (q+1)*t.Dim).(*mat.Dense)
				v := mat.NewVecDense(t.Dim, along)
				if p == q {
					block.RankOne(block, spring, v, v)
				} else {
					block.RankOne(block, -spring, v, v)
				}
			}
		}
	}
	for i, link := range t.Links {
		for axis, c := range r.floats(link.Along) {
			k.Set(link.Joint*t.Dim+axis, dofs+i, -c*r.scale)
			k.Set(dofs+i, link.Joint*t.Dim+axis, -c*r.scale)
		}
	}
	r.lu.Factorize(k)
	return r
}

func (r *Rough) floats(v model.Vec) []float64 {
	out := make([]float64, r.truss.Dim)
	for axis := range out {
		out[axis] = eval.Float64(v[axis])
	}
	return out
}

// spring returns a bar's unit vector and its EF/l.
func (r *Rough) spring(bar int) ([]float64, float64) {
	b := r.truss.Bars[bar]
	along := floats.SubTo(make([]float64, r.truss.Dim), r.at[b.To], r.at[b.From])
	length := floats.Norm(along, 2)
	floats.Scale(1/length, along)
	return along, eval.Float64(b.Stiffness) / length
}

func (r *Rough) length(bar int) float64 {
	return floats.Distance(r.at[r.truss.Bars[bar].From], r.at[r.truss.Bars[bar].To], 2)
}

// lengthenings returns the free lengthening of each bar.
func (r *Rough) lengthenings(c family.LoadCase) []float64 {
	free := make([]float64, len(r.truss.Bars))
	for _, l := range c.Lengthenings {
		free[l.Bar] += eval.Float64(l.Strain)*r.length(l.Bar) + eval.Float64(l.Misfit)
	}
	return free
}

// solve returns the displacements and then the reactions of the links.
func (r *Rough) solve(c family.LoadCase) ([]float64, error) {
	t, dim := r.truss, r.truss.Dim
	b := make([]float64, dim*len(t.Joints)+len(t.Links))
	push := func(joint int, size float64, along []float64) {
		floats.AddScaled(b[joint*dim:(joint+1)*dim], size, along)
	}
	for _, f := range c.Forces {
		push(f.Joint, 1, r.floats(f.Vector))
	}
	for _, w := range c.Weights {
		push(t.Bars[w.Bar].From, r.length(w.Bar)/2, r.floats(w.Vector))
		push(t.Bars[w.Bar].To, r.length(w.Bar)/2, r.floats(w.Vector))
	}
	for bar, free := range r.lengthenings(c) {
		if free != 0 {
			along, spring := r.spring(bar)
			push(t.Bars[bar].From, -spring*free, along)
			push(t.Bars[bar].To, spring*free, along)
		}
	}
	for _, s := range c.Settlements {
		for i, link := range t.Links {
			if link.Joint == s.Joint {
				b[dim*len(t.Joints)+i] -= r.scale * floats.Dot(r.floats(link.Along), r.floats(s.Vector))
			}
		}
	}
	x := mat.NewVecDense(len(b), nil)
	err := r.lu.SolveVecTo(x, false, mat.NewVecDense(len(b), b))
	if poor := mat.Condition(0); errors.As(err, &poor) && !math.IsInf(float64(poor), 0) {
		err = nil // the comparison that follows is the judge
	}
	return x.RawVector().Data, err
}

// Tolerance returns the relative error that rounding may cause.
func (r *Rough) Tolerance() float64 {
	// An LU solve errs by about the condition number times the float64 epsilon, 2e-16. Both
	// numbers leave a generous margin over that, so that rounding is not taken for a bug.
	const least, perCondition = 1e-9, 1e-14
	return max(least, perCondition*r.lu.Cond())
}

// Sum returns the sum of some terms under a load case, and the size of the quantities
// of their kind in the truss, by which to judge its rounding error.
func (r *Rough) Sum(load string, terms []family.Term) (value, size float64, err error) {
	t, dim := r.truss, r.truss.Dim
	x, err := r.solve(t.Loads[load])
	free := r.lengthenings(t.Loads[load])
	motion := func(joint int) []float64 { return x[joint*dim : (joint+1)*dim] }
	force := func(bar int) float64 {
		along, spring := r.spring(bar)
		return spring * (floats.Dot(along, motion(t.Bars[bar].To)) - floats.Dot(along, motion(t.Bars[bar].From)) - free[bar])
	}
	// A load that goes straight into a support leaves nothing else to compare with.
	reactions := floats.Norm(x[dim*len(t.Joints):], math.Inf(1))
	for _, term := range terms {
		if term.Quantity == model.Flexibility {
			x, err = r.solve(family.LoadCase{Forces: []family.Force{{Joint: term.Target, Vector: term.Along}}})
		}
		if err != nil {
			return 0, 0, err
		}
		switch term.Quantity {
		case model.Displacement, model.Flexibility:
			value += floats.Dot(motion(term.Target), r.floats(term.Along))
			size = max(size, floats.Norm(x[:dim*len(t.Joints)], math.Inf(1)), floats.Norm(free, math.Inf(1)), reactions)
			continue
		case model.Squares:
			value += math.Pow(floats.Dot(motion(term.Target), r.floats(term.Along)), 2)
			continue
		case model.BarForce:
			value += force(term.Target)
		case model.Reaction:
			for i, link := range t.Links {
				if link.Joint == term.Target {
					value += r.scale * x[dim*len(t.Joints)+i] * floats.Dot(r.floats(link.Along), r.floats(term.Along))
				}
			}
		}
		if !t.Loads[load].IsOfForces() { // the forces may all be zero, as differences of these
			size = max(size, r.scale*floats.Norm(slices.Concat(x[:dim*len(t.Joints)], free), math.Inf(1)))
		}
		size = max(size, r.scale*reactions)
		for bar := range t.Bars {
			size = max(size, math.Abs(force(bar)))
		}
	}
	return value, max(size, math.Abs(value)), nil
}
