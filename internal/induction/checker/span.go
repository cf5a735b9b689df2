package checker

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// Any number of real vectors span the same space as the three columns of Σ v·vᵀ, their Gram
// matrix. So the directions that meet at a joint can be added up like forces, however many they are.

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

// basis returns independent vectors with the span of the columns of some pieces, each a vector or a Gram matrix.
func (c *Checker) basis(p *cells.Path, pieces []cells.Piece) (vectors []model.Vec) {
	for _, piece := range pieces {
		if len(vectors) == c.Model.Dim || !p.Inside(piece.Cell) {
			continue
		}
		for column := range slices.Chunk(piece.Values, len(model.Vec{})) {
			if v := model.Vec(column); len(vectors) < c.Model.Dim && !p.IsZeroVector(outside(vectors, v)) {
				vectors = append(vectors, v)
			}
		}
	}
	return vectors
}

// direct adds the direction of some members to a field at one of their joints. Where several meet, it adds their Gram matrix.
func (c *Checker) direct(into field, cell cells.Cell, direction model.Vec, joint pattern.Label, variables []string) error {
	pieces, err := pattern.Over(c.ctx, cells.Piece{Cell: cell, Values: direction[:]}, joint.Group.JointVariables(), joint.Indices)
	for k := len(variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = cells.Solve(c.ctx, pieces, variables[k])
	}
	if err != nil {
		return c.gather(into, cells.Piece{Cell: cell, Values: gram(direction)}, joint, variables)
	}
	into[joint.Group] = append(into[joint.Group], pieces...)
	return nil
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
