// Package report puts all that is known of a family into one document.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/claims"
	"github.com/trussform/trussform/internal/derive"
	"github.com/trussform/trussform/internal/doc"
	"github.com/trussform/trussform/internal/draw"
	"github.com/trussform/trussform/internal/expr"
	"github.com/trussform/trussform/internal/family"
	"github.com/trussform/trussform/internal/limit"
	"github.com/trussform/trussform/internal/picture"
	"github.com/trussform/trussform/internal/present"
)

// Report is what a report is made of.
type Report struct {
	Family   *family.Family
	Load     string // the load case of the pictures; empty for the first
	Outcomes []derive.Outcome
	Verdicts []claims.Verdict
	Curves   bool
}

const method = "Each truss was solved exactly, and each displacement is the Maxwell–Mohr sum over the bars; the supports are rigid. " +
	"A formula was fitted to a run of orders, and then compared exactly with the truss at orders that the fit never saw, one of them above 100. " +
	"The stiffness method in floating point gave a second opinion. So each formula is verified at the orders named below; it is not proved for all."

// Document returns the report. The only error is that of a cancelled context.
func (r Report) Document(ctx context.Context) (doc.Document, error) {
	f := r.Family
	d := present.Title(f)
	if f.Source != "" {
		d.Say(0, doc.Plain("Source: "+f.Source))
	}
	d.Add(doc.Heading{Level: 1, Text: "The scheme"})
	scheme, _ := draw.Prepare(ctx, f, draw.Options{Load: r.Load})
	if scheme != nil {
		d.Add(schemeFigure(scheme, "The scheme."))
	}
	d.Add(inWords(f)...)
	if len(f.Loads) > 0 {
		if forces, err := draw.Prepare(ctx, f, draw.Options{Load: r.Load, Forces: true}); err == nil {
			d.Add(schemeFigure(forces, "The forces in the bars."))
		}
	}
	d.Add(doc.Heading{Level: 1, Text: "Results"})
	if len(f.Orders) > 0 && slices.ContainsFunc(r.Outcomes, func(o derive.Outcome) bool { return o.Formula != nil }) {
		d.Say(0, doc.Plain(method))
	}
	for _, o := range r.Outcomes {
		d.Add(present.Outcomes(f, []derive.Outcome{o}, true, 0)...)
		if r.Curves && scheme != nil && o.Formula != nil && len(f.Orders) > 0 {
			d.Add(curve(ctx, scheme.Truss, o)...)
		}
	}
	if len(r.Verdicts) > 0 {
		d.Add(doc.Heading{Level: 1, Text: "Claims"})
		d.Add(present.Verdicts(f, r.Verdicts)...)
	}
	return d, ctx.Err()
}

func schemeFigure(s *draw.Scheme, caption string) doc.Figure {
	s.Untitled = true
	p, _ := s.Draw()
	return figure(p, caption)
}

func figure(p *picture.Picture, caption string) doc.Figure {
	return doc.Figure{Caption: caption, SVG: p.SVG(), TikZ: p.TikZ()}
}

// curve plots a result against the first order, at the proportions of the scheme.
func curve(ctx context.Context, t *family.Truss, o derive.Outcome) doc.Document {
	const orders = 20
	f := t.Family
	if len(f.Orders) > 1 {
		f, _ = f.With(family.Definition{Name: f.Orders[1].Name, Value: expr.Int(t.Orders[1])})
	}
	c := limit.NewCurve(f, o.Formula, nil)
	p := draw.Plot{Across: f.Orders[0].Name, Up: o.Name, Series: []draw.Series{{Name: o.Name, Curve: c}}}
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
	return doc.Document{figure(drawn, o.Name+" at "+strings.Join(values, ", ")+".")}
}

// inWords describes the family from its file.
func inWords(f *family.Family) (d doc.Document) {
	line := doc.Plain(fmt.Sprintf("The truss is %s, with hinged joints", map[int]string{2: "plane", 3: "spatial"}[f.Dim]))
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
	const mostLines = 200
	said := 0
	say := func(l doc.Line, tail family.Line) {
		if said++; said <= mostLines {
			d.Say(1, where(l, tail).Text("."))
		}
	}
	for _, n := range f.Nodes {
		if l := ref(doc.Plain("Joint "), n.Ref); n.Alias != nil {
			say(ref(l.Text(" is "), *n.Alias), n.Line)
		} else {
			say(l.Text(" lies at (").List(n.At.Parts).Text(")"), n.Line)
		}
	}
	for _, b := range f.Bars {
		l := ref(ref(ref(doc.Plain("Bar "), b.Ref).Text(" joins "), b.From).Text(" and "), b.To)
		say(l.Text(", with the stiffness ").Math(b.Stiffness), b.Line)
	}
	for _, s := range f.Supports {
		l := ref(doc.Plain("Joint "), s.Joint).Text(" is held along ")
		for i, v := range s.Along {
			l = direction(l.Text([]string{"", " and "}[min(i, 1)]), v)
		}
		say(l, s.Line)
	}
	for _, l := range f.Loads {
		say(ref(doc.Plain("In load case "+l.Name+", the force (").List(l.Force.Parts).Text(") acts at "), l.Joint), l.Line)
	}
	for _, find := range f.Finds {
		l := doc.Plain("The result " + find.Name + " is the ")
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
		d.Say(1, doc.Textf("The file has %d more such lines.", said-mostLines))
	}
	return d
}

func ref(l doc.Line, r family.Ref) doc.Line {
	if len(r.Indices) == 0 {
		return l.Text(r.Group)
	}
	return l.Text(r.Group + "[").List(r.Indices).Text("]")
}

func direction(l doc.Line, v family.Vector) doc.Line {
	if axis := v.Axis(); axis != nil {
		return l.Math(axis)
	}
	return l.Text("(").List(v.Parts).Text(")")
}

func where(l doc.Line, line family.Line) doc.Line {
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
