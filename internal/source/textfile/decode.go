// Package textfile reads text files as people save them, and replaces files safely.
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/trussform/trussform/internal/source"
)

// MaxBytes is the size of the largest file that is read. It is a round number, far above any
// file that a person types.
const MaxBytes = 4 << 20

// ReadFile returns the text of a file; see [Decode].
func ReadFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	return Read(path, f)
}

// Read returns the text from r, which messages call name; see [Decode].
func Read(name string, r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return "", err
	}
	return Decode(name, data)
}

// Decode turns UTF-8, UTF-16, UTF-32 or Windows-1251 into composed UTF-8 with \n for
// every line end.
func Decode(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", &source.Error{File: name, Pos: source.Pos{Line: 1, Col: 1}, Msg: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxBytes>>20)}
	}
	data = ToUTF8(data)
	// Ctrl-Z ends a DOS file, and \r\r\n is what a second conversion to Windows leaves.
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	for _, end := range []string{"\r\r\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		pos := source.Pos{Line: 1 + strings.Count(text[:at], "\n"), Col: 1}
		return "", &source.Error{File: name, Pos: pos, Msg: "this is not a text file; save or export it as plain text"}
	}
	return norm.NFC.String(text), nil
}

// ToUTF8 is the first step of Decode, with no limit on size.
func ToUTF8(data []byte) []byte {
	if e := detect(data); e != nil {
		data, _ = e.NewDecoder().Bytes(data) // what it cannot decode becomes U+FFFD
	}
	return data
}

// The thresholds by which an unmarked encoding is told. They are judgements, not measurements.
const (
	// UTF-16 has at least one zero in this many bytes: Latin text has one in 2, and Russian
	// only those of its spaces, digits and signs.
	bytesPerZero = 16
	// Its zeros are this many times as common on one side as on the other, unlike a binary file's.
	zeroImbalance = 8
	// Damaged UTF-8 has this many sound continuation bytes for each stray byte. Windows-1251
	// forms a sound sequence only by chance.
	soundPerStray = 4
)

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	// In UTF-16 with no mark, every Latin letter and digit has a zero on one side.
	var zeros [2]int
	for i, b := range bytes.TrimRight(data, "\x00") {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosAt := func(side int) bool {
		return zeros[side] > len(data)/bytesPerZero && zeros[side] > zeroImbalance*zeros[1-side]
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return nil
	case utf8.RuneCount(data) < len(data) && soundPerStray*(len(data)-len(bytes.ToValidUTF8(data, nil))) < len(data)-utf8.RuneCount(data):
		return unicode.UTF8 // UTF-8 with a few stray bytes, which become U+FFFD
	}
	// Windows-1251 decodes anything, so it comes last.
	return charmap.Windows1251
}
