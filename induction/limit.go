package induction

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/handle"
	"github.com/trussform/trussform/internal/induction/limit"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/lattice"
)

// Limit returns the leading term, coefficient·rate, of a formula as the family's one order
// grows. The rate is a formula in the order, such as n³; where it is 1, the coefficient is
// the limit. If residue classes of the order part ways, both have a case for each.
//
// The formula is first multiplied by scale, such as "EF/(P n L)", unless that is empty. The
// family's settings go into both, so f.With("a=L/n") keeps the span fixed.
func Limit(ctx context.Context, f *lattice.Family, formula formulas.Formula, scale string) (coefficient, rate formulas.Formula, err error) {
	all, err := asymptotes(ctx, f, formula, scale)
	if err != nil {
		return coefficient, rate, err
	}
	var coefficients, rates typeset.Formula
	for _, a := range all {
		coefficients.Branches = append(coefficients.Branches, typeset.Branch{When: a.When, Body: a.Limit})
		rates.Branches = append(rates.Branches, typeset.Branch{When: a.When, Body: a.Rate})
		for _, l := range a.Lengths {
			if !slices.ContainsFunc(coefficients.Lengths, func(d typeset.Definition) bool { return d.Name == l.Name }) {
				coefficients.Lengths = append(coefficients.Lengths, l)
			}
		}
	}
	orders := domainOf(open(f))
	return wrap(&coefficients, orders), wrap(&rates, orders), nil
}

func asymptotes(ctx context.Context, f *lattice.Family, formula formulas.Formula, scale string) ([]limit.Asymptote, error) {
	g := open(f)
	if len(g.Orders) != 1 {
		return nil, fmt.Errorf("a limit needs one order to vary, and %s has %d; With can fix one of two", g.File, len(g.Orders))
	}
	inner := handle.Of[domain.Formula](formula).Open()
	if inner == nil {
		inner = &domain.Formula{Formula: &typeset.Formula{Otherwise: expr.Int(0)}}
	}
	for _, use := range inner.Node().FreeNames() {
		if use.Name != expr.Pi && !slices.Contains(g.Names(), use.Name) {
			return nil, fmt.Errorf("the formula holds %s, which is not a name in %s", use.Name, g.File)
		}
	}
	var factor *expr.Node
	if scale != "" {
		var err error
		factor, err = paste.Formula(scale, g.Names())
		if err != nil {
			return nil, diagnostic.Caret(scale, err)
		}
	}
	for _, name := range g.PositionNames() {
		isVariable := slices.ContainsFunc(inner.Free(), func(v domain.Variable) bool { return v.Name == name })
		if isVariable || g.Uses(inner.Node(), name) || g.Uses(factor, name) {
			return nil, fmt.Errorf("a limit needs a value for the position %s, which may be a formula in the order; use With", name)
		}
	}
	all, err := family.Within(ctx, g, func(g *family.Family) ([]limit.Asymptote, error) {
		curve := limit.NewCurve(g, inner.Formula, factor)
		curve, err := curve.Checked(ctx, curve.Probes())
		if err != nil {
			return nil, err
		}
		return curve.Asymptotes()
	})
	if err == nil && len(all) == 0 {
		err = fmt.Errorf("at large orders: %w", formulas.ErrUndefined)
	}
	return all, err
}
