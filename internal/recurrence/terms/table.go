package terms

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// A table with more than an index and a value, or with an empty cell, is cut down to those two
// columns, line for line. The reader of plain lists then takes it.

// table is a text in cells.
type table struct {
	heading []string
	rows    [][]string
	lines   []int // of the rows, from 0
	width   int
	// rewritten says that the cells are LaTeX, which only this reader knows.
	rewritten bool
}

// isNumeric reports whether a cell is meant as a number. One that is not quite one is refused later.
func isNumeric(cell string) bool {
	f := field{text: strings.Trim(cell, "()")}
	isText := func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' }
	return f.text != "" && (f.isFailedCell() || !f.isWord() && !strings.ContainsFunc(f.text, isText))
}

// cells cuts a line at a separator that is outside quotes. A blank stands for any run of blanks.
func (c commas) cells(line string, separator rune) (list []string) {
	if separator == ' ' {
		return strings.Fields(line)
	}
	if separator == '|' {
		line = strings.Trim(strings.TrimSpace(line), "|")
	}
	if separator == '&' {
		line = strings.TrimSuffix(strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(line), `\hline`)), `\\`)
	}
	quoted, start := false, 0
	text := []rune(line + string(separator))
	for at, r := range text {
		quoted = quoted != (r == '"')
		if r == separator && (r != ',' || c.partsAt(text, at)) && (!quoted || at == len(text)-1) {
			list = append(list, strings.TrimFunc(string(text[start:at]), func(r rune) bool { return isPadding(r) && r != '(' && r != ')' }))
			start = at + 1
		}
	}
	return list
}

