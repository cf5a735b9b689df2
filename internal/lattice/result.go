package lattice

import (
	"context"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
)

// Number is an exact value, or one from the stiffness method that is right to the
// digits that were asked for.
type Number struct {
	Value rational.Value
	Exact bool
}

// Results returns some results of one truss. They are exact up to the given redundancy,
// unless cosines or nested roots make them long, and wherever symbols leave no choice.
// Lengths go by their names in the style, if one
// is given. The error may be a *statics.Mechanism.
func Results(ctx context.Context, t *family.Truss, results []model.Result, style *typeset.Style, exactUpTo, digits int) ([]Number, error) {
	s, err := rigid(ctx, t)
	if err != nil {
		return nil, err
	}
	var numbers []Number
	if u, ok := unitsOf(t); ok && (s.Redundancy > exactUpTo || s.system == nil) {
		var questions []stiffness.Question
		for _, r := range results {
			questions = append(questions, stiffness.Question{Load: r.Load, Terms: append([]family.Term{}, t.Finds[r.Find]...)})
		}
		answers, err := stiffness.Precise(ctx, u.truss, digits, questions...)
		for i, answer := range answers {
			unit := u.force(results[i].Load)
			if q := results[i].Quantity; q == model.Displacement || q == model.Flexibility {
				unit = unit.Div(u.stiffness)
			}
			x, _ := answer.Numbers[0].Rat(nil)
			numbers = append(numbers, Number{Value: unit.Scale(rational.FromBig(x))})
		}
		return numbers, err
	}
	a, err := analyse(ctx, s, style)
	for i := 0; i < len(results) && err == nil; i++ {
		var in statics.Ingredients
		in, err = a.Ingredients(ctx, results[i])
		total, _ := in.Total()
		numbers = append(numbers, exact(total, a.Round()))
	}
	return numbers, err
}

// analyse prepares the exact solution.
func analyse(ctx context.Context, r Rigidity, style *typeset.Style) (*statics.Analysis, error) {
	if r.Redundancy > statics.MaxRedundancy {
		return nil, &NeedsNumbers{r.Truss, r.Redundancy}
	}
	s := r.system
	if s == nil {
		var err error
		s, err = statics.Factor(ctx, r.Truss)
		if err != nil {
			return nil, err
		}
	}
	lengths, err := s.Roots()
	for i := 0; i < len(lengths) && err == nil && style != nil; i++ {
		lengths[i], err = style.Length(s.List[i].Square(), rational.Poly.Sign, s.List[i].Direction[:s.Truss.Dim]...)
	}
	if err != nil {
		return nil, err
	}
	return s.Analyse(lengths), nil
}

// Show returns a number for print: exact if it is and no digits are asked for.
func (n Number) Show(style *typeset.Style, digits, fallback int) *expr.Node {
	if digits == 0 && n.Exact {
		return style.Inline(n.Value)
	}
	if digits == 0 {
		digits = fallback
	}
	return style.Decimal(n.Value, digits)
}
