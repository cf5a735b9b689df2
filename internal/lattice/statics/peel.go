package statics

import (
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Peeling shows joint by joint that a rigid truss is so. In each turn, those joints stand still
// whose links, and bars to joints that stand already, span the space. Where that comes to a
// halt, one more direction of one joint is taken as held, which a state of forces can justify.
type Peeling struct {
	Turns []int // of each joint, from 1
	Holds []family.Term
}

// mostHolds is how many holds a peeling may have. A lattice needs about as many as its diagonals
// span panels; one that needs more is taken to need ever more.
const mostHolds = 6

// Peel returns a peeling, or false. It starts at the supports, and if asked in the middle of the
// first group of joints too, as a K lattice needs.
func Peel(t *family.Truss, fromMiddle bool) (Peeling, bool) {
	p := peeler{Truss: t, Peeling: Peeling{Turns: make([]int, len(t.Joints))}, held: make([][]model.Vec, len(t.Joints)), bars: make([][]int, len(t.Joints)), touched: make([]int, len(t.Joints))}
	for k, bar := range t.Bars {
		p.bars[bar.From] = append(p.bars[bar.From], k)
		p.bars[bar.To] = append(p.bars[bar.To], k)
	}
	for _, link := range t.Links {
		p.hold(link.Joint, link.Along)
	}
	middle := max(0, slices.IndexFunc(t.Joints, func(j family.Joint) bool { return j.Group != t.Joints[0].Group })) / 2
	for turn, left := 1, len(t.Joints); left > 0; turn++ {
		for len(p.ready) == 0 {
			if len(p.Holds) >= mostHolds {
				return Peeling{}, false
			}
			joint := p.next()
			if fromMiddle && p.Turns[middle] == 0 {
				joint = middle
			}
			p.addHold(joint)
		}
		left -= len(p.ready)
		p.stand(turn)
	}
	return p.Peeling, true
}

type peeler struct {
	*family.Truss
	Peeling
	bars    [][]int       // at each joint
	held    [][]model.Vec // independent directions in which each joint cannot move
	touched []int         // the last turn in which a neighbour came to stand
	ready   []int         // joints that are held in all directions, and have no turn yet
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

func (p *peeler) stand(turn int) {
	joints := p.ready
	p.ready = nil
	for _, joint := range joints {
		p.Turns[joint] = turn
		for _, k := range p.bars[joint] {
			other := p.Bars[k].From + p.Bars[k].To - joint
			p.touched[other] = turn
			p.hold(other, p.Offset(k))
		}
	}
}

// next picks the joint that lacks least, and of those the first beside the latest to stand.
// That rule gives alike choices at all orders.
func (p *peeler) next() int {
	merit := func(joint int) []int { return []int{len(p.held[joint]), p.touched[joint]} }
	best := slices.Index(p.Turns, 0)
	for joint, turn := range p.Turns {
		if turn == 0 && slices.Compare(merit(joint), merit(best)) > 0 {
			best = joint
		}
	}
	return best
}

// addHold tries upwards first: a truss carries such a force in the plainest way.
func (p *peeler) addHold(joint int) {
	for axis := p.Dim - 1; axis >= 0; axis-- {
		if along := model.UnitVec(axis); p.hold(joint, along) {
			p.Holds = append(p.Holds, family.Term{Quantity: model.Displacement, Target: joint, Along: along})
			return
		}
	}
}
