package publish

import (
	"cmp"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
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

// index returns the letter that people see. Programs always get n.
func (g Guess) index() string { return cmp.Or(g.Sequence.Letter, recurrence.Variable) }

// renamed returns a copy of what is printed of a formula, in another index.
func renamed(f *typeset.Formula, index string) *typeset.Formula {
	rename := func(n *expr.Node) *expr.Node {
		if n == nil {
			return nil
		}
		return n.Replace(map[string]*expr.Node{recurrence.Variable: expr.Var(index)})
	}
	renameAll := func(defs []typeset.Definition) []typeset.Definition {
		defs = slices.Clone(defs)
		for k := range defs {
			defs[k].Value = rename(defs[k].Value)
		}
		return defs
	}
	other := *f
	other.Branches, other.Sequences = slices.Clone(f.Branches), renameAll(f.Sequences)
	for k := range other.Branches {
		b := &other.Branches[k]
		b.When, b.Body, b.Where = rename(b.When), rename(b.Body), renameAll(b.Where)
	}
	return &other
}

func (g Guess) note(index string) document.Line {
	if g.Err != nil {
		return document.Phrase("no formula: %s", document.Message(g.Err.Error()))
	}
	given := g.Sequence.Terms
	extent := document.Textf("%s = %d..%d", index, given[0].At, given[len(given)-1].At)
	note := document.Phrase("agrees with the %s terms given, %s; %s spare terms confirm it", document.Int(len(given)), extent, document.Int(g.Answer.Spare))
	if g.Answer.ByClass {
		note = document.Phrase("%s, or more, in each residue class", note)
	}
	if index != g.index() {
		note = note.Text("; " + index + " stands for the table's " + g.index()) // only programs get another letter
	}
	return note
}

// Document returns the guess for people.
func (g Guess) Document() (d document.Document) {
	if g.Err == nil {
		d = Formula(renamed(g.Answer.Formula, g.index()), "", expr.Apply("A", expr.Var(g.index())), "no terms were given")
		if len(g.Answer.Recurrence) > 0 && !g.Answer.Formula.Node().IsCall(expr.Recurrent) {
			e := Recurrence("A", g.index(), g.Answer.Recurrence, 1)
			if g.Answer.From > g.Sequence.Terms[0].At {
				e.When = expr.Relation(expr.Var(g.index()), ">=", expr.Int(g.Answer.From+len(g.Answer.Recurrence)))
			}
			d.Add(e)
		}
	}
	d.Say(min(len(d), 1), g.note(g.index()))
	return d
}

// Entries returns the guess for an algebra system.
func (g Guess) Entries() []Entry {
	if g.Err != nil {
		return []Entry{{Key: termKey, Note: g.note(recurrence.Variable).String()}}
	}
	return []Entry{{termKey, g.Answer.Formula.Node(), g.note(recurrence.Variable).String()}}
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
