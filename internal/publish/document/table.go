package document

import (
	"slices"
	"unicode/utf8"
)

// cells returns the head and the rows as strings, and the width of each column.
func (t Table) cells(render func(Line) string) (cells [][]string, widths []int) {
	widths = make([]int, len(t.Head))
	for _, row := range append([][]Line{t.Head}, t.Rows...) {
		texts := make([]string, len(row))
		for k, cell := range row {
			texts[k] = render(cell)
			widths[k] = max(widths[k], utf8.RuneCountInString(texts[k]))
		}
		cells = append(cells, texts)
	}
	return cells, widths
}

// numeric reports whether a column is mostly plain numbers, which are set flush right.
func (t Table) numeric(column int) bool {
	const sampled = 8 // rows; arbitrary, since a column is of one kind but for a few cells
	numbers := 0
	for _, row := range t.Rows[:min(len(t.Rows), sampled)] {
		if cell := row[column]; len(cell) == 1 && cell[0].Math != nil && len(cell[0].Math.FreeNames()) == 0 {
			numbers++
		}
	}
	return 2*numbers > min(len(t.Rows), sampled)
}

// group is the columns from one place up to another, and the name over them.
type group struct {
	name     string
	from, to int
}

func (t Table) groups() (list []group) {
	for k, name := range t.Over {
		if k == 0 || name != t.Over[k-1] {
			list = append(list, group{name: name, from: k})
		}
		list[len(list)-1].to = k + 1
	}
	return list
}

// flat returns the table with the names in its headings, for formats with one row of them.
func (t Table) flat() Table {
	t.Head = slices.Clone(t.Head)
	for k, name := range t.Over {
		if name != "" {
			t.Head[k] = append(Plain(name+" "), t.Head[k]...)
		}
	}
	t.Over = nil
	return t
}

// columns returns the table of the first column and those from one place up to another.
func (t Table) columns(from, to int) Table {
	pick := func(row []Line) []Line { return append([]Line{row[0]}, row[from:to]...) }
	part := Table{Head: pick(t.Head)}
	if t.Over != nil {
		part.Over = append([]string{t.Over[0]}, t.Over[from:to]...)
	}
	for _, row := range t.Rows {
		part.Rows = append(part.Rows, pick(row))
	}
	return part
}

// halves cuts a table of three columns or more in two, between groups if it can. The first has the caption.
func (t Table) halves() (first, second Table) {
	half := (len(t.Head) + 1) / 2
	if groups := t.groups(); len(groups) > 2 && groups[(len(groups)+1)/2].from > 1 {
		half = groups[(len(groups)+1)/2].from
	}
	first = t.columns(1, half)
	first.Number, first.Caption = t.Number, t.Caption
	return first, t.columns(half, len(t.Head))
}
