package words

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// constant returns the text of a string literal, or of a sum of them.
func constant(node ast.Node) (string, bool) {
	switch n := node.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(n.Value)
		return text, err == nil && n.Kind == token.STRING
	case *ast.BinaryExpr:
		left, isLeft := constant(n.X)
		right, isRight := constant(n.Y)
		return left + right, isLeft && isRight
	}
	return "", false
}

// use is a key that the code asks for. Arguments is -1 where they cannot be counted.
type use struct {
	key, place string
	arguments  int
}

// useOf knows the functions that take a key.
func useOf(call *ast.CallExpr) (use, bool) {
	name, owner := "", ""
	switch f := call.Fun.(type) {
	case *ast.Ident:
		name = f.Name
	case *ast.SelectorExpr:
		name = f.Sel.Name
		if x, ok := f.X.(*ast.Ident); ok {
			owner = x.Name
		}
	}
	switch {
	case name == "Count" && len(call.Args) == 2 && owner != "diagnostic" && owner != "strings" && owner != "bytes":
		noun, ok := constant(call.Args[1])
		return use{key: "count: " + noun, arguments: -1}, ok
	case slices.Contains([]string{"Phrase", "phrase", "prose", "section"}, name) && len(call.Args) > 0:
		key, ok := constant(call.Args[0])
		if call.Ellipsis.IsValid() {
			return use{key: key, arguments: -1}, ok
		}
		return use{key: key, arguments: len(call.Args) - 1}, ok
	}
	return use{}, false
}

// survey returns the keys that the program asks for, and all its texts.
func survey(t *testing.T) (uses []use, texts map[string]bool) {
	texts = map[string]bool{}
	places := token.NewFileSet()
	err := filepath.WalkDir("../..", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(name, ".truss") && strings.Contains(name, "catalogue") {
			data, err := os.ReadFile(name)
			for _, m := range regexp.MustCompile(`(?m)^title +(.*\S)`).FindAllStringSubmatch(string(data), -1) {
				uses = append(uses, use{"title: " + m[1], name, -1})
			}
			return err
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(places, name, nil, parser.SkipObjectResolution)
		ast.Inspect(file, func(node ast.Node) bool {
			if text, ok := constant(node); ok {
				texts[text] = true
			}
			if call, ok := node.(*ast.CallExpr); ok {
				if u, ok := useOf(call); ok {
					u.place = places.Position(call.Pos()).String()
					uses = append(uses, u)
				}
			}
			return true
		})
		return err
	})
	if err != nil || len(uses) < 200 {
		t.Fatalf("%d keys were found: %v", len(uses), err)
	}
	return uses, texts
}

func russian(t *testing.T) Language {
	l, err := Open("ru")
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func argumentsOf(format string) map[int]byte {
	kinds := map[int]byte{}
	for _, v := range slices.Backward(verbsOf(format)) {
		kinds[v.argument] = v.kind
	}
	return kinds
}

func TestEveryKeyIsTranslated(t *testing.T) {
	l := russian(t)
	uses, _ := survey(t)
	for _, u := range uses {
		if !l.Has(u.key) {
			t.Errorf("%s: no translation of %q", u.place, u.key)
		}
		if u.arguments >= 0 && u.arguments != len(argumentsOf(u.key)) {
			t.Errorf("%s: %q is given %d arguments", u.place, u.key, u.arguments)
		}
	}
	for key, text := range l.texts {
		if !maps.Equal(argumentsOf(key), argumentsOf(text)) {
			t.Errorf("%q has other placeholders than %q", text, key)
		}
		if strings.HasPrefix(key, "count: ") && strings.Count(text, "|") != 2 {
			t.Errorf("%q needs three forms", key)
		}
	}
}

func TestEveryKeyIsUsed(t *testing.T) {
	l := russian(t)
	uses, texts := survey(t)
	all := strings.Join(slices.Collect(maps.Keys(texts)), "\n")
	for _, u := range uses {
		texts[u.key] = true
	}
	// A message may be put together from several texts. Its pieces must stand in them, whole or in two halves.
	isWritten := func(piece string) bool {
		piece = strings.TrimSpace(piece)
		for k := range len(piece) + 1 {
			if (k == len(piece) || piece[k] == ' ' || piece[k] == ',') && strings.Contains(all, piece[:k]) && strings.Contains(all, strings.TrimSpace(piece[k:])) {
				return true
			}
		}
		return false
	}
	for key := range l.texts {
		isUsed := texts[strings.TrimPrefix(key, "count: ")] || texts[" "+key] || texts[" "+key+" "]
		if !isUsed && slices.Contains(l.messages, key) {
			isUsed = !slices.ContainsFunc(verb.Split(key, -1), func(piece string) bool { return !isWritten(piece) })
		}
		if !isUsed {
			t.Errorf("nothing uses %q", key)
		}
	}
}

func TestNoKeyHasTwoTranslations(t *testing.T) {
	l := russian(t)
	names, _ := fs.Glob(files, "ru/*.txt")
	for _, name := range names {
		data, _ := files.ReadFile(name)
		for _, m := range regexp.MustCompile(`(?m)^(.*)\n= ([^\r\n]*)`).FindAllStringSubmatch(string(data), -1) {
			if key := strings.TrimSuffix(m[1], "\r"); l.Text(key) != m[2] {
				t.Errorf("%s: %q is %q here, and %q elsewhere", path.Base(name), key, m[2], l.Text(key))
			}
		}
	}
}
