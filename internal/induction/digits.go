package induction

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// ComparedDigits is how many digits must agree, where exact values would be too slow to compare.
const ComparedDigits = 40

// fineTruss is one of the family with numbers for its symbols, for the stiffness method to many digits.
type fineTruss struct {
	lattice.Rigidity
	numbers map[string]value

	mu      sync.Mutex
	answers map[string][]*big.Float // the whole response to each load case
}

// fineTruss returns that of some orders, with a value for each position of the family.
func (d *deriver) fineTruss(point []int, place ...int) (*fineTruss, error) {
	const hundredths = 100 // brings the random primes down to a few units
	return d.fine.get(fmt.Sprint(point, place), func() (*fineTruss, error) {
		f, numbers := d.withNumbers(point, 0, hundredths)
		for k, name := range f.PositionNames() {
			numbers[name] = rational.Whole(place[k])
		}
		t, err := f.At(place).Build(point...)
		if err != nil {
			return nil, err
		}
		rigidity, err := lattice.Examine(d.ctx, t)
		return &fineTruss{Rigidity: rigidity, numbers: numbers, answers: map[string][]*big.Float{}}, err
	})
}

// agreesInDigits compares a formula with the stiffness method at some orders, and at the places there.
func (d *deriver) agreesInDigits(j *job, formula *expr.Node, point []int) (bool, error) {
	const most = 30 // places; enough for all of one position at the orders that are compared
	places, err := d.family.Places(point...)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(places), func(a, b int) { places[a], places[b] = places[b], places[a] })
	count := min(len(places), most)
	if len(j.positions) == 0 {
		count = min(count, 1)
	}
	for _, place := range places[:count] {
		right, err := d.agreesAtPlace(j, formula, point, place)
		if !right {
			return false, err
		}
	}
	return err == nil, err
}

func (d *deriver) agreesAtPlace(j *job, formula *expr.Node, point, place []int) (bool, error) {
	t, err := d.fineTruss(point, place...)
	if err != nil {
		return false, err
	}
	env, bits := d.at(point, t.numbers), decimal.Bits(ComparedDigits)
	if t.Mechanism != nil {
		_, err := env.Eval(formula)
		return errors.Is(err, expr.ErrUndefined), nil
	}
	load, sums := j.terms(t.Truss)
	wanted, err := d.precisely(t, load, sums, j.ownIndices() != nil)
	if err != nil {
		return false, err
	}
	encloser := eval.NewEncloser(4*bits, nil)
	for k, sum := range sums {
		for i, name := range j.ownIndices() {
			env.Set(name, rational.Whole(sum.at[i]))
		}
		got, err := encloser.EncloseAt(env, formula)
		// The numbers for the symbols are a few units, so what is smaller than all the digits is zero.
		isZero := func(exponent int) bool { return exponent < -2*int(bits) }
		bothZero := err == nil && isZero(got.Exponent()) && (wanted[k].Sign() == 0 || isZero(wanted[k].MantExp(nil)))
		if err != nil || !bothZero && (decimal.CertainBits(got) < int(bits) || !decimal.Agree(got.Middle(), wanted[k], bits)) {
			return false, nil
		}
	}
	return true, nil
}

// precisely returns the sums of some terms, or else the force or displacement that is the one term of each.
func (d *deriver) precisely(t *fineTruss, load string, sums []termsAt, ofGroup bool) (numbers []*big.Float, _ error) {
	const spare = 10 // digits
	if !ofGroup {
		answers, err := stiffness.Precise(d.ctx, t.Truss, ComparedDigits+spare, stiffness.Question{Load: load, Terms: append([]family.Term{}, sums[0].terms...)})
		return append(answers, stiffness.Answer{})[0].Numbers, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.answers[load] == nil {
		answers, err := stiffness.Precise(d.ctx, t.Truss, ComparedDigits+spare, stiffness.Question{Load: load})
		if err != nil {
			return nil, err
		}
		t.answers[load] = answers[0].Numbers
	}
	for _, sum := range sums {
		term, row := sum.terms[0], t.Truss.Dim // the forces follow the axes
		if term.Quantity == model.Displacement {
			row = slices.IndexFunc(term.Along[:], func(x value) bool { return !x.IsZero() })
		}
		numbers = append(numbers, t.answers[load][row*len(t.Truss.Joints)+term.Target])
	}
	return numbers, nil
}
