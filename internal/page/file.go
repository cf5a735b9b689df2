package page

import (
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/maple"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/source/textfile"
)

// Start is what the editor opens with.
type Start struct {
	// Name is that of a file, and Text what it holds, if it is a built-in family or an imported worksheet.
	Name, Text string
	// Path is that of the one file that the page may read and save, or "".
	Path string
}

// Open returns the start for a path, or else for the name of a built-in family. A file with errors opens too.
func Open(ctx context.Context, pathOrName string) (Start, error) {
	info, err := os.Stat(pathOrName)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		text, err := catalogue.Text(pathOrName)
		return Start{Name: pathOrName + ".truss", Text: text}, err
	}
	if !isWorksheet(pathOrName) {
		_, err := textfile.ReadFile(pathOrName)
		return Start{Name: filepath.Base(pathOrName), Path: pathOrName}, err
	}
	file, err := os.Open(pathOrName)
	if err != nil {
		return Start{}, err
	}
	defer file.Close()
	imported, err := importWorksheet(ctx, filepath.Base(pathOrName), file)
	return Start{Name: imported.Name, Text: imported.Text}, err
}

func isWorksheet(name string) bool {
	return slices.Contains([]string{".mw", ".mws", ".mpl"}, strings.ToLower(filepath.Ext(name)))
}

// documentJSON is a text for the editor.
type documentJSON struct {
	Name string `json:"name"`
	Text string `json:"text"`
	// Version stands for the bytes of the given file, as they were read or saved.
	Version string   `json:"version,omitempty"`
	ToDo    []string `json:"toDo,omitempty"`
}

func importWorksheet(ctx context.Context, name string, r io.Reader) (documentJSON, error) {
	text, err := sheet.Read(name, r)
	if err != nil {
		return documentJSON{}, err
	}
	result, err := maple.Import(ctx, name, text)
	return documentJSON{Name: strings.TrimSuffix(name, filepath.Ext(name)) + ".truss", Text: result.Text, ToDo: result.ToDo}, err
}

type builtInJSON struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

type startEvent struct {
	// Language is the server's own choice, if it has one.
	Language string            `json:"language"`
	Labels   map[string]string `json:"labels"`
	BuiltIns []builtInJSON     `json:"builtIns"`
	// Identity tells the given file, or family, from others of its name.
	Identity string `json:"identity"`
}

func (s *Server) hasKey(c *call) bool {
	return s.Start.Path != "" && subtle.ConstantTimeCompare([]byte(c.Key), []byte(s.key)) == 1
}

func (s *Server) start(c *call) error {
	e := event{Start: &startEvent{Language: s.Language, Labels: map[string]string{}}}
	for id, line := range labels() {
		e.Start.Labels[id] = c.say(line)
	}
	for _, name := range catalogue.Names() {
		f, err := catalogue.Builtin(name)
		if err != nil {
			return err
		}
		e.Start.BuiltIns = append(e.Start.BuiltIns, builtInJSON{name, c.language.Title(f.Title)})
	}
	if s.Start.Text != "" {
		e.Document, e.Start.Identity = &documentJSON{Name: s.Start.Name, Text: s.Start.Text}, s.Start.Name
	}
	if s.hasKey(c) {
		data, err := s.readGiven()
		text := ""
		if err == nil {
			text, err = textfile.Decode(s.Start.Name, data)
		}
		e.Start.Identity, _ = filepath.Abs(s.Start.Path) // without it, drafts of one name are mixed
		e.Document = &documentJSON{Name: s.Start.Name, Text: text, Version: versionOf(data)}
		if err != nil {
			e.Document, e.Problems = nil, []problem{{Message: c.language.Message(err.Error())}}
		}
	}
	c.send(e)
	return nil
}

func (s *Server) readGiven() ([]byte, error) {
	file, err := os.Open(s.Start.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, mostRequestBytes))
}

func versionOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// save writes the given file, unless it has changed since the page read it. It keeps its kind of line ends.
func (s *Server) save(c *call) error {
	if !s.hasKey(c) {
		return c.refuse(document.Phrase("Not saved: the program was started again. Open the address that it printed, and your text will be there."))
	}
	s.saving.Lock()
	defer s.saving.Unlock()
	old, err := s.readGiven()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err != nil || versionOf(old) != c.Version {
		return c.refuse(document.Phrase("Not saved: the file was changed elsewhere. Download your text, or take the file's under Open."))
	}
	data := []byte(c.Text)
	if bytes.Contains(textfile.ToUTF8(old), []byte("\r\n")) {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	err = textfile.Replace(s.Start.Path, data)
	if err == nil {
		c.send(event{Document: &documentJSON{Name: s.Start.Name, Text: c.Text, Version: versionOf(data)}})
	}
	return err
}

// open answers with a built-in family, or with a file that the user has picked.
func open(c *call) (err error) {
	d := documentJSON{Name: c.Name}
	switch {
	case c.BuiltIn != "":
		d.Name = c.BuiltIn + ".truss"
		d.Text, err = catalogue.Text(c.BuiltIn)
	case isWorksheet(c.Name) || !strings.HasSuffix(c.Name, ".truss") && bytes.Contains(textfile.ToUTF8(c.Data), []byte(":=")):
		d, err = importWorksheet(c.ctx, c.Name, bytes.NewReader(c.Data))
	default:
		d.Text, err = textfile.Decode(c.Name, c.Data)
	}
	if err != nil {
		return c.refuse(document.Message(err.Error()))
	}
	for k, note := range d.ToDo {
		d.ToDo[k] = c.language.Message(note)
	}
	c.send(event{Document: &d})
	return nil
}
