// Package sheet takes the input out of Maple's own files, .mw and .mws, and leaves their prose,
// output and pictures. The forms are not documented; what is known of them was learnt from
// public worksheets of Maple 13 to 2022, and nothing here was tried in Maple itself.
package sheet

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/textfile"
)

// Limits. They are round numbers: ten megabytes of plots are ordinary, and the input is typed by hand.
const (
	MaxBytes = 256 << 20
	maxInput = textfile.MaxBytes
)

// Text is the statements of a worksheet.
type Text struct {
	Text string
	// OnlyInput says that it came from one of Maple's files, and so has no prose or output.
	OnlyInput bool
	// Labels are those to which the text refers.
	Labels []Label
}

// LabelPrefix starts the name that stands for a reference to the label of an equation.
const LabelPrefix = "label_"

// Label says which lines of the text are the group of statements whose result has a name.
type Label struct {
	Name                string
	FirstLine, LastLine int
}

// Read returns the text of a worksheet in any form, which it tells by content. Name is for messages.
func Read(name string, r io.Reader) (Text, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return Text{}, err
	}
	if len(data) > MaxBytes {
		return Text{}, &source.Error{File: name, Pos: source.Pos{Line: 1, Col: 1}, Msg: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxBytes>>20)}
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) || bytes.IndexByte(data[:min(len(data), 2)], 0) >= 0 {
		data = textfile.ToUTF8(data) // an editor has saved it again
	}
	head := bytes.TrimLeft(data, "\ufeff \t\r\n")
	head = head[:min(len(head), 4096)]
	var input []string
	var labels []Label
	switch {
	case bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("<Worksheet")):
		input, labels, err = readXML(data)
	case bytes.HasPrefix(head, []byte("{VERSION")):
		input, err = readClassic(data)
	case bytes.HasPrefix(head, []byte("SQLite format")), bytes.HasPrefix(head, []byte("PK\x03\x04")):
		err = source.Errorf(source.Pos{Line: 1, Col: 1}, "this is a workbook or an archive; save the worksheet in it as .mw")
	default:
		text, err := textfile.Decode(name, data)
		return Text{Text: text}, err
	}
	if err != nil {
		return Text{}, diagnostic.Errors{source.At(source.Pos{Line: 1, Col: 1}, err)}.In(name)
	}
	text, err := textfile.Decode(name, []byte(strings.Join(input, "\n")))
	return Text{text, true, referredTo(labels, text)}, err
}

// referredTo returns the labels that a text uses. One that two groups have stands for neither.
func referredTo(labels []Label, text string) (used []Label) {
	isUsed, groups := map[string]bool{}, map[string]int{}
	for _, name := range regexp.MustCompile(LabelPrefix+`\w+`).FindAllString(text, -1) {
		isUsed[name] = true
	}
	for _, label := range labels {
		groups[label.Name]++
	}
	return slices.DeleteFunc(labels, func(label Label) bool { return !isUsed[label.Name] || groups[label.Name] > 1 })
}

// octal returns the byte that a backslash and three digits at the start of s stand for.
func octal[S string | []byte](s S) (b byte, ok bool) {
	if len(s) < len(`\000`) || s[0] != '\\' || s[1] > '3' {
		return 0, false
	}
	for k := 1; k <= 3; k++ {
		if s[k] < '0' || s[k] > '7' {
			return 0, false
		}
		b = 8*b + s[k] - '0'
	}
	return b, true
}
