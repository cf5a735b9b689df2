package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source"
)

func (a *app) limit() *cobra.Command {
	return a.command("limit", "Find how a result behaves as the order grows, and where it is least",
		"The leading term is exact, by residue class where it differs. With numbers for the\nsymbols, the order at which the scaled result is least is given too.",
		"  trussform limit rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set a=L/n\n"+
			"  trussform limit rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set a=L/n,L=50 --set h=1,2,3",
		func(r *request) error {
			orders, symbols := r.settings.ofOrders(r.family)
			all, err := r.curves(orders, symbols)
			found := true
			for i := 0; i < len(all) && err == nil; i++ {
				b := &all[i]
				least, failure := b.Curve.Least(r.ctx)
				found = found && b.Reason == ""
				if failure == nil {
					b.Least = &least
				} else if !errors.Is(failure, limit.ErrSymbols) {
					err = failure
				}
			}
			if err != nil {
				return err
			}
			if r.toFile() && !slices.ContainsFunc(all, func(b publish.Behaviour) bool { return b.Reason == "" || b.Least != nil }) {
				return r.leaveFile(publish.Behaviours(all, r.digits).Text())
			}
			if r.format == "json" {
				return r.answer(publish.BehavioursJSON(all, r.digits), found)
			}
			return r.answer(r.render(append(publish.Title(r.family), publish.Behaviours(all, r.digits)...)), found)
		}).withResults().withScale().withDigits().withFormats("text", "latex", "json").withBudget().cmd
}

// curves returns a curve for each result and each combination of the symbols' values.
// The formula is derived once, in symbols, and the values go into it afterwards.
func (r *request) curves(orders, symbols settings) (all []publish.Behaviour, err error) {
	f, results, err := r.selected(orders)
	if err != nil {
		return nil, err
	}
	f = f.Only(results).AtMiddle()
	if len(f.Orders) != 1 {
		return nil, fmt.Errorf("%s needs one order to vary, and %s has %d; --set can fix one of two", r.cmd.Name(), f.File, len(f.Orders))
	}
	rows, err := symbols.rows()
	if err != nil {
		return nil, err
	}
	families := make([]*family.Family, len(rows))
	for i, row := range rows {
		families[i], err = with(f, row)
		if err != nil {
			return nil, err
		}
	}
	var scale *expr.Node
	if r.scale != "" {
		scale, err = paste.Formula(r.scale, families[0].Names())
		if err == nil {
			err = f.CheckAngles(scale)
		}
		if err == nil {
			const pastLeast = 7 // arbitrary; a scale such as 1/(n − 1) may have a pole at the first orders
			_, err = families[0].Env(f.Orders[0].Least + pastLeast).Eval(scale)
		}
		if err != nil {
			return nil, fmt.Errorf("--scale: %w", source.Caret(r.scale, err))
		}
	}
	outcomes, err := r.deriveAll(f, results)
	if err != nil {
		return nil, err
	}
	for _, o := range outcomes {
		if o.Formula == nil {
			return nil, refusal{fmt.Errorf("%s: no formula was found: %s", o.Name, o.Reason)}
		}
		for _, g := range families {
			b := publish.Behaviour{Outcome: o, Scale: scale, Curve: limit.NewCurve(g, o.Formula, scale)}
			b.Asymptotes, err = b.Curve.Asymptotes()
			if err != nil {
				b.Reason = err.Error()
			}
			all = append(all, b)
		}
	}
	return all, nil
}
