package induction

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/fitted"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/model"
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
	// NoProof leaves the checker's verdict out: formulas are only verified.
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

// These are the parts of an Outcome that other packages make.
type (
	// Redundant says what a letter X of a formula is.
	Redundant = layout.Redundant
	// RedundancyError reports a family that has too many redundants for a closed form.
	RedundancyError = samples.RedundancyError
)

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
	// Chained says that the redundants are a chain, and Round that the joints lie on circles.
	Chained, Round bool
	// General says that the order has a value, which was put into a formula for all orders.
	General bool
	// Recurrence has the equations of the redundants, if they are many and have no closed solution.
	Recurrence *chain.Recurrence
	// Followed lists the lines of the file that could not be decided for all orders.
	Followed []landmarks.Followed
	// CrossChecked lists the orders at which the stiffness method in floats agrees.
	CrossChecked [][]int
	// Mechanism describes the first order that is one, if there is any.
	Mechanism *statics.Mechanism
	// Redundants says what each X of the formula is.
	Redundants []Redundant

	Reason string
	// Stopped is the error of the context, if that had ended when the search gave up.
	Stopped error
	// Known holds the exact values at the first orders, if no formula was found.
	Known []fitted.Known

	draft  layout.Draft
	method *method // that judged it
	// sharedFailure says that the reason is from a step that all the outcomes share.
	sharedFailure bool
}

// Proof is what the checker says of a formula. It is empty if the checker was not asked.
type Proof struct {
	// Proved says that the formula is right at every order at which the truss is rigid.
	Proved bool
	// Rigid says that the truss is rigid wherever the formula has a value.
	Rigid bool
	// Unproved says why the formula is not proved.
	Unproved string
}

// AllFound reports whether every outcome has a formula.
func AllFound(outcomes []Outcome) bool {
	return !slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Formula == nil })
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

// blank returns the outcome of a question, before anything is known of its answer.
func blank(f *family.Family, q checker.Question) Outcome {
	o := Outcome{Name: q.Name(), Quantity: q.Quantity, Positions: f.Only([]model.Result{q.Result}).PositionNames()}
	switch {
	case q.Group == "":
	case q.Quantity == model.BarForce:
		o.Name, o.Indices = q.Load+"."+q.Group, append([]string{}, checker.Indices(&f.Model, samples.BarIndices(f, q.Group))...)
	default:
		o.Name, o.Indices = q.Load+"."+q.Group+"."+"xyz"[q.Axis:q.Axis+1], append([]string{}, checker.Indices(&f.Model, samples.JointIndices(f, q.Group))...)
	}
	return o
}

// reason says why a search ended with no formula, or returns "" for an error that spoils all results: one in
// the file, a mechanism at every order, or a bug.
func reason(err error) string {
	var inFile *source.Error
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out; --timeout allows more"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.As(err, new(*parallel.Panic)) || errors.As(err, new(*statics.Mechanism)):
		return ""
	case !errors.As(err, &inFile) || errors.As(err, new(*cells.Failure)):
		return err.Error()
	case inFile.TooLarge:
		return "a constant in the file can change the pattern at an order too large to check (" + inFile.Error() + ")"
	}
	return ""
}
