// Package induction derives the formulas of a family. There is one method for every kind of truss and of question:
//
//  1. A guesser finds a formula for the force in every bar: under the load, under the unit force, and in each
//     self-stress. Package guess fits them on solved trusses, which package samples provides. Packages circle and
//     chain have the guessers for round trusses, and for a redundant in every panel.
//  2. The checker shows that those forces are in equilibrium, and does the Maxwell–Mohr sums for all orders.
//  3. Package layout merges the cases of what comes out, and typesets it.
//  4. The checker confirms the very expression that will be printed.
//
// That is method.go. If the checker refuses a guess at some order, the guesser is told, and the method starts again.
// Where it does not apply, package fitted fits the result itself, and verifies it at many orders. derive.go says which
// is tried when. That depends on the family alone, and never on the clock.
//
// A question that is not answered gives an [Outcome] with the reason, and does not stop the others. [Prove] goes
// on to lay the lemmas out, for a reader and for a certificate.
package induction
