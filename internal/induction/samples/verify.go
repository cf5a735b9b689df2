package samples

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
)

// This file compares a law, or a printed formula, with the exact values of solved trusses.

// at returns an environment with the orders of a point and numbers for the symbols.
func (s *Sampler) at(point []int, numbers map[string]value) *eval.Env {
	env := eval.Own(numbers)
	for i, n := range point {
		env.Set(s.Family.Orders[i].Name, rational.Whole(n))
	}
	return env
}

// Agrees reports whether a form in the indices gives every entry of a table at a point. Ingredients are compared at
// random numbers for the symbols, unless that saves nothing.
func (s *Sampler) Agrees(t *Table, point []int, guess piecewise.Form) (bool, error) {
	r, err := s.read(t, point, !s.NumericMatrix && t.Total != nil)
	if err != nil || len(guess) == 0 || r.void || guess.IsVoid() {
		return len(guess) > 0 && r.void == guess.IsVoid(), err
	}
	env, root := s.at(point, r.numbers), roots()
	compiled := guess.Compile(t.Indices)
	for _, e := range r.entries {
		if r.numbers == nil && compiled.Gives(e.At, e.Sample) {
			continue
		}
		sample, err := guess.At(t.Indices, e.At)
		if err == nil && r.numbers != nil {
			sample, err = s.expand(sample, env)
		}
		if err == nil && sample.Equal(e.Sample) {
			continue
		}
		if err != nil || t.Total == nil {
			return false, nil
		}
		// The ingredients can differ while the whole is the same, as when two lengths coincide.
		got, errGot := s.total(t, sample, env, root)
		want, errWant := s.total(t, e.Sample, env, root)
		if errGot != nil || errWant != nil || !got.Equal(want) {
			return false, nil
		}
	}
	return true, nil
}

// expand returns a sample with true roots for the names of lengths, and the values of env put in.
func (s *Sampler) expand(sample piecewise.Sample, env *eval.Env) (out piecewise.Sample, err error) {
	out.Values = make(map[string]value, len(sample.Values))
	for key, v := range sample.Values {
		if out.Values[key], err = s.Style.Expand(v, env); err != nil {
			return out, err
		}
	}
	return out, nil
}

// total returns the true value of some ingredients.
func (s *Sampler) total(t *Table, sample piecewise.Sample, env *eval.Env, root LengthOf) (value, error) {
	sample, err := s.expand(sample, env)
	if err == nil {
		sample, err = WithLengths(sample, root)
	}
	if err != nil {
		return value{}, err
	}
	return t.Total(sample, root)
}

// Verify evaluates the very expression that will be printed at some points, and compares it exactly with the totals
// of a table. So a bug in fitting or in typesetting cannot reach the page.
func (s *Sampler) Verify(t *Table, formula *expr.Node, points [][]int) error {
	if s.NumericMatrix { // the symbols stay symbols, so the parts with no order in them are the same throughout
		formula = eval.Own().Fold(formula, slices.Concat(s.Family.OrderNames(), t.Indices))
	}
	return parallel.Each(len(points), func(k int) error {
		r, err := s.read(t, points[k], !s.NumericMatrix)
		if err == nil && !s.gives(t, formula, s.at(points[k], r.numbers), r) {
			err = fmt.Errorf("%sthe formula that fitted failed verification", s.Family.When(points[k]))
		}
		return err
	})
}

func (s *Sampler) gives(t *Table, formula *expr.Node, env *eval.Env, r reading) bool {
	if r.void {
		_, err := env.Eval(formula)
		return errors.Is(err, expr.ErrUndefined)
	}
	if len(t.Indices) > 0 {
		formula = env.Fold(formula, t.Indices)
	}
	root := roots()
	for _, e := range r.entries {
		want, errWant := s.total(t, e.Sample, env, root)
		for i, x := range e.At {
			env.Push(t.Indices[i], rational.Whole(x))
		}
		got, err := env.Eval(formula)
		for range e.At {
			env.Pop()
		}
		if err != nil || errWant != nil || !got.Equal(want) {
			return false
		}
	}
	return true
}

// Exact returns the one entry of a table with no indices at a point, in symbols.
func (s *Sampler) Exact(t *Table, point []int) (piecewise.Sample, error) {
	key := trussKey{}
	copy(key.point[:], point)
	r, err := t.readings.Get(key, func() (reading, error) { return s.readAnew(t, key, point) }) // even after the time has run out
	if err != nil || r.void {
		return piecewise.Sample{Void: true}, err
	}
	return r.entries[0].Sample, nil
}
