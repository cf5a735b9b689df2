package terms

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// field is one entry of a line: a number, a gap, or a word.
type field struct {
	text string
	pos  source.Pos
}

type line struct {
	fields []field
	goesOn bool // it ends in a separator, as the lines of a wrapped list do
	comma  bool // a bare comma parts two of its fields, and might be a decimal one
	dashed bool // it starts with a dash and a blank, as an item of a list may
	// parted holds the cells that blanks have cut into several fields.
	parted []string
}

func (f field) isGap() bool { return f.text == "_" || f.text == "?" }

func (f field) isNumber() bool { return !f.isWord() }

// isFailedCell recognises what a program leaves where it could not work a number out.
func (f field) isFailedCell() bool {
	return f.text[0] == '#' || slices.Contains([]string{"nan", "n/a", "na", "inf", "infinity", "null", "none", "undefined"}, strings.ToLower(f.text))
}

func (f field) isWord() bool {
	r := []rune(f.text)[0]
	return !f.isGap() && !unicode.IsDigit(r) && !strings.ContainsRune("+-−–—.", r)
}

// readNumbers reads a list, a column under a heading, or a table, of plain numbers.
func (r *reader) readNumbers(text string) (Sequence, error) {
	var errs diagnostic.Errors
	var rows []line
	var s Sequence
	from := r.From
	table, err := r.narrow(text)
	if err != nil {
		return s, err
	}
	text, s.Letter = table.text, table.letter
	if table.note != "" {
		s.Notes = append(s.Notes, Note{Text: table.note})
	}
	headings, last := 0, 0
	for _, l := range r.split(text, &errs) {
		first := l.fields[0]
		// Words before the first number are a heading; "A = [1, 6]" has lost its "A =" already.
		if len(rows) == 0 && first.isWord() && !first.isFailedCell() && (len(l.fields) <= 3 || !slices.ContainsFunc(l.fields[1:], field.isNumber) || l.fields[1].isWord()) {
			headings = len(l.fields)
			if slices.ContainsFunc(l.fields, field.isNumber) {
				s.Notes = append(s.Notes, Note{first.pos.Line, "this line is taken as a heading"})
			}
		} else {
			rows = append(rows, l)
			if last > 0 && first.pos.Line > last+1 && len(l.fields) == 1 && len(s.Notes) < 3 {
				s.Notes = append(s.Notes, Note{last + 1, "a line with no term is passed over; write _ if a term is missing"})
			}
		}
		last = first.pos.Line
	}
	if s.Letter == "" {
		s.Notes = append(s.Notes, doubts(rows)...)
	}
	s.Notes = append(s.Notes, dropUnit(rows)...)
	if len(rows) > 2 && headings == 2 && !slices.ContainsFunc(rows, func(l line) bool { return len(l.fields) != 1 || !l.goesOn }) {
		errs.Add(source.Pos{}, source.Errorf(rows[0].fields[0].pos, "the heading has two columns, and the second is empty"))
	}
	add := func(at int, f field) {
		if f.isGap() {
			return
		}
		if x, err := r.number(f); err != nil {
			errs.Add(f.pos, err)
		} else if err := s.add(at, x.Value(), f.pos); err != nil {
			errs.Add(f.pos, err)
			rows = nil
		}
	}
	indices, err := r.indexColumn(rows, headings)
	if table.indexed {
		indices, err = r.givenIndices(rows)
	}
	if err != nil {
		errs.Add(source.Pos{}, err)
		rows = nil
	}
	s.Indexed = indices != nil
	for i := 0; i < len(rows) && !errs.Full(); i++ {
		if s.Indexed {
			add(indices[i], rows[i].fields[1])
			continue
		}
		for k := 0; rows != nil && k < len(rows[i].fields); k++ {
			add(from, rows[i].fields[k])
			from++
		}
	}
	if len(errs) > 0 {
		return s, errs
	}
	return s, nil
}

