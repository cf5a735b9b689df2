package induction

import (
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// sampler returns what the fit sees of a job at each point.
func (d *deriver) sampler(j *job) func(point []int) (piecewise.Form, error) {
	stretches := sync.OnceValue(func() bool { return d.cycleGrows(j) })
	return func(point []int) (piecewise.Form, error) {
		form, err := d.table(j, point, false)
		if err == nil && search.Cycle(form) >= search.LongCycle && stretches() {
			return d.table(j, point, true)
		}
		return form, err
	}
}

// table returns a job's entries at a point, as a form in its indices.
func (d *deriver) table(j *job, point []int, stretches bool) (piecewise.Form, error) {
	r, err := d.read(j, point, false)
	if err != nil || r.void {
		return piecewise.Point(piecewise.Sample{Void: true}), err
	}
	return search.Table(d.ctx, j.indices, r.entries, stretches), d.ctx.Err()
}

// cycleGrows reports whether the cycle along a group stretches with the order. A true
// period may show only in part at the lower order, but then it grows by a whole factor.
func (d *deriver) cycleGrows(j *job) bool {
	// Chosen by trial: high enough for a long cycle to show, and low enough to solve in
	// symbols. They are 12 apart so as to be in one class of the usual periods.
	const lower, higher = 18, 30
	for parity := 0; parity < 2 && len(d.family.Orders) > 0 && !d.tooCostly(j)(d.shifted(higher+parity)); parity++ {
		low, _ := d.table(j, d.shifted(lower+parity), false)
		high, _ := d.table(j, d.shifted(higher+parity), false)
		if search.Cycle(low) >= search.LongCycle && search.Cycle(high) > search.Cycle(low) && search.Cycle(high)%search.Cycle(low) != 0 {
			return true
		}
	}
	return false
}
