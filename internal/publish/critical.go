package publish

import (
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

func sense(c induction.Critical) string {
	if c.Stretched {
		return "stretched"
	}
	return "compressed"
}

// barSides returns the left side of a force formula, for plain text and for print.
func barSides(o induction.Outcome) (string, *expr.Node) {
	if len(o.Indices) == 0 {
		return o.Name, Letter(o.Quantity)
	}
	return o.Name + "[" + strings.Join(o.Indices, ", ") + "]", expr.Var("S_" + strings.Join(o.Indices, ""))
}

// Critical returns the critical bars of each group.
func Critical(f *family.Family, all []induction.Critical) (d document.Document) {
	d.Add(document.Heading{Level: 1, Text: "Critical bars"})
	for _, c := range all {
		if c.Formula != nil && len(c.Formula.Branches) == 0 {
			continue
		}
		d.Add(document.Heading{Level: 2, Text: "most " + sense(c) + " in " + c.Name})
		if c.Formula == nil {
			d.Say(0, document.Plain("no formula was found: "+c.Reason))
			continue
		}
		label, left := barSides(c.Outcome)
		d.Add(Formula(c.Formula, label, left, "the truss is a mechanism")...)
		for _, find := range c.Finds {
			line := document.Plain(find.Name + ", the bar " + find.Bar.Group + "[").List(find.Bar.Indices).Text("], is among them ")
			if find.When == nil {
				d.Say(1, line.Text("at every order"))
			} else {
				d.Say(1, line.Text("only when ").Math(find.When))
			}
		}
		d.Say(1, document.Plain(Evidence(f, c.Outcome)))
	}
	return d
}

type criticalJSON struct {
	Name   string     `json:"name"`
	Sense  string     `json:"sense"`
	Found  bool       `json:"found"`
	Bars   []caseJSON `json:"bars"`
	Reason string     `json:"reason,omitempty"`
}

// WithCritical adds the critical bars.
func (out DerivationJSON) WithCritical(all []induction.Critical) DerivationJSON {
	for _, c := range all {
		entry := criticalJSON{c.Name, sense(c), c.Formula != nil, []caseJSON{}, c.Reason}
		if c.Formula != nil {
			for _, b := range c.Formula.Branches {
				entry.Bars = append(entry.Bars, caseJSON{When: plain(b.When), Undefined: b.Void, Formula: plain(c.Formula.WriteOut(b.Flat()))})
			}
		}
		out.Critical = append(out.Critical, entry)
	}
	return out
}
