package induction

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
	"github.com/trussform/trussform/internal/source"
)

type value = rational.Value

// DefaultMaxOrder is the highest order that a fit may use, unless told otherwise.
// It is a round number that bounds the size of the trusses solved in symbols.
const DefaultMaxOrder = 2000

// Options set the budget of a derivation. The zero value is the default; time is
// bounded by the context.
type Options struct {
	MaxOrder int
	// NoProof leaves the checker out: formulas are only verified.
	NoProof bool
	// Progress, if set, hears of each truss that is solved, from any goroutine.
	Progress func(orders []int)
	// Found, if set, hears of a formula as soon as it is verified, and again once it is proved, from any
	// goroutine. The outcomes that the work returns have the last word.
	Found func(Outcome)
	// Bug, if set, hears of each internal error that has cost a result, before the work returns.
	Bug func(*parallel.Panic)

	// own, if set, is the family from before some of its bars were numbered by spans.
	own *family.Family
}

// Outcome is a proved or verified formula, or the reason why there is none.
type Outcome struct {
	Name     string
	Quantity model.Quantity
	// Indices names those of a group of bars or joints, and Positions those that the formula is in.
	Indices, Positions []string
	Formula            *typeset.Formula // nil if none was found
	Proof
	search.Evidence
	// AtRandom says that the checks put random numbers for the symbols.
	AtRandom bool
	// Digits, if not 0, says that the formula was not fitted but solved for, and verified to so many digits.
	Digits int
	// Chained says that the laws of the force method's coefficients were fitted, and the formula solved for.
	Chained bool
	// Recurrence has the equations of the redundants, if they are many and have no closed solution.
	Recurrence *Recurrence
	// Followed lists the lines of the file that could not be decided for all orders.
	Followed []landmarks.Followed
	// CrossChecked lists the orders at which the stiffness method in floats agrees.
	CrossChecked [][]int
	// Mechanism describes the first order that is one, if there is any.
	Mechanism *statics.Mechanism

	// Redundants says what each X of a force formula is.
	Redundants []Redundant

	Reason string
	// Stopped is the error of the context, if that had ended when the search gave up.
	Stopped error
	// Known holds the exact values at the first orders, if no formula was found.
	Known []Known

	form  piecewise.Form
	light bool // it is not verified, and must be proved or sought again
	// sharedFailure says that the reason is from a step that all the outcomes share.
	sharedFailure bool
}

// Known is a result at one point. A nil formula means a mechanism.
type Known struct {
	Orders  []int
	Formula *typeset.Formula
}

// RedundancyError reports a family that has too many redundants for a closed form.
type RedundancyError struct{ msg string }

func (e *RedundancyError) Error() string { return e.msg }

// Results derives the formula of each result.
//
// A result that is not found, in time or at all, has an Outcome that says so. The error
// is for what spoils them all: an error in the file, a *statics.Mechanism at every order,
// or a *RedundancyError.
func Results(ctx context.Context, f *family.Family, results []model.Result, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, results, func(results []model.Result) ([]Outcome, error) {
		return resultsTogether(ctx, f, results, options)
	})
}

func resultsTogether(ctx context.Context, f *family.Family, results []model.Result, options Options) ([]Outcome, error) {
	if outcomes := atFixedOrder(ctx, f, results, options); outcomes != nil {
		return outcomes, nil
	}
	return withDeriver(ctx, f.Only(results), options, func(d *deriver) ([]Outcome, error) {
		jobs := d.resultJobs(results)
		outcomes, err := d.runAll(jobs)
		d.identify(jobs, outcomes)
		return outcomes, err
	})
}

// Explain turns a *RedundancyError from Results into a reason in each outcome, for
// callers that can go on with values alone.
func Explain(results []model.Result, outcomes []Outcome, err error) ([]Outcome, error) {
	if redundant := (*RedundancyError)(nil); errors.As(err, &redundant) {
		for _, r := range results {
			outcomes = append(outcomes, Outcome{Name: r.Name(), Quantity: r.Quantity, Reason: redundant.Error()})
		}
		return outcomes, nil
	}
	return outcomes, err
}

