package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

func (a *app) draw() *cobra.Command {
	var options drawing.Options
	r := a.command("draw", "Draw the scheme, its forces or its displaced shape",
		"Orders and symbols with no value get small and pleasant ones. A mechanism is drawn with\nits velocities, and a file with errors as far as it goes.",
		"  trussform draw warren --labels -o warren.svg\n  trussform draw rafter --set k=3,a=3,h=2 --forces -o forces.png",
		func(r *request) error {
			f, err := r.apply(r.settings)
			if err != nil {
				return err
			}
			if len(r.loads) > 1 {
				return errors.New("a picture shows one load case")
			}
			if len(r.loads) > 0 || options.Forces || options.Deformed {
				loads, err := r.loadCases(f)
				if err != nil {
					return err
				}
				options.Load = loads[0]
			}
			open := settings.NewSymbols(r.family, f)
			if !options.Forces && !options.Deformed { // the scheme alone shows only the dimensions
				open = slices.DeleteFunc(open, func(symbol string) bool { return !f.IsDimension(symbol) })
			}
			if err := needsValues(open); err != nil {
				return err
			}
			options.Language = r.language
			scheme, trussErr := drawing.Prepare(r.ctx, f, options)
			if scheme == nil || r.ctx.Err() != nil {
				return cmp.Or(r.ctx.Err(), trussErr)
			}
			scheme.Notes = append(scheme.Notes, r.unitNotes()...)
			p, crowded := scheme.Draw()
			if crowded > 0 {
				fmt.Fprintf(r.stderr, "left out for lack of room: %s\n", diagnostic.Count(crowded, "label"))
			}
			return cmp.Or(r.writePicture(p), trussErr)
		}).withLoads().withPictureOutput()
	r.cmd.Flags().BoolVar(&options.Labels, "labels", false, "name the joints and bars")
	r.cmd.Flags().BoolVar(&options.Forces, "forces", false, "show the force in each bar")
	r.cmd.Flags().BoolVar(&options.Deformed, "deformed", false, "show the displaced shape over the original")
	return r.cmd
}
