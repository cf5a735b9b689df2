package samples

import (
	"fmt"
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// sampler returns what the fit sees of a table at each point.
func (s *Sampler) sampler(t *Table) func(point []int) (piecewise.Form, error) {
	stretches := sync.OnceValue(func() bool { return s.cycleGrows(t) })
	return func(point []int) (piecewise.Form, error) {
		form, err := s.At(t, point, false)
		if err == nil && search.Cycle(form) >= search.LongCycle && stretches() {
			return s.At(t, point, true)
		}
		return form, err
	}
}

// At returns a table's entries at a point, as a form in its indices.
func (s *Sampler) At(t *Table, point []int, stretches bool) (piecewise.Form, error) {
	r, err := s.read(t, point, false)
	if err != nil || r.void {
		return piecewise.Point(piecewise.Sample{Void: true}), err
	}
	t.sizes.Store(fmt.Sprint(point), len(r.entries))
	return search.Table(s.ctx, t.Indices, r.entries, stretches), s.ctx.Err()
}

// cycleGrows reports whether the cycle along a group stretches with the order. A true
// period may show only in part at the lower order, but then it grows by a whole factor.
func (s *Sampler) cycleGrows(t *Table) bool {
	// Chosen by trial: high enough for a long cycle to show, and low enough to solve in
	// symbols. They are 12 apart so as to be in one class of the usual periods.
	const lower, higher = 18, 30
	for parity := 0; parity < 2 && len(s.Family.Orders) > 0 && !s.tooCostly(t)(s.Shifted(higher+parity)); parity++ {
		low, _ := s.At(t, s.Shifted(lower+parity), false)
		high, _ := s.At(t, s.Shifted(higher+parity), false)
		if search.Cycle(low) >= search.LongCycle && search.Cycle(high) > search.Cycle(low) && search.Cycle(high)%search.Cycle(low) != 0 {
			return true
		}
	}
	return false
}
