package recurrence

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// Variable is the name of the index in a formula.
const Variable = "n"

// MinSpare is how many terms must confirm a formula beyond those that it was made from.
// Any six terms lie on a quintic; that says nothing about the seventh.
const MinSpare = 3

// Answer is the formula of a sequence.
type Answer struct {
	Formula *typeset.Formula
	// Spare counts the terms that confirm the formula.
	Spare int
	// From is where the last branch of the formula starts to hold.
	From int
	// Recurrence holds from there on, and is empty if there is none with constant coefficients.
	Recurrence Recurrence
}

// TooFew is the refusal to answer.
type TooFew struct {
	Terms, Spare int
	// More is how many further terms are needed at the least.
	More int
}

func (e *TooFew) Error() string {
	if e.Spare > 0 {
		return fmt.Sprintf("a formula fits the %d terms, but with only %s to confirm it, and %d are required: give at least %s",
			e.Terms, source.Count(e.Spare, "spare term"), MinSpare, source.Count(e.More, "more term"))
	}
	return fmt.Sprintf("no formula fits the %s with any to spare, and %d spare terms are required: give at least %s",
		source.Count(e.Terms, "term"), MinSpare, source.Count(e.More, "more term"))
}

// Guess returns the formula of terms in rising order. The error is a *TooFew.
func Guess(terms []Term) (Answer, error) {
	const mostFitted = 1200 // the cost of a fit grows as the square; the other terms only confirm
	tail := terms[max(0, len(terms)-mostFitted):]
	fit, ok := Find(tail, Variable, MinSpare)
	if !ok {
		fit, _ = Find(tail, Variable, 1)
		return Answer{}, &TooFew{len(terms), fit.Spare, MinSpare - fit.Spare}
	}
	first := len(terms) - len(tail) + slices.IndexFunc(tail, func(t Term) bool { return t.At >= fit.From })
	for ; first > 0; first-- {
		t := terms[first-1]
		if v, err := at(t.At).Substitute(fit.Class(t.At)); err != nil || !v.Equal(t.Value.Value()) {
			break
		}
		if first <= len(terms)-len(tail) {
			fit.Spare++
		}
	}
	// Each first term that breaks the pattern is one more thing that was free to choose.
	if spare := fit.Spare - max(0, first-2); spare < MinSpare {
		return Answer{}, &TooFew{len(terms), max(0, spare), MinSpare - spare}
	}
	answer := Answer{Spare: fit.Spare, From: terms[first].At}
	answer.Formula = (&typeset.Style{Variables: []string{Variable}}).Formula(form(terms, first, fit), []int{terms[0].At})
	node := answer.Formula.Node()
	// What is printed is checked against the terms; a long tail is sampled.
	// The counts are arbitrary. The stride is a prime, so as not to keep step with a short period.
	const head, stride, last = 400, 97, 3
	for k, t := range terms {
		if k > head && k%stride != 0 && k < len(terms)-last {
			continue
		}
		if v, err := at(t.At).Eval(node); err != nil || !v.Equal(t.Value.Value()) {
			return Answer{}, errors.New("the formula that fitted failed verification")
		}
	}
	answer.Recurrence = Of(node, func(k int) (rational.Value, error) { return at(answer.From + k).Eval(node) })
	return answer, nil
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
