package statics

import (
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// Free lengthenings and settlements upset no equilibrium. They enter only through virtual work: a
// state does the work Σ S·e on the lengthenings e, less that of its reactions on the settlements.
// That work is added to each Maxwell–Mohr sum of the load.

// loaded is a load case on the primary system.
type loaded struct {
	state State
	// imposed has, for each bar and link, the work of a unit of its unknown.
	imposed Column
	motions [][]Column // once they are asked for
}

func (a *Analysis) loaded(name string) *loaded {
	if _, ok := a.loads[name]; !ok {
		forces := a.Truss.JointForces(name, func(bar int) rational.Value { return a.Length(bar, a.Lengths) })
		a.loads[name] = &loaded{state: a.primary(a.Balance(forces)), imposed: a.impose(a.Truss.Loads[name])}
	}
	return a.loads[name]
}

func (a *Analysis) impose(c family.LoadCase) (imposed Column) {
	t := a.Truss
	add := func(col int, work rational.Value) {
		if work.IsZero() {
			return
		}
		shape := work.Shape()
		if len(imposed) >= mostParts {
			shape = work.One()
		}
		values := imposed.part(shape, len(t.Bars)+len(t.Links))
		values[col] = values[col].Add(work.Div(shape))
	}
	for _, l := range c.Lengthenings {
		class, ratio := a.Of(l.Bar)
		add(l.Bar, l.Strain.Mul(a.List[class].Square()).Scale(ratio.Mul(ratio)))
		add(l.Bar, l.Misfit.Mul(a.Length(l.Bar, a.Lengths)))
	}
	for _, s := range c.Settlements {
		for k, link := range t.Links {
			if link.Joint == s.Joint {
				add(len(t.Bars)+k, a.links[k].Dot(s.Vector).Neg())
			}
		}
	}
	return imposed
}

// Load returns the state of the primary system under a load case.
func (a *Analysis) Load(name string) State { return a.loaded(name).state }

// Imposed returns the work of a state on the lengthenings and settlements of a load case.
func (a *Analysis) Imposed(load string, state State) rational.Value {
	if a.Truss.Loads[load].IsOfForces() {
		return rational.Value{}
	}
	return dot(a.loaded(load).imposed, state)
}

func dot(a, b Column) (total rational.Value) {
	for _, p := range a {
		for _, q := range b {
			var terms []rational.Value
			for k, x := range p.Values {
				if !x.IsZero() && !q.Values[k].IsZero() {
					terms = append(terms, x.Mul(q.Values[k]))
				}
			}
			total = total.Add(rational.Sum(terms).Mul(p.Factor).Mul(q.Factor))
		}
	}
	return total
}

// Shift returns how far the primary system moves under a load case, along the forces that a state balances.
func (a *Analysis) Shift(load string, state State) rational.Value {
	return a.Mohr().Add(a.Load(load), state).Total(a.Lengths).Add(a.Imposed(load, state))
}

// Gaps returns δ_k0: how far each cut redundant opens under a load case.
func (a *Analysis) Gaps(load string) (gaps []rational.Value) {
	for _, selfStress := range a.selfStress {
		gaps = append(gaps, a.Shift(load, selfStress))
	}
	return gaps
}

// Motions returns the displacements of the primary system, axis by axis: first under a load case, and
// then in each self-stress.
func (a *Analysis) Motions(load string) [][]Column {
	l := a.loaded(load)
	if l.motions != nil {
		return l.motions
	}
	for k, state := range append([]State{l.state}, a.selfStress...) {
		stretches := a.stretches(state, a.Lengths)
		if k == 0 {
			stretches = append(stretches, l.imposed...)
		}
		for at, p := range stretches {
			// The cuts take up what would not fit.
			stretches[at].Values = slices.Clone(p.Values)
			for r, col := range a.redundant {
				gap := dot(Column{{rational.Whole(1), p.Values}}, a.selfStress[r])
				stretches[at].Values[col] = p.Values[col].Sub(gap)
			}
		}
		l.motions = append(l.motions, a.displacements(stretches))
	}
	return l.motions
}

// Displacements returns the true motion of every joint under a load case, axis by axis.
func (a *Analysis) Displacements(load string) []Column {
	return a.displacements(append(a.stretches(a.Compatible(load), a.Lengths), a.loaded(load).imposed...))
}

// Squares is the sum of the squares of some displacements, taken apart. With y the vector 1, X₁, X₂ …
// of the redundants, it is y·Products·y.
type Squares struct {
	Products, Delta [][]rational.Value
	Gaps            []rational.Value
}

// Squares returns that of some terms under a load case.
func (a *Analysis) Squares(load string, terms []family.Term) Squares {
	var along []Column // for each motion, the displacement along each term
	for _, motion := range a.Motions(load) {
		var parts Column
		for axis, column := range motion {
			for _, p := range column {
				values := parts.part(p.Factor, len(terms))
				for k, term := range terms {
					values[k] = values[k].Add(p.Values[term.Target].Mul(term.Along[axis]).Scale(p.Factor.Coef()))
				}
			}
		}
		along = append(along, parts)
	}
	s := Squares{Products: make([][]rational.Value, len(along)), Delta: a.delta, Gaps: a.Gaps(load)}
	for k, u := range along {
		for _, v := range along {
			s.Products[k] = append(s.Products[k], dot(u, v))
		}
	}
	return s
}

// Total puts the sum together. It fails only if δ is singular.
func (s Squares) Total() (total rational.Value, ok bool) {
	y := []rational.Value{rational.Whole(1)}
	if len(s.Delta) > 0 {
		y[0] = rational.Determinant(s.Delta)
	}
	if y[0].IsZero() {
		return total, false
	}
	for k := range s.Delta {
		replaced := slices.Clone(s.Delta)
		replaced[k] = s.Gaps
		y = append(y, rational.Determinant(replaced).Neg())
	}
	for k, row := range s.Products {
		for l, product := range row {
			total = total.Add(product.Mul(y[k]).Mul(y[l]))
		}
	}
	return total.Div(y[0].Pow(2)), true
}

// Reloaded returns the analysis of the same bars and supports with other loads and finds.
func (a *Analysis) Reloaded(t *family.Truss) *Analysis {
	system, other := *a.System, *a
	system.Truss = t
	other.System, other.loads, other.gauges = &system, map[string]*loaded{}, map[string]Gauge{}
	return &other
}
