// Package exprtest reads expressions for the tests of other packages.
package exprtest

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

// Parse returns the expression of a text. An error ends the test.
func Parse(t testing.TB, text string) *expr.Node {
	t.Helper()
	n, err := notation.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// Value returns its value, with every name a symbol.
func Value(t testing.TB, text string) rational.Value {
	t.Helper()
	v, err := eval.Own().Eval(Parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return v
}
