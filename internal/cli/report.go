package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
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
			out.Outcomes, err = r.deriveOrExplain(f, results)
			if err != nil {
				return err
			}
			for _, claim := range f.Claims {
				if slices.ContainsFunc(out.Outcomes, func(o induction.Outcome) bool { return o.Name == claim.Result }) {
					v, err := r.judge(f, claim, out.Outcomes)
					if err != nil {
						return err
					}
					out.Verdicts = append(out.Verdicts, v)
				}
			}
			d, err := out.Document(r.ctx)
			if err != nil {
				return err
			}
			text := d.LaTeXDocument
			if r.format == "html" {
				text = d.HTML
			}
			if err := r.write([]byte(text())); err != nil || induction.AllFound(out.Outcomes) && allHold(out.Verdicts) {
				return err
			}
			return errNegative
		}).withResults().withFormats("latex", "html").withOutput(map[string]string{".tex": "latex", ".html": "html", ".htm": "html"}).withBudget().cmd
}
