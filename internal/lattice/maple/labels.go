package maple

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
)

// A label stands for the last result that its group of statements shows. It is followed as a
// variable: "2*h;" under the label L2 becomes "label_L2 := 2*h", and "w := 2*h;" gets "label_L2 := w" after it.

// withLabels returns the statements with an assignment for each label whose value is plain.
func withLabels(all []*statement, labels []sheet.Label) (out []*statement) {
	labelled := map[*statement]string{}
	for _, label := range labels {
		if s := lastShown(all, label); s != nil {
			labelled[s] = label.Name
		}
	}
	for _, s := range all {
		name, isLabelled := labelled[s]
		sides := split(s.tokens, ":=")
		if !isLabelled || len(sides) > 1 {
			out = append(out, s)
		}
		if isLabelled {
			left := notation.Token{Kind: notation.Word, Text: name, Pos: s.pos}
			out = append(out, &statement{pos: s.pos, tokens: slices.Concat([]notation.Token{left, markLike(left, ":=")}, sides[0])})
		}
	}
	return out
}

// lastShown returns the statement whose result has a label, or nil if that is not certain.
func lastShown(all []*statement, label sheet.Label) *statement {
	after, _ := slices.BinarySearchFunc(all, label.LastLine+1, func(s *statement, line int) int { return s.pos.Line - line })
	for k := after - 1; k >= 0 && all[k].pos.Line >= label.FirstLine; k-- {
		s := all[k]
		if s.kind == simple && s.isSilent {
			continue
		}
		_, isAssignment := s.assignment()
		isExpression := len(split(s.tokens, ":=")) == 1 && !s.isWord("restart") && !mentions(s.tokens, func(name string) bool { return name == "assign" || name == "read" })
		isOneOfSeveral := k > 0 && all[k-1].pos == s.pos // x, y := p, q
		if s.kind != simple || isOneOfSeveral || !isAssignment && !isExpression {
			return nil
		}
		return s
	}
	return nil
}
