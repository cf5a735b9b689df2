// Package trusstest builds small trusses for the tests of other packages.
package trusstest

import (
	"embed"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
)

//go:embed *.truss
var files embed.FS

// Text returns "triangle", which is determinate, or "hanger", which has one redundant.
// Each file works out its own answer by hand.
func Text(t testing.TB, name string) string {
	t.Helper()
	data, err := files.ReadFile(name + ".truss")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Build returns the truss of a family file at some orders. An error ends the test.
func Build(t testing.TB, text string, orders ...int) *family.Truss {
	t.Helper()
	f, err := family.Parse("test.truss", text)
	if err != nil {
		t.Fatal(err)
	}
	truss, err := f.Build(orders...)
	if err != nil {
		t.Fatal(err)
	}
	return truss
}

// Named returns the truss whose file [Text] gives.
func Named(t testing.TB, name string) *family.Truss {
	t.Helper()
	return Build(t, Text(t, name))
}
