// Package report puts all that is known of a family into one document.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
)

// Report is what a report is made of.
type Report struct {
	Family   *family.Family
	Load     string // the load case of the pictures; empty for the first
	Outcomes []induction.Outcome
	Verdicts []claims.Verdict
	Curves   bool
}

// method says how the formulas among some outcomes were found, and what each rests on.
func method(outcomes []induction.Outcome) string {
	text := "Each truss was solved exactly, and each displacement is the Maxwell–Mohr sum over the bars; the supports are rigid. " +
		"Each formula was fitted to a run of orders."
	if slices.ContainsFunc(outcomes, func(o induction.Outcome) bool { return o.Proved }) {
		text += " Where it is called proved, the equilibrium of every joint and the sum were then checked in exact algebra, with the orders as symbols."
	}
	if slices.ContainsFunc(outcomes, func(o induction.Outcome) bool { return o.Formula != nil && !o.Proved }) {
		text += " Where it is called verified, it was compared exactly with the truss at the orders named, which the fit never saw; it is not proved for all."
	}
	return text
}

// Document returns the report. The only error is that of a cancelled context.
func (r Report) Document(ctx context.Context) (document.Document, error) {
	f := r.Family
	d := publish.Title(f)
	if f.Source != "" {
		d.Say(0, document.Plain("Source: "+f.Source))
	}
	d.Add(document.Heading{Level: 1, Text: "The scheme"})
	scheme, _ := drawing.Prepare(ctx, f, drawing.Options{Load: r.Load})
	if scheme != nil {
		d.Add(schemeFigure(scheme, "The scheme."))
	}
	d.Add(inWords(f)...)
	if len(f.Loads) > 0 {
		if forces, err := drawing.Prepare(ctx, f, drawing.Options{Load: r.Load, Forces: true}); err == nil {
			d.Add(schemeFigure(forces, "The forces in the bars."))
		}
	}
	d.Add(document.Heading{Level: 1, Text: "Results"})
	if len(f.Orders) > 0 && slices.ContainsFunc(r.Outcomes, func(o induction.Outcome) bool { return o.Formula != nil }) {
		d.Say(0, document.Plain(method(r.Outcomes)))
	}
	for _, o := range r.Outcomes {
		d.Add(publish.Outcomes(f, []induction.Outcome{o}, true, 0)...)
		if r.Curves && scheme != nil && o.Formula != nil && len(f.Orders) > 0 {
			d.Add(curve(ctx, scheme.Truss, o)...)
		}
	}
	if len(r.Verdicts) > 0 {
		d.Add(document.Heading{Level: 1, Text: "Claims"})
		d.Add(publish.Verdicts(f, r.Verdicts)...)
	}
	return d, ctx.Err()
}

func schemeFigure(s *drawing.Scheme, caption string) document.Figure {
	s.Untitled = true
	p, _ := s.Draw()
	return figure(p, caption)
}

func figure(p *canvas.Picture, caption string) document.Figure {
	return document.Figure{Caption: document.Plain(caption), Picture: p}
}

// curve plots a result against the first order, at the proportions of the scheme.
func curve(ctx context.Context, t *family.Truss, o induction.Outcome) document.Document {
	const orders = 20 // by eye: enough to show the trend
	f := t.Family
	if len(f.Orders) > 1 {
		f, _ = f.With(family.Definition{Name: f.Orders[1].Name, Value: expr.Int(t.Orders[1])})
	}
	c := limit.NewCurve(f, o.Formula, nil)
	p := drawing.Plot{Across: f.Orders[0].Name, Up: o.Name, Series: []drawing.Series{{Name: o.Name, Curve: c}}}
	for k := range orders {
		p.Orders = append(p.Orders, f.Orders[0].Least+k)
	}
	drawn, err := p.Draw()
	if err != nil || ctx.Err() != nil {
		return nil
	}
	var values []string
	for _, s := range f.Settings {
		values = append(values, s.Name+" = "+expr.Text.Print(s.Value))
	}
	return document.Document{figure(drawn, o.Name+" at "+strings.Join(values, ", ")+".")}
}

