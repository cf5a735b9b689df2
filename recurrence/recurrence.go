// Package recurrence finds the closed form of a sequence of rational numbers, and its
// recurrence. It knows no mechanics.
package recurrence

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/handle"
	"github.com/trussform/trussform/internal/rational"
	laws "github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/terms"
)

// Answer is the closed form of a sequence.
type Answer struct {
	// Formula gives the term of index n, and agrees with every term that was given.
	Formula formulas.Formula
	// Spare counts the terms that confirm the formula, beyond those it was made from. If the
	// formula has residue classes, each of them has at least so many.
	Spare int
	// Recurrence holds c₁, c₂, … of u(n) = c₁·u(n−1) + c₂·u(n−2) + …, past any first terms
	// that break the pattern. It is empty if there is none with constant coefficients.
	Recurrence []*big.Rat
}

// TooFewError is the refusal to answer when too few terms would confirm a formula.
type TooFewError struct {
	// More is how many further terms are needed at the least. It is 0 if there are many
	// already, and the sequence seems to have no law of the kinds that are sought.
	More int
	text string
}

func (e *TooFewError) Error() string { return e.text }

// Guess returns the closed form of a sequence whose first term has the index from.
// A nil term is a missing one. If no formula is confirmed, the error is a *TooFewError.
func Guess(sequence []*big.Rat, from int) (Answer, error) {
	var known []laws.ValueTerm
	for k, x := range sequence {
		if x != nil {
			known = append(known, laws.ValueTerm{At: from + k, Value: rational.FromBig(x).Value()})
		}
	}
	if len(sequence) > terms.MaxTerms || from > terms.MaxIndex || from < -terms.MaxIndex {
		return Answer{}, fmt.Errorf("the limits are %d terms, and a first index of size %d", terms.MaxTerms, terms.MaxIndex)
	}
	found, err := laws.Guess(context.Background(), known, nil)
	if few := (*laws.TooFew)(nil); errors.As(err, &few) {
		return Answer{}, &TooFewError{few.More, few.Error()}
	} else if err != nil {
		return Answer{}, err
	}
	indices := domain.Domain{Variables: []domain.Variable{domain.Order("n", known[0].At)}, Extends: true}
	formula := &domain.Formula{Formula: found.Formula, Domain: indices}
	answer := Answer{Formula: formulas.Formula(handle.New(formula)), Spare: found.Spare}
	for _, c := range found.Recurrence {
		answer.Recurrence = append(answer.Recurrence, new(big.Rat).Set(c.Big()))
	}
	return answer, nil
}
