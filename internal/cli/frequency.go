package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/vibration"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish"
)

func (a *app) frequency() *cobra.Command {
	var out publish.Spectra
	var mass string
	r := a.command("frequency", "Find the first natural frequencies, with Dunkerley's and Rayleigh's bounds",
		"An equal mass sits at each joint of a flexibility result, and moves along its axis.\nWith the order unset, the bounds are formulas. Otherwise the dimensions need numbers,\nand EF counts as 1 if it has none.",
		"  trussform frequency warren\n  trussform frequency warren --set n=2..6,a=1.5,h=2,EF=2e8 --mass 400",
		func(r *request) error {
			out.Digits = cmp.Or(r.digits, publish.ShortDigits)
			if out.Digits > vibration.MaxDigits || out.Modes < 1 || out.Modes > vibration.MaxMasses {
				return fmt.Errorf("frequencies have at most %d right digits, and --modes is from 1 to %d", vibration.MaxDigits, vibration.MaxMasses)
			}
			given, err := r.mass(mass)
			if err != nil {
				return err
			}
			out.Mass = cmp.Or(given, expr.Int(1))
			result, err := r.flexibility()
			if err != nil {
				return err
			}
			varying, single := r.settings.Pick(settings.Setting.Varies)
			f, err := r.apply(single)
			if err != nil {
				return err
			}
			if len(varying) == 0 && len(f.Orders) > 0 {
				return r.bounds(publish.Bounds{Family: f, Mass: out.Mass, MassGiven: given != nil}, result.Find)
			}
			if _, isCode := r.notation(); isCode {
				return fmt.Errorf("--format %s is for the bounds as formulas; leave the order unset", r.format)
			}
			weight, err := massNumber(out.Mass)
			if err != nil {
				return err
			}
			f = varying.Placing(f.Only([]model.Result{result}))
			if !slices.ContainsFunc(varying, func(s settings.Setting) bool { return s.Name == family.StiffnessSymbol }) {
				f = withUnitStiffness(f)
			}
			out.Rows, err = tableRows(f, varying)
			if err != nil {
				return err
			}
			first, _ := f.With(out.Rows[0].Settings...)
			if err := needsNumbers(first); err != nil {
				return err
			}
			outcomes, err := r.deriveOrExplain(r.family, []model.Result{result})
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
		}).withResults().withDigits().withFormats(append(formulaFormats(), "csv", "markdown")...).withBudget()
	r.cmd.Flags().StringVar(&mass, "mass", "1", "the mass at each joint; --set mass=… or m=… does too, if the family has no such name")
	r.cmd.Flags().IntVar(&out.Modes, "modes", 3, "how many frequencies to print")
	return r.cmd
}

// bounds prints them as formulas.
func (r *request) bounds(out publish.Bounds, find string) (err error) {
	f := out.Family
	if slices.Contains(csvFormats(), r.format) {
		return fmt.Errorf("--format %s is for a table of frequencies; give %s a range with --set", r.format, f.Orders[0].Name)
	}
	mass, err := f.Env().Eval(out.Mass)
	if sign, known := eval.Sign(mass); err != nil || known && sign <= 0 {
		return errors.New("the mass must be positive")
	}
	r.lint(f)
	options, done := r.budget(f)
	out.Bounds, err = induction.FrequencyBounds(r.ctx, f, find, options)
	done()
	if err != nil {
		return err
	}
	text := r.render(append(publish.Title(f), out.Document()...))
	if notation, ok := r.notation(); ok {
		text = publish.Code(notation, f.Heading(), "results", out.Entries())
	} else if r.format == "json" {
		text = out.JSON()
	}
	return r.answerFormulas(text, out.Outcomes(), induction.AllFound(out.Outcomes()))
}

// mass returns the mass from --mass, or takes it out of the settings. It is nil if neither has one.
func (r *request) mass(flag string) (*expr.Node, error) {
	given, rest := r.settings.Pick(func(s settings.Setting) bool {
		return slices.Contains([]string{"m", "M", "mass"}, s.Name) && !slices.Contains(r.family.Names(), s.Name)
	})
	r.settings = rest
	switch isFlagged := r.cmd.Flags().Changed("mass"); {
	case len(given) > 1 || len(given) == 1 && (given[0].Varies() || isFlagged):
		return nil, errors.New("the mass takes one value")
	case len(given) == 1:
		return asMass(given[0])
	case !isFlagged:
		return nil, nil
	}
	value, err := r.readValue("--mass", flag)
	if err != nil {
		return nil, err
	}
	return asMass(value)
}

func asMass(s settings.Setting) (*expr.Node, error) {
	if s.IsNoMass {
		return nil, errors.New("the mass takes a unit of mass, such as kg or t; kgf and tf are forces")
	}
	return s.Values[0], nil
}

func massNumber(n *expr.Node) (mass float64, _ error) {
	if v, err := new(eval.Env).Eval(n); err == nil && len(n.FreeNames()) == 0 {
		mass = eval.Float64(v)
	}
	// A third of the range of a float64, so that the mass times a flexibility stays within it.
	const leastMass, mostPower = 1e-100, 100
	if !(mass > leastMass) || math.Log10(mass) > mostPower {
		return 0, errors.New("the mass must be a positive number")
	}
	return mass, nil
}

// flexibility returns the one flexibility result that is meant.
func (r *request) flexibility() (model.Result, error) {
	results, err := r.family.Select(r.results, nil)
	results = slices.DeleteFunc(results, func(r model.Result) bool { return r.Quantity != model.Flexibility })
	switch {
	case err != nil:
		return model.Result{}, err
	case len(results) == 0:
		return model.Result{}, fmt.Errorf("%s needs a flexibility to say where the masses are, as in: find compliance = flexibility L[i] along y for i = 1..n", r.family.File)
	case len(results) > 1:
		return model.Result{}, fmt.Errorf("%s has several flexibilities; choose one, as with --result %s", r.family.File, results[0].Name())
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
		if v, err := env.Eval(out.Outcome.Formula.Node()); err == nil && algebra.IsNumeric(v) {
			trace = eval.Float64(v)
		}
	}
	s, err := vibration.Analyse(r.ctx, t, out.Outcome.Name, mass, trace, out.Digits)
	if errors.Is(err, statics.ErrMechanism) && len(out.Rows) > 1 {
		return nil
	}
	out.Spectra[k] = &s
	return err
}

// withUnitStiffness gives EF the value 1 if it has none.
func withUnitStiffness(f *family.Family) *family.Family {
	if g, err := f.With(model.Definition{Name: family.StiffnessSymbol, Value: expr.Int(1)}); err == nil {
		return g
	}
	return f
}

// needsNumbers names the symbols of the structure that have no value. Those of loads play no part.
func needsNumbers(f *family.Family) error {
	missing := slices.DeleteFunc(f.Settable(), func(symbol string) bool { return !f.IsStructural(symbol) })
	if len(missing) > 0 {
		return fmt.Errorf("frequencies need numbers: give %s values with --set", strings.Join(missing, ", "))
	}
	return nil
}
