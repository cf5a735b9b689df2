package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice/maple"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
)

func (a *app) importWorksheet() *cobra.Command {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "import FILE",
		Short: "Turn the geometry of a Maple worksheet into a family file",
		Long: `Turn the geometry of a Maple worksheet into a family file.

FILE is a .mw or .mws file, or plain text. Loops become ranges, and bars to ground joints become
supports. The family file lists what was skipped, and has a commented line for each thing
that the worksheet does not say. The exit status is 1 if what was imported is no sound truss.`,
		Example: "  trussform import worksheet.txt -o girder.truss",
		Args:    oneArgument("FILE: a Maple worksheet"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := r.checkOutput(); err != nil {
				return err
			}
			return r.within(func() error { return r.convert(args[0]) })
		},
	}
	return r.withLimits().withOutput().cmd
}

func (r *request) convert(file string) error {
	f, err := os.Open(file)
	if err != nil {
		return err
	}
	defer f.Close()
	text, err := sheet.Read(file, f)
	if err != nil {
		return err
	}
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
	if !result.Sound {
		fmt.Fprintln(r.stderr, "what was imported is not yet a sound truss")
	}
	return r.answer(result.Text, result.Sound)
}