// inWords describes the family from its file.
func inWords(f *family.Family) (d document.Document) {
	line := document.Plain(fmt.Sprintf("The truss is %s, with hinged joints", map[int]string{2: "plane", 3: "spatial"}[f.Dim]))
	for i, o := range f.Orders {
		line = line.Text([]string{". Its order is ", ", and its second order is "}[i]).Math(expr.Relation(expr.Var(o.Name), ">=", expr.Int(o.Least)))
	}
	for i, def := range slices.Concat(f.Lets, f.Lengths) {
		line = line.Text([]string{". Here ", ", "}[min(i, 1)]).Math(expr.Relation(expr.Var(def.Name), "==", def.Value))
	}
	line = line.Text(".")
	point := f.Least()
	if t, err := f.Build(point...); err == nil {
		line = line.Text(fmt.Sprintf(" It has %d joints, %d bars and %d support links", len(t.Joints), len(t.Bars), len(t.Links)))
		if len(point) > 0 {
			line = line.Text(" at " + f.Describe(point))
		}
		line = line.Text(".")
	}
	d.Say(0, line)
	const mostLines = 200 // some five pages
	said := 0
	say := func(l document.Line, tail family.Line) {
		said++
		if said <= mostLines {
			d.Say(1, where(l, tail).Text("."))
		}
	}
	for _, n := range f.Nodes {
		if l := ref(document.Plain("Joint "), n.Ref); n.Alias != nil {
			say(ref(l.Text(" is "), *n.Alias), n.Line)
		} else {
			say(l.Text(" lies at (").List(n.At.Parts).Text(")"), n.Line)
		}
	}
	for _, b := range f.Bars {
		l := ref(ref(ref(document.Plain("Bar "), b.Ref).Text(" joins "), b.From).Text(" and "), b.To)
		say(l.Text(", with the stiffness ").Math(b.Stiffness), b.Line)
	}
	for _, s := range f.Supports {
		l := ref(document.Plain("Joint "), s.Joint).Text(" is held along ")
		for i, v := range s.Along {
			l = direction(l.Text([]string{"", " and "}[min(i, 1)]), v)
		}
		say(l, s.Line)
	}
	for _, l := range f.WrittenLoads {
		say(slices.Concat(document.Plain("Load case "+l.Name+" has "), publish.LoadInWords(l)), l.Line)
	}
	for _, find := range f.Finds {
		l := document.Plain("The result " + find.Name + " is the ")
		if len(find.Ranges) > 0 {
			l = l.Text("sum of the ")
		}
		l = l.Text(string(find.Quantity))
		if find.Quantity == family.BarForce {
			say(ref(l.Text(" in "), find.Target), find.Line)
		} else {
			say(direction(ref(l.Text(" at "), find.Target).Text(" along "), find.Along), find.Line)
		}
	}
	if said > mostLines {
		d.Say(1, document.Textf("The file has %d more such lines.", said-mostLines))
	}
	return d
}

func ref(l document.Line, r family.Ref) document.Line {
	if len(r.Indices) == 0 {
		return l.Text(r.Group)
	}
	return l.Text(r.Group + "[").List(r.Indices).Text("]")
}

func direction(l document.Line, v family.Vector) document.Line {
	if axis := v.Axis(); axis != nil {
		return l.Math(axis)
	}
	return l.Text("(").List(v.Parts).Text(")")
}

func where(l document.Line, line family.Line) document.Line {
	for i, g := range line.Ranges {
		l = l.Text([]string{", for ", " and "}[min(i, 1)]).Math(expr.Var(g.Index)).Text(" from ").Math(g.From).Text(" to ").Math(g.To)
		if g.Step != nil {
			l = l.Text(" in steps of ").Math(g.Step)
		}
	}
	if line.If != nil {
		l = l.Text(", if ").Math(line.If)
	}
	return l
}
