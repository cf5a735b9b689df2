package terms

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/source"
)

// errNumbers says that the terms of a text are plain numbers with no labels, which have their own reader.
var errNumbers = errors.New("the terms are numbers")

// layout is the terms of a text of formulas, before they are parsed.
type layout struct {
	terms, definitions []labelled
	notes              []Note
}

var (
	formulaSign = regexp.MustCompile(`[*^+√·×⋅\\/(]|\d\s?\pL|\pL\s*[-−]\s*\pL`)
	shortName   = regexp.MustCompile(`^[-−]?\s*\pL(_?\{?\d\}?)?$`)
	rootOrPi    = regexp.MustCompile(`√|\\sqrt|\\pi`)
	withRemark  = regexp.MustCompile(`^[-−]?[\d.,/]+\s+[-−]?[\d.,/]+([eE][-+]?\d+)?\s+[^*^+]*$`)
	countedLine = regexp.MustCompile(`^(\d+)(?:\.0*)?\s+([^-−–—+*/^\s]|[-−–]\S)`)
	plainName   = regexp.MustCompile(`^\\?\pL[\pL\d]*(_+\{?\w+\}?|\[\d+\])?$`)
)

// isProse reports whether a text has a word that is no name of a function or of a letter, and no star or power.
func isProse(text string) bool {
	return !strings.ContainsAny(spelled(text), `*^\`) && slices.ContainsFunc(wordsOf(text), func(w word) bool {
		return wordLike.MatchString(w.stem) && !w.isGreek() && !isFunction(w.stem)
	})
}

// isFormula reports whether a cell is meant as a formula, and not as a number or a remark.
func isFormula(cell string) bool {
	if isNumeric(cell) && !strings.ContainsAny(cell, `√*^`) || withRemark.MatchString(cell) {
		return false
	}
	text := spelled(cell)
	hasSymbol := len(wordsOf(cell)) > 0 || rootOrPi.MatchString(text)
	return hasSymbol && (formulaSign.MatchString(text) || shortName.MatchString(text)) && !isProse(cell)
}

func count[T any](list []T, test func(T) bool) (n int) { // any: a member of the list
	for _, member := range list {
		if test(member) {
			n++
		}
	}
	return n
}

// layOut finds the terms among the entries of a text.
func (r *reader) layOut(entries []entry) (l layout, err error) {
	rows := rowsOf(entries)
	var heading []entry
	for len(rows) > 1 && len(l.notes) < mostHeadings && isHeading(rows[0], entries[len(rows[0]):]) {
		heading, rows, entries = rows[0], rows[1:], entries[len(rows[0]):]
		l.notes = append(l.notes, Note{heading[0].pos.Line, "this line is taken as a heading"})
	}
	list := withLabels(entries)
	hasLabels := count(list, func(t labelled) bool { return len(t.numbers) > 0 }) > 1 && varying(list) != nil
	// One formula among numbers is a slip, and a few are remarks.
	const rarest = 8
	if formulas := count(list, func(t labelled) bool { return isFormula(t.text) }); !hasLabels && (formulas < 2 || rarest*formulas < len(list)) {
		return l, errNumbers
	}
	if !hasLabels {
		var definitions []entry
		rows = slices.DeleteFunc(rows, func(row []entry) bool {
			left, _ := leftSide(row[0].text)
			if left != "" {
				definitions = append(definitions, row...)
			}
			return left != ""
		})
		t, cells, err := tableOf(heading, rows)
		if err != nil {
			return l, err
		}
		if cells != nil {
			l.definitions = withLabels(definitions)
			l.notes = l.notes[:max(0, len(l.notes)-1)]
			l.terms, err = r.column(t, cells)
			return l, err
		}
	}
	l.terms, l.definitions, err = r.byShape(list)
	return l, err
}

const mostHeadings = 5 // lines; a judgement

// isHeading reports whether a first row is in words, of which some are not met again.
func isHeading(row, rest []entry) bool {
	var cells []string
	for _, e := range row {
		cells = append(cells, e.text)
	}
	text := strings.Join(cells, " ")
	left, size := leftSide(text)
	isTerm := left != "" && (!isProse(text[size:]) || startsNumber.MatchString(text[size:]) && strings.ContainsFunc(left, isDigit))
	if isTerm || slices.ContainsFunc(cells, isNumeric) {
		return false
	}
	isNew := func(w word) bool {
		return !slices.ContainsFunc(rest, func(e entry) bool { return strings.Contains(spelled(e.text), w.stem) })
	}
	namesResult := strings.Contains(spelled(text), "Δ") || strings.Contains(text, "Delta")
	return slices.ContainsFunc(wordsOf(text), isNew) && (isProse(text) || namesResult || !formulaSign.MatchString(spelled(text)))
}

// tableOf returns the rows as a table, with the entry of each cell, or nil if they are a plain list.
func tableOf(heading []entry, rows [][]entry) (t table, cells [][]entry, err error) {
	for _, e := range heading {
		t.heading = append(t.heading, e.text)
	}
	if len(rows) == 2 && len(rows[0]) == len(rows[1]) && len(rows[0]) > 3 && count(rows[0][1:], isIndex) == len(rows[0])-1 {
		t.heading, rows = transposed(rows)
	}
	if len(rows) > 2 && count(rows, func(row []entry) bool { return len(row) == 1 && countedLine.MatchString(row[0].text) }) == len(rows) {
		t.heading = strings.Fields(strings.Join(t.heading, " "))
		if rows, err = withIndicesParted(rows, len(t.heading) > 1); err != nil {
			return t, nil, err
		}
	}
	for _, row := range rows {
		var texts []string
		for _, e := range row {
			texts = append(texts, e.text)
		}
		t.rows, t.lines, t.width = append(t.rows, texts), append(t.lines, row[0].pos.Line-1), max(t.width, len(row))
	}
	isWrapped := len(rows) > 0 && rows[0][len(rows[0])-1].end == ','
	isIndexed := count(rows, func(row []entry) bool { return isIndex(row[0]) }) == len(rows) && !isWrapped
	isTabbed := count(rows, func(row []entry) bool { return row[0].end == '\t' }) == len(rows)
	if len(rows) < 2 || t.width < 2 || !isIndexed && !isTabbed && len(t.heading) < t.width {
		return t, nil, nil
	}
	return t, rows, nil
}

func isIndex(e entry) bool {
	_, ok := wholeNumber(e.text)
	return ok
}

// transposed turns a row of indices over a row of terms into two columns.
func transposed(rows [][]entry) (heading []string, columns [][]entry) {
	for k := range rows[0] {
		columns = append(columns, []entry{rows[0][k], rows[1][k]})
	}
	if !isIndex(rows[0][0]) {
		return []string{rows[0][0].text, rows[1][0].text}, columns[1:]
	}
	return nil, columns
}

// withIndicesParted takes the number that starts each line, before a blank, for its index, unless it is a factor.
func withIndicesParted(rows [][]entry, hasHeading bool) (parted [][]entry, _ error) {
	noFactor, consecutive := hasHeading, true
	for k, row := range rows {
		m := countedLine.FindStringSubmatchIndex(row[0].text)
		index, term := row[0], row[0].from(m[4])
		index.text = index.text[:m[3]]
		parted = append(parted, []entry{index, term})
		noFactor = noFactor || strings.Contains(term.text, "*") || startsNumber.MatchString(term.text) && term.text[0] != '('
		consecutive = consecutive && integer(index.text) == integer(parted[0][0].text)+k
	}
	switch {
	case noFactor:
		return parted, nil
	case consecutive:
		return nil, source.Errorf(rows[0][0].pos, "the number that starts each line may be an index or a factor; put a colon after an index, or a star after a factor")
	}
	return rows, nil
}

// column returns the terms in the wanted column of a table, with their indices as labels.
func (r *reader) column(t table, cells [][]entry) (terms []labelled, _ error) {
	var formulas []int
	for column := range t.width {
		if count(t.rows, func(row []string) bool { return column < len(row) && isFormula(row[column]) }) > 1 {
			formulas = append(formulas, column)
		}
	}
	if len(t.numeric()) > 1 {
		formulas = slices.DeleteFunc(formulas, t.holdsRemarks)
	}
	if len(formulas) == 0 {
		return nil, errNumbers
	}
	numbers := slices.DeleteFunc(t.numeric(), func(column int) bool { return slices.Contains(formulas, column) })
	index, err := t.index(numbers)
	if err != nil {
		return nil, err
	}
	if index < 0 && t.width == 2 && slices.Equal(numbers, []int{0}) {
		index = 0
	}
	columns := slices.DeleteFunc(slices.Concat(numbers, formulas), func(column int) bool { return column == index })
	slices.Sort(columns)
	column, err := t.choose(columns, r.Column)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(formulas, column) {
		return nil, errNumbers
	}
	var indices []int
	if index >= 0 {
		if indices, err = t.indices(index); err != nil {
			return nil, err
		}
	}
	for row := range cells {
		term := labelled{entry: entry{text: "_", pos: cells[row][0].pos}, numbers: map[string]int{}}
		if strings.Trim(t.cell(row, column), "-–—") != "" {
			term.entry = cells[row][column]
		}
		if column < len(t.heading) {
			term.shape = t.heading[column]
		}
		if key := t.letter(index); key != "" {
			term.numbers[key] = indices[row]
		} else if index >= 0 {
			term.numbers[strconv.Itoa(index)] = indices[row]
		}
		terms = append(terms, term)
	}
	return terms, nil
}

// holdsRemarks reports whether a column of formulas has single letters alone, or the same in each row, as one of units has.
func (t table) holdsRemarks(column int) bool {
	isPlain, isConstant := true, true
	for row := range t.rows {
		isPlain = isPlain && !formulaSign.MatchString(spelled(t.cell(row, column)))
		isConstant = isConstant && t.cell(row, column) == t.cell(0, column)
	}
	return isPlain || isConstant
}

// byShape parts the terms, whose labels are alike, from the definitions of letters.
func (r *reader) byShape(list []labelled) (terms, definitions []labelled, _ error) {
	// The name of a whole list is no label of its first term.
	if len(list) > 1 && list[0].row == list[1].row && list[1].left == "" && len(list[0].numbers) == 0 {
		list[0].left, list[0].shape = "", ""
	}
	sizes := map[string]int{}
	main := list[0]
	var bodies strings.Builder
	for _, l := range list {
		sizes[l.shape]++
		if sizes[l.shape] > sizes[main.shape] {
			main = l
		}
		bodies.WriteString(l.text + "\n")
	}
	if r.Column != "" {
		at := slices.IndexFunc(list, func(l labelled) bool { return l.name() == r.Column })
		if at < 0 {
			return nil, nil, source.Errorf(list[0].pos, "no label has the name %q", r.Column)
		}
		main = list[at]
	}
	used := wordsOf(bodies.String())
	for _, l := range list {
		switch {
		case l.shape == main.shape:
			terms = append(terms, l)
		case plainName.MatchString(spelled(l.left)) && (sizes[l.shape] == 1 && l.name() != main.name() || slices.Contains(used, wordsOf(l.left + " x")[0])):
			definitions = append(definitions, l)
		case l.left == "":
			return nil, nil, source.Errorf(l.pos, "this entry has no label, as the terms have")
		case r.Column == "":
			return nil, nil, source.Errorf(l.pos, "the label %q is unlike the others; if there are several sequences, name one with --column", l.left)
		}
	}
	return terms, definitions, nil
}
