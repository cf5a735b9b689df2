package checker

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Any number of real vectors span the same space as the three columns of Σ v·vᵀ, their Gram
// matrix. So the directions that meet at a joint can be added up like forces.

const gramSize = 9

// gram returns v·vᵀ, column by column, for a multiple of v that keeps the algebra small.
func gram(v model.Vec) (matrix []value) {
	if at := slices.IndexFunc(v[:], func(x value) bool { return !x.IsZero() }); at >= 0 {
		v = v.Scale(v[at].Coef().Inv().Value())
	}
	for _, x := range v {
		column := v.Scale(x)
		matrix = append(matrix, column[:]...)
	}
	return matrix
}

// basis returns independent vectors with the span of some Gram matrices.
func basis(p *cells.Path, matrices []cells.Piece) (vectors []model.Vec) {
	for column := range slices.Chunk(p.Total(matrices, gramSize), len(model.Vec{})) {
		if v := model.Vec(column); slices.ContainsFunc(outside(vectors, v), p.NonZero) {
			vectors = append(vectors, v)
		}
	}
	return vectors
}

// outside returns values that are all zero just where v lies in the span of independent vectors.
func outside(vectors []model.Vec, v model.Vec) []value {
	switch len(vectors) {
	case 0:
		return v[:]
	case 1:
		normal := vectors[0].Cross(v)
		return normal[:]
	case 2:
		return []value{vectors[0].Cross(vectors[1]).Dot(v)}
	}
	return nil
}
