package cli

import (
	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/publish/report"
)

func (a *app) report() *cobra.Command {
	return a.command("report", "Write a complete document: scheme, formulas, verification and verdicts",
		"The LaTeX document compiles with pdflatex. The HTML page needs no script and no network.",
		"  trussform report rafter -o rafter.tex\n  trussform report rafter -o rafter.html",
		func(r *request) error {
			f, results, err := r.selected(r.settings)
			if err != nil {
				return err
			}
			out := report.Report{Family: f, Load: results[0].Load, Curves: r.format == "html"}
			outcomes, err := r.deriveAll(f, results)
			// A report with no formula still has the scheme, so it is better than no file.
			if err == nil && noneFound(outcomes) && r.toFile() && exists(r.output) {
				return r.leaveFile(reasons(outcomes))
			}
			out.Outcomes, err = induction.Explain(results, outcomes, err)
			if err != nil {
				return err
			}
			out.Verdicts, err = claims.JudgeAll(r.ctx, f, claims.OfFile(f), out.Outcomes)
			if err != nil {
				return inFile(f, err)
			}
			d, err := out.Document(r.ctx)
			if err != nil {
				return err
			}
			text := d.In(r.language).LaTeXDocument
			if r.format == "docx" {
				text = func() string { return r.render(d) }
			}
			if r.format == "html" {
				text = d.In(r.language).HTML
			}
			return r.answer(text(), induction.AllFound(out.Outcomes) && allHold(out.Verdicts))
		}).withResults().withFormats("latex", "html").withBudget().cmd
}
