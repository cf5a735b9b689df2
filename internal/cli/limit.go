package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

func (a *app) limit() *cobra.Command {
	return a.command("limit", "Find how a result behaves as the order grows, and where it is least",
		"The leading term is exact, by residue class where it differs. With numbers for the\nsymbols, the order at which the scaled result is least is given too.",
		"  trussform limit rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set a=L/n\n"+
			"  trussform limit rafter --result upper.deflection --scale 'EF/(P(2n-1)L)' --set a=L/n,L=50 --set h=1,2,3",
		func(r *request) error {
			orders, symbols := r.settings.OfOrders(r.family)
			all, err := r.curves(orders, symbols, func(c limit.Curve) ([]int, error) { return c.Probes(), nil })
			found := !r.incomplete
			withValues := map[*family.Family]induction.Outcome{}
			for i := 0; i < len(all) && err == nil; i++ {
				found = found && all[i].Reason == ""
				err = r.findLeast(&all[i], withValues)
			}
			if err != nil {
				return err
			}
			if r.toFile() && !slices.ContainsFunc(all, func(b publish.Behaviour) bool { return b.Reason == "" || b.Least != nil }) {
				return r.leaveFile(publish.Behaviours(all, r.digits).Text())
			}
			if r.format == "json" {
				return r.answer(publish.BehavioursJSON(all, r.digits), found)
			}
			return r.answer(r.render(append(publish.Title(r.family), publish.Behaviours(all, r.digits)...)), found)
		}).withResults().withScale().withDigits().withFormats("text", "latex", "json").withBudget().cmd
}

// findLeast gives a behaviour its least value among the rigid trusses, unless its curve holds symbols.
// A result need not show where the given dimensions make a mechanism, so a proof with those dimensions
// is asked. One serves all the results of a family, and is kept in withValues.
func (r *request) findLeast(b *publish.Behaviour, withValues map[*family.Family]induction.Outcome) error {
	least, err := b.Curve.CheckedLeast(r.ctx)
	if errors.Is(err, limit.ErrSymbols) {
		return nil
	} else if err != nil {
		return err
	}
	f := b.Curve.Family
	o, isKnown := withValues[f]
	if !isKnown {
		o = r.withDimensions(f, b.Outcome)
		withValues[f] = o
	}
	if o.Formula != nil {
		mechanisms, general := limit.Mechanisms(o.Formula), limit.Mechanisms(b.Outcome.Formula)
		if mechanisms != nil && (general == nil || notation.Plain.Print(mechanisms) != notation.Plain.Print(general)) {
			b.Curve = b.Curve.Without(mechanisms)
			if least, err = b.Curve.CheckedLeast(r.ctx); err != nil {
				return err
			}
		}
	}
	b.Least = &least
	if !o.Proved || !o.Rigid {
		b.Examined = slices.Concat(b.Curve.Probes(), least.At)
	}
	return nil
}

// withDimensions returns an outcome as it is with the values that a family gives its dimensions. It is
// empty if that cannot be derived soon: the answer then says which orders were examined.
func (r *request) withDimensions(f *family.Family, general induction.Outcome) induction.Outcome {
	const patience = 20 * time.Second // by feel
	isDimension := func(s model.Definition) bool { return !f.IsWhole(s.Name) && r.family.IsStructural(s.Name) }
	if !slices.ContainsFunc(f.Settings, isDimension) {
		return general
	}
	results, err := f.Select([]string{general.Name}, nil)
	if err != nil {
		return induction.Outcome{}
	}
	ctx, cancel := context.WithTimeout(r.ctx, patience)
	defer cancel()
	options, done := r.budget(f)
	defer done()
	outcomes, err := induction.Results(ctx, f, results, options)
	if slips := diagnostic.Errors(nil); errors.As(err, &slips) { // as where joints coincide at a large order
		r.warn(slips)
		r.remark("with these values some trusses of the family cannot be built, and the answer does not hold for them (warning)")
	}
	if err != nil {
		return induction.Outcome{}
	}
	return outcomes[0]
}

