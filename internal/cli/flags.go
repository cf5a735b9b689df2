package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/source/typo"
)

// request is a subcommand with the values of its flags. Each flag is declared here once,
// so it means the same wherever it is taken.
type request struct {
	*app
	cmd *cobra.Command

	ctx   context.Context
	meter *budget.Meter
	grace time.Duration   // of the meter
	bug   *parallel.Panic // an internal error that has cost one result of several

	incomplete bool  // some result was left out for want of a formula
	unrendered error // why render failed, which print reports

	family   *family.Family // as in the file
	settings settings.List
	reader   settings.Reader // of --set and the other flags that take values

	sets, results, loads []string
	formats              []string
	format               string
	digits               int
	maxOrder             int
	noProof, si          bool
	timeout, memory      string
	scale                string
	output               string
	lang                 string
}

// command returns a subcommand that takes a FAMILY and --set.
func (a *app) command(name, short, long, example string, run func(*request) error) *request {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use: name + " FAMILY", Short: short, Long: strings.TrimSpace(short + ".\n\n" + long), Example: example,
		Args: oneArgument("FAMILY: the path of a .truss file, or a name from \"trussform list\""),
		ValidArgsFunction: func(_ *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return startingWith(prefix, catalogue.Names()), cobra.ShellCompDirectiveDefault
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			err = r.checkFlags()
			if err != nil {
				return err
			}
			return r.within(func() error {
				f, err := catalogue.Open(args[0])
				if err != nil {
					return err
				}
				r.warn(f.Warnings)
				r.family = f.Under(r.meter)
				err = r.readSettings()
				if err != nil {
					return err
				}
				return run(r)
			})
		},
	}
	r.cmd.Flags().StringArrayVar(&r.sets, "set", nil, "give orders and symbols values, as n=5,a=3/2 or a=L/n (repeatable)")
	r.cmd.Flags().BoolVar(&r.si, "si", false, "read units after numbers, as a=3m or 'P=10 kN', and turn them into SI")
	r.complete("set", func(f *family.Family) (names []string) {
		for _, name := range slices.Concat(f.OrderNames(), f.PositionNames(), f.Settable()) {
			names = append(names, name+"=")
		}
		return names
	})
	return r.withLimits()
}

func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s; got %d arguments", cmd.CommandPath(), what, len(args))
		}
		return nil
	}
}

func startingWith(prefix string, names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, prefix) })
}

// complete has the shell offer names from the family for a flag.
func (r *request) complete(flag string, names func(*family.Family) []string) {
	// Registering fails only for a flag that was not declared.
	_ = r.cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
		directive := cobra.ShellCompDirectiveNoFileComp
		if flag == "set" {
			directive |= cobra.ShellCompDirectiveNoSpace
		}
		if len(args) > 0 {
			if f, err := catalogue.Open(args[0]); err == nil {
				return startingWith(prefix, names(f)), directive
			}
		}
		return nil, directive
	})
}

// withFormats adds --format, whose default is the first, --lang and -o. Where there is csv,
// there are its forms for spreadsheets too, and where there is latex, there is docx.
func (r *request) withFormats(formats ...string) *request {
	if at := slices.Index(formats, "csv"); at >= 0 {
		formats = slices.Replace(formats, at, at+1, csvFormats()...)
	}
	if at := slices.Index(formats, "latex"); at >= 0 {
		formats = slices.Insert(formats, at+1, "docx")
	}
	r.formats = formats
	r.cmd.Flags().StringVar(&r.format, "format", formats[0], "one of "+strings.Join(formats, ", "))
	_ = r.cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return r.withLanguage().withOutput()
}

func (r *request) withLanguage() *request {
	r.cmd.Flags().StringVar(&r.lang, "lang", words.Codes()[0], "the language of what people read: "+strings.Join(words.Codes(), " or "))
	return r
}

func (r *request) withLoads() *request {
	r.cmd.Flags().StringSliceVar(&r.loads, "load", nil, "only this load case (repeatable)")
	r.complete("load", (*family.Family).LoadCases)
	return r
}

func (r *request) withResults() *request {
	r.cmd.Flags().StringSliceVar(&r.results, "result", nil, "only this result, as lower.deflection (repeatable)")
	r.complete("result", func(f *family.Family) (names []string) {
		for _, result := range f.Results() {
			names = append(names, result.Name())
		}
		return names
	})
	return r.withLoads()
}

func (r *request) withDigits() *request {
	r.cmd.Flags().IntVar(&r.digits, "digits", 0, "print decimals with this many significant digits, all of them right")
	return r
}

// withBudget adds the flags of a command that derives.
func (r *request) withBudget() *request {
	r.cmd.Flags().BoolVar(&r.noProof, "no-proof", false, "only verify each formula at far orders, and seek no proof")
	return r.withMaxOrder()
}

func (r *request) withMaxOrder() *request {
	r.grace = printingGrace
	r.cmd.Flags().IntVar(&r.maxOrder, "max-order", induction.DefaultMaxOrder, "the highest order that a fit may use; verification goes beyond it")
	return r
}

func (r *request) withScale() *request {
	r.cmd.Flags().StringVar(&r.scale, "scale", "", "multiply the result by this, as 'EF/(P n L)'")
	return r
}

func (r *request) checkFlags() (err error) {
	r.language, err = words.Open(strings.ToLower(cmp.Or(r.lang, words.Codes()[0])))
	if err != nil {
		return fmt.Errorf("--lang: %w", err)
	}
	given := r.cmd.Flags().Changed
	r.format = strings.ToLower(r.format)
	if r.formats != nil && !slices.Contains(r.formats, r.format) {
		return fmt.Errorf("%s has no format %q%s", r.cmd.Name(), r.format, typo.Choices(r.format, r.formats))
	}
	if given("digits") && (r.digits < 1 || r.digits > decimal.MaxDigits) {
		return fmt.Errorf("--digits must be from 1 to the limit of %d", decimal.MaxDigits)
	}
	if given("max-order") && r.maxOrder < 1 {
		return fmt.Errorf("--max-order must be at least 1")
	}
	return r.checkOutput()
}

// render returns a document in the format that was asked for.
func (r *request) render(d document.Document) string {
	for _, note := range r.unitNotes() {
		d = slices.Insert(slices.Clone(d), min(1, len(d)), document.Block(document.Paragraph{Line: note})) // under the title
	}
	switch r.format {
	case "latex":
		return d.In(r.language).LaTeX()
	case "docx":
		data, err := d.In(r.language).Word()
		r.unrendered = err
		return string(data)
	case "markdown":
		return d.In(r.language).Markdown()
	case "csv":
		return d.English().CSV()
	case "spreadsheet", "spreadsheet-semicolon":
		return d.English().Spreadsheet(r.format == "spreadsheet-semicolon")
	}
	return d.In(r.language).Text()
}

// notation returns the algebra system that the format names, if it names one.
func (r *request) notation() (notation.Notation, bool) {
	n, ok := map[string]notation.Notation{"sympy": notation.SymPy, "maple": notation.Maple, "mathematica": notation.Mathematica}[r.format]
	return n, ok
}

func formulaFormats() []string {
	return []string{"text", "latex", "json", "sympy", "maple", "mathematica"}
}
