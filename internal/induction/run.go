package induction

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
)

// grace is the moment, chosen by feel, in which a question whose budget has ended can lay out
// the values that it knows.
const grace = 200 * time.Millisecond

// withSampler runs work on the trusses of a family, within the context.
func withSampler[T any](ctx context.Context, f *family.Family, options Options, work func(*samples.Sampler) (T, error)) (result T, err error) { // any: whatever the work makes
	ctx, cancel := quota.WithCancel(ctx)
	meter, release := quota.Meter(ctx, f.Meter, grace)
	defer release()
	defer meter.Spend()
	defer cancel()
	err = parallel.Guard(func() error {
		s, err := samples.New(ctx, f.Under(meter), samples.Options{MaxOrder: cmp.Or(options.MaxOrder, DefaultMaxOrder), Progress: options.Progress, Own: options.own})
		if err == nil {
			result, err = work(s)
		}
		return err
	})
	return result, err
}

// answerAll returns the outcome of each question.
func answerAll(ctx context.Context, f *family.Family, questions []checker.Question, options Options) ([]Outcome, error) {
	outcomes, err := withSampler(ctx, f, options, func(s *samples.Sampler) ([]Outcome, error) {
		return newDerivation(s, questions, options).answerAll(questions)
	})
	return unsurveyed(ctx, f, questions, outcomes, err)
}

// unsurveyed turns the failure to map a file's changes of pattern, or the end of the budget before that, into the reason of each question.
func unsurveyed(ctx context.Context, f *family.Family, questions []checker.Question, outcomes []Outcome, err error) ([]Outcome, error) {
	isShared := errors.As(err, new(*samples.SurveyError)) || quota.Ended(err)
	if !isShared || reason(err) == "" {
		return outcomes, err
	}
	for _, q := range questions {
		o := blank(f, q)
		o.Reason, o.Stopped, o.sharedFailure = reason(err), ctx.Err(), true
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// answerAll works on all questions at once, so that a hard one does not starve the rest.
func (d *derivation) answerAll(questions []checker.Question) ([]Outcome, error) {
	outcomes, err := d.each(questions, func(k int, keep func(Outcome)) (Outcome, error) { return d.answer(questions[k], keep) })
	for k, o := range outcomes {
		if len(questions) > 1 && o.Reason == reason(context.DeadlineExceeded) {
			outcomes[k].Reason += ", and --load asks for less"
		}
		if o.Formula != nil && o.Fitted == nil {
			outcomes[k].Evidence = o.method.book.Evidence().With(o.Evidence)
		}
	}
	return outcomes, err
}

// each runs some work for each question. The work may keep an outcome that is to stand if the budget ends.
func (d *derivation) each(questions []checker.Question, work func(k int, keep func(Outcome)) (Outcome, error)) ([]Outcome, error) {
	outcomes, kept, errs := make([]Outcome, len(questions)), make([]Outcome, len(questions)), make([]error, len(questions))
	var all sync.WaitGroup
	for k := range questions {
		keep := func(o Outcome) {
			if kept[k] = o; d.options.Found != nil {
				d.options.Found(o)
			}
		}
		all.Go(func() {
			errs[k] = parallel.Guard(func() (err error) {
				outcomes[k], err = work(k, keep)
				return err
			})
		})
	}
	all.Wait()
	for k, err := range errs {
		var bug *parallel.Panic
		switch {
		case errors.As(err, &bug):
			outcomes[k] = blank(d.Family, questions[k])
			outcomes[k].Reason = bug.Error()
			if d.options.Bug != nil {
				d.options.Bug(bug)
			}
		case (quota.Ended(err) || outcomes[k].Stopped != nil) && kept[k].Formula != nil:
			if outcomes[k] = kept[k]; !kept[k].Proved && !d.options.NoProof {
				outcomes[k].Unproved = reason(cmp.Or(err, d.Context().Err()))
			}
		case quota.Ended(err):
			outcomes[k] = blank(d.Family, questions[k])
			outcomes[k].Reason, outcomes[k].Stopped = reason(err), err
		case err != nil:
			return nil, d.Earliest(err)
		}
	}
	return outcomes, nil
}