// readTable returns the text as a table, if its lines have the look of one.
func (c commas) readTable(lines []string) (t table, ok bool) {
	separator := ' '
	for _, candidate := range ",&|;\t" {
		having := 0
		for _, line := range lines {
			if strings.ContainsRune(line, candidate) && (candidate != ',' || len(c.cells(line, ',')) > 1) {
				having++
			}
		}
		if 2*having > len(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return strings.TrimSpace(line) == "" })) {
			separator = candidate
		}
	}
	t.rewritten = separator == '&'
	fraction := regexp.MustCompile(`^(-?)\\[dt]?frac\{(\d+)\}\{(\d+)$`) // the last brace has gone as padding
	for k, line := range lines {
		row := c.cells(line, separator)
		for i := 0; i < len(row) && t.rewritten; i++ {
			row[i] = fraction.ReplaceAllString(row[i], "$1$2/$3")
		}
		switch {
		case strings.Trim(line, "-|:=;,\t ") == "" || strings.HasPrefix(strings.TrimSpace(line), "# ") || strings.HasPrefix(line, "```") || strings.HasPrefix(line, `\`):
		case t.rows == nil && !slices.ContainsFunc(row, isNumeric):
			t.heading = row
		default:
			t.rows, t.lines, t.width = append(t.rows, row), append(t.lines, k), max(t.width, len(row))
		}
	}
	if separator == ' ' && !t.isAligned() {
		return t, false
	}
	// A list that is wrapped over lines has no heading, and its first entries do not count.
	hasHeading := len(t.heading) > 1 && (len(t.heading) >= t.width || separator == ' ')
	return t, len(t.rows) > 1 && t.width > 1 && (hasHeading || len(t.rows) > len(t.numeric()) && len(t.rows) > 2 && t.counts(0))
}

// isAligned reports whether blanks alone can part the columns: no row but a bare index lacks a number.
func (t table) isAligned() bool {
	if !slices.ContainsFunc(t.rows, func(row []string) bool { return len(row) != len(t.heading) }) {
		return true
	}
	var counts []int
	for _, row := range t.rows {
		numbers := slices.IndexFunc(append(slices.Clone(row), ""), func(cell string) bool { return !isNumeric(cell) })
		if numbers != 1 || len(row) > 1 || !t.counts(0) {
			counts = append(counts, numbers)
		}
	}
	return len(slices.Compact(counts)) == 1
}

func (t table) cell(row, column int) string {
	if column < len(t.rows[row]) {
		return t.rows[row][column]
	}
	return ""
}

// numeric returns the columns in which numbers outnumber words.
func (t table) numeric() (columns []int) {
	for column := range t.width {
		balance := 0
		for row := range t.rows {
			if cell := t.cell(row, column); isNumeric(cell) {
				balance++
			} else if cell != "" || column > 0 && !isNumeric(t.cell(row, column-1)) && t.cell(row, column-1) != "" {
				balance--
			}
		}
		if balance > 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// counts reports whether a column rises in equal whole steps, or rises under the name of an index.
func (t table) counts(column int) bool {
	isNamed := column < len(t.heading) && slices.Contains([]string{"n", "k", "m", "i", "№"}, t.heading[column])
	var indices []int
	for row := range t.rows {
		n, ok := wholeNumber(t.cell(row, column))
		if !ok || row > 0 && n <= indices[row-1] || row > 1 && !isNamed && n-indices[row-1] != indices[1]-indices[0] {
			return false
		}
		indices = append(indices, n)
	}
	return true
}

func (t table) name(column int) string {
	if column < len(t.heading) && t.heading[column] != "" && slices.Index(t.heading, t.heading[column]) == column {
		return t.heading[column]
	}
	return strconv.Itoa(column + 1)
}

// narrowed is a text with no more than an index and a value in a line.
type narrowed struct {
	text, note string
	// indexed says that each line starts with its index, and letter is the name of that, if it has a usual one.
	indexed bool
	letter  string
}

// narrow keeps only the index and the wanted column of a table, which is named by its heading or
// its number. Any other text comes back as it is.
func (r *reader) narrow(text string) (narrowed, error) {
	wanted := r.Column
	lines := strings.Split(text, "\n")
	t, isTable := r.readTable(lines)
	top := source.Pos{Line: 1, Col: 1}
	if !isTable && wanted != "" && !(len(t.heading) == 1 && t.heading[0] == wanted) {
		return narrowed{}, source.Errorf(top, "this is not a table, so it has no column %q", wanted)
	}
	hasEmptyCell := slices.ContainsFunc(t.rows, func(row []string) bool { return len(row) < 2 || row[1] == "" })
	numeric := t.numeric()
	if !isTable || wanted == "" && (len(numeric) == 0 || len(numeric) == 1 && t.counts(numeric[0]) && hasEmptyCell) {
		return narrowed{text: text}, nil
	}
	column := t.named(wanted)
	index := -1
	if len(numeric) > 1 {
		var err error
		index, err = t.index(slices.DeleteFunc(slices.Clone(numeric), func(c int) bool { return wanted != "" && c == column && t.letter(c) != "" && c != numeric[0] }))
		if err != nil {
			return narrowed{}, err
		}
	}
	// Two plain columns need no cutting. With no heading, they may even be a list of decimals.
	if wanted == "" && t.width == 2 && len(numeric) == 2 && !hasEmptyCell && index <= 0 && (index < 0 || t.counts(0) && !t.rewritten) {
		plain := narrowed{text: text, letter: t.letter(0)}
		if len(t.heading) == 2 && plain.letter == "" {
			plain.note = t.describe(0, 1)
		}
		return plain, nil
	}
	column, err := t.choose(slices.DeleteFunc(numeric, func(c int) bool { return c == index }), wanted)
	if err != nil {
		return narrowed{}, err
	}
	if index == column {
		index = -1
	}
	return narrowed{t.keep(len(lines), index, column), t.describe(index, column), index >= 0, t.letter(index)}, nil
}

// named returns the column that has a heading or a number, or −1.
func (t table) named(wanted string) int {
	column := slices.Index(t.heading, wanted)
	if number, err := strconv.Atoi(wanted); err == nil && column < 0 {
		return number - 1
	}
	return column
}

// choose returns the wanted column, or else the only one of those that hold values.
func (t table) choose(values []int, wanted string) (int, error) {
	var names []string
	for _, column := range values {
		names = append(names, t.name(column))
	}
	top := source.Pos{Line: t.lines[0] + 1, Col: 1}
	switch column := t.named(wanted); {
	case wanted == "" && len(values) == 1:
		return values[0], nil
	case wanted == "":
		return 0, source.Errorf(top, "this table has %d columns of values; name one with --column: %s", len(names), strings.Join(names, ", "))
	case column < 0 || column >= t.width:
		return 0, source.Errorf(top, "the table has no column %q%s", wanted, typo.Choices(wanted, names))
	default:
		return column, nil
	}
}

func (t table) keep(lines, index, column int) string {
	kept := make([]string, lines)
	for row, line := range t.lines {
		kept[line] = t.cell(row, column)
		if kept[line] == "" || strings.Trim(kept[line], "-–—") == "" {
			kept[line] = "_"
		}
		kept[line] = `"` + kept[line] + `";`
		if index >= 0 {
			kept[line] = t.cell(row, index) + ";" + strings.TrimSuffix(kept[line], ";")
		}
	}
	return strings.Join(kept, "\n")
}

func (t table) describe(index, column int) string {
	if index < 0 {
		return fmt.Sprintf("the terms are taken from column %s, and numbered in the order of the rows", t.name(column))
	}
	return fmt.Sprintf("the terms are taken from column %s, and their indices from column %s", t.name(column), t.name(index))
}
