package induction

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// A truss with joints on a circle is solved in symbols for all large orders, by package circle. This
// file takes those formulas down to the least order. Exact values among so many cosines are slow, so
// each order is compared with the stiffness method, to many digits. One that differs gets its exact value.

const (
	// roundOrders is how many orders in a row are compared. Strands overlap, and sin(kπ/n) vanishes, only at fewer.
	roundOrders = 10
	// roundFar is one more order in each class, or the next after it.
	roundFar = 23
)

// round is what the jobs of such a family share.
type round struct {
	classes func() ([]circle.Class, error)
	also    []int // orders that are compared besides the usual ones
	// late gives the orders beyond the first ones at which the pattern can change, as where a load
	// on a fixed joint passes the joint that is measured.
	late func() []int
}

func (d *deriver) newRound() *round {
	r := &round{}
	r.late = sync.OnceValue(func() []int {
		isEarly := func(n int) bool { return n < d.family.Orders[0].Least+roundOrders }
		return slices.DeleteFunc(landmarks.Of(d.ctx, d.family), isEarly)
	})
	r.classes = sync.OnceValues(func() ([]circle.Class, error) {
		c, err := circle.Read(d.ctx, d.family)
		if err != nil {
			return nil, err
		}
		return c.Solve(func(class cells.Variable) (int, error) {
			t, err := d.fineTruss([]int{nextInClass(d.family.Orders[0].Least+roundOrders/2, class)})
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

// runRound is run for such a family.
func (d *deriver) runRound(j *job) (Outcome, error) {
	j.begin()
	defer j.idle.Store(true)
	o := j.outcome()
	o.Digits = ComparedDigits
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
		return search.Failf("the joints lie on a curve%s", j.instead("; `trussform solve` gives the forces at any one order"))
	}
	classes, err := d.round.classes()
	if err != nil {
		o.sharedFailure = true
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
	points = slices.Compact(slices.Sorted(slices.Values(slices.Concat(points, d.round.also, d.round.late()))))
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
		t, _ := d.fineTruss([]int{n}) // it has been built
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
		right[k], err = d.agreesInDigits(j, node, []int{points[k]})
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

// redundantNames takes a name for a lone redundant, and one for each of several.
func redundantNames(style *typeset.Style) (names []string) {
	for range 1 + statics.MaxRedundancy {
		names = append(names, style.Fresh("X"))
	}
	return names
}

// atFixedOrder returns the formulas in the order of a round family, or of one with many redundants or a position, at the value that a setting has
// given it, or nil if there are none. The exact values of that one truss are far longer.
func atFixedOrder(ctx context.Context, f *family.Family, results []model.Result, options Options) []Outcome {
	free, n, ok := f.Freed()
	if !ok {
		return nil
	}
	isRound := circle.HasAngles(free)
	moves := len(f.Only(results).Positions) > 0
	if t, err := f.Build(); !isRound && (err != nil || !moves && t.Excess() <= statics.MaxRedundancy) {
		return nil
	}
	options.NoProof, options.Found = options.NoProof || isRound, nil
	outcomes, err := withDeriver(ctx, free.Only(results), options, func(d *deriver) ([]Outcome, error) {
		if d.round != nil {
			d.round.also = []int{n}
		}
		return d.runAll(d.resultJobs(results))
	})
	for k, o := range outcomes {
		// A small truss can be solved by itself, which is better than a formula that is not proved.
		if o.Formula == nil || moves && !o.Chained && !o.Rigid || atOrder(free, o, n) == nil {
			return nil
		}
		formula := atOrder(free, o, n)
		if len(o.Positions) == 0 {
			formula.Branches[0].When = nil
		}
		if !isRound {
			outcomes[k] = Outcome{Name: o.Name, Quantity: o.Quantity, Positions: o.Positions, Formula: formula, Proof: o.Proof, Chained: true}
			continue
		}
		outcomes[k] = Outcome{Name: o.Name, Quantity: o.Quantity, Formula: formula, Digits: o.Digits, CrossChecked: [][]int{{}}}
		outcomes[k].Redundants = redundantsAt(o.Redundants, free.Orders[0].Name, n)
		outcomes[k].Verified, outcomes[k].Unproved = [][]int{{}}, "it comes from a formula for joints on a circle, which the checker does not take"
	}
	if err != nil {
		return nil
	}
	return outcomes
}
