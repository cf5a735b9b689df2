// Package induction derives the formulas of a family: it solves a run of orders exactly, fits
// a formula, lays it out, and verifies what will be printed at orders that the fit never saw.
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
//  4. That very expression is compared exactly with the truss at every order of the evidence,
//     and, except for critical bars, with the stiffness method in floats (verify.go).
//
// A job that fails gives an [Outcome] with the reason, and does not stop the others.
package induction
