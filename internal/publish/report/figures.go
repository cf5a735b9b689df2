package report

import (
	"cmp"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
)

// These sections show what the formulas mean.

func (p *paper) analysis() {
	if p.scheme == nil || p.Outline != nil || len(p.loadCases()) == 0 {
		return
	}
	p.section(document.Phrase("Analysis"))
	e := p.mainEntry()
	forces, err := drawing.Prepare(p.ctx, p.shown(), drawing.Options{Load: e.result.Load, Forces: true, Language: p.language})
	if err == nil {
		p.paragraph(document.Phrase("Figure %s shows how the forces are distributed over the bars.", p.nextFigure()))
		picture, notes := forces.Figure()
		p.figure(picture, document.Phrase("The forces in the bars"), notes...)
	}
	if len(e.Positions) > 0 {
		p.influence(e)
	} else if e.Formula != nil && len(p.Family.Orders) > 0 {
		p.curve(e)
	}
}

func (p *paper) influence(e *entry) {
	scheme, err := drawing.PrepareInfluences(p.ctx, p.Family, []model.Result{e.result}, e.Positions[0], nil, nil)
	if err != nil {
		return
	}
	scheme.Language, scheme.Influences.Lines[0].Name = p.language, notation.Text.Print(e.symbol)
	p.paragraph(document.Phrase("Figure %s shows the influence line of %s.", p.nextFigure(), document.Math(e.symbol)))
	picture, notes := scheme.Figure()
	p.figure(picture, document.Phrase("The influence line of %s", document.Math(e.symbol)), notes...)
}

// shown returns the family less the positions that only other load cases have, which a caption need not give.
func (p *paper) shown() *family.Family {
	main := p.mainEntry().result
	f := cmp.Or(p.Outline, p.Family)
	if main.Load == "" {
		return f
	}
	return f.Only(slices.DeleteFunc(slices.Clone(p.Results), func(r model.Result) bool { return r.Load != "" && r.Name() != main.Name() }))
}

// along returns a family with one order left: the first that a formula has. The other is as in the scheme.
func (p *paper) along(f *family.Family, formula *typeset.Formula) *family.Family {
	if len(f.Orders) > 1 {
		held := 1
		if !formula.Node().Mentions(f.Orders[0].Name) {
			held = 0
		}
		f, _ = f.With(model.Definition{Name: f.Orders[held].Name, Value: expr.Int(p.scheme.Truss.Orders[held])}) // the scheme has that order
	}
	return f
}

func firstOrders(f *family.Family, count int) (orders []int) {
	for k := range count {
		orders = append(orders, f.Orders[0].Least+k)
	}
	return orders
}

// curve plots a result over its rate of growth, so that its asymptote is level.
func (p *paper) curve(e *entry) {
	const orders = 20 // by eye: enough to show the trend
	general, numeric := p.along(p.Family, e.Formula), p.along(p.scheme.Truss.Family, e.Formula)
	order, plotted := expr.Var(general.Orders[0].Name), e.symbol
	if !e.Formula.Node().Mentions(order.Name) {
		return
	}
	var scale *expr.Node
	asymptotes, err := limit.NewCurve(general, e.Formula, nil).Asymptotes()
	hasLimit := err == nil && len(asymptotes) == 1 && !asymptotes[0].Limit.IsInt(0)
	if hasLimit {
		scale = expr.Over(expr.Int(1), asymptotes[0].Rate)
		plotted = typeset.Times(e.symbol, scale)
	}
	plot := drawing.Plot{Title: p.Family.Heading(), Across: order.Name, Up: notation.Text.Print(plotted), Orders: firstOrders(numeric, orders), Bare: true, Language: p.language}
	curve, err := limit.NewCurve(numeric, e.Formula, scale).Checked(p.ctx, plot.Orders)
	if err != nil {
		return
	}
	plot.Series = []drawing.Series{{Curve: curve}}
	picture, err := plot.Draw()
	if err != nil {
		return
	}
	shows := document.Phrase("Figure %s shows how %s changes with %s.", p.nextFigure(), document.Math(plotted), document.Math(order))
	notes := []document.Line{document.Line{}.List(publish.Equalities(numeric.Settings))}
	if hasLimit {
		p.asymptote(shows, general, asymptotes[0])
		notes = append(notes, document.Phrase("the dotted line is the asymptote %s", cite([]int{p.equations})))
	} else {
		p.paragraph(shows)
	}
	p.figure(picture, document.Phrase("The dependence of %s on %s", document.Math(plotted), document.Math(order)), notes...)
}

