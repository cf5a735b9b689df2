package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
)

func (a *app) forces() *cobra.Command {
	var critical bool
	r := a.command("forces", "Find the force in every bar, as a formula in its index and the order",
		"The indices of a group are called i and j. Tension is positive. With numbers for all\nthe dimensions, it also names the most stretched and the most compressed bars of each group.",
		"  trussform forces howe\n  trussform forces rafter --load lower --set a=3,h=2",
		func(r *request) error {
			f, loads, err := r.loaded()
			if err != nil {
				return err
			}
			if !r.cmd.Flags().Changed("critical") {
				critical = !slices.ContainsFunc(f.Symbols, f.IsDimension) && !f.HasOpenAngle()
			}
			r.lint(f)
			options, done := r.budget(f)
			outcomes, err := induction.Forces(r.ctx, f, loads, options)
			notation, isCode := r.notation()
			var bars []induction.Critical
			if critical && !isCode && err == nil {
				bars, err = induction.CriticalBars(r.ctx, f, loads, outcomes, options)
			}
			done()
			if err != nil {
				return err
			}
			found := induction.AllFound(outcomes) && !slices.ContainsFunc(bars, func(c induction.Critical) bool { return c.Formula == nil })
			var text string
			switch d := append(publish.Title(f), publish.Outcomes(f, outcomes, false, 0)...); {
			case isCode:
				text = publish.Code(notation, f.Heading(), "forces", publish.Entries(f, outcomes))
			case r.format == "json":
				text = publish.JSON(publish.EncodeOutcomes(f, outcomes, false).WithCritical(bars))
			case critical:
				text = r.render(append(d, publish.Critical(f, bars)...))
			default:
				text = r.render(d)
			}
			return r.answerFormulas(text, outcomes, found)
		}).withLoads().withFormats(formulaFormats()...).withBudget()
	r.cmd.Flags().BoolVar(&critical, "critical", false, "name the critical bars (the default when all dimensions are numbers; --critical=false spares the search)")
	return r.cmd
}

// loaded returns the family with its settings, and the load cases that were asked for.
func (r *request) loaded() (*family.Family, []string, error) {
	f, err := r.apply(r.settings)
	if err != nil {
		return nil, nil, err
	}
	loads, err := r.loadCases(f)
	return f, loads, err
}

// loadCases returns those that were asked for, of which there must be some.
func (r *request) loadCases(f *family.Family) ([]string, error) {
	loads, err := f.SelectLoads(r.loads)
	if err == nil && len(loads) == 0 {
		err = fmt.Errorf("%s has no load case: it needs a load line", f.File)
	}
	return loads, err
}
