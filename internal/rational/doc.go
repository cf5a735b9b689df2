// Package rational is the exact arithmetic under every formula.
//
// There are three number types, each built on the one before:
//
//   - [Rat], a rational number that lives in two machine words until it overflows;
//   - [Poly], a polynomial in named variables with Rat coefficients;
//   - [Value], a quotient of polynomials, whose variables may be square roots.
//
// All three are immutable, are passed by value, and have a zero value that means 0,
// so they can be shared between goroutines. Division by zero is misuse and panics;
// callers that take numbers from a user test the divisor first.
//
// Arithmetic takes no context. It stops with the budget of its operands: see [Value.Under].
package rational
