package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/trussform/trussform/internal/publish/canvas"
)

// withOutput adds -o. Endings gives the format that each ending of a file's name stands for.
func (r *request) withOutput(endings map[string]string) *request {
	r.endings = endings
	r.cmd.Flags().StringVarP(&r.output, "output", "o", "", "write to this file, whose ending picks the format, and not to standard output")
	return r
}

func (r *request) withPictureOutput() *request {
	return r.withFormats("svg", "png", "pdf", "tikz").withOutput(map[string]string{".svg": "svg", ".png": "png", ".pdf": "pdf", ".tex": "tikz", ".tikz": "tikz"})
}

// formatFromEnding lets the name of the output file pick the format.
func (r *request) formatFromEnding() error {
	if r.output == "" || r.output == "-" || r.endings == nil {
		return nil
	}
	format, known := r.endings[strings.ToLower(filepath.Ext(r.output))]
	switch given := r.cmd.Flags().Changed("format"); {
	case known && given && format != r.format:
		return fmt.Errorf("%s would be %s, but --format says %s", r.output, format, r.format)
	case known:
		r.format = format
	case !given:
		return fmt.Errorf("the ending of %s names none of the formats %s", r.output, strings.Join(r.formats, ", "))
	}
	return nil
}

func (r *request) writePicture(p *canvas.Picture) (err error) {
	var data []byte
	switch r.format {
	case "png":
		data, err = p.PNG()
	case "pdf":
		data, err = p.PDF()
	case "tikz":
		data = []byte(p.TikZ())
	default:
		data = []byte(p.SVG())
	}
	if err != nil {
		return err
	}
	return r.write(data)
}

// write sends a finished output to standard output or to the file of -o. The file is
// written beside its place and then renamed, so it is replaced only by a complete one.
func (r *request) write(data []byte) error {
	if r.output == "" || r.output == "-" {
		_, err := r.stdout.Write(data)
		return err
	}
	path, mode := r.output, os.FileMode(0o644)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil {
		mode = info.Mode().Perm()
		if !info.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not an ordinary file", r.output)
		}
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".trussform-*")
	if err == nil {
		defer os.Remove(file.Name())
		_, err = file.Write(data)
		err = cmp.Or(err, file.Sync(), file.Close(), os.Chmod(file.Name(), mode))
		if err == nil {
			err = os.Rename(file.Name(), path)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", r.output, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
