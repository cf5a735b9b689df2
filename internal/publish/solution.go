package publish

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/rational"
)

// Solution prints a solved truss. Digits is 0 unless they were asked for.
type Solution struct {
	*lattice.Solution
	Style  *typeset.Style
	Digits int
}

// section is one quantity of a load case, for some joints or bars.
type section struct {
	key string
	// name is for a heading, and head for the columns
	name    document.Line
	head    []document.Line
	places  []int // in the truss
	label   func(place int) family.Label
	columns []*cells
	vector  bool
}

func (s Solution) sections(r lattice.Response) []section {
	t := s.Truss
	joint, bar := func(j int) family.Label { return t.Joints[j].Label }, func(b int) family.Label { return t.Bars[b].Label }
	all := func(n int) []int {
		places := make([]int, n)
		for i := range places {
			places[i] = i
		}
		return places
	}
	columns := func(list ...lattice.Column) (out []*cells) {
		for _, c := range list {
			out = append(out, newCells(c, s.Style, s.Digits))
		}
		return out
	}
	var withArea []int
	var stresses []rational.Value
	for b := range t.Bars {
		if stress, ok := s.Stress(r, b); ok {
			withArea = append(withArea, b)
			stresses = append(stresses, stress.Value)
		}
	}
	stress := columns(lattice.Column{Exact: statics.Column{{Factor: rational.Whole(1), Values: stresses}}})
	stress[0].inexact = !s.Exact
	return []section{
		{"displacements", document.Phrase("displacements"), axisHeads("u", t.Dim), all(len(t.Joints)), joint, columns(r.Displacements...), true},
		{"forces", document.Phrase("forces"), []document.Line{document.Phrase("bar"), document.Phrase("force")}, all(len(t.Bars)), bar, columns(r.Forces), false},
		{"stresses", document.Phrase("stresses"), []document.Line{document.Phrase("bar"), document.Phrase("stress")}, withArea, bar, stress, false},
		{"reactions", document.Phrase("reactions"), axisHeads("R", t.Dim), s.Held, joint, columns(r.Reactions...), true},
	}
}

// Document returns the solution as tables.
func (s Solution) Document() document.Document {
	d := Title(s.Truss.Family)
	method := document.Phrase("solved exactly")
	if !s.Exact {
		method = document.Phrase("solved by the stiffness method, with the digits confirmed at a higher precision")
	}
	d.Say(0, clauses(document.Phrase("%s joints, %s bars", document.Int(len(s.Truss.Joints)), document.Int(len(s.Truss.Bars))), determinacy(s.Redundancy), method))
	if s.Negligible > 0 {
		d.Say(0, document.Phrase("%s numbers that are zero, or over %s powers of ten below the largest, are shown as 0", document.Int(s.Negligible), document.Int(stiffness.Depth)))
	}
	var nodes, decimals []*expr.Node
	for _, r := range s.Responses {
		for _, part := range s.sections(r) {
			if len(part.places) == 0 {
				continue
			}
			table := document.Table{Head: part.head}
			for i, place := range part.places {
				row := []document.Line{document.Plain(part.label(place).String())}
				for _, c := range part.columns {
					exact, rounded := c.node(i)
					nodes, decimals = append(nodes, exact), append(decimals, rounded)
					row = append(row, about(exact, rounded))
				}
				table.Rows = append(table.Rows, row)
			}
			d.Add(document.Heading{Level: 2, Line: document.Phrase("Load %s: %s", document.Plain(r.Load), part.name)}, table)
		}
	}
	if slices.ContainsFunc(slices.Concat(nodes, decimals), holdsUndecided) {
		d.Say(0, document.Phrase("A number written as 0e-N could not be told from zero: it vanishes to N decimal places."))
	}
	return append(d, Definitions(s.Style.Lengths(nodes...))...)
}

// holdsUndecided reports whether n has a decimal that expr.Decimal could not tell from zero.
func holdsUndecided(n *expr.Node) (found bool) {
	tree.Walk(n, func(part *expr.Node) { found = found || part.Op == expr.Const && strings.HasPrefix(part.Name, "0e") })
	return found
}

func about(exact, rounded *expr.Node) document.Line {
	switch {
	case exact == nil:
		return document.Math(rounded)
	case rounded == nil:
		return document.Math(exact)
	}
	return document.Math(exact).Text(" ≈ ").Math(rounded)
}

