// Package catalogue holds the built-in families. They are ordinary family files: no Go
// code knows any of them.
package catalogue

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source/textfile"
	"github.com/trussform/trussform/internal/source/typo"
)

//go:embed families/*.truss
var files embed.FS

const ending = ".truss"

// Names returns the names of the built-in families, sorted.
func Names() []string {
	entries, _ := files.ReadDir("families") // embedded, so it cannot fail
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = strings.TrimSuffix(e.Name(), ending)
	}
	return names
}

// Text returns the file of a built-in family.
func Text(name string) (string, error) {
	data, err := files.ReadFile("families/" + name + ending)
	if err != nil {
		return "", fmt.Errorf("there is no file or built-in family %q%s", name, typo.Choices(name, Names()))
	}
	return textfile.Decode(name, data)
}

// Builtin returns a built-in family.
func Builtin(name string) (*family.Family, error) {
	text, err := Text(name)
	if err != nil {
		return nil, err
	}
	return family.Parse(name+ending, text)
}

// Open returns the family in the file at a path, or else the built-in one of that name.
func Open(pathOrName string) (*family.Family, error) {
	info, err := os.Stat(pathOrName)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return Builtin(pathOrName)
	}
	text, err := textfile.ReadFile(pathOrName)
	if err != nil {
		return nil, err
	}
	return family.Parse(pathOrName, text)
}
