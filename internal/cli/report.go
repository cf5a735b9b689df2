package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish/report"
)

func (a *app) report() *cobra.Command {
	var steps bool
	r := a.command("report", "Write a paper: the scheme, the method, the formulas, figures and the proof",
		"The Word file has editable equations. The LaTeX document compiles with pdflatex. The HTML\npage needs no script and no network.",
		"  trussform report rafter -o rafter.docx\n  trussform report warren --lang ru -o warren.tex\n  trussform report girder --steps -o girder.html",
		func(r *request) error {
			f, results, err := r.selected(r.settings)
			if err != nil {
				return err
			}
			outcomes, err := r.deriveAll(f, results)
			// A report with no formula still has the scheme, so it is better than no file.
			if err == nil && noneFound(outcomes) && r.toFile() && exists(r.output) {
				return r.leaveFile(reasons(outcomes))
			}
			outcomes, err = induction.Explain(results, outcomes, err)
			if err != nil {
				return err
			}
			options, done := r.budget(f)
			out, err := report.New(r.ctx, f, results, outcomes, options, r.language)
			done()
			if err != nil {
				return inFile(f, err)
			}
			out.Steps, out.Notes = steps, r.unitNotes()
			if open := settings.NewSymbols(r.family, f); len(open) > 0 {
				orders, _ := r.settings.OfOrders(r.family)
				out.Outline, err = r.apply(orders)
				if err != nil {
					return err
				}
				r.remark(fmt.Sprintf("the figures that need numbers are left out; for them give %s values with --set", strings.Join(open, ", ")))
			}
			edition, err := out.Write(r.ctx)
			if err != nil {
				return err
			}
			data, err := edition.File(r.format)
			if err != nil {
				return err
			}
			err = r.answer(string(data), induction.AllFound(outcomes) && allHold(out.Verdicts))
			if errors.Is(err, errNegative) && r.toFile() {
				r.remark("the report is written, but some formula was not found or some claim does not hold")
			}
			return err
		}).withResults().withFormats("latex", "html").withBudget()
	r.cmd.Flags().BoolVar(&steps, "steps", false, "work every result through, and not just one")
	return r.cmd
}
