package cli

import (
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/recurrence/terms"
)

// protectNumbers keeps guess's negative terms from being taken for flags, by giving
// them the typographic minus, which every reader of ours takes.
func protectNumbers(args []string) []string {
	negative := regexp.MustCompile(`^-([\d.(\\√]|[^-oh],?$|[^-o].*[*/^+(])`)
	args = slices.Clone(args)
	for i := 1; i < len(args) && args[0] == "guess"; i++ {
		if negative.MatchString(args[i]) && args[i-1] != "--from" {
			args[i] = "−" + args[i][1:]
		}
	}
	return args
}

func (a *app) guess() *cobra.Command {
	var options terms.Options
	var comma string
	var steps bool
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "guess [TERM... | FILE]",
		Short: "Find the formula of a sequence of numbers or of formulas",
		Long: `Find the formula of a sequence of numbers or of formulas.

The terms come from the arguments, a file or standard input: as a list, a column, or a
table with a column of n. They may hold symbols, and have labels such as Delta[3] :=.
Write _ for a missing term. At least 3 terms must be left over to
confirm a formula, in each residue class if it has a period; otherwise the command says
what it lacks, and exits with 1. It seeks polynomials and their quotients, linear
recurrences with constant coefficients, and these by residue class.`,
		Example: "  trussform guess 1 6 19 44 85 146 231\n  trussform guess --from 0 -1/2 1 _ 4 -8 16 -32 64\n" +
			"  trussform guess a+h 4a+2h 9a+3h 16a+4h 25a+5h 36a+6h --steps",
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if err := r.checkFlags(); err != nil {
				return err
			}
			if options.Comma, err = terms.ParseComma(comma); err != nil {
				return err
			}
			var text string
			if options.File, text, err = a.readTerms(args); err != nil {
				return err
			}
			// The clock starts only now, as the terms may have been typed in.
			return r.within(func() error { return r.guessFrom(text, options, steps) })
		},
	}
	r.cmd.Flags().IntVar(&options.From, "from", 1, "the index of the first term")
	r.cmd.Flags().StringVar(&options.Column, "column", "", "the column of a table that holds the terms, by its heading or its number; or the name in their labels")
	r.cmd.Flags().StringVar(&comma, "comma", "", "what a comma between digits is: decimal, thousands or separator")
	r.cmd.Flags().BoolVar(&steps, "steps", false, "also show the sequence of each coefficient, its recurrence and its solution")
	return r.withLimits().withFormats(formulaFormats()...).cmd
}

func (r *request) guessFrom(text string, options terms.Options, steps bool) error {
	law, err := terms.Guess(r.ctx, text, options)
	if err != nil {
		return err
	}
	if law.Indexed && r.cmd.Flags().Changed("from") && law.Terms[0].At != options.From {
		return errors.New("--from does not go with a column of indices")
	}
	for _, note := range law.Notes {
		r.remark(note.In(options.File))
	}
	g, found := publish.Guess{Law: law, Steps: steps}, law.Refusal == nil
	if !found && r.toFile() {
		return r.leaveFile(g.Document().Text())
	}
	if notation, ok := r.notation(); ok {
		return r.answer(g.Code(notation), found)
	}
	if r.format == "json" {
		return r.answer(g.JSON(), found)
	}
	return r.answer(r.render(g.Document()), found)
}

func (a *app) readTerms(args []string) (name, text string, err error) {
	if len(args) == 0 || len(args) == 1 && args[0] == "-" {
		return a.readInput("-")
	}
	if len(args) == 1 {
		_, missing := os.Stat(args[0])
		if missing == nil || strings.ContainsFunc(args[0], unicode.IsLetter) && !strings.ContainsAny(args[0], ",; \n") {
			return a.readInput(args[0])
		}
	}
	// A formula may have blanks within it, and then each argument is a line of its own.
	text = strings.Join(args, " ")
	isFormula := func(arg string) bool {
		return strings.Contains(strings.TrimSpace(arg), " ") && strings.ContainsFunc(arg, unicode.IsLetter)
	}
	if slices.ContainsFunc(args, isFormula) {
		text = strings.Join(args, "\n")
	}
	return "arguments", text, nil
}
