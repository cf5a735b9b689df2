package induction

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// A position is fitted like one more index, outside the job's own. So a job that uses one reads each
// truss many times, once for each place. Unless the position moves a bar or a support, those
// readings share one factored matrix.

// over makes a job run over the positions that the structure, a load case and a find use.
func (d *deriver) over(j *job, uses model.Result) *job {
	j.uses, j.positions = uses, d.family.Only([]model.Result{uses}).PositionNames()
	if len(j.positions) > 0 {
		j.indices = slices.Concat(j.positions, j.indices)
		j.fallback, j.recurrence = nil, nil
	}
	return j
}

// ownIndices returns those of the job's bar or joint, or nil for a result.
func (j *job) ownIndices() []string {
	if len(j.positions) > 0 && len(j.positions) == len(j.indices) {
		return nil
	}
	return j.indices[len(j.positions):]
}

// measure returns a job's reading of a truss, at all its places.
func (d *deriver) measure(j *job, a *analysis, point []int) (r reading, err error) {
	r.numbers = a.numbers
	if len(j.positions) == 0 {
		r.entries, r.void, err = j.measureOne(a)
		return r, err
	}
	f := a.family.Only([]model.Result{j.uses})
	places, err := f.Places(point...)
	var loose []int
	r.void = len(places) > 0 || a.Freedoms() > 0 && !j.ofMechanisms
	for _, place := range places {
		placed, err := d.placed(a, f.At(place), fmt.Sprint(j.uses, place))
		if err != nil {
			return r, err
		}
		entries, void, err := j.measureOne(placed)
		if err != nil {
			return r, err
		}
		if void && loose == nil {
			loose = place
		}
		r.void = r.void && void
		for _, e := range entries {
			e.At = slices.Concat(place, e.At)
			r.entries = append(r.entries, e)
		}
	}
	if loose != nil && !r.void {
		return r, search.Failf("%sthe truss is a mechanism, but not at all positions; leave that one out of the range", f.At(loose).When(point))
	}
	return r, err
}

func (j *job) measureOne(a *analysis) (entries []search.Entry, void bool, err error) {
	if a.Freedoms() > 0 && !j.ofMechanisms {
		return nil, true, nil
	}
	entries, err = j.measure(a.Analysis)
	for k := 0; k < len(entries) && err == nil; k++ {
		a.squares.addTo(entries[k].Sample)
	}
	return entries, false, err
}

// placed returns the analysis of a family that has values for its positions. The lemmas of all
// groups ask for the same ones, so they are kept under a key while there is room.
func (d *deriver) placed(a *analysis, f *family.Family, key string) (placed *analysis, err error) {
	if a.places[key] != nil || d.ctx.Err() != nil {
		return a.places[key], d.ctx.Err()
	}
	if d.hasMovingParts {
		var s *statics.System
		s, err = d.factor(f, a.Truss.Orders)
		if err == nil {
			placed, err = d.analysisOf(s, a.numbers != nil)
		}
	} else {
		var t *family.Truss
		t, err = a.Truss.Reloaded(f)
		placed = &analysis{Analysis: a.Reloaded(t), squares: a.squares}
	}
	const statesPerTruss = 8 // about as many take the room of one whole truss
	if err == nil && a.places != nil && d.barsKept.Add(int64(len(a.Truss.Bars)/statesPerTruss)) <= mostBarsKept {
		a.places[key] = placed
	}
	return placed, err
}

// somewhere returns the family with its positions a third of the way through their places, where
// no symmetry hides a slip, and adds their values to some numbers.
func somewhere(f *family.Family, point []int, numbers map[string]value) *family.Family {
	places, _ := f.Places(point...) // an error comes up again when the truss is built
	if len(f.Positions) == 0 || len(places) == 0 {
		return f
	}
	place := places[len(places)/3]
	for k, name := range f.PositionNames() {
		numbers[name] = rational.Whole(place[k])
	}
	return f.At(place)
}

// withinRanges drops the conditions that only repeat the range of a position.
func (d *deriver) withinRanges(formula *typeset.Formula) *typeset.Formula {
	for _, g := range d.family.Positions {
		from, errFrom := d.family.Env().Eval(g.From)
		to, errTo := d.family.Env().Eval(g.To)
		if errFrom == nil && errTo == nil {
			formula.Within(g.Index, from, to)
		}
	}
	return formula
}

// atOrder returns a formula in some positions at one value of the only order, or nil for a mechanism.
func atOrder(f *family.Family, o Outcome, n int) *typeset.Formula {
	places, _ := f.Over(o.Positions).Places(n) // the truss has been built there
	var used []int
	for _, place := range places {
		at := o.Formula.Choose(piecewise.Where(slices.Concat(f.OrderNames(), o.Positions), slices.Concat([]int{n}, place)))
		if at < 0 || o.Formula.Branches[at].Void {
			return nil
		}
		used = append(used, at)
	}
	if len(used) == 0 {
		return nil
	}
	slices.Sort(used)
	return o.Formula.Among(slices.Compact(used), f.Orders[0].Name, n)
}
