package induction

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// A truss with joints on a circle is solved in symbols for all large orders, by package circle. This
// file takes those formulas down to the least order. Exact values among so many cosines are slow, so
// each order is compared with the stiffness method, to many digits. One that differs gets its exact value.

const (
	// RoundDigits is how many digits of each value are compared.
	RoundDigits = 40
	// roundOrders is how many orders in a row are compared. Strands overlap, and sin(kπ/n) vanishes, only at fewer.
	roundOrders = 10
	// roundFar is one more order in each class, or the next after it.
	roundFar = 23
)

// round is what the jobs of such a family share.
type round struct {
	classes func() ([]circle.Class, error)
	also    []int // orders that are compared besides the usual ones

	mu      sync.Mutex
	trusses map[int]func() (*roundTruss, error)
}

// roundTruss is one of the family with numbers for its symbols.
type roundTruss struct {
	lattice.Rigidity
	numbers map[string]value

	mu      sync.Mutex
	answers map[string][]*big.Float // the whole response to each load case
}

func (d *deriver) newRound() *round {
	r := &round{trusses: map[int]func() (*roundTruss, error){}}
	r.classes = sync.OnceValues(func() ([]circle.Class, error) {
		c, err := circle.Read(d.ctx, d.family)
		if err != nil {
			return nil, err
		}
		return c.Solve(func(class cells.Variable) (int, error) {
			t, err := d.roundTruss(nextInClass(d.family.Orders[0].Least+roundOrders/2, class))
			if err != nil || t.Mechanism != nil {
				return -1, err
			}
			return t.Redundancy, nil
		})
	})
	return r
}

func nextInClass(n int, class cells.Variable) int {
	return n + rational.Mod(class.Residue-n, class.Period)
}

func (d *deriver) roundTruss(n int) (*roundTruss, error) {
	const hundredths = 100 // brings the random primes down to a few units
	d.round.mu.Lock()
	if d.round.trusses[n] == nil {
		d.round.trusses[n] = sync.OnceValues(func() (*roundTruss, error) {
			f, numbers := d.withNumbers([]int{n}, 0, hundredths)
			t, err := f.Build(n)
			if err != nil {
				return nil, err
			}
			rigidity, err := lattice.Examine(d.ctx, t)
			return &roundTruss{Rigidity: rigidity, numbers: numbers, answers: map[string][]*big.Float{}}, err
		})
	}
	build := d.round.trusses[n]
	d.round.mu.Unlock()
	return build()
}

// runRound is run for such a family.
func (d *deriver) runRound(j *job) (Outcome, error) {
	j.begin()
	defer j.idle.Store(true)
	o := Outcome{Name: j.name, Quantity: j.quantity, Indices: j.indices, Digits: RoundDigits}
	err := d.solveRound(j, &o)
	if err == nil || errors.As(err, new(*parallel.Panic)) {
		return o, err
	}
	o.Reason, o.Stopped = reason(err), d.ctx.Err()
	if o.Reason == "" {
		return o, err
	}
	return o, nil
}

func (d *deriver) solveRound(j *job, o *Outcome) error {
	order := d.family.Orders[0]
	if j.onCircle == nil {
		return search.Failf("the joints lie on a curve; `trussform solve` gives the forces at any one order")
	}
	classes, err := d.round.classes()
	if err != nil {
		return err
	}
	var form piecewise.Form
	points := run(order.Least, roundOrders)
	for _, class := range classes {
		own := class.Void(order)
		if !class.IsMechanism() {
			own, err = j.onCircle(class)
		}
		if err != nil {
			return err
		}
		form, points = append(form, own...), append(points, nextInClass(max(roundFar, order.Least+roundOrders), class.Variable))
	}
	points = slices.Compact(slices.Sorted(slices.Values(append(points, d.round.also...))))
	formula := j.style.Clone().Formula(form, d.family.Least())
	wrong, err := d.lastWrong(j, formula, points)
	if err == nil && wrong >= order.Least+roundOrders/2 {
		err = search.Failf("%sthe formula for large orders fails", d.family.When([]int{wrong}))
	}
	if err == nil && wrong >= order.Least {
		form, err = d.withFirstOrders(j, form, wrong)
	}
	if err != nil {
		return err
	}
	formula = j.style.Formula(form, d.family.Least())
	lastSingle := wrong
	if wrong >= order.Least {
		wrong, err = d.lastWrong(j, formula, points)
	}
	if err == nil && wrong >= order.Least {
		err = search.Failf("%sthe formula failed verification", d.family.When([]int{wrong}))
	}
	if err != nil {
		return err
	}
	for _, n := range points {
		t, _ := d.roundTruss(n) // it has been built
		if t.Mechanism != nil && o.Mechanism == nil {
			o.Mechanism = t.Mechanism
		}
		o.Verified = append(o.Verified, []int{n})
	}
	if form.IsVoid() {
		return fmt.Errorf("%w\nit is a mechanism at every order that was tried", o.Mechanism)
	}
	o.Formula, o.form, o.CrossChecked = formula, form, o.Verified
	o.Redundants = d.namedIn(formula, j.redundants, func() piecewise.Form { return d.roundRedundants(classes, lastSingle) })
	return nil
}

func run(from, count int) (values []int) {
	for k := range count {
		values = append(values, from+k)
	}
	return values
}

