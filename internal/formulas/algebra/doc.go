// Package algebra is the one form of value that proofs work in: a quotient of polynomials in
// symbols, integer variables and generators.
//
// A generator is a quantity that is no polynomial, together with the relation that defines it:
//
//	y = √s                      y² = s
//	λ = e/(d + √(d² − e²))      e·λ² − 2d·λ + e = 0
//	bᵘ                          bᵘ·bᵛ = bᵘ⁺ᵛ
//	cos(kπ/m)                   the equations of the m-th roots of unity
//	exp(ιθ), with ι² = −1       exp(ιθ)ᵏ = exp(ιkθ)
//	an open sum                 equal terms cancel (package cells)
//
// π, a logarithm and any other function are generators with no relation.
//
// [Reduce] applies the relations. What it brings to zero is zero, whether or not the generators
// are independent. The converse is never assumed: a value that does not reduce to zero may still
// be zero. So this package says "not zero" only through a strict sign ([SignsOf]) or an interval
// ([Encloser]), and gives the [Quadratic] relations by which package cells takes a norm.
//
// A root of a negative quantity, or a fractional power of one, stands for its principal complex
// value. The relations hold for that too, and it has no sign.
//
// Nothing here divides by a value that may be zero. A function that needs a quotient is given
// an [Arithmetic], which answers for the divisor.
package algebra