func (p *paper) asymptote(shows document.Line, f *family.Family, a limit.Asymptote) {
	var held document.Line
	if len(p.Family.Orders) > 1 {
		held = document.Phrase("Let %s.", document.Line{}.List(publish.Equalities(f.Settings[len(f.Settings)-1:])))
	}
	p.paragraph(held, shows, document.Phrase("As the order grows, it tends to"))
	// A letter of the limit need not mean what it does in the formulas.
	right, others := a.Limit, a.Lengths
	others = slices.DeleteFunc(slices.Clone(others), func(l typeset.Definition) bool {
		return slices.ContainsFunc(slices.Concat(p.lengths, declared(p.Family)), func(old typeset.Definition) bool {
			return old.Name == l.Name && notation.Plain.Print(old.Value) == notation.Plain.Print(l.Value)
		})
	})
	p.equation(document.Equation{Left: expr.Var(p.style.Fresh("Λ", "Ω")), Right: right, Closing: "."})
	var definitions []model.Definition
	for _, l := range others {
		definitions = append(definitions, model.Definition(l))
	}
	if len(definitions) > 0 {
		p.paragraph(document.Phrase("In this limit %s.", document.Line{}.List(publish.Equalities(definitions))))
	}
}

func declared(f *family.Family) (lengths []typeset.Definition) {
	for _, l := range f.Lengths {
		lengths = append(lengths, typeset.Definition(l))
	}
	return lengths
}

func (p *paper) mechanisms() {
	at := slices.IndexFunc(p.entries, func(e *entry) bool { return e.Formula != nil && e.Mechanism != nil })
	if at < 0 || len(p.Family.Orders) == 0 {
		return
	}
	e := p.entries[at]
	var conditions []*expr.Node
	for _, b := range e.Formula.Branches {
		if b.Void {
			conditions = append(conditions, e.Formula.WithSequences(b.When))
		}
	}
	p.section(document.Phrase("Mechanisms"))
	var only document.Line
	if e.Rigid {
		only = document.Phrase("At all other orders it is rigid.")
	}
	when := document.Phrase("The truss is a mechanism when %s, and the formulas do not apply there.", document.Math(expr.Either(conditions...)))
	var settings []model.Definition
	for k, n := range e.Mechanism.Truss.Orders {
		settings = append(settings, model.Definition{Name: p.Family.Orders[k].Name, Value: expr.Int(n)})
	}
	loose, err := p.Family.With(settings...)
	var scheme *drawing.Scheme
	if err == nil {
		scheme, err = drawing.Prepare(p.ctx, loose.Only(nil), drawing.Options{Language: p.language})
	}
	if err != nil || p.Outline != nil {
		p.paragraph(when, only)
		return
	}
	p.paragraph(when, only, document.Phrase("Figure %s shows velocities of the joints at which no bar changes its length.", p.nextFigure()))
	picture, notes := scheme.Figure()
	p.figure(picture, document.Phrase("The possible velocities of the joints"), notes...)
}

func (p *paper) frequencies() {
	if p.bounds == nil {
		return
	}
	own := p.entries[slices.IndexFunc(p.entries, func(e *entry) bool { return e.Name == p.bounds.Own.Name })]
	mass := expr.Var(p.style.Fresh("M", "m", "μ"))
	p.section(document.Phrase("The first natural frequency"))
	p.paragraph(document.Phrase("Let each joint of the sum %s carry the mass %s. Dunkerley's lower bound on the first circular frequency is", cite(own.numbers), document.Math(mass)))
	p.equation(document.Equation{Left: expr.Var("ω_D"), Right: induction.LowerBound(mass, own.symbol), Closing: "."})
	if p.bounds.Shape.Formula != nil && p.bounds.Squares.Formula != nil {
		letter := p.style.Fresh("W", "V", "Φ")
		sums := []*entry{{Outcome: p.bounds.Shape, symbol: subscripted(letter, 1)}, {Outcome: p.bounds.Squares, symbol: subscripted(letter, 2)}}
		p.paragraph(document.Phrase("Rayleigh's upper bound is"))
		p.equation(document.Equation{Left: expr.Var("ω_R"), Right: induction.UpperBound(mass, sums[0].symbol, sums[1].symbol), Closing: ","})
		p.paragraph(document.Phrase("where the sums of the displacements of the masses under unit forces at all of them, and of their squares, are"))
		for k, sum := range sums {
			if hasLetters(sum.Formula) {
				p.claimLetters(sum)
			}
			p.formula(sum, sum.Formula, ",."[k:k+1])
		}
		p.defineLengths(sums...)
		p.paragraph(p.standingOf(sums)...)
	}
	p.plotBounds(own)
}

func (p *paper) plotBounds(own *entry) {
	const orders = 10 // by eye
	if p.scheme == nil || p.Outline != nil {
		return
	}
	f := p.along(p.scheme.Truss.Family, own.Formula)
	const mostBars = 2000 // a round bound on the work
	if bars, _ := f.Size(f.Orders[0].Least + orders); bars > mostBars {
		return
	}
	spectra, err := drawing.NewSpectra(p.ctx, f, own.Name, 1, firstOrders(f, orders+1)[1:])
	if err != nil {
		return
	}
	plot := spectra.Bounds()
	plot.Bare, plot.Language = true, p.language
	if picture, err := plot.Draw(); err == nil {
		p.paragraph(document.Phrase("Figure %s compares the bounds with the computed frequency.", p.nextFigure()))
		p.figure(picture, document.Phrase("The first frequency and its bounds"), plot.Note)
	}
}
