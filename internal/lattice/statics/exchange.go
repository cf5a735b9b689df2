package statics

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// Exchange is Henneberg's exchange of bars: a group of bars gives way to a link along an axis at
// each joint of a group. It serves a truss in which no few joints stand before the others.
//
// In a rafter whose lower joints are put on rollers, the posts can go. The tension of post i then
// loads the roller of joint i, and that of joint 2i half as much. So with a unit force on joint i
// it leaves ½ on another joint, and is a hold, although i, 2i, 4i … run in cycles without a law.
type Exchange struct {
	Bars string
	GroupAxis
}

// exchanges returns those in which a group of bars is about as large as a group of joints.
func exchanges(t *family.Truss) (list []Exchange) {
	const slack = 4 // the supported joints of a group need no new link
	var groups []string
	for _, joint := range t.Joints {
		if !slices.Contains(groups, joint.Group) {
			groups = append(groups, joint.Group)
		}
	}
	size := map[string]int{}
	for _, bar := range t.Bars {
		size[bar.Group]++
	}
	for _, group := range groups {
		joints := len(jointsOf(t, group))
		for _, bars := range t.Family.BarGroups() {
			for axis := 0; axis < t.Dim && size[bars] <= joints && joints <= size[bars]+slack; axis++ {
				list = append(list, Exchange{bars, GroupAxis{group, axis}})
			}
		}
	}
	return list
}

// apply returns the holds of the joints of the group, for each axis. It fails unless the new
// truss is rigid, and each new link has a bar that loads it more than all other new links together.
func (e Exchange) apply(ctx context.Context, t *family.Truss) ([]map[int][]Density, bool) {
	links := e.links(t)
	primary, ok := newPart(ctx, t, func(bar family.Bar) bool { return bar.Group != e.Bars }, links)
	if !ok || primary.Freedoms() > 0 {
		return nil, false
	}
	first := len(primary.bars) + len(t.Links)
	// onLinks returns the unknowns of the new links, which all have one unit.
	onLinks := func(state State) (unknowns []rational.Value) {
		for k := range links {
			unknowns = append(unknowns, state.At(first+k))
		}
		return unknowns
	}
	holds := make([]map[int][]Density, t.Dim)
	for axis := range holds {
		holds[axis] = map[int][]Density{}
	}
	for k, bar := range t.Bars {
		if bar.Group != e.Bars {
			continue
		}
		state := primary.Balance([]family.Force{{Joint: bar.From, Vector: t.Offset(k)}, {Joint: bar.To, Vector: model.Vec{}.Sub(t.Offset(k))}})
		unknowns := onLinks(state)
		at, found := dominant(unknowns)
		if !found {
			return nil, false
		}
		// This multiple of the state frees the link of the unit force.
		multiple := primary.unit(links[at].Joint, e.Axis).At(first + at).Div(unknowns[at]).Neg()
		hold := []Density{{k, multiple}}
		for _, q := range primary.densities(state) {
			hold = append(hold, Density{q.Bar, q.Value.Mul(multiple)})
		}
		holds[e.Axis][links[at].Joint] = hold
	}
	for axis := range holds {
		if axis == e.Axis {
			continue
		}
		for _, joint := range jointsOf(t, e.Group) {
			state := primary.unit(joint, axis)
			if slices.ContainsFunc(onLinks(state), func(x rational.Value) bool { return !x.IsZero() }) {
				return nil, false
			}
			holds[axis][joint] = primary.densities(state)
		}
	}
	return holds, len(holds[e.Axis]) == len(links)
}

// links returns the new ones: none for a joint that its supports hold along the axis.
func (e Exchange) links(t *family.Truss) (links []family.Link) {
	held := map[int][]model.Vec{}
	for _, link := range t.Links {
		held[link.Joint] = append(held[link.Joint], link.Along)
	}
	along := model.UnitVec(e.Axis)
	for _, joint := range jointsOf(t, e.Group) {
		if implied, _ := family.Implied(held[joint], along); !implied { // the checker judges a doubtful case
			links = append(links, family.Link{Joint: joint, Along: along})
		}
	}
	return links
}

// dominant finds the value that outweighs all others together, if their ratios are numbers.
func dominant(values []rational.Value) (int, bool) {
	var total rational.Rat
	largest := -1
	for k, v := range values {
		if v.IsZero() {
			continue
		}
		if largest >= 0 && !v.SameShape(values[largest]) {
			return 0, false
		}
		if largest < 0 || v.Coef().Abs().Cmp(values[largest].Coef().Abs()) > 0 {
			largest = k
		}
		total = total.Add(v.Coef().Abs())
	}
	if largest < 0 {
		return 0, false
	}
	most := values[largest].Coef().Abs()
	return largest, most.Cmp(total.Sub(most)) > 0
}