// curves returns a curve for each result and each combination of the symbols' values.
// The formula is derived once, in symbols, and the values go into it afterwards. The truss is then
// examined at the orders that checked names.
func (r *request) curves(orders, symbols settings.List, checked func(limit.Curve) ([]int, error)) (all []publish.Behaviour, err error) {
	f, results, err := r.selected(orders)
	if err != nil {
		return nil, err
	}
	f = f.Only(results).AtMiddle()
	if len(f.Orders) == 0 && len(r.family.Orders) > 0 {
		_, err := f.Build()
		return nil, cmp.Or(err, fmt.Errorf("%s needs an order to vary, and --set has fixed them all", r.cmd.Name()))
	}
	if len(f.Orders) != 1 {
		return nil, fmt.Errorf("%s needs one order to vary, and %s has %d; --set can fix one of two", r.cmd.Name(), f.File, len(f.Orders))
	}
	rows, err := combinations(symbols)
	if err != nil {
		return nil, err
	}
	families := make([]*family.Family, len(rows))
	for i, row := range rows {
		families[i], err = with(f, row)
		if err != nil {
			return nil, err
		}
	}
	scale, err := r.readScale(families[0])
	if err != nil {
		return nil, err
	}
	outcomes, err := r.deriveAll(f, results)
	if err != nil {
		return nil, err
	}
	r.remarkOnMissing(outcomes)
	for _, o := range slices.DeleteFunc(outcomes, lacksFormula) {
		for _, g := range families {
			orders, err := checked(limit.NewCurve(g, o.Formula, scale))
			if err != nil {
				return nil, err
			}
			b, err := r.behaviour(g, o, scale, orders)
			if err != nil {
				return nil, err
			}
			all = append(all, b)
		}
	}
	if len(all) == 0 {
		return nil, errNegative
	}
	return all, nil
}

// readScale returns the factor of --scale, or nil.
func (r *request) readScale(f *family.Family) (*expr.Node, error) {
	if r.scale == "" {
		return nil, nil
	}
	scale, err := paste.Formula(r.scale, f.Names())
	if err == nil {
		err = f.CheckAngles(scale)
	}
	if err == nil {
		const pastLeast = 7 // arbitrary; a scale such as 1/(n − 1) may have a pole at the first orders
		point := f.Least()
		for k := range point {
			point[k] += pastLeast
		}
		_, err = f.Env(point...).Eval(scale)
	}
	if err != nil {
		return nil, fmt.Errorf("--scale: %w", diagnostic.Caret(r.scale, err))
	}
	return scale, nil
}

func lacksFormula(o induction.Outcome) bool { return o.Formula == nil }

// remarkOnMissing names the results that an answer leaves out for want of a formula.
func (r *request) remarkOnMissing(outcomes []induction.Outcome) {
	for _, o := range outcomes {
		if lacksFormula(o) {
			r.remark(noFormula(o).Error())
			r.incomplete = true
		}
	}
}

func noFormula(o induction.Outcome) error {
	return refusal{fmt.Errorf("%s: no formula was found: %s", o.Name, o.Reason)}
}

// behaviour puts the values of a family's symbols into a formula, and checks the truss at some orders.
// The result is derived again, with those values, where they are special for the whole family: if they make
// the formula divide by zero, as a geometric sum does where its ratio is 1, or make several mechanisms.
func (r *request) behaviour(f *family.Family, o induction.Outcome, scale *expr.Node, orders []int) (b publish.Behaviour, _ error) {
	curve, err := limit.NewCurve(f, o.Formula, scale).Checked(r.ctx, orders)
	if err != nil {
		return b, err
	}
	const pastLeast = 7 // arbitrary
	_, err = limit.NewCurve(f, o.Formula, nil).At(f.Orders[0].Least + pastLeast)
	if err != nil && !errors.Is(err, expr.ErrUndefined) || len(curve.Excluded) > 1 {
		o, err = r.deriveAgain(f, o.Name)
		if err != nil {
			return b, err
		}
		curve, err = limit.NewCurve(f, o.Formula, scale).Checked(r.ctx, orders)
		if err != nil {
			return b, err
		}
	}
	b = publish.Behaviour{Outcome: o, Scale: scale, Curve: curve}
	b.Asymptotes, err = curve.Asymptotes()
	if err != nil {
		b.Reason = err.Error()
	}
	return b, nil
}

func (r *request) deriveAgain(f *family.Family, name string) (o induction.Outcome, _ error) {
	results, err := f.Select([]string{name}, nil)
	if err != nil {
		return o, err
	}
	outcomes, err := r.deriveAll(f, results)
	if err != nil {
		return o, err
	}
	if outcomes[0].Formula == nil {
		return o, noFormula(outcomes[0])
	}
	return outcomes[0], nil
}
