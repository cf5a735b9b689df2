package circle

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// mostShort is the most values of an index that is taken one by one, as that of the tiers of a dome is.
const mostShort = 12

// row is the members of a part that differ in one index, which runs from one affine form to another in steps. Its other
// indices have values.
type row struct {
	pattern.Part
	// variable is that index. It is empty if the row has just one member.
	variable string
	from, to value
	step     int
	// present is the cell of the orders, positions and places at which the row has members.
	present cells.Cell
}

// at returns the part with a value for the variable of the row.
func (r row) at(p *cells.Path, index value) pattern.Part {
	if r.variable == "" {
		return r.Part
	}
	return with(p, r.Part, map[string]value{r.variable: index})
}

func with(p *cells.Path, part pattern.Part, values map[string]value) pattern.Part {
	part.Label.Indices, part.Joints = p.SubstituteAll(part.Label.Indices, values), slices.Clone(part.Joints)
	for k := range part.Joints {
		part.Joints[k].Indices = p.SubstituteAll(part.Joints[k].Indices, values)
	}
	part.Vector = model.Vec(p.SubstituteAll(part.Vector[:], values))
	return part
}

// rowsOf returns those of some parts, each in one residue class of its index. Some positions are of no account.
func rowsOf(ctx context.Context, parts []pattern.Part, period int, unused []string, all rings) (rows []row, _ error) {
	for _, part := range parts {
		present := slices.DeleteFunc(slices.Clone(unused), func(name string) bool { return !rational.Symbol(name).Has(part.Cell.IsVariable) })
		part.Cell = part.Cell.Shadow(present...)
		more, err := unrolled(ctx, part, period, all)
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

// unrolled takes the values of each short index one by one, until one long index is left, or none.
func unrolled(ctx context.Context, part pattern.Part, period int, all rings) (rows []row, err error) {
	for k, name := range part.Variables {
		from, to, open, ok := piecewise.Range(part.Cell, name)
		if !ok || open || to-from > mostShort || all.isAlong(part, name) {
			continue
		}
		for at := from; at <= to && err == nil; at++ {
			err = cells.Split(ctx, part.Cell, func(p *cells.Path) {
				if gap := rational.Symbol(name).Sub(rational.Whole(at)); p.Assume(gap) && p.Assume(gap.Neg()) {
					fixed := with(p, part, map[string]value{name: rational.Whole(at)})
					fixed.Cell, fixed.Variables = p.Cell().Shadow(name), slices.Concat(part.Variables[:k], part.Variables[k+1:])
					more, err := unrolled(ctx, fixed, period, all)
					p.Adopt(err)
					rows = append(rows, more...)
				}
			})
		}
		return rows, err
	}
	switch len(part.Variables) {
	case 0:
		return []row{{Part: part, step: 1, present: part.Cell}}, nil
	case 1:
		return inClasses(ctx, part, period)
	}
	return nil, search.Failf("the joints lie on a curve, and line %d has more than one long range", part.Line.Line)
}

// inClasses returns the rows of a part that has one index.
func inClasses(ctx context.Context, part pattern.Part, period int) (rows []row, _ error) {
	name := part.Variables[0]
	variables := part.Cell.Variables()
	step := rational.LCM(period, variables[slices.IndexFunc(variables, func(v cells.Variable) bool { return v.Name == name })].Period)
	for residue := range step {
		class, isThere := part.Cell.InClass(name, step, residue)
		if !isThere {
			continue
		}
		ends, err := cells.Along(ctx, []cells.Piece{{Cell: class, Values: []value{rational.Symbol(name)}}}, name, func(p *cells.Path, index []value, from, to value) []value {
			return []value{p.Substitute(index[0], map[string]value{name: from}), p.Substitute(index[0], map[string]value{name: to})}
		})
		if err != nil {
			return nil, err
		}
		for _, piece := range ends {
			rows = append(rows, row{Part: part, variable: name, from: piece.Values[0], to: piece.Values[1], step: step, present: piece.Cell})
		}
	}
	return rows, nil
}

// slope returns the multiple of a variable in an affine form, and the rest.
func slope(form value, name string) (rational.Rat, value) {
	line, _ := form.In(name)
	line = append(line, value{}, value{})
	return line[1].Coef(), line[0]
}

// rings says how the joints of each group go round.
type rings map[pattern.Group]ring

// ring has the place of the index that runs along a group of joints, and the angle by which they turn from one to the next.
type ring struct {
	along int
	angle value
}

// isAlong reports whether a variable alone takes a part round a ring. It is then a long index, even if a hole cuts it short.
func (all rings) isAlong(part pattern.Part, name string) bool {
	others := slices.DeleteFunc(slices.Clone(part.Variables), func(other string) bool { return other == name })
	return slices.ContainsFunc(part.Joints, func(joint pattern.Label) bool {
		own, isLong := all[joint.Group]
		return isLong && joint.Indices[own.along].Has(rational.Named(name)) && !joint.Indices[own.along].Has(algebra.Uses(others...))
	})
}

func ringsOf(joints []row) rings {
	all := rings{}
	for _, r := range joints {
		along := slices.IndexFunc(r.Label.Indices, func(x value) bool { return r.variable != "" && x.Has(rational.Named(r.variable)) })
		if along < 0 {
			continue
		}
		angle := all[r.Label.Group].angle
		for _, x := range r.Vector {
			for _, h := range algebra.Harmonics(x.Num()) {
				line, below := h.Angle.Sub(algebra.Centre(x.Den())).In(r.variable)
				if len(line) == 2 {
					angle = commonAngle(angle, line[1].Div(below[0]))
				}
			}
		}
		all[r.Label.Group] = ring{along, angle}
	}
	return all
}

// commonAngle returns the greatest angle of which two are multiples, or the first if there is none.
func commonAngle(a, b value) value {
	switch {
	case a.IsZero():
		return b.Shape().Scale(b.Coef().Abs())
	case a.SameShape(b):
		return a.Shape().Scale(a.Coef().GCD(b.Coef()))
	}
	return a
}

// checkStarts refuses an arc that starts at an angle whose cosine is no sum of roots. The elimination would take its
// sine and cosine for two more symbols, and run for minutes.
func checkStarts(joints []pattern.Part) error {
	var angles []value
	for _, joint := range joints {
		for _, x := range joint.Vector {
			for _, v := range x.Vars() {
				if algebra.KindOf(v) == algebra.Cosine && x.Has(algebra.IsRound) {
					angles = append(angles, algebra.Args(v)[0])
				}
			}
		}
	}
	if angles == nil {
		return nil
	}
	least := slices.MinFunc(angles, func(a, b value) int { return a.Coef().Cmp(b.Coef()) })
	return fmt.Errorf("the joints lie on an arc that has an angle of %s; only multiples of 15° are followed", notation.Text.Print(algebra.FromValue(least)))
}
