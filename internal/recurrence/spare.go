package recurrence

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// A law with a period is several laws, and a term of one residue class says nothing of another.
// So where the terms are all the evidence, as in Guess, each class needs spare terms of its own.
// Find asks only for a total, since its callers go on to test the formula on further terms.

// MinSpare is how many terms must confirm a formula beyond those that it was made from.
// Any six terms lie on a quintic; that says nothing about the seventh.
const MinSpare = 3

// manyTerms is the count from which a sequence with no law in sight is more likely of another
// kind than too short. It is a judgement: 30 terms confirm a recurrence of order 13.
const manyTerms = 30

// class is the evidence for the formula of the indices that have one remainder.
type class struct{ period, remainder, spare int }

// confirm counts one more spare term, of index n.
func (f *Fit) confirm(n int) {
	f.Spare++
	for i, c := range f.evidence {
		if rational.Mod(n, c.period) == c.remainder {
			f.evidence[i].spare++
		}
	}
}

// fewest returns the spare terms of the class that has the fewest, or of the whole if that is less.
func (f Fit) fewest() int {
	spare := f.Spare
	for _, c := range f.evidence {
		spare = min(spare, c.spare)
	}
	return spare
}

// lacking returns how many terms must follow the one at last for the fit to be confirmed.
func (f Fit) lacking(last int) int {
	more := MinSpare - f.Spare
	for _, c := range f.evidence {
		if c.spare < MinSpare {
			next := 1 + rational.Mod(c.remainder-last-1, c.period)
			more = max(more, next+c.period*(MinSpare-c.spare-1))
		}
	}
	return more
}

// periodicEvidence counts, in each class of a recurrence's periodic part, the terms from an
// index on that are not needed to fix the class's polynomial.
func (s sequence) periodicEvidence(polynomials []poly, from int) (evidence []class) {
	if len(polynomials) < 2 {
		return nil
	}
	for r, p := range polynomials {
		evidence = append(evidence, class{len(polynomials), r, -max(len(p), 1)})
	}
	for _, t := range s.terms {
		if t.At >= from {
			evidence[rational.Mod(t.At, len(evidence))].spare++
		}
	}
	return evidence
}

// repeats counts the terms, from a place on, that only prolong a run of equal ones, and so do not
// confirm a recurrence of the given order. One that was fitted to a staircase goes on along the last
// stair by itself; what would confirm it is the next step.
func (s sequence) repeats(from, order int) (count int) {
	const run = 2 // equal terms that do count. A recurrence of no higher order stays constant after them
	if order <= run {
		return 0
	}
	for k := from; k < len(s.terms); k++ {
		if !slices.ContainsFunc(s.terms[k-run:k], func(t Term) bool { return !t.Value.Equal(s.terms[k].Value) }) {
			count++
		}
	}
	return count
}

// TooFew is the refusal to answer.
type TooFew struct {
	// Spare is that of the best formula, in the class that has the fewest; 0 if none fits.
	Terms, Spare int
	// More is how many further terms are needed at the least. It is 0 if there are many
	// already, and nothing suggests that more would help.
	More int
	// Period is that of the formula, if one of its classes is what lacks terms.
	Period int
	// Of is the monomial whose coefficient lacks terms, if the terms hold symbols.
	Of *expr.Node
}

// refuse explains why the best fit, which may be empty, is not an answer.
func refuse(terms []ValueTerm, best Fit) *TooFew {
	e := &TooFew{Terms: len(terms), Spare: max(0, best.fewest())}
	if best.weakest.Size() > 0 {
		e.Of = algebra.FromValue(best.weakest)
	}
	if e.Spare == 0 && len(terms) >= manyTerms {
		return e
	}
	e.More = MinSpare
	if len(terms) > 0 {
		e.More = best.lacking(terms[len(terms)-1].At)
	}
	at := slices.IndexFunc(best.evidence, func(c class) bool { return c.spare == e.Spare })
	if at >= 0 {
		e.Period = best.evidence[at].period
	}
	return e
}

func (e *TooFew) Error() string {
	if e.Of != nil {
		return fmt.Sprintf("in the coefficient of %s: %s", notation.Plain.Print(e.Of), e.lack())
	}
	return e.lack()
}

func (e *TooFew) lack() string {
	const sought = "The laws sought are polynomials in n and their quotients, linear recurrences with constant coefficients " +
		"(such as 2ⁿ and Fibonacci's), and these by residue class; factorials, binomials such as Catalan's numbers, and roots are not among them"
	terms, spare, more := diagnostic.Count(e.Terms, "term"), diagnostic.Count(e.Spare, "spare term"), diagnostic.Count(e.More, "more term")
	switch {
	case e.More == 0:
		return fmt.Sprintf("no law that is sought fits the %s with any to spare. %s", terms, sought)
	case e.Spare == 0:
		return fmt.Sprintf("no formula fits the %s with any to spare, and %d spare terms are required: give at least %s. %s", terms, MinSpare, more, sought)
	case e.Period > 0:
		return fmt.Sprintf("a formula of period %d fits the %s, but one residue class has only %s to confirm it, and each needs %d: give at least %s",
			e.Period, terms, spare, MinSpare, more)
	}
	return fmt.Sprintf("a formula fits the %s, but with only %s to confirm it, and %d are required: give at least %s", terms, spare, MinSpare, more)
}
