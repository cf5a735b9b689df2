package cli

import (
	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
)

func (a *app) displacements() *cobra.Command {
	return a.command("displacements", "Find the displacement of every joint, as a formula in its index and the order",
		"The indices of a group are called i and j. Each axis has its own formula.",
		"  trussform displacements warren\n  trussform displacements girder --load middle --format sympy",
		func(r *request) error {
			f, loads, err := r.loaded()
			if err != nil {
				return err
			}
			r.lint(f)
			options, done := r.budget(f)
			outcomes, err := induction.Displacements(r.ctx, f, loads, options)
			done()
			if err != nil {
				return err
			}
			return r.printOutcomes(f, "displacements", outcomes, false)
		}).withLoads().withFormats(formulaFormats()...).withBudget().cmd
}
