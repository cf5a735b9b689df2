// Package acceptance holds the tests that use the whole program as a researcher would,
// and compare it with papers, with independent methods and with other programs. It has
// no code of its own. The long sweeps run at full length only when CI is set.
package acceptance
