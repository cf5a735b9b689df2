package terms

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// groupMarks part thousands, and are not what people type between terms: no-break, thin and figure spaces, and apostrophes.
const groupMarks = "\u00a0\u202f\u2009\u2007'’"

var (
	listLabel     = regexp.MustCompile(`^\s*>?\s*\pL[^=:,;]*(:=|=|:)`)
	spaced        = regexp.MustCompile(`^[-−–]?\d{1,3}([ ` + groupMarks + `]\d{3})+([.,]\d+)?$`)
	markedDigits  = regexp.MustCompile(`\d+([` + groupMarks + `]\d+)+`)
	paddedGroup   = regexp.MustCompile(`(^|[^\d.,])[1-9]\d{0,2}( \d{3})* 0\d\d($|\D)`) // as in 1 044, which is not 1 and 44
	failedCell    = regexp.MustCompile(`#[\p{Lu}/0]+[!?]|#N/A|#Н/Д`)
	bracketed     = regexp.MustCompile(`^[\s"]*\([\d.,]+\)[\s"]*$`)
	mixedNumber   = regexp.MustCompile(`^[-−–]?\d+\s+(\d+)/(\d+)$`)
	spacedSign    = regexp.MustCompile(`^([-−–—+])\s+(\d)`)
	spacedSlash   = regexp.MustCompile(`\s*/\s*`)
	commaAndBlank = regexp.MustCompile(`\d, +[-−–]?\d`)
)

// withoutGroupMarks joins the digits that such marks part into thousands.
func withoutGroupMarks(text string) string {
	return markedDigits.ReplaceAllStringFunc(text, func(digits string) string {
		if !spaced.MatchString(digits) {
			return digits
		}
		return strings.Join(strings.FieldsFunc(digits, func(r rune) bool { return !isDigit(r) }), "")
	})
}

// split cuts a text of numbers into lines of fields.
func (c commas) split(text string, errs *diagnostic.Errors) (lines []line) {
	// A blank may part thousands where something else parts the terms, or where a group starts with 0.
	blanksGroup := hasCells(text) || commaAndBlank.MatchString(text) || paddedGroup.MatchString(text)
	number := 0
	for raw := range strings.SplitSeq(text, "\n") {
		number++
		if !failedCell.MatchString(raw) {
			raw, _, _ = strings.Cut(raw, "#")
		}
		runes := []rune(raw)
		start := len([]rune(listLabel.FindString(raw)))
		var l line
		for quoted := false; start < len(runes); {
			end := start
			for ; end < len(runes) && (quoted || !strings.ContainsRune(";\t|", runes[end]) && !c.partsAt(runes, end)); end++ {
				quoted = quoted != (runes[end] == '"')
			}
			cell := runes[start:end]
			pos := source.Pos{Line: number, Col: start + 1 + max(0, slices.IndexFunc(cell, func(r rune) bool { return !isPadding(r) }))}
			fields := c.fields(string(cell), pos, blanksGroup, errs)
			if len(fields) > 1 {
				l.parted = append(l.parted, strings.TrimFunc(string(cell), isPadding))
			}
			l.fields = append(l.fields, fields...)
			l.comma = l.comma || end > 0 && end+1 < len(runes) && runes[end] == ',' && isDigit(runes[end-1]) && isDigit(runes[end+1])
			start = end + 1
		}
		trimmed := strings.TrimSpace(raw)
		l.dashed = spacedSign.MatchString(trimmed) && !strings.HasPrefix(trimmed, "−") && !strings.HasPrefix(trimmed, "+")
		l.goesOn = strings.HasSuffix(trimmed, ",") || strings.HasSuffix(trimmed, ";")
		if len(l.fields) > 0 && strings.Trim(trimmed, "-|:= ") != "" && !strings.HasPrefix(trimmed, "```") {
			lines = append(lines, l)
		}
	}
	return lines
}

// fields cuts a cell at its blanks.
func (c commas) fields(cell string, pos source.Pos, blanksGroup bool, errs *diagnostic.Errors) (fields []field) {
	if bracketed.MatchString(cell) {
		errs.Add(pos, source.Errorf(pos, "brackets round a number may mean that it is negative; write it with its sign"))
	}
	cell = spacedSign.ReplaceAllString(strings.TrimFunc(cell, isPadding), "$1$2")
	if blanksGroup && spaced.MatchString(cell) {
		cell = strings.ReplaceAll(cell, " ", "")
	}
	if paddedGroup.MatchString(cell) && !strings.ContainsFunc(cell, unicode.IsLetter) {
		errs.Add(pos, source.Errorf(pos, "blanks seem to part both terms and thousands; put semicolons between the terms"))
	}
	cell = spacedSlash.ReplaceAllString(withoutGroupMarks(cell), "/")
	if c.meaning == Separator { // a whole list may stand in quotes
		cell = strings.ReplaceAll(cell, ",", " ")
	}
	for word := range strings.FieldsFuncSeq(cell, isPadding) {
		word = strings.TrimRight(word, ".…:,")
		if word != "" {
			fields = append(fields, field{word, pos})
		}
		pos.Col += len([]rune(word)) + 1
	}
	return fields
}

// mayBeOneNumber reports whether the blanks in a cell may part thousands, or a whole number from its fraction.
func mayBeOneNumber(cell string) bool {
	if m := mixedNumber.FindStringSubmatch(cell); m != nil {
		return integer(m[1]) < integer(m[2])
	}
	return spaced.MatchString(cell)
}

func isPadding(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune(`()[]{}<>"'$`, r)
}

// shortened returns as much of a text as a message should quote.
func shortened(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

func (c commas) number(f field) (rational.Rat, error) {
	plain, err := c.rewrite(f.text)
	if err != nil {
		return rational.Rat{}, source.At(f.pos, err)
	}
	if plain != f.text && strings.Contains(plain, "/") { // 2,1/2 is an index and a half
		plain = f.text
	}
	n, err := notation.Parse(plain)
	if err == nil && len(n.FreeNames()) == 0 && n.Op != expr.Add {
		var v rational.Value
		v, err = new(eval.Env).Eval(n)
		if err == nil && v.Size() == 0 {
			return v.Coef(), nil
		}
	}
	if err != nil && (n == nil || len(n.FreeNames()) == 0) && f.text != "" && !f.isWord() {
		return rational.Rat{}, source.Errorf(f.pos, "%q is not a rational number: %v", shortened(f.text), err)
	}
	return rational.Rat{}, source.Errorf(f.pos, "%q is not a rational number, such as 5, -3/4 or 0.25; write _ for a missing term", shortened(f.text))
}
