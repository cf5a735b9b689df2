package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/textfile"
)

// In a .mw file the code stands in the Text-field elements under an Input, at any depth. A field
// in the style "Maple Input" is code itself; any other is prose, but for its executable Equations.
// A Label in code refers to the result of the Group that has it as its labelreference.

// element is what an open element means for the text inside it.
type element struct {
	inInput bool
	isCode  bool
	escaped bool  // its bytes beyond ASCII are in octal
	label   Label // of a group
}

func attribute(e xml.StartElement, name string) string {
	at := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name })
	if at < 0 {
		return ""
	}
	return e.Attr[at].Value
}

// readXML returns the code of each field, and the labels.
func readXML(data []byte) (input []string, labels []Label, _ error) {
	const deepest = 1000 // elements; sections nest a few deep
	decoder := xml.NewDecoder(bytes.NewReader(textfile.ToUTF8(bytes.TrimLeft(data, "\ufeff"))))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	open, room, lines := []element{{}}, maxInput, 0
	names := strings.NewReplacer(strings.Fields(greek)...)
	var field strings.Builder
	for {
		token, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		pos, outer := source.Pos{Line: line, Col: 1}, open[len(open)-1]
		if errors.Is(err, io.EOF) && len(open) == 1 {
			return input, labels, nil
		} else if err != nil {
			return nil, nil, source.Errorf(pos, "the worksheet is damaged or cut short: %v", err)
		}
		code := ""
		switch t := token.(type) {
		case xml.StartElement:
			inner := enter(outer, t)
			if reference := attribute(t, "labelreference"); reference != "" {
				inner.label = Label{Name: LabelPrefix + reference, FirstLine: lines + 1}
			}
			open = append(open, inner)
			code, err = codeOf(t, outer, room)
		case xml.EndElement:
			open = open[:max(1, len(open)-1)]
			if t.Name.Local == "Text-field" && field.Len() > 0 {
				input = append(input, field.String())
				lines += 1 + strings.Count(field.String(), "\n")
				field.Reset()
			}
			if outer.label.Name != "" {
				outer.label.LastLine = lines
				labels = append(labels, outer.label)
			}
		case xml.CharData:
			if outer.isCode {
				code = names.Replace(unescape(string(t), outer.escaped))
			}
		}
		room -= len(code)
		if err == nil && (room < 0 || len(open) > deepest) {
			err = errTooLarge
		}
		if err != nil {
			return nil, nil, source.Errorf(pos, "%v", err)
		}
		field.WriteString(code)
	}
}

// codeOf returns the code that an element stands for, apart from the text inside it.
func codeOf(e xml.StartElement, outer element, room int) (string, error) {
	name, executable := e.Name.Local, attribute(e, "executable")
	isRun := outer.inInput && executable == "true"
	switch {
	case name == "Equation" && isRun && attribute(e, "display") == "" && attribute(e, "input-equation") != "":
		return " " + unreadable(name) + "; ", nil
	case name == "Equation" && isRun:
		return readEquation(attribute(e, "display"), room)
	case name == "Label" && (isRun || outer.isCode && executable == ""):
		return " " + LabelPrefix + attribute(e, "label") + " ", nil
	case outer.isCode && name != "Font" && name != "Equation" && executable != "false":
		return " " + unreadable(name) + " ", nil
	}
	return "", nil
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
