package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// These put lines together. What they join is whole in itself, so that any language can follow.

func plainLines(texts []string) (lines []document.Line) {
	for _, text := range texts {
		lines = append(lines, document.Plain(text))
	}
	return lines
}

// clauses parts with semicolons those that are not empty.
func clauses(lines ...document.Line) document.Line {
	return document.Join(slices.DeleteFunc(lines, func(l document.Line) bool { return l == nil }), "; ")
}

// allOf returns "a and b and c".
func allOf(lines []document.Line) document.Line {
	if len(lines) < 2 {
		return document.Enumerate(lines)
	}
	return document.Enumerate([]document.Line{lines[0], allOf(lines[1:])})
}

func mathList(nodes []*expr.Node) document.Line { return document.Line{}.List(nodes) }

// provided adds a condition to a line, if there is one.
func provided(line document.Line, when *expr.Node) document.Line {
	if when == nil {
		return line
	}
	return document.Phrase("%s if %s", line, document.Math(when))
}

// atOrders says first of which truss a line speaks, if the family has several.
func atOrders(f *family.Family, orders []int, line document.Line) document.Line {
	when := f.When(orders)
	if when == "" {
		return line
	}
	return document.Phrase("at %s: %s", document.Plain(strings.TrimSuffix(strings.TrimPrefix(when, "at "), ": ")), line)
}

func with(nodes []*expr.Node) document.Line { return document.Phrase("with %s", mathList(nodes)) }