// Long returns the solution as one table with a value a row, for a spreadsheet.
func (s Solution) Long() document.Document {
	var table document.Table
	for _, head := range []string{"load", "quantity", "name", "axis", "value"} {
		table.Head = append(table.Head, document.Plain(head))
	}
	for _, r := range s.Responses {
		for _, part := range s.sections(r) {
			for i, place := range part.places {
				for axis, c := range part.columns {
					row := []document.Line{document.Plain(r.Load), document.Plain(part.key), document.Plain(part.label(place).String()), nil, nil}
					if part.vector {
						row[3] = document.Plain("xyz"[axis : axis+1])
					}
					if text := string(c.appendJSON(nil, i)); text[0] != '"' {
						row[4] = document.Math(notation.Digits(text))
					} else {
						exact, _ := c.node(i)
						row[4] = document.Math(s.Style.Unname(exact))
					}
					table.Rows = append(table.Rows, row)
				}
			}
		}
	}
	return document.Document{table}
}

// WriteJSON writes the solution for a program. It is written as it goes, in the file's
// order, since it can run to many megabytes.
func (s Solution) WriteJSON(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	fmt.Fprintf(out, "{\n  \"redundancy\": %d,\n  \"exact\": %t,\n  \"negligible\": %d,\n  \"aliases\": {", s.Redundancy, s.Exact, s.Negligible)
	for i, alias := range s.Truss.Aliases {
		fmt.Fprintf(out, "%s\"%s\": \"%s\"", ", "[:min(i, 1)*2], alias.Label, s.Truss.Joints[alias.Joint].Label)
	}
	out.WriteString("},\n  \"loads\": {")
	var line []byte
	for k, r := range s.Responses {
		fmt.Fprintf(out, "%s\n    \"%s\": {", ","[:min(k, 1)], r.Load)
		for p, part := range s.sections(r) {
			fmt.Fprintf(out, "%s\n      \"%s\": {", ","[:min(p, 1)], part.key)
			for i, place := range part.places {
				line = append(append(line[:0], ","[:min(i, 1)]...), "\n        \""...)
				line = append(part.label(place).Append(line), "\": "...)
				if part.vector {
					line = append(line, '[')
				}
				for axis, c := range part.columns {
					line = c.appendJSON(append(line, ", "[:min(axis, 1)*2]...), i)
				}
				if part.vector {
					line = append(line, ']')
				}
				out.Write(line)
			}
			out.WriteString("\n      }")
		}
		out.WriteString("\n    }")
	}
	out.WriteString("\n  }\n}\n")
	return out.Flush() // a bufio.Writer keeps its first error
}

// TwoStage prints the two-stage approximation.
type TwoStage struct {
	Truss  *family.Truss
	Groups [2]string
	Loads  []string
	Forces [][]lattice.Staged
	Style  *typeset.Style
	Digits int
}

func inColumns(s lattice.Staged) []lattice.Number { return append(s.Stages[:], s.Sum, s.True, s.Error) }

// Document returns the stages, their sum, the exact force and the error side by side.
func (s TwoStage) Document() document.Document {
	d := Title(s.Truss.Family)
	d.Say(0, document.Phrase("Bar forces by the two-stage method. It is an approximation: the sum of the stages is not the exact force."))
	without := func(group string) document.Line { return document.Phrase("without %s", document.Plain(group)) }
	table := document.Table{Head: []document.Line{
		document.Phrase("load"), document.Phrase("bar"), without(s.Groups[0]), without(s.Groups[1]),
		document.Phrase("sum (approximate)"), document.Phrase("exact"), document.Phrase("error"),
	}}
	var nodes []*expr.Node
	for k, load := range s.Loads {
		for bar, staged := range s.Forces[k] {
			row := []document.Line{document.Plain(load), document.Plain(s.Truss.Bars[bar].String())}
			for _, n := range inColumns(staged) {
				n.Exact = n.Exact && staged.True.Exact
				nodes = append(nodes, n.Show(s.Style, s.Digits, ShortDigits))
				row = append(row, document.Math(nodes[len(nodes)-1]))
			}
			table.Rows = append(table.Rows, row)
		}
	}
	return slices.Concat(d, document.Document{table}, Definitions(s.Style.Lengths(nodes...)))
}

// JSON returns the same for a program.
func (s TwoStage) JSON() string {
	type barJSON struct {
		Stages [2]raw `json:"stages"`
		Sum    raw    `json:"sum"`
		Exact  raw    `json:"exact"`
		Error  raw    `json:"error"`
	}
	out := struct {
		Approximate bool                          `json:"approximate"`
		Without     [2]string                     `json:"without"`
		Loads       map[string]map[string]barJSON `json:"loads"`
	}{true, s.Groups, map[string]map[string]barJSON{}}
	for k, load := range s.Loads {
		out.Loads[load] = map[string]barJSON{}
		for bar, staged := range s.Forces[k] {
			var v []raw
			for _, n := range inColumns(staged) {
				v = append(v, raw(numberJSON(n, s.Style, s.Digits)))
			}
			out.Loads[load][s.Truss.Bars[bar].String()] = barJSON{[2]raw{v[0], v[1]}, v[2], v[3], v[4]}
		}
	}
	return JSON(out)
}
