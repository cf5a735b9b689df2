package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/referee"
	"github.com/trussform/trussform/internal/source/textfile"
)

func (a *app) prove() *cobra.Command {
	return a.command("prove", "Write out the proof of each formula, for a person or as a certificate",
		"As text or latex it is an appendix for a paper. As json it is a certificate, which\n\"trussform verify\" checks. As sympy it is a Python script, in which SymPy does the proof\nagain from the joints and bars. If a result is not proved, the reason is given, the others\nare still written, and the exit status is 1.",
		"  trussform prove girder --result middle.deflection\n  trussform prove two-span -o appendix.tex\n  trussform prove girder -o girder.json\n  trussform prove warren --format sympy -o warren.py",
		func(r *request) error {
			f, results, err := r.selected(r.settings)
			if err != nil {
				return err
			}
			r.lint(f)
			options, done := r.budget(f)
			argument, err := induction.Prove(r.ctx, f, results, options)
			done()
			if err != nil {
				return err
			}
			unproved := publish.Unproved(argument.Outcomes)
			switch {
			case argument.Checker == nil && r.toFile():
				return r.leaveFile(unproved.In(r.language).Text())
			case argument.Checker == nil:
				fmt.Fprint(r.stderr, unproved.In(r.language).Text())
				return errNegative
			case r.format == "json":
				fmt.Fprint(r.stderr, unproved.In(r.language).Text())
				return r.answer(publish.JSON(argument.Certificate.File()), unproved == nil)
			case r.format == "sympy":
				fmt.Fprint(r.stderr, unproved.In(r.language).Text())
				return r.answer(referee.Script(argument), unproved == nil)
			}
			proof, err := publish.Proof(r.ctx, argument)
			if err != nil {
				return refusal{fmt.Errorf("the proof could not be set out for a reader, but --format json gives its certificate: %w", err)}
			}
			if unproved != nil {
				proof.Add(document.Heading{Level: 1, Text: "Not proved"})
			}
			return r.answer(r.render(slices.Concat(publish.Title(f), proof, unproved)), unproved == nil)
		}).withResults().withFormats("text", "latex", "json", "sympy").withMaxOrder().cmd
}

func (a *app) verify() *cobra.Command {
	r := &request{app: a}
	r.cmd = &cobra.Command{
		Use:   "verify FILE",
		Short: "Check a certificate of \"trussform prove\"",
		Long: `Check a certificate of "trussform prove".

It takes nothing in the file on trust, and searches for nothing, unless an earlier release
wrote the file for a chain of redundants: those forces are found anew. FILE may be - for
standard input. The exit status is 0 if all that the file claims is proved, 1 if it is not,
and 2 if the file cannot be read.`,
		Example: "  trussform prove warren -o warren.json\n  trussform verify warren.json",
		Args:    oneArgument("FILE: a certificate, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := r.checkFlags(); err != nil {
				return err
			}
			name, text, err := a.readInput(args[0])
			if err != nil {
				return err
			}
			return r.within(func() error { return r.verifyText(name, text) })
		},
	}
	return r.withLimits().withOutput().cmd
}

// readInput returns the text of a file, or for "-" that of standard input, and its name in messages.
func (a *app) readInput(path string) (name, text string, err error) {
	if path == "-" {
		text, err = textfile.Read("standard input", a.stdin)
		return "standard input", text, err
	}
	text, err = textfile.ReadFile(path)
	return path, text, err
}

func (r *request) verifyText(name, text string) error {
	c, err := certificate.Read(name, text)
	if err != nil {
		return err
	}
	c.Family = c.Family.Under(r.meter)
	if err := induction.Renew(r.ctx, c, induction.Options{MaxOrder: induction.DefaultMaxOrder}); err != nil {
		return err
	}
	verdict, err := c.Verify(r.ctx)
	if err != nil {
		return err
	}
	return r.answer(publish.Verification(c, verdict).Text(), verdict.Proved())
}
