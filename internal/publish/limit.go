package publish

import (
	"cmp"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/publish/document"
)

// Behaviour is what was found about one curve.
type Behaviour struct {
	Outcome    induction.Outcome
	Scale      *expr.Node
	Curve      limit.Curve
	Asymptotes []limit.Asymptote
	Reason     string         // why there are none
	Least      *limit.Minimum // nil if the curve holds symbols
}

// Behaviours returns the limits and minima of some curves.
func Behaviours(all []Behaviour, digits int) (d document.Document) {
	for _, b := range all {
		f := b.Curve.Family
		letter := Letter(b.Outcome.Quantity)
		order, name := f.Orders[0].Name, letter
		d.Add(document.Heading{Level: 2, Text: b.Outcome.Name})
		if b.Scale != nil {
			name = expr.Var("y")
			d.Add(document.Equation{Left: name, Right: typeset.Times(letter, b.Scale), Indent: 1})
		}
		if len(f.Settings) > 0 {
			d.Say(1, document.Plain("with ").List(equalities(f.Settings)))
		}
		if b.Reason != "" {
			d.Say(1, document.Plain("no limit was found: "+b.Reason))
		}
		for _, a := range b.Asymptotes {
			line := document.Math(overRate(name, a.Rate)).Text(" → ").Math(a.Limit).Text(" as ").Math(expr.Var(order)).Text(" → ∞")
			if a.When != nil {
				line = line.Text(", when ").Math(a.When)
			}
			d.Say(1, line)
			d.Add(Definitions(a.Lengths).Indented(1)...)
		}
		if m := b.Least; m != nil {
			tried := fmt.Sprintf(" (every %s up to %d was tried", order, m.Dense)
			if m.Far > m.Dense {
				tried += fmt.Sprintf(", and samples up to %d", m.Far)
			}
			if len(m.At) == 0 {
				d.Say(1, document.Plain("no least value: it goes on falling"+tried+")"))
			} else {
				d.Say(1, document.Plain("least at "+order+" = "+runs(m.At)+": ").Math(lattice.NewStyle(f).Decimal(m.Value, cmp.Or(digits, ShortDigits))).Text(tried+")"))
			}
		}
	}
	return d
}

func overRate(name, rate *expr.Node) *expr.Node {
	if rate.Op == expr.Div {
		return expr.Over(expr.Product(rate.Args[1], name), rate.Args[0])
	}
	return expr.Over(name, rate)
}

// BehavioursJSON returns the limits and minima for a program.
func BehavioursJSON(all []Behaviour, digits int) string {
	type limitJSON struct {
		When  string `json:"when,omitempty"`
		Rate  string `json:"rate"`
		Limit string `json:"limit"`
	}
	type leastJSON struct {
		At    []int  `json:"at"`
		Value string `json:"value"`
	}
	type curveJSON struct {
		Result string            `json:"result"`
		Scale  string            `json:"scale,omitempty"`
		With   map[string]string `json:"with"`
		Limits []limitJSON       `json:"limits"`
		Reason string            `json:"reason,omitempty"`
		Least  *leastJSON        `json:"least,omitempty"`
	}
	var out struct {
		Curves []curveJSON `json:"curves"`
	}
	for _, b := range all {
		c := curveJSON{Result: b.Outcome.Name, Scale: plain(b.Scale), With: settingsJSON(b.Curve.Family.Settings), Limits: []limitJSON{}, Reason: b.Reason}
		for _, a := range b.Asymptotes {
			lengths := map[string]*expr.Node{}
			for _, l := range a.Lengths {
				lengths[l.Name] = l.Value
			}
			c.Limits = append(c.Limits, limitJSON{plain(a.When), a.Rate.String(), a.Limit.Replace(lengths).String()})
		}
		if m := b.Least; m != nil && len(m.At) > 0 {
			c.Least = &leastJSON{m.At, lattice.NewStyle(b.Curve.Family).Decimal(m.Value, cmp.Or(digits, LongDigits)).String()}
		}
		out.Curves = append(out.Curves, c)
	}
	return JSON(out)
}
