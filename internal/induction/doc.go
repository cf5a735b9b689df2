// Package induction derives the formulas of a family: it solves a run of orders exactly, fits
// a formula, lays it out, and has the checker prove what will be printed.
//
// Each formula to find is a job (job.go): a result, the forces of a bar group, or its
// critical bars. A job does not fit its quantity whole but its ingredients, which follow
// simpler laws: a force over its length and that length squared, or the coefficients of the
// force method. The jobs of a family run at once and share each solved truss (readings.go).
// A job takes these steps (derive.go):
//
//  1. Package search fits the ingredients. If they grow more complex with every order, a
//     displacement or a flexibility is sought as a sum over the bars instead (sums.go).
//  2. The pieces of a bar group are lined up across the residue classes (straighten.go).
//  3. The ingredients are put together, and package typeset lays the formula out.
//  4. The checker judges that very expression, with lemmas that are guessed for it (rounds.go).
//  5. If it is not proved, it is compared exactly with the truss at every order of the evidence.
//     Except for critical bars, the stiffness method in floats must agree in any case (verify.go).
//
// A job that fails gives an [Outcome] with the reason, and does not stop the others. [Prove] goes
// on to lay the lemmas out, for a reader and for a certificate.
package induction
