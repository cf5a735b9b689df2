package lattice

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// The two-stage method of J. Rębielak (Mechanik, 2017, doi:10.17814/mechanik.2017.7.80) is
// an approximation. Each stage removes one chord, which leaves a determinate truss, and
// carries half of every load, slid along its line of action to a joint of that chord.
// The stages add up. Stiffness plays no part in it.

// Staged is the force in one bar by the two-stage method, beside the true one.
type Staged struct {
	Stages           [2]Number
	Sum, True, Error Number
}

// NotApplicable says why the two-stage method does not suit a truss.
type NotApplicable struct{ why string }

func (e *NotApplicable) Error() string { return "the two-stage method does not apply: " + e.why }

// TwoStage returns, for each load case and bar, the forces with each of two groups removed.
func TwoStage(ctx context.Context, t *family.Truss, groups [2]string, loads []string, style *typeset.Style, digits int) ([][]Staged, error) {
	// The error is a difference, so the true force needs digits to spare.
	// Both numbers are generous guesses.
	const spare = 30
	const doubtfulBits = 48 // the last bits, which do not count when two forces are compared
	whole, err := Truss(ctx, t, loads, style, digits+spare)
	if err != nil {
		return nil, err
	}
	if whole.Redundancy == 0 {
		return nil, &NotApplicable{"the truss is statically determinate as it is"}
	}
	out := make([][]Staged, len(loads))
	for k := range out {
		out[k] = make([]Staged, len(t.Bars))
	}
	for stage, group := range groups {
		part, err := stageOf(ctx, t, group, loads, style)
		if err != nil {
			return nil, err
		}
		for k, r := range part.Responses {
			kept := 0
			for bar := range t.Bars {
				out[k][bar].Stages[stage].Exact = true
				if t.Bars[bar].Group != group {
					out[k][bar].Stages[stage] = r.Forces.At(kept)
					kept = kept + 1
				}
			}
		}
	}
	for k, r := range whole.Responses {
		for bar := range t.Bars {
			s := &out[k][bar]
			s.Sum = Number{s.Stages[0].Value.Add(s.Stages[1].Value), true}
			s.True = r.Forces.At(bar)
			s.Error = Number{s.Sum.Value.Sub(s.True.Value), s.True.Exact}
			if bits := decimal.Bits(digits+spare) - doubtfulBits; !s.True.Exact &&
				decimal.Agree(eval.Approximate(s.Sum.Value.Div(r.Forces.Unit), 2*bits), r.Forces.Floats[bar], bits) {
				s.Error.Value = rational.Value{}
			}
		}
	}
	return out, nil
}

func stageOf(ctx context.Context, t *family.Truss, group string, loads []string, style *typeset.Style) (*Solution, error) {
	part := *t
	part.Bars = nil
	halves := map[string][]family.Force{}
	var chord []int
	for _, bar := range t.Bars {
		if bar.Group == group {
			chord = append(chord, bar.From, bar.To)
		} else {
			part.Bars = append(part.Bars, bar)
		}
	}
	s, err := rigid(ctx, &part)
	if mechanism := (*statics.Mechanism)(nil); errors.As(err, &mechanism) {
		return nil, &NotApplicable{fmt.Sprintf("without %q the truss is a mechanism (%s)", group, mechanism.Summary())}
	} else if err != nil {
		return nil, err
	}
	if s.Redundancy > 0 {
		return nil, &NotApplicable{fmt.Sprintf("without %q the truss is still indeterminate, with redundancy %d", group, s.Redundancy)}
	}
	for _, load := range loads {
		if c := t.Loads[load]; !c.IsOfForces() || len(c.Weights) > 0 {
			return nil, &NotApplicable{fmt.Sprintf("it takes only forces at joints, and load case %s has more", load)}
		}
		for _, f := range t.Loads[load].Forces {
			onLine := func(joint int) bool { return t.Joints[joint].At.Sub(t.Joints[f.Joint].At).Cross(f.Vector).IsZero() }
			if !slices.Contains(chord, f.Joint) && !f.Vector.IsZero() {
				at := slices.IndexFunc(chord, onLine)
				if at < 0 {
					return nil, &NotApplicable{fmt.Sprintf("no joint of %q lies on the line of action of the force at %s in load case %s", group, t.Joints[f.Joint].Label, load)}
				}
				f.Joint = chord[at]
			}
			halves[load] = append(halves[load], family.Force{Joint: f.Joint, Vector: f.Vector.Scale(rational.Frac(1, 2).Value())})
		}
	}
	a, err := analyse(ctx, s, style)
	out := &Solution{}
	for i := 0; i < len(loads) && err == nil; i++ {
		out.Responses = append(out.Responses, Response{Forces: Column{Exact: a.Forces(a.Balance(halves[loads[i]]), a.Lengths)}})
	}
	return out, err
}
