// Package cli is the trussform command: its flags, its subcommands and its exit statuses.
// Each subcommand reads its arguments, calls one package to do the work, and has package
// publish say the outcome.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/publish/words"
)

// The exit statuses.
const (
	statusDone     = 0
	statusNegative = 1 // a claim is false, no formula was found, the truss is a mechanism
	statusBadInput = 2
	statusBug      = 3 // an internal error
)

// errNegative ends a command that has already printed its negative answer.
var errNegative = errors.New("negative answer")

// refusal is a negative answer that is still to be printed.
type refusal struct{ error }

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	gate           *gate          // stands before the true standard output
	language       words.Language // English until the flags are read
}

// Run runs the program with the arguments after its name, and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := &gate{out: stdout}
	a := &app{stdin: stdin, stdout: out, stderr: stderr, gate: out}
	root := a.root(args)
	root.SetArgs(protectNumbers(args))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := parallel.Guard(func() error { return root.ExecuteContext(ctx) })
	return conclude(err, args, stderr, a.language)
}

// conclude says how a command has ended, and returns its exit status.
func conclude(err error, args []string, stderr io.Writer, language words.Language) int {
	if err == nil {
		return statusDone
	}
	if bug, ok := errors.AsType[*parallel.Panic](err); ok {
		fmt.Fprint(stderr, bugReport(bug, args))
		return statusBug
	}
	memory, outOfMemory := errors.AsType[*quota.MemoryError](err)
	status := statusNegative
	switch {
	case errors.Is(err, errNegative):
		return status
	case outOfMemory:
		err = memory
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	case errors.Is(err, context.DeadlineExceeded):
		err = errors.New("the time ran out; --timeout allows more")
	case !errors.Is(err, statics.ErrMechanism) && !errors.As(err, new(*induction.RedundancyError)) && !errors.As(err, new(*lattice.NotApplicable)) && !errors.As(err, &refusal{}):
		status = statusBadInput
	}
	fmt.Fprintln(stderr, language.Message(err.Error()))
	return status
}

func (a *app) root(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "trussform",
		Short: "Closed formulas for trusses with any number of panels",
		Long: `Trussform finds and proves closed formulas for the deflection of a truss with any number of panels.

FAMILY is the path of a .truss file, or the name of a built-in family (see "trussform list").
Exit status: 0 done; 1 a negative answer (no formula, no proof, a false claim, a mechanism);
2 bad input; 3 an internal error.`,
		Example:       "  trussform derive rafter",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
	})
	commands := map[string]func() *cobra.Command{
		"list": a.list, "show": a.show, "derive": a.derive, "forces": a.forces, "displacements": a.displacements, "guess": a.guess, "mechanism": a.mechanism,
		"prove": a.prove, "verify": a.verify, "check": a.check, "table": a.table, "limit": a.limit, "solve": a.solve, "frequency": a.frequency, "draw": a.draw,
		"plot": a.plot, "report": a.report, "import": a.importWorksheet, "serve": a.serve,
	}
	// Only help and completion need them all, and declaring their flags takes time.
	if len(args) > 0 && commands[args[0]] != nil {
		root.AddCommand(commands[args[0]]())
		return root
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.1.0"
}