// earliest replaces an error in the file by that of the lowest order that has one.
func (d *deriver) earliest(err error) error {
	const searched = 200 // orders; a round number that bounds the wait for an error message
	var inFile *source.Error
	if errors.As(err, &inFile) && len(d.family.Orders) == 1 {
		for k := range searched {
			places, _ := d.family.Places(d.shifted(k)...) // with no positions there is one
			for _, place := range places[:min(len(places), searched/(k+1))] {
				if _, first := d.family.At(place).Build(d.shifted(k)...); first != nil {
					return first
				}
			}
		}
	}
	return err
}

// run fits a formula. If that is the one of an earlier outcome, it keeps what the checker has said.
func (d *deriver) run(j *job, earlier Outcome) (Outcome, error) {
	if d.round != nil {
		return d.runRound(j)
	}
	if d.sweep != nil {
		return d.runChain(j, earlier)
	}
	j.begin()
	defer j.idle.Store(true)
	o := j.outcome()
	o.AtRandom, o.light = !d.numericMatrix, d.light
	if d.unsurveyed != nil {
		o.Reason, o.Stopped, o.sharedFailure = reason(d.unsurveyed), d.ctx.Err(), true
		return o, nil
	}
	o.Followed = d.changes.Followed
	var form piecewise.Form
	var evidence search.Evidence
	err := j.lawless()
	if err == nil {
		form, evidence, err = d.fit(j)
	}
	if growth := (*growthError)(nil); errors.As(err, &growth) && j.fallback != nil {
		j.idle.Store(true)
		form, evidence, err = j.fallback()
	}
	o.Evidence = evidence
	if err == nil && j.indices != nil {
		form = d.straighten(j, form, evidence)
	}
	if err == nil {
		o.Mechanism, err = d.firstMechanism(j, form, evidence)
	}
	if err == nil && form.IsVoid() {
		if len(d.family.Orders) > 0 {
			return o, fmt.Errorf("%w\nit is a mechanism at every order that was tried", o.Mechanism)
		}
		return o, o.Mechanism
	}
	var formula *typeset.Formula
	if err == nil {
		formula, err = d.layOut(j, form)
	}
	if err == nil && earlier.sameFormula(formula.Node()) {
		o.Proof = earlier.Proof
	}
	if err == nil && !d.light && !o.Proved {
		err = d.verify(j, formula, evidence)
	}
	if err == nil && !j.selective {
		o.CrossChecked, err = d.crossCheck(j, formula)
	}
	if err == nil {
		o.Formula, o.form = formula, form
		return o, nil
	}
	if errors.As(err, new(*parallel.Panic)) {
		return o, err
	}
	o.Reason = reason(err)
	o.Stopped = d.ctx.Err()
	if o.Reason == "" {
		return o, err
	}
	if errors.As(err, new(*growthError)) && (len(j.indices) > 0 || j.quantity == model.Squares) {
		o.Reason += "; an open sum is not sought here, but is for a single displacement with no position"
	}
	o.Reason = d.advised(o.Reason, err, evidence)
	o.Proof, o.Verified, o.Known = Proof{}, nil, d.known(j, evidence)
	return o, nil
}

// advised gives a reason the advice that is true of this search.
func (d *deriver) advised(reason string, err error, e search.Evidence) string {
	// A law of a kind that is sought needs at most so many orders for each class of the file's period, as a rule.
	const ample = 40
	hasGuess := len(e.Verified) > 0
	gap := slices.IndexFunc(d.pattern.Gaps, func(g pattern.Gap) bool { return g.Undecided })
	switch isLate := errors.Is(err, context.DeadlineExceeded) && !hasGuess; {
	case isLate && gap >= 0 && len(e.Fitted) > 0:
		reason = "the time ran out with no guess; the law may be of a kind that is not sought (" + d.pattern.Gaps[gap].Describe() + ")"
	case isLate && len(d.family.Orders) == 1 && len(e.Fitted) > ample*d.changes.Period:
		reason = "the time ran out with no guess; the law has a long period, or is of a kind that is not sought"
	}
	if orders := d.family.Orders; len(orders) == 2 && !errors.Is(err, context.Canceled) {
		reason += fmt.Sprintf("; a formula in one order may still be found, as with --set %s=%d", orders[1].Name, orders[1].Least+2)
	}
	return reason
}

