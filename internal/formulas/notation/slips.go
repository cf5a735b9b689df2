package notation

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// UnknownName returns the error of using a name that is not known, with the likeliest cause.
func UnknownName(use *expr.Node, known []string) error {
	hint := typo.Suggest(use.Name, known)
	if ways := splits(use.Name, known); len(ways) == 1 {
		hint = "; if it is a product, write " + strings.Join(ways[0], " ")
	}
	return source.Errorf(use.Pos, "unknown name %q%s", use.Name, hint)
}

// splits returns up to two ways to write a word as known names run together.
func splits(word string, known []string) [][]string {
	const longest = 256
	if len(word) > longest {
		return nil
	}
	ways := make([][][]string, len(word)+1) // for each tail of the word
	ways[len(word)] = [][]string{nil}
	for at := len(word) - 1; at >= 0; at-- {
		for i, name := range known {
			if name == "" || !strings.HasPrefix(word[at:], name) || slices.Index(known, name) < i {
				continue
			}
			for _, rest := range ways[at+len(name)] {
				if len(ways[at]) < 2 {
					ways[at] = append(ways[at], append([]string{name}, rest...))
				}
			}
		}
	}
	return ways[0]
}

// DecimalComma reports whether three tokens are two numerals with a bare comma between.
func DecimalComma(a, comma, b Token) bool {
	return a.Kind == Numeral && comma.Is(",") && !comma.Space && b.Kind == Numeral && !b.Space && !strings.Contains(a.Text, ".")
}

// ExplainComma renames an error in some tokens, if a decimal comma has caused it.
func ExplainComma(tokens []Token, err error) error {
	at := source.At(source.Pos{}, err).Pos
	for i := 0; i+2 < len(tokens); i++ {
		if a, b := tokens[i], tokens[i+2]; DecimalComma(a, tokens[i+1], b) && (at == tokens[i+1].Pos || at == b.Pos) {
			return source.Errorf(tokens[i+1].Pos, "decimal comma: write %s.%s, with a point", a.Text, b.Text)
		}
	}
	return err
}
