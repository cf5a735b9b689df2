// Release builds an archive for each system, with the program, the manual and the licences of the
// libraries in it. Run it from the top of the repository:
//
//	go run ./release
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"
	"time"
)

// system is one that gets an archive. Its name is what its users call it.
type system struct{ name, goos, goarch string }

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "dist", "the folder for the archives")
	flag.Parse()
	for _, s := range []system{{"windows", "windows", "amd64"}, {"macos", "darwin", "arm64"}, {"macos", "darwin", "amd64"}, {"linux", "linux", "amd64"}, {"linux", "linux", "arm64"}} {
		archive, err := s.release(".", *folder)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(archive)
	}
}

// release builds the source at the top of a repository, and returns the path of the archive.
func (s system) release(top, folder string) (string, error) {
	files, err := s.contents(top)
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("trussform-%s-%s", s.name, s.goarch)
	inFolder := fstest.MapFS{}
	for own, file := range files {
		file.ModTime = time.Now()
		inFolder[name+"/"+own] = file
	}
	var archive bytes.Buffer
	if s.goos == "windows" {
		name += ".zip"
		w := zip.NewWriter(&archive)
		err = errors.Join(w.AddFS(withFolders(inFolder)), w.Close())
	} else {
		name += ".tar.gz"
		packed := gzip.NewWriter(&archive)
		w := tar.NewWriter(packed)
		err = errors.Join(w.AddFS(withFolders(inFolder)), w.Close(), packed.Close())
	}
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err != nil {
		return "", err
	}
	name = filepath.Join(folder, name)
	return name, os.WriteFile(name, archive.Bytes(), 0o644)
}

// withFolders lists the folders of the files, which would otherwise be read-only.
func withFolders(files fstest.MapFS) fstest.MapFS {
	for _, name := range slices.Collect(maps.Keys(files)) {
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			files[folder] = &fstest.MapFile{Mode: os.ModeDir | 0o755, ModTime: files[name].ModTime}
		}
	}
	return files
}

func (s system) goCommand(top string, args ...string) ([]byte, error) {
	c := exec.Command("go", args...)
	c.Dir, c.Stderr, c.Env = top, os.Stderr, append(os.Environ(), "CGO_ENABLED=0", "GOOS="+s.goos, "GOARCH="+s.goarch)
	return c.Output()
}

// contents returns the files of an archive, by their paths in it.
func (s system) contents(top string) (fstest.MapFS, error) {
	scratch, err := os.MkdirTemp("", "release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := "trussform"
	if s.goos == "windows" {
		program += ".exe"
	}
	sources := map[string]string{program: filepath.Join(scratch, program)}
	_, err = s.goCommand(top, "build", "-trimpath", "-ldflags=-s -w", "-o", sources[program], "./cmd/trussform")
	if err == nil {
		err = s.addLicences(top, sources)
	}
	if err != nil {
		return nil, err
	}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/pictures/*"} {
		pages, _ := fs.Glob(os.DirFS(top), pattern) // the patterns are sound
		for _, page := range pages {
			sources[page] = filepath.Join(top, page)
		}
	}
	files := fstest.MapFS{}
	for name, source := range sources {
		files[name] = &fstest.MapFile{Mode: 0o644}
		files[name].Data, err = os.ReadFile(source)
		if err != nil {
			return nil, err
		}
	}
	files[program].Mode = 0o755
	return files, nil
}

// addLicences adds the source of each licence of the modules that the program holds.
func (s system) addLicences(top string, sources map[string]string) error {
	modules, err := s.goCommand(top, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/trussform")
	for line := range strings.Lines(string(modules)) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		licences, _ := fs.Glob(os.DirFS(folder), "LICEN[SC]E*")
		for _, name := range licences {
			sources["licences/"+module+"/"+name] = filepath.Join(folder, name)
		}
	}
	return err
}
