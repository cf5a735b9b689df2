// Package typeset arranges exact values as a paper would: the common factor drawn out,
// polynomials factored, lengths by their names, and a long result as a skeleton with its
// coefficients below. It makes expression trees; package expr prints them.
//
// Every step must keep the value, and chooses only among ways to write it. The choices are
// matters of taste, and so are the numbers that steer them: none comes from a measurement.
// [Style.Formula] works from the cases of a form down to the factors of a term.
//
// # Cases
//
// Cases with the same ends make a block: a grid with a cell for each residue class.
// Package piecewise has merged the cases before, and given like ones the same ends (blocks.go).
//
// Each block becomes one or more branches (branches.go). Its periods are shortened as far
// as the cells allow, and then these layouts are tried:
//
//   - one formula in (−1)ⁿ, cos and sin, whose coefficients solve a linear system with an
//     equation for each class (periodic.go);
//   - one formula in which each coefficient that varies is a table of whole numbers;
//   - a split by the classes of the first periodic variable, each laid out in the same way;
//   - a branch for each distinct formula.
//
// The cheapest wins, and of equal ones the first. The cost is the count of characters, plus
// a charge for each branch, table and cosine. Two classes are joined by (−1)ⁿ with no contest
// if that can be done and no order is below the line, because papers do so.
//
// Mechanisms come first among the branches, so later conditions need not exclude them. A
// condition leaves out the least value of an order, and names remainders by the shortest
// periods that serve (grid.go). Branches that say the same are merged with "or".
//
// # One value
//
// Roots of symbols get names, declared or made up: √(a² + h²) is c, and a factor a² + h²
// is then c² (style.go). All else rests on the kind of each variable. From the least
// prominent to the most, the kinds are: numbers such as √2, tables, orders and indices,
// functions of those such as 2ⁿ, symbols, and lengths and open sums.
//
// Two rules then call each other until only monomials are left.
//
// A product (product.go) is factored above and below the line. Factors that read better
// whole, as a³ + c³ does, are multiplied back. Each is turned so that its first term is
// positive well inside the piece: 2n − i, not i − 2n. They stand in the order of the
// type place, with the load first and the stiffness last.
//
// A sum (sum.go) is collected by the most prominent kind that it holds, and sorted so that
// a positive term leads. Each term is a product again. So n²a³ + na³ + h³ is collected by
// symbols, and the coefficient of a³ is factored: n(n + 1)a³ + h³.
//
// A quotient is also written term by term, each over its own denominator, and that is kept if it
// is clearly shorter (termwise.go).
//
// # The skeleton
//
// If the largest sum over symbols is long, its coefficients that vary with the orders get
// letters (skeleton.go): P(Aa³ + Cc³ + Hh³)/(h²EF), with A, C and H defined below. A number
// is moved between them and the skeleton so that they are whole at a scatter of points.
// Every branch also has a plain skeleton, whose letters are sequences of numbers.
//
// A long quotient is also tried as a simple part and a correction (parts.go).
//
// Sums that stay open get the letters S₁, S₂. Last, tables and recurrences get letters of
// their own, and the lengths that were used are listed (formula.go).
package typeset
