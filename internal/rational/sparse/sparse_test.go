package sparse

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

// naiveRank is textbook elimination on big.Rat, sharing no code with Factor.
func naiveRank(matrix [][]rational.Value) (rank int) {
	var m [][]*big.Rat
	for _, row := range matrix {
		var copied []*big.Rat
		for _, v := range row {
			copied = append(copied, new(big.Rat).Set(v.Coef().Big()))
		}
		m = append(m, copied)
	}
	for col := range m[0] {
		for r := rank; r < len(m); r++ {
			if m[r][col].Sign() == 0 {
				continue
			}
			m[r], m[rank] = m[rank], m[r]
			for _, row := range m[rank+1:] {
				f := new(big.Rat).Quo(row[col], m[rank][col])
				for j := range row {
					row[j].Sub(row[j], new(big.Rat).Mul(f, m[rank][j]))
				}
			}
			rank++
			break
		}
	}
	return rank
}

func times(matrix [][]rational.Value, x []rational.Value, transposed bool) []rational.Value {
	y := make([]rational.Value, len(matrix))
	if transposed {
		y = make([]rational.Value, len(matrix[0]))
	}
	for i, row := range matrix {
		for j, v := range row {
			if transposed {
				y[j] = y[j].Add(v.Mul(x[i]))
			} else {
				y[i] = y[i].Add(v.Mul(x[j]))
			}
		}
	}
	return y
}

func TestAgainstNaiveElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		// Every fourth matrix has entries that overflow a word when multiplied.
		size := int64(3)
		if trial%4 == 0 {
			size = 1 << 40
		}
		vector := func(n, sparsity int) []rational.Value {
			v := make([]rational.Value, n)
			for i := range v {
				if random.IntN(sparsity) == 0 {
					v[i] = rational.Frac(random.Int64N(2*size+1)-size, 1+random.Int64N(size)).Value()
				}
			}
			return v
		}
		rows, cols := 1+random.IntN(12), 1+random.IntN(12)
		var matrix, augmented [][]rational.Value
		b := vector(rows, 1)
		for i := range rows {
			matrix = append(matrix, vector(cols, 3))
			augmented = append(augmented, append(matrix[i][:cols:cols], b[i]))
		}
		same := func(what string, got, want []rational.Value) {
			for i := range want {
				if !got[i].Equal(want[i]) {
					t.Fatalf("trial %d: %s: got %v, want %v", trial, what, got, want)
				}
			}
		}
		lu, _ := Factor(t.Context(), FromDense(matrix), cols)
		rank := naiveRank(matrix)
		if lu.Rank() != rank || len(lu.Null()) != cols-rank || len(lu.LeftNull(rows)) != rows-rank {
			t.Fatalf("trial %d: rank %d, want %d", trial, lu.Rank(), rank)
		}
		x, ok := lu.Solve(slices.Clone(b))
		if ok != (naiveRank(augmented) == rank) {
			t.Fatalf("trial %d: solvable = %v", trial, ok)
		}
		if ok {
			same("A x", times(matrix, x, false), b)
		}
		c := times(matrix, b, true)
		same("Aᵀ y", times(matrix, lu.SolveTransposed(slices.Clone(c)), true), c)
		for _, x := range lu.Null() {
			same("null", times(matrix, x, false), make([]rational.Value, rows))
		}
		for _, y := range lu.LeftNull(rows) {
			same("left null", times(matrix, y, true), make([]rational.Value, cols))
		}
	}
}
