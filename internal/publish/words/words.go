// Package words holds the catalogue of texts in languages other than English.
//
// The code says everything in English, and that text is the key. The folder of a language has text
// files in which each key is followed by a line that starts with "= " and gives the translation. A
// key has %s for each thing that is put in; a translation may reorder those, as %[2]s. A key that
// starts with "count: " is a noun, and its translation has the forms for 1, 2 and 5, parted by "|".
// One that starts with "title: " is the title of a built-in family. Lines that start with # are comments.
package words

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"

	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

//go:embed ru/*.txt
var files embed.FS

// Language is one that the program can write. The zero value is English.
type Language struct {
	code  string
	texts map[string]string
	// messages holds the keys that a finished message is matched against, in turn.
	messages []string
}

// Codes returns those of the languages, with the default first.
func Codes() []string { return []string{"en", "ru"} }

// Open returns the language of a code.
func Open(code string) (Language, error) {
	if code == Codes()[0] {
		return Language{}, nil
	}
	names, _ := fs.Glob(files, code+"/*.txt")
	if !slices.Contains(Codes(), code) {
		return Language{}, fmt.Errorf("there is no language %q%s", code, typo.Choices(code, Codes()))
	}
	l := Language{code: code, texts: map[string]string{}}
	for _, name := range names {
		data, _ := files.ReadFile(name) // embedded, so it cannot fail
		key := ""
		for line := range strings.Lines(string(data)) {
			line = strings.TrimRight(line, "\r\n")
			if translation, ok := strings.CutPrefix(line, "= "); ok {
				l.texts[key] = translation
				if strings.HasPrefix(path.Base(name), messageFiles) {
					l.messages = append(l.messages, key)
				}
			}
			key = line
		}
	}
	slices.SortStableFunc(l.messages, byDefiniteness)
	return l, nil
}

// Code returns the two letters of the language.
func (l Language) Code() string { return cmp.Or(l.code, Codes()[0]) }

// IsRussian reports whether the conventions of Russian print apply, such as the decimal comma.
func (l Language) IsRussian() bool { return l.code == "ru" }

// Has reports whether there is a text for a key.
func (l Language) Has(key string) bool { return l.code == "" || l.texts[key] != "" }

// Text returns the translation of a key, or else the key.
func (l Language) Text(key string) string { return cmp.Or(l.texts[key], key) }

// Title returns that of a built-in family in the language. Any other stays as it is.
func (l Language) Title(title string) string { return cmp.Or(l.texts["title: "+title], title) }

// Count returns a number with a noun in the form that it asks for.
func (l Language) Count(n int, noun string) string {
	forms := strings.Split(l.texts["count: "+noun], "|")
	if len(forms) != 3 {
		return diagnostic.Count(n, noun)
	}
	form := plural.Cardinal.MatchPlural(language.Make(l.code), max(n, -n), 0, 0, 0, 0)
	return strconv.Itoa(n) + " " + forms[slices.Index([]plural.Form{plural.One, plural.Few, plural.Many}, form)]
}
