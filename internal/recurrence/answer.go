package recurrence

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// Variable is the name of the index in a formula.
const Variable = "n"

// Answer is the formula of a sequence.
type Answer struct {
	Formula *typeset.Formula
	// Spare counts the terms that confirm the formula. If ByClass, it has residue classes,
	// and each of them has at least so many.
	Spare   int
	ByClass bool
	// From is where the last branch of the formula starts to hold.
	From int
	// Recurrence holds from there on, and is empty if there is none with constant coefficients.
	Recurrence Recurrence
}

// Guess returns the formula of terms in rising order, if each of its residue classes has
// MinSpare spare terms. The error is a *TooFew, or that of the context.
func Guess(ctx context.Context, terms []Term) (Answer, error) {
	return parallel.Within(ctx, nil, func(meter *budget.Meter) (Answer, error) { return guess(meter, terms) })
}

func guess(meter *budget.Meter, terms []Term) (Answer, error) {
	fit, first := fitAll(meter, terms, MinSpare)
	if fit.Classes == nil {
		fit, first = fitAll(meter, terms, 1)
	}
	if fit.fewest() < MinSpare {
		return Answer{}, refuse(terms, fit)
	}
	answer := Answer{Spare: fit.fewest(), ByClass: len(fit.evidence) > 0, From: terms[first].At}
	answer.Formula = (&typeset.Style{Variables: []string{Variable}}).Formula(form(terms, first, fit), []int{terms[0].At})
	node := answer.Formula.Node()
	// What is printed is checked against the terms; a long tail is sampled.
	// The counts are arbitrary. The stride is a prime, so as not to keep step with a short period.
	const head, stride, last = 400, 97, 3
	for k, t := range terms {
		meter.Check()
		if k > head && k%stride != 0 && k < len(terms)-last {
			continue
		}
		if v, err := at(t.At).Eval(node); err != nil || !v.Equal(t.Value.Value()) {
			return Answer{}, errors.New("the formula that fitted failed verification")
		}
	}
	answer.Recurrence = Of(meter, node, func(k int) (rational.Value, error) { return at(answer.From + k).Eval(node) })
	return answer, nil
}

// fitAll returns a fit with enough spare terms in each class, or an empty one, and the place of
// the first term that follows it. The terms before that place count against the fit.
func fitAll(meter *budget.Meter, terms []Term, enough int) (fit Fit, first int) {
	const mostFitted = 1200 // the cost of a fit grows as the square; the other terms only confirm
	unseen := max(0, len(terms)-mostFitted)
	s, ok := newSequence(meter, terms[unseen:], Variable)
	if !ok {
		return Fit{}, 0
	}
	s.eachClass = true
	fit, ok = s.find(enough)
	if !ok {
		return Fit{}, 0
	}
	first = unseen + slices.IndexFunc(s.terms, func(t Term) bool { return t.At >= fit.From })
	for ; first > 0; first-- {
		meter.Check()
		t := terms[first-1]
		if v, err := at(t.At).Substitute(fit.Class(t.At)); err != nil || !v.Equal(t.Value.Value()) {
			break
		}
		if first <= unseen {
			fit.confirm(t.At)
		}
	}
	// Each first term that breaks the pattern is one more thing that was free to choose.
	const forgiven = 2 // the smallest members of a family often differ
	fit.Spare -= max(0, first-forgiven)
	return fit, first
}

func at(n int) *expr.Env { return piecewise.Where([]string{Variable}, []int{n}) }

// form lists the terms before first one by one, and leaves void what no term speaks for.
func form(terms []Term, first int, fit Fit) (f piecewise.Form) {
	sample := func(v rational.Value) piecewise.Sample {
		return piecewise.Sample{Values: map[string]rational.Value{typeset.ValueKey: v}}
	}
	add := func(span piecewise.Span, s piecewise.Sample) {
		span.Name = Variable
		f = append(f, piecewise.Case{Spans: []piecewise.Span{span}, Sample: s})
	}
	for k, t := range terms[:first] {
		add(piecewise.Span{From: rational.Whole(t.At), To: rational.Whole(t.At), Period: 1}, sample(t.Value.Value()))
		if next := terms[k+1].At; next > t.At+1 {
			add(piecewise.Span{From: rational.Whole(t.At + 1), To: rational.Whole(next - 1), Period: 1}, piecewise.Sample{Void: true})
		}
	}
	for r, v := range fit.Classes {
		s := sample(v)
		s.Void = v.IsZero() && !slices.ContainsFunc(terms[first:], func(t Term) bool { return rational.Mod(t.At, fit.Period()) == r })
		add(piecewise.Span{From: rational.Whole(terms[first].At), Open: true, Period: fit.Period(), Residue: r}, s)
	}
	return f
}
