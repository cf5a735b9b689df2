package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/publish/document"
)

// Verification says what the checker makes of a certificate. It repeats each formula, since
// that, and not the name of the file, is what has been proved.
func Verification(c *certificate.Certificate, v certificate.Verdict) document.Document {
	d := Title(c.Family)
	if v.Refusal != nil {
		d.Add(document.Heading{Level: 2})
		d.Say(0, notProved(v.Refusal.Error()))
		return d
	}
	for k, r := range c.Results {
		style := lattice.NewStyle(c.Family)
		named := style.Name(r.Formula)
		d.Add(document.Heading{Level: 2}, document.Equation{Label: r.Name, Left: expr.Var(r.Name), Right: named})
		d.Add(Definitions(slices.DeleteFunc(style.Lengths(named), func(l typeset.Definition) bool { return r.Formula.Mentions(l.Name) }))...)
		if refusal := v.Results[k]; refusal != nil {
			d.Say(1, notProved(refusal.Error()))
		} else {
			d.Say(1, theorem(c.Family.Over(v.Positions[k]), v.Rigid, len(v.Checker.Mechanisms()) > 0))
		}
	}
	if c.Renewed {
		d.Add(document.Heading{Level: 2})
		d.Say(0, document.Phrase("The forces in this file are in the form of an earlier release. The results were judged with forces that were found anew."))
	}
	if v.Loose != nil {
		d.Add(document.Heading{Level: 2})
		d.Say(0, document.Phrase("rigidity is not proved: %s", document.Message(v.Loose.Error())))
	}
	return d
}
