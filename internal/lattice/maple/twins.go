package maple

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source/typo"
)

// To Maple a Cyrillic Н is not a Latin H. In a listing copied from print they are mixed at random.
// So two spellings stay apart if each is given a value, and are otherwise one name. Either is said.

// spelling is one way to write a name.
type spelling struct {
	text     string
	line     int
	assigned bool // as a plain variable
}

// spellings returns the names of some code by their Latin forms, and those forms in order.
func spellings(tokens []notation.Token) (byLatin map[string][]spelling, order []string) {
	byLatin = map[string][]spelling{}
	for k, t := range tokens {
		if t.Kind != notation.Word {
			continue
		}
		latin := typo.Latin(t.Text)
		if byLatin[latin] == nil {
			order = append(order, latin)
		}
		at := slices.IndexFunc(byLatin[latin], func(s spelling) bool { return s.text == t.Text })
		if at < 0 {
			at = len(byLatin[latin])
			byLatin[latin] = append(byLatin[latin], spelling{text: t.Text, line: t.Pos.Line})
		}
		if k+1 < len(tokens) && tokens[k+1].Is(":=") || k > 0 && tokens[k-1].IsWord("for") {
			byLatin[latin][at].assigned = true
		}
	}
	return byLatin, order
}

func isCyrillic(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }

// partTwins renames the look-alikes that stay apart.
func (c *code) partTwins() {
	byLatin, order := spellings(c.tokens)
	renamed := map[string]string{}
	for _, latin := range order {
		list := byLatin[latin]
		// The Latin spelling keeps the name, or else the first.
		keeper := list[max(0, slices.IndexFunc(list, func(s spelling) bool { return s.text == latin }))]
		if len(list) == 1 && keeper.text != latin && !strings.ContainsFunc(latin, isCyrillic) {
			c.remarks = append(c.remarks, fmt.Sprintf("line %d: %s has a Cyrillic letter, and is written in Latin ones", keeper.line, keeper.text))
		}
		number := 1
		for _, s := range list {
			if s == keeper {
				continue
			}
			alike := fmt.Sprintf("line %d: %s has a Cyrillic letter, and only looks like the %s of line %d", s.line, s.text, keeper.text, keeper.line)
			if !s.assigned || !keeper.assigned {
				c.doubts = append(c.doubts, alike+"; they are taken as one name, although to Maple they are two")
				continue
			}
			for number++; byLatin[fmt.Sprint(latin, "_", number)] != nil; {
				number++
			}
			renamed[s.text] = fmt.Sprint(latin, "_", number)
			c.doubts = append(c.doubts, alike+"; each has a value, so they stay two as in Maple, and this one is called "+renamed[s.text])
		}
	}
	for k, t := range c.tokens {
		if t.Kind == notation.Word && renamed[t.Text] != "" {
			c.tokens[k].Text = renamed[t.Text]
		}
	}
}
