package induction

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// grace is the moment, chosen by feel, in which a job whose budget has ended can lay out
// the values that it knows.
const grace = 200 * time.Millisecond

// withDeriver runs work within the context, and leaves no goroutine behind.
func withDeriver[T any](ctx context.Context, f *family.Family, options Options, work func(*deriver) (T, error)) (result T, err error) { // any: whatever the work makes
	ctx, cancel := quota.WithCancel(ctx)
	meter, release := quota.Meter(ctx, f.Meter, grace)
	var d *deriver
	err = parallel.Guard(func() (err error) {
		d, err = newDeriver(ctx, f.Under(meter), options)
		if err != nil {
			return err
		}
		result, err = work(d)
		return err
	})
	cancel()
	meter.Spend()
	if d != nil {
		d.early.Wait()
	}
	release()
	return result, err
}

// eachJob works on all jobs at once, so that a hard one does not starve the rest.
func (d *deriver) eachJob(jobs []*job, outcomes []Outcome, work func(*job, Outcome) (Outcome, error)) error {
	errs := make([]error, len(jobs))
	var all sync.WaitGroup
	for i, j := range jobs {
		all.Go(func() {
			errs[i] = parallel.Guard(func() (err error) {
				outcomes[i], err = work(j, outcomes[i])
				return err
			})
		})
	}
	all.Wait()
	for i, j := range jobs {
		var bug *parallel.Panic
		switch err := errs[i]; {
		case errors.As(err, &bug):
			outcomes[i] = j.failed(bug.Error())
			if d.options.Bug != nil {
				d.options.Bug(bug)
			}
		case quota.Ended(err) && !outcomes[i].Proved:
			outcomes[i] = j.failed(reason(err))
			outcomes[i].Stopped = err
		case err != nil && !quota.Ended(err):
			return d.earliest(err)
		}
	}
	return nil
}

func (j *job) failed(reason string) Outcome {
	o := j.outcome()
	o.Reason = reason
	return o
}

func (j *job) outcome() Outcome {
	return Outcome{Name: j.name, Quantity: j.quantity, Indices: j.ownIndices(), Positions: j.positions}
}

// startEarly does, on a spare core, work that every search will ask for in the end.
func (d *deriver) startEarly(j *job) {
	if len(d.family.Orders) == 0 || d.round != nil || d.sweep != nil {
		return
	}
	_ = parallel.Guard(func() error { // an error comes up again where the work is needed
		if len(d.family.Orders) == 1 && d.family.Orders[0].Least < search.Far && !d.tooCostly(j)([]int{search.Far}) {
			_, _ = d.read(j, []int{search.Far}, !d.numericMatrix)
		}
		d.roughAt(d.shifted(1))
		d.roughAt(d.shifted(2))
		return nil
	})
}
