package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source"
)

func (a *app) check() *cobra.Command {
	var pasted []string
	r := a.command("check", "Judge published formulas against the derived ones",
		"It judges the claims in the file, or those given with --claim, which may be pasted from\nLaTeX, Maple, Python or print. The exit status is 1 if any is false.",
		`  trussform check rafter
  trussform check rafter --claim 'lower.deflection = \frac{Pk(k+1)(2a^3+c^3)}{h^2EF}'`,
		func(r *request) error {
			f, results, err := r.selected(r.settings)
			if err != nil {
				return err
			}
			list := slices.Clone(f.Claims)
			if len(pasted) > 0 {
				list = nil
			}
			for _, text := range pasted {
				claim, err := claims.Parse(f, text)
				if err != nil {
					return fmt.Errorf("--claim: %w", source.Caret(text, err))
				}
				list = append(list, claim)
			}
			chosen := func(c family.Claim) bool {
				return slices.ContainsFunc(results, func(r family.Result) bool { return r.Name() == c.Result })
			}
			if !slices.ContainsFunc(list, chosen) {
				return fmt.Errorf("%s has no claim to judge; give one with --claim '%s = …'", f.File, results[0].Name())
			}
			outcomes, err := r.deriveClaimed(f, results, list)
			if err != nil {
				return err
			}
			var verdicts []claims.Verdict
			for i, claim := range list {
				if !chosen(claim) {
					continue
				}
				v, err := r.judge(f, claim, outcomes)
				if _, inClaim := err.(*source.Error); inClaim && len(pasted) > 0 {
					return fmt.Errorf("--claim: %w", source.Caret(pasted[i], err))
				} else if err != nil {
					return err
				}
				verdicts = append(verdicts, v)
			}
			if r.format == "json" {
				return r.answer(publish.VerdictsJSON(f, verdicts), allHold(verdicts))
			}
			return r.answer(r.render(append(publish.Title(f), publish.Verdicts(f, verdicts)...)), allHold(verdicts))
		}).withResults().withFormats("text", "json", "latex").withBudget()
	r.cmd.Flags().StringArrayVar(&pasted, "claim", nil, "judge this in place of the file's claims, as 'lower.deflection = …' (repeatable)")
	return r.cmd
}

// deriveClaimed derives the results that have claims. A family with too many redundants
// has no formulas, but its claims can still be tried on values.
func (r *request) deriveClaimed(f *family.Family, results []family.Result, list []family.Claim) ([]induction.Outcome, error) {
	results = slices.DeleteFunc(slices.Clone(results), func(r family.Result) bool {
		return !slices.ContainsFunc(list, func(c family.Claim) bool { return c.Result == r.Name() })
	})
	return r.deriveOrExplain(f, results)
}

// deriveOrExplain is deriveAll, with too many redundants as a reason in each outcome.
func (r *request) deriveOrExplain(f *family.Family, results []family.Result) ([]induction.Outcome, error) {
	outcomes, err := r.deriveAll(f, results)
	return induction.Explain(results, outcomes, err)
}

func (r *request) judge(f *family.Family, claim family.Claim, outcomes []induction.Outcome) (claims.Verdict, error) {
	o := outcomes[slices.IndexFunc(outcomes, func(o induction.Outcome) bool { return o.Name == claim.Result })]
	v, err := claims.Judge(r.ctx, f, claim, o)
	if slip := (*source.Error)(nil); errors.As(err, &slip) && slip.File == "" {
		slip.File = f.File
	}
	return v, err
}

func allHold(verdicts []claims.Verdict) bool {
	return !slices.ContainsFunc(verdicts, func(v claims.Verdict) bool { return !v.Holds })
}
