package statics

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Peeling is an elimination order, which shows joint by joint that a rigid truss is so. In each
// step, those joints stand still whose links, and bars to joints that stand already, span the
// space. Where that comes to a halt, one more direction of one joint is taken as held, which a
// state of forces can justify.
type Peeling struct {
	Steps []int // of each joint, from 1
	Holds []family.Term
	// Axes are those for which every joint of a group needs a hold, since some stand only together.
	Axes []GroupAxis
}

// GroupAxis is an axis at all joints of a group.
type GroupAxis struct {
	Group string
	Axis  int
}

// Plan says how to peel. All trusses of a family are peeled by one plan, so that their steps
// follow one law. The zero plan works from one support onwards.
type Plan struct {
	// FromMiddle starts in the middle of the first group of joints too, as a K lattice needs.
	FromMiddle bool
	// FromBothEnds goes back to the other support at a halt, as divided panels need.
	FromBothEnds bool
	// Together takes in one step joints that only hold each other, as in the ring of a mast.
	Together bool
	// Exchange, if set, lets a whole group of joints stand in the first step.
	Exchange *Exchange
}

// ChoosePlan returns the plainest plan that peels a truss of many panels, with its peeling.
func ChoosePlan(ctx context.Context, t *family.Truss) (Plan, Peeling, bool) {
	plans := []Plan{{}, {FromMiddle: true}, {FromBothEnds: true}}
	// The others solve a truss for each joint, which takes minutes where cosines are in the matrix.
	if !HasTangledMatrix(t) {
		plans = append(plans, Plan{Together: true})
		for _, exchange := range exchanges(t) {
			plans = append(plans, Plan{Exchange: &exchange})
		}
	}
	for _, plan := range plans {
		if peeling, ok := Peel(ctx, t, plan); ok {
			return plan, peeling, true
		}
	}
	return Plan{}, Peeling{}, false
}

// mostHolds is how many holds a peeling may have. A lattice needs about as many as its diagonals
// span panels; one that needs more is taken to need ever more.
const mostHolds = 6

// Peel returns a peeling, or false.
func Peel(ctx context.Context, t *family.Truss, plan Plan) (Peeling, bool) {
	size := len(t.Joints)
	p := peeler{Truss: t, plan: plan, Peeling: Peeling{Steps: make([]int, size)}, held: make([][]model.Vec, size), bars: make([][]int, size), touched: make([]int, size)}
	for k, bar := range t.Bars {
		p.bars[bar.From] = append(p.bars[bar.From], k)
		p.bars[bar.To] = append(p.bars[bar.To], k)
	}
	for _, link := range t.Links {
		p.hold(link.Joint, link.Along)
	}
	if plan.Exchange != nil {
		if _, ok := plan.Exchange.apply(ctx, t); !ok {
			return Peeling{}, false
		}
		p.holdAll(jointsOf(t, plan.Exchange.Group))
	}
	for step, left := 1, size; left > 0; step++ {
		for len(p.ready) == 0 {
			// A block needs a base. Without one, a short truss would be one block, unlike the long ones.
			if plan.Together && size-left >= t.Dim {
				p.holdAll(p.block(ctx))
			}
			if len(p.ready) == 0 && !p.addHold() {
				return Peeling{}, false
			}
		}
		left -= len(p.ready)
		p.stand(step)
	}
	return p.Peeling, true
}

type peeler struct {
	*family.Truss
	Peeling
	plan    Plan
	bars    [][]int       // at each joint
	held    [][]model.Vec // independent directions in which each joint cannot move
	touched []int         // the last step in which a neighbour came to stand
	ready   []int         // joints that are held in all directions, and have no step yet
}

// hold reports whether a direction is new to a joint.
func (p *peeler) hold(joint int, along model.Vec) bool {
	if len(p.held[joint]) == p.Dim {
		return false
	}
	if implied, err := family.Implied(p.held[joint], along); implied || err != nil {
		return false
	}
	p.held[joint] = append(p.held[joint], along)
	if len(p.held[joint]) == p.Dim {
		p.ready = append(p.ready, joint)
	}
	return true
}

// holdAll holds some joints in the directions that they lack, with few new axes.
func (p *peeler) holdAll(joints []int) {
	for _, joint := range joints {
		group := p.Joints[joint].Group
		for _, known := range p.Axes {
			if known.Group == group {
				p.hold(joint, model.UnitVec(known.Axis))
			}
		}
		for axis := p.Dim - 1; axis >= 0; axis-- {
			if p.hold(joint, model.UnitVec(axis)) {
				p.Axes = append(p.Axes, GroupAxis{group, axis})
			}
		}
	}
}

func (p *peeler) stand(step int) {
	joints := p.ready
	p.ready = nil
	for _, joint := range joints {
		p.Steps[joint] = step
		for _, k := range p.bars[joint] {
			other := p.Bars[k].From + p.Bars[k].To - joint
			p.touched[other] = step
			p.hold(other, p.Offset(k))
		}
	}
}

// next picks the joint that lacks least, and of those the first beside the latest to stand, or
// from both ends the earliest. That rule gives alike choices at all orders.
func (p *peeler) next() int {
	middle := max(0, slices.IndexFunc(p.Joints, func(j family.Joint) bool { return j.Group != p.Joints[0].Group })) / 2
	if p.plan.FromMiddle && p.Steps[middle] == 0 {
		return middle
	}
	merit := func(joint int) []int {
		if p.plan.FromBothEnds {
			return []int{len(p.held[joint]), -p.touched[joint]}
		}
		return []int{len(p.held[joint]), p.touched[joint]}
	}
	best := slices.Index(p.Steps, 0)
	for joint, step := range p.Steps {
		if step == 0 && slices.Compare(merit(joint), merit(best)) > 0 {
			best = joint
		}
	}
	return best
}

// addHold reports whether one more hold is allowed and found. It tries upwards first: a truss
// carries such a force in the plainest way.
func (p *peeler) addHold() bool {
	joint := p.next()
	for axis := p.Dim - 1; axis >= 0 && len(p.Holds) < mostHolds; axis-- {
		if along := model.UnitVec(axis); p.hold(joint, along) {
			p.Holds = append(p.Holds, family.Term{Quantity: model.Displacement, Target: joint, Along: along})
			return true
		}
	}
	return false
}

func jointsOf(t *family.Truss, group string) (joints []int) {
	for k, joint := range t.Joints {
		if joint.Group == group {
			joints = append(joints, k)
		}
	}
	return joints
}
