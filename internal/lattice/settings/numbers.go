package settings

import (
	"regexp"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

// A comma or a blank between digits may stand within one number: 1,5 or 10 000.

// commaFollows reports whether the token at a place is a number that a comma and another number follow, with no blanks.
func commaFollows(tokens []notation.Token, k int) bool {
	return k >= 0 && k+2 < len(tokens) && tokens[k].Kind == notation.Numeral && tokens[k+1].Is(",") && !tokens[k+1].Space &&
		tokens[k+2].Kind == notation.Numeral && !tokens[k+2].Space
}

// startsDecimal reports whether such a comma may be decimal.
func startsDecimal(tokens []notation.Token, k int) bool {
	return commaFollows(tokens, k) && !strings.ContainsAny(tokens[k].Text, ".eE") && !strings.Contains(tokens[k+2].Text, ".")
}

// joinDecimals makes one number of 1,5.
func joinDecimals(tokens []notation.Token) (joined []notation.Token, _ *source.Error) {
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		if startsDecimal(tokens, k) {
			if commaFollows(tokens, k+2) {
				return nil, source.Errorf(t.Pos, "these commas may be decimal or part a list; part a list with semicolons")
			}
			t.Text += "." + tokens[k+2].Text
			k += 2
		}
		joined = append(joined, t)
	}
	return joined, nil
}

// doubtfulComma is one that may be decimal, or mark thousands.
type doubtfulComma struct{ before, after string }

// doubtfulCommas finds those, by their places. Several in a row, as in 1,2,3, are a list, unless a number starts with 0.
func doubtfulCommas(tokens []notation.Token) map[source.Pos]doubtfulComma {
	found := map[source.Pos]doubtfulComma{}
	for k := range tokens {
		if !startsDecimal(tokens, k) {
			continue
		}
		after := tokens[k+2].Text
		isAlone := !commaFollows(tokens, k-2) && !commaFollows(tokens, k+2)
		if isAlone || len(after) > 1 && after[0] == '0' {
			found[tokens[k+1].Pos] = doubtfulComma{tokens[k].Text, after}
		}
	}
	return found
}

var groupedNumber = regexp.MustCompile(`^[1-9]\d{0,2}( \d{3})+(\.\d+)?$`)

// joinThousands makes one number of 10 000.
func joinThousands(tokens []notation.Token) (joined []notation.Token) {
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		isExponent := k > 0 && tokens[k-1].Is("^")
		for !isExponent && k+1 < len(tokens) && tokens[k+1].Kind == notation.Numeral && groupedNumber.MatchString(t.Text+" "+tokens[k+1].Text) {
			k++
			t.Text += " " + tokens[k].Text
		}
		t.Text = strings.ReplaceAll(t.Text, " ", "")
		joined = append(joined, t)
	}
	return joined
}
