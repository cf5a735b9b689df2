package sheet

import (
	"encoding/base64"
	"errors"
	"strings"
)

// 2-D input is a tree of calls to MathML's elements, written in Maple's own notation for objects:
//
//	-  name arguments     a call
//	6  N objects          a sequence of N − 1
//	/  name value         an attribute
//	Q  text object        a string; the object means nothing here
//	%  text G             a name
//	I  text G object      a name, and its module
//	F  K                  the K-th object again, counting each when its tag is read
//
// A number below 58 is one character from '!'. A larger one has digits to the base 16, the least
// first, from '['; the last digit is from 'k'. A text is its length and its characters, among
// which '|' and a number is the one with that code.

// maxDepth bounds the nesting of objects; real input has a few tens.
const maxDepth = 500

var (
	errDamaged  = errors.New("a formula of 2-D input is damaged, or in a form that is not known")
	errTooLarge = errors.New("the input is larger or deeper than the limit")
)

type object struct {
	tag   byte
	text  string
	parts []*object
}

type objectReader struct {
	data  []byte
	table []*object // nil for one that is still being read
	err   error
}

func decodeObject(payload string) (*object, error) {
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(payload), ""), "="))
	if err != nil {
		return nil, errDamaged
	}
	r := &objectReader{data: data}
	top := r.object(0)
	if r.err == nil && len(strings.TrimSpace(string(r.data))) > 0 {
		r.err = errDamaged
	}
	return top, r.err
}

func (r *objectReader) byte() byte {
	if len(r.data) == 0 || r.err != nil {
		r.fail(errDamaged)
		return '!'
	}
	b := r.data[0]
	r.data = r.data[1:]
	return b
}

func (r *objectReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *objectReader) number() (n int) {
	const mostDigits = 7
	for shift := 0; shift < 4*mostDigits; shift += 4 {
		switch b := r.byte(); {
		case shift == 0 && b >= '!' && b <= 'Z':
			return int(b - '!')
		case b >= '[' && b <= 'j':
			n += int(b-'[') << shift
		case b >= 'k' && b <= 'z':
			return n + int(b-'k')<<shift
		default:
			r.fail(errDamaged)
		}
	}
	r.fail(errDamaged)
	return 0
}

func (r *objectReader) text() string {
	var b strings.Builder
	for left := r.number(); left > 0 && r.err == nil; left-- {
		if c := r.byte(); c == '|' {
			b.WriteRune(rune(r.number()))
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}

func (r *objectReader) object(depth int) *object {
	o := &object{tag: r.byte()}
	if depth > maxDepth {
		r.fail(errTooLarge)
	}
	if r.err != nil {
		return o
	}
	if o.tag == 'F' {
		if k := r.number(); k >= 1 && k <= len(r.table) && r.table[k-1] != nil {
			return r.table[k-1]
		}
		r.fail(errDamaged)
		return o
	}
	place, parts := len(r.table), 0
	r.table = append(r.table, nil)
	switch o.tag {
	case '-', '/':
		parts = 2
	case '6':
		parts = r.number() - 1
	case 'Q':
		o.text, parts = r.text(), 1
	case '%', 'I':
		o.text = r.text()
		if r.byte() != 'G' {
			r.fail(errDamaged)
		}
		if o.tag == 'I' {
			parts = 1
		}
	default:
		r.fail(errDamaged)
	}
	for ; parts > 0 && r.err == nil; parts-- {
		o.parts = append(o.parts, r.object(depth+1))
	}
	r.table[place] = o
	return o
}