// reason says why a search ended with no formula, or returns "" for an error in the file.
func reason(err error) string {
	var inFile *source.Error
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out; --timeout allows more"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case !errors.As(err, &inFile):
		return err.Error()
	case inFile.TooLarge:
		return "a constant in the file can change the pattern at an order too large to check (" + inFile.Error() + ")"
	}
	return ""
}

func (d *deriver) problem(j *job) search.Problem {
	p := search.Problem{Indexed: len(j.indices) > 0, MaxOrder: d.options.MaxOrder, Landmarks: d.landmarksOf(j), Light: d.light, TooCostly: d.tooCostly(j)}
	for _, o := range d.family.Orders {
		p.Orders = append(p.Orders, search.Order(o))
	}
	p.Sample = d.sampler(j)
	p.Agrees = func(point []int, f piecewise.Form) (bool, error) { return d.agrees(j, point, f) }
	if j.selective {
		p.Landmarks = d.criticalLandmarks
	}
	p.Hopeless = d.hopeless
	if p.Indexed {
		p.Hopeless = hopelessTables
	}
	return p
}

func (d *deriver) firstMechanism(j *job, form piecewise.Form, e search.Evidence) (*statics.Mechanism, error) {
	if !slices.ContainsFunc(form, func(c piecewise.Case) bool { return c.Void }) {
		return nil, nil
	}
	points := slices.SortedFunc(slices.Values(slices.Concat(e.Fitted, e.Verified)), slices.Compare)
	for _, point := range points {
		if r, err := d.read(j, point, !d.numericMatrix); err != nil {
			return nil, err
		} else if r.void {
			s, err := d.factor(d.family, point)
			if err != nil {
				return nil, err
			}
			if m := s.Mechanism(d.ctx); m != nil {
				return m, nil
			}
		}
	}
	return nil, errors.New("the orders that are mechanisms could not be confirmed")
}

// layOut puts each case together, and typesets the whole.
func (d *deriver) layOut(j *job, form piecewise.Form) (*typeset.Formula, error) {
	// Where a position has no value, there is nothing to say.
	form = slices.DeleteFunc(slices.Clone(form), func(c piecewise.Case) bool { return !c.Void && len(c.Spans) < len(d.family.Orders)+len(j.positions) })
	for i, c := range form {
		if c.Void {
			continue
		}
		var err error
		sign := signInside(c.Spans)
		form[i].Values, err = j.assembleForPrint(c.Sample, func(square value) (value, error) { return j.style.Length(square, sign) })
		if err != nil {
			return nil, fmt.Errorf("the formula could not be put together: %w", err)
		}
	}
	if !j.selective {
		return d.withinRanges(j.style.Formula(form, d.family.Least())), nil
	}
	form = slices.DeleteFunc(form, func(c piecewise.Case) bool { return !c.Void && c.Values[typeset.ValueKey].IsZero() })
	formula := j.style.Formula(form, d.family.Least())
	formula.Otherwise = expr.Int(0)
	return formula, nil
}

// signInside judges the sign of a polynomial by a point inside a piece. Verification
// would catch a sign that changes within it.
func signInside(spans []piecewise.Span) func(rational.Poly) int {
	inside := rational.With(typeset.Inside(spans))
	return func(p rational.Poly) int {
		if s := p.Sign(); s != 0 {
			return s
		}
		v, _ := p.Value().Substitute(inside)
		s, known := eval.Sign(v)
		if !known {
			return 0
		}
		return s
	}
}

// known returns what can be said for sure when no formula was found.
func (d *deriver) known(j *job, e search.Evidence) (known []Known) {
	const most, largest = 6, 40 // values, and the size of each: by taste, what a reader will look at
	for _, point := range e.Fitted[:min(most, len(e.Fitted))] {
		r, ok := d.cached(j, point)
		if !ok || j.indices != nil {
			break
		}
		k := Known{Orders: point}
		if !r.void {
			style := j.style.Clone()
			values, err := j.assemble(r.entries[0].Sample, func(square value) (value, error) { return style.Length(square, rational.Poly.Sign) })
			if err != nil || values[typeset.ValueKey].Size() > largest {
				break
			}
			k.Formula = style.Constant(values[typeset.ValueKey])
		}
		known = append(known, k)
	}
	return known
}

// AllFound reports whether every outcome has a formula.
func AllFound(outcomes []Outcome) bool {
	return !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Formula == nil })
}
