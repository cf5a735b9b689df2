// Package rational solves sparse linear systems of rational numbers exactly.
// It knows no mechanics.
package rational

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	exact "github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// Entry is a number at its place in a matrix. Rows and columns count from 0.
type Entry struct {
	Row, Column int
	Value       *big.Rat
}

// Matrix is a sparse matrix of any shape and rank. It is immutable, and safe for
// concurrent use. It shares no number with its caller.
type Matrix struct {
	rows    int
	factors sparse.LU
}

// ErrNoSolution is the error of equations that contradict each other.
var ErrNoSolution = errors.New("the equations have no solution")

// NewMatrix returns the matrix with the given entries, and zeros elsewhere. Entries at one
// place add up, as when a stiffness matrix is assembled. The elimination is done here, once
// for all later calls, and the context bounds its time.
func NewMatrix(ctx context.Context, rows, columns int, entries []Entry) (*Matrix, error) {
	if rows < 0 || columns < 0 {
		return nil, fmt.Errorf("a matrix cannot have %d rows and %d columns", rows, columns)
	}
	byRow := make([][]sparse.Entry, rows)
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Column < 0 || e.Column >= columns {
			return nil, fmt.Errorf("the entry at (%d, %d) lies outside a matrix of %d × %d", e.Row, e.Column, rows, columns)
		}
		if e.Value == nil {
			return nil, fmt.Errorf("the entry at (%d, %d) has no value", e.Row, e.Column)
		}
		byRow[e.Row] = append(byRow[e.Row], sparse.Entry{Index: e.Column, Value: exact.FromBig(e.Value).Value()})
	}
	for i, row := range byRow {
		byRow[i] = addUp(row)
	}
	factors, err := sparse.Factor(ctx, byRow, columns)
	if err != nil {
		return nil, err
	}
	return &Matrix{rows, *factors}, nil
}

// addUp returns a row sorted by column, with each column once and no zeros.
func addUp(row []sparse.Entry) (sums []sparse.Entry) {
	slices.SortFunc(row, func(a, b sparse.Entry) int { return cmp.Compare(a.Index, b.Index) })
	for _, e := range row {
		last := len(sums) - 1
		if last >= 0 && sums[last].Index == e.Index {
			sums[last].Value = sums[last].Value.Add(e.Value)
		} else {
			sums = append(sums, e)
		}
	}
	return slices.DeleteFunc(sums, func(e sparse.Entry) bool { return e.Value.IsZero() })
}

// Rank returns the number of independent rows.
func (m *Matrix) Rank() int { return m.factors.Rank() }

// Solve returns an x with m·x = b, or ErrNoSolution. If the rank is less than the number of
// columns, x is one solution of many; the others differ from it by vectors of the null space.
func (m *Matrix) Solve(b []*big.Rat) ([]*big.Rat, error) {
	if len(b) != m.rows {
		return nil, fmt.Errorf("the right-hand side has length %d, and the matrix needs %d, a number for each row", len(b), m.rows)
	}
	side := make([]exact.Value, len(b))
	for i, x := range b {
		if x == nil {
			return nil, fmt.Errorf("the right-hand side has no value in row %d", i)
		}
		side[i] = exact.FromBig(x).Value()
	}
	x, ok := m.factors.Solve(side)
	if !ok {
		return nil, ErrNoSolution
	}
	return toBig(x), nil
}

// NullSpace returns a basis of the x with m·x = 0. Which basis it is may change between releases.
func (m *Matrix) NullSpace() (basis [][]*big.Rat) {
	for _, x := range m.factors.Null() {
		basis = append(basis, toBig(x))
	}
	return basis
}

func toBig(vector []exact.Value) []*big.Rat {
	numbers := make([]*big.Rat, len(vector))
	for i, v := range vector {
		numbers[i] = new(big.Rat).Set(v.Coef().Big())
	}
	return numbers
}
