package cli

import (
	"errors"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/terms"
)

// protectNumbers keeps guess's negative terms from being taken for flags, by giving
// them the typographic minus, which every reader of ours takes.
func protectNumbers(args []string) []string {
	args = slices.Clone(args)
	for i := 1; i < len(args) && args[0] == "guess"; i++ {
		if arg := args[i]; len(arg) > 1 && arg[0] == '-' && (unicode.IsDigit(rune(arg[1])) || arg[1] == '.') && args[i-1] != "--from" {
			args[i] = "−" + arg[1:]
		}
	}
	return args
}

func (a *app) guess() *cobra.Command {
	var from int
	var column string
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "guess [TERM... | FILE]",
		Short: "Find the formula of a sequence of rational numbers",
		Long: `Find the formula of a sequence of rational numbers.

The terms come from the arguments, a file or standard input: as a list, a column, or a
table with a column of n. Write _ for a missing term. At least 3 terms must be left over to
confirm a formula, in each residue class if it has a period; otherwise the command says
what it lacks, and exits with 1. It seeks polynomials and their quotients, linear
recurrences with constant coefficients, and these by residue class.`,
		Example: "  trussform guess 1 6 19 44 85 146 231\n  trussform guess --from 0 -1/2 1 _ 4 -8 16 -32 64",
		RunE: func(_ *cobra.Command, args []string) error {
			if err := r.checkFlags(); err != nil {
				return err
			}
			name, text, err := a.readTerms(args)
			if err != nil {
				return err
			}
			// The clock starts only now, as the terms may have been typed in.
			return r.within(func() error { return r.guessFrom(name, text, column, from) })
		},
	}
	r.cmd.Flags().IntVar(&from, "from", 1, "the index of the first term")
	r.cmd.Flags().StringVar(&column, "column", "", "the column of a table that holds the terms, by its heading or its number")
	return r.withLimits().withFormats(formulaFormats()...).cmd
}

func (r *request) guessFrom(name, text, column string, from int) (err error) {
	var g publish.Guess
	g.Sequence, err = terms.Read(name, text, column, from)
	if err != nil {
		return err
	}
	if g.Sequence.Indexed && r.cmd.Flags().Changed("from") && g.Sequence.Terms[0].At != from {
		return errors.New("--from does not go with a column of indices")
	}
	for _, note := range g.Sequence.Notes {
		r.remark(note)
	}
	g.Answer, g.Err = recurrence.Guess(r.ctx, g.Sequence.Terms)
	if budget.Ended(g.Err) || errors.As(g.Err, new(*parallel.Panic)) {
		return g.Err
	}
	if g.Err != nil && r.toFile() {
		return r.leaveFile(g.Document().Text())
	}
	if notation, ok := r.notation(); ok {
		return r.answer(publish.Code(notation, "The formula of a sequence", "results", g.Entries()), g.Err == nil)
	}
	if r.format == "json" {
		return r.answer(g.JSON(), g.Err == nil)
	}
	return r.answer(r.render(g.Document()), g.Err == nil)
}

func (a *app) readTerms(args []string) (name, text string, err error) {
	if len(args) == 0 || len(args) == 1 && args[0] == "-" {
		return a.readInput("-")
	}
	if len(args) == 1 {
		_, missing := os.Stat(args[0])
		if missing == nil || strings.ContainsFunc(args[0], unicode.IsLetter) && !strings.ContainsAny(args[0], ", ") {
			return a.readInput(args[0])
		}
	}
	text = strings.Join(args, " ")
	if at := slices.IndexFunc(args, func(arg string) bool {
		return strings.Count(strings.Trim(arg, ","), ",") == 1 && !strings.Contains(arg, " ")
	}); at >= 0 && len(args) > 2 && !strings.Contains(text, ";") {
		return "", "", errors.New("arguments: " + args[at] + " has a decimal comma or is two terms; write decimals with a point")
	}
	return "arguments", text, nil
}
