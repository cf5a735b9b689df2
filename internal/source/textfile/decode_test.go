package textfile

import (
	"fmt"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for name, c := range map[string]struct{ data, want string }{
		"UTF-8 with a mark": {"\xef\xbb\xbfя", "я"},
		"Windows-1251":      {"\xd4\xe5\xf0\xec\xe0", "Ферма"},
		"UTF-16LE":          {"\xff\xfe\x4f\x04", "я"},
		"UTF-16BE":          {"\xfe\xff\x04\x4f", "я"},
		"bare UTF-16LE":     {"a\x00b\x00", "ab"},
		"bare UTF-16BE":     {"\x00a\x00b", "ab"},
		"UTF-32LE":          {"\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		"a stray byte":      {"Ферма\xff", "Ферма\ufffd"},
		"line ends":         {"a\r\nb\rc\r\r\nd\u2028e\x1a", "a\nb\nc\nd\ne"},
		"a combining mark":  {"и\u0306", "й"},
	} {
		got, err := Decode("f", []byte(c.data))
		if got != c.want || err != nil {
			t.Errorf("%s: %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestReadRefusesWithAPlace(t *testing.T) {
	for want, text := range map[string]string{
		"f:2:1: this is not a text file": "a line of text\nand then a zero \x00 in another",
		"f:1:1: the file is larger":      strings.Repeat("a", MaxBytes+1),
	} {
		_, err := Read("f", strings.NewReader(text))
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
