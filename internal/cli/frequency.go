package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/vibration"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish"
)

func (a *app) frequency() *cobra.Command {
	var out publish.Spectra
	var mass string
	r := a.command("frequency", "Find the first natural frequencies, with Dunkerley's and Rayleigh's bounds",
		"An equal mass sits at each joint of a flexibility result, and moves along its axis.\nThe dimensions need numbers; EF counts as 1 if it has none.",
		"  trussform frequency warren --set n=2..6,a=1.5,h=2,EF=2e8 --mass 400",
		func(r *request) error {
			out.Digits = cmp.Or(r.digits, publish.ShortDigits)
			if out.Digits > vibration.MaxDigits || out.Modes < 1 || out.Modes > vibration.MaxMasses {
				return fmt.Errorf("frequencies have at most %d right digits, and --modes is from 1 to %d", vibration.MaxDigits, vibration.MaxMasses)
			}
			weight, err := r.mass(mass, &out)
			if err != nil {
				return err
			}
			result, err := r.flexibility()
			if err != nil {
				return err
			}
			varying, single := r.settings.pick(setting.varies)
			f, err := single.apply(r.family)
			if err != nil {
				return err
			}
			if slices.Contains(f.Symbols, family.StiffnessSymbol) && !slices.ContainsFunc(varying, func(s setting) bool { return s.name == family.StiffnessSymbol }) {
				f, _ = f.With(family.Definition{Name: family.StiffnessSymbol, Value: expr.Int(1)})
			}
			out.Rows, err = tableRows(f, varying)
			if err != nil {
				return err
			}
			first, _ := f.With(out.Rows[0].Settings...)
			if missing := slices.DeleteFunc(first.Settable(), func(s string) bool { return s == family.ForceSymbol }); len(missing) > 0 {
				return fmt.Errorf("frequencies need numbers: give %s values with --set", strings.Join(missing, ", "))
			}
			outcomes, err := r.deriveOrExplain(r.family, []family.Result{result})
			if err != nil {
				return err
			}
			out.Outcome, out.Spectra = outcomes[0], make([]*vibration.Spectrum, len(out.Rows))
			if err := parallel.Each(len(out.Rows), func(k int) error { return r.spectrum(&out, k, f, weight) }); err != nil {
				return err
			}
			if r.format == "json" {
				return r.print(out.JSON())
			}
			return r.print(r.render(append(publish.Title(f), out.Document()...)))
		}).withResults().withDigits().withFormats("text", "json", "csv", "latex", "markdown").withBudget()
	r.cmd.Flags().StringVar(&mass, "mass", "1", "the mass at each joint; --set mass=… or m=… does too, if the family has no such name")
	r.cmd.Flags().IntVar(&out.Modes, "modes", 3, "how many frequencies to print")
	return r.cmd
}

// mass returns the mass from --mass, or takes it out of the settings.
func (r *request) mass(flag string, out *publish.Spectra) (mass float64, err error) {
	given, rest := r.settings.pick(func(s setting) bool {
		return slices.Contains([]string{"m", "M", "mass"}, s.name) && !slices.Contains(r.family.Names(), s.name)
	})
	r.settings = rest
	if len(given) == 0 {
		out.Mass, err = expr.Parse(flag)
	} else if len(given) > 1 || given[0].varies() || r.cmd.Flags().Changed("mass") {
		return 0, errors.New("the mass takes one value")
	} else {
		out.Mass = given[0].values[0]
	}
	if err == nil && len(out.Mass.FreeNames()) == 0 {
		if v, err := new(expr.Env).Eval(out.Mass); err == nil {
			mass = expr.Float64(v)
		}
	}
	// A third of the range of a float64, so that the mass times a flexibility stays within it.
	const leastMass, mostPower = 1e-100, 100
	if !(mass > leastMass) || math.Log10(mass) > mostPower {
		return 0, errors.New("the mass must be a positive number")
	}
	return mass, nil
}

// flexibility returns the one flexibility result that is meant.
func (r *request) flexibility() (family.Result, error) {
	results, err := r.family.Select(r.results, nil)
	results = slices.DeleteFunc(results, func(r family.Result) bool { return r.Quantity != family.Flexibility })
	switch {
	case err != nil:
		return family.Result{}, err
	case len(results) == 0:
		return family.Result{}, fmt.Errorf("%s needs a flexibility to say where the masses are, as in: find compliance = flexibility L[i] along y for i = 1..n", r.family.File)
	case len(results) > 1:
		return family.Result{}, fmt.Errorf("%s has several flexibilities; choose one, as with --result %s", r.family.File, results[0].Name())
	}
	return results[0], nil
}

// spectrum works out one row. In a range, a mechanism is marked; alone, it is the answer.
func (r *request) spectrum(out *publish.Spectra, k int, f *family.Family, mass float64) error {
	g, _ := f.With(out.Rows[k].Settings...)
	t, err := g.Build()
	if err != nil {
		return err
	}
	trace := 0.0
	if out.Outcome.Formula != nil {
		env := g.Env()
		env.Own = true
		if v, err := env.Eval(out.Outcome.Formula.Node()); err == nil && expr.IsNumeric(v) {
			trace = expr.Float64(v)
		}
	}
	s, err := vibration.Analyse(r.ctx, t, out.Outcome.Name, mass, trace, out.Digits)
	if errors.Is(err, statics.ErrMechanism) && len(out.Rows) > 1 {
		return nil
	}
	out.Spectra[k] = &s
	return err
}
