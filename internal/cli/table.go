package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/source"
)

func (a *app) table() *cobra.Command {
	var values, coefficients bool
	r := a.command("table", "Tabulate formulas, their coefficients, or values",
		"With no range it prints a summary of the formulas. With a range of orders it prints the\n"+
			"coefficients; once any symbol has a value, or where there is no formula, it prints values.",
		"  trussform table girder --format latex\n  trussform table girder --result middle.deflection --set n=1..10\n"+
			"  trussform table diamond --set n=3..8,a=0.5,h=0.5,P=1 --digits 4 --format csv",
		func(r *request) error {
			varying, single := r.settings.Pick(settings.Setting.Varies)
			f, results, err := r.selected(single)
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
				text := r.render(append(publish.Title(f), publish.Summary(f, outcomes)...))
				return r.answerFormulas(text, outcomes, induction.AllFound(outcomes))
			}
			f = varying.Placing(f)
			rows, err := tableRows(f, varying)
			if err != nil {
				return err
			}
			_, symbols := r.settings.OfOrders(r.family)
			_, varyingSymbols := varying.OfOrders(f)
			if coefficients && len(varyingSymbols) > 0 {
				return errors.New("--coefficients go with a range of orders, not of symbols")
			}
			var outcomes []induction.Outcome
			if coefficients && len(f.Positions) > 0 {
				return errors.New("--coefficients go with a range of orders, not of positions")
			}
			asCoefficients := coefficients || !values && len(symbols) == 0 && len(f.Orders) > 0 && len(f.Positions) == 0
			if asCoefficients || len(f.Positions) == 0 && induction.WorthDeriving(f, rows) {
				outcomes, err = r.deriveOrExplain(f, results)
				if !asCoefficients && errors.As(err, new(*source.Error)) && !errors.Is(err, statics.ErrMechanism) {
					outcomes, err = nil, nil // it may be at an order that the table does not have; each row will say
				}
				if err != nil {
					return err
				}
			}
			if asCoefficients && induction.AllFound(outcomes) {
				return finish(publish.Coefficients(f, outcomes, rows, r.digits), true)
			}
			if found := slices.DeleteFunc(slices.Clone(outcomes), lacksFormula); coefficients && len(found) > 0 {
				r.remarkOnMissing(outcomes)
				return finish(publish.Coefficients(f, found, rows, r.digits), false)
			}
			if coefficients && r.toFile() && noneFound(outcomes) {
				return r.leaveFile(reasons(outcomes))
			}
			table := induction.Table{Family: f, Results: results, Outcomes: outcomes, Exact: r.digits == 0, Digits: cmp.Or(r.digits, publish.ShortDigits)}
			if err := table.Fill(r.ctx, rows); err != nil {
				return err
			}
			return finish(publish.Values(results, rows, r.digits), !coefficients)
		}).withResults().withDigits().withFormats("text", "latex", "markdown", "csv").withBudget()
	r.cmd.Flags().BoolVar(&values, "values", false, "print the values of the results")
	r.cmd.Flags().BoolVar(&coefficients, "coefficients", false, "print the coefficients of the formulas")
	r.cmd.MarkFlagsMutuallyExclusive("values", "coefficients")
	return r.cmd
}

// needsRange is the error of a table in which some orders have no values.
func needsRange(f *family.Family) error {
	if len(f.Orders) == 0 {
		return nil
	}
	var example []string
	for _, o := range f.Orders {
		example = append(example, fmt.Sprintf("%s=%d..%d", o.Name, o.Least, o.Least+9))
	}
	return fmt.Errorf("this table needs a range of orders, as with --set %s", strings.Join(example, ","))
}

// tableRows returns a row for each combination of values, each of which must fix all orders.
func tableRows(f *family.Family, varying settings.List) (rows []induction.Row, err error) {
	all, err := combinations(varying)
	if err != nil {
		return nil, err
	}
	for _, values := range all {
		g, err := with(f, values)
		if err == nil {
			err = needsRange(g)
		}
		if err != nil {
			return nil, err
		}
		row := induction.Row{Settings: values, Style: lattice.NewStyle(g)}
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
