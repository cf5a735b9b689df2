package page

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/rational"
)

// The curve and the table run along the first order, with all else as in the scheme.

// asDrawn returns the family with the values of its scheme, but for the names that stay free.
func (c *call) asDrawn(f *family.Family, free ...string) (*family.Family, error) {
	s, _, err := c.prepare(f)
	if err != nil {
		return nil, err
	}
	drawn := s.Truss.Family
	g, err := f.With(slices.DeleteFunc(slices.Clone(drawn.Settings), func(d family.Definition) bool {
		return slices.Contains(free, d.Name) || !drawn.IsWhole(d.Name) && !slices.Contains(f.Settable(), d.Name)
	})...)
	if err != nil {
		return nil, err
	}
	return g.WithNumbers(func(tangent string) rational.Rat { // only those of angles are left
		number, _ := drawn.Env().Eval(expr.Var(tangent))
		return number.Coef()
	}), nil
}

// curveFigure returns the curve of the chosen result, or its influence line.
func (c *call) curveFigure() (figure document.Figure, _ error) {
	const orders = 20 // by eye: enough to show the trend
	f, chosen, err := c.results()
	if err != nil {
		return figure, err
	}
	if positions := f.Only(chosen).PositionNames(); len(positions) > 0 {
		return c.influence(f, chosen, positions[0])
	}
	if len(f.Orders) == 0 {
		return figure, c.refuse(document.Phrase("A curve needs an order line."))
	}
	g, err := c.asDrawn(f, slices.Concat(f.OrderNames()[:1], f.PositionNames())...)
	if err != nil {
		return figure, err
	}
	outcomes, err := c.outcomes(f, chosen, c.options)
	if err != nil {
		return figure, err
	}
	o := outcomes[0]
	if o.Formula == nil {
		return figure, c.refuse(document.Phrase("There is no formula to plot; the table gives values."))
	}
	p := drawing.Plot{Title: f.Heading(), Across: g.Orders[0].Name, Up: o.Name, Language: c.language, Bare: c.Format == "",
		Note:   document.Line{}.List(publish.Equalities(g.Settings)),
		Series: []drawing.Series{{Name: document.Plain(o.Name), Curve: limit.NewCurve(g, o.Formula, nil)}}}
	for k := range orders {
		p.Orders = append(p.Orders, g.Orders[0].Least+k)
	}
	figure.Caption = p.Note
	figure.Picture, err = p.Draw()
	return figure, err
}

func (c *call) influence(f *family.Family, results []family.Result, position string) (figure document.Figure, _ error) {
	g, err := c.asDrawn(f, position)
	if err != nil {
		return figure, err
	}
	s, err := drawing.PrepareInfluences(c.ctx, g, results, position, nil, nil)
	if err != nil {
		return figure, err
	}
	s.Language = c.language
	p, notes := s.Figure()
	if c.Format != "" {
		p, _ = s.Draw()
	}
	return document.Figure{Picture: p, Caption: document.Join(notes, "; ")}, nil
}

// curve answers with a figure, or with a file if a format is named.
func curve(c *call) error {
	figure, err := c.curveFigure()
	if err != nil {
		return err
	}
	if c.Format != "" {
		return c.sendFile(figure.Picture.File(c.Format))
	}
	c.sendDocument(document.Document{figure})
	return nil
}

func table(c *call) error {
	const rows, mostBars = 10, 5000 // round numbers
	f, _, err := c.results()
	if err != nil {
		return err
	}
	first := f.OrderNames()[:min(1, len(f.Orders))]
	g, err := c.asDrawn(f, slices.Concat(first, f.PositionNames())...)
	if err != nil {
		return err
	}
	g = g.AtMiddle()
	list := []induction.Row{{Style: lattice.NewStyle(g)}}
	if len(first) > 0 {
		list = nil
	}
	for k := 0; k < rows && len(first) > 0; k++ {
		n := g.Orders[0].Least + k
		if bars, _ := g.Size(n); bars <= mostBars || k == 0 {
			list = append(list, induction.Row{Settings: []family.Definition{{Name: first[0], Value: expr.Int(n)}}, Orders: []int{n}, Style: lattice.NewStyle(g)})
		}
	}
	err = induction.Table{Family: g, Results: f.Results(), Digits: publish.ShortDigits}.Fill(c.ctx, list)
	if err != nil {
		return err
	}
	d := publish.Values(f.Results(), list, publish.ShortDigits)
	if c.Format != "" {
		return c.sendFile([]byte(d.English().Spreadsheet(c.language.IsRussian())), nil)
	}
	c.sendDocument(append(publish.Title(g)[1:], d...))
	return nil
}
