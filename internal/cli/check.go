package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

func (a *app) check() *cobra.Command {
	var texts, files []string
	r := a.command("check", "Judge published formulas against the derived ones",
		"It judges the claims in the file, or those given with --claim or --claim-file, which may be\npasted from a paper, LaTeX, Word, Maple, Mathematica or Python. The exit status is 1 if any is false.",
		`  trussform check rafter
  trussform check rafter --claim 'lower.deflection = \frac{Pk(k+1)(2a^3+c^3)}{h^2EF}'`,
		func(r *request) error {
			pastes, err := r.readPastes(texts, files)
			if err != nil {
				return err
			}
			return r.checkClaims(pastes)
		}).withResults().withFormats("text", "json", "latex").withBudget()
	r.cmd.Flags().StringArrayVar(&texts, "claim", nil, "judge this in place of the file's claims, as 'lower.deflection = …'; - is standard input, and @FILE a file (repeatable)")
	r.cmd.Flags().StringArrayVar(&files, "claim-file", nil, "judge the claims in this file; - is standard input (repeatable)")
	return r.cmd
}

// pasted is a text of claims. File is empty if it stood on the command line.
type pasted struct{ file, text string }

// placed returns an error in the text with its line and a caret.
func (p pasted) placed(err error) error {
	slip, inText := err.(*source.Error)
	switch {
	case !inText || slip.File != "":
		return err
	case p.file != "":
		return fmt.Errorf("%s:%d: %w", p.file, slip.Pos.Line, diagnostic.Caret(p.text, err))
	case strings.Contains(p.text, "\n"):
		return fmt.Errorf("--claim: line %d, %w", slip.Pos.Line, diagnostic.Caret(p.text, err))
	}
	return fmt.Errorf("--claim: %w", diagnostic.Caret(p.text, err))
}

func (r *request) readPastes(texts, files []string) (pastes []pasted, _ error) {
	for _, text := range texts {
		path, isFile := strings.CutPrefix(text, "@")
		if isFile || text == "-" {
			files = append(files, path)
		} else {
			pastes = append(pastes, pasted{text: text})
		}
	}
	for _, path := range files {
		name, text, err := r.readInput(path)
		if err != nil {
			return nil, err
		}
		pastes = append(pastes, pasted{name, text})
	}
	return pastes, nil
}

func (r *request) checkClaims(pastes []pasted) error {
	f, results, err := r.selected(r.settings)
	if err != nil {
		return err
	}
	lists := [][]claims.Claim{claims.OfFile(f)}[:1-min(len(pastes), 1)]
	for _, p := range pastes {
		list, err := claims.Parse(f, results, p.text)
		if err != nil {
			return p.placed(err)
		}
		lists = append(lists, list)
	}
	claimed := claims.Claimed(results, slices.Concat(lists...))
	for _, other := range claims.Claimed(f.Results(), slices.Concat(lists...)) {
		if len(pastes) > 0 && !slices.ContainsFunc(claimed, func(c model.Result) bool { return c.Name() == other.Name() }) {
			r.remark(fmt.Sprintf("the claim about %s is not judged: --result or --load leaves it out", other.Name()))
		}
	}
	if len(claimed) == 0 {
		return fmt.Errorf("%s has no claim to judge; give one with --claim '%s = …'", f.File, results[0].Name())
	}
	// A family that has no formulas can still have its claims tried on values.
	outcomes, err := r.deriveOrExplain(f, claimed)
	if err != nil {
		return err
	}
	var verdicts []claims.Verdict
	for k, list := range lists {
		more, err := claims.JudgeAll(r.ctx, f, list, outcomes)
		if err != nil && len(pastes) > 0 {
			return pastes[k].placed(err)
		} else if err != nil {
			return inFile(f, err)
		}
		verdicts = append(verdicts, more...)
	}
	if r.format == "json" {
		return r.answer(publish.VerdictsJSON(f, verdicts), allHold(verdicts))
	}
	return r.answer(r.render(append(publish.Title(f), publish.Verdicts(f, verdicts)...)), allHold(verdicts))
}

// deriveOrExplain is deriveAll, with too many redundants as a reason in each outcome.
func (r *request) deriveOrExplain(f *family.Family, results []model.Result) ([]induction.Outcome, error) {
	outcomes, err := r.deriveAll(f, results)
	return induction.Explain(results, outcomes, err)
}

// inFile names the family's file in an error that has a place and no file.
func inFile(f *family.Family, err error) error {
	if slip := (*source.Error)(nil); errors.As(err, &slip) && slip.File == "" {
		slip.File = f.File
	}
	return err
}

func allHold(verdicts []claims.Verdict) bool {
	return !slices.ContainsFunc(verdicts, func(v claims.Verdict) bool { return !v.Holds })
}
