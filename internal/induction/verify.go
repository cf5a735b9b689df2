package induction

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// at returns an environment with the orders of a point and numbers for the symbols.
func (d *deriver) at(point []int, numbers map[string]value) *eval.Env {
	env := eval.Own(numbers)
	for i, n := range point {
		env.Set(d.family.Orders[i].Name, rational.Whole(n))
	}
	return env
}

// agrees reports whether a guess gives every entry of the truss at a point.
func (d *deriver) agrees(j *job, point []int, guess piecewise.Form) (bool, error) {
	r, err := d.read(j, point, d.atRandom(j))
	if err != nil || len(guess) == 0 || r.void || guess.IsVoid() {
		return len(guess) > 0 && r.void == guess.IsVoid(), err
	}
	env, root := d.at(point, r.numbers), roots()
	compiled := guess.Compile(j.indices)
	for _, e := range r.entries {
		if r.numbers == nil && compiled.Gives(e.At, e.Sample) {
			continue
		}
		s, err := guess.At(j.indices, e.At)
		if err == nil && r.numbers != nil {
			s, err = j.expand(s, env)
		}
		if err != nil {
			return false, nil
		}
		if s.Equal(e.Sample) {
			continue
		}
		if j.lemma {
			return false, nil
		}
		// The ingredients can differ while the whole is the same, as when two lengths coincide.
		got, errGot := j.total(s, env, root)
		want, errWant := j.total(e.Sample, env, root)
		if errGot != nil || errWant != nil || !got.Equal(want) {
			return false, nil
		}
	}
	return true, nil
}

// evaluate returns a printed formula's value for each of some values of the named indices.
func evaluate(n *expr.Node, env *eval.Env, names []string, indices [][]int) ([]value, error) {
	if len(names) > 0 {
		n = env.Fold(n, names)
	}
	values := make([]value, len(indices))
	for k, at := range indices {
		for i, x := range at {
			env.Push(names[i], rational.Whole(x))
		}
		var err error
		values[k], err = env.Eval(n)
		if err != nil {
			return nil, err
		}
		for range at {
			env.Pop()
		}
	}
	return values, nil
}

// verify evaluates the very expression that will be printed, at every order that has
// been solved, and compares it exactly with the truss. So a bug in fitting or in
// typesetting cannot reach the page.
func (d *deriver) verify(j *job, formula *typeset.Formula, e search.Evidence) error {
	node := formula.Node()
	points := slices.Concat(e.Fitted, e.Verified)
	if d.numericMatrix { // the symbols stay symbols, so the parts with no order in them are the same throughout
		node = eval.Own().Fold(node, slices.Concat(d.family.OrderNames(), j.indices))
	}
	return parallel.Each(len(points), func(k int) error {
		r, err := d.read(j, points[k], !d.numericMatrix)
		if err != nil {
			return err
		}
		failed := fmt.Errorf("%sthe formula that fitted failed verification", d.family.When(points[k]))
		env := d.at(points[k], r.numbers)
		root := roots()
		if r.void {
			if _, err := env.Eval(node); !errors.Is(err, expr.ErrUndefined) {
				return failed
			}
			return nil
		}
		var indices [][]int
		for _, entry := range r.entries {
			indices = append(indices, entry.At)
		}
		got, err := evaluate(node, env, j.indices, indices)
		if err != nil {
			return failed
		}
		for i, entry := range r.entries {
			if want, err := j.total(entry.Sample, env, root); err != nil || !want.Equal(got[i]) {
				return failed
			}
		}
		return nil
	})
}

// roughTruss is a truss of ordinary proportions, factored in floats.
type roughTruss struct {
	*stiffness.Rough
	truss   *family.Truss
	numbers map[string]value
}

// roughAt returns nil for a truss that floats cannot judge: too large, or too near a mechanism.
func (d *deriver) roughAt(point []int) *roughTruss {
	// Chosen by trial. Looser limits cross-check more trusses, more slowly and less sharply.
	const (
		mostJoints = 400
		coarsest   = 1e-4 // relative tolerance
		draws      = 4
	)
	const hundredths = 100 // brings the random primes down to a few units
	key := fmt.Sprint(point)
	d.mu.Lock()
	if d.rough[key] == nil {
		d.rough[key] = sync.OnceValue(func() *roughTruss {
			for draw := range draws {
				f, numbers := d.withNumbers(point, draw, hundredths)
				if t, err := somewhere(f, point, numbers).Build(point...); err == nil && len(t.Joints) <= mostJoints {
					if r := stiffness.NewRough(t); r.Tolerance() < coarsest {
						return &roughTruss{r, t, numbers}
					}
				}
			}
			return nil
		})
	}
	build := d.rough[key]
	d.mu.Unlock()
	return build()
}

// crossCheck compares the formula with the stiffness method in floats at two small
// orders. That route shares nothing with the exact statics, and guards against a bug there.
func (d *deriver) crossCheck(j *job, formula *typeset.Formula) (checked [][]int, err error) {
	const wanted, tries = 2, 6 // as a rule an odd and an even order, with room to skip mechanisms
	const margin = 10          // a round factor of safety, since the tolerance is an estimate
	node := formula.Node()
	for k := 1; k <= tries && len(checked) < wanted && (k == 1 || len(d.family.Orders) > 0); k++ {
		point := d.shifted(k)
		r := d.roughAt(point)
		if r == nil {
			continue
		}
		load, sums := j.terms(r.truss)
		indices := make([][]int, len(sums))
		for i, sum := range sums {
			indices[i] = sum.at
		}
		failed := fmt.Errorf("%sthe formula disagrees with the stiffness method", d.family.When(point))
		got, err := evaluate(node, d.at(point, r.numbers), j.ownIndices(), indices)
		if err != nil {
			return nil, failed
		}
		for i, sum := range sums {
			want, size, err := r.Sum(load, sum.terms)
			if err != nil || !(math.Abs(eval.Float64(got[i])-want) <= margin*r.Tolerance()*size) {
				return nil, failed
			}
		}
		checked = append(checked, point)
	}
	return checked, nil
}
