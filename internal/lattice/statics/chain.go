package statics

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// Sweep says how the self-stresses of a family are chosen, alike at all orders.
type Sweep struct {
	// FromFar starts at the joint that is farthest from the first, and not at the first.
	FromFar bool
	// Apart sets those apart that reach right over another, as a thrust between two pins does.
	Apart bool
}

// Chain is the self-stresses of a truss that has many.
type Chain struct {
	// Links follow one another along the truss. Each acts only on its neighbours, as a rule.
	Links []Sparse
	// Spanning are those that are set apart.
	Spanning []Sparse

	stresses         []stress
	linked, spanning []int            // their redundants
	flexibility      []rational.Value // l³/EF of each class of bars
}

// AnalyseChain is Analyse for any redundancy. Of the force method, the result has only Load, Unit and Gauge.
func (s *System) AnalyseChain(lengths Lengths, how Sweep) *Analysis {
	a := &Analysis{System: s, Lengths: lengths, loads: map[string]*loaded{}, gauges: map[string]Gauge{}, Chain: &Chain{}}
	if s.Freedoms() > 0 {
		return a
	}
	c := a.Chain
	c.stresses = s.sweep(how.FromFar)
	for k, length := range lengths { // with none, the chain has no Work
		c.flexibility = append(c.flexibility, length.Pow(3).Div(s.List[k].Stiffness))
	}
	latest := -1 // start of a self-stress so far
	spans, shared := make([]bool, len(c.stresses)), map[int]int{}
	for k, x := range c.stresses {
		spans[k], latest = how.Apart && x.first <= latest, max(latest, x.first)
		x = x.thinned(c.stresses[:k])
		c.stresses[k] = x
		for i := 0; i < len(x.Sparse) && !spans[k]; i++ {
			shared[x.Sparse[i].Index]++
		}
	}
	var model stress // the second link, which is past the end panel as a rule
	for k, links := 0, 0; k < len(c.stresses) && links < 2; k++ {
		if !spans[k] {
			model, links = c.stresses[k], links+1
		}
	}
	for k, x := range c.stresses {
		if !spans[k] {
			c.stresses[k] = x.cutLike(model, shared, c.stresses[:k])
			c.Links, c.linked = append(c.Links, c.stresses[k].Sparse), append(c.linked, c.stresses[k].redundant)
			continue
		}
		// Any multiple of the others could be added, so it is taken as a state of the primary system.
		for _, other := range slices.Backward(c.stresses[:k]) {
			if multiple := x.At(other.redundant); !multiple.IsZero() {
				x.Sparse = x.less(multiple, other.Sparse)
			}
		}
		c.Spanning, c.spanning = append(c.Spanning, x.Sparse), append(c.spanning, x.redundant)
	}
	return a
}

// thinned returns x less whatever multiples of the last few others leave it fewer members.
func (x stress) thinned(earlier []stress) stress {
	const few = 6 // as many as a panel of a lattice has
	for _, other := range slices.Backward(earlier[max(0, len(earlier)-few):]) {
		if 2*x.shared(other) <= len(other.Sparse) {
			continue
		}
		for _, e := range other.Sparse {
			if multiple := x.At(e.Index); !multiple.IsZero() {
				if thinner := x.less(multiple.Div(e.Value), other.Sparse); len(thinner) < len(x.Sparse) {
					x.Sparse = thinner
				}
			}
		}
	}
	return x
}

// shared counts the members that two self-stresses have in common.
func (x stress) shared(other stress) (count int) {
	for _, e := range other.Sparse {
		if !x.At(e.Index).IsZero() {
			count++
		}
	}
	return count
}

// Linked returns the redundant of each link of the chain.
func (a *Analysis) Linked() (list []Redundant) {
	for _, col := range a.Chain.linked {
		list = append(list, a.member(col))
	}
	return list
}

// IsWide reports whether a self-stress in the middle of the chain shares a bar with more than its two neighbours.
func (a *Analysis) IsWide() bool {
	links := a.Chain.Links
	for k := len(links) / 3; k < 2*len(links)/3; k++ {
		for _, other := range links[min(k+2, len(links)):] {
			if slices.ContainsFunc(other, func(e sparse.Entry) bool { return e.Index < len(a.of) && !links[k].At(e.Index).IsZero() }) {
				return true
			}
		}
	}
	return false
}

// ownMember returns the place in x of the last member that no other self-stress has, or −1.
func (x stress) ownMember(shared map[int]int) int {
	for k, e := range slices.Backward(x.Sparse) {
		if shared[e.Index] == 1 {
			return k
		}
	}
	return -1
}

// cutLike returns x with a redundant that no other self-stress has, and if it can with the same as a
// model. Cutting those leaves each panel rigid by itself, and so a primary system with plain laws.
func (x stress) cutLike(model stress, shared map[int]int, earlier []stress) stress {
	at := model.ownMember(shared)
	if at < 0 || len(x.Sparse) != len(model.Sparse) || shared[x.Sparse[at].Index] > 1 {
		at = x.ownMember(shared)
	}
	if at < 0 || slices.ContainsFunc(earlier, func(other stress) bool { return !other.At(x.Sparse[at].Index).IsZero() }) {
		return x
	}
	x.Sparse, x.redundant = Sparse{}.less(x.Sparse[at].Value.Inv().Neg(), x.Sparse), x.Sparse[at].Index
	return x
}

// release takes the multiples of the self-stresses out of a state that leave its redundants idle.
func (c *Chain) release(values []rational.Value) {
	for _, x := range slices.Backward(c.stresses) {
		if multiple := values[x.redundant]; !multiple.IsZero() {
			for _, e := range x.Sparse {
				values[e.Index] = values[e.Index].Sub(e.Value.Mul(multiple))
			}
		}
	}
}

// Work returns the Maxwell–Mohr sum of a state and a self-stress of the chain.
func (a *Analysis) Work(state State, x Sparse) rational.Value {
	var terms []rational.Value
	for _, p := range state {
		var sums []rational.Value
		var classes []int32
		for _, e := range x {
			if e.Index >= len(a.Truss.Bars) || p.Values[e.Index].IsZero() {
				continue
			}
			at := slices.IndexFunc(classes, func(class int32) bool { return a.Chain.flexibility[class].Equal(a.Chain.flexibility[a.of[e.Index]]) })
			if at < 0 {
				at, classes, sums = len(sums), append(classes, a.of[e.Index]), append(sums, rational.Value{})
			}
			sums[at] = sums[at].Add(p.Values[e.Index].Mul(e.Value).Scale(a.Weight(e.Index)))
		}
		for k, class := range classes {
			sums[k] = sums[k].Mul(a.Chain.flexibility[class])
		}
		terms = append(terms, rational.Sum(sums).Mul(p.Factor))
	}
	return rational.Sum(terms)
}

// ChainClasses returns how many classes of bars the links of the chain have between them.
func (a *Analysis) ChainClasses() int {
	seen := map[int32]bool{}
	for _, x := range a.Chain.Links {
		for _, e := range x {
			if e.Index < len(a.of) {
				seen[a.of[e.Index]] = true
			}
		}
	}
	return len(seen)
}

// ChainWidth returns the greatest distance along the chain between two self-stresses that share a bar.
func (a *Analysis) ChainWidth() (width int) {
	first := map[int]int{}
	for k, x := range a.Chain.Links {
		for _, e := range x {
			if _, seen := first[e.Index]; !seen {
				first[e.Index] = k
			}
			if e.Index < len(a.of) {
				width = max(width, k-first[e.Index])
			}
		}
	}
	return width
}
