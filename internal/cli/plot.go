package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
)

func (a *app) plot() *cobra.Command {
	var bounds, spectrum bool
	var mass string
	r := a.command("plot", "Plot a result against the order, an influence line, or the frequencies",
		"Give the order a range, and the dimensions numbers. A list of values makes a curve for\neach. P and EF count as 1 if they have no value. Unless the order has a range, a result\nthat uses a position is drawn against that, under the scheme.",
		"  trussform plot rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set k=4..60,a=L/n,L=50 --set h=1,2,3 -o curves.svg\n"+
			"  trussform plot warren --frequency --set n=2..12,a=3,h=2,EF=2e8 --mass 400 -o bounds.svg",
		func(r *request) error {
			for k, name := range r.results { // the bounds go by these names in the output of frequency
				find, bound, _ := strings.Cut(name, ".")
				if (bound == "dunkerley" || bound == "rayleigh") && slices.Contains(r.family.Results(), model.Result{Find: find, Quantity: model.Flexibility}) {
					r.results[k], bounds = find, true
				}
			}
			if bounds || spectrum {
				return r.plotFrequencies(mass, spectrum)
			}
			if r.cmd.Flags().Changed("mass") {
				return errors.New("--mass goes with --frequency or --spectrum")
			}
			if position := r.movingPosition(); position != "" {
				return r.plotInfluences(position)
			}
			return r.plotCurves()
		}).withResults().withScale().withPictureOutput().withBudget()
	r.cmd.Flags().BoolVar(&bounds, "frequency", false, "plot the first frequency between Dunkerley's and Rayleigh's bounds")
	r.cmd.Flags().BoolVar(&spectrum, "spectrum", false, "plot all the frequencies")
	r.cmd.Flags().StringVar(&mass, "mass", "1", "the mass at each joint, as in frequency")
	r.cmd.MarkFlagsMutuallyExclusive("frequency", "spectrum")
	return r.cmd
}

// movingPosition returns the position that runs along the plot, or "" if an order does.
func (r *request) movingPosition() (position string) {
	results, _ := r.family.Select(r.results, r.loads) // an error comes up again later
	orders, _ := r.settings.OfOrders(r.family)
	for _, name := range slices.Backward(r.family.Only(results).PositionNames()) {
		at := slices.IndexFunc(orders, func(s settings.Setting) bool { return s.Name == name })
		if at >= 0 && orders[at].Varies() {
			return name
		}
		if at < 0 && !slices.ContainsFunc(orders, settings.Setting.Varies) {
			position = name
		}
	}
	return position
}

func (r *request) plotInfluences(position string) error {
	along, others := r.settings.Pick(func(s settings.Setting) bool { return s.Name == position })
	f, results, err := r.selected(others)
	if err != nil {
		return err
	}
	if err := needsValues(settings.NewSymbols(r.family, f)); err != nil {
		return err
	}
	results = slices.DeleteFunc(results, func(one model.Result) bool {
		return len(r.results) == 0 && !slices.Contains(f.Only([]model.Result{one}).PositionNames(), position)
	})
	var places []int
	for _, s := range along {
		for _, v := range s.Values {
			place, err := new(eval.Env).Int(v)
			if err != nil {
				return fmt.Errorf("--set: the position %s takes whole numbers", position)
			}
			places = append(places, place)
		}
	}
	slices.Sort(places)
	scale, err := r.readScale(f)
	if err != nil {
		return err
	}
	scheme, err := drawing.PrepareInfluences(r.ctx, f, results, position, slices.Compact(places), scale)
	if err != nil {
		return err
	}
	scheme.Language, scheme.Notes = r.language, append(scheme.Notes, r.unitNotes()...)
	picture, _ := scheme.Draw()
	return r.writePicture(picture)
}

func (r *request) plotFrequencies(massFlag string, all bool) error {
	given, err := r.mass(massFlag)
	if err != nil {
		return err
	}
	mass, err := massNumber(cmp.Or(given, expr.Int(1)))
	if err != nil {
		return err
	}
	result, err := r.flexibility()
	if err != nil {
		return err
	}
	across, single := r.settings.Pick(settings.Setting.Varies)
	f, err := r.apply(single)
	if err != nil {
		return err
	}
	if _, symbols := across.OfOrders(f); len(f.Orders) != 1 || len(across) > 1 || len(symbols) > 0 || r.scale != "" {
		return errors.New("frequencies are plotted against one order, with one value for all else, and no --scale")
	}
	f = withUnitStiffness(f.Only([]model.Result{result}).AtMiddle())
	if err := needsNumbers(f); err != nil {
		return err
	}
	orders, err := plotOrders(f, across)
	if err != nil {
		return err
	}
	const usual = 12 // orders, by eye: the first frequency soon falls to nothing
	if len(across) == 0 {
		orders = orders[:usual]
	}
	spectra, err := drawing.NewSpectra(r.ctx, f, result.Find, mass, orders)
	if err != nil {
		return err
	}
	if all {
		return r.writePlot(spectra.All())
	}
	return r.writePlot(spectra.Bounds())
}

