package induction

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/parallel"
)

// togetherOrApart derives the outcomes of some parts, which are results or load cases. Together they share
// each solved truss. But some steps read all their lines at once, and one line can make such a step fail.
// Then each part is derived by itself, so that one with no formula does not cost another its own.
func togetherOrApart[Part any](ctx context.Context, parts []Part, derive func([]Part) ([]Outcome, error)) ([]Outcome, error) { // any: a result or a name
	outcomes, err := derive(parts)
	if err != nil || !failedTogether(outcomes) || len(parts) == 1 || ctx.Err() != nil {
		return outcomes, err
	}
	apart := make([][]Outcome, len(parts))
	err = parallel.Each(len(parts), func(k int) (err error) {
		apart[k], err = derive(parts[k : k+1])
		return err
	})
	if err != nil && ctx.Err() != nil {
		return outcomes, nil // they have their reasons
	}
	return slices.Concat(apart...), err
}

func failedTogether(outcomes []Outcome) bool {
	return slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.sharedFailure })
}
