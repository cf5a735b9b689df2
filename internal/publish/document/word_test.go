package document

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/publish/words"
)

func wordBody(t *testing.T, d Document, code string) string {
	t.Helper()
	language, _ := words.Open(code)
	data, err := d.In(language).Word()
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	body, err := fs.ReadFile(archive, "word/document.xml")
	if err != nil {
		t.Fatal(err)
	}
	return string(body)
}

func TestWordUsesItsOwnStylesAndFields(t *testing.T) {
	d := sample()
	for _, number := range []string{"1", "2", "A1"} {
		table := d[2].(Table)
		table.Number, table.Caption = number, Plain("Forces")
		d.Add(Heading{Level: 1, Text: "Part " + number, NewPage: number == "A1"}, table)
	}
	body := wordBody(t, d, "en")
	for part, want := range map[string]int{
		`"Title"`: 1, "A&lt;b&gt; &amp; 5%": 1, `"Heading1"`: 3, `"Caption"`: 3, "<w:pageBreakBefore/>": 1, "<w:tblHeader/>": 4,
		`SEQ Table \* ARABIC <`: 2, `SEQ Table \* ARABIC \r 1 <`: 1, "</w:tbl><w:tbl>": 0,
	} {
		if got := strings.Count(body, part); got != want {
			t.Errorf("%s stands %d times, want %d", part, got, want)
		}
	}
}

func TestWordRepeatsTheSignAtABreakInRussian(t *testing.T) {
	long := Document{Equation{Left: expr.Var("y"), Right: expr.Sum(slices.Repeat([]*expr.Node{notation.Digits("1.5")}, 16)...)}}
	for code, want := range map[string]string{"en": "1.5\n+\u00a01.5", "ru": "1,5\u00a0+\n+\u00a01,5"} {
		lines := strings.ReplaceAll(wordBody(t, long, code), "</m:e><m:e>", "\n")
		if got := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(lines, ""); !strings.Contains(got, want) {
			t.Errorf("%s: %q lacks %q", code, got, want)
		}
	}
}
