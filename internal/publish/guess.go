package publish

import (
	"cmp"
	"errors"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/search"
	"github.com/trussform/trussform/internal/recurrence/terms"
)

// Guess is the answer for a sequence, or the refusal.
type Guess struct {
	terms.Law
	// Steps asks for the sequence of each coefficient too.
	Steps bool
}

const termKey = "term"

func (g Guess) note(index string) document.Line {
	if g.Refusal != nil {
		return document.Phrase("no formula: %s", document.Message(g.Refusal.Error()))
	}
	extent := document.Textf("%s = %d..%d", index, g.Terms[0].At, g.Terms[len(g.Terms)-1].At)
	note := document.Phrase("agrees with the %s terms given, %s; %s spare terms confirm it", document.Int(len(g.Terms)), extent, document.Int(g.Answer.Spare))
	if g.Answer.ByClass {
		note = document.Phrase("%s, or more, in each residue class", note)
	}
	if index != g.Index() {
		note = note.Text("; " + index + " stands for the table's " + g.Index()) // only programs get another letter
	}
	return note
}

func (g Guess) orders(index string) []search.Order {
	return []search.Order{{Name: index, Least: g.Terms[0].At}}
}

// Document returns the guess for people.
func (g Guess) Document() (d document.Document) {
	index := g.Index()
	if g.Refusal != nil {
		d.Say(0, g.note(index))
		return d
	}
	name := cmp.Or(g.Name, "A")
	left := expr.Apply(name, expr.Var(index))
	formula := g.Answer.Formula.Relettered(map[string]string{g.Variable(): index})
	d = Formula(formula, "", left, "no terms were given")
	if len(g.Answer.Recurrence) > 0 && !g.Answer.Formula.Node().IsCall(expr.Recurrent) {
		e := Recurrence(name, index, g.Answer.Recurrence, 1)
		if g.Answer.From > g.Terms[0].At {
			e.When = expr.Relation(expr.Var(index), ">=", expr.Int(g.Answer.From+len(g.Answer.Recurrence)))
		}
		d.Add(e)
	}
	d.Say(1, g.note(index))
	if g.Steps && g.Style != nil { // numbers are their own only sequence
		d.Add(stepsOf(formula, left, g.orders(index), g.Style.Clone())...)
	}
	return d
}

// Code returns the guess for an algebra system.
func (g Guess) Code(dialect notation.Notation) string {
	entry := Entry{Key: termKey, Note: g.note(g.Variable()).String()}
	if g.Refusal == nil {
		entry.Formula = g.Answer.Formula.Node()
	}
	return Code(dialect, "The formula of a sequence", "results", []Entry{entry})
}

// JSON returns the guess for a program.
func (g Guess) JSON() string {
	out := struct {
		Found bool `json:"found"`
		*FormulaJSON
		Index      string   `json:"index"`
		Terms      int      `json:"terms"`
		Spare      int      `json:"spare_terms"`
		Recurrence []string `json:"recurrence,omitempty"`
		Reason     string   `json:"reason,omitempty"`
		More       int      `json:"more_terms_needed,omitempty"`
	}{Found: g.Refusal == nil, Index: g.Variable(), Terms: len(g.Terms), Spare: g.Answer.Spare, Recurrence: coefficients(g.Answer.Recurrence)}
	if few := (*recurrence.TooFew)(nil); errors.As(g.Refusal, &few) {
		out.Spare, out.More = few.Spare, few.More
	}
	if g.Refusal == nil {
		out.FormulaJSON = EncodeFormula(g.Answer.Formula)
		if g.Steps {
			out.addSteps(g.Answer.Formula, g.orders(g.Variable()))
		}
	} else {
		out.Reason = g.Refusal.Error()
	}
	return JSON(out)
}
