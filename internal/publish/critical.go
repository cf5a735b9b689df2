package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/rational"
)

func sense(c induction.Critical) string {
	if c.Stretched {
		return "stretched"
	}
	return "compressed"
}

// barSides returns the left side of the formula of a group, for plain text and for print.
func barSides(o induction.Outcome) (string, *expr.Node) {
	if len(o.Indices) == 0 {
		return o.Name, Letter(o.Quantity)
	}
	return o.Name + "[" + strings.Join(o.Indices, ", ") + "]", expr.Var(Letter(o.Quantity).Name + "_" + strings.Join(o.Indices, ""))
}

// Critical returns the critical bars of each group.
func Critical(f *family.Family, all []induction.Critical) (d document.Document) {
	d.Add(document.Heading{Level: 1, Line: document.Phrase("Critical bars")})
	if all == nil {
		d.Say(0, document.Phrase("They are not sought where the redundancy grows with the order, or a position has no value; `trussform solve` gives the forces at any one."))
	}
	for _, c := range all {
		unstrained := c.Formula != nil && !slices.ContainsFunc(c.Formula.Branches, func(b typeset.Branch) bool { return !b.Void })
		if unstrained && (c.Decided || len(f.Orders) == 0) {
			continue
		}
		heading, none := document.Phrase("most compressed in %s", document.Plain(c.Name)), document.Phrase("no bar is compressed")
		if c.Stretched {
			heading, none = document.Phrase("most stretched in %s", document.Plain(c.Name)), document.Phrase("no bar is stretched")
		}
		d.Add(document.Heading{Level: 2, Line: heading})
		if c.Formula == nil {
			d.Say(0, document.Phrase("no formula was found: %s", document.Message(c.Reason)))
			continue
		}
		if unstrained {
			d.Say(0, none)
		}
		label, left := barSides(c.Outcome)
		d.Add(withDecimals(f, Formula(c.Formula, label, left, "the truss is a mechanism"))...)
		for _, find := range c.Finds {
			name, bar := document.Plain(find.Name), document.Plain(find.Bar.Group+"[").List(find.Bar.Indices).Text("]")
			switch {
			case find.When == nil && c.Decided:
				d.Say(1, document.Phrase("%s, the bar %s, is among them at every order", name, bar))
			case find.When == nil:
				d.Say(1, document.Phrase("%s, the bar %s, is among them at every order that was searched", name, bar))
			default:
				d.Say(1, document.Phrase("%s, the bar %s, is among them only when %s", name, bar, document.Math(find.When)))
			}
		}
		d.Say(1, criticalBasis(f, c))
	}
	return d
}

// withDecimals rounds each force that has a sum of roots in it, and no order or index.
func withDecimals(f *family.Family, d document.Document) document.Document {
	isSymbol := func(name string) bool { return slices.Contains(f.Symbols, name) }
	for k, block := range d {
		equation, ok := block.(document.Equation)
		if !ok {
			continue
		}
		v, err := eval.Own().Eval(equation.Right)
		if err == nil && v.Size() > 1 && v.Has(rational.IsNumericRoot) && len(slices.DeleteFunc(algebra.Symbols(v), isSymbol)) == 0 {
			equation.Rounded = lattice.NewStyle(f).Decimal(v, ShortDigits)
			d[k] = equation
		}
	}
	return d
}

// searched returns the orders at which the critical bars are known, or nil for all.
func searched(c induction.Critical) [][]int {
	all := slices.Concat(c.Fitted, c.Verified)
	if c.Decided || len(all) == 0 || len(all[0]) == 0 {
		return nil
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal)
}

func criticalBasis(f *family.Family, c induction.Critical) document.Line {
	switch {
	case len(f.Orders) == 0:
		return document.Phrase("solved exactly")
	case c.Decided:
		return document.Phrase("decided for all %s, from the formula of the force", allOf(plainLines(f.OrderNames())))
	}
	return document.Phrase("searched only at %s; not decided at other orders", Points(f, searched(c)))
}

type criticalJSON struct {
	Name     string     `json:"name"`
	Sense    string     `json:"sense"`
	Found    bool       `json:"found"`
	Bars     []caseJSON `json:"bars"`
	Reason   string     `json:"reason,omitempty"`
	Decided  bool       `json:"decided"`
	Searched points     `json:"searched,omitempty"`
}

// WithCritical adds the critical bars.
func (out DerivationJSON) WithCritical(all []induction.Critical) DerivationJSON {
	for _, c := range all {
		entry := criticalJSON{c.Name, sense(c), c.Formula != nil, []caseJSON{}, c.Reason, c.Formula != nil && searched(c) == nil, searched(c)}
		if c.Formula != nil {
			for _, b := range c.Formula.Branches {
				entry.Bars = append(entry.Bars, caseJSON{When: plain(b.When), Undefined: b.Void, Formula: plain(c.Formula.WriteOut(b.Flat()))})
			}
		}
		out.Critical = append(out.Critical, entry)
	}
	return out
}