// doubts warns of the blanks and dashes that may mean something else in every row.
func doubts(rows []line) (notes []Note) {
	var parted []string
	for _, l := range rows {
		parted = append(parted, l.parted...)
	}
	if len(parted) > 1 && count(parted, mayBeOneNumber) == len(parted) {
		text := fmt.Sprintf("entries such as %q are cut at their blanks, but each may be one number (warning); if so, write 1100 for 1 100, and 3/2 for 1 1/2", shortened(parted[0]))
		notes = append(notes, Note{Text: text})
	}
	if len(rows) > 1 && count(rows, func(l line) bool { return l.dashed }) == len(rows) {
		notes = append(notes, Note{Text: "the dash that starts each line is taken as a minus (warning); if it marks the items of a list, delete it"})
	}
	return notes
}

// dropUnit takes away a word that ends every row, as in "1,5 мм".
func dropUnit(rows []line) []Note {
	if len(rows) < 2 {
		return nil
	}
	unit := rows[0].fields[len(rows[0].fields)-1]
	endsInUnit := func(l line) bool { return len(l.fields) > 1 && l.fields[len(l.fields)-1].text == unit.text }
	if !unit.isWord() || unit.isFailedCell() || count(rows, endsInUnit) < len(rows) {
		return nil
	}
	for k, l := range rows {
		rows[k].fields = l.fields[:len(l.fields)-1]
	}
	return []Note{{Text: fmt.Sprintf("%q ends every line, and is passed over as a unit", shortened(unit.text))}}
}

// givenIndices returns the first column of a table that has been cut down to an index and a value.
func (r *reader) givenIndices(rows []line) (indices []int, _ error) {
	for _, l := range rows {
		x, err := r.number(l.fields[0])
		n, whole := x.Int()
		if err != nil || !whole || len(l.fields) != 2 {
			return nil, source.Errorf(l.fields[0].pos, "expected an index and one number in this row; write _ for a missing term")
		}
		indices = append(indices, n)
	}
	return indices, nil
}

// indexColumn returns the first column if it is the index, and nil for a plain list.
func (r *reader) indexColumn(rows []line, headings int) (indices []int, err error) {
	wrapped := len(rows) > 1 && !slices.ContainsFunc(rows[:len(rows)-1], func(l line) bool { return !l.goesOn })
	pairs := 0
	for _, l := range rows {
		if len(l.fields) == 2 {
			pairs++
		}
	}
	if len(rows) < 2 {
		return nil, nil
	}
	if pairs < len(rows) {
		if at := slices.IndexFunc(rows, func(l line) bool { return len(l.fields) != len(rows[0].fields) || l.comma }); !wrapped && at >= 0 && len(rows) > 2 &&
			!slices.ContainsFunc(rows, func(l line) bool { return len(l.fields) > 3 }) {
			at = max(slices.IndexFunc(rows, func(l line) bool { return l.comma }), at)
			return nil, source.Errorf(rows[at].fields[0].pos, "the lines have different numbers of entries; write decimals with a point, no separator in thousands, and _ for a missing term")
		}
		if width := len(rows[0].fields); !wrapped && width > 2 && len(rows) > width && !slices.ContainsFunc(rows, func(l line) bool { return len(l.fields) != width }) {
			return nil, source.Errorf(rows[0].fields[2].pos, "this table has %d columns; put a heading over them, and name one with --column", width)
		}
		return nil, nil
	}
	evenlySpaced := true
	for i, l := range rows {
		x, err := r.number(l.fields[0])
		n, whole := x.Int()
		if err != nil || !whole || i > 0 && n <= indices[i-1] {
			indices = nil
			break
		}
		indices = append(indices, n)
		evenlySpaced = evenlySpaced && (i < 2 || n-indices[i-1] == indices[1]-indices[0])
	}
	switch {
	case indices != nil && (evenlySpaced && (len(rows) > 2 || !wrapped) || headings >= 2):
		return indices, nil
	case wrapped, slices.ContainsFunc(rows, func(l line) bool { return l.fields[1].isWord() }): // a word is refused as a term
		return nil, nil
	}
	return nil, source.Errorf(rows[0].fields[0].pos, "each line has two numbers, but the first column does not count 1, 2, 3; "+
		"put a heading such as \"n value\" over rising indices, or give one term a line, with a point in decimals")
}
