package rational

import "testing"

// Vandermonde's determinant is the product of the differences.
func TestDeterminantOfVandermonde(t *testing.T) {
	points := []Value{Symbol("a"), Whole(2), Symbol("h").Inv(), Whole(-1), Whole(2)}
	for size := range len(points) + 1 {
		matrix, want := make([][]Value, size), Whole(1)
		for i, x := range points[:size] {
			for k := range size {
				matrix[i] = append(matrix[i], x.Pow(k))
			}
			for _, y := range points[:i] {
				want = want.Mul(x.Sub(y))
			}
		}
		if got := Determinant(matrix); !got.Equal(want) {
			t.Errorf("of size %d it is %v, want %v", size, got, want)
		}
	}
}
