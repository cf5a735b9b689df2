package acceptance

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A new name in this list is more code to trust, and belongs in the checker's doc.go too.
func TestTheCheckerImportsNothingThatGuessesOrSolves(t *testing.T) {
	trusted := strings.Fields(`induction/certificate induction/checker lattice/pattern lattice/family formulas/cells formulas/summation
		formulas/expr formulas/markup rational rational/cyclotomic rational/decimal rational/interval source parallel parallel/budget`)
	graph := importGraph(t)
	reached := []string{"internal/induction/checker", "internal/induction/certificate"}
	for i := 0; i < len(reached); i++ {
		if !slices.Contains(trusted, strings.TrimPrefix(reached[i], "internal/")) {
			t.Errorf("the checker pulls in %s", reached[i])
		}
		for _, next := range graph[reached[i]] {
			_, isOurs := graph[next]
			if (isOurs || layerOf(next) != "" || strings.HasPrefix(next, "gonum.org/")) && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	if !slices.Contains(reached, "internal/rational") {
		t.Errorf("the imports were not followed: %v", reached)
	}
}

func TestTheCheckerUsesNoFloatOrRandomNumber(t *testing.T) {
	for _, folder := range []string{"induction/checker", "lattice/pattern", "formulas/cells"} {
		names := must(filepath.Glob("../" + folder + "/*.go"))
		if len(names) == 0 {
			t.Errorf("there is no package %s", folder)
		}
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			files := token.NewFileSet()
			ast.Inspect(must(parser.ParseFile(files, name, nil, 0)), func(n ast.Node) bool {
				if isInexact(n) {
					t.Errorf("%s: a float or a random number", files.Position(n.Pos()))
				}
				return true
			})
		}
	}
}

func isInexact(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ImportSpec:
		return n.Path.Value == `"math"` || strings.Contains(n.Path.Value, "/rand")
	case *ast.BasicLit:
		return n.Kind == token.FLOAT || n.Kind == token.IMAG
	case *ast.Ident:
		return strings.Contains(strings.ToLower(n.Name), "float") || n.Name == "Approximate"
	}
	return false
}
