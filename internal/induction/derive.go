package induction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/induction/fitted"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file says in which order the ways to an answer are tried.
//
//  1. The method, with guesses that give up at a modest order. Nearly all families end here.
//  2. A fit of the result itself, which is verified. The checker is still asked, and may prove it.
//  3. The method again with guesses that go on to the highest order, if that was all that it lacked.

// mostCounterexamples is how many times the method starts again. Each lone mechanism takes one.
const mostCounterexamples = 6

// derivation is what the questions about one family share.
type derivation struct {
	*samples.Sampler
	options Options
	// quick and thorough are the method before any counterexample.
	quick, thorough *method
	alwaysMechanism func() error
}

func newDerivation(s *samples.Sampler, questions []checker.Question, options Options) *derivation {
	everyJoint := slices.ContainsFunc(questions, func(q checker.Question) bool { return q.Group != "" && q.Quantity == model.Displacement })
	d := &derivation{Sampler: s, options: options}
	how := setting{sampler: s, everyJoint: everyJoint, noProof: options.NoProof, round: new(circle.States)}
	d.quick = newMethod(how)
	how.isThorough = true
	d.thorough = newMethod(how)
	d.alwaysMechanism = sync.OnceValue(d.examineFirstOrders)
	return d
}

// examineFirstOrders returns an error if each of the usual orders is a mechanism, as when a support is missing. A fit
// sees that by itself, but the guessers of a circle and a chain would only fail.
func (d *derivation) examineFirstOrders() error {
	if !d.Round && d.Sweep == nil || !d.IsMechanism(d.Shifted(0)) {
		return nil
	}
	for _, point := range lattice.Examinable(d.Family, d.Usual()) {
		if !d.IsMechanism(point) {
			return nil
		}
	}
	mechanism, err := d.Mechanism(d.Shifted(0))
	if mechanism == nil {
		return err
	}
	return atEveryOrder(mechanism)
}

func atEveryOrder(mechanism *statics.Mechanism) error {
	return fmt.Errorf("%w\nit is a mechanism at every order that was tried", mechanism)
}

// way is one attempt at a question. With an error, the outcome may still have a formula that is not proved.
type way func(*method, checker.Question, func(Outcome)) (Outcome, error)

// answer returns the outcome of a question. It hands each formula that may be printed to keep, as soon as it has it.
func (d *derivation) answer(q checker.Question, keep func(Outcome)) (Outcome, error) {
	if err := d.alwaysMechanism(); err != nil {
		return Outcome{}, err
	}
	canFit := !d.Pattern.Round && (d.Sweep == nil || q.Group == "" && q.Load != "" && q.Quantity != model.Squares)
	fitsFirst := canFit && (d.options.NoProof || len(d.Family.Orders) == 0 || len(d.Pattern.Gaps) > 0)
	var derived, fit Outcome
	var errDerived, errFit error
	m := d.quick
	if !fitsFirst {
		derived, errDerived = persist(m, q, (*method).derive, keep)
		if derived.Formula != nil || reason(errDerived) == "" || d.Context().Err() != nil {
			return d.concluded(q, derived, errDerived)
		}
		m = derived.method
	}
	if canFit {
		fit, errFit = persist(m, q, (*method).fit, keep)
		if fit.Formula != nil && isAtLimit(errFit) {
			fit, errFit = persist(d.thorough, q, fit.judgedAgain, keep)
		}
		if fit.Formula != nil || reason(errFit) == "" || d.Context().Err() != nil {
			return d.concluded(q, fit, errFit)
		}
	}
	isSum := !canFit || errors.As(errFit, new(*samples.GrowthError))
	if fitsFirst && isSum {
		derived, errDerived = persist(m, q, (*method).derive, keep)
	}
	if isSum && isAtLimit(errDerived) {
		derived, errDerived = persist(d.thorough, q, (*method).derive, keep)
	}
	switch {
	case derived.Formula != nil || !canFit:
		return d.concluded(q, derived, errDerived)
	case isSum:
		errFit = fmt.Errorf("%w; nor could it be built as a sum over the bars: %w", errFit, errDerived)
	}
	return d.concluded(q, fit, errFit)
}

