package publish

import (
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/publish/document"
)

func axisHeads(prefix string, dim int) []document.Line {
	head := []document.Line{document.Phrase("joint")}
	for _, axis := range "xyz"[:dim] {
		head = append(head, document.Plain(prefix+string(axis)))
	}
	return head
}

// Mobility returns whether a truss is rigid, and if not, how it moves.
func Mobility(s lattice.Rigidity) document.Document {
	t, m := s.Truss, s.Mechanism
	d := Title(t.Family)
	style := lattice.NewStyle(t.Family)
	if m == nil {
		d.Say(0, atOrders(t.Family, t.Orders, document.Phrase("the truss is rigid, %s", determinacy(s.Redundancy))))
		return d
	}
	d.Say(0, atOrders(t.Family, t.Orders, document.Phrase("the truss is a mechanism with %s of freedom", document.Count(m.Freedoms, "degree"))))
	d.Say(0, document.Message(m.Summary()))
	for k, mode := range m.Modes {
		d.Add(document.Heading{Level: 2, Line: document.Phrase("Velocities in motion %s of %s, up to a common factor", document.Int(k+1), document.Int(m.Freedoms))})
		table := document.Table{Head: axisHeads("v", t.Dim)}
		for j, v := range mode {
			row := []document.Line{document.Plain(t.Joints[j].String())}
			for _, c := range v[:t.Dim] {
				row = append(row, document.Math(style.Inline(c)))
			}
			table.Rows = append(table.Rows, row)
		}
		d.Add(table)
	}
	return d
}

func determinacy(redundancy int) document.Line {
	if redundancy == 0 {
		return document.Phrase("statically determinate")
	}
	return document.Phrase("statically indeterminate with redundancy %s", document.Int(redundancy))
}

// MobilityJSON is Mobility for a program.
func MobilityJSON(s lattice.Rigidity) string {
	m := s.Mechanism
	out := struct {
		Mechanism  bool                  `json:"mechanism"`
		Freedoms   int                   `json:"freedoms"`
		Redundancy int                   `json:"redundancy"`
		Cause      statics.Cause         `json:"cause,omitempty"`
		Moving     []string              `json:"moving,omitempty"`
		Velocities []map[string][]string `json:"velocities,omitempty"`
	}{Mechanism: m != nil, Redundancy: s.Redundancy}
	if m == nil {
		return JSON(out)
	}
	style := lattice.NewStyle(s.Truss.Family)
	out.Freedoms = m.Freedoms
	out.Cause = m.Cause
	for _, label := range m.Moving {
		out.Moving = append(out.Moving, label.String())
	}
	for _, mode := range m.Modes {
		byJoint := map[string][]string{}
		for j, v := range mode {
			name := s.Truss.Joints[j].String()
			for _, c := range v[:s.Truss.Dim] {
				byJoint[name] = append(byJoint[name], notation.Plain.Print(style.Unname(style.Inline(c))))
			}
		}
		out.Velocities = append(out.Velocities, byJoint)
	}
	return JSON(out)
}
