// Package metering puts values under the meter of a budget.
package metering

import (
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// Under returns x with a meter on its variables. Long arithmetic on the result, and on
// all that is made from it, stops when the meter says so.
func Under(x rational.Value, m *budget.Meter) rational.Value {
	if m == nil || x.Size() == 0 || x.Meter() == m {
		return x
	}
	c, num, den := x.Parts()
	return rational.Quo(under(num, m), under(den, m)).Scale(c)
}

func under(p rational.Poly, m *budget.Meter) rational.Poly {
	metered := map[string]*rational.Var{}
	for _, v := range p.Vars() {
		copied := *v
		copied.Meter = m
		metered[v.Name] = &copied
	}
	z := make(rational.Poly, len(p))
	for i, t := range p {
		z[i].Coef = t.Coef
		for _, f := range t.Mono {
			z[i].Mono = append(z[i].Mono, rational.Power{Var: metered[f.Var.Name], Exp: f.Exp})
		}
	}
	return z
}
