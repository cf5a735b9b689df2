package report

import (
	"cmp"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/rational"
)

// These are the first two sections: the scheme and the method.

func (p *paper) describeScheme() {
	f := p.Family
	p.section(document.Phrase("The scheme"))
	p.scheme, _ = drawing.Prepare(p.ctx, p.shown(), drawing.Options{Load: p.mainEntry().result.Load, Language: p.language})
	opening := document.Phrase("We consider a plane truss with hinged joints and rigid supports")
	if f.Dim == 3 {
		opening = document.Phrase("We consider a spatial truss with hinged joints and rigid supports")
	}
	if p.scheme != nil {
		opening = opening.Text(" ").Then(document.Phrase("(Fig. %s)", p.nextFigure()))
	}
	p.paragraph(opening.Text("."), p.parameters(), p.symbols(), p.abbreviations(), p.size(), p.determinacy(), p.loads())
	if p.scheme != nil {
		picture, notes := p.scheme.Figure()
		p.figure(picture, document.Phrase("The scheme of the truss"), notes...)
	}
}

// ranges returns those of the orders, and of some positions.
func (p *paper) ranges(positions []string) (lines []document.Line) {
	for _, o := range p.Family.Orders {
		lines = append(lines, document.Math(expr.Relation(expr.Var(o.Name), ">=", expr.Int(o.Least))))
	}
	for _, g := range p.Family.Over(positions).Positions {
		lines = append(lines, document.Math(expr.All(expr.Relation(g.From, "<=", expr.Var(g.Index)), expr.Relation(expr.Var(g.Index), "<=", g.To))))
	}
	return lines
}

func (p *paper) parameters() (line document.Line) {
	ranges := p.ranges(p.Family.Only(p.Results).PositionNames())
	orders, positions := ranges[:len(p.Family.Orders)], ranges[len(p.Family.Orders):]
	var sentences []document.Line
	if len(orders) == 1 {
		sentences = append(sentences, document.Phrase("Its number of panels is set by the order %s.", orders[0]))
	} else if len(orders) > 1 {
		sentences = append(sentences, document.Phrase("Its numbers of panels are set by the orders %s.", document.Enumerate(orders)))
	}
	if len(positions) > 0 {
		sentences = append(sentences, document.Phrase("A place along it is given by %s.", document.Enumerate(positions)))
	}
	return document.Join(sentences, " ")
}

// symbols says what the symbols are for, going by the lines that use them.
func (p *paper) symbols() document.Line {
	f := p.Family.Only(p.Results)
	var places, stiffnesses, loads []*expr.Node
	for _, l := range f.Nodes {
		places = append(places, l.At.Parts...)
	}
	for _, l := range f.Bars {
		stiffnesses = append(stiffnesses, cmp.Or(l.Stiffness, expr.Var(family.StiffnessSymbol)))
	}
	for _, l := range f.Loads {
		loads = append(loads, l.Amount.Parts...)
	}
	left := slices.Clone(f.Symbols)
	usedIn := func(nodes []*expr.Node) (used []document.Line) {
		left = slices.DeleteFunc(left, func(symbol string) bool {
			name, _ := eval.AngleName(symbol)
			isUsed := f.Uses(expr.Sum(nodes...), symbol) || f.Uses(expr.Sum(nodes...), name)
			if isUsed {
				used = append(used, document.Math(expr.Var(name)))
			}
			return isUsed
		})
		return used
	}
	var sentences []document.Line
	if used := usedIn(places); len(used) > 0 {
		sentences = append(sentences, document.Phrase("The dimensions are given by %s.", document.Enumerate(used)))
	}
	if used := usedIn(stiffnesses); len(used) > 0 {
		sentences = append(sentences, document.Phrase("The stiffnesses of the bars are given by %s.", document.Enumerate(used)))
	}
	if used := usedIn(loads); len(used) > 0 {
		sentences = append(sentences, document.Phrase("The loads are given by %s.", document.Enumerate(used)))
	}
	return document.Join(sentences, " ")
}

func (p *paper) abbreviations() document.Line {
	names := slices.Concat(p.Family.Lets, p.Family.Lengths)
	for _, def := range p.Family.Lengths {
		p.defined[def.Name] = true
	}
	if len(names) == 0 {
		return nil
	}
	return document.Phrase("We write %s.", document.Line{}.List(publish.Equalities(names)))
}

func (p *paper) size() document.Line {
	var counts []document.Line
	if p.counts != nil {
		for _, f := range []*typeset.Formula{p.counts.Joints, p.counts.Bars, p.counts.Links} {
			if len(f.Sequences) == 0 {
				counts = append(counts, inWords(f))
			}
		}
	}
	if len(counts) == 3 {
		return document.Phrase("The number of joints is %s, that of bars %s, and that of support links %s.", counts...)
	}
	if p.scheme == nil {
		return nil
	}
	t := p.scheme.Truss
	counts = []document.Line{document.Count(len(t.Joints), "joint"), document.Count(len(t.Bars), "bar"), document.Count(len(t.Links), "support link")}
	return document.Phrase("The truss that is shown has %s.", document.Enumerate(counts))
}

