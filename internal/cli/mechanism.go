package cli

import (
	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/publish"
)

func (a *app) mechanism() *cobra.Command {
	return a.command("mechanism", "Decide exactly whether one truss is rigid, and show how it moves if not",
		"The exit status is 1 for a mechanism, as in every command, and 0 for a rigid truss.\n\"trussform derive\" tells at which orders a family is a mechanism.",
		"  trussform mechanism skew --set n=3",
		func(r *request) error {
			t, err := r.single()
			if err != nil {
				return err
			}
			s, err := lattice.Examine(r.ctx, t)
			if err != nil {
				return err
			}
			if r.format == "json" {
				return r.answer(publish.MobilityJSON(s), s.Mechanism == nil)
			}
			return r.answer(r.render(publish.Mobility(s)), s.Mechanism == nil)
		}).withFormats("text", "latex", "json").cmd
}
