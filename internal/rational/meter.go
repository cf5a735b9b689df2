package rational

import "github.com/trussform/trussform/internal/parallel/budget"

// Meter returns the meter that x is under, or nil.
func (x Value) Meter() *budget.Meter {
	if x.shape == nil {
		return nil
	}
	return meterOf(x.shape.num, x.shape.den)
}

// meterOf returns the first active meter on a variable of some polynomials, or nil.
func meterOf(polys ...Poly) *budget.Meter {
	for _, p := range polys {
		for _, t := range p {
			for _, f := range t.Mono {
				if m := f.Var.Meter.Active(); m != nil {
					return m
				}
			}
		}
	}
	return nil
}
