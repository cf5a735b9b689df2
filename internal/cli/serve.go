package cli

import (
	"fmt"
	"os/exec"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/page"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/publish/document"
)

func (a *app) serve() *cobra.Command {
	var port int
	var noBrowser bool
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "serve [FAMILY]",
		Short: "Open a page on which to type a truss, and see it and its formulas",
		Long: `Open a page on which to type a truss, and see it and its formulas.

FAMILY may be a file, even one with errors, a Maple worksheet or a built-in family. The page is
served to this machine alone, until Ctrl-C. --timeout and --memory bound each of its requests.`,
		Example: "  trussform serve\n  trussform serve warren --port 8080 --no-browser",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := r.pageConfig(args)
			if err != nil {
				return err
			}
			server, err := page.Listen(port, config)
			if err != nil {
				return fmt.Errorf("--port: %w", err)
			}
			fmt.Fprintln(r.stdout, server.Address())
			fmt.Fprintln(r.stderr, document.Phrase("The page is at that address. Keep this window open while you use it; Ctrl-C stops.").Written(r.language))
			if !noBrowser && openBrowser(server.Address()) != nil {
				fmt.Fprintln(r.stderr, document.Phrase("No browser could be started; open the address in one.").Written(r.language))
			}
			return server.Serve(cmd.Context())
		},
	}
	r.cmd.Flags().IntVar(&port, "port", 0, "listen on this port; 0 picks a free one")
	r.cmd.Flags().BoolVar(&noBrowser, "no-browser", false, "only print the address")
	return r.withLimits().withLanguage().cmd
}

func (r *request) pageConfig(args []string) (config page.Config, err error) {
	err = r.checkFlags()
	if err != nil {
		return config, err
	}
	if r.cmd.Flags().Changed("lang") {
		config.Language = r.language.Code()
	}
	config.Limits, err = r.limits()
	if err != nil || len(args) == 0 {
		return config, err
	}
	ctx, cancel := quota.With(r.cmd.Context(), config.Limits)
	defer cancel()
	config.Start, err = page.Open(ctx, args[0])
	return config, err
}

func openBrowser(address string) error {
	opener := map[string][]string{"windows": {"rundll32", "url.dll,FileProtocolHandler"}, "darwin": {"open"}}[runtime.GOOS]
	if opener == nil {
		opener = []string{"xdg-open"}
	}
	command := exec.Command(opener[0], append(opener[1:], address)...)
	err := command.Start()
	if err == nil {
		go command.Wait() // what the browser does next is its own affair
	}
	return err
}

// DoubleClicked returns the arguments of a program that Windows has started from its file manager:
// those that open the page, with the file that was dropped on it, if any.
func DoubleClicked(args []string) []string {
	cobra.MousetrapHelpText = "" // or cobra would tell the user to go to a terminal
	return append([]string{"serve"}, args[:min(len(args), 1)]...)
}
