package cli

import (
	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/derive"
	"github.com/trussform/trussform/internal/present"
)

func (a *app) forces() *cobra.Command {
	return a.command("forces", "Find the force in every bar, as a formula in its index and the order", "", "",
		func(r *request) error {
			f, _ := r.settings.apply(r.family)
			loads, _ := f.SelectLoads(r.loads)
			options, done := r.budget(f)
			outcomes, err := derive.Forces(r.ctx, f, loads, options)
			done()
			if err != nil {
				return err
			}
			return r.answer(r.render(present.Outcomes(f, outcomes, false)), allFound(outcomes))
		}).withLoads().withFormats(formulaFormats()...).withBudget().cmd
}
