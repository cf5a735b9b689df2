package samples

import (
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// A truss that grows in step with its orders is solved at any of them. One that doubles with
// each, or grows as their product, is solved only up to these sizes. They were chosen by trial,
// for a solve of well under a second.
const (
	mostBarsChecked = 35000
	// mostWorkChecked bounds the bars times the terms of a flexibility, which takes a solve for each.
	mostWorkChecked = 100000
	// mostWorkPlaced bounds the bars times the places of the positions.
	mostWorkPlaced = 1000000
)

// outgrowsOrders reports whether twice the orders give a truss over three times the bars.
func (s *Sampler) outgrowsOrders() bool {
	const steps = 15 // above the least orders; enough for the end panels not to count
	some, _ := s.Family.Size(s.Shifted(steps)...)
	more, _ := s.Family.Size(s.Shifted(2 * steps)...)
	return len(s.Family.Orders) > 0 && (more > 3*some || more == family.MaxItems && some > mostBarsChecked)
}

// tooCostly returns the test of the points that a table should not ask for.
func (s *Sampler) tooCostly(t *Table) func(point []int) bool {
	return func(point []int) bool {
		if !s.growsFast && len(t.Positions) == 0 {
			return false
		}
		bars, terms := s.Family.Size(point...)
		if len(t.Positions) > 0 {
			places, err := s.Family.Only([]model.Result{t.Uses}).Places(point...)
			return err != nil || bars*len(places) > mostWorkPlaced
		}
		return bars > mostBarsChecked || t.Uses.Quantity == model.Flexibility && bars*terms > mostWorkChecked
	}
}
