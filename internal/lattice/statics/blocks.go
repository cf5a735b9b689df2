package statics

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// Some joints stand still only together. In a storey of a mast, each joint of the ring has two
// bars to the storey below, and needs three. Yet with that storey fixed, the ring is a small rigid
// truss, a block. A unit force on one of its joints is balanced by the bars of the block, and
// leaves forces on earlier joints only: it is a hold of that joint.

// A Density is that of one bar in a state.
type Density struct {
	Bar   int
	Value rational.Value
}

// part is some of the bars of a truss on other supports, factored. Its joints are the same.
type part struct {
	*System
	bars []int // their places in the whole
}

func newPart(ctx context.Context, t *family.Truss, keep func(family.Bar) bool, more []family.Link) (part, bool) {
	var p part
	own := *t
	own.Bars, own.Links = nil, slices.Concat(t.Links, more)
	for k, bar := range t.Bars {
		if keep(bar) {
			own.Bars, p.bars = append(own.Bars, bar), append(p.bars, k)
		}
	}
	var err error
	p.System, err = Factor(ctx, &own)
	return p, err == nil
}

// densities returns those of a state of the part that are not zero.
func (p part) densities(state State) (list []Density) {
	for k, bar := range p.bars {
		if q := state.At(k); !q.IsZero() {
			list = append(list, Density{bar, q})
		}
	}
	return list
}

func (p part) unit(joint, axis int) State {
	return p.Balance([]family.Force{{Joint: joint, Vector: model.UnitVec(axis)}})
}

// blockOf returns the bars from some joints to each other and to the earlier joints, which are fixed.
func (p Peeling) blockOf(ctx context.Context, t *family.Truss, inside, earlier func(joint int) bool) (part, bool) {
	keep := func(bar family.Bar) bool {
		return inside(bar.From) && (inside(bar.To) || earlier(bar.To)) || inside(bar.To) && earlier(bar.From)
	}
	var links []family.Link
	for _, hold := range p.Holds {
		links = append(links, family.Link{Joint: hold.Target, Along: hold.Along})
	}
	for _, bar := range t.Bars {
		for _, joint := range []int{bar.From, bar.To} {
			for axis := 0; axis < t.Dim && keep(bar) && earlier(joint); axis++ {
				links = append(links, family.Link{Joint: joint, Along: model.UnitVec(axis)})
			}
		}
	}
	return newPart(ctx, t, keep, links)
}

// block returns the joints nearest to those that stand that stand together, if there are any.
func (p *peeler) block(ctx context.Context) []int {
	const (
		farthest = 3  // bars; a judgement, which keeps a block within a panel or two
		largest  = 12 // joints; a larger block is taken to grow with an order
	)
	stands := func(joint int) bool { return p.Steps[joint] > 0 }
	near := make([]bool, len(p.Joints))
	for range farthest {
		reached := slices.Clone(near)
		for _, bar := range p.Bars {
			near[bar.From] = near[bar.From] || !stands(bar.From) && (stands(bar.To) || reached[bar.To])
			near[bar.To] = near[bar.To] || !stands(bar.To) && (stands(bar.From) || reached[bar.From])
		}
		if count(near) > largest {
			return nil
		}
		if joints := p.rigidAmong(ctx, slices.Clone(near), stands); joints != nil {
			return joints
		}
	}
	return nil
}

func count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}

// rigidAmong drops joints that can move, with their bars, until the rest is a block.
func (p *peeler) rigidAmong(ctx context.Context, inside []bool, stands func(int) bool) []int {
	for slices.Contains(inside, true) {
		block, ok := p.blockOf(ctx, p.Truss, func(joint int) bool { return inside[joint] }, stands)
		if !ok {
			return nil
		}
		moves, dropped := block.lu.LeftSupport(), false
		var joints []int
		for joint := range inside {
			switch {
			case !inside[joint]:
			case slices.Contains(moves[joint*p.Dim:][:p.Dim], true):
				inside[joint], dropped = false, true
			default:
				joints = append(joints, joint)
			}
		}
		if !dropped {
			return joints
		}
	}
	return nil
}

// holdsInBlocks returns the hold of each joint of a group, within the block of its step.
func (p Peeling) holdsInBlocks(ctx context.Context, t *family.Truss, of GroupAxis) (map[int][]Density, bool) {
	holds, blocks := map[int][]Density{}, map[int]part{}
	for _, joint := range jointsOf(t, of.Group) {
		step := p.Steps[joint]
		block, ok := blocks[step]
		if !ok {
			block, ok = p.blockOf(ctx, t, func(k int) bool { return p.Steps[k] == step }, func(k int) bool { return p.Steps[k] < step })
		}
		if !ok {
			return nil, false
		}
		blocks[step], holds[joint] = block, block.densities(block.unit(joint, of.Axis))
	}
	return holds, true
}