// inWords returns a short formula, with its cases in brackets.
func inWords(f *typeset.Formula) document.Line {
	if len(f.Branches) == 1 {
		return document.Math(f.Branches[0].Flat())
	}
	var cases []document.Line
	for _, b := range f.Branches {
		cases = append(cases, document.Math(b.Flat()))
		if b.When != nil {
			cases[len(cases)-1] = document.Phrase("%s if %s", document.Math(b.Flat()), document.Math(b.When))
		}
	}
	return cases[0].Text(" (").Then(document.Join(cases[1:], "; ")).Text(")")
}

// redundancy returns the number of unknowns less that of equations, or nil if that has no one formula.
func (p *paper) redundancy() *expr.Node {
	switch c := p.counts; {
	case len(p.Family.Orders) == 0 && p.scheme != nil:
		return expr.Int(p.scheme.Truss.Excess())
	case c != nil:
		excess, err := eval.Own().Eval(expr.Sum(c.Bars.Node(), c.Links.Node(), expr.Product(expr.Int(-p.Family.Dim), c.Joints.Node())))
		if err == nil && !excess.Has(func(v *rational.Var) bool { return v.Atom != nil }) {
			return p.style.Inline(excess)
		}
	}
	return nil
}

func (p *paper) determinacy() document.Line {
	switch excess := p.redundancy(); {
	case excess == nil || excess.Op == expr.Neg:
		return nil
	case excess.IsInt(0):
		return document.Phrase("So there are as many unknown forces as equations of equilibrium.")
	default:
		return document.Phrase("So it is statically indeterminate, to the degree %s.", document.Math(excess))
	}
}

func (p *paper) loads() document.Line {
	var names []document.Line
	for _, load := range p.loadCases() {
		names = append(names, p.loadName(load))
	}
	if len(names) < 2 {
		return document.Phrase("Appendix A gives the joints, the bars and the load.")
	}
	return document.Phrase("There are the load cases %s; Appendix A gives them, with the joints and the bars.", document.Enumerate(names))
}

func (p *paper) has(test func(*entry) bool) bool { return slices.ContainsFunc(p.entries, test) }

func (p *paper) method() {
	p.section(document.Phrase("The method"))
	statics := document.Phrase("The forces in the bars follow from the method of joints, whose equations are solved exactly, with the dimensions as symbols.")
	var redundants document.Line
	if p.scheme != nil && p.scheme.Truss.Excess() > 0 {
		redundants = document.Phrase("The redundant forces follow from the compatibility of the deformations, by the force method.")
	}
	if !p.has(func(e *entry) bool { return e.Quantity == model.Displacement || e.Quantity == model.Flexibility }) {
		p.paragraph(statics, redundants, p.generalisation())
		return
	}
	p.paragraph(statics, redundants, document.Phrase("The bars are linearly elastic, and a displacement is the Maxwell–Mohr sum"))
	style := lattice.NewStyle(p.Family)
	j := style.Fresh("j", "i", "ι")
	member := func(letters ...string) *expr.Node { return expr.Var(p.style.Fresh(letters...) + "_" + j) }
	force, unit, length, count := member("S", "N", "T", "Z"), member("s", "σ", "t"), member("l", "ℓ", "L"), expr.Var(p.style.Fresh("ν", "κ"))
	stiffness := expr.Var(family.StiffnessSymbol + "_" + j)
	p.equation(document.Equation{Left: expr.Var(style.Fresh("Δ", "δ")), Closing: ",",
		Right: expr.Apply("sum", expr.Over(expr.Product(force, unit, length), stiffness), expr.Var(j), expr.Int(1), count)})
	var imposed document.Line
	if slices.ContainsFunc(p.Family.Only(p.Results).Loads, func(l model.LoadLine) bool { return l.Kind != model.JointForce && l.Kind != model.Weight }) {
		imposed = document.Phrase("To it is added the work of the unit state on the free lengthenings of the bars and on the settlements of the supports.")
	}
	p.paragraph(document.Phrase("where %s is the force in a bar under the load, %s that under a unit force along the displacement, %s the length of the bar, %s its stiffness, and %s the number of bars.",
		document.Math(force), document.Math(unit), document.Math(length), document.Math(stiffness), document.Math(count)), imposed, p.generalisation())
}

// generalisation says how the formulas for all orders were reached.
func (p *paper) generalisation() document.Line {
	switch {
	case len(p.Family.Orders) == 0 || !p.has(func(e *entry) bool { return e.Formula != nil }):
		return nil
	case p.has(func(e *entry) bool { return e.Round }):
		return document.Phrase("The joints lie on circles, so the forces are short sums of sines and cosines, and the equations are solved for all orders at once.")
	case p.has(func(e *entry) bool { return e.Chained }):
		return document.Phrase("The equations of the redundants form a recurrence along the truss. Its coefficients are found by induction on the order, and it is solved in symbols.")
	}
	return document.Phrase("A formula for any number of panels is found by induction: a run of trusses is solved, and each sequence of coefficients is given its general term.")
}
