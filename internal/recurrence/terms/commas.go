package terms

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A comma between two digits has three readings: 2,250 is 2.25, or 2250, or the two terms 2 and 250.
// The whole text is read in each way that its look allows, and Guess chooses among those that succeed.

// Comma is a reading of the commas that stand between digits.
type Comma string

// The readings. The empty one leaves the choice to the text.
const (
	Decimal   Comma = "decimal"
	Thousands Comma = "thousands"
	Separator Comma = "separator"
)

// ParseComma returns the reading of a name, which may be empty.
func ParseComma(name string) (Comma, error) {
	if !slices.Contains([]Comma{"", Decimal, Thousands, Separator}, Comma(name)) {
		return "", fmt.Errorf("--comma must be decimal, thousands or separator, and is %q", name)
	}
	return Comma(name), nil
}

var (
	withCommas      = regexp.MustCompile(`[\d.]*\d(,\d+)+(\.\d+)?`)
	decimalNumber   = regexp.MustCompile(`^\d+,\d+$`)
	thousandsNumber = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointsAndComma  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+,\d+$`) // 1.000,5
	onlyPoints      = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`)
	digitsAndMarks  = regexp.MustCompile(`\d[\d.,]*\d`)
	quotation       = regexp.MustCompile(`"[^"\n]*"`)
	twoCommas       = regexp.MustCompile(`\d,\d.*,`)
	pairLines       = regexp.MustCompile(`^(\s*(#.*|\d+,[-−]?\d[\d./]*)[ \r]*(\n|$))+\s*$`)
	tabbedCells     = regexp.MustCompile(`\d"?\t+\S`)
	// Nobody writes a term as 05, or parts terms by bare commas and by blanks in turn.
	unlikeAList = regexp.MustCompile(`\d,0\d|\d,\d+ +[-−–]?\d|\d +[-−–]?\d+,\d`)
	// A heading with commas is that of a CSV file, unless it gives a unit, as "Δ, мм" does.
	commaHeading = regexp.MustCompile(`^\s*"?[nkmij№]"?,|[^\s\d],[^\s\d]|\pL\d*,\pL`)
	unitHeading  = regexp.MustCompile(`^[^,]+,\s*([mck]?m|k?N|[мск]?м|к?Н)\s*$`)
	startsNumber = regexp.MustCompile(`^[\s"(\[{]*[-+−–]?\d`)
)

// commas is one way to read those of a text.
type commas struct {
	meaning Comma
	// part says that they part entries wherever they are not in quotes, as in a CSV file.
	part bool
	// pointsGroup says that points mark thousands, as they do beside a decimal comma in 1.000,5.
	pointsGroup bool
}

// partsAt reports whether a character is a comma that ends an entry.
func (c commas) partsAt(text []rune, at int) bool {
	isInNumber := at > 0 && at+1 < len(text) && isDigit(text[at-1]) && isDigit(text[at+1])
	return text[at] == ',' && (c.part || !isInNumber)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// rewrite returns a text with its numbers as a program writes them.
func (c commas) rewrite(text string) (_ string, err error) {
	if c.pointsGroup {
		text = digitsAndMarks.ReplaceAllStringFunc(text, func(number string) string {
			if pointsAndComma.MatchString(number) || onlyPoints.MatchString(number) {
				return strings.ReplaceAll(number, ".", "")
			}
			return number
		})
	}
	if c.meaning == Separator || !strings.Contains(text, ",") {
		return text, nil
	}
	return withCommas.ReplaceAllStringFunc(text, func(number string) string {
		switch {
		case c.meaning == Decimal && decimalNumber.MatchString(number):
			return strings.Replace(number, ",", ".", 1)
		case c.meaning == Thousands && thousandsNumber.MatchString(number):
			return strings.ReplaceAll(number, ",", "")
		}
		err = fmt.Errorf("the commas in %q do not fit the reading %s; --comma chooses decimal, thousands or separator", shortened(number), c.meaning)
		return number
	}), err
}

// hasCells reports whether semicolons or tabs part the entries of a text.
func hasCells(text string) bool {
	return strings.Contains(strings.TrimRight(text, "; \t\n"), ";") || tabbedCells.MatchString(text)
}

// headings returns the lines over the first term.
func headings(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if startsNumber.MatchString(line) || strings.Contains(line, "=") {
			break
		}
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

func namesColumns(heading string) bool {
	return strings.Contains(heading, ",") && !unitHeading.MatchString(heading)
}

func isCSVHeading(heading string) bool {
	return namesColumns(heading) && commaHeading.MatchString(heading)
}

// mayPart reports whether the commas of some numbers in a text may as well part entries.
func mayPart(text string, numbers []string, inCells bool) bool {
	single := count(numbers, decimalNumber.MatchString)
	const habit = 3 // numbers with a comma, which are no longer slips in the spacing of a list
	over := headings(text)
	switch {
	case unlikeAList.MatchString(text), inCells && single+count(numbers, pointsAndComma.MatchString) > 0:
		return false
	case single < len(numbers):
		return true
	case over != nil && count(over, namesColumns) == 0 && count(over, isFormula) == 0 && !twoCommas.MatchString(text): // one column
		return false
	}
	return single < habit || !commaAndBlank.MatchString(text)
}

// readings lists the ways in which the commas of a text may be meant, or the one that is chosen.
func readings(text string, chosen Comma) []commas {
	numbers := withCommas.FindAllString(text, -1)
	separator := commas{meaning: Separator, part: true}
	if numbers == nil || chosen == Separator {
		return []commas{separator}
	}
	inCells := hasCells(text)
	inQuotes := !inCells && slices.ContainsFunc(quotation.FindAllString(text, -1), withCommas.MatchString)
	decimal := commas{Decimal, inQuotes, slices.ContainsFunc(numbers, pointsAndComma.MatchString)}
	thousands := commas{meaning: Thousands, part: inQuotes}
	switch chosen {
	case Decimal:
		return []commas{decimal}
	case Thousands:
		return []commas{thousands}
	}
	if !inCells && !inQuotes && slices.ContainsFunc(headings(text), isCSVHeading) {
		return []commas{separator}
	}
	list := []commas{decimal, thousands}
	if mayPart(text, numbers, inCells || inQuotes) {
		list = append(list, separator)
	}
	return list
}
