package induction

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file tells the search where the pattern can change, and checks what it finds there.

// mostRefits is how often a fit is repeated after it has been found wrong somewhere. Each
// time it knows one more place to look.
const mostRefits = 4

// survey reads the file for all orders at once.
func (d *deriver) survey() (err error) {
	d.pattern, err = pattern.Read(d.ctx, &d.family.Model)
	if err != nil {
		return err
	}
	// Numbering by spans changes no truss, but would cut each span into as many cells as it has bars.
	f, own := *d.family, d.pattern
	if d.options.own != nil {
		f.Bars, f.Loads = d.options.own.Bars, d.options.own.Loads
		own, err = pattern.Read(d.ctx, &f.Model)
		if err != nil {
			return err
		}
	}
	d.changes, err = landmarks.Survey(d.ctx, &f, own)
	return err
}

// landmarks returns those of the order after the given ones, and the file's period.
func (d *deriver) landmarks(before []int) ([]int, int) {
	key := fmt.Sprint(before)
	d.mu.Lock()
	if d.marks[key] == nil {
		d.marks[key] = sync.OnceValue(func() []int { return d.changes.Along(d.ctx, before) })
	}
	along := d.marks[key]
	d.mu.Unlock()
	return slices.Clone(along()), d.changes.Period
}

// landmarksOf adds to the file's landmarks those that a job has learnt from its own mistakes.
func (d *deriver) landmarksOf(j *job) func(before []int) ([]int, int) {
	if j.changes == nil {
		return d.landmarks
	}
	return func(before []int) ([]int, int) { return j.changes.Along(d.ctx, before), j.changes.Period }
}

// learn makes a job look at a point, and along some walls, in its next fit.
func (d *deriver) learn(j *job, point []int, walls ...value) {
	j.changes = cmp.Or(j.changes, d.changes).With(walls, point)
}

// fit finds a form, and checks it in every chamber between the walls of the file.
func (d *deriver) fit(j *job) (form piecewise.Form, evidence search.Evidence, err error) {
	err = d.unlikeTermsGrow(j)
	if err != nil {
		return nil, evidence, err
	}
	for range mostRefits {
		form, evidence, err = search.Solve(d.ctx, d.problem(j))
		if err == nil && form == nil {
			err = search.Failf("the values along the group follow no formula with few pieces")
		}
		if err != nil {
			return form, evidence, err
		}
		var wrong []int
		wrong, err = d.checkChambers(j, form, &evidence)
		if wrong == nil {
			return form, evidence, err
		}
		d.learn(j, wrong)
	}
	return nil, evidence, err
}

// checkChambers adds to the evidence, or returns the first point at which a form is wrong with an error.
func (d *deriver) checkChambers(j *job, form piecewise.Form, e *search.Evidence) (wrong []int, err error) {
	names := d.family.OrderNames()
	if len(names) == 0 || d.light && len(d.lessons) == 0 {
		return nil, nil
	}
	points, err := cmp.Or(j.changes, d.changes).Chambers(d.ctx, min(max(form.Period(0), form.Period(len(names)-1)), search.Unseen))
	points = slices.DeleteFunc(points, e.Has)
	for batch := range slices.Chunk(points, runtime.GOMAXPROCS(0)) {
		if err != nil {
			return nil, err
		}
		right := make([]bool, len(batch))
		err = parallel.Each(len(batch), func(k int) (err error) {
			right[k], err = d.agrees(j, batch[k], form.Restrict(names, batch[k]))
			return err
		})
		if at := slices.Index(right, false); at >= 0 && err == nil {
			return batch[at], search.Failf("%sthe formula that fitted the other orders is false", d.family.When(batch[at]))
		}
	}
	e.Verified = slices.SortedFunc(slices.Values(slices.Concat(e.Verified, points)), slices.Compare)
	return nil, err
}
