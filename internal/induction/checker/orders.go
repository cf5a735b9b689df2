package checker

import (
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// products returns the matrix of the self-stresses' products with each other.
func (c *Checker) products(weight func(pattern.Part) value) (matrix [][][]cells.Piece, err error) {
	for k, s := range c.selfStress {
		matrix = append(matrix, nil)
		for l, other := range c.selfStress[:k+1] {
			product, err := c.product(s, other, weight)
			if err != nil {
				return nil, err
			}
			matrix[k] = append(matrix[k], product)
			if l < k {
				matrix[l] = append(matrix[l], product)
			}
		}
	}
	return matrix, nil
}

// corner returns the first rows and columns of a matrix.
func corner(p *cells.Path, matrix [][][]cells.Piece, size int) [][]value {
	rows := make([][]value, size)
	for k := range rows {
		for _, entry := range matrix[k][:size] {
			rows[k] = append(rows[k], p.Gathered(p.Total(entry, 1)[0]))
		}
	}
	return rows
}

// redundancy returns the number of unknowns less that of equations, or −1 if that is negative.
// Beyond the number of self-stresses that are given it does not count on.
func (c *Checker) redundancy(p *cells.Path) int {
	excess := p.Total(c.excess, 1)[0]
	for r := -1; r <= len(c.selfStress); r++ {
		if p.NonNegative(rational.Whole(r).Sub(excess)) {
			return r
		}
	}
	return len(c.selfStress) + 1
}

// findMechanisms notes the orders that have too few unknowns, or too many self-stresses.
func (c *Checker) findMechanisms() error {
	plain := sync.OnceValues(func() ([][][]cells.Piece, error) {
		return c.products(func(pattern.Part) value { return rational.Whole(1) })
	})
	var mechanisms []cells.Cell
	err := cells.Split(c.ctx, c.Orders, func(p *cells.Path) {
		r := c.redundancy(p)
		isLoose := r < 0
		if !isLoose && r < len(c.selfStress) {
			gram, err := plain()
			p.Adopt(err)
			isLoose = err == nil && p.NonZero(rational.Determinant(corner(p, gram, r+1)))
		}
		if isLoose {
			mechanisms = append(mechanisms, p.Cell().Pruned())
		}
	})
	c.mechanisms = mechanisms
	return err
}

func (c *Checker) isMechanism(p *cells.Path) bool { return slices.ContainsFunc(c.mechanisms, p.Inside) }