// withFirstOrders returns a form with exact values of their own for the orders up to one.
func (d *deriver) withFirstOrders(j *job, form piecewise.Form, last int) (first piecewise.Form, _ error) {
	order := d.family.Orders[0]
	only := func(name string, at int) piecewise.Span {
		return piecewise.Span{Name: name, From: rational.Whole(at), To: rational.Whole(at), Period: 1}
	}
	for n := order.Least; n <= last; n++ {
		r, err := d.read(j, []int{n}, false)
		if err != nil {
			return nil, err
		}
		if r.void {
			first = append(first, piecewise.Point(piecewise.Sample{Void: true}).Within(only(order.Name, n))...)
		}
		for _, e := range r.entries {
			c := piecewise.Case{Spans: []piecewise.Span{only(order.Name, n)}}
			for k, at := range e.At {
				c.Spans = append(c.Spans, only(j.indices[k], at))
			}
			c.Values, err = j.assemble(e.Sample, func(square value) (value, error) { return j.style.Length(square, rational.Poly.Sign) })
			if err != nil {
				return nil, err
			}
			first = append(first, c)
		}
	}
	return append(first, form.Between(last+1, 0, true)...), nil
}

// lastWrong returns the last of some orders at which a formula is wrong, or one below the least.
func (d *deriver) lastWrong(j *job, formula *typeset.Formula, points []int) (int, error) {
	node, right := formula.Node(), make([]bool, len(points))
	err := parallel.Each(len(points), func(k int) (err error) {
		right[k], err = d.agreesInDigits(j, node, points[k])
		return err
	})
	last := d.family.Orders[0].Least - 1
	for k, n := range points {
		if !right[k] {
			last = n
		}
	}
	return last, err
}

func (d *deriver) agreesInDigits(j *job, formula *expr.Node, n int) (bool, error) {
	t, err := d.roundTruss(n)
	if err != nil {
		return false, err
	}
	env, bits := d.at([]int{n}, t.numbers), decimal.Bits(RoundDigits)
	if t.Mechanism != nil {
		_, err := env.Eval(formula)
		return errors.Is(err, expr.ErrUndefined), nil
	}
	load, sums := j.terms(t.Truss)
	wanted, err := d.precisely(t, load, sums, j.indices != nil)
	if err != nil {
		return false, err
	}
	encloser := expr.NewEncloser(4*bits, nil)
	for k, terms := range sums {
		for i, name := range j.indices {
			env.Set(name, rational.Whole(t.Truss.Bars[terms[0].Target].Index.Ints()[i]))
		}
		got, err := encloser.EncloseAt(env, formula)
		// The numbers for the symbols are a few units, so what is smaller than all the digits is zero.
		isZero := func(exponent int) bool { return exponent < -2*int(bits) }
		bothZero := err == nil && isZero(got.Exponent()) && (wanted[k].Sign() == 0 || isZero(wanted[k].MantExp(nil)))
		if err != nil || !bothZero && (got.Bits() < int(bits) || !decimal.Agree(got.Middle(), wanted[k], bits)) {
			return false, nil
		}
	}
	return true, nil
}

// precisely returns the sums of some terms, or the forces in their bars.
func (d *deriver) precisely(t *roundTruss, load string, sums [][]family.Term, ofBars bool) (numbers []*big.Float, _ error) {
	const spare = 10 // digits
	if !ofBars {
		answers, err := stiffness.Precise(d.ctx, t.Truss, RoundDigits+spare, stiffness.Question{Load: load, Terms: append([]family.Term{}, sums[0]...)})
		return append(answers, stiffness.Answer{})[0].Numbers, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.answers[load] == nil {
		answers, err := stiffness.Precise(d.ctx, t.Truss, RoundDigits+spare, stiffness.Question{Load: load})
		if err != nil {
			return nil, err
		}
		t.answers[load] = answers[0].Numbers
	}
	for _, terms := range sums {
		numbers = append(numbers, t.answers[load][t.Truss.Dim*len(t.Truss.Joints)+terms[0].Target])
	}
	return numbers, nil
}

// redundantNames takes a name for a lone redundant, and one for each of several.
func redundantNames(style *typeset.Style) (names []string) {
	for range 1 + statics.MaxRedundancy {
		names = append(names, style.Fresh("X"))
	}
	return names
}

// atFixedOrder returns the formulas in the order of a round family, at the value that a setting has
// given it, or nil if there are none. The exact values of that one truss are far longer.
func atFixedOrder(ctx context.Context, f *family.Family, results []family.Result, options Options) []Outcome {
	free, n, ok := f.Freed()
	if !ok || !circle.HasAngles(free) {
		return nil
	}
	options.NoProof = true
	outcomes, err := withDeriver(ctx, free.Only(results), options, func(d *deriver) ([]Outcome, error) {
		d.round.also = []int{n}
		return d.runAll(d.resultJobs(results))
	})
	for k, o := range outcomes {
		if o.Formula == nil || o.Formula.At(free.Orders[0].Name, n) == nil {
			return nil
		}
		formula := o.Formula.At(free.Orders[0].Name, n)
		outcomes[k] = Outcome{Name: o.Name, Quantity: o.Quantity, Formula: formula, Digits: o.Digits, CrossChecked: [][]int{{}}}
		outcomes[k].Redundants = redundantsAt(o.Redundants, free.Orders[0].Name, n)
		outcomes[k].Verified, outcomes[k].Unproved = [][]int{{}}, "it comes from a formula for joints on a circle, which the checker does not take"
	}
	if err != nil {
		return nil
	}
	return outcomes
}
