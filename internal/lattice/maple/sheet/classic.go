package sheet

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/trussform/trussform/internal/source"
)

// A .mws file is nested records, {TAG item …}, whose items are numbers, strings and records.
// Lines are folded anywhere, even inside a name, so their ends mean nothing. The code is the first
// string of each MPLTEXT and XPPEDIT record of a PARA. Bytes are in the author's code page, which
// the file does not name; Windows-1251 is assumed, and matters only in comments and names.

// record is one that is open.
type record struct {
	tag     string
	items   []string // its numbers
	strings int
}

// isCode reports whether the next string of a record is input. An XPPEDIT in the style 18 is a formula in prose.
func (r record) isCode() bool {
	return r.strings == 0 && (r.tag == "MPLTEXT" || r.tag == "XPPEDIT" && (len(r.items) == 0 || r.items[0] != "18"))
}

// readClassic returns the code of each paragraph.
func readClassic(folded []byte) (input []string, _ error) {
	const deepest = 1000
	last := source.Pos{Line: 1 + bytes.Count(folded, []byte("\n")), Col: 1}
	data := bytes.ReplaceAll(bytes.ReplaceAll(folded, []byte("\r"), nil), []byte("\n"), nil)
	var open []record
	var paragraph []byte
	for at := bytes.IndexByte(data, '{'); at < len(data) && len(open) <= deepest; at++ {
		switch top := len(open) - 1; {
		case data[at] == '{':
			tag := word(data[at+1:])
			open, at = append(open, record{tag: tag}), at+len(tag)
		case top < 0 || data[at] == ' ':
		case data[at] == '}':
			if open[top].tag == "PARA" && len(paragraph) > 0 {
				text, _ := charmap.Windows1251.NewDecoder().Bytes(paragraph) // it has a character for every byte
				input, paragraph = append(input, string(text)), nil
			}
			open = open[:top]
		case data[at] == '"':
			text, size := quoted(data[at+1:])
			if open[top].isCode() {
				paragraph = append(paragraph, text...)
			}
			open[top].strings++
			at += size
		default:
			item := word(data[at:])
			if open[top].items == nil {
				open[top].items = []string{item}
			}
			at += max(len(item), 1) - 1
		}
	}
	if len(open) > 0 {
		return nil, source.Errorf(last, "the worksheet is damaged or cut short: a record %s is never closed", open[len(open)-1].tag)
	}
	return input, nil
}

func word(data []byte) string {
	end := bytes.IndexAny(data, ` {}"`)
	if end < 0 {
		end = len(data)
	}
	return strings.Clone(string(data[:end]))
}

// quoted returns the bytes of a string whose opening quote has been read, and how many it takes with its closing one.
func quoted(data []byte) (text []byte, size int) {
	for ; size < len(data) && data[size] != '"'; size++ {
		b, isOctal := octal(data[size:])
		switch {
		case isOctal:
			text, size = append(text, b), size+3
		case data[size] == '\\' && size+1 < len(data):
			size++
			if data[size] == 'n' {
				text = append(text, '\n')
			} else if data[size] == 't' {
				text = append(text, '\t')
			} else if data[size] != '+' { // which guards a blank at the end of a line
				text = append(text, data[size])
			}
		default:
			text = append(text, data[size])
		}
	}
	return text, size + 1
}
