// Package search finds a piecewise formula for a function that can only be sampled: a
// function of one or two orders, whose value may itself be a table over some indices.
// It knows no mechanics. What it returns has been checked at many points, not proved.
//
// # One piece
//
// Package recurrence guesses the law of one sequence of numbers. Two steps lift that to
// formulas in symbols and in several variables.
//
// A value in symbols is taken apart into one sequence for each monomial, after its
// denominator is cleared or fitted by itself ([recurrence.FindValues]). Powers of a ratio that holds a symbol, or
// another variable, bring new monomials without end, and are fitted whole (ratios.go).
//
// Variables are fitted one at a time, from the innermost out. With the outer ones fixed,
// the inner ones give a form, called a row. Rows have the same shape if they differ only in
// their values and in the ends of their spans. Once the shapes repeat with some period, each
// value and each end is a sequence along the next variable, and is guessed like any other
// (rows.go). So the rows "i for i = 1..4", "i for i = 1..6", "i for i = 1..8" at n = 2, 3, 4
// become "i for i = 1..2n". The ends of pieces need no method of their own.
//
// # Along an index
//
// An index has finitely many values, all at hand, so a piece is checked at every one, and
// the only question is where to cut. [Table] does that; segment.go explains how.
//
// # Along an order
//
// An order has no end, and a sample costs more the further out it lies. Fitting needs
// [Problem.Sample]; checking needs only [Problem.Agrees], which may be much cheaper. So
// [Solve] fits on few small orders and checks on many large ones. From the least order up
// (line.go):
//
//  1. Seed. Fit a window of consecutive orders, and check the guess on the run that follows.
//     While that fails, widen the window by a quarter. Give up at the widest window, at
//     [Problem.MaxOrder], or when [Problem.Hopeless] says so.
//  2. Probe. Check the guess where it is likeliest to fail: round each landmark (an order at
//     which the caller expects that the pattern may change), round each whole root of a
//     denominator, at every order up to a few times the last landmark but not beyond [Far],
//     and in each residue class far out. If all agree, this is the last piece, and is open.
//  3. Find the end. Otherwise bisect between the last good probe and the first bad one.
//     Bisection stays in one residue class, since a guess may fail in some classes only;
//     then walk back until a whole run agrees. An end that is neither within reach of a
//     landmark nor next to a pole has no cause, and is taken for the sign of a wrong guess:
//     go back to step 1 with twice the window.
//  4. Reach down. The guess may pass over the first rows, so check it downwards to the start
//     of the piece. The orders that it misses are finitely many, and are cut up as an index is.
//  5. Start the next piece after the end.
//
// For min(n, 15), with a landmark at 15, the window 1..10 suggests n, which fails at 16 in
// the run that follows. Wider windows follow until one ends in enough 15s to suggest 15. That
// passes all probes and reaches down to 15; the orders before it fit n. Where two pieces
// both hold the left one takes the order, so the result is n up to 15, and 15 from 16 on.
// For min(n, 40), n passes step 1, a probe at 41 fails, and step 3 ends the piece at 40.
//
// With two orders, a row along the first is itself the result of such a search along the
// second. Those inner searches check lightly, since the finished form is checked as a whole.
//
// # A light search
//
// A form that goes on to a proof needs no evidence of its own. With [Problem.Light] the run of
// step 1 is short, and step 2 probes only round landmarks and poles. The caller must prove
// such a form, or search again in full.
//
// # Cost
//
// Where a sample's cost grows as a power or a product of the orders, [Problem.TooCostly] cuts the
// windows and the checks short (cost.go). Those round a landmark are made whatever they cost.
//
// # What is not seen
//
// A change of pattern that no landmark announces is missed if it lies beyond the last
// probe, and so is an exception at a lone order between probes. [Evidence] lists the points
// that were looked at, and keeps those that a fit saw apart from those that none did.
package search
