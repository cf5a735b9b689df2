package terms

import (
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// The index of a table is told by its heading, and failing that by its even steps. Its rows may come in any order.

// A spreadsheet may show the index 1 as 1.0, 1,00 or 1.0E+00. Three zeros after a comma may be thousands.
var wholeCell = regexp.MustCompile(`^([-+−]?)(\d+(\.\d*|,\d\d?)?([eE]\+?\d\d?)?)$`)

// wholeNumber reads a cell that may be an index.
func wholeNumber(cell string) (int, bool) {
	m := wholeCell.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	x, err := notation.ParseNumber(strings.Replace(strings.TrimSuffix(m[2], "."), ",", ".", 1))
	return integer(m[1] + x.String()), err == nil && x.IsInt()
}

// letter returns the heading of a column, if that is a usual name of an index.
func (t table) letter(column int) string {
	if column < 0 || column >= len(t.heading) || !slices.Contains([]string{"n", "k", "m", "i", "j"}, typo.Latin(t.heading[column])) {
		return ""
	}
	return typo.Latin(t.heading[column])
}

// indices returns the numbers of a column. The error is for a row whose cell cannot be an index.
func (t table) indices(column int) (list []int, _ error) {
	seen := map[int]bool{}
	for row, line := range t.lines {
		pos := source.Pos{Line: line + 1, Col: 1}
		n, ok := wholeNumber(t.cell(row, column))
		if !ok {
			return nil, source.Errorf(pos, "the index in column %s must be a whole number, and is %q", t.name(column), t.cell(row, column))
		}
		if seen[n] {
			return nil, source.Errorf(pos, "the index %s = %d comes twice", t.name(column), n)
		}
		seen[n] = true
		list = append(list, n)
	}
	return list, nil
}

// isEven reports whether a column has whole numbers in equal steps, once they are sorted.
func (t table) isEven(column int) bool {
	list, err := t.indices(column)
	slices.Sort(list)
	for k := 2; k < len(list); k++ {
		if list[k]-list[k-1] != list[1]-list[0] {
			return false
		}
	}
	return err == nil
}

// index returns the column of indices among some, or −1.
func (t table) index(columns []int) (int, error) {
	for _, letters := range []string{"nkm", "ij"} { // i is often just the number of the row
		for _, column := range columns {
			letter := t.letter(column)
			isConstant := !slices.ContainsFunc(t.rows, func(row []string) bool { return column >= len(row) || row[column] != t.cell(0, column) })
			// Further right, a column of k or m may well hold the values.
			mayBeValues := column != columns[0] && letter != "n" && !t.isEven(column)
			if letter != "" && strings.Contains(letters, letter) && !isConstant && !mayBeValues {
				_, err := t.indices(column)
				return column, err
			}
		}
	}
	if len(columns) > 0 && (t.counts(columns[0]) || len(t.heading) > 1 && t.isEven(columns[0])) {
		return columns[0], nil
	}
	return -1, nil
}
