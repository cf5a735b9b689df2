package statics

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// The force method. With self-stress states s₁ … s_r, a load's state is s₀ + Σ X_k s_k,
// where δ·X = −(δ_10 … δ_r0) and δ_kl is the Maxwell–Mohr sum of s_k and s_l. So every
// result has the form
//
//	primary − Σ (δ⁻¹)_kl · coupling_kl
//
// and each of those ingredients, unlike the result, follows a simple law in the order.

// MaxRedundancy is the most redundants that are carried in symbols. A result holds the
// determinant of δ, which swells fast with their number; the bound is a judgement.
const MaxRedundancy = 6

// Ingredients is a result taken apart. In a determinate truss it is Primary alone.
type Ingredients struct {
	Primary  rational.Value
	Delta    [][]rational.Value
	Coupling [][]rational.Value
}

// Total puts the ingredients together. It fails only if δ is singular, which no real truss has.
func (in Ingredients) Total() (rational.Value, bool) {
	r := len(in.Delta)
	if r == 0 {
		return in.Primary, true
	}
	// By Cramer's rule, which needs one division only.
	det := rational.Determinant(in.Delta)
	if det.IsZero() {
		return det, false
	}
	num := in.Primary.Mul(det)
	for k := range r {
		replaced := slices.Clone(in.Delta)
		replaced[k] = in.Coupling[k]
		num = num.Sub(rational.Determinant(replaced))
	}
	return num.Div(det), true
}

// Analysis works out the results of one truss that is not a mechanism, sharing the
// states that they have in common. It serves one goroutine.
type Analysis struct {
	*System
	Lengths Lengths
	Chain   *Chain // nil unless it comes from AnalyseChain

	selfStress []State
	redundant  []int // the column that is 1 in each self-stress, and 0 in the others
	delta      [][]rational.Value
	loads      map[string]*loaded
	gauges     map[string]Gauge
	peeling    *Peeling
	holds      []State
	holdsAt    map[GroupAxis]map[int][]Density
}

// Analyse prepares the force method. The redundancy must not exceed MaxRedundancy. Of a mechanism
// it can give only the self-stresses.
func (s *System) Analyse(lengths Lengths) *Analysis {
	a := &Analysis{System: s, Lengths: lengths, loads: map[string]*loaded{}, gauges: map[string]Gauge{}}
	if s.Freedoms() > 0 {
		return a
	}
	for _, state := range a.SelfStresses() {
		a.delta = append(a.delta, a.gaps(state))
	}
	return a
}

// SelfStresses returns a basis of the states that balance no load.
func (a *Analysis) SelfStresses() []State {
	s := a.System
	if len(a.selfStress) == s.Redundancy() {
		return a.selfStress
	}
	// The redundants are the last supports, then the last bars, that can be spared. That
	// rule depends on the file alone, so each order gets the same primary system.
	basis := s.lu.Null()
	for col := len(s.Truss.Bars) + len(s.links) - 1; len(a.redundant) < len(basis); col-- {
		done := len(a.redundant)
		k := done + slices.IndexFunc(basis[done:], func(x []rational.Value) bool { return isPivot(x[col]) })
		if k < done {
			continue
		}
		basis[done], basis[k] = basis[k], basis[done]
		pivot := basis[done]
		inverse := basis[done][col].Inv()
		for i, v := range pivot {
			pivot[i] = v.Mul(inverse)
		}
		for other, x := range basis {
			if other != done {
				release(x, pivot, col)
			}
		}
		a.redundant = append(a.redundant, col)
	}
	for _, x := range basis {
		a.selfStress = append(a.selfStress, State{{rational.Whole(1), x}})
	}
	return a.selfStress
}

// Peel is the function of that name, remembered. All calls must have one plan.
func (a *Analysis) Peel(ctx context.Context, plan Plan) (Peeling, bool) {
	if a.peeling == nil {
		peeling, _ := Peel(ctx, a.Truss, plan)
		if ctx.Err() != nil { // a later call may have more time
			return Peeling{}, false
		}
		a.peeling = &peeling
		for hold := range slices.Chunk(peeling.Holds, 1) {
			a.holds = append(a.holds, a.Unit(hold))
		}
	}
	return *a.peeling, a.peeling.Steps != nil
}

// Holds returns the state under each hold of the peeling, once that is made.
func (a *Analysis) Holds() []State { return a.holds }

// HoldsAt returns, by joint, the holds of a group for an axis. All calls must have one plan.
func (a *Analysis) HoldsAt(ctx context.Context, plan Plan, of GroupAxis) (map[int][]Density, bool) {
	if holds, known := a.holdsAt[of]; known {
		return holds, true
	}
	if a.holdsAt == nil {
		a.holdsAt = map[GroupAxis]map[int][]Density{}
	}
	peeling, ok := a.Peel(ctx, plan)
	if !ok {
		return nil, false
	}
	if plan.Exchange != nil {
		byAxis, ok := plan.Exchange.apply(ctx, a.Truss)
		for axis, holds := range byAxis {
			a.holdsAt[GroupAxis{plan.Exchange.Group, axis}] = holds
		}
		return a.holdsAt[of], ok
	}
	holds, ok := peeling.holdsInBlocks(ctx, a.Truss, of)
	if ok {
		a.holdsAt[of] = holds
	}
	return holds, ok
}

// isPivot reports whether v is certainly not zero. Each self-stress has such an entry.
func isPivot(v rational.Value) bool {
	zero, decided := eval.IsZero(v)
	return decided && !zero
}

