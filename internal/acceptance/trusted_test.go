package acceptance

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// trusted lists the checker and all that it imports from this module. A new name here is more code to trust.
const trusted = `induction/checker lattice/pattern lattice/model formulas/cells formulas/algebra formulas/expr
	rational rational/cyclotomic rational/interval source parallel/budget`

func TestTheCheckerImportsJustTheTrustedPackagesAndTheStandardLibrary(t *testing.T) {
	graph := importGraph(t)
	reached := []string{"internal/induction/checker"}
	for i := 0; i < len(reached); i++ {
		for _, next := range graph[reached[i]] {
			host, _, _ := strings.Cut(next, "/")
			_, isOurs := graph[next]
			switch {
			case strings.Contains(host, "."):
				t.Errorf("%s imports %s", reached[i], next)
			case (isOurs || layerOf(next) != "") && !slices.Contains(reached, next):
				reached = append(reached, next)
			}
		}
	}
	var want []string
	for _, name := range strings.Fields(trusted) {
		want = append(want, "internal/"+name)
	}
	slices.Sort(want)
	slices.Sort(reached)
	if !slices.Equal(reached, want) {
		t.Errorf("the checker rests on %v, and the list has %v", reached, want)
	}
}

func TestTheManualListsTheTrustedPackages(t *testing.T) {
	manual := string(must(os.ReadFile("../../docs/method.md")))
	for _, name := range strings.Fields(trusted) {
		if !strings.Contains(manual, "| `"+name+"` |") {
			t.Errorf("docs/method.md does not list %s", name)
		}
	}
}

// sourcesOf returns the Go files of a package, tests aside.
func sourcesOf(t *testing.T, folder string) []string {
	names := must(filepath.Glob("../" + folder + "/*.go"))
	if len(names) == 0 {
		t.Errorf("there is no package %s", folder)
	}
	return slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
}

func TestTheTrustedCodeIsSmall(t *testing.T) {
	const most = 8000
	total := 0
	for _, folder := range strings.Fields(trusted) {
		count := 0
		for _, name := range sourcesOf(t, folder) {
			for line := range strings.Lines(string(must(os.ReadFile(name)))) {
				if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "//") {
					count++
				}
			}
		}
		t.Logf("%s: %d", folder, count)
		total += count
	}
	if total > most {
		t.Errorf("the trusted code has %d lines that are neither blank nor comments, and may have %d", total, most)
	}
}

// Package rational keeps a denominator from zero as it adds and multiplies. Above it, only Divide may make a new one.
func TestOneFunctionOfTheCheckerDivides(t *testing.T) {
	divides := []string{"Value).Div", "Value).Inv", "rational.Quo"}
	files := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(files, "source", nil)}
	var found []string
	for _, folder := range []string{"induction/checker", "lattice/pattern", "lattice/model", "formulas/cells", "formulas/algebra"} {
		var parsed []*ast.File
		for _, name := range sourcesOf(t, folder) {
			parsed = append(parsed, must(parser.ParseFile(files, name, nil, 0)))
		}
		info := types.Info{Uses: map[*ast.Ident]types.Object{}}
		pkg := must(config.Check(folder, files, parsed, &info))
		for use, object := range info.Uses {
			function, isFunction := object.(*types.Func)
			if isFunction && slices.ContainsFunc(divides, func(end string) bool { return strings.HasSuffix(function.FullName(), end) }) {
				found = append(found, pkg.Name()+"/"+filepath.Base(files.Position(use.Pos()).Filename))
			}
		}
	}
	if !slices.Equal(found, []string{"cells/nonzero.go"}) {
		t.Errorf("values are divided in %v", found)
	}
}

func TestTheCheckerUsesNoFloatOrRandomNumber(t *testing.T) {
	for _, folder := range []string{"induction/checker", "lattice/pattern", "formulas/cells", "formulas/algebra"} {
		for _, name := range sourcesOf(t, folder) {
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
