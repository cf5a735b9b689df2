package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
)

func (a *app) derive() *cobra.Command {
	var steps bool
	r := a.command("derive", "Find and prove a closed formula for each result",
		"A result is a find under a load case. One that has no formula is reported with the\nreason, the others are still printed, and the exit status is 1.",
		"  trussform derive rafter\n  trussform derive girder --result middle.deflection --steps\n  trussform derive portal --set m=3 --format latex",
		func(r *request) error {
			f, results, err := r.selected(r.settings)
			if err != nil {
				return err
			}
			outcomes, err := r.deriveAll(f, results)
			if err != nil {
				return err
			}
			return r.printOutcomes(f, "results", outcomes, steps)
		}).withResults().withDigits().withFormats(formulaFormats()...).withBudget()
	r.cmd.Flags().BoolVar(&steps, "steps", false, "also show each sequence, its recurrence and its solution")
	return r.cmd
}

// printOutcomes answers with some formulas. An algebra system gets them under the name of a table.
func (r *request) printOutcomes(f *family.Family, table string, outcomes []induction.Outcome, steps bool) error {
	var text string
	if notation, ok := r.notation(); ok {
		text = publish.Code(notation, f.Heading(), table, publish.Entries(f, outcomes))
	} else if r.format == "json" {
		text = publish.JSON(publish.EncodeOutcomes(f, outcomes, steps))
	} else {
		text = r.render(append(publish.Title(f), publish.Outcomes(f, outcomes, steps, r.digits)...))
	}
	return r.answerFormulas(text, outcomes, induction.AllFound(outcomes))
}

func (r *request) deriveAll(f *family.Family, results []model.Result) ([]induction.Outcome, error) {
	r.lint(f)
	options, done := r.budget(f)
	outcomes, err := induction.Results(r.ctx, f, results, options)
	done()
	// The other commands print this with the evidence of each formula.
	if len(outcomes) > 0 && len(outcomes[0].Followed) > 0 && !slices.Contains([]string{"derive", "check", "report"}, r.cmd.Name()) {
		r.remark(f.File + ": " + publish.Undecided(f, outcomes[0]).Written(r.language) + " (warning)")
	}
	return outcomes, err
}

// lint warns of what is legal but odd in a small member of the family.
func (r *request) lint(f *family.Family) {
	point := f.Least()
	for i := range point {
		point[i] += 2
	}
	if t, err := f.Build(point...); err == nil {
		r.warnOfDoubles(t)
	}
}
