package induction

import (
	"context"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Bounds are the sums from which Dunkerley's and Rayleigh's bounds on the first frequency follow, as in family.Sums.
type Bounds struct{ Own, Shape, Squares Outcome }

// Outcomes returns the three.
func (b Bounds) Outcomes() []Outcome { return []Outcome{b.Own, b.Shape, b.Squares} }

// FrequencyBounds derives those of a flexibility. Errors are as for Results.
func FrequencyBounds(ctx context.Context, f *family.Family, find string, options Options) (Bounds, error) {
	g, sums := f.Vibrating(find)
	outcomes, err := Results(ctx, g, []model.Result{sums.Own, sums.Shape, sums.Squares}, options)
	if err != nil {
		return Bounds{}, err
	}
	return Bounds{outcomes[0], outcomes[1], outcomes[2]}, nil
}

// Dunkerley returns the lower bound as one expression, or nil if its sum has no formula.
func (b Bounds) Dunkerley(mass *expr.Node) *expr.Node {
	if b.Own.Formula == nil {
		return nil
	}
	return LowerBound(mass, b.Own.Formula.Node())
}

// Rayleigh is the same for the upper bound.
func (b Bounds) Rayleigh(mass *expr.Node) *expr.Node {
	if b.Shape.Formula == nil || b.Squares.Formula == nil {
		return nil
	}
	return UpperBound(mass, b.Shape.Formula.Node(), b.Squares.Formula.Node())
}

// LowerBound returns Dunkerley's, in terms of its sum.
func LowerBound(mass, own *expr.Node) *expr.Node {
	return expr.Over(expr.Int(1), expr.Apply("sqrt", expr.Product(mass, own)))
}

// UpperBound returns Rayleigh's, in terms of its two sums.
func UpperBound(mass, shape, squares *expr.Node) *expr.Node {
	return expr.Apply("sqrt", expr.Over(shape, expr.Product(mass, squares)))
}
