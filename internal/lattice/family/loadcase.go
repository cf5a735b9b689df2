package family

import (
	"slices"

	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// LoadCase is all that acts on a truss at once.
type LoadCase struct {
	Forces []Force
	// Weights are forces per unit length, half of which go to each end of their bar.
	Weights []BarWeight
	// Lengthenings are what bars would grow by if they were cut loose.
	Lengthenings []Lengthening
	// Settlements are the moves of the ground under some joints that have supports.
	Settlements []Force
}

// BarWeight is a force per unit length of a bar.
type BarWeight struct {
	Bar    int
	Vector model.Vec
}

// Lengthening is Strain times the length of a bar, plus Misfit.
type Lengthening struct {
	Bar            int
	Strain, Misfit rational.Value
}

// IsOfForces reports whether the case has no lengthenings and no settlements.
func (c LoadCase) IsOfForces() bool { return len(c.Lengthenings)+len(c.Settlements) == 0 }

// JointForces returns the forces of a load case with its weights, given the length of each bar.
func (t *Truss) JointForces(load string, length func(bar int) rational.Value) []Force {
	forces := slices.Clip(t.Loads[load].Forces)
	for _, w := range t.Loads[load].Weights {
		half := w.Vector.Scale(length(w.Bar).Scale(rational.Frac(1, 2)))
		forces = append(forces, Force{t.Bars[w.Bar].From, half}, Force{t.Bars[w.Bar].To, half})
	}
	return forces
}

// Map returns the case with a function applied to each component of a force or a weight, and
// another to each strain, misfit and component of a settlement.
func (c LoadCase) Map(ofForce, ofMove func(rational.Value) rational.Value) (mapped LoadCase) {
	each := func(v model.Vec, f func(rational.Value) rational.Value) model.Vec {
		return model.Vec{f(v[0]), f(v[1]), f(v[2])}
	}
	for _, f := range c.Forces {
		mapped.Forces = append(mapped.Forces, Force{f.Joint, each(f.Vector, ofForce)})
	}
	for _, w := range c.Weights {
		mapped.Weights = append(mapped.Weights, BarWeight{w.Bar, each(w.Vector, ofForce)})
	}
	for _, l := range c.Lengthenings {
		mapped.Lengthenings = append(mapped.Lengthenings, Lengthening{l.Bar, ofMove(l.Strain), ofMove(l.Misfit)})
	}
	for _, s := range c.Settlements {
		mapped.Settlements = append(mapped.Settlements, Force{s.Joint, each(s.Vector, ofMove)})
	}
	return mapped
}

func (b *builder) addLoads(line *model.LoadLine, l *loop) error {
	ref := l.foldRef(line.Target)
	parts := l.foldAll(line.Amount.Parts)
	c, targets := b.Loads[line.Name], &b.joints
	if line.Kind.OnBars() {
		targets = &b.bars
	}
	defer func() { b.Loads[line.Name] = c }()
	return l.run(func() error {
		target, err := targets.find(l, ref)
		if err != nil {
			return err
		}
		amount, err := l.vec(parts)
		switch line.Kind {
		case model.Weight:
			c.Weights = append(c.Weights, BarWeight{target, amount})
		case model.Strain:
			c.Lengthenings = append(c.Lengthenings, Lengthening{Bar: target, Strain: amount[0]})
		case model.Misfit:
			c.Lengthenings = append(c.Lengthenings, Lengthening{Bar: target, Misfit: amount[0]})
		case model.Settlement:
			if b.links[target] == nil && len(b.errs) == 0 {
				return source.Errorf(ref.Pos, "joint %s has no support, and so cannot settle", b.Joints[target].Label)
			}
			c.Settlements = append(c.Settlements, Force{target, amount})
		default:
			c.Forces = append(c.Forces, Force{target, amount})
		}
		return err
	})
}