func (r *request) writePlot(p drawing.Plot) error {
	p.Language = r.language
	for _, note := range r.unitNotes() {
		if p.Note != nil {
			note = p.Note.Text(". ").Then(note)
		}
		p.Note = note
	}
	picture, err := p.Draw()
	if err != nil {
		return err
	}
	return r.writePicture(picture)
}

func (r *request) plotCurves() error {
	orders, symbols := r.settings.OfOrders(r.family)
	across, held := orders.Pick(settings.Setting.Varies)
	if len(across) > 1 {
		return errors.New("--set: one order runs along the plot; give the other one value")
	}
	all, err := r.curves(held, symbols, func(c limit.Curve) ([]int, error) { return plotOrders(c.Family, across) })
	if err != nil {
		return err
	}
	if len(all) > drawing.MaxCurves {
		return fmt.Errorf("that makes %d curves, and the limit is %d; choose with --result", len(all), drawing.MaxCurves)
	}
	f := all[0].Curve.Family
	p := drawing.Plot{Title: f.Heading(), Across: f.Orders[0].Name, Up: all[0].Outcome.Name}
	p.Orders, err = plotOrders(f, across)
	if err != nil {
		return err
	}
	several := all[0].Outcome.Name != all[len(all)-1].Outcome.Name
	if several {
		p.Up = document.Phrase("result").Written(r.language)
	}
	if scale := all[0].Scale; scale != nil {
		p.Up = notation.Text.Print(typeset.Times(expr.Var(p.Up), scale))
	}
	for _, b := range all {
		least, err := b.Curve.CheckedLeast(r.ctx)
		if errors.Is(err, limit.ErrSymbols) {
			open := slices.DeleteFunc(f.Settable(), func(s string) bool { return s == family.ForceSymbol || s == family.StiffnessSymbol })
			return fmt.Errorf("a plot needs numbers: give %s values with --set", strings.Join(open, ", "))
		} else if err != nil {
			return err
		}
		if least.IsAtEdge() {
			least.At = nil // the end of a search is no minimum to mark
		}
		p.Series = append(p.Series, drawing.Series{Name: seriesName(b, symbols, several), Curve: b.Curve, Least: least.At})
	}
	if err := r.writePlot(p); err != nil || !r.incomplete {
		return err
	}
	return errNegative
}

func plotOrders(f *family.Family, across settings.List) (orders []int, err error) {
	// Counts of orders: the usual one is chosen by eye, and the most is more than a page can resolve.
	const usual, most = 30, 5000
	for k := 0; len(across) == 0 && k < usual; k++ {
		orders = append(orders, f.Orders[0].Least+k)
	}
	for _, s := range across {
		if len(s.Values) > most {
			return nil, fmt.Errorf("--set: a plot takes at most the limit of %d orders; use a step, as in n=1..100000 step 100", most)
		}
		for _, v := range s.Values {
			_, order, err := f.OrderFor(model.Definition{Name: s.Name, Value: v})
			if err != nil {
				return nil, fmt.Errorf("--set: %w", err)
			}
			n, err := new(eval.Env).Int(order)
			if err != nil || n > family.MaxItems {
				return nil, fmt.Errorf("--set: an order in a plot is at most the limit of %d", family.MaxItems)
			}
			orders = append(orders, n)
		}
	}
	slices.Sort(orders)
	return orders, nil
}

// seriesName names a curve by what tells it from the others.
func seriesName(b publish.Behaviour, symbols settings.List, withResult bool) document.Line {
	var parts []document.Line
	for _, s := range b.Curve.Family.Settings {
		if slices.ContainsFunc(symbols, func(given settings.Setting) bool { return given.Name == s.Name && given.Varies() }) {
			parts = append(parts, document.Plain(s.Name+" = ").Math(s.Value))
		}
	}
	if withResult || len(parts) == 0 {
		parts = append([]document.Line{document.Plain(b.Outcome.Name)}, parts...)
	}
	return document.Join(parts, ", ")
}
