package certificate

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/textfile"
)

// File is a certificate as it is encoded.
type File struct {
	Family   string   `json:"family"`
	Settings []string `json:"settings,omitempty"`
	Results  object   `json:"results"`
	Formulas object   `json:"formulas"`
	Rigidity object   `json:"holds_and_turns,omitempty"`
}

// File returns the certificate for encoding/json.
func (c *Certificate) File() File {
	file := File{Family: c.Family.Text, Results: encode(c.Results), Formulas: encode(c.Formulas), Rigidity: encode(c.Rigidity)}
	for _, s := range c.Family.Settings {
		file.Settings = append(file.Settings, s.Name+" = "+notation.Plain.Print(s.Value))
	}
	return file
}

// object is a JSON object that keeps its order. A map would also hide a key that stands twice,
// so that a reader might look at one formula while the checker judges another.
type object []member

type member struct {
	key   string
	value json.RawMessage
}

func quote(text string) []byte {
	var b bytes.Buffer
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	_ = e.Encode(text) // a string always encodes
	return b.Bytes()
}

func encode(entries []Entry) (o object) {
	for _, e := range entries {
		o = append(o, member{e.Name, quote(notation.Plain.Print(e.Formula))})
	}
	return o
}

func (o object) MarshalJSON() ([]byte, error) {
	var members []string
	for _, m := range o {
		members = append(members, fmt.Sprintf("%s:%s", quote(m.key), m.value))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// readObject takes valid JSON apart.
func readObject(data []byte) (o object, _ error) {
	d := json.NewDecoder(bytes.NewReader(data))
	if first, _ := d.Token(); first != json.Delim('{') {
		return nil, errors.New("expected an object, in { and }")
	}
	seen := map[string]bool{}
	for d.More() {
		token, _ := d.Token()
		m := member{key: fmt.Sprint(token)}
		if err := d.Decode(&m.value); err != nil {
			return nil, err
		}
		if seen[m.key] {
			return nil, fmt.Errorf("the key %q stands twice", m.key)
		}
		seen[m.key] = true
		o = append(o, m)
	}
	return o, nil
}

func (o object) get(key string) json.RawMessage {
	if at := slices.IndexFunc(o, func(m member) bool { return m.key == key }); at >= 0 {
		return o[at].value
	}
	return nil
}

func readString(data json.RawMessage) (text string, _ error) {
	if !bytes.HasPrefix(data, []byte(`"`)) {
		return "", errors.New("expected a string, in quotes")
	}
	err := json.Unmarshal(data, &text)
	return text, err
}

// Read returns the certificate in a text, which messages call name. Keys that it does not know
// are passed over.
func Read(name, text string) (*Certificate, error) {
	var data json.RawMessage
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		return nil, &source.Error{File: name, Pos: placeOf(text, err), Msg: "this is not JSON: " + err.Error()}
	}
	c, err := read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return c, nil
}

func placeOf(text string, err error) source.Pos {
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return source.Pos{}
	}
	lines := strings.Split(text[:min(int(syntax.Offset), len(text))], "\n")
	return source.Pos{Line: len(lines), Col: max(1, len([]rune(lines[len(lines)-1])))}
}

func read(data []byte) (*Certificate, error) {
	top, err := readObject(data)
	if err != nil {
		return nil, err
	}
	for _, key := range []string{"family", "results", "formulas"} {
		if top.get(key) == nil {
			return nil, fmt.Errorf("the key %q is missing; \"trussform prove FAMILY --format json\" writes a certificate", key)
		}
	}
	c := &Certificate{}
	c.Family, err = readFamily(top)
	if err != nil {
		return nil, err
	}
	for _, part := range []struct {
		key  string
		into *[]Entry
	}{{"results", &c.Results}, {"formulas", &c.Formulas}, {"holds_and_turns", &c.Rigidity}} {
		*part.into, err = readEntries(top.get(part.key), c.Family.Names())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", part.key, err)
		}
	}
	return c, nil
}

func readFamily(top object) (*family.Family, error) {
	text, err := readString(top.get("family"))
	if err != nil {
		return nil, fmt.Errorf("family: %w", err)
	}
	text, err = textfile.Decode("family", []byte(text))
	if err != nil {
		return nil, err
	}
	f, err := family.Parse("family", text)
	if err != nil || top.get("settings") == nil {
		return f, err
	}
	var texts []string
	if json.Unmarshal(top.get("settings"), &texts) != nil {
		return nil, errors.New(`settings: expected a list such as ["m = 3"]`)
	}
	settings := make([]model.Definition, len(texts))
	for k := 0; k < len(texts) && err == nil; k++ {
		settings[k].Name, settings[k].Value, err = notation.ParseSetting(texts[k])
	}
	if err == nil {
		f, err = f.With(settings...)
	}
	if err != nil {
		return nil, fmt.Errorf("settings: %w", err)
	}
	return f, nil
}

func readEntries(data json.RawMessage, known []string) (entries []Entry, _ error) {
	if data == nil {
		return nil, nil
	}
	members, err := readObject(data)
	if err != nil {
		return nil, err
	}
	for _, m := range members {
		text, err := readString(m.value)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", m.key, err)
		}
		formula, err := notation.ParsePrinted(text, known...)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", m.key, diagnostic.Caret(text, err))
		}
		entries = append(entries, Entry{m.key, formula})
	}
	return entries, nil
}
