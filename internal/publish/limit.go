package publish

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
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
	// Examined lists the orders that were examined for mechanisms, if the others are not proved rigid.
	Examined []int
}

// Behaviours returns the limits and minima of some curves.
func Behaviours(all []Behaviour, digits int) (d document.Document) {
	for _, b := range all {
		f := b.Curve.Family
		style := lattice.NewStyle(f)
		letter := expr.Var(style.Fresh(Letter(b.Outcome.Quantity).Name, "Q", "V"))
		order, name := f.Orders[0].Name, letter
		d.Add(document.Heading{Level: 2, Text: b.Outcome.Name})
		if b.Scale != nil {
			name = expr.Var(style.Fresh("y", "Y"))
			d.Add(document.Equation{Left: name, Right: typeset.Times(letter, b.Scale), Indent: 1})
		}
		if len(f.Settings) > 0 {
			d.Say(1, with(Equalities(f.Settings)))
		}
		if excluded := slices.Sorted(slices.Values(b.Curve.Excluded)); len(excluded) > 0 {
			d.Say(1, document.Phrase("with these values the truss is a mechanism at %s = %s", document.Plain(order), document.Plain(runs(excluded))))
		}
		if when := b.Curve.ExcludedWhen; when != nil {
			d.Say(1, document.Phrase("with these values the truss is a mechanism when %s", document.Math(when)))
		}
		if b.Reason != "" {
			d.Say(1, document.Phrase("no limit was found: %s", document.Message(b.Reason)))
		}
		for _, a := range b.Asymptotes {
			line := document.Math(overRate(name, a.Rate)).Text(" → ").Math(a.Limit)
			if number := b.Curve.Decimal(a, cmp.Or(digits, ShortDigits)); number != nil {
				line = line.Text(" ≈ ").Math(number)
			}
			line = document.Phrase("%s as %s → ∞", line, document.Math(expr.Var(order)))
			if a.When != nil {
				line = document.Phrase("%s, when %s", line, document.Math(a.When))
			}
			d.Say(1, line)
			d.Add(Definitions(a.Lengths).Indented(1)...)
		}
		if b.Least != nil {
			d.Say(1, leastInWords(b, digits))
		}
		if b.Examined != nil {
			d.Say(1, document.Phrase("the truss was examined for mechanisms at %s = %s, and is not proved rigid at the other orders", document.Plain(order), document.Plain(runs(b.Examined))))
		}
	}
	return d
}

func leastInWords(b Behaviour, digits int) document.Line {
	m, f := b.Least, b.Curve.Family
	order := f.Orders[0].Name
	scope := document.Phrase("decided for all %s", document.Plain(order))
	if m.Searched != nil {
		scope = document.Phrase("among %s = %s, which were searched; not decided beyond", document.Plain(order), document.Plain(runInWords(*m.Searched)))
	}
	switch {
	case len(m.At) == 0 && m.Searched != nil:
		return document.Phrase("it has no value (%s)", scope)
	case len(m.At) == 0:
		return document.Phrase("no least value: it goes on falling (%s)", scope)
	}
	alone := slices.Clone(m.At)
	var ties []string
	for _, r := range m.Level {
		alone = slices.DeleteFunc(alone, func(n int) bool { return n >= r.From && (r.Open || n <= r.To) && (n-r.From)%r.Step == 0 })
		ties = append(ties, runInWords(r))
	}
	if len(alone) > 0 {
		ties = slices.Insert(ties, 0, runs(alone))
	}
	least := lattice.NewStyle(f).Decimal(m.Value, cmp.Or(digits, ShortDigits))
	return document.Phrase("least at %s = %s: %s (%s)", document.Plain(order), allOf(plainLines(ties)), document.Math(least), scope)
}

func runInWords(r limit.Run) string {
	switch {
	case r.Open:
		return fmt.Sprintf("%d, %d, %d, …", r.From, r.From+r.Step, r.From+2*r.Step)
	case r.Step > 1:
		return fmt.Sprintf("%d, %d, …, %d", r.From, r.From+r.Step, r.To)
	}
	return fmt.Sprintf("%d..%d", r.From, r.To)
}

// runJSON is a run of orders. One with no end has no "to".
type runJSON struct {
	From int  `json:"from"`
	To   *int `json:"to,omitempty"`
	Step int  `json:"step"`
}

func encodeRun(r limit.Run) *runJSON {
	if r.Open {
		return &runJSON{r.From, nil, r.Step}
	}
	return &runJSON{r.From, &r.To, r.Step}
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
		Value string `json:"value,omitempty"`
	}
	type leastJSON struct {
		At       []int      `json:"at"`
		Value    string     `json:"value"`
		Level    []*runJSON `json:"level,omitempty"`
		Decided  bool       `json:"decided"`
		Searched *runJSON   `json:"searched,omitempty"`
	}
	type curveJSON struct {
		Result     string            `json:"result"`
		Scale      string            `json:"scale,omitempty"`
		With       map[string]string `json:"with"`
		Limits     []limitJSON       `json:"limits"`
		Reason     string            `json:"reason,omitempty"`
		Least      *leastJSON        `json:"least,omitempty"`
		Falls      bool              `json:"falls_for_ever,omitempty"`
		Mechanisms string            `json:"mechanism_when,omitempty"`
		Examined   []int             `json:"examined,omitempty"`
	}
	var out struct {
		Curves []curveJSON `json:"curves"`
	}
	for _, b := range all {
		c := curveJSON{Result: b.Outcome.Name, Scale: plain(b.Scale), With: settingsJSON(b.Curve.Family.Settings), Limits: []limitJSON{}, Reason: b.Reason}
		c.Mechanisms, c.Examined = plain(b.Curve.ExcludedWhen), slices.Compact(slices.Sorted(slices.Values(b.Examined)))
		for _, a := range b.Asymptotes {
			named := typeset.Formula{Lengths: a.Lengths}
			number := b.Curve.Decimal(a, cmp.Or(digits, LongDigits))
			c.Limits = append(c.Limits, limitJSON{plain(a.When), notation.Plain.Print(a.Rate), notation.Plain.Print(named.WriteOut(a.Limit)), plain(number)})
		}
		if m := b.Least; m != nil && len(m.At) > 0 {
			least := lattice.NewStyle(b.Curve.Family).Decimal(m.Value, cmp.Or(digits, LongDigits))
			c.Least = &leastJSON{At: m.At, Value: notation.Plain.Print(least), Decided: m.Searched == nil}
			for _, r := range m.Level {
				c.Least.Level = append(c.Least.Level, encodeRun(r))
			}
			if m.Searched != nil {
				c.Least.Searched = encodeRun(*m.Searched)
			}
		} else if m != nil {
			c.Falls = m.Searched == nil
		}
		out.Curves = append(out.Curves, c)
	}
	return JSON(out)
}
