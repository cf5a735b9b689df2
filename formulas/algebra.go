package formulas

import (
	"context"

	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/handle"
)

// Term is one term of a formula: Coefficient times Of.
type Term struct {
	Coefficient, Of Formula
}

// Coefficients writes the formula as a sum of terms whose coefficients are free of the given
// names. With no names, they are free of all but the orders and indices: they are the
// sequences that a paper prints before a³ and c³. A named length stays whole.
//
// Each coefficient has the formula's cases, and is undefined where the formula is. What cannot
// be taken apart, such as a denominator a + n h, goes into Of. The terms are in no promised order.
func (f Formula) Coefficients(names ...string) ([]Term, error) {
	collected, err := f.open().Collect(names)
	if err != nil {
		return nil, err
	}
	var terms []Term
	for _, t := range collected {
		terms = append(terms, Term{Formula(handle.New(t.Coefficient)), Formula(handle.New(t.Of))})
	}
	return terms, nil
}

// Equal reports whether two formulas have the same value wherever both are defined, however
// they are written. It does not sample: true means an identity, false means a difference,
// and where it can show neither, it returns an error.
//
// Names stand for positive numbers, except for orders and indices, which are whole. A derived
// formula knows its own; to compare two parsed ones, name the orders, which then count from 1.
// A parsed formula may use the names of lengths that the other defines.
func (f Formula) Equal(ctx context.Context, g Formula, orders ...string) (bool, error) {
	return domain.Equal(ctx, f.open(), g.open(), orders)
}