func isAtLimit(err error) bool {
	var notFound *search.NotFound
	return errors.As(err, &notFound) && notFound.AtLimit
}

// persist takes a way, and takes it again for as long as it fails at a new order.
func persist(m *method, q checker.Question, take way, keep func(Outcome)) (o Outcome, err error) {
	for range mostCounterexamples {
		o, err = take(m, q, keep)
		o.method = m
		var refusal *checker.Refusal
		if !errors.As(err, &refusal) {
			break
		}
		if refusal.False { // what the checker has shown to be false is never printed
			o.Formula = nil
		}
		wiser, errFile := m.knowing(refusal)
		if wiser == nil {
			return o, cmp.Or(errFile, err)
		}
		m = wiser
	}
	return o, err
}

// concluded gives an outcome the reason why it has no formula, or no proof.
func (d *derivation) concluded(q checker.Question, o Outcome, err error) (Outcome, error) {
	o.Followed, o.AtRandom = d.Changes.Followed, !d.NumericMatrix
	switch {
	case err == nil:
		return o, nil
	case reason(err) == "":
		return o, err
	case o.Formula != nil:
		o.Unproved = reason(err)
		return o, nil
	}
	o.Reason, o.Stopped, o.sharedFailure = d.advised(err, o.Evidence), d.Context().Err(), d.Pattern.Round && len(d.Pattern.Gaps) > 0
	o.Proof, o.Verified, o.Digits = Proof{}, nil, 0
	if errors.Is(err, chain.ErrWide) {
		o.Reason = chain.ErrWide.Error()
	}
	if errors.Is(err, chain.ErrWide) && q.Group == "" && q.Load != "" && q.Quantity != model.Squares && len(o.Positions) == 0 {
		o.Recurrence, _ = chain.New(&guess.Fitted{Sampler: d.Sampler}, d.Style).Recurrence(q.Result) // the reason stands without it
		o.Known = d.firstValues(q.Result)
	}
	return o, nil
}

// advised returns the reason of an error, with the advice that is true of this search.
func (d *derivation) advised(err error, e search.Evidence) string {
	// A law of a kind that is sought needs at most so many orders for each class of the file's period, as a rule.
	const ample = 40
	text := reason(err)
	isLate := errors.Is(err, context.DeadlineExceeded) && len(e.Verified) == 0
	gap := slices.IndexFunc(d.Pattern.Gaps, func(g pattern.Gap) bool { return g.Undecided })
	switch {
	case isLate && gap >= 0 && len(e.Fitted) > 0:
		text = "the time ran out with no guess; the law may be of a kind that is not sought (" + d.Pattern.Gaps[gap].Describe() + ")"
	case isLate && len(d.Family.Orders) == 1 && len(e.Fitted) > ample*d.Changes.Period:
		text = "the time ran out with no guess; the law has a long period, or is of a kind that is not sought"
	}
	if orders := d.Family.Orders; len(orders) == 2 && !errors.Is(err, context.Canceled) {
		text += fmt.Sprintf("; a formula in one order may still be found, as with --set %s=%d", orders[1].Name, orders[1].Least+2)
	}
	return text
}

// firstValues returns those of a result at the orders that have few enough redundants for symbols.
func (d *derivation) firstValues(r model.Result) (known []fitted.Known) {
	const most, largest = 3, 120 // values, and the terms of each: by taste
	for k := range most {
		t, err := d.Family.Build(d.Shifted(k)...)
		if err != nil || t.Excess() > statics.MaxRedundancy {
			break
		}
		style := d.Style.Clone()
		numbers, err := lattice.Results(d.Context(), t, []model.Result{r}, style, statics.MaxRedundancy, 0)
		if err != nil || numbers[0].Value.Size() > largest {
			break
		}
		known = append(known, fitted.Known{Orders: t.Orders, Formula: style.Constant(numbers[0].Value)})
	}
	return known
}
