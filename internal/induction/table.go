package induction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
)

// Row is one line of a table of values. Numbers is nil for a mechanism.
type Row struct {
	Settings []model.Definition
	Orders   []int
	Numbers  []lattice.Number
	Style    *typeset.Style
}

// largestSolved is the order up to which solving the rows of a table takes no longer than
// deriving a formula, which solves some twenty trusses and one beyond order 100.
const largestSolved = 64

// mostExactRedundants is the redundancy up to which an exact value is short enough for a cell.
const mostExactRedundants = 2

// WorthDeriving reports whether formulas are the quicker way to fill some rows.
func WorthDeriving(f *family.Family, rows []Row) bool {
	setsSymbol := func(s model.Definition) bool { return slices.Contains(f.Settable(), s.Name) }
	isLarge := func(row Row) bool { return slices.Max(append(row.Orders, 0)) > largestSolved }
	return !slices.ContainsFunc(rows[0].Settings, setsSymbol) && slices.ContainsFunc(rows, isLarge)
}

// Table is a request for the values of some results.
type Table struct {
	Family  *family.Family
	Results []model.Result
	// Outcomes, if all of them have formulas, give the values. Otherwise each truss is solved.
	Outcomes []Outcome
	// Exact asks for exact values where those are short; the others are right to Digits.
	Exact  bool
	Digits int
}

// Fill works out the numbers of each row.
func (t Table) Fill(ctx context.Context, rows []Row) error {
	if len(t.Outcomes) > 0 && AllFound(t.Outcomes) {
		return t.fillByFormulas(ctx, rows)
	}
	// A column is exact throughout, or decimal throughout, so the last row decides.
	exactUpTo := mostExactRedundants
	last, err := t.Family.Build(rows[len(rows)-1].Orders...)
	if !t.Exact || err == nil && last.Excess() > exactUpTo {
		exactUpTo = 0
	}
	if err == nil && lattice.PrefersDecimals(last) {
		exactUpTo = -1
	}
	return parallel.Each(len(rows), func(k int) error { return t.solve(ctx, &rows[k], exactUpTo) })
}

func (t Table) fillByFormulas(ctx context.Context, rows []Row) error {
	err := parallel.Each(len(rows), func(k int) error { return t.evaluate(ctx, &rows[k]) })
	if err != nil || t.Outcomes[0].Rigid {
		return err
	}
	// Rigidity was only sampled, so the formulas may not know of each mechanism.
	var valued []*Row
	var points [][]int
	for k, row := range rows {
		if row.Numbers != nil {
			valued, points = append(valued, &rows[k]), append(points, row.Orders)
		}
	}
	mechanisms, err := lattice.Mechanisms(ctx, t.Family, points)
	for k, m := range mechanisms {
		if m != nil {
			valued[k].Numbers = nil
		}
	}
	return err
}

func (t Table) evaluate(ctx context.Context, row *Row) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, o := range t.Outcomes {
		v, err := piecewise.Where(t.Family.OrderNames(), row.Orders).Eval(o.Formula.Node())
		if errors.Is(err, expr.ErrUndefined) {
			row.Numbers = nil
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s%s: %w", t.Family.When(row.Orders), o.Name, err)
		}
		row.Numbers = append(row.Numbers, lattice.Number{Value: v, Exact: !eval.IsLong(v)})
	}
	return nil
}

func (t Table) solve(ctx context.Context, row *Row, exactUpTo int) error {
	f, err := t.Family.With(row.Settings...)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	truss, err := f.Build()
	if err != nil {
		return err
	}
	row.Numbers, err = lattice.Results(ctx, truss, t.Results, row.Style, exactUpTo, t.Digits)
	if errors.Is(err, statics.ErrMechanism) {
		return nil
	}
	return err
}
