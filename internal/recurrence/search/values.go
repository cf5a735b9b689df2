package search

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
)

// enough is how many spare terms a guess needs before it is worth checking. The checks
// that follow are what make it a result.
const enough = 2

type term = recurrence.ValueTerm

// fitValues guesses formulas, by residue class, for values that hold symbols. It returns nil if it fails.
func fitValues(name string, terms []term) []rational.Value {
	if len(terms) > 1 && !slices.ContainsFunc(terms, func(t term) bool { return !t.Value.Equal(terms[0].Value) }) {
		return []rational.Value{terms[0].Value}
	}
	if classes := fitBases(name, terms); classes != nil {
		return classes
	}
	return recurrence.FindValues(terms, name, enough)
}
