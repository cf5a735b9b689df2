package rational

import "github.com/trussform/trussform/internal/parallel/budget"

// Under returns x with a meter on its variables. Long arithmetic on the result, and on
// all that is made from it, stops when the meter says so.
func (x Value) Under(m *budget.Meter) Value {
	if m == nil || x.shape == nil || x.Meter() == m {
		return x
	}
	return Value{x.coef, &shape{x.shape.num.under(m), x.shape.den.under(m)}}
}

func (p Poly) under(m *budget.Meter) Poly {
	if p.IsConst() {
		return p
	}
	metered := map[string]*Var{}
	for _, v := range p.Vars() {
		copied := *v
		copied.meter = m
		metered[v.Name] = &copied
	}
	z := make(Poly, len(p))
	for i, t := range p {
		z[i].Coef = t.Coef
		for _, f := range t.Mono {
			z[i].Mono = append(z[i].Mono, Power{metered[f.Var.Name], f.Exp})
		}
	}
	return z
}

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
				if m := f.Var.meter.Active(); m != nil {
					return m
				}
			}
		}
	}
	return nil
}
