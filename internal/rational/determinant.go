package rational

import "math/bits"

// Determinant returns that of a small square matrix, and 1 for an empty one. It expands by
// minors, sharing those of the same columns, and so divides by nothing.
func Determinant(m [][]Value) Value {
	minors := make([]Value, 1<<len(m))
	minors[0] = Whole(1)
	for cols := 1; cols < len(minors); cols++ {
		row := m[bits.OnesCount(uint(cols))-1]
		sign := Int(1)
		for c := len(m) - 1; c >= 0; c-- {
			if cols>>c&1 == 1 {
				minors[cols] = minors[cols].Add(row[c].Mul(minors[cols&^(1<<c)]).Scale(sign))
				sign = sign.Neg()
			}
		}
	}
	return minors[len(minors)-1]
}
