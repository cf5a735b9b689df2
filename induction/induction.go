// Package induction derives closed formulas for a family of trusses, proves them, and
// judges published ones. What "proved" and "verified" mean is described in docs/method.md.
//
// The context bounds the time that a call takes. A result that is not found in time is
// reported as such, and the others are still returned. Its error, like any other that the
// context causes, matches the context's by errors.Is.
package induction

import (
	"context"
	"slices"
	"strings"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/handle"
	method "github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/lattice"
)

// Result is a proved or verified formula, or the reason why there is none.
type Result struct {
	// Name is "LOAD.FIND" for a result, and "LOAD.GROUP" for the forces of a bar group.
	Name    string
	Formula formulas.Formula
	// Err is nil if a formula was found. Otherwise Formula means nothing.
	Err error
	// Proved says that the formula is right at every order at which the truss is rigid. Rigid
	// says that the truss is proved to be so wherever the formula has a value.
	Proved, Rigid bool
	// Unproved says why a formula is only verified.
	Unproved string
	// Fitted lists the values of the orders that the fit saw, and Verified the others at
	// which the formula equals the exact solution.
	Fitted, Verified [][]int
}

func open(f *lattice.Family) *family.Family { return handle.Of[family.Family](*f).Open() }

func wrap(formula *typeset.Formula, where domain.Domain) formulas.Formula {
	return formulas.Formula(handle.New(&domain.Formula{Formula: formula, Domain: where}))
}

// domainOf returns the domain of a formula in the orders of a family.
func domainOf(f *family.Family) (d domain.Domain) {
	for _, o := range f.Orders {
		d.Variables = append(d.Variables, domain.Order(o.Name, o.Least))
	}
	return d
}

// formulaOf returns the formula of an outcome that has one. It is defined within the ranges of its
// positions, and that of a bar group at its bars.
func formulaOf(f *family.Family, o method.Outcome) formulas.Formula {
	d := domainOf(f)
	for _, name := range slices.Concat(o.Positions, o.Indices) {
		d.Variables = append(d.Variables, domain.Index(name))
	}
	if o.Indices == nil && len(o.Positions) == 0 {
		return wrap(o.Formula, d)
	}
	f = f.Over(o.Positions)
	_, group, _ := strings.Cut(o.Name, ".")
	d.Has = func(point []int) (bool, error) {
		orders, rest := point[:len(f.Orders)], point[len(f.Orders):]
		g := f.At(rest[:len(o.Positions)])
		inRange := g.InRange(orders...)
		if !inRange || o.Indices == nil {
			return inRange, nil
		}
		return g.HasBar(group, orders, rest[len(o.Positions):])
	}
	return wrap(o.Formula, d)
}

func notFound(o method.Outcome) error {
	return handle.Error(o.Name+": no formula was found: "+o.Reason, o.Stopped)
}

func results(f *family.Family, outcomes []method.Outcome) []Result {
	var list []Result
	for _, o := range outcomes {
		r := Result{Name: o.Name, Fitted: o.Fitted, Verified: o.Verified, Proved: o.Proved, Rigid: o.Rigid, Unproved: handle.WithoutFlags(o.Unproved)}
		if o.Formula == nil {
			r.Err = notFound(o)
		} else {
			r.Formula = formulaOf(f, o)
		}
		list = append(list, r)
	}
	return list
}

// Derive finds the formulas of the named results, or of all if none is named. The error
// is for what spoils them all: an error in the file, a mechanism at every order
// (lattice.ErrMechanism), or a redundancy that grows with the order.
func Derive(ctx context.Context, f *lattice.Family, names ...string) ([]Result, error) {
	g := open(f)
	chosen, err := g.Select(names, nil)
	if err != nil {
		return nil, err
	}
	outcomes, err := method.Results(ctx, g, chosen, method.Options{})
	return results(g, outcomes), err
}

// Forces finds the force in every bar under the named load cases, or under all, as a
// formula in the orders and the bar's indices i and j. Errors are as for Derive.
func Forces(ctx context.Context, f *lattice.Family, loads ...string) ([]Result, error) {
	g := open(f)
	chosen, err := g.SelectLoads(loads)
	if err != nil {
		return nil, err
	}
	outcomes, err := method.Forces(ctx, g, chosen, method.Options{})
	return results(g, outcomes), err
}

// Verdict is the judgement of a claim.
type Verdict struct {
	// Holds says that no failure was found. Without Identity, that decides nothing.
	Holds bool
	// Identity says that the claim was compared with a derived formula for all orders.
	// Otherwise only values at some orders were compared.
	Identity bool
	// Proved says that the claim is right at every order that it speaks of and at which the truss is rigid.
	Proved bool
	// FailsAt gives the first values of the orders, and then of any positions, at which a false claim was found to fail.
	FailsAt []int
	// Explanation is the verdict in words.
	Explanation string
}

// Check judges a claim such as "lower.deflection = P k(k + 1)(2a³ + c³)/(h² EF)". The
// formula may be pasted from a paper or a program, with its definitions. A chain holds if each link does.
func Check(ctx context.Context, f *lattice.Family, claim string) (Verdict, error) {
	return family.Within(ctx, open(f), func(g *family.Family) (Verdict, error) { return check(ctx, g, claim) })
}

func check(ctx context.Context, g *family.Family, claim string) (Verdict, error) {
	list, err := claims.Parse(g, g.Results(), claim)
	if err != nil {
		return Verdict{}, diagnostic.Caret(claim, err)
	}
	chosen := claims.Claimed(g.Results(), list)
	outcomes, err := method.Results(ctx, g, chosen, method.Options{})
	outcomes, err = method.Explain(chosen, outcomes, err)
	if err != nil {
		return Verdict{}, err
	}
	if at := slices.IndexFunc(outcomes, func(o method.Outcome) bool { return o.Stopped != nil }); at >= 0 {
		return Verdict{}, notFound(outcomes[at])
	}
	verdicts, err := claims.JudgeAll(ctx, g, list, outcomes)
	if err != nil {
		return Verdict{}, handle.Error(err.Error(), err)
	}
	all := Verdict{Holds: true, Identity: true, Proved: true, Explanation: handle.WithoutFlags(publish.Verdicts(g, verdicts).Text())}
	for _, v := range verdicts {
		if all.Holds && !v.Holds {
			all.Holds, all.FailsAt = false, v.At
		}
		all.Identity = all.Identity && v.Basis == claims.Identity
		all.Proved = all.Proved && v.Proved
	}
	return all, nil
}
