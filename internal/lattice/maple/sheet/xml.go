package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/source"
)

// In a .mw file the code stands in the Text-field elements under an Input, at any depth. A field
// in the style "Maple Input" is code itself; any other is prose, but for its executable Equations.

// element is what an open element means for the text inside it.
type element struct {
	inInput bool
	isCode  bool
	escaped bool // its bytes beyond ASCII are in octal
}

func attribute(e xml.StartElement, name string) string {
	at := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name })
	if at < 0 {
		return ""
	}
	return e.Attr[at].Value
}

// readXML returns the code of each field.
func readXML(data []byte) (input []string, _ error) {
	const deepest = 1000 // elements; sections nest a few deep
	decoder := xml.NewDecoder(bytes.NewReader(source.ToUTF8(bytes.TrimLeft(data, "\ufeff"))))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	open, room := []element{{}}, maxInput
	var field strings.Builder
	for {
		token, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		pos, outer := source.Pos{Line: line, Col: 1}, open[len(open)-1]
		if errors.Is(err, io.EOF) && len(open) == 1 {
			return input, nil
		} else if err != nil {
			return nil, source.Errorf(pos, "the worksheet is damaged or cut short: %v", err)
		}
		code := ""
		switch t := token.(type) {
		case xml.StartElement:
			open = append(open, enter(outer, t))
			if t.Name.Local == "Equation" && outer.inInput && attribute(t, "executable") == "true" {
				code, err = readEquation(attribute(t, "display"), room)
			}
		case xml.EndElement:
			open = open[:max(1, len(open)-1)]
			if t.Name.Local == "Text-field" && field.Len() > 0 {
				input = append(input, field.String())
				field.Reset()
			}
		case xml.CharData:
			if outer.isCode {
				code = unescape(string(t), outer.escaped)
			}
		}
		room -= len(code)
		if err == nil && (room < 0 || len(open) > deepest) {
			err = errTooLarge
		}
		if err != nil {
			return nil, source.Errorf(pos, "%v", err)
		}
		field.WriteString(code)
	}
}

func enter(outer element, e xml.StartElement) element {
	style := attribute(e, "style")
	inner := element{inInput: outer.inInput && e.Name.Local != "Output" || e.Name.Local == "Input"}
	switch e.Name.Local {
	case "Text-field":
		inner.isCode = inner.inInput && style == "Maple Input"
	case "Font":
		inner.isCode = inner.inInput && (style == "Maple Input" || outer.isCode && style != "Text")
		inner.escaped = outer.escaped || attribute(e, "encoding") == "UTF-8"
	}
	return inner
}

func unescape(text string, escaped bool) string {
	var b strings.Builder
	for k := 0; k < len(text); k++ {
		c, isOctal := octal(text[k:])
		if escaped && isOctal {
			k += 3
		} else {
			c = text[k]
		}
		b.WriteByte(c)
	}
	return strings.ToValidUTF8(b.String(), "\ufffd")
}
