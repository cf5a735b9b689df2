package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
)

func (a *app) table() *cobra.Command {
	var values, coefficients bool
	r := a.command("table", "Tabulate formulas, their coefficients, or values",
		"With no range it prints a summary of the formulas. With a range of orders it prints the\n"+
			"coefficients; once any symbol has a value, or where there is no formula, it prints values.",
		"  trussform table girder --format latex\n  trussform table girder --result middle.deflection --set n=1..10\n"+
			"  trussform table diamond --set n=3..8,a=0.5,h=0.5,P=1 --digits 4 --format csv",
		func(r *request) error {
			varying, steady := r.settings.pick(setting.varies)
			f, results, err := r.selected(steady)
			if err != nil {
				return err
			}
			finish := func(d document.Document, found bool) error {
				return r.answer(r.render(append(publish.Title(f), d...)), found)
			}
			if len(varying) == 0 && len(f.Orders) > 0 && !values && !coefficients {
				outcomes, err := r.deriveAll(f, results)
				if err != nil {
					return err
				}
				return finish(publish.Summary(outcomes), allFound(outcomes))
			}
			rows, err := tableRows(f, varying)
			if err != nil {
				return err
			}
			_, symbols := r.settings.ofOrders(r.family)
			_, varyingSymbols := varying.ofOrders(f)
			if coefficients && len(varyingSymbols) > 0 {
				return errors.New("--coefficients go with a range of orders, not of symbols")
			}
			asCoefficients := coefficients || !values && len(symbols) == 0 && len(f.Orders) > 0
			var outcomes []induction.Outcome
			// A few small trusses are solved sooner than a formula is derived.
			const small = 64
			if asCoefficients || len(varyingSymbols) == 0 && slices.ContainsFunc(rows, func(row publish.Row) bool { return slices.Max(append(row.Orders, 0)) > small }) {
				if outcomes, err = r.deriveOrExplain(f, results); err != nil {
					return err
				}
			}
			if asCoefficients && allFound(outcomes) {
				return finish(publish.Coefficients(f, outcomes, rows, r.digits), true)
			}
			if !allFound(outcomes) {
				outcomes = nil
			}
			// A column is exact throughout, or decimal throughout.
			exactUpTo := 2
			if last, err := f.Build(rows[len(rows)-1].Orders...); r.digits > 0 || err == nil && last.Excess() > exactUpTo {
				exactUpTo = 0
			}
			if err := parallel.Each(len(rows), func(k int) error { return r.fill(&rows[k], f, results, outcomes, exactUpTo) }); err != nil {
				return err
			}
			return finish(publish.Values(results, rows, r.digits), !coefficients)
		}).withResults().withDigits().withFormats("text", "latex", "markdown", "csv").withBudget()
	r.cmd.Flags().BoolVar(&values, "values", false, "print the values of the results")
	r.cmd.Flags().BoolVar(&coefficients, "coefficients", false, "print the coefficients of the formulas")
	r.cmd.MarkFlagsMutuallyExclusive("values", "coefficients")
	return r.cmd
}

// tableRows returns a row for each combination of values, each of which must fix all orders.
func tableRows(f *family.Family, varying settings) (rows []publish.Row, err error) {
	combinations, err := varying.rows()
	if err != nil {
		return nil, err
	}
	for _, settings := range combinations {
		g, err := with(f, settings)
		if err == nil {
			err = needsOrders(g)
		}
		if err != nil {
			return nil, err
		}
		row := publish.Row{Settings: settings, Style: lattice.NewStyle(g)}
		for _, o := range f.Orders {
			n, err := g.Env().Int(expr.Var(o.Name))
			if err != nil {
				return nil, fmt.Errorf("--set: %s: %w", o.Name, err)
			}
			row.Orders = append(row.Orders, n)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// fill works out the values of a row: from the formulas if there are any, and otherwise
// by solving its truss.
func (r *request) fill(row *publish.Row, f *family.Family, results []family.Result, outcomes []induction.Outcome, exactUpTo int) error {
	g, err := with(f, row.Settings)
	if err != nil || r.ctx.Err() != nil {
		return cmp.Or(err, r.ctx.Err())
	}
	for _, o := range outcomes {
		v, err := piecewise.Where(f.OrderNames(), row.Orders).Eval(o.Formula.Node())
		if err != nil {
			row.Numbers = nil
			return nil
		}
		row.Numbers = append(row.Numbers, lattice.Number{Value: v, Exact: true})
	}
	if outcomes != nil {
		return nil
	}
	t, err := g.Build()
	if err != nil {
		return err
	}
	row.Numbers, err = lattice.Results(r.ctx, t, results, row.Style, exactUpTo, cmp.Or(r.digits, publish.ShortDigits))
	if errors.Is(err, statics.ErrMechanism) {
		return nil
	}
	return err
}
