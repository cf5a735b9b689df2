package page

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/rational"
)

// The curve and the table run along the first order, with all else as in the scheme.

// asDrawn returns a family for each combination of the typed values, with all else as in the scheme,
// but for the names that stay free.
func (c *call) asDrawn(typed typedValues, free ...string) (all []*family.Family, _ error) {
	first := typed.families[0]
	s, _, err := c.prepare(first)
	if err != nil {
		return nil, err
	}
	drawn := s.Truss.Family
	open := slices.Concat(first.OrderNames(), first.PositionNames(), first.Settable())
	chosen := slices.DeleteFunc(slices.Clone(drawn.Settings), func(d model.Definition) bool {
		return slices.Contains(free, d.Name) || !slices.Contains(open, d.Name)
	})
	for _, f := range typed.families {
		g, err := f.With(chosen...)
		if err != nil {
			return nil, err
		}
		all = append(all, g.WithNumbers(func(tangent string) rational.Rat { // only those of angles are left
			number, _ := drawn.Env().Eval(expr.Var(tangent))
			return number.Coef()
		}))
	}
	return all, nil
}

// parted returns the settings of a family that are from lists, and the others.
func (v typedValues) parted(f *family.Family) (listed, common []model.Definition) {
	lists, _ := v.list.Pick(settings.Setting.Varies)
	for _, d := range f.Settings {
		if lists.Has(d.Name) {
			listed = append(listed, d)
		} else {
			common = append(common, d)
		}
	}
	return listed, common
}

// note gives some settings, and says if they are in SI.
func (v typedValues) note(settings []model.Definition) document.Line {
	line := document.Line{}.List(publish.Equalities(settings))
	if v.inSI {
		return line.Text(". ").Then(publish.InSI())
	}
	return line
}

// curveFigure returns the curve of the chosen result, or its influence line.
func (c *call) curveFigure() (figure document.Figure, _ error) {
	const orders = 20 // by eye: enough to show the trend
	f, chosen, err := c.results()
	if err != nil {
		return figure, err
	}
	typed, err := c.readValues(f)
	if err != nil {
		return figure, err
	}
	if positions := f.Only(chosen).PositionNames(); len(positions) > 0 {
		return c.influence(typed, chosen, positions[0])
	}
	if len(f.Orders) == 0 {
		return figure, c.refuse(document.Phrase("A curve needs an order line."))
	}
	all, err := c.asDrawn(typed, slices.Concat(f.OrderNames()[:1], f.PositionNames())...)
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
	order := all[0].Orders[0]
	_, common := typed.parted(all[0])
	p := drawing.Plot{Title: f.Heading(), Across: order.Name, Up: o.Name, Language: c.language, Bare: c.Format == "", Note: typed.note(common)}
	for k := range orders {
		p.Orders = append(p.Orders, order.Least+k)
	}
	for _, g := range all {
		series := drawing.Series{Name: document.Plain(o.Name)}
		if listed, _ := typed.parted(g); listed != nil {
			series.Name = document.Line{}.List(publish.Equalities(listed))
		}
		series.Curve, err = limit.NewCurve(g, o.Formula, nil).Checked(c.ctx, p.Orders)
		if err != nil {
			return figure, err
		}
		p.Series = append(p.Series, series)
	}
	figure.Caption = p.Note
	figure.Picture, err = p.Draw()
	return figure, err
}

func (c *call) influence(typed typedValues, results []model.Result, position string) (figure document.Figure, _ error) {
	all, err := c.asDrawn(typed, position)
	if err != nil {
		return figure, err
	}
	s, err := drawing.PrepareInfluences(c.ctx, all[0], results, position, nil, nil)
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
	f, _, err := c.results()
	if err != nil {
		return err
	}
	typed, err := c.readValues(f)
	if err != nil {
		return err
	}
	first := f.OrderNames()[:min(1, len(f.Orders))]
	all, err := c.asDrawn(typed, slices.Concat(first, f.PositionNames())...)
	if err != nil {
		return err
	}
	var rows []induction.Row
	for _, g := range all {
		own := rowsAlongOrder(g.AtMiddle())
		err = induction.Table{Family: g.AtMiddle(), Results: f.Results(), Digits: publish.ShortDigits}.Fill(c.ctx, own)
		if err != nil {
			return err
		}
		listed, _ := typed.parted(g)
		for _, row := range own {
			row.Settings = slices.Concat(listed, row.Settings)
			rows = append(rows, row)
		}
	}
	d := publish.Values(f.Results(), rows, publish.ShortDigits)
	if c.Format != "" {
		return c.sendFile([]byte(d.English().Spreadsheet(c.language.IsRussian())), nil)
	}
	shared := *all[0].AtMiddle()
	_, shared.Settings = typed.parted(&shared)
	head := publish.Title(&shared)[1:]
	if typed.inSI {
		head.Say(0, publish.InSI())
	}
	c.sendDocument(append(head, d...))
	return nil
}

// rowsAlongOrder returns empty rows for the first orders of a family, or the one row of a single truss.
func rowsAlongOrder(f *family.Family) (rows []induction.Row) {
	const mostRows, mostBars = 10, 5000 // round numbers
	if len(f.Orders) == 0 {
		return []induction.Row{{Style: lattice.NewStyle(f)}}
	}
	order := f.Orders[0]
	for k := range mostRows {
		n := order.Least + k
		if bars, _ := f.Size(n); bars <= mostBars || k == 0 {
			rows = append(rows, induction.Row{Settings: []model.Definition{{Name: order.Name, Value: expr.Int(n)}}, Orders: []int{n}, Style: lattice.NewStyle(f)})
		}
	}
	return rows
}
