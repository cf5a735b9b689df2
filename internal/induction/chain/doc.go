// Package chain is the guesser for a truss whose redundants X(1), X(2), … follow one another along it, and grow
// in number with the orders. The coefficients of the force method are fitted in the orders and the number k of a
// redundant (tables.go), and its equations are then solved for all orders at once.
//
// # The equations
//
// Row k says that the cut at the k-th redundant closes:
//
//	e(k − 1)·X(k − 1) + d(k)·X(k) + e(k)·X(k + 1) + g(k) = 0.
//
// The rows fall into stretches, along which d and e repeat and g is a polynomial, and a few single
// rows, which may reach further than their neighbours (segments.go).
//
// # A stretch
//
// There X is a polynomial, found degree by degree, plus K₁·μ^(k − first) + K₂·μ^(last − k), where μ is
// the smaller root of e·μ² + d·μ + e. The polynomial is what a beam would have, and the powers die away
// from the ends. If d and e repeat only after some rows, those between are eliminated first (stretch.go).
//
// The constants K, and the X of the single rows, then solve a small linear system (solve.go). A redundant
// that spans the others, such as a thrust, is carried through all that as a symbol, and found last.
//
// # The ratio
//
// Written out, μ would nest roots. So it is a symbol, and its equation is used the other way round: one
// of the lengths is eliminated from all that holds μ (ratio.go). That is what makes the formulas short.
// The symbol is ν, with μ a power of it, so that all exponents are whole even in n/2.
//
// # Results
//
// The checker is given X as a formula in k, with the constants K as names, and does the sums over the bars and over k.
// This package puts the constants into what comes out (present.go). All runs on a cells.Path, so the small orders, at which
// stretches vanish, get cells of their own. The place of a load is one more variable of the path, and so the constants are
// formulas in it.
package chain
