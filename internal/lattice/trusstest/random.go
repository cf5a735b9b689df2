package trusstest

import (
	"fmt"
	"math/rand/v2"
)

// RandomGirder returns the file of a girder with diagonals of random reach, and random supports, loads and stiffnesses.
func RandomGirder(random *rand.Rand) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	reach, span := 1+random.IntN(3), pick("2n", "n + 2", "2n + 1")
	lattice := pick(
		"bar post[i] = L[i], U[i] for i = 0..m\nbar end[i] = L[0], U[i] for i = 1..r-1\nbar long[i] = L[i-r], U[i] for i = r..m",
		"bar post[i] = L[i], U[i] for i = 0..m\nbar web[i] = L[i-1], U[i] for i = 1..m if i mod (r + 1) == 0\nbar web[i] = U[i-1], L[i] for i = 1..m if i mod (r + 1) != 0",
		"bar post[s] = L[s*m], U[s*m] for s = 0..1\nbar up[i] = L[i], U[i+1] for i = 0..m-1\nbar down[i] = U[i], L[i+2] for i = 0..m-2",
	)
	return fmt.Sprintf(`order n >= 2
symbol a, h, f
let m = %s
let r = %d
node L[i] = (i*a, %s) for i = 0..m
node U[i] = (i*a, %s) for i = 0..m
bar lower[i] = L[i-1], L[i] stiffness %s for i = 1..m
bar upper[i] = U[i-1], U[i] for i = 1..m
%s
support L[0] along x, y
support L[m] along %s
load p = %s at %s
find d = %s
`, span, reach, pick("0", "0", "0", "-(i mod 2)h"), pick("h", "h", "2h + (i mod 2)h"), pick("EF", "2EF", "(1 + i mod 2)EF"), lattice,
		pick("y", "y", "(a, h)", "x, y"), pick("(0, -P)", "(P, -P)", "(0, -i P/n)"),
		pick("L[i] for i = 1..m-1", "U[i] for i = 0..m step 2", "L[i] for i = n..n", "U[i] for i = 1..min(m, 9)"),
		pick("displacement L[n] along -y", "displacement U[1] along x", "force lower[n]", "reaction L[0] along y"))
}
