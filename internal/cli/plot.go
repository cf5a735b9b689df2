package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/drawing"
)

func (a *app) plot() *cobra.Command {
	return a.command("plot", "Plot a result against the order, with its minimum and its asymptote",
		"Give the order a range, and the dimensions numbers. A list of values makes a curve for\neach. P and EF count as 1 if they have no value.",
		"  trussform plot rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set k=4..60,a=L/n,L=50 --set h=1,2,3 -o curves.svg",
		func(r *request) error {
			orders, symbols := r.settings.ofOrders(r.family)
			across, held := orders.pick(setting.varies)
			if len(across) > 1 {
				return errors.New("--set: one order runs along the plot; give the other one value")
			}
			all, err := r.curves(held, symbols)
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
				p.Up = "result"
			}
			if scale := all[0].Scale; scale != nil {
				p.Up = expr.Text.Print(typeset.Times(expr.Var(p.Up), scale))
			}
			for _, b := range all {
				least, err := b.Curve.Least(r.ctx)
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
			picture, err := p.Draw()
			if err != nil {
				return err
			}
			return r.writePicture(picture)
		}).withResults().withScale().withPictureOutput().withBudget().cmd
}

func plotOrders(f *family.Family, across settings) (orders []int, err error) {
	// Counts of orders: the usual one is chosen by eye, and the most is more than a page can resolve.
	const usual, most = 30, 5000
	for k := 0; len(across) == 0 && k < usual; k++ {
		orders = append(orders, f.Orders[0].Least+k)
	}
	for _, s := range across {
		if len(s.values) > most {
			return nil, fmt.Errorf("--set: a plot takes at most the limit of %d orders; use a step, as in n=1..100000 step 100", most)
		}
		for _, v := range s.values {
			_, order, err := f.OrderFor(family.Definition{Name: s.name, Value: v})
			if err != nil {
				return nil, fmt.Errorf("--set: %w", err)
			}
			n, err := new(expr.Env).Int(order)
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
func seriesName(b publish.Behaviour, symbols settings, withResult bool) string {
	var parts []string
	for _, s := range b.Curve.Family.Settings {
		if slices.ContainsFunc(symbols, func(given setting) bool { return given.name == s.Name && given.varies() }) {
			parts = append(parts, s.Name+" = "+expr.Text.Print(s.Value))
		}
	}
	if withResult || len(parts) == 0 {
		parts = append([]string{b.Outcome.Name}, parts...)
	}
	return strings.Join(parts, ", ")
}
