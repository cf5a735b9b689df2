// Package checker proves formulas for all orders. It is the only part of the program that may
// say "proved", and it trusts nothing that found them: it takes a family and some formulas, and
// decides. It solves no truss, samples no order, and uses no float or random number.
//
// # The theorem
//
// Take any order at which the truss is rigid, and positive values of the symbols at which the
// file and the formula are defined. Then the result equals the formula. The only exception is
// special dimensions at which the links of one joint, independent in general, fall into one line
// or plane: that truss has fewer supports, and is another.
//
// # Why it follows
//
// A state gives each bar a force density q = S/l. It balances some joint forces if, at every
// joint, those and the pulls of the bars add up to a vector in the span of the joint's links.
// That sum is the reaction, reversed. A self-stress is a state that balances no forces. Write
// ⟨q, q′⟩ for Σ q·q′·l³/EF over the bars.
//
//  1. The file builds at every order (build.go). Let r be the number of bars and independent
//     links, less the number of joint equations. The self-stresses of a truss form a space of
//     at least r dimensions, and of just r if and only if it is rigid.
//  2. So where r < 0, or r + 1 of the given self-stresses are independent, the truss is a
//     mechanism. The formula must be undefined at just those orders (orders.go).
//  3. At each other order the given s₁ … s_r are self-stresses, and are independent (selfstress.go),
//     so in a rigid truss they are a basis. They are listed, or are one formula in their number: a chain.
//  4. The given q₀ balances the load (state.go). The true state then is q₀ + Σ X_k s_k, and it
//     is compatible: it does no work on any self-stress. Cramer's rule gives the X_k, or for
//     a chain a formula does, which is checked in every equation (redundants.go).
//  5. Forces and reactions are read off the true state. A displacement is its product with any
//     state that balances the unit force, by virtual work (results.go). A reaction may
//     instead follow from the equilibrium of the whole truss (whole.go).
//  6. What comes out, less the formula, is zero (verdict.go).
//
// Free lengthenings and settlements add one term to the products of steps 4 and 5 (imposed.go). A
// position is one more variable beside the orders.
//
// Steps 3 to 6 are identities in the symbols, so they hold by continuity at special dimensions
// where only a formula of the certificate has a pole. For that, "not zero" must mean on no whole
// range of the symbols, and cells.NonZero sees to it.
//
// What comes out of step 5 is also how a result is derived (worksheet.go).
//
// Rigidity is a second theorem, with its argument in rigid.go. With it, the orders of step 2 are
// all the mechanisms that there are, for dimensions in general position.
//
// # What is trusted
//
// Each step speaks of all orders, bars and joints at once. Package cells splits those into
// finitely many cells, on each of which the step is an identity between quotients of polynomials
// and generators (package algebra); it shows each divisor to be nonzero, and confirms each closed
// sum by its difference. Package pattern lays the statements of the file (package model) out on such
// cells. Those and the exact arithmetic under them are all that the checker rests on: it imports no
// parser, printer or solver. The sign of an irrational number is told by an interval that surely
// holds it. What cannot be decided is refused.
package checker
