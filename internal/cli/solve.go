package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

func (a *app) solve() *cobra.Command {
	var groups []string
	r := a.command("solve", "Solve one truss: every displacement, force, stress and reaction",
		"A determinate truss is solved exactly, and symbols with no value stay symbols. An\nindeterminate one goes by the stiffness method. A mechanism gives exit status 1.",
		"  trussform solve girder --set n=2 --load middle\n  trussform solve diamond --set n=5,a=0.5,h=0.5,P=1 --two-stage top,bottom",
		func(r *request) error {
			t, err := r.single()
			if err != nil {
				return err
			}
			loads, err := r.loadCases(t.Family)
			if err != nil {
				return err
			}
			if r.cmd.Flags().Changed("two-stage") {
				return r.twoStage(t, groups, loads)
			}
			out := publish.Solution{Style: lattice.NewStyle(t.Family), Digits: r.digits}
			out.Solution, err = lattice.Truss(r.ctx, t, loads, out.Style, cmp.Or(r.digits, publish.LongDigits))
			if err != nil {
				return err
			}
			r.warnIfNearMechanism(t)
			switch {
			case r.format == "json":
				return r.stream(out.WriteJSON)
			case slices.Contains(csvFormats(), r.format):
				return r.print(r.render(out.Long()))
			}
			return r.print(r.render(out.Document()))
		}).withLoads().withDigits().withFormats("text", "json", "csv", "latex")
	r.cmd.Flags().StringSliceVar(&groups, "two-stage", nil, "compare with the two-stage approximation that removes these two bar groups, as top,bottom")
	r.complete("two-stage", (*family.Family).BarGroups)
	return r.cmd
}

// warnIfNearMechanism takes a truss that is known to be rigid.
func (r *request) warnIfNearMechanism(t *family.Truss) {
	weak, found := stiffness.NearMechanism(r.ctx, t)
	if !found {
		return
	}
	const advice = "; the results are very sensitive to the coordinates, and the theory of small displacements may not apply"
	if weak.Bar >= 0 {
		bar := t.Bars[weak.Bar]
		r.warn(diagnostic.Errors{t.Errorf(bar.Line.Pos, "the truss is nearly a mechanism: a slight turn of bar %s would make it one"+advice, bar.Label)})
		return
	}
	joint := t.Joints[weak.Joint]
	r.warn(diagnostic.Errors{t.Errorf(joint.Line.Pos, "the truss is nearly a mechanism: a slight turn of the support at %s would make it one"+advice, joint.Label)})
}

func (r *request) twoStage(t *family.Truss, groups, loads []string) (err error) {
	if len(groups) != 2 || groups[0] == groups[1] {
		return fmt.Errorf("--two-stage takes two different bar groups, as top,bottom")
	}
	for _, group := range groups {
		if known := t.Family.BarGroups(); !slices.Contains(known, group) {
			return fmt.Errorf("%s has no bar group %q%s", t.Family.File, group, typo.Choices(group, known))
		}
	}
	out := publish.TwoStage{Truss: t, Groups: [2]string(groups), Loads: loads, Style: lattice.NewStyle(t.Family), Digits: r.digits}
	out.Forces, err = lattice.TwoStage(r.ctx, t, out.Groups, loads, out.Style, cmp.Or(r.digits, publish.LongDigits))
	if err != nil {
		return err
	}
	r.warnIfNearMechanism(t)
	if r.format == "json" {
		return r.print(out.JSON())
	}
	return r.print(r.render(out.Document()))
}
