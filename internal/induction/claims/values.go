package claims

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/source"
)

// Precision is the significant digits of a comparison that cannot be exact.
const Precision = 60

// byValues judges a claim for which there is no derived formula, by solving a run of orders.
func (j *judge) byValues(v *Verdict) error {
	f := j.family
	result := f.Results()[slices.IndexFunc(f.Results(), func(r model.Result) bool { return r.Name() == v.Claim.Result })]
	v.Basis, v.Holds = Values, true
	var mechanism *statics.Mechanism
	run := j.run()
	if j.hasPositions() {
		run = j.firstOrders()
	}
	for k, orders := range run {
		points, err := j.pointsAt(orders)
		if err != nil {
			return err
		}
		for _, point := range points {
			if applies, _ := j.env(j.fix(point)).Holds(j.when); !applies {
				continue
			}
			err = j.byValueAt(v, result, point, k)
			if !errors.As(err, &mechanism) && (err != nil || !v.Holds) {
				return err
			}
		}
	}
	if len(v.Compared) == 0 && mechanism == nil {
		return source.Errorf(v.Claim.Pos, "no formula was derived, and the claim speaks of none of the orders that are solved in its place")
	}
	if len(v.Compared) == 0 {
		return mechanism
	}
	return nil
}

// byValueAt solves the truss at a point, whose orders come at some step of the run, and enters the comparison in a verdict.
func (j *judge) byValueAt(v *Verdict, result model.Result, point []int, step int) error {
	// The first orders are solved in symbols, which gives a failure worth reading.
	f := j.family
	g, orders := placed(f, point)
	if t, err := g.Build(orders...); err != nil || step >= 3 || t.Excess() > 2 {
		f = f.WithNumbers(scatter(f, step))
		g, _ = placed(f, point)
	}
	t, err := g.Build(orders...)
	if err != nil {
		return err
	}
	numbers, err := lattice.Results(j.ctx, t, []model.Result{result}, nil, 4, Precision+5)
	if err != nil {
		return err
	}
	right := numbers[0]
	env := g.Env(orders...)
	env.Roomy = true
	claimed, err := env.Eval(v.Claim.Formula)
	v.Holds = err == nil && equal(claimed, right.Value, g)
	v.Compared = slices.CompactFunc(append(v.Compared, orders), slices.Equal)
	if bits := decimal.Bits(Precision) - 40; !right.Exact && err == nil {
		v.Basis = Digits
		v.Holds = decimal.Agree(eval.Approximate(claimed, 2*bits), eval.Approximate(right.Value, 2*bits), bits)
	}
	if v.Holds {
		return nil
	}
	v.At, v.Numbers = point, f.Settings[len(j.family.Settings):]
	v.Earliest = j.isEarliest(point, v.Compared)
	j.showValues(v, f, right.Value)
	if !right.Exact {
		v.Right.Branches[0].Body = notation.Digits(eval.Decimal(right.Value, Precision))
	}
	return nil
}

// run returns the orders to compare at: the first ones, and those round each landmark.
func (j *judge) run() (points [][]int) {
	const farthest = 2000
	least := j.family.Least()
	switch len(least) {
	case 0:
		return [][]int{{}}
	case 2:
		for k := range 36 {
			points = append(points, []int{least[0] + k/6, least[1] + k%6})
		}
		return points
	}
	var list []int
	for k := range 40 {
		list = append(list, least[0]+k)
	}
	for _, mark := range append(landmarks.Of(j.ctx, j.family), 100) {
		if mark >= least[0] && mark < farthest {
			list = append(list, mark, mark+1, mark+2)
		}
	}
	slices.Sort(list)
	for _, n := range slices.Compact(list) {
		points = append(points, []int{n})
	}
	return points
}
