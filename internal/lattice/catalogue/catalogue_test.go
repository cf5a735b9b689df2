package catalogue

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestEveryBuiltinBuildsAtItsLeastOrder(t *testing.T) {
	if !slices.Contains(Names(), "rafter") || !slices.IsSorted(Names()) {
		t.Errorf("the names are %v", Names())
	}
	for _, name := range Names() {
		f, err := Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		_, err = f.Build(f.Least()...)
		if err != nil || f.Title == "" {
			t.Errorf("%s, titled %q: %v", name, f.Title, err)
		}
	}
}

func TestFileHidesABuiltinButAFolderDoesNot(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.WriteFile("pratt", []byte(trusstest.Text(t, "triangle")), 0o644), os.Mkdir("howe", 0o755))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"pratt": "pratt", "howe": "howe.truss"} {
		f, err := Open(name)
		if err != nil || f.File != want {
			t.Errorf("%s: %v, %v", name, f, err)
		}
	}
}

func TestMisspeltNameGetsAHint(t *testing.T) {
	_, err := Open("prat")
	if !strings.Contains(fmt.Sprint(err), `did you mean "pratt"?`) {
		t.Errorf("got %v", err)
	}
}
