package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"testing"
)

func TestTheArchiveForWindowsHasTheProgramAndTheManual(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("a build for another system takes a minute; it runs with CI=true")
	}
	path, err := system{"windows", "windows", "amd64"}.release("..", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	for name, start := range map[string]string{"trussform.exe": "MZ", "README.md": "# Trussform", "docs/ru.md": "# Trussform", "docs/pictures/page.png": "\x89PNG", "licences/gonum.org/v1/gonum/LICENSE": "Copyright"} {
		data, err := fs.ReadFile(archive, "trussform-windows-amd64/"+name)
		if err != nil || string(data[:len(start)]) != start {
			t.Errorf("%s does not start with %q: %v", name, start, err)
		}
	}
}
