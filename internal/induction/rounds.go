package induction

import (
	"context"
	"slices"
	"time"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/parallel/quota"
)

// Guessing and proving take turns.
//
// A first pass guesses lightly, from few small trusses, and hands each guess to the checker. It
// has a share of the time, and nothing is kept of it but what is proved. A second pass takes what
// is left: it verifies at far orders before it tries for a proof, so a formula can be printed
// even if none is found. It also takes the results that are proved while the rigidity is not,
// since the far orders may still show a mechanism.
//
// In either pass a refusal that names an order is a lesson. That truss is solved, a formula that
// is wrong there is dropped, and all later fits look at it and at the walls of its cell.

const (
	// firstShare gives the first pass so many quarters of the time. Most proofs need far less.
	firstShare = 1
	// mostLessons is how many times a pass starts again. Each lone mechanism takes one.
	mostLessons = 6
	// lessonReach is how many times the highest order of a fit a lesson may lie out, and still be solved.
	lessonReach = 10
)

// Proof is what the checker says of a formula. It is empty if the checker was not asked.
type Proof struct {
	// Proved says that the formula is right at every order at which the truss is rigid.
	Proved bool
	// Rigid says that the truss is rigid wherever the formula has a value.
	Rigid bool
	// Unproved says why the formula is not proved.
	Unproved string

	failure error
	final   bool // more time would not change it
}

// runAll returns the outcome of each job.
func (d *deriver) runAll(jobs []*job) ([]Outcome, error) {
	if d.sweep == nil {
		d.register(jobs...)
	}
	outcomes := make([]Outcome, len(jobs))
	if d.proves(jobs[0]) && len(d.pattern.Gaps) == 0 {
		d.firstPass(jobs, outcomes)
	} else {
		d.early.Go(func() { d.startEarly(jobs[0]) })
	}
	if err := d.pass(jobs, outcomes); err != nil {
		return nil, err
	}
	for k, o := range outcomes {
		if len(jobs) > 1 && o.Reason == reason(context.DeadlineExceeded) {
			outcomes[k].Reason += ", and --load asks for less"
		}
	}
	return outcomes, nil
}

func (d *deriver) proves(j *job) bool {
	return !d.options.NoProof && j.prove != nil && d.unsurveyed == nil
}

// forPart returns the deriver with some quarters of the time that is left, and what ends it.
func (d *deriver) forPart(quarters time.Duration) (part *deriver, end func()) {
	var limits quota.Limits
	if deadline, ok := d.ctx.Deadline(); ok {
		limits.Time = max(time.Until(deadline)/4*quarters, time.Nanosecond)
	}
	ctx, cancel := quota.With(d.ctx, limits)
	meter, release := quota.Meter(ctx, d.family.Meter, 0)
	part = new(*d)
	part.ctx, part.family, part.lettered = ctx, d.family.Under(meter), d.lettered.Under(meter)
	return part, func() {
		release()
		cancel()
	}
}

func (d *deriver) firstPass(jobs []*job, outcomes []Outcome) {
	first, end := d.forPart(firstShare)
	defer end()
	first.light, first.options.Bug = true, nil
	_ = first.pass(jobs, outcomes) // an error comes up again in the second pass
}

// pass takes all outcomes as far as it can.
func (d *deriver) pass(jobs []*job, outcomes []Outcome) error {
	for lessons := 0; ; lessons++ {
		if d.sweep != nil {
			d.laws = d.newLaws()
		}
		p := d.newProver()
		err := d.eachJob(jobs, outcomes, func(j *job, o Outcome) (Outcome, error) { return d.advance(p, j, o) })
		if err != nil {
			return err
		}
		learnt, err := d.learnFrom(p.refusals, jobs, outcomes)
		if !learnt || err != nil || lessons == mostLessons {
			return err
		}
	}
}

// advance fits and proves what an outcome still lacks.
func (d *deriver) advance(p *prover, j *job, o Outcome) (Outcome, error) {
	if o.Rigid {
		return o, nil
	}
	if o.Formula == nil || o.light && !d.light {
		fresh, err := d.run(j, o)
		if err != nil || fresh.Formula != nil || !o.Proved {
			o = fresh
		}
		if err != nil {
			return o, err
		}
	}
	if o.Formula != nil && d.proves(j) && !o.final {
		d.announce(o)
		if proof := p.judge(j, o.Formula.Node()); proof.Proved || !o.Proved {
			o.Proof = proof
		}
	}
	d.announce(o)
	return o, nil
}

func (d *deriver) announce(o Outcome) {
	if d.options.Found != nil && o.Formula != nil && (o.Proved || !o.light) {
		d.options.Found(o)
	}
}

// sameFormula reports whether an outcome already has a formula.
func (o Outcome) sameFormula(formula *expr.Node) bool {
	return o.Formula != nil && notation.Plain.Print(o.Formula.Node()) == notation.Plain.Print(formula)
}

// isRight compares the formula of an outcome with the truss of some orders.
func (d *deriver) isRight(j *job, o Outcome, point []int) (bool, error) {
	if d.sweep != nil {
		return d.agreesInDigits(j, o.Formula.Node(), point)
	}
	return d.agrees(j, point, o.form.Restrict(d.family.OrderNames(), point))
}

// learnFrom reports whether some refusal has named a new order. Its error is one in the file.
func (d *deriver) learnFrom(refusals []*checker.Refusal, jobs []*job, outcomes []Outcome) (learnt bool, err error) {
	slices.SortFunc(refusals, func(a, b *checker.Refusal) int { return slices.Compare(a.Orders, b.Orders) })
	for _, r := range refusals {
		known := slices.ContainsFunc(d.lessons, func(point []int) bool { return slices.Equal(point, r.Orders) })
		if known || len(r.Orders) == 0 || slices.Max(r.Orders) > lessonReach*d.options.MaxOrder {
			continue
		}
		learnt, d.lessons = true, append(d.lessons, r.Orders)
		d.changes = d.changes.With(r.Walls, r.Orders)
		clear(d.marks)
		for k, j := range jobs {
			j.changes, outcomes[k].final = nil, false
			if outcomes[k].Formula == nil {
				continue
			}
			right, err := d.isRight(j, outcomes[k], r.Orders)
			if err != nil && reason(err) == "" {
				return false, err
			}
			if err == nil && !right {
				outcomes[k] = j.failed(d.family.When(r.Orders) + "the formula that fitted the other orders is false")
			}
		}
	}
	// What the checker has shown to be false is never printed, even where the truss is too large to solve.
	for k, o := range outcomes {
		if r, refused := o.failure.(*checker.Refusal); refused && r.False {
			outcomes[k] = jobs[k].failed(r.Reason)
		}
	}
	return learnt, nil
}
