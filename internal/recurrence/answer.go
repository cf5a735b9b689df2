package recurrence

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/metering"
)

// Variable is the name of the index in a formula, unless a symbol has it.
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

// Guess returns the formula of terms in rising order, if each of its residue classes has MinSpare
// spare terms. The style knows the symbols of the terms, and its one variable is the index; for
// numbers it may be nil. The error is a *TooFew, or that of the context.
func Guess(ctx context.Context, terms []ValueTerm, style *typeset.Style) (Answer, error) {
	if style == nil {
		style = &typeset.Style{Variables: []string{Variable}}
	}
	return parallel.Within(ctx, nil, func(meter *budget.Meter) (Answer, error) {
		return guesser{meter, style.Clone(), style.Variables[0]}.guess(terms)
	})
}

type guesser struct {
	meter *budget.Meter
	style *typeset.Style
	index string
}

func (g guesser) guess(terms []ValueTerm) (Answer, error) {
	terms = slices.Clone(terms)
	for k, t := range terms {
		terms[k].Value = metering.Under(t.Value, g.meter)
	}
	fit, first := g.fit(terms, MinSpare)
	if fit.Classes == nil {
		fit, first = g.fit(terms, 1)
	}
	if fit.fewest() < MinSpare {
		return Answer{}, refuse(terms, fit)
	}
	answer := Answer{Spare: fit.fewest(), ByClass: len(fit.evidence) > 0, From: terms[first].At}
	answer.Formula = g.style.Formula(g.form(terms, first, fit), []int{terms[0].At})
	node := answer.Formula.Node()
	// What is printed is checked against the terms; a long tail is sampled.
	// The counts are arbitrary. The stride is a prime, so as not to keep step with a short period.
	const head, stride, last = 400, 97, 3
	for k, t := range terms {
		g.meter.Check()
		if k > head && k%stride != 0 && k < len(terms)-last {
			continue
		}
		if v, err := g.at(t.At).Eval(node); err != nil || !eval.Same(v, t.Value) {
			return Answer{}, errors.New("the formula that fitted failed verification")
		}
	}
	answer.Recurrence = Of(g.meter, node, func(k int) (rational.Value, error) { return g.at(answer.From + k).Eval(node) })
	return answer, nil
}

// fit returns a fit with enough spare terms in each class, or an empty one, and the place of
// the first term that follows it. The terms before that place count against the fit.
func (g guesser) fit(terms []ValueTerm, enough int) (fit Fit, first int) {
	if len(terms) == 0 {
		return Fit{}, 0
	}
	numbers := func(terms []Term) Fit { return g.fitNumbers(terms, enough) }
	fit = fitter{g.index, enough, numbers}.values(terms)
	if fit.Classes == nil {
		return fit, 0
	}
	if slices.ContainsFunc(terms, func(t ValueTerm) bool { return t.Value.Size() > 0 }) {
		// A fit in symbols may have left terms out.
		first = len(terms)
		for first > 0 && g.gives(fit, terms[first-1]) {
			first--
		}
	} else {
		first = slices.IndexFunc(terms, func(t ValueTerm) bool { return t.At >= fit.From })
	}
	if first == len(terms) {
		return Fit{}, 0
	}
	// Each first term that breaks the pattern is one more thing that was free to choose.
	const forgiven = 2 // the smallest members of a family often differ
	fit.Spare -= max(0, first-forgiven)
	return fit, first
}

// fitNumbers returns a fit with enough spare terms in each class, which starts as early as it can, or an empty one.
func (g guesser) fitNumbers(terms []Term, enough int) Fit {
	const mostFitted = 1200 // the cost of a fit grows as the square; the other terms only confirm
	unseen := max(0, len(terms)-mostFitted)
	s, ok := newSequence(g.meter, terms[unseen:], g.index)
	if !ok {
		return Fit{}
	}
	s.eachClass = true
	fit, ok := s.find(enough)
	if !ok {
		return Fit{}
	}
	first := unseen + slices.IndexFunc(s.terms, func(t Term) bool { return t.At >= fit.From })
	for ; first > 0; first-- {
		t := terms[first-1]
		if !g.gives(fit, ValueTerm{t.At, t.Value.Value()}) {
			break
		}
		if first <= unseen {
			fit.confirm(t.At)
		}
	}
	fit.From = terms[first].At
	return fit
}

func (g guesser) gives(fit Fit, t ValueTerm) bool {
	g.meter.Check()
	v, err := g.at(t.At).Substitute(fit.Class(t.At))
	return err == nil && eval.Same(v, t.Value)
}

func (g guesser) at(n int) *eval.Env { return piecewise.Where([]string{g.index}, []int{n}) }

// form lists the terms before first one by one, and leaves void what no term speaks for.
func (g guesser) form(terms []ValueTerm, first int, fit Fit) (f piecewise.Form) {
	sample := func(v rational.Value) piecewise.Sample {
		return piecewise.Sample{Values: map[string]rational.Value{typeset.ValueKey: g.style.Cubes(v)}}
	}
	add := func(span piecewise.Span, s piecewise.Sample) {
		span.Name = g.index
		f = append(f, piecewise.Case{Spans: []piecewise.Span{span}, Sample: s})
	}
	for k, t := range terms[:first] {
		add(piecewise.Span{From: rational.Whole(t.At), To: rational.Whole(t.At), Period: 1}, sample(t.Value))
		if next := terms[k+1].At; next > t.At+1 {
			add(piecewise.Span{From: rational.Whole(t.At + 1), To: rational.Whole(next - 1), Period: 1}, piecewise.Sample{Void: true})
		}
	}
	for r, v := range fit.Classes {
		s := sample(v)
		s.Void = v.IsZero() && !slices.ContainsFunc(terms[first:], func(t ValueTerm) bool { return rational.Mod(t.At, fit.Period()) == r })
		add(piecewise.Span{From: rational.Whole(terms[first].At), Open: true, Period: fit.Period(), Residue: r}, s)
	}
	return f
}
