package publish

import (
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/terms"
)

// Guess is the answer for a sequence, or the refusal.
type Guess struct {
	Sequence terms.Sequence
	Answer   recurrence.Answer
	Err      error
}

const termKey = "term"

func (g Guess) note() string {
	if g.Err != nil {
		return "no formula: " + g.Err.Error()
	}
	given := g.Sequence.Terms
	note := fmt.Sprintf("agrees with the %d terms given, n = %d..%d; %d spare terms confirm it", len(given), given[0].At, given[len(given)-1].At, g.Answer.Spare)
	if g.Answer.ByClass {
		note += ", or more, in each residue class"
	}
	return note
}

// Document returns the guess for people.
func (g Guess) Document() (d document.Document) {
	if g.Err == nil {
		d = Formula(g.Answer.Formula, "", expr.Apply("A", expr.Var(recurrence.Variable)), "no terms were given")
		if len(g.Answer.Recurrence) > 0 && !g.Answer.Formula.Node().IsCall(expr.Recurrent) {
			e := Recurrence("A", recurrence.Variable, g.Answer.Recurrence, 1)
			if g.Answer.From > g.Sequence.Terms[0].At {
				e.When = expr.Relation(expr.Var(recurrence.Variable), ">=", expr.Int(g.Answer.From+len(g.Answer.Recurrence)))
			}
			d.Add(e)
		}
	}
	d.Say(min(len(d), 1), document.Plain(g.note()))
	return d
}

// Entries returns the guess for an algebra system.
func (g Guess) Entries() []Entry {
	if g.Err != nil {
		return []Entry{{Key: termKey, Note: g.note()}}
	}
	return []Entry{{termKey, g.Answer.Formula.Node(), g.note()}}
}

// JSON returns the guess for a program.
func (g Guess) JSON() string {
	out := struct {
		Found bool `json:"found"`
		*FormulaJSON
		Terms      int      `json:"terms"`
		Spare      int      `json:"spare_terms"`
		Recurrence []string `json:"recurrence,omitempty"`
		Reason     string   `json:"reason,omitempty"`
		More       int      `json:"more_terms_needed,omitempty"`
	}{Found: g.Err == nil, Terms: len(g.Sequence.Terms), Spare: g.Answer.Spare, Recurrence: coefficients(g.Answer.Recurrence)}
	if few := (*recurrence.TooFew)(nil); errors.As(g.Err, &few) {
		out.Spare, out.More = few.Spare, few.More
	}
	if g.Err == nil {
		out.FormulaJSON = EncodeFormula(g.Answer.Formula)
	} else {
		out.Reason = g.Err.Error()
	}
	return JSON(out)
}
