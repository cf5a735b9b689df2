package samples

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/rational/interval"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file compares a printed formula with the stiffness method. That shares nothing with the exact statics or
// the checker, and guards against a bug in either.

// ComparedDigits is how many digits must agree, where exact values would be too slow to compare.
const ComparedDigits = 40

// member is what a formula gives at some of its own indices: the sum of some terms.
type member struct {
	at    []int
	terms []family.Term
}

// members returns those that a question is about.
func members(q checker.Question, t *family.Truss) (list []member) {
	switch {
	case q.Group == "":
		return []member{{terms: t.Finds[q.Find]}}
	case q.Quantity == model.BarForce:
		for _, bar := range BarsOf(t, q.Group) {
			list = append(list, member{t.Bars[bar].Index.Ints(), []family.Term{{Quantity: model.BarForce, Target: bar}}})
		}
	default:
		for _, joint := range JointsOf(t, q.Group) {
			list = append(list, member{joint.Index.Ints(), []family.Term{{Quantity: model.Displacement, Target: joint.Joint, Along: model.UnitVec(q.Axis)}}})
		}
	}
	return list
}

// enclose works a formula out at one member.
func (s *Sampler) enclose(encloser *eval.Encloser, env *eval.Env, formula *expr.Node, m member) (interval.Interval, error) {
	for i, name := range checker.Indices(&s.Family.Model, len(m.at)) {
		env.Set(name, rational.Whole(m.at[i]))
	}
	return encloser.EncloseAt(env, formula)
}

// roughTruss is a truss of ordinary proportions, factored in floats.
type roughTruss struct {
	*stiffness.Rough
	truss   *family.Truss
	numbers map[string]value
}

// roughAt returns nil for a truss that floats cannot judge: too large, or too near a mechanism.
func (s *Sampler) roughAt(point []int) *roughTruss {
	// Chosen by trial. Looser limits cross-check more trusses, more slowly and less sharply.
	const (
		mostJoints = 400
		coarsest   = 1e-4 // relative tolerance
		draws      = 4
	)
	r, _ := s.store.rough.Get(fmt.Sprint(point), func() (*roughTruss, error) {
		for draw := range draws {
			f, numbers := s.withNumbers(point, draw, hundredths)
			if t, err := somewhere(f, point, numbers).Build(point...); err == nil && len(t.Joints) <= mostJoints {
				if r := stiffness.NewRough(t); r.Tolerance() < coarsest {
					return &roughTruss{r, t, numbers}, nil
				}
			}
		}
		return nil, nil
	})
	return r
}

// somewhere returns the family with its positions a third of the way through their places, where
// no symmetry hides a slip, and adds their values to some numbers.
func somewhere(f *family.Family, point []int, numbers map[string]value) *family.Family {
	places, _ := f.Places(point...) // an error comes up again when the truss is built
	if len(f.Positions) == 0 || len(places) == 0 {
		return f
	}
	place := places[len(places)/3]
	for k, name := range f.PositionNames() {
		numbers[name] = rational.Whole(place[k])
	}
	return f.At(place)
}

// CrossCheck compares a formula with the stiffness method in floats at two small orders, and returns those.
func (s *Sampler) CrossCheck(q checker.Question, formula *expr.Node) (checked [][]int, _ error) {
	const wanted, tries = 2, 6 // as a rule an odd and an even order, with room to skip mechanisms
	const margin = 10          // a round factor of safety, since the tolerance is an estimate
	const bits = 256           // enough for what cancels in a formula
	for k := 1; k <= tries && len(checked) < wanted && (k == 1 || len(s.Family.Orders) > 0); k++ {
		point := s.Shifted(k)
		r := s.roughAt(point)
		if r == nil {
			continue
		}
		encloser, env := eval.NewEncloser(bits, nil), s.at(point, r.numbers)
		for _, m := range members(q, r.truss) {
			got, errGot := s.enclose(encloser, env, formula, m)
			want, size, err := r.Sum(q.Load, m.terms)
			agrees := errGot == nil && err == nil && got.Known()
			if agrees {
				x, _ := got.Middle().Float64()
				agrees = math.Abs(x-want) <= margin*r.Tolerance()*size || got.Sign() == 0 && want == 0
			}
			if !agrees {
				return nil, fmt.Errorf("%sthe formula disagrees with the stiffness method", s.Family.When(point))
			}
		}
		checked = append(checked, point)
	}
	return checked, s.ctx.Err()
}

// fineTruss is one of the family with numbers for its symbols, for the stiffness method to many digits.
type fineTruss struct {
	lattice.Rigidity
	numbers map[string]value
	// responses has the displacements and then the forces under each load case.
	responses parallel.Memo[string, []*big.Float]
}

