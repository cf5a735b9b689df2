package cli

import (
	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/publish/document"
)

func (a *app) list() *cobra.Command {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use: "list", Short: "Name the built-in families", Example: "  trussform list", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if err := r.checkFlags(); err != nil {
				return err
			}
			table := document.Table{Head: []document.Line{document.Phrase("name"), document.Phrase("title")}}
			for _, name := range catalogue.Names() {
				f, err := catalogue.Builtin(name)
				if err != nil {
					return err
				}
				table.Rows = append(table.Rows, []document.Line{document.Plain(name), document.Title(f.Title)})
			}
			return r.print(document.Document{table}.In(r.language).Text())
		},
	}
	return r.withLanguage().withOutput().cmd
}

func (a *app) show() *cobra.Command {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use: "show NAME", Short: "Print a built-in family's file, as a start for your own", Example: "  trussform show warren",
		Args: oneArgument("NAME from \"trussform list\""), ValidArgs: catalogue.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			text, err := catalogue.Text(args[0])
			if err != nil {
				return err
			}
			return r.print(text)
		},
	}
	return r.withOutput().cmd
}
