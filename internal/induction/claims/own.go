package claims

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
)

// What the program prints reads back whole. This file knows the lines of its outputs that are no formulas.

// ownRemark matches the evidence under a formula, the glossary, and the opening of a script.
const ownRemark = `^\s*(proved for |from the formula for all orders|no steps are shown|fitted on |verified at |solved (in symbols|exactly)|\S+ is the (force in|reaction at) |at \S+ = \d+.*: |\S+: the truss is a mechanism|[Tt]he truss (is|was) |Rigid|≈ |harmonic\(x|H_?ₓ|\\mathrm\{H\}_\{x\}` +
	`|\{\\raggedright|% Needs|from sympy import |\S+ = Symbol\(|unassign\(|Clear\[|results :?= (\{\}|table|<\|)|# |\(\* .*\*\)$` +
	`|\\(begin|end)\{longtable\}|\\(top|mid|bottom)rule|\\end(head|foot))`

// withoutOwnRemarks returns the lines of a text, with our own remarks blanked and our tables of periodic letters as definitions.
func withoutOwnRemarks(f *family.Family, text string) []string {
	remark := regexp.MustCompile(ownRemark)
	lines := strings.Split(strings.ReplaceAll(text, "\r", ""), "\n")
	var head []string // of a table: the order, "mod", the period, and the remainders
	for k, line := range lines {
		cells := strings.Fields(strings.NewReplacer("$", " ", "&", " ", `\\`, " ").Replace(line))
		switch {
		case remark.MatchString(line) || strings.TrimSpace(line) == f.Heading() || strings.TrimSpace(line) == settingsInWords(f):
			lines[k] = ""
		case len(cells) > 3 && cells[1] == "mod" && slices.Contains(coordinates(f), cells[0]) && !strings.Contains(line, "="):
			head, lines[k] = cells, ""
		case head != nil && len(cells) == len(head)-2 && !strings.Contains(line, "="):
			lines[k] = tableRow(head, cells)
		}
	}
	return lines
}

// settingsInWords returns the line under a title. One with other settings is no remark.
func settingsInWords(f *family.Family) string {
	var parts []string
	for _, s := range f.Settings {
		parts = append(parts, notation.Text.Print(expr.Relation(expr.Var(s.Name), "==", s.Value)))
	}
	return "with " + strings.Join(parts, ", ")
}

// tableRow defines a letter. A remainder that has no column is one at which the truss is a mechanism.
func tableRow(head, cells []string) string {
	var cases []string
	for k, remainder := range head[3:] {
		cases = append(cases, fmt.Sprintf("%s, mod(%s, %s) == %s", cells[k+1], head[0], head[2], remainder))
	}
	return "; " + cells[0] + " = cases(" + strings.Join(cases, ", ") + ");"
}