// fineAt returns that of some orders, with a value for each position of the family.
func (s *Sampler) fineAt(point, place []int) (*fineTruss, error) {
	return s.store.fine.Get(fmt.Sprint(point, place), func() (*fineTruss, error) {
		f, numbers := s.withNumbers(point, 0, hundredths)
		for k, name := range f.PositionNames() {
			numbers[name] = rational.Whole(place[k])
		}
		t, err := f.At(place).Build(point...)
		if err != nil {
			return nil, err
		}
		rigidity, err := lattice.Examine(s.ctx, t)
		return &fineTruss{Rigidity: rigidity, numbers: numbers}, err
	})
}

// IsMechanism examines the truss of some orders, at its first place. An error comes up again where the truss is needed.
func (s *Sampler) IsMechanism(point []int) bool {
	places, err := s.Family.Places(point...)
	if err != nil || len(places) == 0 {
		return false
	}
	t, err := s.fineAt(point, places[0])
	return err == nil && t.Mechanism != nil
}

// Usual returns the orders at which a formula is compared, or rigidity examined, if it comes from no fit: the first
// ones, a later one of each parity, and those round which the pattern can change.
func (s *Sampler) Usual() (points [][]int) {
	const first, later = 10, 22
	for k := range first {
		points = append(points, s.Shifted(k))
	}
	points = append(points, s.Shifted(later), s.Shifted(later+1))
	for k := 0; k < 4 && len(s.Family.Orders) == 2; k++ {
		point := s.Family.Least()
		point[k%2] += 1 + 2*k
		points = append(points, point)
	}
	cells, _ := s.Changes.Chambers(s.ctx, 2) // an error is that of the context, which the caller sees
	return search.Evidence{Fitted: points}.With(search.Evidence{Fitted: cells}).Fitted
}

// InDigits compares a formula with the stiffness method at some orders, and at the places there. It returns the first order at which they differ.
func (s *Sampler) InDigits(q checker.Question, formula *expr.Node, points [][]int) (wrong []int, _ error) {
	const most = 30 // places; enough for all of one position at the first orders
	right := slices.Repeat([]bool{true}, len(points))
	err := parallel.Each(len(points), func(k int) error {
		places, err := s.Family.Places(points[k]...)
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(places), func(a, b int) { places[a], places[b] = places[b], places[a] })
		count := min(len(places), most)
		if len(s.Family.Only([]model.Result{q.Result}).Positions) == 0 {
			count = min(count, 1)
		}
		for i := 0; i < count && right[k] && err == nil; i++ {
			right[k], err = s.agreesInDigits(q, formula, points[k], places[i])
		}
		return err
	})
	if at := slices.Index(right, false); at >= 0 && err == nil {
		return points[at], search.Failf("%sthe formula disagrees with the stiffness method", s.Family.When(points[at]))
	}
	return nil, err
}

func (s *Sampler) agreesInDigits(q checker.Question, formula *expr.Node, point, place []int) (bool, error) {
	t, err := s.fineAt(point, place)
	if err != nil {
		return false, err
	}
	env, bits := s.at(point, t.numbers), decimal.Bits(ComparedDigits)
	if t.Mechanism != nil {
		_, err := env.Eval(formula)
		return errors.Is(err, expr.ErrUndefined), nil
	}
	encloser := eval.NewEncloser(4*bits, nil)
	for _, m := range members(q, t.Truss) {
		want, err := s.precisely(t, q, m)
		if err != nil {
			return false, err
		}
		got, err := s.enclose(encloser, env, formula, m)
		// The numbers for the symbols are a few units, so what is smaller than all the digits is zero.
		isZero := func(exponent int) bool { return exponent < -2*int(bits) }
		bothZero := err == nil && isZero(got.Exponent()) && (want.Sign() == 0 || isZero(want.MantExp(nil)))
		if err != nil || !bothZero && (decimal.CertainBits(got) < int(bits) || !decimal.Agree(got.Middle(), want, bits)) {
			return false, nil
		}
	}
	return true, nil
}

// precisely returns the value of a member.
func (s *Sampler) precisely(t *fineTruss, q checker.Question, m member) (*big.Float, error) {
	const spare = 10 // digits
	ask := func(terms []family.Term) ([]*big.Float, error) {
		answers, err := stiffness.Precise(s.ctx, t.Truss, ComparedDigits+spare, stiffness.Question{Load: q.Load, Terms: terms})
		if err != nil {
			return nil, err
		}
		return answers[0].Numbers, nil
	}
	at := 0
	numbers, err := t.responses.Get(q.Load+"."+q.Find, func() ([]*big.Float, error) {
		if q.Group == "" {
			return ask(append([]family.Term{}, m.terms...))
		}
		return ask(nil)
	})
	if err != nil {
		return nil, err
	}
	if q.Group != "" {
		row := t.Truss.Dim // the forces follow the axes
		if q.Quantity == model.Displacement {
			row = q.Axis
		}
		at = row*len(t.Truss.Joints) + m.terms[0].Target
	}
	return numbers[at], nil
}