// release takes from x the multiple of a self-stress that makes x[col] zero.
func release(x, selfStress []rational.Value, col int) {
	if multiple := x[col]; !multiple.IsZero() {
		for i, v := range selfStress {
			x[i] = x[i].Sub(v.Mul(multiple))
		}
	}
}

// primary moves a fresh state to the primary system, in which the redundants carry nothing.
func (a *Analysis) primary(state State) State {
	for _, p := range state {
		if a.Chain != nil {
			a.Chain.release(p.Values)
		}
		for k, col := range a.redundant {
			release(p.Values, a.selfStress[k][0].Values, col)
		}
	}
	return state
}

// gaps returns δ_k0: how far each cut redundant opens in a state.
func (a *Analysis) gaps(state State) []rational.Value {
	gaps := make([]rational.Value, len(a.selfStress))
	for k, other := range a.selfStress {
		gaps[k] = a.Mohr().Add(state, other).Total(a.Lengths)
	}
	return gaps
}

// Unit returns the state of the primary system under the unit forces of some terms.
func (a *Analysis) Unit(terms []family.Term) State { return a.primary(a.System.Unit(terms)) }

// Gauge returns what reads a find of displacements, or of forces and reactions, off a state.
func (a *Analysis) Gauge(r model.Result) Gauge {
	if terms := a.Truss.Finds[r.Find]; a.gauges[r.Find] == nil && r.Quantity == model.Displacement {
		unit := a.Unit(terms)
		a.gauges[r.Find] = func(state State) rational.Value { return a.Mohr().Add(state, unit).Total(a.Lengths) }
	} else if a.gauges[r.Find] == nil {
		a.gauges[r.Find] = func(state State) (sum rational.Value) {
			for _, term := range terms {
				if term.Quantity == model.BarForce {
					sum = sum.Add(state.At(term.Target).Mul(a.Length(term.Target, a.Lengths)))
					continue
				}
				for axis, r := range a.Reactions(state, []int{term.Target}) {
					sum = sum.Add(r[0].Mul(term.Along[axis]))
				}
			}
			return sum
		}
	}
	return a.gauges[r.Find]
}

// Ingredients returns a result taken apart. The only error is that of a cancelled context.
func (a *Analysis) Ingredients(ctx context.Context, r model.Result) (Ingredients, error) {
	if r.Quantity != model.Flexibility {
		in := a.Read(r.Load, a.Gauge(r))
		if r.Quantity == model.Displacement && !a.Truss.Loads[r.Load].IsOfForces() {
			in.Primary = in.Primary.Add(a.Imposed(r.Load, a.Unit(a.Truss.Finds[r.Find])))
		}
		return in, ctx.Err()
	}
	in, own := a.blank(), a.Mohr()
	for term := range slices.Chunk(a.Truss.Finds[r.Find], 1) {
		if err := ctx.Err(); err != nil {
			return in, err
		}
		unit := a.Unit(term)
		own.Add(unit, unit)
		gaps := a.gaps(unit)
		in.couple(gaps, gaps)
	}
	in.Primary = own.Total(a.Lengths)
	return in, nil
}

// Gauge reads a quantity off a state, and is linear in the state.
type Gauge func(State) rational.Value

// Read returns the ingredients of a quantity of the forces under a load case.
func (a *Analysis) Read(load string, gauge Gauge) Ingredients {
	in := a.blank()
	in.Primary = gauge(a.Load(load))
	readings := make([]rational.Value, len(a.selfStress))
	for k, other := range a.selfStress {
		readings[k] = gauge(other)
	}
	in.couple(readings, a.Gaps(load))
	return in
}

func (a *Analysis) blank() Ingredients {
	in := Ingredients{Delta: a.delta}
	for range a.delta {
		in.Coupling = append(in.Coupling, make([]rational.Value, len(a.delta)))
	}
	return in
}

func (in *Ingredients) couple(readings, gaps []rational.Value) {
	for k, x := range readings {
		for l, y := range gaps {
			in.Coupling[k][l] = in.Coupling[k][l].Add(x.Mul(y))
		}
	}
}

// Redundants returns the self-stress states, and for each the ingredients of its
// multiple X under a load case.
func (a *Analysis) Redundants(load string) ([]State, []Ingredients) {
	var multiples []Ingredients
	for _, col := range a.redundant {
		multiples = append(multiples, a.Read(load, func(state State) rational.Value { return state.At(col) }))
	}
	return a.selfStress, multiples
}

// Redundant is the bar, or else the link, whose unknown is the multiple of a self-stress.
type Redundant struct {
	// Label is that of the bar, or of the joint that the link holds.
	family.Label
	IsLink bool
	// Force is what it carries when its unknown is 1.
	Force model.Vec
}

// Named returns the redundants that a formula may name: all, or those of a chain that span the others.
func (a *Analysis) Named() (list []Redundant) {
	columns := a.redundant
	if a.Chain != nil {
		columns = a.Chain.spanning
	}
	for _, col := range columns {
		list = append(list, a.member(col))
	}
	return list
}

func (a *Analysis) member(col int) Redundant {
	t := a.Truss
	if link := col - len(t.Bars); link >= 0 {
		return Redundant{t.Joints[t.Links[link].Joint].Label, true, a.links[link]}
	}
	return Redundant{Label: t.Bars[col].Label, Force: t.Offset(col)}
}

// Compatible returns the true state under a load case.
func (a *Analysis) Compatible(load string) State {
	state := slices.Clone(a.Load(load))
	states, multiples := a.Redundants(load)
	for k, in := range multiples {
		if x, _ := in.Total(); !x.IsZero() {
			state = append(state, Part{x, states[k][0].Values})
		}
	}
	return state
}
