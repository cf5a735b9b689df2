// Package sparse solves exact linear systems whose rows have few entries.
//
// A matrix of any shape and rank is factored once, by Gaussian elimination that
// always takes the shortest row and its rarest column next. A truss is a thin strip,
// so rows stay short and the work is linear in the number of bars. Exact arithmetic
// needs no pivoting for stability.
package sparse

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// Entry is a nonzero of a row, with the index of its column.
type Entry struct {
	Index int
	Value rational.Value
}

// step is one stage of the elimination.
type step struct {
	row, col int
	inverse  rational.Value // 1/pivot
	rest     []Entry        // the pivot row without its pivot
	below    []Entry        // rows that lost a multiple of the pivot row, and that multiple
}

// LU is a factored matrix. It is safe for concurrent use.
type LU struct {
	// Meter, if set, stops a solve with the budget, even one in plain numbers.
	Meter *budget.Meter

	rows, cols int
	steps      []step
	settle     Settler
}

// Settler decides the entries of a matrix in which a zero need not look like one. It returns a
// plain 0 for zero and some form of any other value, or the value and an error if it cannot tell.
type Settler func(rational.Value) (rational.Value, error)

// tidy settles a part of a solution. No division rests on it, so it may stay undecided.
func (lu *LU) tidy(v rational.Value) rational.Value {
	if lu.settle != nil {
		v, _ = lu.settle(v)
	}
	return v
}

// Factor eliminates the matrix with the given rows, each sorted by column. It takes
// the rows over. The only error is that of a cancelled context.
func Factor(ctx context.Context, rows [][]Entry, cols int) (*LU, error) {
	return FactorWith(ctx, rows, cols, nil)
}

// FactorWith is Factor with every entry put through a Settler, if one is given, whose
// first error it returns.
func FactorWith(ctx context.Context, rows [][]Entry, cols int, settle Settler) (*LU, error) {
	for r := 0; r < len(rows) && settle != nil; r++ {
		for i := range rows[r] {
			v, err := settle(rows[r][i].Value)
			if err != nil {
				return nil, err
			}
			rows[r][i].Value = v
		}
		rows[r] = slices.DeleteFunc(rows[r], func(x Entry) bool { return x.Value.IsZero() })
	}
	e := newElimination(rows, cols)
	e.settle = settle
	lu := &LU{rows: len(rows), cols: cols, steps: make([]step, 0, min(len(rows), cols)), settle: settle}
	for {
		if e.err != nil {
			return nil, e.err
		}
		row, at, ok := e.nextPivot()
		if !ok {
			return lu, nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lu.steps = append(lu.steps, e.eliminate(row, at))
	}
}

// FromDense returns the rows of a full matrix in the form that Factor takes.
func FromDense(matrix [][]rational.Value) [][]Entry {
	rows := make([][]Entry, len(matrix))
	for i, row := range matrix {
		for j, v := range row {
			if !v.IsZero() {
				rows[i] = append(rows[i], Entry{j, v})
			}
		}
	}
	return rows
}

// Rank returns the rank of the matrix.
func (lu *LU) Rank() int { return len(lu.steps) }

// Solve returns an x with A·x = b and zeros in the free columns, or false if there is none.
// It uses b up.
func (lu *LU) Solve(b []rational.Value) ([]rational.Value, bool) {
	for i := range lu.steps {
		lu.Meter.Check()
		s := &lu.steps[i]
		b[s.row] = lu.tidy(b[s.row])
		subtractScaled(b, s.below, b[s.row])
	}
	x := make([]rational.Value, lu.cols)
	lu.substitute(x, b)
	return x, !slices.ContainsFunc(b, func(v rational.Value) bool { return !lu.tidy(v).IsZero() })
}

// substitute fills the pivot columns of x, and clears the entries of b that it used.
func (lu *LU) substitute(x, b []rational.Value) {
	for i := len(lu.steps) - 1; i >= 0; i-- {
		s := &lu.steps[i]
		lu.Meter.Check()
		x[s.col] = lu.tidy(subtractDot(b[s.row], s.rest, x).Mul(s.inverse))
		b[s.row] = rational.Value{}
	}
}

// SolveTransposed returns a y with Aᵀ·y = c, for a c that has one. It uses c up.
func (lu *LU) SolveTransposed(c []rational.Value) []rational.Value {
	y := make([]rational.Value, lu.rows)
	for i := range lu.steps {
		s := &lu.steps[i]
		lu.Meter.Check()
		y[s.row] = lu.tidy(c[s.col].Mul(s.inverse))
		subtractScaled(c, s.rest, y[s.row])
	}
	lu.undoRowSteps(y)
	return y
}

func (lu *LU) undoRowSteps(y []rational.Value) {
	for i := len(lu.steps) - 1; i >= 0; i-- {
		s := &lu.steps[i]
		lu.Meter.Check()
		y[s.row] = lu.tidy(subtractDot(y[s.row], s.below, y))
	}
}

// Null returns a basis of the x with A·x = 0.
func (lu *LU) Null() [][]rational.Value {
	basis := lu.unitVectors(lu.cols, lu.cols, func(s *step) int { return s.col })
	for _, x := range basis {
		lu.substitute(x, make([]rational.Value, lu.rows))
	}
	return basis
}

// LeftNull returns up to most vectors of a basis of the y with Aᵀ·y = 0.
func (lu *LU) LeftNull(most int) [][]rational.Value {
	basis := lu.unitVectors(lu.rows, most, func(s *step) int { return s.row })
	for _, y := range basis {
		lu.undoRowSteps(y)
	}
	return basis
}

// unitVectors returns one for each index that no step pivots on.
func (lu *LU) unitVectors(size, most int, pivot func(*step) int) [][]rational.Value {
	used := make([]bool, size)
	for i := range lu.steps {
		used[pivot(&lu.steps[i])] = true
	}
	var units [][]rational.Value
	for i := 0; i < size && len(units) < most; i++ {
		if !used[i] {
			unit := make([]rational.Value, size)
			unit[i] = rational.Whole(1)
			units = append(units, unit)
		}
	}
	return units
}

func subtractScaled(v []rational.Value, entries []Entry, by rational.Value) {
	if by.IsZero() {
		return
	}
	for _, e := range entries {
		v[e.Index] = v[e.Index].Sub(e.Value.Mul(by))
	}
}

func subtractDot(from rational.Value, entries []Entry, v []rational.Value) rational.Value {
	for _, e := range entries {
		if !v[e.Index].IsZero() {
			from = from.Sub(e.Value.Mul(v[e.Index]))
		}
	}
	return from
}

// LeftSupport reports for each row whether some y with Aᵀ·y = 0 is nonzero there. It
// looks at two combinations of the basis with scattered weights, so that it stays
// linear when the basis is large.
func (lu *LU) LeftSupport() []bool {
	support := make([]bool, lu.rows)
	random := rand.New(rand.NewPCG(1, 1))
	for range 2 {
		y := make([]rational.Value, lu.rows)
		for i := range y {
			y[i] = rational.Whole(1 + random.IntN(1<<30))
		}
		for i := range lu.steps {
			y[lu.steps[i].row] = rational.Value{}
		}
		lu.undoRowSteps(y)
		for i, v := range y {
			support[i] = support[i] || !v.IsZero()
		}
	}
	return support
}
