package acceptance

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const modulePrefix = "github.com/trussform/trussform/"

// importGraph returns what each package imports on any platform, tests aside. The module's own
// packages go by their folders. It reads the files itself, so that go test sees them change.
func importGraph(t *testing.T) map[string][]string {
	graph := map[string][]string{}
	top := os.DirFS("../..")
	err := fs.WalkDir(top, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, must(fs.ReadFile(top, name)), parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := filepath.ToSlash(filepath.Dir(name))
		for _, spec := range file.Imports {
			graph[folder] = append(graph[folder], strings.TrimPrefix(strings.Trim(spec.Path.Value, `"`), modulePrefix))
		}
		return nil
	})
	if err != nil || len(graph["internal/cli"]) == 0 {
		t.Fatalf("the sources were not read: %v", err)
	}
	return graph
}

// layerOf returns the folder directly in internal/ that holds a package, or "".
func layerOf(pkg string) string {
	rest, ok := strings.CutPrefix(pkg, "internal/")
	if !ok {
		return ""
	}
	layer, _, _ := strings.Cut(rest, "/")
	return layer
}

// The table is that of docs/code.md.
func TestImportsGoOneWay(t *testing.T) {
	shared := []string{"source", "parallel", "handle"}
	mayImport := map[string]string{
		"source": "", "parallel": "", "handle": "", "rational": "",
		"formulas":   "rational",
		"recurrence": "rational formulas",
		"lattice":    "rational formulas",
		"induction":  "rational formulas recurrence lattice",
		"publish":    "rational formulas recurrence lattice induction",
		"page":       "rational formulas recurrence lattice induction publish",
		"cli":        "rational formulas recurrence lattice induction publish page",
	}
	graph := importGraph(t)
	for pkg, imports := range graph {
		from := layerOf(pkg)
		below, known := mayImport[from]
		if from != "" && !known {
			t.Errorf("%s has no place in the table of imports", pkg)
		}
		allowed := slices.Concat(strings.Fields(below), shared, []string{from})
		for _, imported := range imports {
			to := layerOf(imported)
			_, isOurs := graph[imported]
			wrongWay := from != "" && (isOurs || to != "") && !slices.Contains(allowed, to)
			if wrongWay || imported == "unsafe" || imported == "C" {
				t.Errorf("%s imports %s", pkg, imported)
			}
		}
	}
}

func TestImportsOfTheLightPackagesHoldNoMechanics(t *testing.T) {
	graph := importGraph(t)
	for _, start := range []string{"rational", "formulas", "recurrence"} {
		reached := slices.Clone(graph[start])
		if len(reached) == 0 {
			t.Errorf("there is no package %s", start)
		}
		for i := 0; i < len(reached); i++ {
			pkg := reached[i]
			if pkg == "lattice" || layerOf(pkg) == "lattice" || strings.HasPrefix(pkg, "gonum.org/") {
				t.Errorf("%s pulls in %s", start, pkg)
			}
			for _, next := range graph[pkg] {
				if !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
	}
}

func TestInternalHasFewFolders(t *testing.T) {
	const most = 12
	folders := slices.DeleteFunc(must(os.ReadDir("..")), func(e os.DirEntry) bool { return !e.IsDir() })
	if len(folders) > most {
		t.Errorf("internal/ has %d folders; at most %d can be taken in at a glance", len(folders), most)
	}
}
