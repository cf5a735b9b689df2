// Package terms reads a sequence as people paste it: a list, a column, or a table.
package terms

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/source"
)

// Limits on a sequence.
const (
	MaxTerms = 10000
	MaxIndex = 100000 // of a term, in size
)

// Sequence is what was read.
type Sequence struct {
	Terms []recurrence.Term
	// Indexed says that the text gave the index of each term, in a column of its own.
	Indexed bool
	// Letter is the heading of that column, if it is a usual name of an index.
	Letter string
	// Notes says what was assumed about lines that might have been terms.
	Notes []string
}

// field is one entry of a line: a number, a gap, or a word.
type field struct {
	text string
	pos  source.Pos
}

type line struct {
	fields []field
	goesOn bool // it ends in a separator, as the lines of a wrapped list do
	comma  bool // a bare comma parts two of its fields, and might be a decimal one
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

// Read reads a list, a column under a heading, or a table. Column, if not empty, is the heading or the
// number of the one to read. Terms with no index count from the given one. File names the text in messages.
func Read(file, text, column string, from int) (Sequence, error) {
	var errs source.Errors
	var rows []line
	var s Sequence
	table, err := narrow(text, column)
	if err != nil {
		errs.Add(source.Pos{}, err)
		return s, errs.In(file)
	}
	text, s.Letter = table.text, table.letter
	if table.note != "" {
		s.Notes = append(s.Notes, file+": "+table.note)
	}
	headings, last := 0, 0
	for _, l := range split(text, &errs) {
		first := l.fields[0]
		// Words before the first number are a heading; "A = [1, 6]" has lost its "A =" already.
		if len(rows) == 0 && first.isWord() && !first.isFailedCell() && (len(l.fields) <= 3 || !slices.ContainsFunc(l.fields[1:], field.isNumber) || l.fields[1].isWord()) {
			headings = len(l.fields)
			if slices.ContainsFunc(l.fields, field.isNumber) {
				s.Notes = append(s.Notes, fmt.Sprintf("%s:%d: this line is taken as a heading", file, first.pos.Line))
			}
		} else {
			rows = append(rows, l)
			if last > 0 && first.pos.Line > last+1 && len(l.fields) == 1 && len(s.Notes) < 3 {
				s.Notes = append(s.Notes, fmt.Sprintf("%s:%d: a line with no term is passed over; write _ if a term is missing", file, last+1))
			}
		}
		last = first.pos.Line
	}
	if len(rows) > 2 && headings == 2 && !slices.ContainsFunc(rows, func(l line) bool { return len(l.fields) != 1 || !l.goesOn }) {
		errs.Add(source.Pos{}, source.Errorf(rows[0].fields[0].pos, "the heading has two columns, and the second is empty"))
	}
	add := func(at int, f field) {
		if len(s.Terms) == MaxTerms || max(at, -at) > MaxIndex {
			errs.Add(f.pos, source.Errorf(f.pos, "the sequence is beyond the limit of %d terms, with indices up to %d", MaxTerms, MaxIndex))
			rows = nil
		} else if x, err := number(f); err != nil && !f.isGap() {
			errs.Add(f.pos, err)
		} else if err == nil {
			s.Terms = append(s.Terms, recurrence.Term{At: at, Value: x})
		}
	}
	indices, err := indexColumn(rows, headings)
	if table.indexed {
		indices, err = givenIndices(rows)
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
	slices.SortFunc(s.Terms, func(a, b recurrence.Term) int { return cmp.Compare(a.At, b.At) })
	if len(errs) == 0 && len(s.Terms) == 0 {
		errs.Add(source.Pos{}, source.Errorf(source.Pos{Line: 1, Col: 1}, "there are no terms"))
	}
	return s, errs.In(file)
}

// givenIndices returns the first column of a table that has been cut down to an index and a value.
func givenIndices(rows []line) (indices []int, _ error) {
	for _, l := range rows {
		x, err := number(l.fields[0])
		n, whole := x.Int()
		if err != nil || !whole || len(l.fields) != 2 {
			return nil, source.Errorf(l.fields[0].pos, "expected an index and one number in this row; write _ for a missing term")
		}
		indices = append(indices, n)
	}
	return indices, nil
}

// indexColumn returns the first column if it is the index, and nil for a plain list.
func indexColumn(rows []line, headings int) (indices []int, err error) {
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
		x, err := number(l.fields[0])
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
	case wrapped:
		return nil, nil
	}
	return nil, source.Errorf(rows[0].fields[0].pos, "each line has two numbers, but the first column does not count 1, 2, 3; "+
		"put a heading such as \"n value\" over rising indices, or give one term a line, with a point in decimals")
}

func split(text string, errs *source.Errors) (lines []line) {
	// A label before the list, a trailing ellipsis, and spaces that group thousands.
	label := regexp.MustCompile(`^\s*>?\s*\pL[^=:,;]*(:=|=|:)`)
	grouped := regexp.MustCompile(`^[-−–]?\d{1,3}([ \x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d+)?$`)
	decimalComma := regexp.MustCompile(`^[-+−–]?\d+,\d+([eE][-+]?\d+)?$`)
	failedCell := regexp.MustCompile(`#[\p{Lu}/0]+[!?]|#N/A|#Н/Д`)
	bracketed := regexp.MustCompile(`^[\s"]*\([\d.,]+\)[\s"]*$`)
	fraction := regexp.MustCompile(`\s*/\s*`)
	// Where semicolons or tabs part the entries, a comma inside one is a decimal comma.
	hard := strings.Contains(strings.TrimRight(text, "; \t\n"), ";") || regexp.MustCompile(`\d\t+[-−–\d]`).MatchString(text)
	number := 0
	for raw := range strings.SplitSeq(text, "\n") {
		number++
		if !failedCell.MatchString(raw) {
			raw, _, _ = strings.Cut(raw, "#")
		}
		runes := []rune(raw)
		start := len([]rune(label.FindString(raw)))
		var l line
		for quoted := false; start < len(runes); {
			end := start
			for ; end < len(runes) && (quoted || !strings.ContainsRune(";\t|", runes[end]) && (hard || runes[end] != ',')); end++ {
				quoted = quoted != (runes[end] == '"')
			}
			cell := strings.TrimFunc(string(runes[start:end]), isPadding)
			pos := source.Pos{Line: number, Col: start + 1 + max(0, slices.IndexFunc(runes[start:end], func(r rune) bool { return !isPadding(r) }))}
			alone := start == 0 && end == len(runes)
			if bracketed.MatchString(string(runes[start:end])) {
				errs.Add(pos, source.Errorf(pos, "brackets round a number may mean that it is negative; write it with its sign"))
			}
			if grouped.MatchString(cell) && (hard || alone && !strings.Contains(cell, " ")) {
				cell = strings.Join(strings.Fields(cell), "")
			}
			if decimalComma.MatchString(cell) {
				if _, digits, _ := strings.Cut(cell, ","); len(digits) == 3 && !hard {
					errs.Add(pos, source.Errorf(pos, "%q may be a decimal or thousands; write it with a point, or with no separator", cell))
				}
				cell = strings.Replace(cell, ",", ".", 1)
			}
			if strings.Contains(cell, "/") {
				cell = fraction.ReplaceAllString(cell, "/")
			}
			for word := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ',' || isPadding(r) }) {
				word = strings.TrimRight(word, ".…:")
				if word != "" {
					l.fields = append(l.fields, field{word, pos})
				}
				pos.Col += len([]rune(word)) + 1
			}
			l.comma = l.comma || end > 0 && end+1 < len(runes) && runes[end] == ',' && unicode.IsDigit(runes[end-1]) && unicode.IsDigit(runes[end+1])
			start = end + 1
		}
		trimmed := strings.TrimSpace(raw)
		l.goesOn = strings.HasSuffix(trimmed, ",") || strings.HasSuffix(trimmed, ";")
		if len(l.fields) > 0 && strings.Trim(trimmed, "-|:= ") != "" && !strings.HasPrefix(trimmed, "```") {
			lines = append(lines, l)
		}
	}
	return lines
}

func isPadding(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune(`()[]{}<>"'$`, r)
}

func number(f field) (rational.Rat, error) {
	n, err := expr.Parse(f.text)
	if err == nil && len(n.FreeNames()) == 0 && n.Op != expr.Add {
		var v rational.Value
		v, err = new(expr.Env).Eval(n)
		if err == nil && v.Size() == 0 {
			return v.Coef(), nil
		}
	}
	text := string([]rune(f.text)[:min(40, len([]rune(f.text)))])
	if err != nil && (n == nil || len(n.FreeNames()) == 0) && !f.isWord() {
		return rational.Rat{}, source.Errorf(f.pos, "%q is not a rational number: %v", text, err)
	}
	return rational.Rat{}, source.Errorf(f.pos, "%q is not a rational number, such as 5, -3/4 or 0.25; write _ for a missing term", text)
}
