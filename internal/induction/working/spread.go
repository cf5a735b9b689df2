package working

import (
	"context"

	"github.com/trussform/trussform/internal/formulas/cells"
)

// spread takes a variable out of the cells of some pieces, and appends its least and greatest
// value to their values. Where those two are the same, it is put in; elsewhere it stays in the
// values, as the index of a sum would.
func spread(ctx context.Context, pieces []cells.Piece, name string) ([]cells.Piece, error) {
	return cells.Along(ctx, pieces, name, func(p *cells.Path, values []value, from, to value) []value {
		if p.Simplify(to.Sub(from)).IsZero() {
			return append(p.SubstituteAll(values, map[string]value{name: from}), from, from)
		}
		return append(values[:len(values):len(values)], from, to)
	})
}
