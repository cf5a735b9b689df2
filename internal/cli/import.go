package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice/maple"
	"github.com/trussform/trussform/internal/source"
)

func (a *app) importWorksheet() *cobra.Command {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "import FILE",
		Short: "Turn the geometry of a Maple worksheet into a family file",
		Long: `Turn the geometry of a Maple worksheet into a family file.

FILE is the worksheet as plain text. Loops become ranges, and bars to ground joints become
supports. The family file lists what was skipped, and has a commented line for each thing
that the worksheet does not say.`,
		Example: "  trussform import worksheet.txt -o girder.truss",
		Args:    oneArgument("FILE: a Maple worksheet saved as plain text"),
		RunE: func(_ *cobra.Command, args []string) error {
			text, err := source.ReadFile(args[0])
			if err != nil {
				return err
			}
			if err := r.checkOutput(); err != nil {
				return err
			}
			return r.within(func() error { return r.convert(args[0], text) })
		},
	}
	return r.withLimits().withOutput().cmd
}

func (r *request) convert(file, text string) error {
	result, err := maple.Import(r.ctx, file, text)
	if err != nil {
		return err
	}
	for _, todo := range result.ToDo {
		fmt.Fprintln(r.stderr, "to do:", todo)
	}
	if result.Skipped > 0 {
		fmt.Fprintln(r.stderr, "what was skipped is listed at the end of the family file")
	}
	return r.print(result.Text)
}
